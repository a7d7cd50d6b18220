"""The twin support vector machine."""

import warnings
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state
from sklearn.utils.class_weight import compute_class_weight
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from epilib._types import Floats, Ints, Labels
from epilib._validation import check_choice, check_int, check_real
from epilib.classifiers._twin_design import Basis, ClassRows
from epilib.classifiers._twin_solver import solve


class TwinSVC(ClassifierMixin, BaseEstimator):
    """Twin support vector machine: a surface for each class, and the nearer one wins.

    Each surface passes close to its own class, in the sense of least squares, and is pushed at
    least a unit away from the other class. The two need not be parallel. With two classes the
    positive one is ``classes_[1]``. With more, each class in turn is the positive one against the
    rest, and the largest decision value wins. Standardise the features first.

    Parameters
    ----------
    c1, c2 : float
        The penalty on samples of the other class that come too close to the positive class's
        surface (``c1``) and to the negative class's (``c2``). ``c2=None`` follows ``c1``.
    kernel : {"rbf", "linear"}
        ``"rbf"`` is ``exp(-|x - z|² / (2 sigma²))``.
    sigma : float or "scale"
        The width of the kernel. ``"scale"`` makes ``2 sigma²`` the sum of the features' variances.
    ridge : float
        Added to the diagonal of the matrix that is inverted. With a kernel that matrix is
        singular, and the ridge is what keeps the surfaces smooth.
    n_centres : int, optional
        Use a reduced (rectangular) kernel with this many columns: training samples drawn at
        random, equally from each class as far as they last. Every sample is still fitted. The
        default is the exact kernel, whose time grows with the cube of the number of samples and
        whose memory grows with the square; beyond a few thousand samples, reduce it.
    distance : {"value", "perpendicular"}
        How near a surface ``f(x) = 0`` is: ``|f(x)|``, or that divided by the length of the
        surface's normal (in the kernel's feature space).
    class_weight : dict or "balanced", optional
        A weight of 2 counts each sample of that class twice, in both problems.
    tol : float
        The largest violation of the optimality conditions that is accepted, in margins.
    max_iter : int
        The limit on passes of coordinate descent for each surface. Reaching it gives a
        :class:`~sklearn.exceptions.ConvergenceWarning`.
    random_state : int, RandomState or None
        Draws the centres of a reduced kernel. Nothing else is random.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
    coef_ : ndarray of shape (n_problems, 2, n_features or n_centres)
        The weights of the negative class's surface and then the positive's, for the one problem
        of two classes or for each class against the rest.
    intercept_ : ndarray of shape (n_problems, 2)
    centres_ : ndarray of shape (n_centres, n_features), or None for the linear kernel
    sigma_ : float
    n_iter_ : int
        The most passes that a surface took.

    References
    ----------
    Jayadeva, Khemchandani and Chandra (2007). Twin support vector machines for pattern
    classification. IEEE Transactions on Pattern Analysis and Machine Intelligence 29, 905–910.

    Examples
    --------
    Two crossing lines, which no single plane separates:

    >>> X = [[1, 1], [2, 2], [-1, -1], [-2, -2], [1, -1], [2, -2], [-1, 1], [-2, 2]]
    >>> model = TwinSVC(kernel="linear", c1=0.01).fit(X[1:-1], list("aaabbb"))
    >>> model.predict([[3, 3], [-3, 3]]).tolist()
    ['a', 'b']
    """

    def __init__(
        self,
        *,
        c1: float = 1.0,
        c2: float | None = None,
        kernel: str = "rbf",
        sigma: float | str = "scale",
        ridge: float = 1e-3,
        n_centres: int | None = None,
        distance: str = "value",
        class_weight: dict[Any, float] | str | None = None,
        tol: float = 1e-3,
        max_iter: int = 100_000,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        self.c1 = c1
        self.c2 = c2
        self.kernel = kernel
        self.sigma = sigma
        self.ridge = ridge
        self.n_centres = n_centres
        self.distance = distance
        self.class_weight = class_weight
        self.tol = tol
        self.max_iter = max_iter
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the surfaces to samples ``X`` of shape (n_samples, n_features) with labels ``y``."""
        c1 = check_real("c1", self.c1, 0, open_low=True)
        c2 = c1 if self.c2 is None else check_real("c2", self.c2, 0, open_low=True)
        ridge = check_real("ridge", self.ridge, 0, open_low=True)
        tol = check_real("tol", self.tol, 0, 1, open_low=True, open_high=True)
        max_iter = check_int("max_iter", self.max_iter, 1)
        check_choice("kernel", self.kernel, ["rbf", "linear"])
        check_choice("distance", self.distance, ["value", "perpendicular"])

        samples, labels = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(labels)
        self.classes_, codes = np.unique(labels, return_inverse=True)
        n_classes = len(self.classes_)
        if n_classes < 2:
            raise ValueError(f"y must hold at least two classes, got one class: {labels[0]}")

        self.sigma_ = self._choose_sigma(samples)
        self.centres_ = self._choose_centres(samples, codes)
        self._basis = Basis(samples.shape[1], self.centres_, self.sigma_)
        classes = [
            ClassRows(self._basis, samples[codes == k], weight, len(samples))
            for k, weight in enumerate(self._class_weights(labels))
        ]
        solutions = []
        for k in [1] if n_classes == 2 else range(n_classes):
            positive, negative = [classes[k]], classes[:k] + classes[k + 1 :]
            solutions.append(solve(negative, positive, c2, ridge, tol, max_iter))
            solutions.append(solve(positive, negative, c1, ridge, tol, max_iter))

        # The negative class lies below the positive class's surface, at -1 or less.
        surfaces = np.reshape([s.surface for s in solutions], (-1, 2, self._basis.width))
        surfaces[:, 1] *= -1
        self.coef_, self.intercept_ = surfaces[..., :-1], surfaces[..., -1]
        self._units = self._normal_lengths() if self.distance == "perpendicular" else 1.0
        self.n_iter_ = max(s.n_iter for s in solutions)
        if not all(s.converged for s in solutions):
            warnings.warn(
                f"TwinSVC did not converge in max_iter={max_iter} passes: raise max_iter or "
                "ridge, lower c1 and c2, or standardise the features",
                ConvergenceWarning,
                stacklevel=2,
            )
        return self

    def surface_values(self, X: ArrayLike) -> Floats:
        """Return the signed distance of each sample from each surface.

        The shape is (n_samples, n_problems, 2), with the negative class's surface first.
        """
        check_is_fitted(self)
        samples = validate_data(self, X, dtype=np.float64, reset=False)
        surfaces = np.dstack([self.coef_, self.intercept_]).reshape(-1, self._basis.width)
        return self._basis.evaluate(samples, surfaces.T).reshape(len(samples), -1, 2) / self._units

    def decision_function(self, X: ArrayLike) -> Floats:
        """Return how much nearer each sample is to the positive surface than to the negative.

        The shape is (n_samples,) for two classes and (n_samples, n_classes) for more.
        """
        distances = np.abs(self.surface_values(X))
        nearer = distances[..., 0] - distances[..., 1]
        return nearer[:, 0] if len(self.classes_) == 2 else nearer

    def predict(self, X: ArrayLike) -> Labels:
        """Return the class of each sample."""
        nearer = self.decision_function(X)
        return self.classes_[(nearer > 0).astype(int) if nearer.ndim == 1 else nearer.argmax(1)]

    def _choose_sigma(self, X: Floats) -> float:
        if isinstance(self.sigma, str):
            if self.sigma != "scale":
                raise ValueError(f"sigma must be a positive number or 'scale', got {self.sigma!r}")
            return float(np.sqrt(X.var(axis=0).sum() / 2)) or 1.0
        return check_real("sigma", self.sigma, 0, open_low=True)

    def _choose_centres(self, X: Floats, codes: Ints) -> Floats | None:
        count = len(X) if self.n_centres is None else check_int("n_centres", self.n_centres, 1)
        if self.kernel == "linear":
            return None
        if count >= len(X):
            return X.copy()
        # The classes take turns, so that a rare one has centres too.
        random = check_random_state(self.random_state)
        turn = np.empty(len(X), dtype=np.int64)
        for k, size in enumerate(np.bincount(codes)):
            turn[codes == k] = random.permutation(size)
        return X[np.argsort(turn, kind="stable")[:count]]

    def _class_weights(self, y: Labels) -> list[float]:
        if not isinstance(self.class_weight, dict) and self.class_weight not in (None, "balanced"):
            raise ValueError(
                f"class_weight must be None, 'balanced' or a dict, got {self.class_weight!r}"
            )
        weights = compute_class_weight(self.class_weight, classes=self.classes_, y=y)
        return [
            check_real(f"class_weight[{label!r}]", weight, 0, open_low=True)
            for label, weight in zip(self.classes_.tolist(), weights.tolist(), strict=True)
        ]

    def _normal_lengths(self) -> Floats:
        u = self.coef_.reshape(-1, self.coef_.shape[-1]).T
        if self.centres_ is None:
            squares = (u * u).sum(0)
        else:
            without_intercept = np.vstack([u, np.zeros(u.shape[1])])
            squares = (u * self._basis.evaluate(self.centres_, without_intercept)).sum(0)
        # A surface with no normal is a constant, and is infinitely far unless that is zero.
        return np.sqrt(np.maximum(squares, np.finfo(float).tiny)).reshape(-1, 2)
