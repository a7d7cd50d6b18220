"""Trimming the highest samples of a mode, and scaling modes by their maxima."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from epilib._types import Floats, Labels
from epilib._validation import check_choice, check_finite, check_real

__all__ = ["MaxNormaliser", "MaxRescaler", "trim"]

BY = ("magnitude", "value", "rectified")
ORDERS = ("kept", "sorted")
SCOPES = ("mode", "signal", "none")


def trim(
    x: ArrayLike, share: float = 0.05, *, by: str = "magnitude", order: str = "kept"
) -> Floats:
    """Discard the highest samples of each signal.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Signals along the last axis.
    share : float, default=0.05
        The share of samples to discard, from 0 up to but not including 1. The count is rounded
        to the nearest whole number, and one sample always stays.
    by : {"magnitude", "value", "rectified"}, default="magnitude"
        What "highest" means. "value" cuts only the crests, and "magnitude" crests and troughs.
        "rectified" cuts as "magnitude" does and also drops the signs of the samples that stay.
        Of equal samples, the later ones go first.
    order : {"kept", "sorted"}, default="kept"
        "kept" closes the gaps and leaves the samples in their order in time. "sorted" leaves
        them from lowest to highest, in the sense of ``by``.

    Returns
    -------
    ndarray of shape (..., fewer samples)

    Examples
    --------
    >>> trim([3, -9, 5, 1], 0.25, by="value").tolist()
    [3.0, -9.0, 1.0]
    >>> trim([3, -9, 5, 1], 0.25, order="sorted").tolist()
    [1.0, 3.0, 5.0]
    """
    x = check_finite(x)
    if x.ndim == 0 or x.shape[-1] == 0:
        raise ValueError(f"x needs at least 1 sample on its last axis, got shape {x.shape}")
    share = check_real("share", share, 0, 1, open_high=True)
    check_choice("by", by, BY)
    check_choice("order", order, ORDERS)
    n_kept = max(1, x.shape[-1] - round(share * x.shape[-1]))
    height = x if by == "value" else np.abs(x)
    if by == "rectified":
        x = height
    if order == "sorted":
        if by == "magnitude":
            return np.take_along_axis(x, np.argsort(height, kind="stable")[..., :n_kept], axis=-1)
        return np.sort(x)[..., :n_kept]

    # Finding the limit needs no sort. Samples equal to it fill the places that are left.
    limit = np.partition(height, n_kept - 1)[..., n_kept - 1 : n_kept]
    below, level = height < limit, height == limit
    places = n_kept - below.sum(axis=-1, keepdims=True)
    keep = below | (level & (level.cumsum(axis=-1) <= places))
    return x[keep].reshape(*x.shape[:-1], n_kept)


def _factors(peaks: Floats, maxima: Floats, scope: str) -> Floats:
    """Return the factor for each of the (signals, modes) peaks. A mode of zeros gets 1."""
    if peaks.shape[1] != len(maxima):
        raise ValueError(f"X must have {len(maxima)} modes, as in fit, got {peaks.shape[1]}")
    check_choice("scope", scope, SCOPES)
    divisor = {"mode": maxima, "signal": peaks, "none": np.ones(1)}[scope]
    return np.broadcast_to(1 / np.where(divisor > 0, divisor, 1), peaks.shape)


class MaxNormaliser(TransformerMixin, BaseEstimator):
    """Trim modes, then divide them by a largest absolute value.

    Takes and returns arrays of shape (signals, modes, samples). In a pipeline the maxima come
    from the training folds alone, so a new signal may exceed 1.

    Parameters
    ----------
    scope : {"mode", "signal", "none"}, default="mode"
        Where the maximum is taken. "mode": over all training signals, one for each mode, which
        keeps the differences in amplitude between signals. "signal": in each mode of each
        signal, which removes them. "none" only trims.
    share : float, default=0.05
    by : {"magnitude", "value", "rectified"}, default="magnitude"
    order : {"kept", "sorted"}, default="kept"
        How to trim; see :func:`trim`.

    Attributes
    ----------
    maxima_ : ndarray of shape (modes,)
        The largest absolute value of each trimmed mode in the training signals.

    See Also
    --------
    MaxRescaler : The same scaling, applied to features that are already computed.
    """

    def __init__(
        self,
        *,
        scope: str = "mode",
        share: float = 0.05,
        by: str = "magnitude",
        order: str = "kept",
    ) -> None:
        self.scope = scope
        self.share = share
        self.by = by
        self.order = order

    def _trim(self, X: ArrayLike) -> Floats:
        modes = check_finite(X, "X")
        if modes.ndim != 3 or modes.size == 0:
            raise ValueError(f"X must have shape (signals, modes, samples), got {modes.shape}")
        return trim(modes, self.share, by=self.by, order=self.order)

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Find the maximum of each mode. The labels ``y`` are not used."""
        check_choice("scope", self.scope, SCOPES)
        self.maxima_ = np.abs(self._trim(X)).max(axis=(0, 2))
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return the trimmed and scaled modes."""
        check_is_fitted(self)
        modes = self._trim(X)
        factors = _factors(np.abs(modes).max(axis=-1), self.maxima_, self.scope)
        return modes * factors[..., np.newaxis]


class MaxRescaler(TransformerMixin, BaseEstimator):
    """Give features the values that they would have if the modes had been max normalised.

    A feature has degree *d* if multiplying a mode by *c* > 0 multiplies the feature by *c* to
    the power *d*: 1 for the mean, 2 for the variance, 0 for kurtosis. Such features can be
    computed once and scaled in each fold, which spares keeping the modes.

    A row of the input holds, mode after mode, the mode's features and then its largest absolute
    value. The output has the same layout without these peaks.

    Parameters
    ----------
    degrees : sequence of float
        The degree of each feature of a mode.
    scope : {"mode", "signal", "none"}, default="mode"
        Where the maximum is taken; see :class:`MaxNormaliser`.

    Attributes
    ----------
    maxima_ : ndarray of shape (modes,)
        The largest peak of each mode in the training signals.
    """

    def __init__(self, degrees: Sequence[float], *, scope: str = "mode") -> None:
        self.degrees = degrees
        self.scope = scope

    def _split(self, X: ArrayLike) -> tuple[Floats, Floats]:
        table = check_finite(X, "X")
        width = len(self.degrees) + 1
        if table.ndim != 2 or table.size == 0 or table.shape[1] % width:
            raise ValueError(
                f"X must have a row a signal and {width} columns a mode (its features and its "
                f"peak), got shape {table.shape}"
            )
        by_mode = table.reshape(len(table), -1, width)
        peaks = by_mode[..., -1]
        if peaks.min() < 0:
            raise ValueError(
                f"the last column of each mode in X must be a peak of at least 0, got {peaks.min()}"
            )
        return by_mode[..., :-1], peaks

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Find the maximum of each mode. The labels ``y`` are not used."""
        check_choice("scope", self.scope, SCOPES)
        self.maxima_ = self._split(X)[1].max(axis=0)
        validate_data(self, X, skip_check_array=True)  # notes the columns' number and names
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return the scaled features, of shape (signals, modes × features)."""
        check_is_fitted(self)
        features, peaks = self._split(X)
        factors = _factors(peaks, self.maxima_, self.scope)
        scaled = features * factors[..., np.newaxis] ** check_finite(self.degrees, "degrees")
        return scaled.reshape(len(scaled), -1)

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> Labels:
        """Return the names of the input's columns, without those of the peaks."""
        check_is_fitted(self)
        if input_features is None:
            numbered = [f"x{column}" for column in range(self.n_features_in_)]
            input_features = getattr(self, "feature_names_in_", numbered)
        names = np.asarray(input_features, dtype=object)
        if names.shape != (self.n_features_in_,):
            raise ValueError(
                f"input_features must hold {self.n_features_in_} names, got shape {names.shape}"
            )
        return names.reshape(len(self.maxima_), -1)[:, :-1].ravel()
