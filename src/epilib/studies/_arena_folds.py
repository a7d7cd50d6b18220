"""Grouped, nested cross-validation on a table of features."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from sklearn import config_context
from sklearn.base import BaseEstimator
from threadpoolctl import threadpool_limits

from epilib._cache import cached
from epilib._parallel import n_workers
from epilib._types import Floats, Ints, Labels
from epilib.evaluation import Folds, seeded, split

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
    right = np.zeros(len(models), dtype=int)
    for train, test in split(y, groups, N_INNER, seed):
        for number, model in enumerate(models):
            right[number] += np.sum(
                fit(model, X[train], y[train], seed).predict(X[test]) == y[test]
            )
    return int(right.argmax())


def _in_parallel(work: Callable[..., Any], jobs: list[tuple[Any, ...]], n_jobs: int | None) -> Any:
    with threadpool_limits(1):  # so that a result does not depend on n_jobs
        return Parallel(n_workers(n_jobs), backend="loky")(delayed(work)(*job) for job in jobs)


def _outer_fold(
    models: list[BaseEstimator], X: Floats, y: Labels, groups: Labels, unseen: Floats, seed: int
) -> tuple[int, Labels]:
    best = choose(models, X, y, groups, seed)
    return best, fit(models[best], X, y, seed).predict(unseen)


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
    folds = split(y, groups, n_folds, seed)
    jobs = [(models, X[train], y[train], groups[train], X[test], seed) for train, test in folds]
    chosen, answers = zip(*_in_parallel(_outer_fold, jobs, n_jobs), strict=True)
    predicted = np.empty_like(y)
    predicted[np.concatenate([test for _, test in folds])] = np.concatenate(answers)
    return predicted, np.array(chosen)


def _refit_fold(model: BaseEstimator, X: Floats, y: Labels, unseen: list[Floats]) -> list[Labels]:
    fitted = fit(model, X, y, 0)
    return [fitted.predict(table) for table in unseen]


@cached
def refit(
    winners: list[BaseEstimator],
    X: Floats,
    others: list[Floats],
    y: Labels,
    groups: Labels,
    n_folds: Folds,
    n_jobs: int | None,
) -> Labels:
    """Train each fold's winner of shuffle 0 on ``X``, and test it on each of the other tables."""
    folds = split(y, groups, n_folds, 0)
    jobs = [
        (model, X[train], y[train], [table[test] for table in others])
        for model, (train, test) in zip(winners, folds, strict=True)
    ]
    predicted = np.empty((len(others), len(y)), dtype=y.dtype)
    for (_, test), answers in zip(folds, _in_parallel(_refit_fold, jobs, n_jobs), strict=True):
        predicted[:, test] = answers
    return predicted
