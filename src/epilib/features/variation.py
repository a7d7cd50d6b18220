"""How far a signal ranges and how fast it moves, over the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats
from epilib.features.statistics import _samples, moments

__all__ = ["relative_variance", "summary_statistics", "volatility_index"]

# A mean this small beside the spread is rounding error, and counts as this share of it.
_SMALLEST_MEAN = 1e-10


def relative_variance(x: ArrayLike) -> Floats:
    """Return the sample variance over the squared mean: the coefficient of variation, squared.

    An oscillation has a mean near zero, which makes this huge and erratic. It is capped at 1e20,
    and is 0 for a flat signal.
    """
    described = moments(x)
    return _relative_variance(described[..., 0], described[..., 1])


def _relative_variance(mean: Floats, spread: Floats) -> Floats:
    size = np.maximum(np.abs(mean), _SMALLEST_MEAN * spread)
    return np.divide(spread, size, out=np.zeros_like(spread), where=size > 0) ** 2


def volatility_index(x: ArrayLike) -> Floats:
    """Return the sum of the absolute steps between neighbours, over the number of samples."""
    values = _samples(x, 2)
    return np.abs(np.diff(values)).sum(-1) / values.shape[-1]


def summary_statistics(x: ArrayLike) -> Floats:
    """Return eight statistics along a new last axis.

    They are the maximum, minimum, mean, variance, skewness, excess kurtosis,
    :func:`relative_variance` and :func:`volatility_index`. Of ``L`` samples, the sums in the
    variance and the kurtosis are divided by ``L - 1``, and the others by ``L``. The last five are
    0 for a flat signal.

    Parameters
    ----------
    x : array-like of shape (..., samples)
    """
    values = _samples(x, 2)
    n = values.shape[-1]
    mean, spread, skewness, fourth = np.moveaxis(moments(values), -1, 0)
    kurtosis = np.where(spread > 0, fourth * n / (n - 1) - 3, 0.0)
    return np.stack(
        [
            values.max(-1),
            values.min(-1),
            mean,
            spread**2,
            skewness,
            kurtosis,
            _relative_variance(mean, spread),
            volatility_index(values),
        ],
        axis=-1,
    )
