"""Change the sampling rate of a whole signal, or of any span of one too long to hold."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats
from epilib._validation import check_finite, check_real
from epilib.io._limits import MAX_RATE, MAX_VALUES

# The filter spans this many samples of the slower rate on each side.
_REACH = 10
# Large enough for 173.61 Hz to 256 Hz, which is 25600/17361, to be exact.
_LARGEST_TERM = 50_000


def rate_ratio(fs: float, new_fs: float) -> Fraction:
    """Return ``new_fs / fs`` as a fraction of whole numbers small enough to filter with."""
    slow, fast = sorted((fs, new_fs))
    if fast > _LARGEST_TERM * slow:
        raise ValueError(
            f"cannot resample from {fs:g} Hz to {new_fs:g} Hz: "
            f"the rates may differ by a factor of {_LARGEST_TERM:,} at most"
        )
    ratio = Fraction(slow / fast).limit_denominator(_LARGEST_TERM)
    return ratio if new_fs < fs else 1 / ratio


@lru_cache(maxsize=8)
def _low_pass(up: int, down: int) -> Floats:
    from scipy.signal import firwin

    longer = max(up, down)
    taps = firwin(2 * _REACH * longer + 1, 1 / longer, window=("kaiser", 5.0))
    # Each output sample uses every up-th tap. Unless all those subsets have the same sum, an
    # electrode's constant offset comes out as a ripple.
    phase = np.arange(len(taps)) % up
    return taps / (up * np.bincount(phase, taps)[phase])


def resample_span(
    read: Callable[[int, int], Floats], n_samples: int, ratio: Fraction, first: int, last: int
) -> Floats:
    """Return samples ``first:last`` of the resampled signal, reading only what they depend on."""
    if ratio == 1:
        return read(first, last)
    from scipy.signal import resample_poly

    up, down = ratio.numerator, ratio.denominator
    margin = _REACH * max(up, down) // up + 2
    # The old and new grids meet at each multiple of `down`, so the span starts at one.
    meeting = max(0, first * down // up - margin) // down
    x = read(meeting * down, min(n_samples, last * down // up + margin))
    y = resample_poly(x, up, down, axis=-1, window=_low_pass(up, down), padtype="edge")
    return y[..., first - meeting * up : last - meeting * up]


def resample(x: ArrayLike, fs: float, new_fs: float) -> Floats:
    """Change the sampling rate with a polyphase filter that prevents aliasing.

    Parameters
    ----------
    x : array_like, shape (..., samples)
        The signals.
    fs, new_fs : float
        The present and the wanted rate, in Hz.

    Returns
    -------
    ndarray, shape (..., ceil(samples * new_fs / fs))
        The signals at the new rate, starting at the same instant.
    """
    signals = check_finite(x)
    if signals.ndim == 0 or signals.size == 0:
        raise ValueError(f"x must hold samples along its last axis, got shape {signals.shape}")
    ratio = rate_ratio(
        check_real("fs", fs, 0, MAX_RATE, open_low=True),
        check_real("new_fs", new_fs, 0, MAX_RATE, open_low=True),
    )
    if signals.size * ratio > MAX_VALUES:
        raise ValueError(f"at {new_fs:g} Hz, x would exceed the limit of {MAX_VALUES:,} samples")
    n = signals.shape[-1]
    length = -(-n * ratio.numerator // ratio.denominator)
    return resample_span(lambda a, b: signals[..., a:b].copy(), n, ratio, 0, length)
