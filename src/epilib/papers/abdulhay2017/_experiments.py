"""The paper's experiments, under its own protocol."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from epilib._cache import cached
from epilib._types import Floats, Ints
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.decompose import emd
from epilib.evaluation import Predictions, Result, cross_validate, select_task, split
from epilib.features.selection import CorrelationSelector
from epilib.papers.abdulhay2017._pipeline import N_IMFS, make_forest, make_pipeline
from epilib.papers.abdulhay2017._table1 import table_1

FEATURES = [f"{letter}{k}" for k in range(1, N_IMFS + 1) for letter in "fa"]
_NAMED = ["f1", "f2", "a1", "a2", "a3", "a4", "a5"]  # the paper's selection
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
# Trees and folds. The paper gives none for four classes, so those follow its other use of set C.
_PROTOCOLS = {"A-E": (40, 10), "A-D-E": (30, 10), "A-CD-E": (30, 20), "A-C-D-E": (30, 20)}


def without_set_b(data: Bonn) -> Ints:
    """The rows of the four sets that the paper uses."""
    return np.flatnonzero(data.sets != "B")


def run_task(
    task: str,
    features: Floats,
    sets: np.ndarray,
    *,
    n_imfs: int = N_IMFS,
    n_repeats: int = 5,
    groups: Ints | None = None,
    n_jobs: int | None = 1,
) -> Predictions:
    """Cross-validate the forest on the first IMFs, with the paper's trees and folds."""
    rows, y = select_task(task, sets)
    n_trees, n_folds = _PROTOCOLS[task]
    return cross_validate(
        make_forest(n_imfs, n_trees),
        features[rows, : 2 * n_imfs],
        y,
        n_folds=min(n_folds, int(np.bincount(y).min())),
        n_repeats=n_repeats,
        groups=None if groups is None else groups[rows],
        n_jobs=n_jobs,
    )


@cached
def selection_shares(features: Floats, y: Ints, n_repeats: int) -> Floats:
    """The share of ten training folds in which each feature is selected, a row a repeat."""
    n_folds = min(10, int(np.bincount(y).min()))
    kept = [
        [
            CorrelationSelector(random_state=seed).fit(features[train], y[train]).get_support()
            for train, _ in split(y, None, n_folds, seed)
        ]
        for seed in range(n_repeats)
    ]
    return np.mean(kept, axis=1)


def experiments(
    data: Bonn,
    *,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
    stop: str = "rilling",
    quadrature: str = "slope",
    entropy: str = "raw",
    unit: str = "table",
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
    stop, quadrature, entropy, unit : str
        The reading of the paper, as in :func:`make_pipeline`.

    Yields
    ------
    Result
        One for each published value.
    """
    check_int("n_repeats", n_repeats, 1)
    used = without_set_b(data)
    pipeline = make_pipeline(
        data.fs,
        stop=stop,
        quadrature=quadrature,
        entropy=entropy,
        unit=unit,
        n_jobs=n_jobs,
        cache=True,
    )
    features, sets = pipeline["features"].transform(data.signals[used]), data.sets[used]

    def run(task: str, n_imfs: int = N_IMFS) -> Predictions:
        return run_task(task, features, sets, n_imfs=n_imfs, n_repeats=n_repeats, n_jobs=n_jobs)

    yield from table_1(features, sets, data.names[used])
    yield from _by_class("Table 2", run("A-E"), ("normal", "ictal"))
    three, merged = run("A-D-E"), run("A-CD-E")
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
    yield from _imf_range(features, data.signals[used], pipeline["features"].params)
    rows, y = select_task("A-D-E", sets)
    chosen = selection_shares(features[rows], y, n_repeats) >= 0.5
    note = "We count the features selected in at least half of the folds of A-D-E"
    named = np.isin(FEATURES, _NAMED)
    yield Result("Text", "selected features", "count", chosen.sum(axis=1), note)
    yield Result(
        "Text", "selected features", "count among those named", chosen[:, named].sum(axis=1), note
    )
    note = "We use the trees and folds of Table 7"
    yield Result("Text", "A-C-D-E", "accuracy", run("A-C-D-E").accuracy, note)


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


def _imf_range(features: Floats, signals: Floats, params: dict[str, Any]) -> Iterator[Result]:
    counts = count_imfs(features, signals, params)
    yield Result("Text", "IMFs in a recording", "fewest", counts.min())
    note = f"{(counts > N_IMFS).sum()} of our {len(counts)} recordings have more than {N_IMFS}"
    yield Result("Text", "IMFs in a recording", "most", counts.max(), note)


def count_imfs(features: Floats, signals: Floats, params: dict[str, Any]) -> Ints:
    """How many IMFs each recording has. One that fills all its columns is sifted to the end."""
    counts = np.isfinite(features[:, ::2]).sum(axis=1)
    unlimited = {name: value for name, value in params.items() if name != "n_modes"}
    for row in np.flatnonzero(counts == N_IMFS):
        counts[row] = emd(signals[row], **unlimited).n_found
    return counts
