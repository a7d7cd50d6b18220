"""The paper's experiments, under its own protocol."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from epilib._cache import cached
from epilib._types import Floats, Ints, Strings
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.decompose import emd
from epilib.evaluation import Fold, Predictions, Result, over_folds, select_task
from epilib.features.selection import CorrelationSelector
from epilib.papers.abdulhay2017._features import N_IMFS, EntropyFeatures, feature_names
from epilib.papers.abdulhay2017._table1 import table_1
from epilib.papers.abdulhay2017._tasks import (
    NAMED,
    count_folds,
    paper_features,
    run_task,
    without_set_b,
)

_CLASSES = ("normal", "interictal", "ictal")
_METRICS = (
    "sensitivity",
    "specificity",
    "positive_likelihood_ratio",
    "negative_likelihood_ratio",
    "prevalence",
    "ppv",
    "npv",
)


def experiments(
    data: Bonn,
    *,
    n_repeats: int = 3,
    n_jobs: int | None = 1,
    stop: str = "rilling",
    quadrature: str = "wu",
    entropy: str = "deviation",
    unit: str = "duration",
    plateau: str = "up",
) -> Iterator[Result]:
    """Run the experiments behind Tables 1, 2, 4, 6 and 7 and the figures in the text.

    Parameters
    ----------
    data : Bonn
        The recordings. Set B is not used.
    n_repeats : int
        The number of shuffles of each cross-validation.
    n_jobs : int
        The number of cores to use; -1 is all.
    stop, quadrature, entropy, unit, plateau : str
        The reading of the paper, as in :func:`make_pipeline`.

    Yields
    ------
    Result
        One for each published value.
    """
    check_int("n_repeats", n_repeats, 1)
    sifting = {"stop": stop, "plateau": plateau}
    features, sets = paper_features(
        data, n_jobs, **sifting, quadrature=quadrature, entropy=entropy, unit=unit
    )
    used = without_set_b(data)

    def run(task: str, n_imfs: int) -> Predictions:
        return run_task(task, features, sets, n_imfs=n_imfs, n_repeats=n_repeats, n_jobs=n_jobs)

    yield from table_1(features, sets, data.names[used])
    yield from _scores(run)
    yield from _imf_range(features, data.signals[used], EntropyFeatures().set_params(**sifting))
    yield from _selected(selection_shares(features, sets, n_repeats))


def _scores(run: Callable[[str, int], Predictions]) -> Iterator[Result]:
    """Every published value that follows from predictions, given those of (task, IMFs)."""
    yield from _by_class("Table 2", run("A-E", N_IMFS), ("normal", "ictal"))
    three, merged = run("A-D-E", N_IMFS), run("A-CD-E", N_IMFS)
    yield from _by_class("Table 4", three, _CLASSES)
    for k in range(1, N_IMFS + 1):
        predictions = three if k == N_IMFS else run("A-D-E", k)
        row = "1 IMF" if k == 1 else f"{k} IMFs"
        for label, name in enumerate(_CLASSES):
            found = predictions.scores(label)["sensitivity"]
            yield Result("Table 6", f"{row}, {name}", "sensitivity", found)
        yield Result("Table 6", f"{row}, overall", "accuracy", predictions.accuracy)
    yield from _by_class("Table 7", merged, _CLASSES)

    yield _mistakes("A-D-E", three, 1, 2)
    for true, called in [(0, 1), (2, 1), (1, 0), (1, 2)]:
        yield _mistakes("A-CD-E", merged, true, called)
    note = "We use the trees and folds of Table 7"
    yield Result("Text", "A-C-D-E", "accuracy", run("A-C-D-E", N_IMFS).accuracy, note)


def _select(features: Floats, y: Ints, fold: Fold) -> np.ndarray:
    selector = CorrelationSelector(random_state=fold.seed)
    return selector.fit(features[fold.train], y[fold.train]).get_support()


@cached
def selection_shares(features: Floats, sets: Strings, n_repeats: int) -> Floats:
    """The share of the training folds of A-D-E that select each feature, a row a repeat."""
    rows, y = select_task("A-D-E", sets)
    work = partial(_select, features[rows], y)
    folds = over_folds(work, y, n_folds=count_folds("A-D-E", y), n_repeats=n_repeats)
    return np.reshape([kept for _, kept in folds], (n_repeats, -1, features.shape[1])).mean(axis=1)


def _selected(shares: Floats) -> Iterator[Result]:
    """How many features are selected, and how many of those the paper names."""
    chosen = shares >= 0.5
    note = "We count the features selected in at least half of the folds of A-D-E"
    named = chosen[:, np.isin(feature_names(), NAMED)]
    yield Result("Text", "selected features", "count", chosen.sum(axis=1), note)
    yield Result("Text", "selected features", "count among those named", named.sum(axis=1), note)


def _by_class(table: str, predictions: Predictions, names: tuple[str, ...]) -> Iterator[Result]:
    yield Result(table, "overall", "accuracy", predictions.accuracy)
    for label, name in enumerate(names):
        scores = predictions.scores(label)
        for metric in _METRICS:
            values = scores[metric]
            undefined = np.isnan(values).sum()
            note = f"Ours is undefined in {undefined} of {len(values)} repeats" if undefined else ""
            yield Result(table, name, metric, values, note)


def _mistakes(task: str, predictions: Predictions, true: int, called: int) -> Result:
    row = f"{task}, {_CLASSES[true]} called {_CLASSES[called]}"
    return Result("Text", row, "recordings", predictions.confusion[:, true, called])


def _imf_range(features: Floats, signals: Floats, step: EntropyFeatures) -> Iterator[Result]:
    counts = count_imfs(features, signals, step.sifting())
    yield Result("Text", "IMFs in a recording", "fewest", counts.min())
    note = f"{(counts == counts.max()).sum()} of our {len(counts)} recordings reached it"
    yield Result("Text", "IMFs in a recording", "most", counts.max(), note)


def count_imfs(features: Floats, signals: Floats, sifting: dict[str, Any]) -> Ints:
    """How many IMFs each recording has. One that fills all its columns is sifted to the end."""
    counts = np.isfinite(features[:, ::2]).sum(axis=1)
    for row in np.flatnonzero(counts == N_IMFS):
        counts[row] = emd(signals[row], **sifting).n_found
    return counts
