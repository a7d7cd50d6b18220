"""The paper's three classifiers."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from epilib._types import Floats
from epilib._validation import check_choice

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
