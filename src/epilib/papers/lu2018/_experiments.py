"""The paper's Tables 1 to 3."""

from collections.abc import Iterator
from itertools import product
from os import PathLike
from typing import Literal

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._validation import check_choice
from epilib.datasets import Bonn, open_corpus
from epilib.evaluation import Predictions, Result, cross_validate
from epilib.papers.lu2018._data import Segments, data_a, data_b, data_c
from epilib.papers.lu2018._pipeline import make_pipeline

PROBLEMS = {
    "CP-1": ("normal", "ictal"),
    "CP-2": ("interictal", "ictal"),
    "CP-3": ("normal", "interictal", "ictal"),
}
METHODS = {"chen": "Chen et al.", "patidar": "Patidar and Panigrahi", "lu": "Proposed method"}
RATES = ("accuracy", "sensitivity", "specificity")
ONLY_A_PART = "Only a part of CHB-MIT"
_FOLDS = 10
_CHBMIT_RECORDS = 686
_NO_CHBMIT = (
    "It needs a full copy of CHB-MIT: run `epilib replicate lu2018 --option chbmit=FOLDER`."
)


def evaluate(
    pipeline: Pipeline,
    segments: Segments,
    problem: str,
    *,
    n_folds: int | Literal["groups"] = _FOLDS,
    grouped: bool = False,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
) -> Predictions:
    """Cross-validate a pipeline on one of the paper's problems. Ictal is labelled ``True``.

    Parameters
    ----------
    pipeline : Pipeline
        From :func:`make_pipeline`, for the rate of the segments.
    segments : Segments
    problem : {"CP-1", "CP-2", "CP-3"}
        Ictal segments against the normal ones, the interictal ones, or both.
    n_folds : int or "groups"
        The number of folds, or ``"groups"`` to leave out each of ``segments.groups`` in turn,
        which needs no repeats.
    grouped : bool
        Whether the folds keep each group whole. The paper's do not.
    n_repeats, n_jobs
        As in :func:`epilib.evaluation.cross_validate`.
    """
    wanted = PROBLEMS[check_choice("problem", problem, PROBLEMS)]
    if absent := [state for state in wanted if state not in segments.states]:
        raise ValueError(f"{problem} needs {absent[0]} segments, but segments holds none")
    rows = np.isin(segments.states, wanted)
    each_group = n_folds == "groups"
    return cross_validate(
        pipeline[1:],
        pipeline[0].transform(segments.signals)[rows],
        segments.states[rows] == "ictal",
        n_folds=n_folds,
        n_repeats=1 if each_group else n_repeats,
        groups=segments.groups[rows] if grouped or each_group else None,
        n_jobs=n_jobs,
    )


def _not_run(table: str, problem: str, why: str) -> Iterator[Result]:
    for name, rate in product(METHODS.values(), RATES):
        yield Result(table, f"{problem}: {name}", rate, None, why)


def _rows(
    table: str, problem: str, segments: Segments, note: str, n_repeats: int, n_jobs: int | None
) -> Iterator[Result]:
    for method, name in METHODS.items():
        pipeline = make_pipeline(segments.fs, method=method, n_jobs=n_jobs, cache=True)
        predictions = evaluate(pipeline, segments, problem, n_repeats=n_repeats, n_jobs=n_jobs)
        scores = predictions.scores(True)
        yield from (Result(table, f"{problem}: {name}", r, scores[r], note) for r in RATES)


def experiments(
    data: Bonn,
    *,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
    chbmit: str | PathLike[str] | None = None,
    channel: str = "C3-P3",
    horizon: float = 1800.0,
) -> Iterator[Result]:
    """Yield our result for each published value, from ten-fold cross-validation.

    Parameters
    ----------
    data : Bonn
    n_repeats, n_jobs
        As in :func:`epilib.evaluation.cross_validate`.
    chbmit : path-like, optional
        A copy of CHB-MIT, without which Tables 2 and 3 are not run. A part of it is accepted: the
        notes then say so, and a problem for which it has too few segments is not run.
    channel, horizon
        As in :func:`data_b`.
    """
    # A wrong folder or channel should fail before Table 1 is computed.
    corpus = open_corpus(chbmit) if chbmit else None
    if corpus is not None:
        scalp = data_b(corpus, channel=channel, horizon=horizon, n_jobs=n_jobs)
    bonn = data_a(data)
    for problem in PROBLEMS:
        yield from _rows("Table 1", problem, bonn, "", n_repeats, n_jobs)
    if corpus is None:
        for table, problem in product(("Table 2", "Table 3"), PROBLEMS):
            yield from _not_run(table, problem, _NO_CHBMIT)
        return

    part = f"{ONLY_A_PART}, from {len(corpus)} of its {_CHBMIT_RECORDS} records. "
    for table, segments in (("Table 2", scalp), ("Table 3", data_c(data, scalp))):
        own = segments.sources == "CHB-MIT"
        note = (
            f"{part if len(corpus) < _CHBMIT_RECORDS else ''}{own.sum()} segments of {channel} "
            f"from {len(np.unique(segments.groups[own]))} patients."
        )
        for problem, wanted in PROBLEMS.items():
            count, state = min(((segments.states[own] == state).sum(), state) for state in wanted)
            if count < _FOLDS:
                why = f"This copy of CHB-MIT gives {count} {state} segments, too few for ten folds."
                yield from _not_run(table, problem, why)
            else:
                yield from _rows(table, problem, segments, note, n_repeats, n_jobs)
