"""Every paper, two baselines and the book's own pipeline on the same grouped, nested folds.

>>> from epilib.datasets import simulate_bonn
>>> data = simulate_bonn(10)
>>> field = {"plain": contestants(data.fs)["amplitude"]}
>>> compete(field, bonn_task(data, "A-E", n_folds=3)).scores().columns.tolist()
['accuracy', 'low', 'high']
"""

from epilib.studies._arena_book import make_pipeline
from epilib.studies._arena_contest import Contest, compete, cost, robustness
from epilib.studies._arena_field import contestants
from epilib.studies._arena_parts import combine
from epilib.studies._arena_tasks import Task, bonn_task, patient_task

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
