"""From the paper's protocol to a sound one, a step at a time."""

from typing import Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassifierMixin

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import correlated_groups, cross_validate, split
from epilib.papers.zhang2022._choice import Choice, grid
from epilib.papers.zhang2022._features import STATISTICS
from epilib.papers.zhang2022._search import Search, stored_search
from epilib.papers.zhang2022._windows import task_windows

_INNER_CENTRES = 100
_INNER_STRIDE = 3


class ChosenInside(ClassifierMixin, BaseEstimator):
    """A kernel twin SVM that chooses its statistics and parameters from its training data alone.

    The last column of ``X`` is no feature, but each window's group. A third of the groups is held
    out to judge the candidates, which are fitted with a small kernel to a sample of the other
    windows. Statistics are dropped one at a time while that helps, and then the grid is searched.
    """

    def __init__(self, random_state: int = 0) -> None:
        self.random_state = random_state

    def fit(self, X: Floats, y: Ints) -> Self:
        """Make the choices, then fit the chosen model to all the windows."""
        train, test = split(y, X[:, -1], 3, self.random_state)[0]

        def best(choices: list[Choice]) -> tuple[float, Choice]:
            folds = [(train[::_INNER_STRIDE], test)]
            scores = [choice.accuracy(X, y, folds, _INNER_CENTRES) for choice in choices]
            return max(scores), choices[np.argmax(scores)]

        score, choice = best([Choice("NLTWSVM")])
        for _ in STATISTICS[1:]:
            kept = choice.statistics.split("+")
            fewer = ["+".join(name for name in kept if name != gone) for gone in kept]
            new_score, new_choice = best([Choice("NLTWSVM", subset) for subset in fewer])
            if new_score <= score:
                break
            score, choice = new_score, new_choice
        self.choice_ = best(grid("NLTWSVM", choice.statistics))[1]
        self.model_ = self.choice_.model().fit(self.choice_.pick(X), y)
        self.classes_ = self.model_.classes_
        return self

    def predict(self, X: Floats) -> Ints:
        """Return the class of each window."""
        return self.model_.predict(self.choice_.pick(X))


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
    choice = (search or stored_search()).choice("Table 6", task)
    linked = correlated_groups(data.signals)[recordings]
    steps = {
        "windows shuffled": (choice.model(), choice.pick(X), None),
        "recordings whole": (choice.model(), choice.pick(X), recordings),
        "correlated recordings together": (choice.model(), choice.pick(X), linked),
        "choices inside the folds": (ChosenInside(), np.column_stack([X, linked]), linked),
    }
    accuracy = {}
    for step, (model, features, groups) in steps.items():
        found = cross_validate(
            model, features, y, groups=groups, n_repeats=n_repeats, n_jobs=n_jobs
        )
        accuracy[step] = found.accuracy

    first = np.unique(recordings, return_index=True)[1]
    votes = np.add.reduceat(found.predicted[..., None] == found.classes, first, axis=1, dtype=int)
    accuracy["one vote a recording"] = 100 * (votes.argmax(-1) == y[first]).mean(1)
    return pd.DataFrame(accuracy).T
