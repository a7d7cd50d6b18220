"""Seizures against time in alarm, as the threshold moves."""

from collections.abc import Mapping
from importlib import resources

import pandas as pd

from epilib.evaluation.detection import Relative
from epilib.studies.alarm._trial import CHANNEL, Trial, trials_table

THRESHOLDS = (0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95)
#: The detectors whose curves are stored, each with its channels.
STEPS = {
    "as they are": (Relative(span=0), CHANNEL),
    "with the baseline": (Relative(), CHANNEL),
    "and both channels": (Relative(), "all"),
}


def threshold_curves(trials: Mapping[str, Trial]) -> pd.DataFrame:
    """Return a row of scores for each detector and threshold."""
    tables = {
        threshold: trials_table({name: trial.at(threshold) for name, trial in trials.items()})
        for threshold in THRESHOLDS
    }
    return pd.concat(tables, names=["threshold", "detector"]).reset_index()


def stored_curves() -> pd.DataFrame:
    """Return the curves of ``STEPS`` as they were last computed, for readers without the data."""
    with (resources.files(__package__) / "curves.csv").open("rb") as file:
        return pd.read_csv(file)
