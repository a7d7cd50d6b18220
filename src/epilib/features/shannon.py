"""Shannon entropy of a series of real numbers, in the forms that go by that name."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import entr  # -p ln p, and 0 at p = 0

from epilib._types import Floats
from epilib._validation import check_choice, check_finite, check_int

__all__ = ["shannon_entropy"]

FORMS = ("histogram", "distinct", "share", "raw", "squared", "deviation")

# A range this small beside the values themselves is rounding error, not variation.
_ROUNDING = 1e-12


def shannon_entropy(x: ArrayLike, *, form: str = "histogram", n_bins: int = 64) -> Floats:
    r"""Shannon entropy :math:`-\sum_i p_i \ln p_i` over the last axis.

    The formula needs probabilities, and a signal is a list of values :math:`v_i`. ``form`` says
    how to get from one to the other.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        The values.
    form : {"histogram", "distinct", "share", "raw", "squared", "deviation"}
        ``"histogram"``
            :math:`p_i` is the share of samples in bin :math:`i` of the series' own range.
        ``"distinct"``
            :math:`p_i` is the share of samples equal to the :math:`i`-th distinct value. When no
            value repeats this is :math:`\ln N`, whatever the signal.
        ``"share"``
            :math:`p_i = |v_i| / \sum_j |v_j|`: how evenly the total is spread over time.
        ``"raw"``
            :math:`+\sum_i |v_i| \ln |v_i|`, with the values in the place of probabilities.
        ``"squared"``
            :math:`-\sum_i v_i^2 \ln v_i^2`, the cost function of wavelet packets that MATLAB's
            ``wentropy`` calls "shannon".
        ``"deviation"``
            :math:`+\sum_i d_i \log_{10} d_i`, with :math:`d_i = |v_i - \bar v|`, the distance
            from the series' mean.

        The first three are entropies and do not depend on the unit of ``x``. The others are
        not, and change with the unit and the number of samples: ``"raw"`` and ``"squared"``
        mostly measure size, and ``"deviation"`` spread.
    n_bins : int
        The number of equal bins for ``"histogram"``.

    Returns
    -------
    ndarray of shape (...)
        One value for each series, in nats for the first three forms.
        A series of zeros gives 0 in every form.

    Examples
    --------
    >>> round(float(shannon_entropy([0, 0, 1, 1], n_bins=2)), 4)  # a fair coin: ln 2
    0.6931
    """
    check_choice("form", form, FORMS)
    n_bins = check_int("n_bins", n_bins, 1)
    values = check_finite(x)
    if values.ndim == 0 or values.size == 0:
        raise ValueError(f"x must have shape (..., samples) and not be empty, got {values.shape}")
    if form == "raw":
        return 0.0 - entr(np.abs(values)).sum(axis=-1)
    if form == "deviation":
        distances = np.abs(values - values.mean(axis=-1, keepdims=True))
        return 0.0 - entr(distances).sum(axis=-1) / np.log(10)
    if form == "squared":
        return entr(values**2).sum(axis=-1)
    if form == "histogram":
        weights = _count(_bin_numbers(values, n_bins), n_bins)
    elif form == "distinct":
        weights = _count(_ranks(values), values.shape[-1])
    else:
        weights = np.abs(values)
    total = weights.sum(axis=-1, keepdims=True)
    return entr(weights / np.where(total > 0, total, 1)).sum(axis=-1)


def _bin_numbers(values: Floats, n_bins: int) -> np.ndarray:
    low = values.min(axis=-1, keepdims=True)
    span = values.max(axis=-1, keepdims=True) - low
    span[span <= _ROUNDING * np.abs(low)] = np.inf
    return np.minimum(((values - low) / span * n_bins).astype(np.int64), n_bins - 1)


def _ranks(values: Floats) -> np.ndarray:
    """Number the sorted values of each series so that equal ones share a number."""
    ordered = np.sort(values, axis=-1)
    return np.cumsum(np.diff(ordered, prepend=ordered[..., :1]) > 0, axis=-1)


def _count(numbers: np.ndarray, size: int) -> Floats:
    """Count how often each of 0 … size - 1 occurs in each series."""
    rows = numbers.reshape(-1, numbers.shape[-1])
    counts = np.array([np.bincount(row, minlength=size) for row in rows], dtype=np.float64)
    return counts.reshape(*numbers.shape[:-1], size)
