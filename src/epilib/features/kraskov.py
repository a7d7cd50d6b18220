"""Differential entropy from the distances between neighbouring values."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma

from epilib._types import Floats
from epilib._validation import check_finite, check_int

__all__ = ["kraskov_entropy"]

_FLAT = float(np.log(np.finfo(np.float64).eps))


def kraskov_entropy(x: ArrayLike, *, k: int = 4) -> Floats:
    """Estimate the differential entropy of a signal's values, in nats.

    The estimate is ``ψ(N) − ψ(k) + mean(log(2 δ))``, where δ is the distance from each of the N
    values to its k-th nearest neighbour and ψ is the digamma function. The order of the samples
    plays no part, and multiplying a signal by ``a`` adds ``log|a|``.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Signals of more than ``k`` samples.
    k : int, default 4
        Which neighbour to measure to. A larger one lowers the variance and raises the bias.

    Returns
    -------
    ndarray of shape (...)

    Notes
    -----
    A value that occurs more than ``k`` times has δ = 0, and the formula gives −∞. Its copies are
    instead taken to fill a cell as wide as the gap to the nearest other value. Rounded data thus
    get about the entropy that they had before rounding. A flat signal has no such gap, and gets
    the logarithm of the machine's precision, −36.04, in place of −∞.

    References
    ----------
    Kraskov, Stögbauer and Grassberger (2004). Estimating mutual information.
    Physical Review E 69, 066138.
    """
    k = check_int("k", k, 1)
    array = check_finite(x)
    if array.ndim == 0 or array.shape[-1] <= k:
        raise ValueError(f"x is too short: k={k} needs {k + 1} samples, got shape {array.shape}")
    entropies = [_entropy(np.sort(row), k) for row in array.reshape(-1, array.shape[-1])]
    return np.reshape(entropies, array.shape[:-1])[()]


def _entropy(ordered: Floats, k: int) -> float:
    n = len(ordered)
    if ordered[0] == ordered[-1]:
        return _FLAT
    # A value and its k nearest neighbours are k + 1 in a row, so try each place in such a run.
    distance = np.full(n, np.inf)
    first, last = ordered[: n - k], ordered[k:]
    for place in range(k + 1):
        span = slice(place, n - k + place)
        reach = np.maximum(ordered[span] - first, last - ordered[span])
        np.minimum(distance[span], reach, out=distance[span])

    apart = distance > 0
    total = np.log(2 * distance[apart]).sum() + apart.sum() * (digamma(n) - digamma(k))
    if not apart.all():
        values, copies = np.unique(ordered, return_counts=True)
        gaps = np.diff(values, prepend=-np.inf, append=np.inf)
        cells = np.minimum(gaps[:-1], gaps[1:])
        total += (copies * np.log(n * cells / copies))[copies > k].sum()
    return float(total / n)
