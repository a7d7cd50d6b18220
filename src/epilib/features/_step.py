"""The first step of every pipeline, and the pipeline that keeps its later steps in line with it."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import Pipeline
from sklearn.utils import Tags

from epilib._cache import cached
from epilib._types import Floats, Labels
from epilib.io import check_signals

T = TypeVar("T")


class FeatureStep(TransformerMixin, BaseEstimator):
    """Turns signals into a table with named columns, and learns nothing.

    It may therefore be applied once, before cross-validation, without leaking. A subclass is a
    dataclass whose fields are its parameters, ``cache`` among them. It defines ``_table`` and
    ``_names``, and ``_check`` and ``_adapt`` if it needs them.
    """

    _aliases: ClassVar[Mapping[str, str]] = {}  # other names that set_params takes
    _last_shape: tuple[int | None, int | None] = (None, None)  # samples in, columns out

    def _check(self) -> None:
        """Raise an error that names a bad parameter."""

    def _table(self, signals: Floats) -> Floats:
        """Return a row for each of a checked batch of signals."""
        raise NotImplementedError

    def _names(self, n_samples: int) -> list[str]:
        """Return the names of the columns for signals of this length."""
        raise NotImplementedError

    def _adapt(self, pipeline: Pipeline, changed: set[str]) -> None:
        """Bring the later steps in line, given the parameters that have just been changed."""

    def _recall(self, function: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call a pure function of epilib, through the cache if that is switched on."""
        return (cached(function) if self.cache else function)(*args, **kwargs)

    def _signals(self, X: ArrayLike) -> Floats:
        self._check()
        return np.atleast_2d(check_signals(X, name="X"))

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Check the parameters and note the signals' length. There is nothing to learn."""
        self._last_shape = (self._signals(X).shape[1], None)
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return a row of features for each signal."""
        signals = self._signals(X)
        table = self._table(signals)
        self._last_shape = (signals.shape[1], table.shape[1])
        return table

    def fit_transform(self, X: ArrayLike, y: ArrayLike | None = None) -> Floats:
        """Return a row of features for each signal, as :meth:`transform` does."""
        return self.transform(X)

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> Labels:
        """Return the columns' names, for signals as long as the last ones seen."""
        self._check()
        n_samples = self._last_shape[0]
        if n_samples is None and input_features is not None:
            n_samples = np.size(input_features)
        if n_samples is None:
            raise NotFittedError(
                "The columns can depend on the signals' length, so call fit or transform first"
            )
        return np.array(self._names(n_samples), dtype=object)

    def set_params(self, **params: Any) -> Self:
        """Set parameters by name. A dict given as ``params`` or ``kw_args`` sets several."""
        own = self.get_params(deep=False)
        for bundle in ("params", "kw_args"):
            if bundle not in own:
                params = {**(params.pop(bundle, None) or {}), **params}
        self._last_shape = (self._last_shape[0], None)
        return super().set_params(**{self._aliases.get(k, k): v for k, v in params.items()})

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags


class FeaturePipeline(Pipeline):
    """A pipeline in which setting ``features__NAME`` equals building it with that argument."""

    def _feature_settings(self) -> dict[str, str]:
        first = self.steps[0][1] if self.steps else None
        settings = first.get_params(deep=False) if isinstance(first, FeatureStep) else {}
        return {name: repr(value) for name, value in settings.items()}

    def _follow(self, changed: set[str]) -> None:
        if len(self.steps) > 1 and isinstance(first := self.steps[0][1], FeatureStep):
            first._adapt(self, changed)

    def set_params(self, **params: Any) -> Self:
        """Set the features' parameters, adapt the later steps to them, and then set the rest."""
        first = {k: v for k, v in params.items() if k.split("__")[0] in ("steps", "features")}
        before = self._feature_settings()
        super().set_params(**first)
        self._follow({name for name, _ in self._feature_settings().items() - before.items()})
        return super().set_params(**{k: v for k, v in params.items() if k not in first})

    def fit(self, X: ArrayLike, y: ArrayLike | None = None, **params: Any) -> Self:
        """Fit the steps in turn, as any pipeline does."""
        self._follow(set())  # the first step may have been changed directly
        return super().fit(X, y, **params)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            self._follow(set())
        return super().__getitem__(index)
