"""Experiments that the paper does not report: other readings, single groups, new patients."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.evaluation import Cause, Predictions
from epilib.papers.lu2018._data import Segments, data_a
from epilib.papers.lu2018._experiments import METHODS, PROBLEMS, RATES, evaluate
from epilib.papers.lu2018._pipeline import GROUPS, make_pipeline

_MOST_REPEATS = 2


class _Reading(NamedTuple):
    """One change to the pipeline or to the data, and the cause that it is if it closes the gap."""

    params: dict[str, Any]
    cause: str = ""
    prepared: bool = False  # as Data C is


_READINGS = {
    "our reading": _Reading({}),
    "Bonn's own rate": _Reading({"features__resample": False}, "Bonn is not resampled."),
    "depth 2": _Reading({"features__depth": 2}, "The third sub-band is the low-pass one."),
    "depth 6, from the slow end": _Reading(
        {"features__depth": 6, "features__count_from": "slow"},
        "The sub-bands are counted from the slow end.",
    ),
    "sub-bands rebuilt as signals": _Reading(
        {"features__reconstruct": True}, "The sub-bands are rebuilt as signals."
    ),
    "sifting stops by the SD rule": _Reading(
        {"features__stop": "sd"}, "Sifting stops by the SD rule."
    ),
    "classes weigh the same": _Reading(
        {"classifier__class_weight": "balanced"}, "The LS-SVM weighs the two classes equally."
    ),
    "normalised and filtered": _Reading({}, prepared=True),
    "logarithms of the areas": _Reading({"features__log_area": True}),
    "features not scaled": _Reading({"scale": "passthrough"}),
    "C = 1 and γ = 1/12, not tuned": _Reading({"classifier__C": 1, "classifier__gamma": 1 / 12}),
}


def _run(
    segments: Segments,
    problem: str,
    params: dict[str, Any],
    n_repeats: int,
    n_jobs: int | None,
    **folds: Any,
) -> Predictions:
    pipeline = make_pipeline(segments.fs, n_jobs=n_jobs, cache=True).set_params(**params)
    n_repeats = min(n_repeats, _MOST_REPEATS)
    return evaluate(pipeline, segments, problem, n_repeats=n_repeats, n_jobs=n_jobs, **folds)


def _means(predictions: Predictions) -> dict[str, float]:
    scores = predictions.scores(True)
    return {rate: scores[rate].mean() for rate in RATES}


def readings(data: Bonn, *, n_repeats: int = 2, n_jobs: int | None = 1) -> pd.DataFrame:
    """Score the paper's method on CP-3 with one thing changed at a time, in up to two shuffles."""
    segments = {flag: data_a(data, normalise=flag, band_pass=flag) for flag in (False, True)}
    rows = {
        name: _means(_run(segments[reading.prepared], "CP-3", reading.params, n_repeats, n_jobs))
        for name, reading in _READINGS.items()
    }
    return pd.DataFrame(rows).T


def causes(
    data: Bonn, missed: Iterable[tuple[str, str, str]], *, n_repeats: int, n_jobs: int | None
) -> Iterator[Cause]:
    """Try on each missed value of Table 1 the readings that raise the sensitivity.

    Each gets up to two shuffles. Several fit, so each is only possible. None bears on Chen's
    method, and Tables 2 and 3 are from segments that the paper does not identify.
    """
    bonn = data_a(data)
    methods = {name: method for method, name in METHODS.items()}
    for table, row, metric in sorted(missed):
        problem, name = row.split(": ")
        if table != "Table 1" or methods[name] == "chen":
            continue
        for reading in (reading for reading in _READINGS.values() if reading.cause):
            params = {"features__method": methods[name], **reading.params}
            values = _run(bonn, problem, params, n_repeats, n_jobs).scores(True)[metric]
            yield Cause(table, row, metric, values, cause=reading.cause, evidence="possible")


def feature_groups(
    segments: Segments,
    problems: Iterable[str] = tuple(PROBLEMS),
    *,
    n_repeats: int = 2,
    n_jobs: int | None = 1,
    **folds: Any,
) -> pd.DataFrame:
    """Return the accuracy of each group of features and of all twelve, in up to two shuffles.

    Further keywords go to :func:`evaluate`.
    """
    chosen = {**{group: [group] for group in GROUPS}, "all twelve": list(GROUPS)}

    def accuracy(problem: str, groups: list[str]) -> Floats:
        params = {"features__groups": groups}
        return _run(segments, problem, params, n_repeats, n_jobs, **folds).accuracy

    columns = {
        problem: {name: accuracy(problem, groups).mean() for name, groups in chosen.items()}
        for problem in problems
    }
    return pd.DataFrame(columns)


def compare_methods(
    segments: Segments, *, n_repeats: int = 2, n_jobs: int | None = 1, **folds: Any
) -> pd.DataFrame:
    """Score the three methods on CP-2 in up to two shuffles.

    Further keywords go to :func:`evaluate`.
    """
    rows = {
        name: _means(_run(segments, "CP-2", {"features__method": key}, n_repeats, n_jobs, **folds))
        for key, name in METHODS.items()
    }
    return pd.DataFrame(rows).T
