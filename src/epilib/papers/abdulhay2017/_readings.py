"""The readings of the paper, each differing from the default in one choice."""

from typing import Any

import pandas as pd

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import emd
from epilib.features import ModeFeatures
from epilib.papers.abdulhay2017._entropies import Entropies
from epilib.papers.abdulhay2017._experiments import count_imfs, run_task, without_set_b
from epilib.papers.abdulhay2017._pipeline import MAX_SIFTS, N_IMFS
from epilib.papers.abdulhay2017._table1 import fingerprint

_STOPS = ("rilling", "pyemd", "extrema", "sd")  # the default comes first
_AFTER_SIFTING = {
    "quadrature": ("angle", "hilbert", "carrier", "none"),
    "entropy": ("histogram", "distinct", "share", "squared"),
    "unit": ("hertz",),
}


def _sifting(stop: str) -> dict[str, object]:
    return {"n_modes": N_IMFS, "stop": stop, "max_sifts": MAX_SIFTS}


def features_by_reading(data: Bonn, *, n_jobs: int | None = 1) -> dict[str, Floats]:
    """Compute the 28 features in each reading, sifting once for all that share a stopping rule.

    Parameters
    ----------
    data : Bonn
        The recordings.
    n_jobs : int
        The number of threads; -1 is every core.

    Returns
    -------
    dict
        From ``"default"``, or an argument of :func:`make_pipeline` such as
        ``"entropy=histogram"``, to the features of the recordings outside set B, in their order.
    """
    signals = data.signals[without_set_b(data)]
    default = Entropies(data.fs)

    def describe(stop: str, functions: list[Entropies]) -> Floats:
        step = ModeFeatures(emd, functions, params=_sifting(stop), n_jobs=n_jobs, cache=True)
        by_imf = step.transform(signals).reshape(len(signals), N_IMFS, len(functions), 2)
        return by_imf.transpose(2, 0, 1, 3).reshape(len(functions), len(signals), -1)

    readings = {"default": default}
    for choice, values in _AFTER_SIFTING.items():
        for value in values:
            change: dict[str, Any] = {choice: value}
            readings[f"{choice}={value}"] = Entropies(data.fs, **change)
    features = dict(zip(readings, describe(_STOPS[0], list(readings.values())), strict=True))
    return features | {f"stop={stop}": describe(stop, [default])[0] for stop in _STOPS[1:]}


def compare_readings(data: Bonn, *, n_repeats: int = 5, n_jobs: int | None = 1) -> pd.DataFrame:
    """Measure how near each reading comes to the paper's Table 1, and what it is worth.

    Each row of Table 1 is paired with the recording of its set whose ten frequency entropies are
    nearest. The paper does not name its recordings, so the pairing is an inference.

    Parameters
    ----------
    data : Bonn
        The recordings.
    n_repeats : int
        The number of shuffles of each cross-validation.
    n_jobs : int
        The number of cores to use; -1 is all.

    Returns
    -------
    DataFrame
        A row for each key of :func:`features_by_reading`. ``frequency gap`` is the mean relative
        error of the pairs' frequency entropies in percent, and ``amplitude ratio`` the median of
        our amplitude entropy over theirs. ``fewest IMFs`` and ``most IMFs`` are of a recording,
        and ``accuracy`` is on A-D-E, in percent.
    """
    used = without_set_b(data)
    signals, sets = data.signals[used], data.sets[used]
    rows, counts = {}, {}
    for name, features in features_by_reading(data, n_jobs=n_jobs).items():
        stop = name.removeprefix("stop=") if name.startswith("stop=") else _STOPS[0]
        if stop not in counts:
            counts[stop] = count_imfs(features, signals, _sifting(stop))
        predictions = run_task("A-D-E", features, sets, n_repeats=n_repeats, n_jobs=n_jobs)
        rows[name] = {
            **fingerprint(features, sets),
            "fewest IMFs": counts[stop].min(),
            "most IMFs": counts[stop].max(),
            "accuracy": predictions.accuracy.mean(),
        }
    return pd.DataFrame.from_dict(rows, orient="index")
