"""Lu et al. (2018): Kraskov entropy of EMD and TQWT components, instantaneous area, an LS-SVM."""

from epilib.papers.lu2018._data import WINDOW, Segments, data_a, data_b, data_c
from epilib.papers.lu2018._experiments import evaluate, experiments
from epilib.papers.lu2018._pipeline import FEATURES, make_pipeline

REFERENCE = "Lu, Ma, Chen and Wang (2018), Technology and Health Care"

__all__ = [
    "FEATURES",
    "REFERENCE",
    "WINDOW",
    "Segments",
    "data_a",
    "data_b",
    "data_c",
    "evaluate",
    "experiments",
    "make_pipeline",
]
