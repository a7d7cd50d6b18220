"""Correlation-based feature selection with a genetic search."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.features._discretise import discretise as discretise
from epilib.features._discretise import symmetrical_uncertainty

__all__ = ["CorrelationSelector"]

_Masks = NDArray[np.bool_]


class CorrelationSelector(SelectorMixin, BaseEstimator):
    r"""Keep features that go with the class and not with each other (CFS).

    A subset :math:`S` has the merit

    .. math:: \sum_{i \in S} r_{ic} \Big/ \sqrt{\sum_{i \in S} \sum_{j \in S} r_{ij}},

    where :math:`r` is the symmetrical uncertainty between two discretised features, or between
    one and the class :math:`c`. A simple genetic algorithm looks for the subset of highest
    merit. NaN is allowed and counts as a value of its own.

    Parameters
    ----------
    population : int
        How many subsets each generation holds.
    n_generations : int
        How many generations are bred from the random first one.
    crossover : float
        The probability that two parents swap the tails of their lists of features.
    mutation : float
        The probability that a child gains or loses any one feature.
    locally_predictive : bool
        After the search, go through the other features from the most relevant down, and add each
        that goes with the class more than with any feature already kept.
    random_state : int, RandomState or None
        Seed of the search.

    Attributes
    ----------
    relevance_ : ndarray of shape (n_features,)
        Each feature's symmetrical uncertainty with the class.
    redundancy_ : ndarray of shape (n_features, n_features)
        The same between features, with ones on the diagonal.
    merit_ : float
        The merit of the best subset that the search met, before any addition.
    support_ : ndarray of shape (n_features,)
        Which features are kept: always at least one.
    n_features_in_ : int
        The number of features seen in ``fit``.

    References
    ----------
    M. A. Hall (1999). Correlation-based feature selection for machine learning. PhD thesis,
    University of Waikato.

    Examples
    --------
    >>> from sklearn.datasets import load_iris
    >>> CorrelationSelector().fit(*load_iris(return_X_y=True)).get_support(indices=True)
    array([2, 3])
    """

    def __init__(
        self,
        *,
        population: int = 20,
        n_generations: int = 20,
        crossover: float = 0.6,
        mutation: float = 0.033,
        locally_predictive: bool = True,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        self.population = population
        self.n_generations = n_generations
        self.crossover = crossover
        self.mutation = mutation
        self.locally_predictive = locally_predictive
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose the features.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The features, with NaN where one is missing.
        y : array_like of shape (n_samples,)
            The classes.

        Returns
        -------
        CorrelationSelector
            This selector, fitted.
        """
        check_int("population", self.population, 2)
        check_int("n_generations", self.n_generations, 0)
        check_real("crossover", self.crossover, 0, 1)
        check_real("mutation", self.mutation, 0, 1)
        check_choice("locally_predictive", self.locally_predictive, (True, False))
        features, labels = validate_data(
            self, X, y, dtype=np.float64, ensure_all_finite="allow-nan"
        )
        check_classification_targets(labels)
        names, classes = np.unique(labels, return_inverse=True)
        if len(names) < 2:
            raise ValueError("y must hold at least two classes, got 1 class")

        columns = [discretise(column, classes) for column in features.T]
        shared = symmetrical_uncertainty([classes, *columns])
        np.fill_diagonal(shared, 1)
        self.relevance_, self.redundancy_ = shared[0, 1:], shared[1:, 1:]

        # A feature that says nothing about the class can only lower a merit, so it is dropped.
        # If all are like that, the first stands in for them.
        best = self._search() & (self.relevance_ > 0)
        if not best.any():
            best[np.argmax(self.relevance_)] = True
        self.merit_ = float(self._merit(best[np.newaxis])[0])
        self.support_ = self._add_locally_predictive(best) if self.locally_predictive else best
        return self

    def _merit(self, subsets: _Masks) -> Floats:
        overlap = ((subsets @ self.redundancy_) * subsets).sum(axis=1)
        return subsets @ self.relevance_ / np.sqrt(np.maximum(overlap, 1))

    def _search(self) -> _Masks:
        """Breed subsets, and return the best that was ever seen."""
        rng = check_random_state(self.random_state)
        size, n = self.population, self.n_features_in_
        # Each founder has its own density, so that small and large subsets both occur.
        subsets = rng.rand(size, n) < rng.rand(size, 1)
        for _ in range(self.n_generations):
            merits = self._merit(subsets)
            mothers, fathers = subsets[rng.choice(size, (2, size), p=_chances(merits))]
            cuts = np.where(rng.rand(size) < self.crossover, rng.randint(1, max(n, 2), size), n)
            children = np.where(np.arange(n) < cuts[:, np.newaxis], mothers, fathers)
            children ^= rng.rand(size, n) < self.mutation
            children[0] = subsets[np.argmax(merits)]  # the best always survives
            subsets = children
        return subsets[np.argmax(self._merit(subsets))]

    def _add_locally_predictive(self, subset: _Masks) -> _Masks:
        kept = subset.copy()
        for i in np.argsort(-self.relevance_, kind="stable"):
            kept[i] |= self.relevance_[i] > self.redundancy_[i, kept].max()
        return kept

    def _get_support_mask(self) -> _Masks:
        check_is_fitted(self)
        return self.support_

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.target_tags.required = True
        return tags


def _chances(merits: Floats) -> Floats:
    """Each subset's chance to be a parent: linear in merit, the best at most twice the mean."""
    lead = merits - merits.mean()
    weights = 1 + lead / (np.abs(lead).max() or 1)
    weights = np.maximum(weights, 1e-12)  # rounding can put equal merits all below their mean
    return weights / weights.sum()
