"""Why a published value is not reproduced, and how good the evidence is."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib._validation import check_choice
from epilib.evaluation._comparison import defined, verdict

EVIDENCE = ("likely", "possible", "unexplained")


@dataclass(frozen=True, eq=False)
class Cause:
    """Our answer to one published value after one stated change.

    Attributes
    ----------
    table, row, metric : str
        Where the value stands in the paper.
    values : array-like or float
        Ours under the change, one a repeat.
    cause : str
        The change.
    evidence : {"likely", "possible", "unexplained"}
        The grade that the change has earned over all the values and controls. It counts for this
        value only if it makes it reproduced or near.
    """

    table: str
    row: str
    metric: str
    values: ArrayLike
    cause: str
    evidence: str

    def __post_init__(self) -> None:
        check_choice("evidence", self.evidence, EVIDENCE)

    @property
    def mean(self) -> float:
        """The mean of the repeats, or NaN if most of them are undefined."""
        ours = defined(self.values)
        return float(ours.mean()) if 2 * len(ours) >= max(1, np.size(self.values)) else np.nan


def _account(published: float, percent: bool, trials: list[Cause]) -> tuple[str, str, float]:
    """Return the cause, evidence and value of one miss, given all that was tried on it."""
    fitting = [
        t for t in trials if verdict(published, t.values, percent=percent) != "not reproduced"
    ]
    for grade in EVIDENCE[:-1]:
        if graded := [trial for trial in fitting if trial.evidence == grade]:
            causes = dict.fromkeys(f"{trial.cause.rstrip('.')}." for trial in graded)
            return " Or: ".join(causes), grade, graded[0].mean
    if not trials:
        return "None found.", "unexplained", np.nan
    nearest = min(trials, key=lambda t: np.nan_to_num(abs(t.mean - published), nan=np.inf))
    return f"None found. Nearest trial: {nearest.cause.rstrip('.')}.", "unexplained", nearest.mean


def explain(comparison: pd.DataFrame, causes: Iterable[Cause]) -> pd.DataFrame:
    """Add ``cause``, ``evidence`` and ``with_cause``, filled for each value not reproduced.

    All the causes of the best grade that fit a value are named, in the order given, and
    ``with_cause`` is our value under the first. Where none fits, it is that of the nearest trial.
    """
    keys = list(comparison[["table", "row", "metric"]].itertuples(index=False, name=None))
    trials = defaultdict(list)
    for cause in causes:
        trials[cause.table, cause.row, cause.metric].append(cause)
    if unknown := trials.keys() - set(keys):
        raise ValueError(f"The cause for {min(unknown)} has no published value")
    rows = [
        _account(value.published, value.unit == "%", trials[key])
        if value.verdict == "not reproduced"
        else ("", "", np.nan)
        for key, value in zip(keys, comparison.itertuples(), strict=True)
    ]
    return comparison.join(
        pd.DataFrame(rows, comparison.index, ["cause", "evidence", "with_cause"])
    )
