"""EWT with the bands that its author's MATLAB examples detect: by scale space.

The spectrum is blurred more and more. Minima that vanish early are noise, and those that last are
boundaries. This is a coarse version, which takes 40 blurs and leaves a minimum where it drifted.
"""

import numpy as np
from scipy import fft

from epilib._types import Floats
from epilib.decompose import Decomposition, ewt

_N_BLURS = 40


def _otsu(values: Floats, counts: Floats) -> int:
    """Return how many of the rising values fall in the lower of the two most distinct classes."""
    below, total = np.cumsum(counts)[:-1], counts.sum()
    surplus = np.cumsum(counts * (values - values @ counts / total))[:-1]
    return int(np.argmax(surplus**2 / np.maximum(below * (total - below), 1))) + 1


def lasting_minima(signal: Floats) -> Floats:
    """Return the minima of the spectrum that outlast blurring, in cycles a sample."""
    spectrum = np.abs(fft.rfft(signal))[: len(signal) // 2]
    n_bins = len(spectrum)
    variances = np.r_[0, np.geomspace(0.5, n_bins / 6, _N_BLURS)]
    gaussians = np.exp(-0.5 * variances[:, None] * (np.pi * np.arange(n_bins) / n_bins) ** 2)
    blurred = fft.idct(fft.dct(spectrum) * gaussians)
    is_minimum = (blurred[:, 1:-1] < blurred[:, :-2]) & (blurred[:, 1:-1] < blurred[:, 2:])
    alive = np.minimum.accumulate(is_minimum.sum(axis=1))
    if not alive[0]:
        return np.empty(0)
    last_seen = -np.diff(alive, append=0)
    return (np.flatnonzero(is_minimum[_otsu(variances, last_seen)]) + 1) / len(signal)


def scale_space_ewt(signals: Floats, n_modes: int) -> Decomposition:
    """Return the first bands, which are the slowest. All faster ones are the residual."""
    modes = np.zeros((len(signals), n_modes, signals.shape[1]))
    n_found = np.zeros(len(signals), dtype=np.int64)
    for row, signal in enumerate(signals):
        edges = lasting_minima(signal)[:n_modes]
        bands = ewt(signal, len(edges) + 1, boundaries=edges).modes[:n_modes]
        modes[row, : len(bands)], n_found[row] = bands, len(bands)
    return Decomposition(modes, signals - modes.sum(axis=1), n_found)
