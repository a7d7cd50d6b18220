"""Tables 2 to 4 of the paper."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from sklearn.pipeline import Pipeline

from epilib._types import Floats
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, Result, cross_validate, select_task
from epilib.papers.bari2020._classifiers import CLASSIFIERS
from epilib.papers.bari2020._features import FEATURES
from epilib.papers.bari2020._modes import TRIALS
from epilib.papers.bari2020._pipeline import make_pipeline

TASK = "CD-E"
SEIZURE_FREE = 0  # the paper's positive class
METRICS = ("accuracy", "sensitivity", "specificity", "ppv", "npv", "mcc")


class Setup(NamedTuple):
    """What one row of the paper's tables classifies, and with what."""

    n_modes: int
    average: bool = True
    classifier: str = "QDA"


ROWS = {
    ("Table 2", "individual features"): Setup(6, average=False),
    ("Table 2", "mean features"): Setup(6),
    ("Table 3", "1 IMF"): Setup(1),
    ("Table 3", "3 IMFs"): Setup(3),
    ("Table 3", "6 IMFs"): Setup(6),
    **{
        ("Table 4", f"{classifier}, {label}"): Setup(n_modes, classifier=classifier)
        for classifier in CLASSIFIERS
        for n_modes, label in ((1, "1 IMF"), (6, "6 IMFs"))
    },
}


def _first_modes(table: ArrayLike, n_modes: int) -> Floats:
    return np.asarray(table)[:, : n_modes * (len(FEATURES) + 1)]


def evaluate(
    pipeline: Pipeline,
    data: Bonn,
    *,
    n_modes: int | None = None,
    n_repeats: int = 5,
    groups: ArrayLike | None = None,
) -> Predictions:
    """Cross-validate a pipeline on the paper's task: sets C and D (class 0) against E (class 1).

    The features are computed once, and every later step is fitted inside the ten folds.

    Parameters
    ----------
    pipeline : Pipeline
        From :func:`make_pipeline`.
    data : Bonn
    n_modes : int, optional
        Use only this many of the pipeline's IMFs. An IMF does not depend on the later ones, so
        this spares a second decomposition.
    n_repeats : int
        The number of shuffles.
    groups : array_like, optional
        A value for each recording of the task; equal values stay on one side of every split.
    """
    rows, y = select_task(TASK, data.sets)
    features = pipeline["features"]
    if n_modes is not None:
        check_int("n_modes", n_modes, 1, features.n_modes)
    table = _first_modes(features.transform(data.signals[rows]), n_modes or features.n_modes)
    return cross_validate(pipeline[1:], table, y, n_repeats=n_repeats, groups=groups)


def experiments(
    data: Bonn,
    *,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
    n_trials: int = 500,
    noise: float = 0.2,
    random_state: int = 0,
    threshold: float = 0.2,
    share: float = 0.05,
    by: str = "magnitude",
    order: str = "kept",
    scope: str = "mode",
    spectrum: str = "two-sided",
) -> Iterator[Result]:
    """Yield our answer to each value of Tables 2 to 4.

    Parameters
    ----------
    data : Bonn
    n_repeats : int
        The number of shuffles of each ten-fold cross-validation.
    n_jobs, n_trials, noise, random_state, threshold, share, by, order, scope, spectrum
        As in :func:`make_pipeline`.
    """
    check_int("n_repeats", n_repeats, 1)
    note = "" if n_trials == TRIALS else f"With {n_trials} noise realisations, not {TRIALS}."
    features = make_pipeline(
        data.fs,
        n_trials=n_trials,
        noise=noise,
        random_state=random_state,
        threshold=threshold,
        share=share,
        by=by,
        order=order,
        scope=scope,
        spectrum=spectrum,
        n_jobs=n_jobs,
        cache=True,
    )["features"]
    rows, y = select_task(TASK, data.sets)
    described = features.transform(data.signals[rows])
    for (table, row), (n_modes, average, classifier) in ROWS.items():
        model = make_pipeline(scope=scope, average=average, classifier=classifier)[1:]
        X = _first_modes(described, n_modes)
        scores = cross_validate(model, X, y, n_repeats=n_repeats).scores(SEIZURE_FREE)
        for metric in METRICS[:3] if table == "Table 4" else METRICS:
            yield Result(table, row, metric, scores[metric], note)
