"""Abdulhay et al. (2017): EMD, direct quadrature, Shannon entropy and a random forest."""

from epilib.papers.abdulhay2017._experiments import experiments
from epilib.papers.abdulhay2017._pipeline import make_pipeline

__all__ = ["REFERENCE", "WINDOW", "experiments", "make_pipeline"]

REFERENCE = (
    "Abdulhay, Alafeef, Abdelhay and Al-Bashir (2017). Classification of normal, ictal and "
    "inter-ictal EEG via direct quadrature and random forest tree. J. Med. Biol. Eng."
)
WINDOW = 23.6
