"""Grouped, nested cross-validation on a table of features."""

from collections.abc import Sequence

import numpy as np
from sklearn import config_context
from sklearn.base import BaseEstimator

from epilib._cache import cached
from epilib._types import Floats, Ints, Labels
from epilib.evaluation import Fold, Folds, gather, over_folds, seeded

N_INNER = 3


def fit(model: BaseEstimator, X: Floats, y: Labels, seed: int) -> BaseEstimator:
    """Fit a copy of a model, with the seed as each of its random states."""
    # Checking a forest's parameters tree by tree takes as long as growing it.
    with config_context(skip_parameter_validation=True):
        return seeded(model, seed).fit(X, y)


def choose(models: Sequence[BaseEstimator], X: Floats, y: Labels, groups: Labels, seed: int) -> int:
    """Return the model with the most right answers in grouped folds; the first, if they tie."""
    if len(models) == 1:
        return 0

    def n_right(fold: Fold) -> list[int]:
        fitted = [fit(model, X[fold.train], y[fold.train], seed) for model in models]
        return [np.sum(model.predict(X[fold.test]) == y[fold.test]) for model in fitted]

    inner = over_folds(n_right, y, groups=groups, n_folds=N_INNER, n_repeats=1, first_seed=seed)
    return int(np.sum([counts for _, counts in inner], axis=0).argmax())


@cached
def nested(
    models: list[BaseEstimator],
    X: Floats,
    y: Labels,
    groups: Labels,
    n_folds: Folds,
    seed: int,
    n_jobs: int | None,
) -> tuple[Labels, Ints]:
    """Return one shuffle's held-out predictions, and which model each outer fold chose."""

    def choose_and_predict(fold: Fold) -> tuple[int, Labels]:
        train = fold.train
        best = choose(models, X[train], y[train], groups[train], seed)
        return best, fit(models[best], X[train], y[train], seed).predict(X[fold.test])

    outer = over_folds(
        choose_and_predict,
        y,
        groups=groups,
        n_folds=n_folds,
        n_repeats=1,
        first_seed=seed,
        n_jobs=n_jobs,
    )
    predictions = gather(y, [(fold, answer) for fold, (_, answer) in outer])
    return predictions.predicted[0], np.array([best for _, (best, _) in outer])


@cached
def refit(
    winners: list[BaseEstimator],
    X: Floats,
    others: list[Floats],
    y: Labels,
    groups: Labels,
    n_folds: Folds,
    n_jobs: int | None,
) -> list[Labels]:
    """Train each fold's winner of shuffle 0 on ``X``, and test it on each of the other tables."""

    def predict_each(fold: Fold) -> list[Labels]:
        fitted = fit(winners[fold.number], X[fold.train], y[fold.train], fold.seed)
        return [fitted.predict(table[fold.test]) for table in others]

    outer = over_folds(predict_each, y, groups=groups, n_folds=n_folds, n_repeats=1, n_jobs=n_jobs)
    return [
        gather(y, [(fold, answers[k]) for fold, answers in outer]).predicted[0]
        for k in range(len(others))
    ]
