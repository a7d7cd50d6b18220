"""Yang et al. (2019): ITD, moments of instantaneous amplitude and frequency, a small network."""

from epilib.papers.yang2019._experiments import anova, experiments
from epilib.papers.yang2019._pipeline import FEATURES, make_pipeline

REFERENCE = "Yang, Ding, Zhou and Yang (2019), Physiol. Meas. 40, 095004"
WINDOW = 23.6

__all__ = ["FEATURES", "REFERENCE", "WINDOW", "anova", "experiments", "make_pipeline"]
