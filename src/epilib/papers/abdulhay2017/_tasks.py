"""The paper's four classification tasks, and the table of features that they share."""

from functools import partial
from typing import Any

import numpy as np
from sklearn.ensemble import RandomForestClassifier

from epilib._cache import cached
from epilib._types import Floats, Ints, Labels, Strings
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import Fold, Predictions, gather, over_folds, seeded, select_task
from epilib.papers.abdulhay2017._features import N_IMFS, EntropyFeatures
from epilib.papers.abdulhay2017._pipeline import make_forest

NAMED = ["f1", "f2", "a1", "a2", "a3", "a4", "a5"]  # the features that the paper selects
# Trees and folds. The paper gives none for four classes, so those follow its other use of set C.
PROTOCOLS = {"A-E": (40, 10), "A-D-E": (30, 10), "A-CD-E": (30, 20), "A-C-D-E": (30, 20)}


def without_set_b(data: Bonn) -> Ints:
    """The rows of the four sets that the paper uses."""
    return np.flatnonzero(data.sets != "B")


def paper_features(data: Bonn, n_jobs: int | None = 1, **reading: Any) -> tuple[Floats, Strings]:
    """The features of the recordings outside set B, and their sets."""
    used = without_set_b(data)
    step = EntropyFeatures(data.fs, n_jobs=n_jobs, cache=True, **reading)
    signals, sets = data.signals[used], data.sets[used]
    features = np.empty((len(used), 2 * step.n_imfs))
    for part in (sets != "C", sets == "C"):  # apart, so that work on A-D-E alone shares the cache
        features[part] = step.transform(signals[part])
    return features, sets


@cached
def _shuffle(
    forest: RandomForestClassifier,
    table: Floats,
    y: Ints,
    groups: Ints | None,
    n_folds: int,
    seed: int,
    n_jobs: int | None,
) -> Labels:
    work = partial(_fit_and_predict, forest, table, y)
    answers = over_folds(
        work, y, groups=groups, n_folds=n_folds, n_repeats=1, first_seed=seed, n_jobs=n_jobs
    )
    return gather(y, answers).predicted[0]


def _fit_and_predict(forest: RandomForestClassifier, table: Floats, y: Ints, fold: Fold) -> Labels:
    return seeded(forest, fold.seed).fit(table[fold.train], y[fold.train]).predict(table[fold.test])


def count_folds(task: str, y: Ints, groups: Ints | None = None) -> int:
    """The paper's number of folds, or as many as a small set allows."""
    n_groups = len(y) if groups is None else len(np.unique(groups))
    return min(PROTOCOLS[task][1], int(np.bincount(y).min()), n_groups)


def run_forest(
    task: str,
    table: Floats,
    y: Ints,
    *,
    n_imfs: int,
    n_repeats: int,
    groups: Ints | None = None,
    n_jobs: int | None = 1,
) -> Predictions:
    """What ``cross_validate`` gives with the task's trees and folds.

    Each shuffle is cached by itself, so the explorer, the trials and the tables share their runs.
    """
    forest, n_folds = make_forest(n_imfs, PROTOCOLS[task][0]), count_folds(task, y, groups)
    seeds = range(check_int("n_repeats", n_repeats, 1))
    runs = [_shuffle(forest, table, y, groups, n_folds, seed, n_jobs) for seed in seeds]
    return Predictions(y, np.array(runs))


def run_task(
    task: str,
    features: Floats,
    sets: Strings,
    *,
    n_imfs: int = N_IMFS,
    n_repeats: int,
    groups: Ints | None = None,
    n_jobs: int | None = 1,
) -> Predictions:
    """Cross-validate the forest on the first IMFs, with the paper's trees and folds."""
    rows, y = select_task(task, sets)
    together = None if groups is None else groups[rows]
    table = features[rows, : 2 * n_imfs]
    return run_forest(
        task, table, y, n_imfs=n_imfs, n_repeats=n_repeats, groups=together, n_jobs=n_jobs
    )
