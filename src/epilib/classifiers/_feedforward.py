"""A network with one hidden layer, trained by the Levenberg–Marquardt method."""

import warnings
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from epilib._types import Floats, Labels
from epilib._validation import check_int, check_real
from epilib.classifiers._marquardt import Weights, descend, loss_of, outputs_of


class FeedforwardClassifier(ClassifierMixin, BaseEstimator):
    """A network of logistic hidden units and linear outputs, fitted by Levenberg–Marquardt.

    It minimises the squared error to targets of ±1, with one output for two classes and one a
    class otherwise. Inputs are mapped to [-1, 1] first. A step solves a linear system in all the
    weights, so the method suits networks of up to a few thousand of them.

    Parameters
    ----------
    n_hidden : int
        The number of hidden units.
    damping : float
        The first value of μ. A larger one makes the first steps more cautious. Later values never
        fall below 0.001, which keeps the result independent of rounding.
    validation_fraction : float
        The share of each class that is held back to stop training early; 0 holds none back.
    patience : int
        Training stops after this many steps without a better validation error, and goes back to
        the best weights.
    max_iter : int
        The most steps to take.
    tol : float
        The least fall in the mean squared error that counts as better. Training also stops when
        the error itself is below it.
    random_state : int, RandomState or None
        The seed of the first weights and of the validation split.

    Attributes
    ----------
    classes_ : ndarray
    weights_ : tuple of ndarray
        The hidden and the output layer's weights, each with its biases as the last row.
    loss_curve_, validation_curve_ : list of float
        The mean squared error after each step.
    n_iter_ : int
        The number of steps taken.
    """

    def __init__(
        self,
        n_hidden: int = 10,
        *,
        damping: float = 1e-3,
        validation_fraction: float = 0.15,
        patience: int = 6,
        max_iter: int = 1000,
        tol: float = 1e-4,
        random_state: Any = None,
    ) -> None:
        self.n_hidden = n_hidden
        self.damping = damping
        self.validation_fraction = validation_fraction
        self.patience = patience
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Train the network on features ``X`` and labels ``y``."""
        check_int("n_hidden", self.n_hidden, 1)
        check_real("validation_fraction", self.validation_fraction, 0, 1, open_high=True)
        check_real("damping", self.damping, 0, open_low=True)
        check_int("patience", self.patience, 1)
        check_int("max_iter", self.max_iter, 1)
        check_real("tol", self.tol, 0)
        values, labels = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(labels)
        self.classes_, codes = np.unique(labels, return_inverse=True)
        if len(self.classes_) < 2:
            raise ValueError(f"y must hold two or more classes, got one class: {self.classes_[0]}")
        low, high = values.min(0), values.max(0)
        self._centre = (high + low) / 2
        self._half_range = np.where(high > low, (high - low) / 2, np.inf)
        inputs = self._inputs(values)
        targets = 2 * np.eye(len(self.classes_))[int(len(self.classes_) == 2) :, codes] - 1

        rng = check_random_state(self.random_state)
        held = np.zeros(len(codes), dtype=bool)
        for code in range(len(self.classes_)):
            members = rng.permutation(np.flatnonzero(codes == code))
            held[members[: int(self.validation_fraction * len(members))]] = True
        self.weights_ = self._first_weights(rng, len(targets))
        self.loss_curve_: list[float] = []
        self.validation_curve_: list[float] = []
        training = inputs.compress(~held, axis=1), targets.compress(~held, axis=1)
        validation = inputs.compress(held, axis=1), targets.compress(held, axis=1)
        best, since_best = np.inf, 0
        for weights, loss in descend(self.weights_, *training, self.damping, self.tol):
            self.loss_curve_.append(loss)
            if held.any():
                self.validation_curve_.append(loss_of(weights, *validation))
            curve = self.validation_curve_ or self.loss_curve_
            since_best += 1
            if curve[-1] < best - self.tol:
                self.weights_, best, since_best = weights, curve[-1], 0
            if since_best >= self.patience:
                break
            if len(curve) == self.max_iter:
                message = f"The error was still falling after max_iter={self.max_iter} steps"
                warnings.warn(message, ConvergenceWarning, stacklevel=2)
                break
        self.n_iter_ = len(self.loss_curve_)
        return self

    def _first_weights(self, rng: np.random.RandomState, n_outputs: int) -> Weights:
        """Spread the units' steep parts over the input range, after Nguyen and Widrow."""
        # A logistic unit is steep from about -4 to 4.
        size = 4 * 0.7 * self.n_hidden ** (1 / self.n_features_in_)
        directions = rng.uniform(-1, 1, (self.n_features_in_, self.n_hidden))
        directions /= np.linalg.norm(directions, axis=0)
        biases = rng.uniform(-1, 1, self.n_hidden)
        output = rng.uniform(-1, 1, (self.n_hidden + 1, n_outputs))
        return size * np.vstack([directions, biases]), output

    def _inputs(self, values: Floats) -> Floats:
        return np.vstack([((values - self._centre) / self._half_range).T, np.ones(len(values))])

    def decision_function(self, X: ArrayLike) -> Floats:
        """Return the outputs: for two classes one a sample, positive for the second class."""
        check_is_fitted(self)
        values = validate_data(self, X, dtype=np.float64, reset=False)
        outputs = outputs_of(self.weights_, self._inputs(values)).T
        return outputs[:, 0] if len(self.classes_) == 2 else outputs

    def predict(self, X: ArrayLike) -> Labels:
        """Return each sample's class."""
        outputs = self.decision_function(X)
        return self.classes_[(outputs > 0).astype(int) if outputs.ndim == 1 else outputs.argmax(1)]
