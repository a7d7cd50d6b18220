"""Published values that cannot follow from the paper's own counts and rates."""

from decimal import Decimal

import pandas as pd

_RATES = ("sensitivity", "specificity", "accuracy")

Entries = dict[str, dict[str, str]]  # the lines of published.csv for one row, by metric
Flags = dict[str, list[str]]


def _slack(printed: str) -> float:
    """One unit of the last printed digit: it allows for rounding and for cutting off."""
    decimals = max(1, -int(Decimal(printed).as_tuple().exponent))  # "99" is read as 99.0
    return 10.0**-decimals * (1 - 1e-6)


def _off_the_grid(printed: str, n: int) -> bool:
    value = float(printed)
    return abs(100 * round(value * n / 100) / n - value) > _slack(printed)


def _counts(entry: dict[str, str], swapped: bool) -> tuple[int, int]:
    positives, negatives = int(entry["positives"] or 0), int(entry["negatives"] or 0)
    return (negatives, positives) if swapped and positives and negatives else (positives, negatives)


def _against_its_rates(entries: Entries, swapped: bool) -> str:
    """Say why the accuracy does not follow from the sensitivity and specificity, if it does not."""
    printed = [entries[metric]["published"] for metric in _RATES]
    sensitivity, specificity, accuracy = map(float, printed)
    slack = max(map(_slack, printed))
    positives, negatives = _counts(entries["accuracy"], swapped)
    if positives and negatives:
        implied = (sensitivity * positives + specificity * negatives) / (positives + negatives)
        if abs(implied - accuracy) > slack:
            return f"Its sensitivity and specificity give {implied:.2f} %."
        return ""
    low, high = sorted((sensitivity, specificity))
    inside = low - slack <= accuracy <= high + slack
    return "" if inside else "It lies outside its own sensitivity and specificity."


def _faults(entries: Entries, swapped: bool) -> Flags:
    """Return what is amiss with the stated class as the positive one, or with the other."""
    faults: Flags = {}
    for metric, entry in entries.items():
        positives, negatives = _counts(entry, swapped)
        n = dict(zip(_RATES, (positives, negatives, positives + negatives), strict=True))[metric]
        if n and _off_the_grid(entry["published"], n):
            faults[metric] = [f"No whole number out of {n} gives {entry['published']} %."]
    if len(entries) == len(_RATES) and (fault := _against_its_rates(entries, swapped)):
        faults.setdefault("accuracy", []).append(fault)
    return faults


def _is_balanced_accuracy(entries: Entries) -> bool:
    if len(entries) < len(_RATES):
        return False
    sensitivity, specificity, accuracy = (entries[metric]["published"] for metric in _RATES)
    positives, negatives = _counts(entries["accuracy"], swapped=False)
    mean = (float(sensitivity) + float(specificity)) / 2
    return positives != negatives and abs(mean - float(accuracy)) <= _slack(accuracy)


def _flags_of_row(entries: Entries) -> Flags:
    best, other = sorted((_faults(entries, swapped) for swapped in (False, True)), key=len)
    # Where each convention spoils a different value, the row as a whole still fails under both.
    flags = {metric: faults for metric, faults in best.items() if metric in other} or best
    if "accuracy" in flags and _is_balanced_accuracy(entries):
        flags["accuracy"].append("It is the plain mean of the two rates, the balanced accuracy.")
    return flags


def consistency_flags(published: pd.DataFrame) -> list[str]:
    """Say for each published value, as printed, why one pass over the data cannot give it.

    The text is empty where nothing is amiss with one class or the other as the positive one, and
    for a value whose ``kind`` is ``repeated``. A flag is not a charge: a mean over several runs,
    or over folds of unequal size, can also give such a value. It ends with the value's
    ``explanation``, if the table has that column.
    """
    records = published.to_dict("records")
    rows: dict[tuple[str, str], Entries] = {}
    for entry in records:
        if entry["metric"] in _RATES and entry["unit"] == "%" and entry["published"]:
            rows.setdefault((entry["table"], entry["row"]), {})[entry["metric"]] = entry
    flags = {key: _flags_of_row(entries) for key, entries in rows.items()}

    def text(entry: dict[str, str]) -> str:
        faults = flags.get((entry["table"], entry["row"]), {}).get(entry["metric"])
        if not faults or entry.get("kind") == "repeated":
            return ""
        return " ".join([*faults, entry.get("explanation", "")]).strip()

    return [text(entry) for entry in records]
