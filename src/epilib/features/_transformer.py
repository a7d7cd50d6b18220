"""The transformer that joins feature functions to a decomposition."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags

from epilib._cache import cached
from epilib._parallel import run_blocks
from epilib._types import Floats
from epilib._validation import check_signals
from epilib.decompose import Decomposition

Feature = Callable[[Floats], ArrayLike]

_BLOCK_SAMPLES = 2**16  # of input at a time, so that the modes never fill the memory


def _mode_features(
    signals: Floats,
    decomposition: Callable[..., Decomposition],
    params: dict[str, Any],
    features: list[Feature],
    n_jobs: int | None,
) -> Floats:
    def describe(start: int, stop: int) -> Floats:
        modes = decomposition(signals[start:stop], **params).modes
        columns = [np.asarray(feature(modes), dtype=np.float64) for feature in features]
        for feature, values in zip(features, columns, strict=True):
            if values.shape[:2] != modes.shape[:2] or values.ndim > 3:
                raise ValueError(
                    f"features must map modes of shape {modes.shape} to (signals, modes) or "
                    f"(signals, modes, values), but {feature!r} gave {values.shape}"
                )
        return np.dstack(columns).reshape(len(modes), -1)

    max_rows = max(1, _BLOCK_SAMPLES // signals.shape[1])
    blocks = run_blocks(describe, len(signals), n_jobs, max_rows=max_rows)
    if len({block.shape[1] for block in blocks}) > 1:
        raise ValueError("The signals gave different numbers of modes; set n_modes in params")
    return np.concatenate(blocks)


class ModeFeatures(TransformerMixin, BaseEstimator):
    """Decompose each signal and describe each mode.

    The transformer learns nothing from the data, so it may be applied once, before
    cross-validation, without leaking.

    Parameters
    ----------
    decomposition : callable
        A function of :mod:`epilib.decompose`, or one like them.
    features : callable or sequence of callables
        Each maps modes of shape (signals, modes, samples) to (signals, modes) or to
        (signals, modes, values).
    params : dict, optional
        Keyword arguments of the decomposition.
    n_jobs : int
        The number of threads; -1 is every core.
    cache : bool
        Whether to keep the result in ``EPILIB_CACHE``. Functions from outside epilib and its
        libraries are never cached, because a change to them would go unseen.

    Examples
    --------
    >>> from epilib.decompose import itd
    >>> from epilib.features.statistics import moments
    >>> x = np.random.default_rng(0).standard_normal((2, 500))
    >>> ModeFeatures(itd, moments, params={"n_modes": 3}).transform(x).shape
    (2, 12)
    """

    def __init__(
        self,
        decomposition: Callable[..., Decomposition],
        features: Feature | Sequence[Feature],
        *,
        params: Mapping[str, Any] | None = None,
        n_jobs: int | None = 1,
        cache: bool = False,
    ) -> None:
        self.decomposition = decomposition
        self.features = features
        self.params = params
        self.n_jobs = n_jobs
        self.cache = cache

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Do nothing: there is nothing to learn."""
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return a row a signal: the first mode's features, then the second's, and so on."""
        signals = np.atleast_2d(check_signals(X, name="X"))
        features = [self.features] if callable(self.features) else list(self.features)
        if not features:
            raise ValueError("features must hold at least one function, got none")
        compute = cached(_mode_features) if self.cache else _mode_features
        return compute(signals, self.decomposition, dict(self.params or {}), features, self.n_jobs)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags
