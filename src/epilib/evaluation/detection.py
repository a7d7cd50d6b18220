"""Run a pipeline on long recordings and whole corpora: train it, detect seizures, score them."""

from epilib.evaluation._by_patient import Evaluation, evaluate_by_patient
from epilib.evaluation._detector import Detector, train_detector
from epilib.evaluation._events import Detections, EventScores, score_events

__all__ = [
    "Detections",
    "Detector",
    "Evaluation",
    "EventScores",
    "evaluate_by_patient",
    "score_events",
    "train_detector",
]
