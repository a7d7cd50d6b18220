"""Instantaneous amplitude and frequency by normalisation and direct quadrature."""

import numpy as np
from numpy.typing import ArrayLike

from epilib._kernel import kernel
from epilib._types import Floats, Ints
from epilib._validation import check_choice, check_finite, check_int, check_real
from epilib.decompose import cubic_spline, hilbert_frequency
from epilib.io import check_signals

__all__ = ["direct_quadrature", "split_amplitude"]

# Between two peaks an envelope may not sink below this share of the lower one.
_FLOOR = 0.5
# Nearer to a crest than this, the quadrature is too small to divide by.
_CREST = 0.9


def split_amplitude(
    x: ArrayLike, *, n_passes: int = 5, envelope: str = "floored"
) -> tuple[Floats, Floats]:
    """Split an oscillation into an amplitude and a carrier of height one.

    A pass divides by the cubic spline through the maxima of ``|x|``. The spline can cut through
    the signal between maxima, so passes are repeated; the amplitude is their splines' product.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Intrinsic mode functions, or other oscillations about zero.
    n_passes : int
        The number of passes.
    envelope : {"floored", "wu"}
        ``"floored"``
            A spline can swing through zero where a large peak stands near small ones, so between
            two maxima it is held at or above half the lower one. Each end of the signal is a
            knot, as high as the nearest maximum or the end sample, whichever is higher.
        ``"wu"``
            As in Zhaohua Wu's MATLAB routine ``ifndq``. There is no floor, so beside a spike the
            amplitude can be negative and the carrier far above one. Each end is a knot, raised
            to the line through the two nearest maxima if that is higher.

    Returns
    -------
    amplitude, carrier : ndarray of shape (..., samples)
        Their product is ``x``. A series of zeros gives zeros for both.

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
    check_choice("envelope", envelope, ("floored", "wu"))
    x = check_finite(x)
    check_signals(x[(0,) * (x.ndim - 2)] if x.size else x, min_samples=4)
    size = np.abs(x).reshape(-1, x.shape[-1])
    amplitude = np.zeros_like(size)
    _normalise(size, amplitude, n_passes, envelope == "floored")
    return amplitude.reshape(x.shape), np.sign(x) * size.reshape(x.shape)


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
    method : {"angle", "slope", "wu", "hilbert"}
        ``"angle"``
            Differences of :math:`\theta = \pm\arccos c`. Right on average at any frequency, but
            rough at the crests.
        ``"slope"``
            :math:`|c'| / \sqrt{1 - c^2}`, with a central difference for :math:`c'`, where
            :math:`|c| < 0.9`, and straight lines across the crests. Smoother, but a wave that
            turns by :math:`\omega` a sample reads as about :math:`\sin\omega`: too low when there
            are fewer than about ten samples a cycle.
        ``"wu"``
            The same quotient as Zhaohua Wu's MATLAB routine ``ifndq`` computes it: with the
            envelope ``"wu"``, and a cubic spline across the crests and out to the ends. That
            spline can overshoot, even below zero.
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
    check_choice("method", method, ("angle", "slope", "wu", "hilbert"))
    envelope = "wu" if method == "wu" else "floored"
    amplitude, carrier = split_amplitude(x, n_passes=n_passes, envelope=envelope)
    if method == "hilbert":
        return amplitude, hilbert_frequency(carrier, fs)
    rows = carrier.reshape(-1, carrier.shape[-1])
    radians = _angle_steps(rows) if method == "angle" else _slope_steps(rows, method == "wu")
    return amplitude, radians.reshape(carrier.shape) * (fs / (2 * np.pi))


@kernel()
def _floored_envelope(size: Floats) -> Floats:
    """The spline through the maxima, kept clear of zero."""
    last = len(size) - 1
    knots, n = np.zeros(len(size), np.int64), 1
    for i in range(1, last):
        knots[n] = i
        n += (size[i] > size[i - 1]) & (size[i] >= size[i + 1])
    if n == 1:
        return np.full(len(size), size.max())
    knots[n] = last
    heights = size[knots[: n + 1]]
    heights[0], heights[n] = max(heights[0], heights[1]), max(heights[n], heights[n - 1])
    envelope = cubic_spline(knots[: n + 1], heights, len(size))
    for k in range(n):
        floor = _FLOOR * min(heights[k], heights[k + 1])
        for i in range(knots[k], knots[k + 1] + 1):
            envelope[i] = max(envelope[i], floor)
    return envelope


@kernel(error_model="numpy")
def _spline(knots: Ints, heights: Floats, samples: int) -> Floats:
    """The spline of MATLAB and SciPy, which through three knots is a parabola."""
    if len(knots) != 3:
        return cubic_spline(knots, heights, samples)
    before = (heights[1] - heights[0]) / (knots[1] - knots[0])
    after = (heights[2] - heights[1]) / (knots[2] - knots[1])
    bend = (after - before) / (knots[2] - knots[0])
    curve = np.empty(samples)
    for i in range(samples):
        curve[i] = heights[0] + (i - knots[0]) * (before + bend * (i - knots[1]))
    return curve


@kernel(error_model="numpy")
def _wu_envelope(size: Floats) -> Floats:
    """The spline through both ends and the samples that are no lower than either neighbour."""
    last = len(size) - 1
    knots, n = np.zeros(len(size), np.int64), 1
    for i in range(1, last):
        knots[n] = i
        n += (size[i] >= size[i - 1]) & (size[i] >= size[i + 1])
    knots[n] = last
    heights = size[knots[: n + 1]]
    if n >= 3:
        for end, near, far in ((0, 1, 2), (n, n - 1, n - 2)):
            slope = (heights[near] - heights[far]) / (knots[near] - knots[far])
            heights[end] = max(heights[end], heights[near] + slope * (knots[end] - knots[near]))
    return _spline(knots[: n + 1], heights, len(size))


@kernel(error_model="numpy")
def _normalise(sizes: Floats, amplitudes: Floats, n_passes: int, floored: bool) -> None:
    """Move the amplitude of each row of magnitudes from ``sizes`` to ``amplitudes``."""
    for row in range(len(sizes)):
        size, amplitude = sizes[row], amplitudes[row]
        if not size.any():
            continue
        amplitude[:] = 1.0
        for _ in range(n_passes):
            envelope = _floored_envelope(size) if floored else _wu_envelope(size)
            for i in range(len(size)):
                divisor = envelope[i] if envelope[i] != 0 else 1.0  # a knot can have height zero
                size[i] /= divisor
                amplitude[i] *= divisor


def _angle_steps(carriers: Floats) -> Floats:
    """Radians a sample, from the phase itself."""
    phase = np.arccos(np.clip(carriers, -1, 1))  # from 0 to π, which is right while c falls
    phase[np.gradient(carriers, axis=-1) > 0] *= -1
    return np.gradient(np.unwrap(phase), axis=-1)


@kernel(error_model="numpy")
def _slope_steps(carriers: Floats, cubic: bool) -> Floats:
    """Radians a sample, from the carrier's slope; a spline or straight lines bridge the crests."""
    samples = carriers.shape[1]
    steps = np.zeros_like(carriers)
    knots, known = np.empty(samples, np.int64), np.empty(samples)
    for row in range(len(carriers)):
        c, step, n = carriers[row], steps[row], 0
        for i in range(1, samples - 1):
            if abs(c[i]) < _CREST:
                knots[n], known[n] = i, abs(c[i + 1] - c[i - 1]) / 2 / np.sqrt(1 - c[i] ** 2)
                n += 1
        if n == 0:
            continue
        if cubic:
            curve = _spline(knots[:n], known[:n], samples)
            for i in range(samples):
                step[i] = curve[i]
            continue
        step[: knots[0]], step[knots[n - 1] :] = known[0], known[n - 1]
        for k in range(n - 1):
            rise, run = known[k + 1] - known[k], knots[k + 1] - knots[k]
            for i in range(run):
                step[knots[k] + i] = known[k] + rise * i / run
    return steps
