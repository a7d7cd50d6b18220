"""Tables 2 to 4 of the paper."""

from collections.abc import Iterator

from numpy.typing import ArrayLike
from sklearn.pipeline import Pipeline

from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, Result, cross_validate, select_task
from epilib.papers.bari2020._features import FEATURES
from epilib.papers.bari2020._pipeline import CLASSIFIERS, make_pipeline

TASK = "CD-E"
SEIZURE_FREE = 0  # the paper's positive class
METRICS = ("accuracy", "sensitivity", "specificity", "ppv", "npv", "mcc")

# Each row of the tables: (table, row, number of IMFs, averaged, classifier).
_ROWS = [
    ("Table 2", "individual features", 6, False, "QDA"),
    ("Table 2", "mean features", 6, True, "QDA"),
    ("Table 3", "1 IMF", 1, True, "QDA"),
    ("Table 3", "3 IMFs", 3, True, "QDA"),
    ("Table 3", "6 IMFs", 6, True, "QDA"),
    *(
        ("Table 4", f"{classifier}, {label}", n_modes, True, classifier)
        for classifier in CLASSIFIERS
        for n_modes, label in ((1, "1 IMF"), (6, "6 IMFs"))
    ),
]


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
    width = (n_modes or features.n_modes) * (len(FEATURES) + 1)
    table = features.transform(data.signals[rows])[:, :width]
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
    note = "" if n_trials == 500 else f"With {n_trials} noise realisations; the paper has 500."
    for table, row, n_modes, average, classifier in _ROWS:
        pipeline = make_pipeline(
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
            average=average,
            classifier=classifier,
            n_jobs=n_jobs,
            cache=True,
        )
        scores = evaluate(pipeline, data, n_modes=n_modes, n_repeats=n_repeats).scores(SEIZURE_FREE)
        for metric in METRICS[:3] if table == "Table 4" else METRICS:
            yield Result(table, row, metric, scores[metric], note)
