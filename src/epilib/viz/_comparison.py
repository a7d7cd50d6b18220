"""Published values against ours, as figures."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from epilib.evaluation import VERDICTS, count_verdicts
from epilib.viz._style import axes_or_new
from epilib.viz._tables import paper_name

# Verdicts are no classes, so they take none of the classes' colours.
_LOOKS = {
    "reproduced": ("#5D3A9B", "o"),
    "near": ("#E69F00", "D"),
    "not reproduced": ("#2B2B2B", "X"),
    "not run": ("#C8C8C8", ""),
}


def plot_comparison(comparison: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Plot our percentages, with their ranges, against the published ones.

    The bands are 1 and 3 points to each side of equality. Other quantities are left out.
    """
    rows = comparison[comparison.unit == "%"].dropna(subset=["published", "ours"])
    ax = axes_or_new(ax, (7, 4.2))
    lowest = rows[["published", "low"]].min().fillna(90)
    line = np.array([0.0, 104.0])
    for width, shade in ((3, "#ECECEC"), (1, "#D4D4D4")):
        ax.fill_between(line, line - width, line + width, color=shade, linewidth=0)
    ax.plot(line, line, color="#999999", linewidth=0.8)
    for verdict, (colour, marker) in _LOOKS.items():
        chosen = rows[rows.verdict == verdict]
        if len(chosen):
            ax.vlines(chosen.published, chosen.low, chosen.high, colour, linewidth=0.6, alpha=0.4)
            label = f"{verdict} ({len(chosen)})"
            ax.plot(chosen.published, chosen.ours, marker or ".", c=colour, ms=4.5, label=label)
    ax.set(xlim=(lowest.published - 1, 100.6), ylim=(lowest.low - 1, 101))
    ax.set(xlabel="Published (%)", ylabel="Ours (%)")
    if len(rows):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def plot_verdicts(comparison: pd.DataFrame, *, by: str = "paper", ax: Axes | None = None) -> Axes:
    """Draw the share of each verdict, with a bar for each paper or each value of column ``by``.

    Values that are quoted, repeated or trivial are left out.
    """
    counts = count_verdicts(comparison, by)
    if by == "paper":
        counts = counts.rename(index=paper_name)
    shares = 100 * counts.div(counts.sum(axis=1), axis=0)
    ax = axes_or_new(ax, (8, 1.1 + 0.42 * len(counts)))
    starts = shares.cumsum(axis=1) - shares
    for verdict in VERDICTS:
        colour = _LOOKS[verdict][0]
        bars = ax.barh(
            counts.index, shares[verdict], 0.7, starts[verdict], color=colour, label=verdict
        )
        labels = counts[verdict].astype(str).where(shares[verdict] > 1.5, "")
        ink = "black" if verdict in ("near", "not run") else "white"
        ax.bar_label(bars, labels, label_type="center", color=ink, size=9)
    ax.invert_yaxis()
    ax.set(xlim=(0, 100), xlabel="Share of the counted values (%); the bars show counts")
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.legend(ncols=4, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2)
    return ax
