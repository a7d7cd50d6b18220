"""Abdulhay et al. (2017): EMD, direct quadrature, Shannon entropy and a random forest."""

from epilib.papers.abdulhay2017._causes import causes as causes
from epilib.papers.abdulhay2017._claims import claims as claims
from epilib.papers.abdulhay2017._claims import headline as headline
from epilib.papers.abdulhay2017._experiments import experiments
from epilib.papers.abdulhay2017._experiments import selection_shares as selection_shares
from epilib.papers.abdulhay2017._features import N_IMFS as N_IMFS
from epilib.papers.abdulhay2017._pipeline import make_pipeline
from epilib.papers.abdulhay2017._readings import compare_readings, features_by_reading
from epilib.papers.abdulhay2017._readings import matches_by_reading as matches_by_reading
from epilib.papers.abdulhay2017._table1 import published_rows as published_rows
from epilib.papers.abdulhay2017._table1 import table_1_matches as table_1_matches
from epilib.papers.abdulhay2017._table1 import table_1_recordings as table_1_recordings
from epilib.papers.abdulhay2017._tasks import paper_features as paper_features
from epilib.papers.abdulhay2017._tasks import run_task as run_task
from epilib.papers.abdulhay2017._trials import compare_trials as compare_trials

__all__ = [
    "REFERENCE",
    "WINDOW",
    "compare_readings",
    "experiments",
    "features_by_reading",
    "make_pipeline",
]

REFERENCE = "Abdulhay, Alafeef, Abdelhay and Al-Bashir (2017), J. Med. Biol. Eng."
WINDOW = 23.6
