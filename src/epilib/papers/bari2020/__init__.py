"""Bari and Fattah (2020): CEEMDAN, trimming and max normalisation, eight features, and QDA."""

from epilib.papers.bari2020._causes import causes as causes
from epilib.papers.bari2020._claims import claims as claims
from epilib.papers.bari2020._claims import headline as headline
from epilib.papers.bari2020._classifiers import CLASSIFIERS as CLASSIFIERS
from epilib.papers.bari2020._classifiers import make_classifier
from epilib.papers.bari2020._counts import fitting_errors as fitting_errors
from epilib.papers.bari2020._counts import published_errors as published_errors
from epilib.papers.bari2020._experiments import TASK as TASK
from epilib.papers.bari2020._experiments import evaluate, experiments
from epilib.papers.bari2020._features import FEATURES, describe, imfs
from epilib.papers.bari2020._file_loop import FileLoop
from epilib.papers.bari2020._leaks import leaks
from epilib.papers.bari2020._modes import Ensemble as Ensemble
from epilib.papers.bari2020._modes import held_imfs as held_imfs
from epilib.papers.bari2020._pipeline import make_pipeline
from epilib.papers.bari2020._readings import readings

__all__ = [
    "FEATURES",
    "REFERENCE",
    "WINDOW",
    "FileLoop",
    "describe",
    "evaluate",
    "experiments",
    "imfs",
    "leaks",
    "make_classifier",
    "make_pipeline",
    "readings",
]

REFERENCE = "Bari and Fattah (2020), Biomed. Signal Process. Control 58, 101833"
WINDOW = 23.6
