"""The Bonn set as the paper uses it: five cases, in one-second windows."""

from typing import NamedTuple

import numpy as np

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.papers.zhang2022._features import STATISTICS, WindowFeatures

TASKS = ("C-E", "D-E", "CD-E", "ABCD-E", "AB-CD-E")
THREE_CLASSES = TASKS[-1]


class TaskWindows(NamedTuple):
    """Each window's features, its class and the row of its recording in the data."""

    X: Floats
    y: Ints
    recordings: Ints


def task_windows(
    data: Bonn, task: str, *, n_modes: int = 4, alpha: float = 2000, n_jobs: int | None = 1
) -> TaskWindows:
    """Return the features ``X``, classes ``y`` and ``recordings`` of a task's one-second windows.

    A row of ``X`` holds the eight statistics of the first mode, then of the second, and so on.
    The features are kept in ``EPILIB_CACHE``.
    """
    rows, y = select_task(task, data.sets)
    features = WindowFeatures(data.fs, n_modes=n_modes, alpha=alpha, n_jobs=n_jobs, cache=True)
    X = features.transform(data.signals)[rows].reshape(-1, n_modes * len(STATISTICS))
    each = len(X) // len(rows)
    return TaskWindows(X, np.repeat(y, each), np.repeat(rows, each))
