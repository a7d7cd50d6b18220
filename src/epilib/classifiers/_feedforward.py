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
from epilib._validation import check_choice, check_int, check_real
from epilib.classifiers._marquardt import Weights, descend, loss_of, outputs_of


class FeedforwardClassifier(ClassifierMixin, BaseEstimator):
    """A network of logistic hidden units and linear outputs, fitted by Levenberg–Marquardt.

    It minimises the squared error to targets of ±1, with one output for two classes and one a
    class otherwise. Inputs are scaled first. A step solves a linear system in all the
    weights, so the method suits networks of up to a few thousand of them.

    The defaults follow MATLAB's toolbox: bold steps from a spread of large weights, stopped early.
    On a few dozen samples that can end at chance. ``weight_decay=1, scaling="standard",
    validation_fraction=0`` hardly depends on the seed.

    Parameters
    ----------
    n_hidden : int
        The number of hidden units.
    damping : float
        The first value of μ. A larger one makes the first steps more cautious. Later values never
        fall below 0.001, which keeps the result independent of rounding.
    weight_decay : float
        The penalty λ: the fit minimises the sum of squared errors plus λ times the sum of squared
        weights. With a penalty the first weights are small.
    scaling : {"range", "standard"}
        Whether each input is mapped to [-1, 1], or to a mean of 0 and a variance of 1.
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
    warm_start : bool
        Whether a further ``fit`` goes on from the present weights and scaling, as MATLAB's
        ``train`` does. The network then remembers every sample that it has been trained on.
    random_state : int, RandomState or None
        The seed of the first weights and of the validation split.

    Attributes
    ----------
    classes_ : ndarray
    weights_ : tuple of ndarray
        The hidden and the output layer's weights, each with its biases as the last row.
    loss_curve_, validation_curve_ : list of float
        The mean squared error after each step. That of training includes the penalty.
    n_iter_ : int
        The number of steps taken.
    """

    def __init__(
        self,
        n_hidden: int = 10,
        *,
        damping: float = 1e-3,
        weight_decay: float = 0.0,
        scaling: str = "range",
        validation_fraction: float = 0.15,
        patience: int = 6,
        max_iter: int = 1000,
        tol: float = 1e-4,
        warm_start: bool = False,
        random_state: Any = None,
    ) -> None:
        self.n_hidden = n_hidden
        self.damping = damping
        self.weight_decay = weight_decay
        self.scaling = scaling
        self.validation_fraction = validation_fraction
        self.patience = patience
        self.max_iter = max_iter
        self.tol = tol
        self.warm_start = warm_start
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Train the network on features ``X`` and labels ``y``."""
        check_int("n_hidden", self.n_hidden, 1)
        check_real("validation_fraction", self.validation_fraction, 0, 1, open_high=True)
        check_real("damping", self.damping, 0, open_low=True)
        check_real("weight_decay", self.weight_decay, 0)
        check_choice("scaling", self.scaling, ("range", "standard"))
        check_int("patience", self.patience, 1)
        check_int("max_iter", self.max_iter, 1)
        check_real("tol", self.tol, 0)
        resume = self.warm_start and hasattr(self, "weights_")
        values, labels = validate_data(self, X, y, dtype=np.float64, reset=not resume)
        check_classification_targets(labels)
        classes, codes = np.unique(labels, return_inverse=True)
        if len(classes) < 2:
            raise ValueError(f"y must hold two or more classes, got one class: {classes[0]}")
        if resume:
            self._check_resumable(classes)
        else:
            self.classes_ = classes
            self._fit_scaling(values)
        inputs = self._inputs(values)
        targets = 2 * np.eye(len(self.classes_))[int(len(self.classes_) == 2) :, codes] - 1

        rng = check_random_state(self.random_state)
        held = np.zeros(len(codes), dtype=bool)
        for code in range(len(self.classes_)):
            members = rng.permutation(np.flatnonzero(codes == code))
            held[members[: int(self.validation_fraction * len(members))]] = True
        if not resume:
            self.weights_ = self._first_weights(rng, len(targets))
        self.loss_curve_: list[float] = []
        self.validation_curve_: list[float] = []
        training = inputs.compress(~held, axis=1), targets.compress(~held, axis=1)
        validation = inputs.compress(held, axis=1), targets.compress(held, axis=1)
        best, since_best = np.inf, 0
        steps = descend(
            self.weights_, *training, damping=self.damping, tol=self.tol, decay=self.weight_decay
        )
        for weights, loss in steps:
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

    def _check_resumable(self, classes: Labels) -> None:
        fitted = self.classes_.tolist(), self.weights_[0].shape[1]
        if fitted != (classes.tolist(), self.n_hidden):
            raise ValueError(
                f"warm_start needs the classes and n_hidden of the last fit, {fitted}, "
                f"got {(classes.tolist(), self.n_hidden)}"
            )

    def _fit_scaling(self, values: Floats) -> None:
        low, high = values.min(0), values.max(0)
        if self.scaling == "range":
            self._centre, spread = (high + low) / 2, (high - low) / 2
        else:
            self._centre, spread = values.mean(0), values.std(0)
        self._spread = np.where((high > low) & (spread > 0), spread, np.inf)

    def _first_weights(self, rng: np.random.RandomState, n_outputs: int) -> Weights:
        if self.weight_decay > 0:  # a penalty would only have to undo large ones
            shapes = (self.n_features_in_ + 1, self.n_hidden), (self.n_hidden + 1, n_outputs)
            hidden, output = (rng.uniform(-1, 1, shape) / np.sqrt(shape[0]) for shape in shapes)
            return hidden, output
        # Spread the units' steep parts, from about -4 to 4, over the input range, after Nguyen and
        # Widrow.
        size = 4 * 0.7 * self.n_hidden ** (1 / self.n_features_in_)
        directions = rng.uniform(-1, 1, (self.n_features_in_, self.n_hidden))
        directions /= np.linalg.norm(directions, axis=0)
        biases = rng.uniform(-1, 1, self.n_hidden)
        output = rng.uniform(-1, 1, (self.n_hidden + 1, n_outputs))
        return size * np.vstack([directions, biases]), output

    def _inputs(self, values: Floats) -> Floats:
        return np.vstack([((values - self._centre) / self._spread).T, np.ones(len(values))])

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
