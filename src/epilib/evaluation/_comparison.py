"""Published values beside ours, and the verdict on each."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

VERDICTS = ("reproduced", "near", "not reproduced", "not run")
_POINTS = (1.0, 3.0)  # the bounds of "reproduced" and "near" for percentages
_SHARES = (0.05, 0.15)  # and for other quantities, as shares of the published value
_ROUNDING = 1e-9  # so that 98.7 - 97.7 counts as one point


@dataclass(frozen=True, eq=False)
class Result:
    """Our answer to one published value.

    Attributes
    ----------
    table, row, metric : str
        Where the value stands in the paper.
    values : array-like, float or None
        One value a repeat, or a single value. NaN is undefined, and None is not run.
    note : str
        What a reader should know; for a value that was not run, why.
    """

    table: str
    row: str
    metric: str
    values: ArrayLike | None
    note: str = ""


def defined(values: ArrayLike | None) -> np.ndarray:
    """Return the finite values, as a flat array."""
    array = np.ravel(np.asarray([] if values is None else values, dtype=np.float64))
    return array[np.isfinite(array)]


def verdict(published: float, values: ArrayLike | None, *, percent: bool = True) -> str:
    """Judge a published value against our repeats.

    A percentage is *reproduced* within 1 point of our mean or inside our range, and *near* within
    3 points. Another quantity is reproduced within 5 % and near within 15 %. A value that the
    paper leaves undefined (NaN) is reproduced if it is undefined in most of our repeats.

    Parameters
    ----------
    published : float
    values : array-like, float or None
        Ours, one a repeat. None gives ``"not run"``.
    percent : bool
        Whether the values are percentages.
    """
    if values is None:
        return "not run"
    ours = defined(values)
    mostly_undefined = 2 * len(ours) < np.size(values)
    if np.isnan(published) or not len(ours):
        return "reproduced" if np.isnan(published) and mostly_undefined else "not reproduced"
    if percent and ours.min() - _ROUNDING <= published <= ours.max() + _ROUNDING:
        return "reproduced"
    close, near = _POINTS if percent else np.multiply(_SHARES, abs(published))
    gap = abs(ours.mean() - published) * (1 - _ROUNDING)
    return "reproduced" if gap <= close else "near" if gap <= near else "not reproduced"


def compare(
    published: pd.DataFrame, results: Iterable[Result], *, simulated: bool = False
) -> pd.DataFrame:
    """Set results beside published values, and judge each.

    Parameters
    ----------
    published : DataFrame
        With the columns ``table``, ``row``, ``metric``, ``published``, ``unit`` and ``note``.
    results : iterable of Result
        Exactly one for each published value.
    simulated : bool
        Whether the results come from simulated data, which gets no verdict: every row is then
        "not run".

    Returns
    -------
    DataFrame
        ``table``, ``row``, ``metric``, ``published``, ``ours`` (the mean), ``low`` and ``high``
        (the range), ``unit``, ``verdict`` and ``note``, in the published order.
    """
    answers: dict[tuple[str, str, str], Result] = {}
    for result in results:
        key = (result.table, result.row, result.metric)
        if answers.setdefault(key, result) is not result:
            raise ValueError(f"There are two results for {key}")
        if result.values is None and not result.note:
            raise ValueError(f"{key} was not run, so its note must say why")
    rows = []
    for entry in published.to_dict("records"):
        key = (entry["table"], entry["row"], entry["metric"])
        if key not in answers:
            raise ValueError(f"The published value {key} has no result")
        result = answers.pop(key)
        value = np.nan if entry["published"] == "" else float(entry["published"])
        ours = defined(result.values)
        summary = (ours.mean(), ours.min(), ours.max()) if len(ours) else (np.nan,) * 3
        judged = verdict(value, None if simulated else result.values, percent=entry["unit"] == "%")
        notes = ["Simulated data gets no verdict." if simulated else "", entry["note"], result.note]
        note = " ".join(f"{text.rstrip('.')}." for text in dict.fromkeys(notes) if text)
        rows.append((*key, value, *summary, entry["unit"], judged, note))
    if answers:
        raise ValueError(f"The result {next(iter(answers))} has no published value")
    columns = ["table", "row", "metric", "published", "ours", "low", "high", "unit", "verdict"]
    return pd.DataFrame(rows, columns=[*columns, "note"])
