"""Published values that cannot follow from the paper's own counts and rates."""

from decimal import Decimal

import pandas as pd

_RATES = ("sensitivity", "specificity", "accuracy")


def _slack(printed: str) -> float:
    """One unit of the last printed digit: it allows for rounding and for cutting off."""
    decimals = max(1, -int(Decimal(printed).as_tuple().exponent))  # "99" is read as 99.0
    return 10.0**-decimals * (1 - 1e-6)


def _off_the_grid(printed: str, n: int) -> bool:
    value = float(printed)
    return abs(100 * round(value * n / 100) / n - value) > _slack(printed)


def _flags_of_row(entries: dict[str, dict[str, str]]) -> dict[str, list[str]]:
    flags: dict[str, list[str]] = {metric: [] for metric in entries}
    for metric, entry in entries.items():
        positives, negatives = int(entry["positives"] or 0), int(entry["negatives"] or 0)
        n = dict(zip(_RATES, (positives, negatives, positives + negatives), strict=True))[metric]
        if n and _off_the_grid(entry["published"], n):
            flags[metric].append(f"No whole number out of {n} gives {entry['published']} %.")
    if len(entries) == len(_RATES):
        printed = [entries[metric]["published"] for metric in _RATES]
        sensitivity, specificity, accuracy = map(float, printed)
        slack = max(map(_slack, printed))
        positives = int(entries["accuracy"]["positives"] or 0)
        negatives = int(entries["accuracy"]["negatives"] or 0)
        if positives and negatives:
            implied = (sensitivity * positives + specificity * negatives) / (positives + negatives)
            if abs(implied - accuracy) > slack:
                flags["accuracy"].append(f"Its sensitivity and specificity give {implied:.2f} %.")
        elif (
            not min(sensitivity, specificity) - slack
            <= accuracy
            <= (max(sensitivity, specificity) + slack)
        ):
            flags["accuracy"].append("It lies outside its own sensitivity and specificity.")
    return flags


def consistency_flags(published: pd.DataFrame) -> list[str]:
    """Say for each published value, as printed, why one pass over the data cannot give it.

    The text is empty where nothing is amiss. A flag is not a charge: a mean over several runs,
    or over folds of unequal size, can also give such a value.
    """
    records = published.to_dict("records")
    rows: dict[tuple[str, str], dict[str, dict[str, str]]] = {}
    for entry in records:
        if entry["metric"] in _RATES and entry["unit"] == "%" and entry["published"]:
            rows.setdefault((entry["table"], entry["row"]), {})[entry["metric"]] = entry
    flags = {key: _flags_of_row(entries) for key, entries in rows.items()}
    return [" ".join(flags.get((e["table"], e["row"]), {}).get(e["metric"], [])) for e in records]
