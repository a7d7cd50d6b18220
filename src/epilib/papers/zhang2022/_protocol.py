"""From the paper's protocol, as we read it, to a sound one, a step at a time."""

from typing import Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassifierMixin

from epilib._cache import cached
from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, correlated_groups, cross_validate, over_folds
from epilib.papers.zhang2022._features import STATISTICS
from epilib.papers.zhang2022._search import Search, stored_search
from epilib.papers.zhang2022._setting import Setting, count_right, grid
from epilib.papers.zhang2022._windows import task_windows

_INNER_CENTRES = 100
_INNER_STRIDE = 3


class ChosenInside(ClassifierMixin, BaseEstimator):
    """A kernel twin SVM that chooses its statistics and parameters from its training data alone.

    The last column of ``X`` is no feature, but each window's group. A third of the groups is held
    out to judge the candidates, which are fitted with a small kernel to a sample of the other
    windows. Statistics are dropped one at a time while that helps, and then the kernel's width and
    the ridge are tuned.
    """

    def __init__(self, random_state: int = 0) -> None:
        self.random_state = random_state

    def fit(self, X: Floats, y: Ints) -> Self:
        """Make the choices, then fit the chosen model to all the windows."""
        # Only the first fold's rows are wanted, since each round depends on the one before.
        fold, _ = over_folds(
            lambda _: None, y, groups=X[:, -1], n_folds=3, n_repeats=1, first_seed=self.random_state
        )[0]
        sample = fold._replace(train=fold.train[::_INNER_STRIDE])

        def best(settings: list[Setting]) -> tuple[int, Setting]:
            right = count_right(settings, X, y, _INNER_CENTRES, sample)
            return right.max(), settings[right.argmax()]

        score, setting = best([Setting("NLTWSVM")])
        for _ in STATISTICS[1:]:
            kept = setting.statistics.split("+")
            fewer = ["+".join(name for name in kept if name != gone) for gone in kept]
            new_score, new_setting = best([Setting("NLTWSVM", subset) for subset in fewer])
            if new_score <= score:
                break
            score, setting = new_score, new_setting
        candidates = [each for each in grid("NLTWSVM", setting.statistics) if each.c1 == setting.c1]
        self.setting_ = best(candidates)[1]
        self.model_ = self.setting_.model().fit(self.setting_.pick(X), y)
        self.classes_ = self.model_.classes_
        return self

    def predict(self, X: Floats) -> Ints:
        """Return the class of each window."""
        return self.model_.predict(self.setting_.pick(X))


def _linked(data: Bonn, recordings: Ints) -> Ints:
    return cached(correlated_groups)(data.signals)[recordings]


def sound_predictions(data: Bonn, task: str, n_repeats: int, n_jobs: int | None) -> Predictions:
    """Keep correlated recordings in one fold, and make every choice inside the training set."""
    X, y, recordings = task_windows(data, task, n_jobs=n_jobs)
    linked = _linked(data, recordings)
    with_groups = np.column_stack([X, linked])
    return cross_validate(
        ChosenInside(), with_groups, y, groups=linked, n_repeats=n_repeats, n_jobs=n_jobs
    )


def protocol_steps(
    data: Bonn,
    task: str,
    *,
    search: Search | None = None,
    n_repeats: int = 3,
    n_jobs: int | None = 1,
) -> pd.DataFrame:
    """Score the kernel twin SVM in ten folds as one leak after another is closed.

    The first three steps use the statistics and parameters of Table 6, which were chosen on all
    the windows. The fourth chooses inside each training set. The last row is no further step: it
    gives each recording the class that the fourth gave to most of its windows.

    Parameters
    ----------
    data : Bonn
    task : str
        One of ``TASKS``.
    search : optional
        From :func:`run_search`; by default the stored one.
    n_repeats, n_jobs : int
        As in :func:`epilib.evaluation.cross_validate`.

    Returns
    -------
    DataFrame
        The plain accuracy in percent, with a row a step and a column a repeat.
    """
    X, y, recordings = task_windows(data, task, n_jobs=n_jobs)
    setting = (search or stored_search()).choice("Table 6", task)
    steps = {
        "windows shuffled": None,
        "recordings whole": recordings,
        "correlated recordings together": _linked(data, recordings),
    }
    accuracy = {
        step: cross_validate(
            setting.model(), setting.pick(X), y, groups=groups, n_repeats=n_repeats, n_jobs=n_jobs
        ).accuracy
        for step, groups in steps.items()
    }
    found = sound_predictions(data, task, n_repeats, n_jobs)
    accuracy["choices inside the folds"] = found.accuracy

    first = np.unique(recordings, return_index=True)[1]
    votes = np.add.reduceat(found.predicted[..., None] == found.classes, first, axis=1, dtype=int)
    accuracy["one vote a recording"] = 100 * (votes.argmax(-1) == y[first]).mean(1)
    return pd.DataFrame(accuracy).T
