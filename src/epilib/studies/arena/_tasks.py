"""What the contestants are asked to classify."""

from dataclasses import dataclass

import numpy as np

from epilib._types import Floats, Ints, Labels
from epilib._validation import check_int, check_real
from epilib.datasets import Bonn, Corpus, load_windows
from epilib.evaluation import Folds, correlated_groups, select_task
from epilib.io import check_signals
from epilib.studies.arena._folds import N_INNER

_FEWEST_GROUPS = 2 * N_INNER  # so that even half of them fill the inner folds


@dataclass(frozen=True, eq=False)
class Task:
    """Signals with their classes, and the groups that no split may divide.

    Attributes
    ----------
    signals : ndarray of shape (signals, samples)
    fs : float
        The sampling rate in Hz.
    y, groups : ndarray
        The class and the group of each signal that takes part. There must be six groups or more.
    n_folds : int or "groups"
        The number of outer folds, or ``"groups"`` to leave out each group in turn.
    rows : ndarray of int, optional
        The signals that take part; by default all. Features are computed for all, so that tasks
        on the same signals share them in the cache.
    """

    signals: Floats
    fs: float
    y: Labels
    groups: Labels
    n_folds: Folds = 10
    rows: Ints | None = None

    def __post_init__(self) -> None:
        signals = np.atleast_2d(check_signals(self.signals, name="signals"))
        object.__setattr__(self, "signals", signals)
        check_real("fs", self.fs, 0, open_low=True)
        n = len(self.take(np.arange(len(signals))))
        for name in ("y", "groups"):
            column = np.asarray(getattr(self, name))
            if column.shape != (n,):
                raise ValueError(
                    f"{name} must have one value for each of {n} signals, got shape {column.shape}"
                )
            object.__setattr__(self, name, column)
        if len(classes := np.unique(self.y)) < 2:
            raise ValueError(f"y must hold two or more classes, got {classes.tolist()}")
        if (n_groups := len(np.unique(self.groups))) < _FEWEST_GROUPS:
            raise ValueError(
                f"groups must hold {_FEWEST_GROUPS} or more groups for nested folds, got {n_groups}"
            )
        if self.n_folds != "groups":
            check_int("n_folds", self.n_folds, 2, n_groups)

    def take(self, table: np.ndarray) -> np.ndarray:
        """Return the rows that take part, of a table with a row for every signal."""
        return table if self.rows is None else table[self.rows]


def bonn_task(data: Bonn, task: str = "AB-CD-E", *, n_folds: int = 10) -> Task:
    """Return a task on the Bonn set, with correlated recordings in one group.

    Parameters
    ----------
    data : Bonn
    task : str
        As in :func:`epilib.evaluation.select_task`.
    n_folds : int
        The number of outer folds.
    """
    rows, y = select_task(task, data.sets)
    return Task(data.signals, data.fs, y, correlated_groups(data.signals)[rows], n_folds, rows)


def patient_task(corpus: Corpus, *, channel: str, window: float = 23.6, fs: float = 173.61) -> Task:
    """Return the task of telling seizure from background in a patient who was left out.

    Windows do not overlap, and begin afresh at each seizure's onset and end. All are held in
    memory and scored by plain accuracy, which suits clips and not days of EEG.

    Parameters
    ----------
    corpus : Corpus
        Of six patients or more, such as :func:`epilib.datasets.open_excerpt` gives.
    channel : str
    window : float
        The length of a window in seconds.
    fs : float
        The rate to resample to, in Hz. The defaults make a window like a Bonn recording.
    """
    windows = load_windows(corpus, window=window, channel=channel, fs=fs, edges="restart")
    return Task(windows.signals, windows.fs, windows.labels, windows.patients, "groups")
