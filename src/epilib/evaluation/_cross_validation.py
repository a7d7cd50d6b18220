"""Repeated, stratified cross-validation with everything fitted inside the folds."""

from typing import Any, Literal

import numpy as np
from joblib import Parallel, delayed
from numpy.typing import ArrayLike
from sklearn import config_context
from sklearn.base import BaseEstimator, clone
from sklearn.model_selection import LeaveOneGroupOut, StratifiedGroupKFold, StratifiedKFold
from threadpoolctl import threadpool_limits

from epilib._cache import cached
from epilib._parallel import n_workers
from epilib._types import Ints, Labels
from epilib._validation import check_int
from epilib.evaluation._predictions import Predictions

Folds = int | Literal["groups"]


def split(y: Labels, groups: Labels | None, n_folds: Folds, seed: int) -> list[tuple[Ints, Ints]]:
    """Return the training and test rows of each fold of one repeat."""
    if n_folds == "groups":
        splitter = LeaveOneGroupOut()
    else:
        kind = StratifiedKFold if groups is None else StratifiedGroupKFold
        splitter = kind(n_folds, shuffle=True, random_state=seed)
    return list(splitter.split(y, y, groups))


def seeded(estimator: BaseEstimator, seed: int) -> BaseEstimator:
    """Return an unfitted copy, with the seed as each of its random states."""
    model = clone(estimator)
    names = [name for name in model.get_params() if name.split("__")[-1] == "random_state"]
    return model.set_params(**dict.fromkeys(names, seed))


def _run_fold(
    check: bool, estimator: BaseEstimator, X: Any, y: Labels, train: Ints, test: Ints, seed: int
) -> Labels:
    # Checking a forest's parameters tree by tree takes as long as growing it, and once is enough.
    with config_context(skip_parameter_validation=not check):
        return seeded(estimator, seed).fit(X[train], y[train]).predict(X[test])


@cached
def _predict(
    estimator: BaseEstimator,
    X: Any,
    y: Labels,
    groups: Labels | None,
    n_folds: Folds,
    n_repeats: int,
    n_jobs: int,
) -> Labels:
    folds = [(*rows, seed) for seed in range(n_repeats) for rows in split(y, groups, n_folds, seed)]
    # One BLAS thread makes a result independent of n_jobs, and is faster at these sizes.
    with threadpool_limits(1):
        answers = Parallel(n_jobs, backend="loky")(
            delayed(_run_fold)(number == 0, estimator, X, y, *fold)
            for number, fold in enumerate(folds)
        )
    predicted = np.empty((n_repeats, len(y)), dtype=y.dtype)
    for (_, test, seed), answer in zip(folds, answers, strict=True):
        predicted[seed, test] = answer
    return predicted


def cross_validate(
    estimator: BaseEstimator,
    X: ArrayLike,
    y: ArrayLike,
    *,
    n_folds: Folds = 10,
    n_repeats: int = 5,
    groups: ArrayLike | None = None,
    n_jobs: int | None = 1,
) -> Predictions:
    """Predict every sample from a model that never saw it, in several shuffles.

    Repeat ``r`` shuffles with seed ``r``, which also replaces every ``random_state`` of the
    estimator. The result is kept in ``EPILIB_CACHE``.

    Parameters
    ----------
    estimator : scikit-learn classifier or pipeline
        Cloned and fitted afresh in each fold. Put scaling and selection inside it.
    X : array-like of shape (samples, ...)
    y : array-like of shape (samples,)
    n_folds : int or "groups"
        The number of stratified folds, or ``"groups"`` to leave out each group in turn.
    n_repeats : int
        The number of shuffles.
    groups : array-like of shape (samples,), optional
        Samples with the same value, such as a patient, stay on one side of every split.
    n_jobs : int
        The number of processes; -1 is every core.

    Returns
    -------
    Predictions
    """
    values, labels = np.asarray(X), np.asarray(y)
    ids = None if groups is None else np.asarray(groups)
    for name, column in (("y", labels), ("groups", ids)):
        if column is not None and (values.ndim == 0 or column.shape != values.shape[:1]):
            raise ValueError(
                f"{name} must have one value for each row of X, got shape {column.shape} "
                f"beside {values.shape}"
            )
    if len(np.unique(labels)) < 2:
        raise ValueError(f"y must hold two or more classes, got {np.unique(labels).tolist()}")
    if n_folds != "groups":
        check_int("n_folds", n_folds, 2, len(labels if ids is None else np.unique(ids)))
    elif ids is None:
        raise ValueError("n_folds='groups' needs groups, got None")
    check_int("n_repeats", n_repeats, 1)
    jobs = n_workers(n_jobs)
    return Predictions(labels, _predict(estimator, values, labels, ids, n_folds, n_repeats, jobs))
