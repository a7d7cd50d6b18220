"""Every paper, two baselines and the book's own pipeline on the same grouped, nested folds.

>>> from epilib.datasets import simulate_bonn
>>> data = simulate_bonn(10)
>>> field = {"plain": contestants(data.fs)["amplitude"]}
>>> compete(field, bonn_task(data, "A-E", n_folds=3)).scores().columns.tolist()
['accuracy', 'low', 'high']
"""

from epilib.studies.arena._book import make_pipeline
from epilib.studies.arena._contest import Contest, compete, cost, robustness
from epilib.studies.arena._field import contestants
from epilib.studies.arena._parts import combine
from epilib.studies.arena._statistics import holm as holm
from epilib.studies.arena._statistics import leads as leads
from epilib.studies.arena._tasks import Task, bonn_task, patient_task

__all__ = [
    "Contest",
    "Task",
    "bonn_task",
    "combine",
    "compete",
    "contestants",
    "cost",
    "make_pipeline",
    "patient_task",
    "robustness",
]
