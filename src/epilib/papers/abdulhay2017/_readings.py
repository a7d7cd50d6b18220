"""The readings of the paper, each differing from the default in one choice."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from epilib._cache import cached
from epilib._types import Floats
from epilib._validation import check_choice
from epilib.datasets import Bonn
from epilib.decompose import emd
from epilib.features import mode_features
from epilib.papers.abdulhay2017._experiments import count_imfs
from epilib.papers.abdulhay2017._features import N_IMFS, EntropyFeatures
from epilib.papers.abdulhay2017._table1 import fingerprint, table_1_matches, table_1_recordings
from epilib.papers.abdulhay2017._tasks import paper_features, run_task, without_set_b

_CHOICES = {
    "quadrature": ("slope", "angle", "hilbert", "carrier", "none"),
    "entropy": ("raw", "histogram", "distinct", "share", "squared"),
    "unit": ("table", "hertz"),
    "stop": ("pyemd", "extrema", "sd"),
    "plateau": ("even",),
}
READINGS = ("default", *(f"{name}={value}" for name in _CHOICES for value in _CHOICES[name]))


def _step(reading: str, fs: float, n_jobs: int | None = 1) -> EntropyFeatures:
    name, _, value = check_choice("readings", reading, READINGS).partition("=")
    step = EntropyFeatures(fs, n_jobs=n_jobs, cache=True)
    return step.set_params(**{name: value}) if value else step


def _describe(
    signals: Floats, fs: float, readings: Sequence[str], n_jobs: int | None
) -> dict[str, Floats]:
    """The features in each reading. Those that change only what follows EMD share one sifting."""
    steps = {reading: _step(reading, fs, n_jobs) for reading in readings}
    sifting = EntropyFeatures().sifting()
    later = [name for name in steps if steps[name].sifting() == sifting]
    shared = {}
    if later:
        functions = [steps[name].entropies() for name in later]
        params = {"n_modes": N_IMFS, **sifting}
        table = cached(mode_features)(signals, emd, params, list(functions), n_jobs)
        by_imf = table.reshape(len(signals), N_IMFS, len(later), 2)
        shared = {name: by_imf[:, :, k].reshape(len(signals), -1) for k, name in enumerate(later)}
    return {
        name: shared[name] if name in shared else step.transform(signals)
        for name, step in steps.items()
    }


def features_by_reading(
    data: Bonn, *, n_jobs: int | None = 1, readings: Sequence[str] = READINGS
) -> dict[str, Floats]:
    """Compute the 28 features in each reading.

    Parameters
    ----------
    data : Bonn
        The recordings.
    n_jobs : int
        The number of threads; -1 is every core.
    readings : sequence of str
        ``"default"``, or an argument of :func:`make_pipeline` such as ``"entropy=histogram"``.
        By default, all 17.

    Returns
    -------
    dict
        From each reading to the features of the recordings outside set B, in their order.
    """
    others = [name for name in readings if name != "default"]
    found = _describe(data.signals[without_set_b(data)], data.fs, others, n_jobs)
    return {
        name: found[name] if name in found else paper_features(data, n_jobs)[0] for name in readings
    }


def matches_by_reading(data: Bonn) -> pd.Series:
    """How many of the 160 values of Table 1 each reading gives to within the last printed digit."""
    features = _describe(data.signals[table_1_recordings(data)], data.fs, READINGS, n_jobs=1)
    return pd.Series({name: table_1_matches(values) for name, values in features.items()})


def compare_readings(
    data: Bonn, *, n_repeats: int = 5, n_jobs: int | None = 1, readings: Sequence[str] = READINGS
) -> pd.DataFrame:
    """Measure how near each reading comes to the paper's Table 1, and what it is worth.

    The paper does not name the table's recordings, so each row is paired with the recording of
    its set whose ten frequency entropies are nearest in that reading.

    Parameters
    ----------
    data : Bonn
        The recordings.
    n_repeats : int
        The number of shuffles of each cross-validation.
    n_jobs : int
        The number of cores to use; -1 is all.
    readings : sequence of str
        As in :func:`features_by_reading`.

    Returns
    -------
    DataFrame
        A row for each reading. ``frequency gap`` is the mean relative error of the pairs'
        frequency entropies in percent, and ``amplitude ratio`` the median of our amplitude entropy
        over theirs. ``fewest IMFs`` and ``most IMFs`` are of a recording, and ``accuracy`` is on
        A-D-E, in percent.
    """
    used = without_set_b(data)
    signals, sets = data.signals[used], data.sets[used]
    rows = {}
    for name, features in features_by_reading(data, n_jobs=n_jobs, readings=readings).items():
        counts = count_imfs(features, signals, _step(name, data.fs).sifting())
        predictions = run_task("A-D-E", features, sets, n_repeats=n_repeats, n_jobs=n_jobs)
        rows[name] = {
            **fingerprint(features, sets),
            "fewest IMFs": counts.min(),
            "most IMFs": counts.max(),
            "accuracy": np.mean(predictions.accuracy),
        }
    return pd.DataFrame.from_dict(rows, orient="index")
