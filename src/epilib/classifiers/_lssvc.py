"""The least-squares support vector machine, tuned by closed-form leave-one-out."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.class_weight import compute_sample_weight
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from epilib._types import Floats, Ints, Labels
from epilib._validation import check_int, check_real

_AUTO_C = np.logspace(-1, 4, 11)
_AUTO_GAMMA = np.array([1 / 25, 1 / 5, 1, 5])  # over the total variance of the features
_BLOCK_ROWS = 2048  # rows of a kernel matrix that are held at once


class LSSVC(ClassifierMixin, BaseEstimator):
    """Least-squares support vector classifier with a Gaussian (RBF) kernel.

    It minimises ``|w|² / 2 + C * sum(error²) / 2`` for targets of ±1, which takes one linear
    system where an SVM takes a quadratic programme. Each of three or more classes is fitted
    against the rest. Scale the features first.

    Parameters
    ----------
    C : float, sequence of float or "auto", default "auto"
        The weight of the errors. Several values are candidates, and ``fit`` keeps the one with
        the least squared leave-one-out error on its training rows. "auto" tries 11 values from
        0.1 to 10,000. Further candidates cost almost nothing.
    gamma : float, sequence of float or "auto", default "auto"
        The kernel is ``exp(-gamma * |x - x'|²)``. Several values are candidates, as for ``C``.
        "auto" tries 1/25, 1/5, 1 and 5 over the summed variances of the features. Each candidate
        costs one eigendecomposition.
    class_weight : dict, "balanced" or None, default None
        Multiplies ``C`` for the rows of each class.
    max_centres : int, default 1200
        Up to this many training rows the solution is exact. Beyond it, this many rows, shared
        between the classes as equally as they allow, carry the kernels and choose ``C`` and
        ``gamma``. The coefficients are still fitted to every row, in time that grows in
        proportion to the rows and without holding their kernel matrix.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
    C_, gamma_ : float
        The values in use.
    loo_error_ : ndarray of shape (n_gammas, n_Cs)
        The mean squared leave-one-out error of each pair of candidates.
    centres_ : ndarray of shape (n_centres, n_features)
        The training rows that carry a kernel.
    dual_coef_ : ndarray of shape (n_outputs, n_centres)
        Their coefficients. There is one output for two classes, and otherwise one a class.
    intercept_ : ndarray of shape (n_outputs,)

    References
    ----------
    Suykens and Vandewalle (1999). Least squares support vector machine classifiers.
    Neural Processing Letters 9, 293–300.

    Examples
    --------
    >>> model = LSSVC().fit([[0], [1], [2], [7], [8], [9]], list("aaabbb"))
    >>> model.predict([[1.5], [7.5]]).tolist()
    ['a', 'b']
    """

    def __init__(
        self,
        *,
        C: float | Sequence[float] | Literal["auto"] = "auto",
        gamma: float | Sequence[float] | Literal["auto"] = "auto",
        class_weight: dict[Any, float] | Literal["balanced"] | None = None,
        max_centres: int = 1200,
    ) -> None:
        self.C = C
        self.gamma = gamma
        self.class_weight = class_weight
        self.max_centres = max_centres

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose among the candidates for ``C`` and ``gamma``, and fit the classifier."""
        rows, labels = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(labels)
        classes, codes = np.unique(labels, return_inverse=True)
        if len(classes) < 2:
            raise ValueError(f"y must hold at least two classes, got one class: {classes[0]}")
        kept = _share_between_classes(
            codes, check_int("max_centres", self.max_centres, len(classes))
        )
        costs = _candidates("C", self.C, _AUTO_C)
        gammas = _candidates("gamma", self.gamma, _AUTO_GAMMA / (rows.var(axis=0).sum() or 1.0))
        outputs = [1] if len(classes) == 2 else np.arange(len(classes))
        targets = np.where(codes[:, None] == outputs, 1.0, -1.0)

        centres, weights = rows[kept], self._weights(labels[kept])
        distances = cdist(centres, centres, "sqeuclidean")
        fits = [
            fit
            for gamma in gammas
            for fit in _solve(np.exp(-gamma * distances), targets[kept], weights, costs)
        ]
        errors = np.reshape([error for error, _, _ in fits], (len(gammas), len(costs)))
        best = int(errors.argmin())
        gamma, cost = gammas[best // len(costs)], costs[best % len(costs)]
        _, coefficients, intercept = fits[best]
        if len(kept) < len(rows):
            coefficients, intercept = _solve_reduced(
                rows, targets, cost * self._weights(labels), centres, gamma
            )

        self.classes_, self.centres_, self.loo_error_ = classes, centres, errors
        self.C_, self.gamma_ = float(cost), float(gamma)
        self.dual_coef_, self.intercept_ = coefficients.T, intercept
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Return a score for each class, or for two classes the score of ``classes_[1]``."""
        check_is_fitted(self)
        rows = validate_data(self, X, dtype=np.float64, reset=False)
        scores = self.intercept_ + np.concatenate(
            [
                _kernel(rows[block], self.centres_, self.gamma_) @ self.dual_coef_.T
                for block in _blocks(len(rows))
            ]
        )
        return scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: ArrayLike) -> Labels:
        """Return the class with the highest score."""
        scores = self.decision_function(X)
        return self.classes_[(scores > 0).astype(int) if scores.ndim == 1 else scores.argmax(1)]

    def _weights(self, labels: Labels) -> Floats:
        weights = compute_sample_weight(self.class_weight, labels)
        if not (np.isfinite(weights) & (weights > 0)).all():
            raise ValueError(f"class_weight must hold positive numbers, got {self.class_weight!r}")
        return weights


def _candidates(name: str, value: Any, auto: Floats) -> Floats:
    if isinstance(value, str) and value == "auto":
        return auto
    values = list(value) if np.ndim(value) == 1 else [value]
    if isinstance(value, str) or not values:
        raise ValueError(
            f"{name} must be 'auto', a positive number or a sequence of them, got {value!r}"
        )
    return np.array([check_real(name, v, 0, open_low=True) for v in values])


def _share_between_classes(codes: Ints, limit: int) -> Ints:
    """Pick at most ``limit`` rows, evenly spaced in each class, keeping rare classes whole."""
    counts = np.bincount(codes)
    picked = []
    for done, code in enumerate(np.argsort(counts, kind="stable")):
        share = min(counts[code], limit // (len(counts) - done))
        picked.append(np.flatnonzero(codes == code)[np.arange(share) * counts[code] // share])
        limit -= share
    return np.sort(np.concatenate(picked))


def _kernel(rows: Floats, centres: Floats, gamma: float) -> Floats:
    return np.exp(-gamma * cdist(rows, centres, "sqeuclidean"))


def _blocks(n_rows: int) -> list[slice]:
    return [slice(start, start + _BLOCK_ROWS) for start in range(0, n_rows, _BLOCK_ROWS)]


def _solve(
    kernel: Floats, targets: Floats, weights: Floats, costs: Floats
) -> Iterator[tuple[float, Floats, Floats]]:
    """Yield the leave-one-out error, the coefficients and the intercept for each cost.

    The conditions are ``A α + b = targets`` and ``sum(α) = 0``, with
    ``A = kernel + diag(1 / (cost * weights))``. One eigendecomposition inverts A for every cost.
    Had row i been left out, its error would be α[i] over the i-th diagonal element of the whole
    system's inverse, so nothing is refitted.
    """
    root = np.sqrt(weights)[:, None]
    values, vectors = eigh(root * kernel * root.T, driver="evd", check_finite=False)
    vectors *= root
    squares = vectors**2
    projected = vectors.T @ np.column_stack([np.ones(len(kernel)), targets])
    for cost in costs:
        inverse = 1 / (values.clip(min=0) + 1 / cost)
        solved = vectors @ (inverse[:, None] * projected)
        for_ones, for_targets = solved[:, :1], solved[:, 1:]
        intercept = for_targets.sum(axis=0) / for_ones.sum()
        coefficients = for_targets - for_ones * intercept
        diagonal = squares @ inverse[:, None] - for_ones**2 / for_ones.sum()
        error = np.average(((coefficients / diagonal) ** 2).mean(axis=1), weights=weights)
        yield float(error), coefficients, intercept


def _solve_reduced(
    rows: Floats, targets: Floats, costs: Floats, centres: Floats, gamma: float
) -> tuple[Floats, Floats]:
    """Minimise the same objective over all rows, with kernels on the centres only."""
    # In this basis |w|² is the plain sum of squares, which makes it a ridge regression.
    values, vectors = eigh(_kernel(centres, centres, gamma), driver="evd")
    strong = values > 1e-10 * values[-1]
    basis = vectors[:, strong] / np.sqrt(values[strong])
    normal = np.diag(np.append(np.ones(strong.sum()), 0.0))  # the intercept is not penalised
    right = np.zeros((len(normal), targets.shape[1]))
    for block in _blocks(len(rows)):
        root = np.sqrt(costs[block])[:, None]
        design = np.hstack([root * (_kernel(rows[block], centres, gamma) @ basis), root])
        normal += design.T @ design
        right += design.T @ (root * targets[block])
    solution = np.linalg.solve(normal, right)
    return basis @ solution[:-1], solution[-1]
