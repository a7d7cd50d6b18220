"""Repeated, stratified cross-validation with everything fitted inside the folds."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator

from epilib._cache import cached
from epilib._parallel import n_workers
from epilib._types import Labels
from epilib._validation import check_int
from epilib.evaluation._folds import Fold, Folds, predict_folds, seeded
from epilib.evaluation._predictions import Predictions


def _fit_and_predict(estimator: BaseEstimator, X: Any, y: Labels, fold: Fold) -> Labels:
    rows = X.iloc if isinstance(X, pd.DataFrame) else X
    model = seeded(estimator, fold.seed).fit(rows[fold.train], y[fold.train])
    return model.predict(rows[fold.test])


def _predict(
    estimator: BaseEstimator,
    X: Any,
    y: Labels,
    groups: Labels | None,
    n_folds: Folds,
    n_repeats: int,
    n_jobs: int,
) -> Labels:
    work = partial(_fit_and_predict, estimator, X, y)
    return predict_folds(
        work, y, groups=groups, n_folds=n_folds, n_repeats=n_repeats, n_jobs=n_jobs
    ).predicted


def cross_validate(
    estimator: BaseEstimator,
    X: ArrayLike,
    y: ArrayLike,
    *,
    n_folds: Folds = 10,
    n_repeats: int = 5,
    groups: ArrayLike | None = None,
    n_jobs: int | None = 1,
    cache: bool = True,
) -> Predictions:
    """Predict every sample from a model that never saw it, in several shuffles.

    Repeat ``r`` shuffles with seed ``r``, which also replaces every ``random_state`` of the
    estimator but that of a paper's feature step.

    Parameters
    ----------
    estimator : scikit-learn classifier or pipeline
        Cloned and fitted afresh in each fold. Put scaling and selection inside it.
    X : array-like of shape (samples, ...)
        A DataFrame keeps its columns.
    y : array-like of shape (samples,)
    n_folds : int or "groups"
        The number of stratified folds, or ``"groups"`` to leave out each group in turn.
    n_repeats : int
        The number of shuffles.
    groups : array-like of shape (samples,), optional
        Samples with the same value, such as a patient, stay on one side of every split.
    n_jobs : int
        The number of processes; -1 is every core.
    cache : bool
        Whether to keep the result in ``EPILIB_CACHE``. An estimator that holds code of your own is
        never cached.

    Returns
    -------
    Predictions
    """
    values = X if isinstance(X, pd.DataFrame) else np.asarray(X)
    labels = np.asarray(y)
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
    predict = cached(_predict) if cache else _predict
    model = seeded(estimator, 0)  # so that neither its seed nor an earlier fit is part of the key
    return Predictions(
        labels, predict(model, values, labels, ids, n_folds, n_repeats, n_workers(n_jobs))
    )
