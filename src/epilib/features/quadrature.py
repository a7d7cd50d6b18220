"""Instantaneous amplitude and frequency by normalisation and direct quadrature."""

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from epilib._types import Floats
from epilib._validation import check_choice, check_finite, check_int, check_real, check_signals
from epilib.decompose import cubic_spline, hilbert_frequency

__all__ = ["direct_quadrature", "split_amplitude"]

# Between two peaks an envelope may not sink below this share of the lower one.
_FLOOR = 0.5
# Nearer to a crest than this, the quadrature is too small to divide by.
_CREST = 0.9


def split_amplitude(x: ArrayLike, *, n_passes: int = 5) -> tuple[Floats, Floats]:
    """Split an oscillation into an amplitude and a carrier of height one.

    A pass divides by the cubic spline through the maxima of ``|x|``. The spline can cut through
    the signal between maxima, so passes are repeated; the amplitude is their splines' product.

    A spline can also swing through zero where a large peak stands near small ones. Between two
    maxima it is therefore held at or above half the lower one. Each end of the signal is a knot,
    as high as the nearest maximum or the end sample, whichever is higher.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Intrinsic mode functions, or other oscillations about zero.
    n_passes : int
        The number of passes.

    Returns
    -------
    amplitude, carrier : ndarray of shape (..., samples)
        Their product is ``x``. The amplitude is positive, except that a series of zeros gives
        zeros for both.

    References
    ----------
    Huang and Wu (2008), Reviews of Geophysics 46.

    Examples
    --------
    >>> amplitude, carrier = split_amplitude([0, 3, 0, -3, 0])
    >>> amplitude, carrier
    (array([3., 3., 3., 3., 3.]), array([ 0.,  1.,  0., -1.,  0.]))
    """
    n_passes = check_int("n_passes", n_passes, 1)
    x = check_finite(x)
    check_signals(x[(0,) * (x.ndim - 2)] if x.size else x, min_samples=4)
    carrier = x.reshape(-1, x.shape[-1]).copy()
    amplitude = np.zeros_like(carrier)
    _normalise(carrier, amplitude, n_passes)
    return amplitude.reshape(x.shape), carrier.reshape(x.shape)


def direct_quadrature(
    x: ArrayLike, fs: float = 1.0, *, n_passes: int = 5, method: str = "angle"
) -> tuple[Floats, Floats]:
    r"""Instantaneous amplitude and frequency, with the amplitude divided out first.

    :func:`split_amplitude` leaves a carrier :math:`c = \cos\theta`, whose quadrature is
    :math:`\sin\theta = \pm\sqrt{1 - c^2}`. The frequency is the rate at which :math:`\theta` grows.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Intrinsic mode functions, or other oscillations about zero.
    fs : float
        The sampling rate in hertz. The default gives cycles a sample.
    n_passes : int
        The number of passes of the normalisation.
    method : {"angle", "slope", "hilbert"}
        ``"angle"``
            Differences of :math:`\theta = \pm\arccos c`. Right on average at any frequency, but
            rough at the crests.
        ``"slope"``
            :math:`|c'| / \sqrt{1 - c^2}`, with a central difference for :math:`c'`, where
            :math:`|c| < 0.9`, and straight lines across the crests. Smoother, but a wave that
            turns by :math:`\omega` a sample reads as about :math:`\sin\omega`: too low when there
            are fewer than about ten samples a cycle.
        ``"hilbert"``
            The Hilbert frequency of the carrier, known as the normalised Hilbert transform.

    Returns
    -------
    amplitude, frequency : ndarray of shape (..., samples)
        In the units of ``x`` and of ``fs``. A flat signal has a frequency of zero.

    Examples
    --------
    >>> t = np.arange(1000) / 100
    >>> amplitude, frequency = direct_quadrature((1 + t) * np.cos(2 * np.pi * 5 * t), 100)
    >>> round(float(amplitude[500]), 2), round(float(frequency.mean()), 1)
    (6.0, 5.0)
    """
    fs = check_real("fs", fs, 0, open_low=True)
    check_choice("method", method, ("angle", "slope", "hilbert"))
    amplitude, carrier = split_amplitude(x, n_passes=n_passes)
    if method == "hilbert":
        return amplitude, hilbert_frequency(carrier, fs)
    rows = carrier.reshape(-1, carrier.shape[-1])
    radians = _angle_steps(rows) if method == "angle" else _slope_steps(rows)
    return amplitude, radians.reshape(carrier.shape) * (fs / (2 * np.pi))


@njit(cache=True, nogil=True)
def _envelope(x: Floats) -> Floats:
    """The spline through the maxima of ``|x|``, kept clear of zero."""
    size, last = np.abs(x), len(x) - 1
    knots, n = np.zeros(len(x), np.int64), 1
    for i in range(1, last):
        knots[n] = i
        n += (size[i] > size[i - 1]) & (size[i] >= size[i + 1])
    if n == 1:
        return np.full(len(x), size.max())
    knots[n] = last
    heights = size[knots[: n + 1]]
    heights[0], heights[n] = max(heights[0], heights[1]), max(heights[n], heights[n - 1])
    envelope = cubic_spline(knots[: n + 1], heights, len(x))
    for k in range(n):
        floor = _FLOOR * min(heights[k], heights[k + 1])
        for i in range(knots[k], knots[k + 1] + 1):
            envelope[i] = max(envelope[i], floor)
    return envelope


@njit(cache=True, nogil=True, error_model="numpy")
def _normalise(carriers: Floats, amplitudes: Floats, n_passes: int) -> None:
    """Move the amplitude of each row from ``carriers`` to ``amplitudes``."""
    for row in range(len(carriers)):
        carrier, amplitude = carriers[row], amplitudes[row]
        if not carrier.any():
            continue
        amplitude[:] = 1.0
        for _ in range(n_passes):
            envelope = _envelope(carrier)
            for i in range(len(carrier)):
                carrier[i] /= envelope[i]
                amplitude[i] *= envelope[i]


def _angle_steps(carriers: Floats) -> Floats:
    """Radians a sample, from the phase itself."""
    phase = np.arccos(np.clip(carriers, -1, 1))  # from 0 to π, which is right while c falls
    phase[np.gradient(carriers, axis=-1) > 0] *= -1
    return np.gradient(np.unwrap(phase), axis=-1)


@njit(cache=True, nogil=True, error_model="numpy")
def _slope_steps(carriers: Floats) -> Floats:
    """Radians a sample, from the slope of the carrier away from its crests."""
    steps = np.zeros_like(carriers)
    for row in range(len(carriers)):
        c, step = carriers[row], steps[row]
        known = 0  # the latest sample that has a value of its own
        for i in range(1, len(c) - 1):
            if abs(c[i]) < _CREST:
                step[i] = abs(c[i + 1] - c[i - 1]) / 2 / np.sqrt(1 - c[i] ** 2)
                if known == 0:
                    step[0] = step[i]
                for j in range(known + 1, i):
                    step[j] = step[known] + (step[i] - step[known]) * (j - known) / (i - known)
                known = i
        step[known:] = step[known]
    return steps
