"""The described windows that a detector is trained on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epilib._types import Floats, Ints, Strings

# Seizures are rare, so training sees a sample of the rest. Four to one is the balance of ABCD–E.
MOST_IMBALANCE = 4
MOST_PER_CLASS = 10_000
_APART = 2**32  # places between two channels or recordings: further than any vote reaches


class Examples(NamedTuple):
    """Windows of one channel of one recording, in order of time."""

    X: Floats
    y: Strings
    places: Ints  # the number of each window in the recording
    patient: str
    record: str


def join(parts: Sequence[Examples]) -> tuple[Floats, Strings, Ints]:
    """Return the features and labels of all parts, and places that keep the parts apart."""
    return (
        np.concatenate([part.X for part in parts]),
        np.concatenate([part.y for part in parts]),
        np.concatenate([part.places + number * _APART for number, part in enumerate(parts)]),
    )


def balance(X: Floats, y: Strings, source: str) -> tuple[Floats, Strings]:
    """Thin out the common classes evenly, so that a model cannot score by ignoring the rare one."""
    classes, counts = np.unique(y, return_counts=True)
    if len(classes) < 2:
        found = repr(str(classes[0])) if len(classes) else "flat"
        raise ValueError(
            f"training needs windows of two classes, but all of {source} is {found}. "
            "A window counts as a seizure only if one covers half of it"
        )
    most = min(MOST_PER_CLASS, MOST_IMBALANCE * counts.min())
    kept = []
    for name, count in zip(classes, counts, strict=True):
        wanted = min(count, most)
        kept.append(np.flatnonzero(y == name)[np.arange(wanted) * count // wanted])
    rows = np.sort(np.concatenate(kept))
    return X[rows], y[rows]
