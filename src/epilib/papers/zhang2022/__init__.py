"""Zhang and others (2022): VMD of one-second windows, eight statistics and a twin SVM."""

from epilib.papers.zhang2022._features import STATISTICS, WINDOW
from epilib.papers.zhang2022._models import make_classifier
from epilib.papers.zhang2022._pipeline import make_pipeline

REFERENCE = (
    "Zhang, Liu, Xiao and others (2022). A combination of statistical parameters for epileptic "
    "seizure detection and classification using VMD and NLTWSVM. Biocybern. Biomed. Eng. "
    "doi:10.1016/j.bbe.2022.02.004"
)

__all__ = ["REFERENCE", "STATISTICS", "WINDOW", "make_classifier", "make_pipeline"]
