"""Changes to the table of features or its scoring, tried in search of the published accuracies.

Each is what common MATLAB or WEKA practice could do. None is evidence of what the authors did.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from epilib._types import Floats, Ints, Strings
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, select_task
from epilib.features.selection import discretise
from epilib.papers.abdulhay2017._features import N_IMFS, feature_names
from epilib.papers.abdulhay2017._pipeline import make_forest
from epilib.papers.abdulhay2017._tasks import NAMED, paper_features, run_forest


def _unchanged(features: Floats, y: Ints) -> Floats:
    return features


def _only_named(features: Floats, y: Ints) -> Floats:
    return features[:, np.isin(feature_names(features.shape[1] // 2), NAMED)]


def _zeros(features: Floats, y: Ints) -> Floats:
    return np.nan_to_num(features)


def _zeros_by_class(features: Floats, y: Ints) -> Floats:
    """MATLAB pads a growing matrix with zeros, so each class's is as wide as its longest row."""
    reached = pd.DataFrame(features).groupby(y).transform("count").to_numpy() > 0
    return np.where(reached, np.nan_to_num(features), np.nan)


def _carried_over(features: Floats, y: Ints) -> Floats:
    """A vector that a loop does not clear keeps the slow IMFs of an earlier file."""
    return pd.DataFrame(features).ffill().to_numpy()


def _class_means(features: Floats, y: Ints) -> Floats:
    table = pd.DataFrame(features)
    return table.fillna(table.groupby(y).transform("mean")).to_numpy()


def _discretised(features: Floats, y: Ints) -> Floats:
    return np.column_stack([discretise(column, y) for column in features.T]).astype(np.float64)


def _with_row_numbers(features: Floats, y: Ints) -> Floats:
    return np.column_stack([features, np.arange(len(y))])


class Trial(NamedTuple):
    """One change: to the table, to the interictal set, or to what is scored."""

    table: Callable[[Floats, Ints], Floats] = _unchanged
    interictal: str = "D"
    held_out: bool = True


TRIALS = {
    "no change": Trial(),
    "only the selected features": Trial(_only_named),
    "set C in place of D": Trial(interictal="C"),
    "absent IMFs as zeros": Trial(_zeros),
    "absent IMFs kept from the file before": Trial(_carried_over),
    "absent IMFs as zeros, up to each class's longest row": Trial(_zeros_by_class),
    "absent IMFs as their class's mean": Trial(_class_means),
    "features discretised before the folds": Trial(_discretised),
    "the row number as a feature": Trial(_with_row_numbers),
    "scored on the training set": Trial(held_out=False),
}


def run_trial(
    trial: Trial,
    features: Floats,
    sets: Strings,
    *,
    n_imfs: int,
    n_repeats: int,
    n_jobs: int | None,
) -> Predictions:
    """Run the paper's task of three classes with one change."""
    rows, y = select_task(f"A-{trial.interictal}-E", sets)
    table = trial.table(features[rows, : 2 * n_imfs], y)
    if not trial.held_out:
        return Predictions(y, make_forest(n_imfs).fit(table, y).predict(table)[np.newaxis])
    return run_forest("A-D-E", table, y, n_imfs=n_imfs, n_repeats=n_repeats, n_jobs=n_jobs)


def compare_trials(data: Bonn, *, n_repeats: int = 1, n_jobs: int | None = 1) -> pd.DataFrame:
    """Score each trial on four values of Table 6 that a true cause must meet together, in percent.

    No recording lacks one of the first five IMFs, so the first three columns are a control for
    any change to the absent ones.
    """
    features, sets = paper_features(data, n_jobs)
    rows = {}
    for name, trial in TRIALS.items():
        one, five, every = (
            run_trial(trial, features, sets, n_imfs=k, n_repeats=n_repeats, n_jobs=n_jobs)
            for k in (1, 5, N_IMFS)
        )
        rows[name] = {
            "1 IMF": one.accuracy.mean(),
            "5 IMFs": five.accuracy.mean(),
            "5 IMFs, ictal": five.scores(2)["sensitivity"].mean(),
            "14 IMFs": every.accuracy.mean(),
        }
    return pd.DataFrame.from_dict(rows, orient="index")
