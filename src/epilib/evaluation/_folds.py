"""The loop over the folds of repeated, stratified cross-validation."""

from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from joblib import parallel_config
from sklearn import config_context
from sklearn.base import BaseEstimator, clone
from sklearn.model_selection import LeaveOneGroupOut, StratifiedGroupKFold, StratifiedKFold
from sklearn.utils.parallel import Parallel, delayed

from epilib._parallel import n_workers, one_blas_thread
from epilib._types import Ints, Labels
from epilib._validation import check_int
from epilib.evaluation._predictions import Predictions
from epilib.features import FeatureStep

T = TypeVar("T")
Folds = int | Literal["groups"]


class Fold(NamedTuple):
    """The rows to train and to test on, the seed of their shuffle, and the fold's place in it."""

    train: Ints
    test: Ints
    seed: int
    number: int = 0


@lru_cache(256)  # grouped folds take longer to cut than most models take to fit
def _fold_numbers(y: bytes, groups: bytes | None, n_folds: Folds, seed: int) -> Ints:
    if n_folds == "groups":
        splitter = LeaveOneGroupOut()
    else:
        kind = StratifiedKFold if groups is None else StratifiedGroupKFold
        splitter = kind(n_folds, shuffle=True, random_state=seed)
    labels = np.frombuffer(y, np.intp)
    ids = None if groups is None else np.frombuffer(groups, np.intp)
    numbers = np.empty(len(labels), dtype=np.int64)
    for number, (_, test) in enumerate(splitter.split(labels, labels, ids)):
        numbers[test] = number
    return numbers


def _codes(values: Labels) -> bytes:
    return np.unique(values, return_inverse=True)[1].tobytes()


def split(y: Labels, groups: Labels | None, n_folds: Folds, seed: int) -> list[tuple[Ints, Ints]]:
    """Return the training and test rows of each fold of one repeat."""
    numbers = _fold_numbers(_codes(y), None if groups is None else _codes(groups), n_folds, seed)
    return [
        (np.flatnonzero(numbers != k), np.flatnonzero(numbers == k)) for k in np.unique(numbers)
    ]


def seeded(estimator: BaseEstimator, seed: int) -> BaseEstimator:
    """Return an unfitted copy, with the seed as each of its random states.

    A feature step keeps its own, so that every shuffle sees the same features.
    """
    model = clone(estimator)
    parts = {"": model, **model.get_params()}
    paths = [name.rpartition("__") for name in parts]
    seeds = {
        f"{owner}{joint}{name}": seed
        for owner, joint, name in paths
        if name == "random_state" and not isinstance(parts.get(owner), FeatureStep)
    }
    return model.set_params(**seeds) if seeds else model


def _run(work: Callable[[Fold], T], fold: Fold, check: bool) -> T:
    # Checking a forest's parameters tree by tree takes as long as growing it, and once is enough.
    with config_context(skip_parameter_validation=None if check else True):
        return work(fold)


def over_folds(
    work: Callable[[Fold], T],
    y: Labels,
    *,
    groups: Labels | None = None,
    n_folds: Folds = 10,
    n_repeats: int = 5,
    first_seed: int = 0,
    n_jobs: int | None = 1,
) -> list[tuple[Fold, T]]:
    """Call ``work`` on every fold of every repeat, and return each fold with its result.

    The repeats have consecutive seeds. With one job the folds run in order, in this process.
    """
    seeds = range(first_seed, first_seed + check_int("n_repeats", n_repeats, 1))
    folds = [
        Fold(train, test, seed, number)
        for seed in seeds
        for number, (train, test) in enumerate(split(y, groups, n_folds, seed))
    ]
    # One BLAS thread makes a result independent of n_jobs, and is faster at these sizes.
    with one_blas_thread(), parallel_config("loky", inner_max_num_threads=1):
        results = Parallel(n_workers(n_jobs))(
            delayed(_run)(work, fold, check=number == 0) for number, fold in enumerate(folds)
        )
    return list(zip(folds, results, strict=True))


def gather(y: Labels, answers: list[tuple[Fold, Labels]]) -> Predictions:
    """Put the labels that each fold gave its test rows back in the order of ``y``."""
    seeds = sorted({fold.seed for fold, _ in answers})
    predicted = np.empty((len(seeds), len(y)), dtype=y.dtype)
    for fold, answer in answers:
        predicted[seeds.index(fold.seed), fold.test] = answer
    return Predictions(y, predicted)


def predict_folds(
    work: Callable[[Fold], Labels],
    y: Labels,
    *,
    groups: Labels | None = None,
    n_folds: Folds = 10,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
) -> Predictions:
    """Run :func:`over_folds` with a ``work`` that returns the labels of the fold's test rows."""
    answers = over_folds(
        work, y, groups=groups, n_folds=n_folds, n_repeats=n_repeats, n_jobs=n_jobs
    )
    return gather(y, answers)
