"""One detector on every clip of the excerpt and on the hour, never trained on what it searches."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from epilib.datasets import Record, open_excerpt, open_hour
from epilib.evaluation.detection import (
    Detections,
    DetectionWarning,
    Detector,
    EventScores,
    Relative,
    Wanted,
    evaluate_by_patient,
    score_events,
    train_detector,
)

FS = 250  # Hz, the excerpt's rate
CHANNEL = "C3-P3"
_OWN_FOLDS = 5


def quietly(detector: Detector, recording: Any, channel: Wanted = None) -> Detections:
    """Search a recording, and leave the notes in the detections."""
    with warnings.catch_warnings(action="ignore", category=DetectionWarning):
        return detector.detect(recording, channel=channel)


def seconds_in_alarm(found: Detections) -> int:
    """Return the length of all events together."""
    return round(sum(event.duration for event in found.events))


@dataclass(frozen=True, eq=False)
class Trial:
    """What one detector made of the excerpt and of the hour.

    Attributes
    ----------
    clips : dict
        The Detections of each Record.
    hour : Detections
    """

    clips: Mapping[Record, Detections]
    hour: Detections

    def at(self, threshold: float) -> "Trial":
        """Vote again, with one threshold throughout."""
        clips = {clip: replace(found, threshold=threshold) for clip, found in self.clips.items()}
        return Trial(clips, replace(self.hour, threshold=threshold))

    def of(self, patients: Iterable[str]) -> "Trial":
        """Keep the clips of some patients."""
        kept = set(patients)
        return Trial({c: found for c, found in self.clips.items() if c.patient in kept}, self.hour)

    @property
    def scores(self) -> EventScores:
        """The scores of all clips together."""
        each = (
            score_events(c.events, d.events, duration=d.duration) for c, d in self.clips.items()
        )
        return sum(each, EventScores())

    @property
    def auc(self) -> float:
        """The chance that a window in a seizure has more evidence than one outside."""
        truth, evidence = [], []
        for clip, found in self.clips.items():
            assert found.evidence is not None
            centres = np.arange(len(found.flags)) * found.step + found.window / 2
            truth.append(np.any([(e.onset <= centres) & (centres < e.end) for e in clip.events], 0))
            evidence.append(found.evidence.max(0))
        return float(roc_auc_score(np.concatenate(truth), np.concatenate(evidence)))


def trials_table(trials: Mapping[str, Trial]) -> pd.DataFrame:
    """Return a row of scores for each trial."""
    rows = {}
    for name, trial in trials.items():
        scores = trial.scores
        rows[name] = {
            "seizures overlapped": scores.overlapped,
            "median delay (s)": round(scores.median_delay, 1),
            "time before onset in alarm (%)": round(scores.other_time_in_alarm, 1),
            "the hour in alarm (%)": round(
                100 * seconds_in_alarm(trial.hour) / trial.hour.duration, 1
            ),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def by_patient(
    method: Relative, channel: Wanted, *, n_folds: int | None = None, step: float | None = None
) -> Trial:
    """Search each clip, and the hour, with a model that never saw its patient.

    Parameters
    ----------
    method : Relative
    channel : str, list of str or "all"
        The excerpt's channels to train on and to search. The hour has one of its own.
    n_folds, step
        As for :func:`epilib.evaluation.detection.evaluate_by_patient`.
    """
    excerpt, hour = open_excerpt(), open_hour()
    settings: dict[str, Any] = {"window": method.WINDOW, "fs": FS, "channel": channel, "step": step}
    result = evaluate_by_patient(method, excerpt, n_folds=n_folds, keep_detections=True, **settings)
    held_out = next(fold for fold in result.folds if hour.patient in fold)
    others = [clip for clip in excerpt if clip.patient not in held_out]
    return Trial(result.detections, quietly(train_detector(method, others, **settings), hour))


def within_patients(method: Relative, channel: Wanted) -> Trial:
    """Search each clip, and the hour, with a model of its own patient's other clips.

    A patient's clips are dealt into five folds, so those with fewer clips take no part.

    Parameters
    ----------
    method, channel
        As for :func:`by_patient`.
    """
    excerpt, hour = open_excerpt(), open_hour()
    settings: dict[str, Any] = {"window": method.WINDOW, "fs": FS, "channel": channel}
    clips: dict[Record, Detections] = {}
    for patient in excerpt.patients:
        apart = {replace(c, patient=c.name): c for c in excerpt.subset(patients=patient)}
        if len(apart) >= _OWN_FOLDS:
            result = evaluate_by_patient(
                method, list(apart), n_folds=_OWN_FOLDS, keep_detections=True, **settings
            )
            clips |= {apart[clip]: found for clip, found in result.detections.items()}
    own = train_detector(method, excerpt.subset(patients=hour.patient), **settings)
    return Trial(clips, quietly(own, hour))
