"""Classification tasks, spelled like ``"AB-CD-E"``."""

import re

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Ints


def select_task(task: str, sets: ArrayLike) -> tuple[Ints, Ints]:
    """Pick and label the recordings of a task.

    Parameters
    ----------
    task : str
        Groups of set letters joined by dashes. ``"AB-E"`` tells A and B together from E.
    sets : array-like of str
        Each recording's set.

    Returns
    -------
    rows : ndarray of int
        The recordings that take part, in their own order.
    y : ndarray of int
        Their classes: 0 for the first group, 1 for the second, and so on.
    """
    letters = np.asarray(sets)
    known = "".join(map(str, np.unique(letters)))
    groups = [group.strip() for group in re.split("[-–]", str(task).upper())]
    named = "".join(groups)
    if len(groups) < 2 or not all(groups) or not set(named) <= set(known):
        raise ValueError(
            f"task must be two or more groups of the letters {known} joined by dashes, "
            f"such as 'AB-E', got {task!r}"
        )
    if len(set(named)) < len(named):
        raise ValueError(f"task must name each set once, got {task!r}")
    y = np.full(len(letters), -1, dtype=np.int64)
    for label, group in enumerate(groups):
        y[np.isin(letters, list(group))] = label
    rows = np.flatnonzero(y >= 0)
    return rows, y[rows]
