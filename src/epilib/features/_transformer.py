"""The transformer that joins feature functions to a decomposition."""

import inspect
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.exceptions import NotFittedError

from epilib._parallel import run_blocks
from epilib._types import Floats
from epilib.decompose import Decomposition
from epilib.features._step import FeatureStep

Feature = Callable[[Floats], ArrayLike]

_BLOCK_SAMPLES = 2**16  # of input at a time, so that the modes never fill the memory


def in_blocks(describe: Callable[[Floats], Floats], signals: Floats, n_jobs: int | None) -> Floats:
    """Describe a batch a few signals at a time, on threads, and stack the rows."""
    blocks = run_blocks(
        lambda start, stop: describe(signals[start:stop]),
        len(signals),
        n_jobs,
        max_rows=max(1, _BLOCK_SAMPLES // signals.shape[1]),
    )
    if len({block.shape[1:] for block in blocks}) > 1:
        raise ValueError("The signals gave different numbers of modes; set n_modes in params")
    return np.concatenate(blocks)


def _apply(feature: Feature, modes: Floats) -> Floats:
    values = np.asarray(feature(modes), dtype=np.float64)
    if values.shape[:2] != modes.shape[:2] or values.ndim > 3:
        raise ValueError(
            f"features must map modes of shape {modes.shape} to (signals, modes) or "
            f"(signals, modes, values), but {feature!r} gave {values.shape}"
        )
    return values


def mode_features(
    signals: Floats,
    decomposition: Callable[..., Decomposition],
    params: dict[str, Any],
    features: list[Feature],
    n_jobs: int | None,
) -> Floats:
    """Return a row a signal: the first mode's features, then the second's, and so on."""

    def describe(block: Floats) -> Floats:
        modes = decomposition(block, **params).modes
        return np.dstack([_apply(feature, modes) for feature in features]).reshape(len(modes), -1)

    return in_blocks(describe, signals, n_jobs)


def _label(feature: Any) -> str:
    function = getattr(feature, "func", feature)  # of a partial
    return getattr(function, "__name__", type(function).__name__).strip("_<>")


@dataclass(eq=False, repr=False)
class ModeFeatures(FeatureStep):
    """Decompose each signal and describe each mode.

    A row holds the first mode's features, then the second's, and so on. The transformer learns
    nothing from the data, so it may be applied once, before cross-validation, without leaking.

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

    decomposition: Callable[..., Decomposition]
    features: Feature | Sequence[Feature]
    _: KW_ONLY
    params: Mapping[str, Any] | None = None
    n_jobs: int | None = 1
    cache: bool = False

    def _functions(self) -> list[Feature]:
        return [self.features] if callable(self.features) else list(self.features)

    def _check(self) -> None:
        if not self._functions():
            raise ValueError("features must hold at least one function, got none")

    def _table(self, signals: Floats) -> Floats:
        params = dict(self.params or {})
        return self._recall(
            mode_features, signals, self.decomposition, params, self._functions(), self.n_jobs
        )

    def _names(self, n_samples: int) -> list[str]:
        # Only a trial tells how many values a function gives, and how many modes are the default.
        noise = np.random.default_rng(0).standard_normal((1, n_samples))
        modes = self.decomposition(noise, **(self.params or {})).modes
        labels = [
            _label(feature)
            for feature in self._functions()
            for _ in range(_apply(feature, modes)[0, 0].size)
        ]
        names, seen = [], Counter[str]()
        for label in labels:
            seen[label] += 1
            names.append(f"{label} {seen[label]}" if labels.count(label) > 1 else label)
        width = self._last_shape[1]
        if width is None and self._finds_its_own_count():
            raise NotFittedError(
                "The signals decide the number of modes, so set n_modes or call transform first"
            )
        n_modes = modes.shape[1] if width is None else width // len(names)
        return [f"mode {mode + 1} {name}" for mode in range(n_modes) for name in names]

    def _finds_its_own_count(self) -> bool:
        declared = inspect.signature(self.decomposition).parameters.get("n_modes")
        return (self.params or {}).get("n_modes", declared.default if declared else 0) is None
