"""From the evidence of each window and channel to events."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from epilib._types import Floats, Ints
from epilib._validation import check_real
from epilib.io import Event

MAJORITY = 0.5
_USUAL_SMOOTHING, _LONGEST_SMOOTHING = 10.0, 86_400  # seconds
_ROUNDING = 1e-9


def check_vote(smoothing: float | None, threshold: float | None) -> None:
    """Refuse bad settings before a long computation, and not after it."""
    if smoothing is not None:
        check_real("smoothing", smoothing, 0, _LONGEST_SMOOTHING)
    if threshold is not None:
        check_real("threshold", threshold, 0, 1, open_high=True)


def span_of_vote(smoothing: float | None, step: float) -> float:
    """Return the smoothing in seconds. By default it takes in a window's neighbours at least."""
    return max(_USUAL_SMOOTHING, 2 * step) if smoothing is None else smoothing


def smooth(
    values: NDArray[np.generic], smoothing: float | None, step: float, places: Ints | None = None
) -> Floats:
    """Average each window's value with those within half the smoothing of it.

    ``places`` numbers the windows, in rising order, if some are left out.
    """
    places = np.arange(len(values)) if places is None else places
    reach = int(span_of_vote(smoothing, step) / (2 * step) + _ROUNDING)
    low, high = np.searchsorted(places, places - reach), np.searchsorted(places, places + reach + 1)
    so_far = np.concatenate([[0], np.cumsum(values, dtype=np.float64)])
    return (so_far[high] - so_far[low]) / (high - low)


@dataclass(frozen=True, eq=False)
class Detections:
    """What a detector made of one recording.

    ``dataclasses.replace(detections, smoothing=30)`` votes again without classifying again.

    Attributes
    ----------
    flags : ndarray of bool
        Whether each window was classed as a seizure. Window ``i`` starts at ``i * step``. With
        ``evidence``, it is whether that of any channel exceeds the threshold.
    window, step, duration : float
        The length of a window, the time between two, and the length of the recording, in seconds.
    smoothing : float
        The windows whose centres lie within half this many seconds of a window's vote on it.
        By default 10 s, or two steps if that is longer.
    threshold : float
        The share of those votes, or their mean probability, that a seizure must exceed.
    channels : tuple of str
        The channels that were searched.
    evidence : ndarray of shape (channels, windows), or None
        The probability of a seizure from :class:`Relative`, and 0 or 1 from a pipeline. None
        where the flags say it all, which is for a pipeline on one channel.
    notes : tuple of str
        What to bear in mind, such as a channel that was passed over.
    """

    flags: NDArray[np.bool_] = field(repr=False)
    window: float
    step: float
    duration: float
    smoothing: float | None = None
    threshold: float = MAJORITY
    channels: tuple[str, ...] = ()
    evidence: NDArray[np.float32] | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_vote(self.smoothing, self.threshold)
        object.__setattr__(self, "smoothing", span_of_vote(self.smoothing, self.step))
        if self.evidence is not None:
            object.__setattr__(self, "flags", self.evidence.max(0) > self.threshold)

    @property
    def events(self) -> list[Event]:
        """The detected seizures, each with the channels that raised it.

        Each channel votes by itself, and one is enough. A window speaks for the ``step`` seconds
        around its centre. The first and the last also speak for their outer halves.
        """
        rows = self.flags[None] if self.evidence is None else self.evidence
        limit = self.threshold + _ROUNDING
        won = np.array([smooth(row, self.smoothing, self.step) > limit for row in rows])
        n = won.shape[1]
        changes = np.flatnonzero(np.diff(won.any(0), prepend=False, append=False)).reshape(-1, 2)
        times = changes * self.step + (self.window - self.step) / 2
        times[changes == 0] = 0
        times[changes == n] = min(self.duration, (n - 1) * self.step + self.window)
        events = []
        for (first, last), (onset, end) in zip(changes, times.tolist(), strict=True):
            names = tuple(name for i, name in enumerate(self.channels) if won[i, first:last].any())
            events.append(Event(round(onset, 6), round(end - onset, 6), channels=names))
        return events
