"""From the labels of windows to the label of a signal."""

import weakref
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.utils.validation import check_is_fitted, check_X_y

from epilib._types import Floats, Labels
from epilib._validation import check_finite, check_int

FIRST_WINDOW = "second 1 "  # how the names of the first window's columns begin

# An array cannot say where its windows end, and any divisor of its columns would fit. So the width
# of each table is noted here, by the table's id, for as long as the table lives.
_widths: dict[int, int] = {}


def note_width(table: Floats, width: int) -> None:
    """Let any vote that is handed this table know how many features its windows have."""
    _widths[id(table)] = width
    weakref.finalize(table, _widths.pop, id(table), None)


class WindowVote(ClassifierMixin, BaseEstimator):
    """Train on windows, each with its signal's label, and label a signal by its windows' votes.

    A row holds any number of windows side by side, so the signals to be labelled need not be as
    long as those trained on. A table that comes straight from the feature step, or has its names,
    tells how many features a window has. For any other, that is ``width``.
    """

    def __init__(self, estimator: BaseEstimator, width: int) -> None:
        self.estimator = estimator
        self.width = width

    def _width_of(self, X: ArrayLike) -> int:
        names = X.columns if isinstance(X, pd.DataFrame) else []
        named = sum(str(name).startswith(FIRST_WINDOW) for name in names)
        return named or _widths.get(id(X)) or check_int("width", self.width, 1)

    def _windows(self, X: ArrayLike) -> Floats:
        rows = check_finite(X, "X")
        if rows.ndim != 2 or not rows.size or rows.shape[1] % self.width_:
            raise ValueError(
                f"X must have {self.width_} features for each window, got shape {rows.shape}"
            )
        return rows.reshape(-1, self.width_)

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the estimator to every window."""
        self.width_ = self._width_of(X)
        rows, labels = check_X_y(X, y)
        windows = self._windows(rows)
        labels = np.repeat(labels, len(windows) // len(rows))
        self.estimator_ = clone(self.estimator).fit(windows, labels)
        self.classes_ = self.estimator_.classes_
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Return the median of the windows' decision values: with two classes, a majority vote."""
        check_is_fitted(self, "estimator_")
        if (width := self._width_of(X)) != self.width_:
            raise ValueError(
                f"The classifier was fitted to {self.width_} features for each window, but there "
                f"are {width}: fit it again after changing n_modes or statistics"
            )
        values = self.estimator_.decision_function(self._windows(X))
        return np.median(values.reshape(np.shape(X)[0], -1, *values.shape[1:]), axis=1)

    def predict(self, X: ArrayLike) -> Labels:
        """Return the class of each signal."""
        values = self.decision_function(X)
        return self.classes_[(values > 0).astype(int) if values.ndim == 1 else values.argmax(1)]
