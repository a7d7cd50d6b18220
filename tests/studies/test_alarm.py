"""The scores behind the chapter on alarms, and its stored curves."""

import numpy as np

from epilib.datasets import Record
from epilib.evaluation.detection import Detections
from epilib.io import Event
from epilib.studies import alarm


def found(*levels):
    evidence = np.repeat([levels], 5, axis=1).astype(np.float32)
    return Detections(None, 1, 1, evidence.shape[1], 0, channels=("C3",), evidence=evidence)


TRIAL = alarm.Trial(
    {
        Record("a.edf", "a", (Event(10, 10),)): found(0.1, 0.2, 0.3, 0.9),
        Record("b.edf", "b", (Event(10, 10),)): found(0.1, 0.7, 0.6, 0.6),
    },
    hour=found(0.1, 0.1, 0.1, 0.65),
)


def test_a_trial_is_scored_again_at_another_threshold():
    table = alarm.trials_table({"half": TRIAL, "high": TRIAL.at(0.8), "b": TRIAL.of(["b"])})
    assert table.to_numpy().tolist() == [[2, 2.5, 25, 25], [1, 5, 0, 0], [1, 0, 50, 25]]


def test_the_auc_ranks_the_windows_of_seizures_against_the_others():
    assert (TRIAL.of(["a"]).auc, TRIAL.of(["b"]).auc) == (1, 0.5)


def test_the_stored_curves_have_every_step_and_threshold():
    fresh, stored = alarm.threshold_curves(dict.fromkeys(alarm.STEPS, TRIAL)), alarm.stored_curves()
    assert list(stored) == list(fresh)
    assert stored[["threshold", "detector"]].equals(fresh[["threshold", "detector"]])
