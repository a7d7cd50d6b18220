"""The numbers of errors behind the paper's percentages."""

import numpy as np
import pandas as pd

from epilib.evaluation import Predictions
from epilib.papers.bari2020._experiments import ROWS, SEIZURE_FREE
from epilib.papers.bari2020._file_loop import SETUPS

_PER_CLASS = (200, 100)  # seizure-free and ictal recordings
_MOST_ERRORS = 30
_ROUNDING = 0.0501  # of a percentage with one decimal


def fitting_errors(printed: pd.Series, times: int = 1) -> list[tuple[int, int]]:
    """Return each (false alarms, missed seizures) that rounds to all the printed percentages.

    ``printed`` has the metrics as its index, and each recording counts as ``times`` cases.
    """
    y = np.repeat([0, 1], times * np.array(_PER_CLASS))
    alarms, misses = np.indices((_MOST_ERRORS, _MOST_ERRORS)).reshape(2, -1, 1)
    place = np.arange(len(y))
    wrong = (place < alarms) | (place[::-1] < misses)
    scores = Predictions(y, y ^ wrong).scores(SEIZURE_FREE)
    fits = np.all([abs(scores[name] - value) <= _ROUNDING for name, value in printed.items()], 0)
    return list(zip(alarms[fits, 0].tolist(), misses[fits, 0].tolist(), strict=True))


def published_errors(table: pd.DataFrame) -> pd.DataFrame:
    """Return the paper's errors as ``FileLoop.errors`` does ours, given its replication table."""
    printed = table.set_index(["table", "row", "metric"]).published.sort_index()
    places = {setup: place for place, setup in reversed(ROWS.items())}
    counts = {}
    for name, setup in SETUPS.items():
        [counts[name]] = fitting_errors(printed[places[setup]], 1 if setup.average else 6)
    return pd.DataFrame(counts, index=["false alarms", "missed seizures"])
