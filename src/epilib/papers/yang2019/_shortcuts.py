"""Three ways in which a network's cross-validation comes out too high.

All use the training of MATLAB's toolbox, on one shuffle. The paper describes none of them.
"""

from functools import partial

import numpy as np

from epilib._cache import cached
from epilib._types import Floats, Ints
from epilib.classifiers import FeedforwardClassifier
from epilib.evaluation import Fold, Predictions, over_folds, predict_folds
from epilib.papers.yang2019._trials import Bench, Scores, Trial

_N_STARTS = 10

# The easiest to slip into unawares comes first.
SHORTCUTS = {
    "weights carried over": "One network goes on training from fold to fold, as MATLAB's does "
    "if it is created outside the loop",
    "training data scored": "Each fold's network is scored on all recordings, its training data "
    "among them",
    "best of ten": "Of ten networks in each fold, the one that does best on the test fold is kept",
}


def _train_and_test(network: FeedforwardClassifier, X: Floats, y: Ints, fold: Fold) -> Ints:
    return network.fit(X[fold.train], y[fold.train]).predict(X[fold.test])


def _predict_all(X: Floats, y: Ints, fold: Fold) -> Ints:
    return FeedforwardClassifier(random_state=0).fit(X[fold.train], y[fold.train]).predict(X)


def _best_start(X: Floats, y: Ints, fold: Fold) -> Ints:
    best = 1 - y[fold.test]
    for seed in range(_N_STARTS):
        answer = _train_and_test(FeedforwardClassifier(random_state=seed), X, y, fold)
        best = min(best, answer, key=lambda labels: np.sum(labels != y[fold.test]))
        if np.array_equal(best, y[fold.test]):  # no later start can do better
            break
    return best


@cached
def _shortcut_labels(shortcut: str, X: Floats, y: Ints, n_jobs: int | None) -> Ints:
    if shortcut == "weights carried over":
        work = partial(
            _train_and_test, FeedforwardClassifier(warm_start=True, random_state=0), X, y
        )
        return predict_folds(work, y, n_repeats=1, n_jobs=1).predicted  # in order
    if shortcut == "training data scored":
        answers = over_folds(partial(_predict_all, X, y), y, n_repeats=1, n_jobs=n_jobs)
        return np.array([labels for _, labels in answers])
    return predict_folds(partial(_best_start, X, y), y, n_repeats=1, n_jobs=n_jobs).predicted


def shortcut_scores(bench: Bench, trial: Trial, shortcut: str) -> Scores:
    """Return the rates of a two-class trial under one of the ``SHORTCUTS``."""
    X, y, _ = bench.cases(trial)
    rates = trial.rates(Predictions(y, _shortcut_labels(shortcut, X, y, bench.n_jobs)))
    return {rate: values.mean(keepdims=True) for rate, values in rates.items()}
