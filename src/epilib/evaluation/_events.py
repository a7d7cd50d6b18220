"""From a decision for each window to events, and SzCORE's scores of those events."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field

import numpy as np
from numpy.typing import NDArray
from timescoring.annotations import Annotation
from timescoring.scoring import EventScoring, SampleScoring

from epilib._validation import check_real
from epilib.io import Event

_RATE = 10  # Hz, the resolution at which timescoring compares events
_HOUR, _DAY = 3600, 86_400


def check_vote(smoothing: float, threshold: float) -> None:
    """Refuse bad settings before a long computation, and not after it."""
    check_real("smoothing", smoothing, 0, _DAY)
    check_real("threshold", threshold, 0, 1, open_high=True)


@dataclass(frozen=True, eq=False)
class Detections:
    """What a detector made of one recording.

    ``dataclasses.replace(detections, smoothing=30)`` votes again without classifying again.

    Attributes
    ----------
    flags : ndarray of bool
        Whether each window was classed as a seizure. Window ``i`` starts at ``i * step``.
    window, step, duration : float
        The length of a window, the time between two, and the length of the recording, in seconds.
    smoothing : float
        The windows whose centres lie within half this many seconds of a window's vote on it.
    threshold : float
        The share of those votes that a seizure must exceed.
    """

    flags: NDArray[np.bool_] = field(repr=False)
    window: float
    step: float
    duration: float
    smoothing: float = 10.0
    threshold: float = 0.5

    def __post_init__(self) -> None:
        check_vote(self.smoothing, self.threshold)

    @property
    def events(self) -> list[Event]:
        """The detected seizures.

        A window speaks for the ``step`` seconds around its centre. The first and the last also
        speak for their outer halves.
        """
        n, reach = len(self.flags), int(self.smoothing / (2 * self.step) + 1e-9)
        so_far = np.concatenate([[0], np.cumsum(self.flags)])
        low, high = (np.clip(np.arange(n) + shift, 0, n) for shift in (-reach, reach + 1))
        won = so_far[high] - so_far[low] > self.threshold * (high - low) + 1e-9
        changes = np.flatnonzero(np.diff(won, prepend=False, append=False))
        times = changes * self.step + (self.window - self.step) / 2
        times[changes == 0] = 0
        times[changes == n] = min(self.duration, (n - 1) * self.step + self.window)
        return [Event(round(a, 6), round(b - a, 6)) for a, b in times.reshape(-1, 2).tolist()]


def percent(part: float, whole: float) -> float:
    """Return a share in percent, or NaN if it is undefined."""
    return 100 * part / whole if whole else math.nan


@dataclass(frozen=True)
class EventScores:
    """Detections against annotations. Scores add up: ``sum(scores, EventScores())``.

    A percentage that is undefined is NaN.

    Attributes
    ----------
    seizures, found, false_alarms : int
        The annotated seizures, how many of them were detected, and the other detections.
    duration : float
        The seconds recorded.
    annotated, detected, overlap : float
        The seconds that are annotated as seizure, detected as seizure, and both.
    quiet : float
        The seconds far enough from every seizure for an alarm there to count as false.
    """

    seizures: int = 0
    found: int = 0
    false_alarms: int = 0
    duration: float = 0.0
    annotated: float = 0.0
    detected: float = 0.0
    overlap: float = 0.0
    quiet: float = 0.0

    def __add__(self, other: "EventScores") -> "EventScores":
        return EventScores(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def sensitivity(self) -> float:
        """The percentage of seizures that were found."""
        return percent(self.found, self.seizures)

    @property
    def precision(self) -> float:
        """The percentage of alarms that were right."""
        return percent(self.found, self.found + self.false_alarms)

    @property
    def f1(self) -> float:
        """The harmonic mean of sensitivity and precision, in percent."""
        return percent(2 * self.found, self.seizures + self.found + self.false_alarms)

    @property
    def false_alarms_per_day(self) -> float:
        """False alarms in 24 hours of recording. NaN with less than an hour of quiet time."""
        return self.false_alarms * _DAY / self.duration if self.quiet >= _HOUR else math.nan


def _annotation(events: Iterable[Event], duration: float, name: str) -> Annotation:
    """Sort, join and clip events, since timescoring expects them in order and apart."""
    spans: list[tuple[float, float]] = []
    for event in sorted(events):
        if event.onset >= duration:
            warnings.warn(
                f"The {name} seizure at {event.onset:g} s is not scored, because the recording "
                f"ends at {duration:g} s",
                stacklevel=3,
            )
        elif spans and event.onset <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(spans[-1][1], min(event.end, duration))
        else:
            spans.append((event.onset, min(event.end, duration)))
    return Annotation(spans, _RATE, round(duration * _RATE))


def score_events(
    reference: Iterable[Event], detected: Iterable[Event], *, duration: float
) -> EventScores:
    """Score the detections in one recording with ``timescoring``, by SzCORE's rules.

    A seizure is found if a detection touches it, the 30 s before it or the 60 s after it. Events
    less than 90 s apart count as one, and an event counts once for every 5 minutes that it lasts.

    Parameters
    ----------
    reference, detected : iterable of Event
        The annotated seizures and the detected ones.
    duration : float
        The length of the recording in seconds.

    Returns
    -------
    EventScores
    """
    duration = check_real("duration", duration, 1 / _RATE)
    truth = _annotation(reference, duration, "annotated")
    said = _annotation(detected, duration, "detected")
    by_event, by_sample = EventScoring(truth, said), SampleScoring(truth, said, _RATE)
    # An endless alarm finds every seizure, and so marks all the time in which alarms are excused.
    excused = EventScoring(truth, Annotation([(0, duration)], _RATE, len(truth.mask))).tpMask
    return EventScores(
        seizures=int(by_event.refTrue),
        found=int(by_event.tp),
        false_alarms=int(by_event.fp),
        duration=duration,
        annotated=int(by_sample.refTrue) / _RATE,
        detected=int(by_sample.tp + by_sample.fp) / _RATE,
        overlap=int(by_sample.tp) / _RATE,
        quiet=int(np.count_nonzero(~excused)) / _RATE,
    )
