"""The methods that the paper compares with its own, as far as it describes them."""

import timeit
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from epilib._cache import cached
from epilib._types import Floats
from epilib.decompose import Decomposition, emd, ewt, hilbert_amplitude, hilbert_frequency, itd
from epilib.features import mode_features
from epilib.features.statistics import line_length, moments, std
from epilib.papers.yang2019._scale_space import scale_space_ewt

Method = Callable[..., Decomposition]

# The paper's MATLAB, R2017a, has no EMD of its own, and the usual one is Rilling's.
_rilling = partial(emd, stop="rilling", max_sifts=2000, plateau="up")

TIMED: dict[str, Method] = {
    "ITD": itd,
    "EMD": _rilling,
    "EMD by PyEMD's rule": emd,
    "EWT": ewt,
    "EWT by scale space": scale_space_ewt,
}


def _hilbert_moments(modes: Floats) -> Floats:
    return np.dstack([moments(hilbert_amplitude(modes)), moments(hilbert_frequency(modes))])


def _variation_and_fluctuation(modes: Floats) -> Floats:
    size = np.abs(modes)  # an IMF's own mean is about zero, so it is no divisor
    mean = size.mean(-1)
    return np.dstack([std(size) / np.where(mean > 0, mean, 1), line_length(modes)])


def _extremes_and_spread(modes: Floats) -> Floats:
    return np.dstack([modes.min(-1), modes.max(-1), std(modes), np.abs(modes).mean(-1)])


class _Rival(NamedTuple):
    decomposition: Method
    describe: Callable[[Floats], Floats]
    n_modes: int = 5
    segment: int | None = None  # samples; by default the whole recording


_RIVALS = {
    "EWT": _Rival(ewt, _hilbert_moments),
    "EWT by scale space": _Rival(scale_space_ewt, _hilbert_moments),
    "EMD": _Rival(_rilling, _hilbert_moments),
    "Li": _Rival(_rilling, _variation_and_fluctuation),
    "Li in segments": _Rival(_rilling, _variation_and_fluctuation, segment=1024),
    "Djemili": _Rival(_rilling, _extremes_and_spread, n_modes=4, segment=256),
}


def rival_features(method: str, signals: Floats, n_jobs: int | None) -> Floats:
    """Return features of shape (recordings, segments, modes, values)."""
    rival = _RIVALS[method]
    length = min(rival.segment or signals.shape[1], signals.shape[1])
    n_segments = signals.shape[1] // length
    segments = signals[:, : n_segments * length].reshape(-1, length)
    params = {"n_modes": rival.n_modes}
    table = cached(mode_features)(segments, rival.decomposition, params, [rival.describe], n_jobs)
    return table.reshape(len(signals), n_segments, rival.n_modes, -1)


def seconds_to_decompose(method: str, signals: Floats) -> float:
    """Time five modes of a signal: the best of three runs, after the first has compiled it."""
    run = partial(TIMED[method], signals, n_modes=5)
    return min(timeit.repeat(run, number=1, repeat=4)) / len(signals)
