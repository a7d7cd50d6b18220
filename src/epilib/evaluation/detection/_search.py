"""Search one recording with a fitted model."""

from typing import NamedTuple

import numpy as np

from epilib._types import Strings
from epilib.datasets import BACKGROUND, SEIZURE
from epilib.evaluation.detection._events import Detections
from epilib.evaluation.detection._model import Model
from epilib.evaluation.detection._scanner import Opened, PassedOver, Scanner

# An alarm that is on for this share of this many seconds or more is of no use.
_MUCH, _LONG = 0.1, 600


class Searched(NamedTuple):
    """The detections, the channels passed over, and whether each window is annotated as seizure."""

    detections: Detections
    passed_over: PassedOver
    annotated: np.ndarray


def search(
    scanner: Scanner, model: Model, opened: Opened, smoothing: float | None, threshold: float | None
) -> Searched:
    """Weigh every window of every channel. A flat window is no evidence of a seizure."""
    reader, pieces, annotated = opened.reader, [], []
    alive = np.zeros(len(reader.channels), dtype=bool)
    for batch in scanner.scan(opened):
        piece = np.zeros(batch.alive.shape, dtype=np.float32)
        if batch.alive.any():
            piece[batch.alive] = model.evidence(batch.X[batch.alive])
        pieces.append(piece)
        annotated.append(batch.labels == SEIZURE)
        alive |= batch.alive.any(1)
    evidence = np.hstack(pieces)
    if threshold is None:
        threshold = model.threshold(smoothing, scanner.step, max(1, int(alive.sum())))
    found = Detections(
        flags=evidence[0] > threshold,
        window=scanner.window,
        step=scanner.step,
        duration=reader.duration,
        smoothing=smoothing,
        threshold=threshold,
        channels=tuple(reader.channels),
        evidence=evidence if scanner.relative or len(evidence) > 1 else None,
    )
    return Searched(found, opened.passed_over(alive), np.concatenate(annotated))


def classify(scanner: Scanner, model: Model, opened: Opened) -> tuple[Strings, PassedOver]:
    """Give each window of a recording in a class folder the class that most channels say."""
    classes, said = np.asarray(model.classifier.classes_), []
    alive = np.zeros(len(opened.reader.channels), dtype=bool)
    for batch in scanner.scan(opened):
        labels = np.array([model.classifier.predict(X) for X in batch.X])
        all_flat = ~batch.alive.any(0)
        votes = [((labels == name) & (batch.alive | all_flat)).sum(0) for name in classes]
        chosen = classes[np.argmax(votes, axis=0)]
        said.append(np.where(all_flat, BACKGROUND, chosen) if BACKGROUND in classes else chosen)
        alive |= batch.alive.any(1)
    return np.concatenate(said), opened.passed_over(alive)


def too_eager(scanner: Scanner, in_alarm: float, seconds: float, what: str) -> list[str]:
    """Say so, and what to try, if the detector was in alarm for much of a long time."""
    if seconds < _LONG or in_alarm < _MUCH * seconds:
        return []
    remedy = (
        "Look at the traces for artefacts, and try a higher threshold or a longer smoothing"
        if scanner.relative
        else "Check the channel and the unit, and try the method relative, which judges a "
        "recording against its own past, or a higher threshold"
    )
    return [
        f"The detector is in alarm for {100 * in_alarm / seconds:.0f} % of {what}. A count of "
        f"false alarms hides that, since long ones and close ones are joined. {remedy}."
    ]
