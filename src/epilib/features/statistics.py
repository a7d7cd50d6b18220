"""Moments and line length, over the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats
from epilib._validation import check_finite, check_int

__all__ = ["kurtosis", "line_length", "mean", "moments", "skewness", "std"]

# A spread this small beside the mean is rounding error, and has no shape to measure.
_FLAT = 1e-13


def _samples(x: ArrayLike, at_least: int) -> Floats:
    values = check_finite(x)
    if values.ndim == 0 or values.shape[-1] < at_least:
        raise ValueError(f"x needs {at_least} samples on its last axis, got shape {values.shape}")
    return values


def moments(x: ArrayLike, *, ddof: int = 1) -> Floats:
    """Return the mean, standard deviation, skewness and kurtosis, along a new last axis.

    Skewness and kurtosis are the mean third and fourth powers of ``(x - mean) / std``, so a
    Gaussian has a kurtosis of 3. Both are 0 for a flat signal.

    Parameters
    ----------
    x : array-like of shape (..., samples)
    ddof : int
        The variance is divided by ``samples - ddof``.
    """
    values = _samples(x, check_int("ddof", ddof, 0) + 1)
    n = values.shape[-1]
    centre = values.mean(-1)
    z = values - centre[..., None]
    spread = np.sqrt(np.vecdot(z, z) / (n - ddof))
    varies = spread > _FLAT * np.abs(centre)
    z *= np.divide(1, spread, out=np.zeros_like(spread), where=varies)[..., None]
    squares = z * z
    third, fourth = np.vecdot(squares, z) / n, np.vecdot(squares, squares) / n
    return np.stack([centre, spread * varies, third, fourth], axis=-1)


def mean(x: ArrayLike) -> Floats:
    """Return the mean over the last axis."""
    return _samples(x, 1).mean(-1)


def std(x: ArrayLike, *, ddof: int = 1) -> Floats:
    """Return the standard deviation over the last axis, dividing by ``samples - ddof``."""
    return _samples(x, check_int("ddof", ddof, 0) + 1).std(-1, ddof=ddof)


def skewness(x: ArrayLike, *, ddof: int = 1) -> Floats:
    """Return the skewness over the last axis, as :func:`moments` defines it."""
    return moments(x, ddof=ddof)[..., 2]


def kurtosis(x: ArrayLike, *, ddof: int = 1, excess: bool = False) -> Floats:
    """Return the kurtosis over the last axis, less 3 if ``excess``; 0 for a flat signal."""
    value = moments(x, ddof=ddof)[..., 3]
    return value - 3.0 * (value > 0) if excess else value


def line_length(x: ArrayLike) -> Floats:
    """Return the mean absolute step between neighbouring samples, over the last axis."""
    return np.abs(np.diff(_samples(x, 2))).mean(-1)
