"""The eight statistics of each VMD mode of each one-second window."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags

from epilib._types import Floats, Ints
from epilib._validation import check_choice, check_int, check_real, check_signals
from epilib.decompose import vmd
from epilib.features import ModeFeatures
from epilib.features.variation import summary_statistics

WINDOW = 1.0
STATISTICS = ("Max", "Min", "Ave", "Var", "Skew", "Kurt", "CV", "VI")
ALL_STATISTICS = "+".join(STATISTICS)


def columns_of(statistics: str | Sequence[str], n_modes: int = 4) -> Ints:
    """Return where statistics such as ``"Max+VI"`` lie among the features of one window."""
    names = statistics.split("+") if isinstance(statistics, str) else list(statistics)
    if not names:
        raise ValueError(f"statistics must name one or more of {STATISTICS}, got none")
    chosen = [check_choice("statistics", str(name).strip(), STATISTICS) for name in names]
    return np.flatnonzero(np.tile(np.isin(STATISTICS, chosen), check_int("n_modes", n_modes, 1)))


class WindowFeatures(TransformerMixin, BaseEstimator):
    """Cut signals into one-second windows, and set the windows' features side by side.

    A window has the whole samples of a second: 173 at 173.61 Hz. What is left over is dropped.
    """

    def __init__(
        self,
        fs: float,
        *,
        n_modes: int = 4,
        alpha: float = 2000,
        statistics: str | Sequence[str] = ALL_STATISTICS,
        n_jobs: int | None = 1,
        cache: bool = False,
    ) -> None:
        self.fs = fs
        self.n_modes = n_modes
        self.alpha = alpha
        self.statistics = statistics
        self.n_jobs = n_jobs
        self.cache = cache

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Do nothing: there is nothing to learn."""
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return a row a signal, ordered by window, then by mode, then by statistic."""
        length = int(check_real("fs", self.fs, 40) * WINDOW)
        columns = columns_of(self.statistics, self.n_modes)
        signals = np.atleast_2d(check_signals(X, min_samples=length, name="X"))
        windows = signals[:, : signals.shape[1] // length * length].reshape(-1, length)
        describe = ModeFeatures(
            vmd,
            summary_statistics,
            params={"n_modes": self.n_modes, "alpha": check_real("alpha", self.alpha)},
            n_jobs=self.n_jobs,
            cache=self.cache,
        )
        return describe.transform(windows)[:, columns].reshape(len(signals), -1)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags
