"""Abdulhay et al. (2017): EMD, direct quadrature, Shannon entropy and a random forest."""

from epilib.papers.abdulhay2017._experiments import experiments
from epilib.papers.abdulhay2017._experiments import run_task as run_task
from epilib.papers.abdulhay2017._pipeline import N_IMFS as N_IMFS
from epilib.papers.abdulhay2017._pipeline import make_pipeline
from epilib.papers.abdulhay2017._readings import compare_readings, features_by_reading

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
