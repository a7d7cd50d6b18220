"""The methods that the paper compares with its own, as far as it describes them."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from epilib._cache import cached
from epilib._types import Floats
from epilib.decompose import Decomposition, emd, ewt, hilbert_amplitude, hilbert_frequency, itd
from epilib.features import ModeFeatures
from epilib.features.statistics import line_length, moments, std

Method = Callable[..., Decomposition]

SEGMENT = 256  # samples, in the method of Djemili et al.
DECOMPOSITIONS: dict[str, Method] = {"EWT": ewt, "EMD": emd, "ITD": itd}


def _hilbert_moments(modes: Floats) -> Floats:
    return np.dstack([moments(hilbert_amplitude(modes)), moments(hilbert_frequency(modes))])


def _variation_and_fluctuation(modes: Floats) -> Floats:
    size = np.abs(modes)  # an IMF's own mean is about zero, so it is no divisor
    mean = size.mean(-1)
    return np.dstack([std(size) / np.where(mean > 0, mean, 1), line_length(modes)])


def _extremes_and_spread(modes: Floats) -> Floats:
    return np.dstack([modes.min(-1), modes.max(-1), std(modes), np.abs(modes).mean(-1)])


_DESCRIPTIONS: dict[str, tuple[Method, Callable[[Floats], Floats], int]] = {
    "EWT": (ewt, _hilbert_moments, 5),
    "EMD": (emd, _hilbert_moments, 5),
    "Li": (emd, _variation_and_fluctuation, 5),
    "Djemili": (emd, _extremes_and_spread, 4),
}


def rival_features(method: str, signals: Floats, n_jobs: int | None) -> Floats:
    """Return features of shape (recordings, segments, modes, values)."""
    decomposition, describe, n_modes = _DESCRIPTIONS[method]
    length = SEGMENT if method == "Djemili" else signals.shape[1]
    n_segments = signals.shape[1] // length
    segments = signals[:, : n_segments * length].reshape(-1, length)
    step = ModeFeatures(
        decomposition, describe, params={"n_modes": n_modes}, n_jobs=n_jobs, cache=True
    )
    return step.transform(segments).reshape(len(signals), n_segments, n_modes, -1)


@cached
def seconds_to_decompose(signals: Floats) -> dict[str, float]:
    """Time five modes of each method: the best of five runs, after the first has compiled it."""
    return {
        name: min(timeit.repeat(partial(method, signals, n_modes=5), number=1, repeat=6))
        for name, method in DECOMPOSITIONS.items()
    }
