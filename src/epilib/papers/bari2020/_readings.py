"""Every reading of the trim, the spectrum and the maximum that needs no labels."""

from itertools import product

import numpy as np
import pandas as pd

from epilib._cache import cached
from epilib._types import Floats
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import cross_validate, select_task
from epilib.features.normalisation import BY, ORDERS, trim
from epilib.papers.bari2020._experiments import TASK
from epilib.papers.bari2020._features import SPECTRA, describe_with_peaks
from epilib.papers.bari2020._modes import Ensemble, blocks, held_modes
from epilib.papers.bari2020._pipeline import make_pipeline


@cached
def _every_trim(
    block: Floats, fs: float, ensemble: Ensemble, n_jobs: int | None
) -> dict[tuple[str, str], Floats]:
    """Return the features under each spectrum and trim."""
    modes = held_modes(block, ensemble, n_jobs)
    trims = {"no trim": modes} | {
        f"{by}, {order}": trim(modes, by=by, order=order) for by, order in product(BY, ORDERS)
    }
    return {
        (spectrum, name): describe_with_peaks(trims[name], fs, spectrum)
        for spectrum, name in product(SPECTRA, trims)
    }


def readings(
    data: Bonn, *, n_trials: int = 500, n_repeats: int = 2, n_jobs: int | None = 1
) -> pd.DataFrame:
    """Score QDA on the mean of six IMFs under 42 readings, from one decomposition.

    Parameters
    ----------
    data : Bonn
    n_trials, n_jobs
        As in :func:`make_pipeline`.
    n_repeats : int
        The number of shuffles of each ten-fold cross-validation.

    Returns
    -------
    DataFrame
        Accuracies on CD–E in percent, with a row for each trim and a column for each ``spectrum``
        and ``scope``.
    """
    ensemble = Ensemble(n_trials=check_int("n_trials", n_trials, 1))
    check_int("n_repeats", n_repeats, 1)
    rows, y = select_task(TASK, data.sets)
    parts = [_every_trim(block, data.fs, ensemble, n_jobs) for block in blocks(data.signals[rows])]
    table: dict[tuple[str, str], dict[str, float]] = {}
    for (spectrum, name), scope in product(parts[0], ("none", "mode", "signal")):
        X = np.concatenate([part[spectrum, name] for part in parts])
        result = cross_validate(make_pipeline(scope=scope)[1:], X, y, n_repeats=n_repeats)
        table.setdefault((spectrum, scope), {})[name] = result.accuracy.mean()
    return pd.DataFrame(table).rename_axis(columns=["spectrum", "scope"])
