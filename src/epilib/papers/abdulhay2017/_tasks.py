"""The paper's four classification tasks, and the table of features that they share."""

from typing import Any

import numpy as np

from epilib._types import Floats, Ints, Strings
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, cross_validate, select_task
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
    return step.transform(data.signals[used]), data.sets[used]


def count_folds(task: str, y: Ints, groups: Ints | None = None) -> int:
    """The paper's number of folds, or as many as a small set allows."""
    n_groups = len(y) if groups is None else len(np.unique(groups))
    return min(PROTOCOLS[task][1], int(np.bincount(y).min()), n_groups)


def run_task(
    task: str,
    features: Floats,
    sets: Strings,
    *,
    n_imfs: int = N_IMFS,
    n_repeats: int = 5,
    groups: Ints | None = None,
    n_jobs: int | None = 1,
) -> Predictions:
    """Cross-validate the forest on the first IMFs, with the paper's trees and folds."""
    rows, y = select_task(task, sets)
    together = None if groups is None else groups[rows]
    return cross_validate(
        make_forest(n_imfs, n_trees=PROTOCOLS[task][0]),
        features[rows, : 2 * n_imfs],
        y,
        n_folds=count_folds(task, y, together),
        n_repeats=n_repeats,
        groups=together,
        n_jobs=n_jobs,
    )
