"""The book's detector, which judges each window against its own channel's recent past."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.pipeline import Pipeline

from epilib._types import Floats
from epilib._validation import check_real
from epilib.evaluation.detection._bands import BandPowers

_LONGEST_PAST = 86_400  # seconds


@dataclass(frozen=True)
class Relative:
    """The detector ``relative``. Give it to :func:`train_detector` in place of a pipeline.

    Each feature ``x`` of a window becomes ``(x - m) / (|x| + |m|)``, where ``m`` is its median in
    the same channel's recent past. A gain cancels, and so does a unit. Boosted trees turn these
    changes into a probability, and the threshold is chosen on the training patients alone.

    Parameters
    ----------
    features : transformer, optional
        From windows to a table, with no fit, such as a paper's ``make_pipeline(fs)["features"]``.
        By default five band powers, line length and standard deviation, all from 1 to 28 Hz.
        A gain cancels only in features that it multiplies.
    span : float
        The seconds of the past to take the median of. 0 leaves the features as they are.
    gap : float
        The latest seconds to leave out of it, so that a seizure's start is not its own baseline.
    share : float
        The share of the training patients' seizure-free time that may be in alarm.

    Attributes
    ----------
    WINDOW : float
        The window that it was designed for: 2 s.

    Examples
    --------
    >>> detector = train_detector(Relative(), corpus, window=2, fs=250, channel="all")
    >>> detector.detect("night.edf", channel="all").events
    """

    WINDOW: ClassVar[float] = 2.0

    features: Any = None
    _: KW_ONLY
    span: float = 300.0
    gap: float = 10.0
    share: float = 0.01

    def __post_init__(self) -> None:
        check_real("span", self.span, 0, _LONGEST_PAST)
        check_real("gap", self.gap, 0, _LONGEST_PAST)
        check_real("share", self.share, 0, 1, open_low=True, open_high=True)


def as_pipeline(method: Relative, fs: float) -> Pipeline:
    """Return the steps on either side of the baseline."""
    features = BandPowers(fs) if method.features is None else method.features
    trees = HistGradientBoostingClassifier(
        learning_rate=0.15,
        max_iter=50,
        max_leaf_nodes=8,
        min_samples_leaf=10,
        max_bins=63,
        early_stopping=False,
        random_state=0,
    )
    return Pipeline([("features", features), ("classifier", trees)])


class Baseline:
    """One channel's recent past. It is given the channel's windows in order, a batch at a time."""

    def __init__(self, method: Relative, step: float) -> None:
        self._span = max(1, round(method.span / step)) if method.span else 0  # in windows
        self._gap = max(1, round(method.gap / step))
        self._past: Floats | None = None

    def change(self, X: Floats) -> Floats:
        """Return how far each feature lies from its median, from -1 to 1. NaN is passed over."""
        if not self._span:
            return X
        known = X if self._past is None else np.vstack([self._past, X])
        self._past = known[-(self._span + self._gap) :].copy()
        so_far = pd.DataFrame(known).rolling(self._span, min_periods=1).median().to_numpy()
        now = np.arange(len(known) - len(X), len(known))
        stop = np.maximum(now - self._gap + 1, 0)  # where each window's past ends
        seen = np.cumsum(np.insert(~np.isnan(known), 0, False, axis=0), axis=0)
        count = seen[stop] - seen[np.maximum(stop - self._span, 0)]
        # At the start, or after a long flat stretch, the windows up to now are all that there is.
        median = np.where(count >= min(self._gap, self._span), so_far[stop - 1], so_far[now])
        size = np.abs(X) + np.abs(median)
        return (X - median) / np.where(size > 0, size, 1)
