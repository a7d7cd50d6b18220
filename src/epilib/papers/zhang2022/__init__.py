"""Zhang and others (2022): VMD of one-second windows, eight statistics and a twin SVM."""

from epilib.papers.zhang2022._arithmetic import three_class_counting as three_class_counting
from epilib.papers.zhang2022._arithmetic import whole_counts as whole_counts
from epilib.papers.zhang2022._causes import causes as causes
from epilib.papers.zhang2022._claims import claims as claims
from epilib.papers.zhang2022._claims import headline as headline
from epilib.papers.zhang2022._experiments import experiments
from epilib.papers.zhang2022._features import STATISTICS, WINDOW
from epilib.papers.zhang2022._models import make_classifier
from epilib.papers.zhang2022._pipeline import make_pipeline
from epilib.papers.zhang2022._protocol import protocol_steps
from epilib.papers.zhang2022._readings import classifier_readings as classifier_readings
from epilib.papers.zhang2022._readings import kernel_sizes as kernel_sizes
from epilib.papers.zhang2022._readings import vmd_readings as vmd_readings
from epilib.papers.zhang2022._search import (
    PUBLISHED_SUBSETS,
    check_search,
    run_search,
    stored_search,
)
from epilib.papers.zhang2022._three_classes import three_class_trials as three_class_trials
from epilib.papers.zhang2022._tusz import classify_seizure_types
from epilib.papers.zhang2022._windows import TASKS, task_windows

REFERENCE = "Zhang, Liu, Xiao and others (2022), Biocybern. Biomed. Eng."

__all__ = [
    "PUBLISHED_SUBSETS",
    "REFERENCE",
    "STATISTICS",
    "TASKS",
    "WINDOW",
    "check_search",
    "classify_seizure_types",
    "experiments",
    "make_classifier",
    "make_pipeline",
    "protocol_steps",
    "run_search",
    "stored_search",
    "task_windows",
]
