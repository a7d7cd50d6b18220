"""Instantaneous amplitude and frequency from the analytic signal, and the Hilbert spectrum."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from epilib._types import Floats
from epilib._validation import check_finite, check_int, check_real
from epilib.io import check_signals

# Where the amplitude is below this share of its peak, the phase is rounding error.
_NO_PHASE = 1e-12


def hilbert_amplitude(x: ArrayLike) -> Floats:
    """Return the instantaneous amplitude: the magnitude of the analytic signal.

    Parameters
    ----------
    x : array-like of shape (..., samples)
        Signals or modes. They are treated as periodic, so the first and last cycles are distorted.

    Returns
    -------
    ndarray of shape (..., samples)
        In the units of ``x``.
    """
    x = _check(x, "x")
    return np.hypot(x, _transform(x))


def hilbert_frequency(x: ArrayLike, fs: float = 1.0) -> Floats:
    """Return the instantaneous frequency: the rate at which the analytic signal turns.

    Parameters
    ----------
    x : array-like of shape (..., samples)
        Signals or modes. The result has a physical meaning only for a single oscillation about
        zero; for others it can be negative.
    fs : float
        The sampling rate in hertz. The default gives cycles a sample.

    Returns
    -------
    ndarray of shape (..., samples)
        The mean of the phase steps before and after each sample, in the units of ``fs``. A step to
        or from zero amplitude counts as none.
    """
    x = _check(x, "x")
    return check_real("fs", fs, 0, open_low=True) * _amplitude_and_frequency(x)[1]


def hilbert_spectrum(
    modes: ArrayLike, fs: float = 1.0, *, n_bins: int = 64, max_frequency: float | None = None
) -> tuple[Floats, Floats]:
    """Return the energy of a signal's modes over frequency and time.

    At each sample, each mode adds its squared amplitude to the bin of its instantaneous frequency.

    Parameters
    ----------
    modes : array-like of shape (..., n_modes, samples) or (samples,)
        The modes of a decomposition, or a single one.
    fs : float
        The sampling rate in hertz. The default gives cycles a sample.
    n_bins : int
        The number of equal bins from zero to ``max_frequency``.
    max_frequency : float, optional
        Half of ``fs`` by default. Frequencies above it or below zero are left out.

    Returns
    -------
    frequencies : ndarray of shape (n_bins,)
        The centres of the bins.
    energy : ndarray of shape (..., n_bins, samples)
        In the squared units of ``modes``. Its sum over time is the marginal spectrum.
    """
    modes = np.atleast_2d(_check(modes, "modes"))
    fs = check_real("fs", fs, 0, open_low=True)
    n_bins = check_int("n_bins", n_bins, 1)
    top = fs / 2 if max_frequency is None else max_frequency
    top = check_real("max_frequency", top, 0, fs / 2, open_low=True)

    *batch, n_modes, n_samples = modes.shape
    energy = np.zeros((*batch, n_bins, n_samples))
    for k in range(n_modes):
        amplitude, frequency = _amplitude_and_frequency(modes[..., k, :])
        frequency *= fs
        inside = np.nonzero((frequency >= 0) & (frequency <= top))
        bins = np.minimum((frequency[inside] / top * n_bins).astype(np.int64), n_bins - 1)
        energy[(*inside[:-1], bins, inside[-1])] += amplitude[inside] ** 2
    return (np.arange(n_bins) + 0.5) * top / n_bins, energy


def _check(x: ArrayLike, name: str) -> Floats:
    """Check signals as the decompositions do, but allow more than two axes."""
    array = check_finite(x, name)
    check_signals(array[(0,) * (array.ndim - 2)] if array.size else array, name=name)
    return array


def _transform(x: Floats) -> Floats:
    """Return the Hilbert transform, which delays every frequency by a quarter of a cycle."""
    # The inverse ignores the imaginary parts at zero and at the Nyquist frequency, as it should
    # here. A constant has no transform, and without it a flat signal gives exact zeros.
    return fft.irfft(-1j * fft.rfft(x - x[..., :1]), x.shape[-1], overwrite_x=True)


def _amplitude_and_frequency(x: Floats) -> tuple[Floats, Floats]:
    """Return the amplitude, and the frequency in cycles a sample."""
    quadrature = _transform(x)
    amplitude = np.hypot(x, quadrature)
    steps = np.diff(np.arctan2(quadrature, x)) / (2 * np.pi)
    # Wrap into (-1/2, 1/2], with a margin so that rounding cannot turn half a cycle backwards.
    steps -= np.ceil(steps - 0.5 - 1e-9)
    silent = amplitude <= _NO_PHASE * amplitude.max(axis=-1, keepdims=True)
    steps[silent[..., 1:] | silent[..., :-1]] = 0.0
    frequency = np.empty_like(x)
    frequency[..., 1:-1] = (steps[..., 1:] + steps[..., :-1]) / 2
    frequency[..., [0, -1]] = steps[..., [0, -1]]
    return amplitude, frequency
