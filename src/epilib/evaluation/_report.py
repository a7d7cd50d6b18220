"""A comparison as text."""

import numpy as np
import pandas as pd

from epilib.evaluation._comparison import VERDICTS


def number(value: float, unit: str) -> str:
    """Format one of our values."""
    if unit == "%":
        return f"{value:.2f}"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"


def readable(comparison: pd.DataFrame) -> pd.DataFrame:
    """Format the numbers of a comparison, with ours as a mean and a range."""
    rows = []
    for row in comparison.itertuples():
        missing = "–" if row.verdict == "not run" else "undefined"
        ours = missing if np.isnan(row.ours) else number(row.ours, row.unit)
        low, high = number(row.low, row.unit), number(row.high, row.unit)
        metric = row.metric.replace("_", " ") + (" (%)" if row.unit == "%" else "")
        published = "undefined" if np.isnan(row.published) else f"{row.published:.10g}"
        spread = "" if low == high else f"{low} to {high}"
        rows.append((row.table, row.row, metric, published, ours, spread, row.verdict))
    columns = ["table", "row", "metric", "published", "ours", "range", "verdict"]
    return pd.DataFrame(rows, columns=columns, index=comparison.index)


def counted(comparison: pd.DataFrame) -> pd.DataFrame:
    """Leave out the values that are quoted from other papers, repeated or trivial."""
    return comparison[comparison.kind.fillna("") == ""] if "kind" in comparison else comparison


def count_verdicts(comparison: pd.DataFrame, by: str = "paper") -> pd.DataFrame:
    """Count the verdicts on the counted values, for each value of a column in its order."""
    rows = counted(comparison)
    counts = pd.crosstab(rows[by].to_numpy(), rows.verdict.to_numpy())
    counts = counts.reindex(index=comparison[by].unique(), columns=VERDICTS, fill_value=0)
    return counts.rename_axis(index=None, columns=None)
