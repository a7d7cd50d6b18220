"""The paper's method, from raw signals to labels."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import check_is_fitted, check_X_y

from epilib._types import Floats, Labels
from epilib._validation import check_finite
from epilib.papers.zhang2022._features import ALL_STATISTICS, WindowFeatures, columns_of
from epilib.papers.zhang2022._models import N_CENTRES, make_classifier


class WindowVote(ClassifierMixin, BaseEstimator):
    """Train on windows, each with its signal's label, and label a signal by its windows' votes.

    A row holds any number of windows side by side, each ``width`` features wide, so the signals
    to be labelled need not be as long as those trained on.
    """

    def __init__(self, estimator: BaseEstimator, width: int) -> None:
        self.estimator = estimator
        self.width = width

    def _windows(self, X: ArrayLike) -> Floats:
        rows = check_finite(X, "X")
        if rows.ndim != 2 or not rows.size or rows.shape[1] % self.width:
            raise ValueError(
                f"X must have {self.width} features for each window, got shape {rows.shape}"
            )
        return rows.reshape(-1, self.width)

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the estimator to every window."""
        rows, labels = check_X_y(X, y)
        windows = self._windows(rows)
        labels = np.repeat(labels, len(windows) // len(rows))
        self.estimator_ = clone(self.estimator).fit(windows, labels)
        self.classes_ = self.estimator_.classes_
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Return the median of the windows' decision values: with two classes, a majority vote."""
        check_is_fitted(self)
        values = self.estimator_.decision_function(self._windows(X))
        return np.median(values.reshape(np.shape(X)[0], -1, *values.shape[1:]), axis=1)

    def predict(self, X: ArrayLike) -> Labels:
        """Return the class of each signal."""
        values = self.decision_function(X)
        return self.classes_[(values > 0).astype(int) if values.ndim == 1 else values.argmax(1)]


def make_pipeline(
    fs: float = 173.61,
    *,
    n_modes: int = 4,
    alpha: float = 2000,
    statistics: str | Sequence[str] = ALL_STATISTICS,
    classifier: str = "NLTWSVM",
    scaling: str = "standard",
    n_centres: int | None = N_CENTRES,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Return the pipeline: VMD of one-second windows, eight statistics a mode, twin SVM.

    The paper classifies single seconds. A longer signal is cut into seconds, every one of which is
    trained on, and it gets the class that the median of their decision values favours.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz, 40 or more.
    n_modes, alpha
        VMD's K and α, as :func:`epilib.decompose.vmd` takes them. The 2α of the paper's eq. 11,
        taken literally, is ``alpha=4000``.
    statistics : str or sequence of str
        Some of ``STATISTICS``, such as ``"Max+Min+VI"``.
    classifier, scaling, n_centres
        See :func:`make_classifier`.
    n_jobs : int
        The number of threads that compute features; -1 is every core.
    cache : bool
        Whether to keep the features in ``EPILIB_CACHE``.

    Returns
    -------
    Pipeline
        The steps ``"features"`` and ``"classifier"``, from signals of shape (n, samples) to labels.
    """
    features = WindowFeatures(
        fs, n_modes=n_modes, alpha=alpha, statistics=statistics, n_jobs=n_jobs, cache=cache
    )
    model = make_classifier(classifier, scaling=scaling, n_centres=n_centres)
    vote = WindowVote(model, width=len(columns_of(statistics, n_modes)))
    return Pipeline([("features", features), ("classifier", vote)])
