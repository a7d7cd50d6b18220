"""Tasks, cross-validation, metrics and the comparison with published values."""

from epilib.evaluation._comparison import Result, compare, verdict
from epilib.evaluation._cross_validation import cross_validate
from epilib.evaluation._groups import correlated_groups
from epilib.evaluation._predictions import Predictions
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
