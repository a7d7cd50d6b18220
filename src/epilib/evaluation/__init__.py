"""Tasks, cross-validation, metrics and the comparison with published values."""

from epilib.evaluation._causes import EVIDENCE as EVIDENCE
from epilib.evaluation._causes import Cause as Cause
from epilib.evaluation._causes import explain as explain
from epilib.evaluation._claims import OUTCOMES as OUTCOMES
from epilib.evaluation._claims import Claim as Claim
from epilib.evaluation._claims import Headline as Headline
from epilib.evaluation._comparison import VERDICTS as VERDICTS
from epilib.evaluation._comparison import Result, compare, verdict
from epilib.evaluation._consistency import consistency_flags as consistency_flags
from epilib.evaluation._cross_validation import cross_validate
from epilib.evaluation._folds import Fold as Fold
from epilib.evaluation._folds import Folds as Folds
from epilib.evaluation._folds import gather as gather
from epilib.evaluation._folds import over_folds as over_folds
from epilib.evaluation._folds import predict_folds as predict_folds
from epilib.evaluation._folds import seeded as seeded
from epilib.evaluation._folds import split as split
from epilib.evaluation._groups import correlated_groups
from epilib.evaluation._groups import peak_correlations as peak_correlations
from epilib.evaluation._predictions import Predictions
from epilib.evaluation._report import count_verdicts as count_verdicts
from epilib.evaluation._report import counted as counted
from epilib.evaluation._report import number as number
from epilib.evaluation._report import readable as readable
from epilib.evaluation._tasks import select_task

__all__ = [
    "Predictions",
    "Result",
    "compare",
    "correlated_groups",
    "cross_validate",
    "select_task",
    "verdict",
]
