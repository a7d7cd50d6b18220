"""Causes of missed values. The changes of ``_trials`` fail their controls, and are left out."""

from collections.abc import Collection, Iterator

import numpy as np

from epilib.datasets import Bonn
from epilib.evaluation import Cause, Result, verdict
from epilib.papers import read_published
from epilib.papers.abdulhay2017._experiments import experiments

_ONE_RUN = "The paper gives a single run, so we take the nearest of our shuffles"
_OTHER_READING = "The default reading, which gives Table 1, in place of the one asked for"


def account_for(result: Result, published: float, *, percent: bool) -> Cause:
    """Account for one missed value, given the default reading's result for it.

    The nearest shuffle is nearer than the mean whatever the true cause, so it counts only if it
    reproduces the value. To be near is not enough.
    """
    place = (result.table, result.row, result.metric)
    values = np.atleast_1d(np.asarray(result.values, dtype=np.float64))
    if verdict(published, values, percent=percent) != "not reproduced":
        evidence = "likely" if result.table == "Table 1" else "possible"
        return Cause(*place, values, cause=_OTHER_READING, evidence=evidence)
    if np.isnan(published):
        nearest = values.max()  # of a ratio without a divisor: NaN if any shuffle's is
    else:
        nearest = values[np.argsort(np.abs(values - published))[0]]
    given = verdict(published, nearest, percent=percent) == "reproduced"
    return Cause(*place, nearest, cause=_ONE_RUN, evidence="possible" if given else "unexplained")


def causes(
    data: Bonn, missed: Collection[tuple[str, str, str]], *, n_repeats: int, n_jobs: int | None
) -> Iterator[Cause]:
    """Yield a trial for each missed (table, row, metric), from the experiments' own runs."""
    printed = read_published("abdulhay2017").set_index(["table", "row", "metric"]).to_dict("index")
    for result in experiments(data, n_repeats=n_repeats, n_jobs=n_jobs):
        if (place := (result.table, result.row, result.metric)) in missed:
            value = float(printed[place]["published"] or "nan")
            yield account_for(result, value, percent=printed[place]["unit"] == "%")
