"""Lu et al. (2018): Kraskov entropy of EMD and TQWT components, instantaneous area, an LS-SVM."""

from epilib.papers.lu2018._claims import claims as claims
from epilib.papers.lu2018._claims import headline as headline
from epilib.papers.lu2018._data import WINDOW, Segments, data_a, data_b, data_c
from epilib.papers.lu2018._experiments import evaluate, experiments
from epilib.papers.lu2018._pipeline import FEATURES, make_pipeline
from epilib.papers.lu2018._readings import causes as causes
from epilib.papers.lu2018._readings import compare_methods as compare_methods
from epilib.papers.lu2018._readings import feature_groups as feature_groups
from epilib.papers.lu2018._readings import readings as readings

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
