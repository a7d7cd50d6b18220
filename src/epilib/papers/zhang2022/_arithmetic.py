"""What the published percentages tell by themselves, with no EEG."""

import pandas as pd

from epilib.papers.zhang2022._windows import THREE_CLASSES

_WINDOWS_A_SET = 2300
_ROUNDING = 0.006  # the paper prints two decimals


def table_6(table: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of Table 6 in a comparison, with their ``classifier`` and ``task``."""
    rows = table[table.table == "Table 6"]
    parts = rows.row.str.split()
    return rows.assign(classifier=parts.str[0], task=parts.str[1])


def whole_counts(table: pd.DataFrame) -> pd.DataFrame:
    """Count the two-class rates of each classifier that are whole numbers of windows.

    There is a column for each share of the windows that might have been scored.
    """
    rows = table_6(table)
    rates = rows[(rows.metric != "accuracy") & (rows.task != THREE_CLASSES)]
    n_sets = rates.task.str.index("-").where(rates.metric == "specificity", 1)
    counts = {}
    for percent in range(10, 101, 10):
        n = n_sets * _WINDOWS_A_SET * percent / 100
        nearest = 100 * (rates.published * n / 100).round() / n
        fits = (nearest - rates.published).abs() < _ROUNDING
        counts[f"{percent} %"] = fits.groupby(rates.classifier, sort=False).sum()
    return pd.DataFrame(counts).rename_axis(index=None)


def plain_accuracy(one_against_rest: float) -> float:
    """Undo the mean over three classes, in which a wrong label spoils two problems of three."""
    return 100 - 1.5 * (100 - one_against_rest)


def three_class_counting(table: pd.DataFrame) -> pd.DataFrame:
    """Set each published three-class specificity beside the one that its accuracy implies."""
    rows = table_6(table).set_index(["task", "metric", "classifier"]).xs(THREE_CLASSES)
    accuracy = rows.xs("accuracy")
    implied = accuracy.published.map(plain_accuracy)
    columns = {
        "published accuracy": accuracy.published,
        "published specificity": rows.xs("specificity").published,
        "implied specificity": 100 - (100 - implied) / 2,
        "implied plain accuracy": implied,
        "our plain accuracy": accuracy.ours.map(plain_accuracy),
    }
    return pd.DataFrame(columns).rename_axis(index=None)
