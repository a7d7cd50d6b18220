"""Where the windows of a recording lie, what each is labelled and how far it is from a seizure."""

import math
from itertools import pairwise

import numpy as np

from epilib._types import Floats, Ints, Strings
from epilib.datasets._corpus import Record

BACKGROUND, SEIZURE = "background", "seizure"


class Timeline:
    """A recording as a run of stretches, each with one label. Positions are in samples."""

    def __init__(self, record: Record, n_samples: int, fs: float, *, by_type: bool) -> None:
        self.fs, self.n_samples = fs, n_samples
        spans = [
            (round(event.onset * fs), round(event.end * fs), event.label if by_type else SEIZURE)
            for event in record.events
        ]
        cuts = sorted({0, n_samples, *(min(at, n_samples) for span in spans for at in span[:2])})
        owner = [record.label or BACKGROUND] * (len(cuts) - 1)
        # Where seizures of two types overlap, the one that began first is written last and stays.
        for onset, end, label in reversed(spans):
            low, high = np.searchsorted(cuts[:-1], [onset, end])
            owner[low:high] = [label] * (high - low)
        changes = [i for i, label in enumerate(owner) if i == 0 or label != owner[i - 1]]
        self.cuts = np.array([*(cuts[i] for i in changes), n_samples])
        self.labels = np.array([owner[i] for i in changes])

        self._onsets = np.array([-math.inf, *(s[0] for s in spans), record.next_onset * fs])
        self._ends = np.maximum.accumulate([record.previous_end * fs, *(s[1] for s in spans)])

    def starts(self, first: int, last: int, length: int, stride: float, edges: str) -> Ints:
        """Return the windows that start in ``first:last``.

        The stride is not rounded, so that the grid does not drift from the clock.
        """
        stretches = pairwise(self.cuts) if edges == "restart" else [(0, self.n_samples)]
        grids = [np.empty(0, dtype=np.int64)]
        for origin, end in stretches:
            low, high = max(first, origin), min(last, end - length + 1)
            if low < high:
                steps = np.arange((low - origin) // stride, (high - origin) // stride + 2)
                grid = origin + np.round(steps * stride).astype(np.int64)
                grids.append(grid[(grid >= low) & (grid < high)])
        starts = np.concatenate(grids)
        if edges == "drop":
            return starts[self._stretch(starts) == self._stretch(starts + length - 1)]
        return starts

    def _stretch(self, samples: Ints) -> Ints:
        return np.searchsorted(self.cuts, samples, side="right") - 1

    def label(self, starts: Ints, length: int) -> Strings:
        """Return the label that covers most of each window. In a tie, a seizure wins."""
        names = sorted(set(self.labels), key=lambda name: (name == BACKGROUND, name))
        shares = []
        for name in names:
            so_far = np.cumsum([0, *(np.diff(self.cuts) * (self.labels == name))])
            shares.append(np.diff(np.interp([starts, starts + length], self.cuts, so_far), axis=0))
        return np.array(names)[np.argmax(np.concatenate(shares), axis=0)]

    def distances(self, starts: Ints, length: int) -> tuple[Floats, Floats]:
        """Return the seconds to the next seizure and since the last; 0 if one is in the window."""
        stops = starts + length
        begun = np.searchsorted(self._onsets[1:-1], stops)
        since = (starts - self._ends[begun]) / self.fs
        until = (self._onsets[begun + 1] - stops) / self.fs
        return np.where(since < 0, 0.0, np.maximum(until, 0)), np.maximum(since, 0)
