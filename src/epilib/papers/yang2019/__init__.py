"""Yang et al. (2019): ITD, moments of instantaneous amplitude and frequency, a small network."""

from epilib.papers.yang2019._causes import causes as causes
from epilib.papers.yang2019._claims import claims as claims
from epilib.papers.yang2019._claims import headline as headline
from epilib.papers.yang2019._experiments import anova, experiments
from epilib.papers.yang2019._pipeline import FEATURES, make_pipeline
from epilib.papers.yang2019._readings import ewt_readings as ewt_readings
from epilib.papers.yang2019._readings import readings as readings
from epilib.papers.yang2019._readings import shortcuts as shortcuts

REFERENCE = "Yang, Ding, Zhou and Yang (2019), Physiol. Meas. 40, 095004"
WINDOW = 23.6

__all__ = ["FEATURES", "REFERENCE", "WINDOW", "anova", "experiments", "make_pipeline"]
