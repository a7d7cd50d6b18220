"""The eight statistics of each VMD mode of each one-second window."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._types import Floats, Ints
from epilib._validation import check_choice, check_int, check_real
from epilib.decompose import vmd
from epilib.features import FeatureStep, mode_features
from epilib.features.variation import summary_statistics
from epilib.io import check_signals
from epilib.papers.zhang2022._vote import WindowVote, note_width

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


@dataclass(eq=False, repr=False)
class WindowFeatures(FeatureStep):
    """Cut signals into one-second windows, and set the windows' features side by side.

    A window has the whole samples of a second: 173 at 173.61 Hz. What is left over is dropped.
    The columns are ordered by window, then by mode, then by statistic.
    """

    fs: float = 173.61
    _: KW_ONLY
    n_modes: int = 4
    alpha: float = 2000
    statistics: str | Sequence[str] = ALL_STATISTICS
    n_jobs: int | None = 1
    cache: bool = False

    @property
    def width(self) -> int:
        """The number of features of one window."""
        return len(columns_of(self.statistics, self.n_modes))

    def _check(self) -> None:
        check_real("fs", self.fs, 40)
        check_real("alpha", self.alpha, 0, open_low=True)
        columns_of(self.statistics, self.n_modes)

    def _table(self, signals: Floats) -> Floats:
        length = int(self.fs * WINDOW)
        check_signals(signals, min_samples=length, name="X")
        windows = signals[:, : signals.shape[1] // length * length].reshape(-1, length)
        params = {"n_modes": int(self.n_modes), "alpha": float(self.alpha)}
        every = self._recall(mode_features, windows, vmd, params, [summary_statistics], self.n_jobs)
        table = every[:, columns_of(self.statistics, self.n_modes)].reshape(len(signals), -1)
        note_width(table, self.width)
        return table

    def _names(self, n_samples: int) -> list[str]:
        return [
            f"second {second + 1} mode {mode + 1} {STATISTICS[column]}"
            for second in range(n_samples // int(self.fs * WINDOW))
            for mode in range(self.n_modes)
            for column in columns_of(self.statistics, n_modes=1)
        ]

    def _adapt(self, pipeline: Pipeline, changed: set[str]) -> None:
        for _, step in pipeline.steps:
            if isinstance(step, WindowVote):
                step.width = self.width
