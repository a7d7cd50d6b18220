"""Run a pipeline on long recordings and whole corpora: train it, detect seizures, score them."""

from epilib.evaluation.detection._by_patient import Evaluation, evaluate_by_patient
from epilib.evaluation.detection._detector import DetectionWarning as DetectionWarning
from epilib.evaluation.detection._detector import Detector, train_detector
from epilib.evaluation.detection._events import Detections
from epilib.evaluation.detection._events import check_vote as check_vote
from epilib.evaluation.detection._hold_out import copies_in as copies_in
from epilib.evaluation.detection._hold_out import hold_out
from epilib.evaluation.detection._montage import ALL as ALL
from epilib.evaluation.detection._montage import BIPOLAR as BIPOLAR
from epilib.evaluation.detection._montage import Wanted as Wanted
from epilib.evaluation.detection._montage import is_several as is_several
from epilib.evaluation.detection._montage import open_channels as open_channels
from epilib.evaluation.detection._relative import Relative
from epilib.evaluation.detection._scores import EventScores, score_events

__all__ = [
    "Detections",
    "Detector",
    "Evaluation",
    "EventScores",
    "Relative",
    "evaluate_by_patient",
    "hold_out",
    "score_events",
    "train_detector",
]
