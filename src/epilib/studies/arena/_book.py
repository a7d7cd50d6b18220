"""The book's own pipeline."""

from collections.abc import Sequence
from typing import Any, Self

from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.ensemble import ExtraTreesClassifier, VotingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.utils.validation import check_is_fitted

from epilib._types import Labels
from epilib._validation import check_choice
from epilib.features import FeaturePipeline
from epilib.studies.arena._features import BLOCKS, BookFeatures

CLASSIFIERS = ("vote", "SVM", "logistic")


class Committee(ClassifierMixin, BaseEstimator):
    """The majority of an SVM, a logistic regression and a forest, or one of the first two."""

    def __init__(self, decider: str = "vote", random_state: Any = 0) -> None:
        self.decider = decider
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the members that have a say."""
        members = {
            "SVM": SVC(C=10),
            "logistic": LogisticRegression(max_iter=2000),
            "trees": ExtraTreesClassifier(100, random_state=self.random_state),
        }
        choices = members | {"vote": VotingClassifier(list(members.items()))}
        self.model_ = choices[check_choice("decider", self.decider, CLASSIFIERS)].fit(X, y)
        self.classes_ = self.model_.classes_
        return self

    def predict(self, X: ArrayLike) -> Labels:
        """Return each sample's class."""
        check_is_fitted(self)
        return self.model_.predict(X)


def make_pipeline(
    fs: float = 173.61,
    *,
    blocks: Sequence[str] = BLOCKS,
    classifier: str = "vote",
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the book's own pipeline, from raw signals of two seconds or more to labels.

    It describes the signal, its steps, four ITD components and ten TQWT sub-bands. No feature
    depends on the signal's offset or grows with its length.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz, 40 or more.
    blocks : sequence of {"size", "shape", "spectrum", "rhythm"}
        The features to use. Only ``"size"`` depends on the signal's unit.
    classifier : {"vote", "SVM", "logistic"}
        The majority of an SVM, a logistic regression and extremely randomised trees, or one of the
        first two alone. :func:`compete` chooses among the three inside each fold.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.

    Returns
    -------
    Pipeline
        With the steps ``"features"``, which needs no fit, ``"scale"`` and ``"classifier"``.
    """
    features = BookFeatures(fs, blocks=blocks, n_jobs=n_jobs, cache=cache)
    features._check()
    return FeaturePipeline(
        [
            ("features", features),
            ("scale", StandardScaler()),
            ("classifier", Committee(check_choice("classifier", classifier, CLASSIFIERS))),
        ]
    )
