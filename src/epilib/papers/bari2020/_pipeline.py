"""The paper's method as a scikit-learn pipeline."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.svm import SVC

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.features.normalisation import BY, ORDERS, SCOPES, MaxRescaler
from epilib.papers.bari2020._features import DEGREES, FEATURES, SPECTRA, TrimmedFeatures

CLASSIFIERS = ("QDA", "linear SVM", "weighted KNN")

# Added to the variances of standardised features. It only keeps a covariance invertible when a
# class is flat or has fewer signals than features.
_RIDGE = 1e-10


class RidgeCovariance(BaseEstimator):
    """The sample covariance, with a tiny constant on its diagonal."""

    def fit(self, X: Floats, y: ArrayLike | None = None) -> Self:
        """Estimate ``covariance_`` from the rows of ``X``."""
        self.covariance_ = np.cov(X, rowvar=False) + _RIDGE * np.eye(X.shape[1])
        return self


def inverse_square(distances: Floats) -> Floats:
    """Weigh neighbours by 1 / distance². A neighbour at distance 0 outvotes the others."""
    return 1 / np.maximum(distances, 1e-100) ** 2


def average_over_modes(table: Floats) -> Floats:
    """Average each of the eight features over the IMFs."""
    return table.reshape(len(table), -1, len(FEATURES)).mean(axis=1)


def make_classifier(name: str = "QDA") -> Pipeline:
    """Return one of the paper's classifiers, behind a step that standardises the features.

    The paper gives no settings. The SVM has C = 1, and the KNN has ten neighbours weighted by
    the inverse square of their distance.

    Parameters
    ----------
    name : {"QDA", "linear SVM", "weighted KNN"}
    """
    classifiers = {
        "QDA": QuadraticDiscriminantAnalysis(
            solver="eigen", covariance_estimator=RidgeCovariance(), tol=0
        ),
        "linear SVM": SVC(kernel="linear"),
        "weighted KNN": KNeighborsClassifier(10, weights=inverse_square),
    }
    chosen = classifiers[check_choice("classifier", name, CLASSIFIERS)]
    return Pipeline([("scale", StandardScaler()), ("classify", chosen)])


def make_pipeline(
    fs: float = 173.61,
    *,
    n_modes: int = 6,
    n_trials: int = 500,
    noise: float = 0.2,
    random_state: int = 0,
    threshold: float = 0.2,
    share: float = 0.05,
    by: str = "magnitude",
    order: str = "kept",
    scope: str = "mode",
    spectrum: str = "two-sided",
    average: bool = True,
    classifier: str = "QDA",
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the paper's method, from raw signals of shape (signals, samples) to labels.

    The first step, ``"features"``, learns nothing: it gives the eight features and the peak of
    each trimmed IMF. The maxima are fitted in the next step, which scales the features exactly
    as scaling the IMFs would. The defaults follow the text, and the trim is by magnitude because
    only that separates the classes by kurtosis as the paper says of its Figure 4.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz.
    n_modes : int
        The number of IMFs.
    n_trials : int
        The number of noise realisations. The time taken is proportional to it.
    noise : float
        The noise level, which the paper does not give; see :func:`epilib.decompose.ceemdan`.
    random_state : int
        The seed of the noise.
    threshold : float
        The limit of the SD rule that ends sifting, which the paper does not give.
    share : float
        The share of each IMF's samples to discard.
    by : {"magnitude", "value", "rectified"}
    order : {"kept", "sorted"}
        The reading of the trim; see :func:`epilib.features.normalisation.trim`.
    scope : {"mode", "signal", "none"}
        The reading of the maximum; see :class:`epilib.features.normalisation.MaxNormaliser`.
    spectrum : {"two-sided", "one-sided"}
        Whether the spectral features sum over every bin, as printed, or up to ``fs / 2``.
    average : bool
        Whether to average each feature over the IMFs, or to keep ``8 * n_modes`` features.
    classifier : {"QDA", "linear SVM", "weighted KNN"}
    n_jobs : int
        The number of threads that decompose; -1 is every core.
    cache : bool
        Whether to keep IMFs and features in ``EPILIB_CACHE``.

    Returns
    -------
    sklearn.pipeline.Pipeline
    """
    features = TrimmedFeatures(
        check_real("fs", fs, 0, open_low=True),
        n_modes=check_int("n_modes", n_modes, 1),
        n_trials=check_int("n_trials", n_trials, 1),
        noise=check_real("noise", noise, 0),
        noise_seed=check_int("random_state", random_state, 0),
        threshold=check_real("threshold", threshold, 0, open_low=True),
        share=check_real("share", share, 0, 1, open_high=True),
        by=check_choice("by", by, BY),
        order=check_choice("order", order, ORDERS),
        spectrum=check_choice("spectrum", spectrum, SPECTRA),
        n_jobs=n_jobs,
        cache=cache,
    )
    normalise = MaxRescaler(DEGREES, scope=check_choice("scope", scope, SCOPES))
    steps = [("features", features), ("normalise", normalise)]
    if check_choice("average", average, (True, False)):
        steps.append(("average", FunctionTransformer(average_over_modes)))
    return Pipeline([*steps, *make_classifier(classifier).steps])
