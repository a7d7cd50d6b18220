"""SzCORE's scores of detected events, and the time that they spend in alarm."""

import math
import statistics
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np
import pandas as pd
from timescoring.annotations import Annotation
from timescoring.scoring import EventScoring, SampleScoring

from epilib._validation import check_real
from epilib.io import Event

_RATE = 10  # Hz, the resolution at which timescoring compares events
_HOUR, _DAY = 3600, 86_400
_MEASURES = ["sensitivity", "precision", "f1", "false_alarms_per_day"]


def percent(part: float, whole: float) -> float:
    """Return a share in percent, or NaN if it is undefined."""
    return 100 * part / whole if whole else math.nan


@dataclass(frozen=True)
class EventScores:
    """Detections against annotations. Scores add up: ``sum(scores, EventScores())``.

    A percentage that is undefined is NaN. So are the precision, F1 and the daily rate with less
    than an hour of quiet time, in which even an endless alarm is hardly ever false.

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
    delays : tuple of float
        For each seizure as it is annotated, the seconds from its onset until it is in alarm.
        NaN if no detection overlaps it.
    """

    seizures: int = 0
    found: int = 0
    false_alarms: int = 0
    duration: float = 0.0
    annotated: float = 0.0
    detected: float = 0.0
    overlap: float = 0.0
    quiet: float = 0.0
    delays: tuple[float, ...] = field(default=(), compare=False, repr=False)

    def __add__(self, other: "EventScores") -> "EventScores":
        return EventScores(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def _if_quiet(self, value: float) -> float:
        return value if self.quiet >= _HOUR else math.nan

    @property
    def sensitivity(self) -> float:
        """The percentage of seizures that were found."""
        return percent(self.found, self.seizures)

    @property
    def precision(self) -> float:
        """The percentage of alarms that were right."""
        return self._if_quiet(percent(self.found, self.found + self.false_alarms))

    @property
    def f1(self) -> float:
        """The harmonic mean of sensitivity and precision, in percent."""
        counted = self.seizures + self.found + self.false_alarms
        return self._if_quiet(percent(2 * self.found, counted))

    @property
    def false_alarms_per_day(self) -> float:
        """False alarms in 24 hours of recording."""
        return self._if_quiet(self.false_alarms * _DAY / (self.duration or math.nan))

    @property
    def seizure_time_in_alarm(self) -> float:
        """The percentage of the seizures' time that was in alarm."""
        return percent(self.overlap, self.annotated)

    @property
    def other_time_in_alarm(self) -> float:
        """The percentage of all other time that was in alarm."""
        return percent(self.detected - self.overlap, self.duration - self.annotated)

    @property
    def overlapped(self) -> int:
        """How many of the seizures in ``delays`` a detection overlaps, without any margin."""
        return sum(not math.isnan(delay) for delay in self.delays)

    @property
    def median_delay(self) -> float:
        """The median of the delays of those seizures, in seconds."""
        return statistics.median([d for d in self.delays if not math.isnan(d)] or [math.nan])


def summarise(patients: Sequence[EventScores]) -> pd.DataFrame:
    """Score all events together, and each patient apart to take the mean, as SzCORE does."""
    pooled = sum(patients, EventScores())
    # Whether there is enough quiet time is asked of the whole, so that no patient drops out.
    scores = [pooled, *(replace(patient, quiet=pooled.quiet) for patient in patients)]
    table = pd.DataFrame([{name: getattr(s, name) for name in _MEASURES} for s in scores])
    return pd.DataFrame([table.iloc[0], table.iloc[1:].mean()], ["pooled", "mean over patients"])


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


def _delay(seizure: tuple[float, float], alarms: Annotation) -> float:
    """Return the seconds from a seizure's onset until it is in alarm, or NaN if it never is."""
    onset, end = seizure
    delays = (max(a - onset, 0.0) for a, b in alarms.events if a < end and b > onset)
    return next(delays, math.nan)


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
        delays=tuple(_delay(seizure, said) for seizure in truth.events),
    )
