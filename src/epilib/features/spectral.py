"""Features of the spectrum: its shape, and its power in the clinical bands."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from epilib._types import Floats
from epilib._validation import check_choice, check_finite, check_real

__all__ = ["band_powers", "spectral_shape"]

# Edges of the delta, theta, alpha, beta and gamma bands, in Hz.
_BAND_EDGES = (0.5, 4.0, 8.0, 13.0, 30.0, 45.0)
# A magnitude below this share of the largest is the rounding error of the transform.
_ROUNDING = 1e-14
# The power given to a band that has none, so that its logarithm is finite.
_NO_POWER = 1e-30


def _check(x: ArrayLike) -> Floats:
    array = check_finite(x)
    if array.ndim == 0 or array.shape[-1] < 2:
        raise ValueError(f"x needs at least 2 samples on its last axis, got shape {array.shape}")
    return array


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide, giving 0 where the denominator is 0."""
    return np.divide(top, bottom, out=np.zeros_like(bottom), where=bottom > 0)


def spectral_shape(x: ArrayLike, fs: float = 1.0, *, two_sided: bool = False) -> Floats:
    r"""Return the decrease, flatness, centroid, spread and slope of the magnitude spectrum.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Signals along the last axis.
    fs : float, default=1.0
        Sampling rate. With the default, frequencies are in cycles a sample.
    two_sided : bool, default=False
        Use every bin of the discrete Fourier transform, from 0 up to ``fs``, and not only those
        up to ``fs / 2``. The upper half mirrors the lower, which changes what the centroid,
        spread and slope measure; see the notes.

    Returns
    -------
    ndarray of shape (..., 5)
        The five features in the order below. All are 0 for a signal of zeros. Scaling a signal
        scales the slope and leaves the other four as they are.

    Notes
    -----
    With :math:`X_k` the magnitude of bin :math:`k` and :math:`f_k` its frequency:

    decrease
        :math:`\sum_{k \ge 1} (X_k - X_0) / k` over :math:`\sum_{k \ge 1} X_k / k`, or 0 for a
        constant signal. The weights :math:`1/k` stand in both sums.
    flatness
        The geometric mean of :math:`X_k` over its arithmetic mean: 1 for a flat spectrum and 0
        for a pure tone.
    centroid
        The mean of :math:`f_k`, weighted by :math:`X_k`.
    spread
        The variance of :math:`f_k`, weighted by :math:`X_k`.
    slope
        The slope of the least-squares line through the points :math:`(f_k, X_k)`.

    In a two-sided spectrum of :math:`N` bins every bin but :math:`X_0`, the size of the signal's
    sum, has a mirror image. So the centroid is :math:`(f_s/2)(1 - X_0 / \sum X_k)` and the slope
    is :math:`6N(\bar X - X_0) / (f_s (N^2 - 1))`, and neither depends on where the other bins
    lie. The spread does, and is largest for the slowest signal.

    Examples
    --------
    >>> tone = np.sin(2 * np.pi * 10 * np.arange(100) / 100)
    >>> round(float(spectral_shape(tone, fs=100)[2]), 6)
    10.0
    """
    x = _check(x)
    fs = check_real("fs", fs, 0, open_low=True)
    check_choice("two_sided", two_sided, (False, True))
    magnitude = np.abs(fft.fft(x) if two_sided else fft.rfft(x))
    magnitude[magnitude < _ROUNDING * magnitude.max(axis=-1, keepdims=True)] = 0
    bins = np.arange(magnitude.shape[-1])
    frequency = bins * fs / x.shape[-1]
    total = magnitude.sum(axis=-1)

    weights = 1 / bins[1:]
    weighted = magnitude[..., 1:] @ weights
    decrease = _ratio(weighted - magnitude[..., 0] * weights.sum(), weighted)

    with np.errstate(divide="ignore"):  # one empty bin rightly makes the geometric mean 0
        flatness = _ratio(np.exp(np.log(magnitude).mean(axis=-1)), total / len(bins))

    centroid = _ratio(magnitude @ frequency, total)
    distance = frequency - centroid[..., np.newaxis]
    spread = _ratio((distance**2 * magnitude).sum(axis=-1), total)

    centred = frequency - frequency.mean()
    slope = magnitude @ centred / (centred @ centred)
    return np.stack([decrease, flatness, centroid, spread, slope], axis=-1)


def band_powers(x: ArrayLike, fs: float) -> Floats:
    """Return the base-10 logarithm of the power in each of the five clinical bands.

    The bands are delta (0.5–4 Hz), theta (4–8), alpha (8–13), beta (13–30) and gamma (30–45),
    each with its lower edge. The spectrum is Welch's, from Hann windows of two seconds, or from
    the whole signal if it is shorter.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Signals along the last axis.
    fs : float
        Sampling rate in Hz.

    Returns
    -------
    ndarray of shape (..., 5)
        Logarithms of powers in the squared unit of ``x``. A band without power, as in a flat
        signal or above ``fs / 2``, gives -30.
    """
    from scipy.signal import welch  # slow to import, and needed nowhere else

    x = _check(x)
    fs = check_real("fs", fs, 0, open_low=True)
    length = min(x.shape[-1], max(2, round(2 * fs)))
    # Taking the first sample away makes a flat signal exactly zero at any level.
    frequency, density = welch(x - x[..., :1], fs, nperseg=length)
    band = np.digitize(frequency, _BAND_EDGES)
    sums = [density[..., band == number].sum(axis=-1) for number in range(1, len(_BAND_EDGES))]
    return np.log10(np.maximum(np.stack(sums, axis=-1) * fs / length, _NO_POWER))
