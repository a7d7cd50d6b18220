"""Bari and Fattah (2020): CEEMDAN, trimming and max normalisation, eight features, and QDA."""

from epilib.papers.bari2020._experiments import TASK as TASK
from epilib.papers.bari2020._experiments import evaluate, experiments
from epilib.papers.bari2020._features import FEATURES, describe, imfs
from epilib.papers.bari2020._leaks import leaks
from epilib.papers.bari2020._pipeline import CLASSIFIERS as CLASSIFIERS
from epilib.papers.bari2020._pipeline import make_classifier, make_pipeline

__all__ = [
    "FEATURES",
    "REFERENCE",
    "WINDOW",
    "describe",
    "evaluate",
    "experiments",
    "imfs",
    "leaks",
    "make_classifier",
    "make_pipeline",
]

REFERENCE = "Bari and Fattah (2020), Biomed. Signal Process. Control 58, 101833"
WINDOW = 23.6
