"""Changes that might close the gap on three classes, each scored beside its controls."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.multiclass import OneVsOneClassifier
from sklearn.preprocessing import minmax_scale

from epilib._cache import cached
from epilib._types import Floats, Ints, Labels
from epilib.datasets import Bonn
from epilib.decompose import vmd
from epilib.evaluation import select_task
from epilib.features import in_blocks
from epilib.features.variation import summary_statistics
from epilib.papers.zhang2022._features import WINDOW
from epilib.papers.zhang2022._models import make_classifier
from epilib.papers.zhang2022._readings import PAIR, QUICK_CENTRES, quick_accuracy
from epilib.papers.zhang2022._windows import task_windows

_TWINS = {"NLTWSVM": "kernel", "LTWSVM": "linear"}


def scaled_apart(X: Floats, parts: Labels) -> Floats:
    """Bring each feature to the range from 0 to 1 within each part, as a loop over them would."""
    scaled = np.empty_like(X)
    for part in np.unique(parts):
        scaled[parts == part] = minmax_scale(X[parts == part])
    return scaled


@cached
def _cut_after_vmd(signals: Floats, length: int, n_jobs: int | None) -> Floats:
    """Decompose whole recordings, then describe each window of their modes."""
    n_windows = signals.shape[1] // length

    def describe(block: Floats) -> Floats:
        modes = vmd(block[:, : n_windows * length]).modes
        windows = modes.reshape(len(block), -1, n_windows, length).swapaxes(1, 2)
        return summary_statistics(windows).reshape(len(block) * n_windows, -1)

    return in_blocks(describe, signals, n_jobs)


def _tables(data: Bonn, X: Floats, recordings: Ints, n_jobs: int | None) -> dict[str, Floats]:
    """Return the features of every window under each change that needs no task."""
    numbers = pd.Series(data.sets).groupby(data.sets).cumcount().to_numpy()
    return {
        "heavy tails tamed by arsinh": np.arcsinh(X),
        "VMD of whole recordings, cut afterwards": _cut_after_vmd(
            data.signals, int(data.fs * WINDOW), n_jobs
        ),
        "the five files of one number scaled together": scaled_apart(X, numbers[recordings]),
        "each set scaled by its own range": scaled_apart(X, data.sets[recordings]),
    }


def _by_pairs(model: BaseEstimator, X: Floats, y: Ints) -> float:
    return quick_accuracy(OneVsOneClassifier(model), X, y)


def _on_training_windows(model: BaseEstimator, X: Floats, y: Ints) -> float:
    return 100 * model.fit(X, y).score(X, y)


def _scaled_by_class(model: BaseEstimator, X: Floats, y: Ints) -> float:
    return quick_accuracy(model, scaled_apart(X, y), y)


def _scores(
    X: Floats, sets: Labels, score: Callable[[BaseEstimator, Floats, Ints], float] = quick_accuracy
) -> dict[str, float]:
    scores = {}
    for name, kind in _TWINS.items():
        for task in PAIR:
            rows, y = select_task(task, sets)
            model = make_classifier(name, n_centres=QUICK_CENTRES)
            scores[f"{kind}, {task}"] = score(model, X[rows], y)
    return scores


def three_class_trials(data: Bonn, *, n_jobs: int | None = 1) -> pd.DataFrame:
    """Return the plain accuracy of both twin SVMs on D-E and AB-CD-E, with a row a change.

    The innocent changes come first. A true cause would give the published scores in every column.
    Each score is over three folds of shuffled windows, with all eight statistics, default
    parameters and a kernel of 200 centres.
    """
    X, _, recordings = task_windows(data, "A-B-C-D-E", n_jobs=n_jobs)
    sets = data.sets[recordings]
    trials = {
        "no change": _scores(X, sets),
        "a classifier for each pair of classes": _scores(X, sets, _by_pairs),
        **{name: _scores(t, sets) for name, t in _tables(data, X, recordings, n_jobs).items()},
        "each class scaled by its own range": _scores(X, sets, _scaled_by_class),
        "scored on the training windows": _scores(X, sets, _on_training_windows),
    }
    return pd.DataFrame(trials).T
