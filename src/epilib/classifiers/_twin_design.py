"""The matrices of a twin SVM: rows ``[x, 1]`` or ``[K(x, C), 1]``, and their Gram matrices.

With the exact kernel these matrices have as many columns as there are samples. So the rows of a
large matrix are computed when needed and not kept, and a Gram matrix is stored as one triangle, in
LAPACK's rectangular full packed format.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import lapack

from epilib._types import Floats, Ints

# In numbers of eight bytes: the largest design matrix that is kept, and a block of any other.
_KEPT = 2**24
_BLOCK = 2**22
# The kernel is computed in pieces of this many numbers, which stay in the processor's cache.
_PIECE = 2**16
# Smaller exponents change no sum, but lead to subnormal numbers, which are slow.
_LOWEST_EXPONENT = -80.0


class Basis:
    """Turns samples into rows: ``[x, 1]`` without centres, ``[K(x, centres), 1]`` with them."""

    def __init__(self, n_features: int, centres: Floats | None = None, sigma: float = 1.0) -> None:
        self.centres = centres
        self.sigma = sigma
        self.width = 1 + (n_features if centres is None else len(centres))
        if centres is not None:
            # -|x - c|²/2 is the product of (x, -|x|²/2, 1) and (c, 1, -|c|²/2). A last column of
            # zeros gives the constant, exp(0). Centring keeps the squares small.
            self._origin = np.median(centres, axis=0)
            c = (centres - self._origin) / sigma
            self._factor = np.zeros((n_features + 2, self.width))
            self._factor[:, :-1] = np.column_stack([c, np.ones(len(c)), -(c * c).sum(1) / 2]).T

    def rows(self, X: Floats) -> Floats:
        """Return the row of each sample."""
        ones = np.ones(len(X))
        if self.centres is None:
            return np.column_stack([X, ones])
        x = (X - self._origin) / self.sigma
        x = np.column_stack([x, -(x * x).sum(1) / 2, ones])
        rows = np.empty((len(X), self.width))
        for part in _slices(len(X), max(32, _PIECE // self.width)):
            piece = np.matmul(x[part], self._factor, out=rows[part])
            np.exp(piece.clip(_LOWEST_EXPONENT, 0.0, out=piece), out=piece)
        return rows

    def blocks(self, X: Floats) -> Iterator[Floats]:
        """Yield the rows of the samples, a limited number at a time."""
        for part in _slices(len(X), max(1, _BLOCK // self.width)):
            yield self.rows(X[part])

    def evaluate(self, X: Floats, surfaces: Floats) -> Floats:
        """Return ``rows(X) @ surfaces`` without holding all the rows."""
        return np.concatenate([block @ surfaces for block in self.blocks(X)])


class ClassRows:
    """The rows of one class's training samples, with the weight of that class."""

    def __init__(self, basis: Basis, X: Floats, weight: float, n_training: int) -> None:
        self.basis = basis
        self.X = X
        self.weight = weight
        self._rows = basis.rows(X) if n_training * basis.width <= _KEPT else None
        self._gram: Floats | None = None

    def take(self, which: Ints) -> Floats:
        """Return some of the rows."""
        return self.basis.rows(self.X[which]) if self._rows is None else self._rows[which]

    def evaluate(self, surface: Floats) -> Floats:
        """Return the surface's value at every sample."""
        return self.basis.evaluate(self.X, surface) if self._rows is None else self._rows @ surface

    def add_gram(self, packed: Floats) -> None:
        """Add ``weight * rows.T @ rows`` to a packed matrix, in place."""
        if self._rows is None:
            for block in self.basis.blocks(self.X):
                n, width = block.shape
                lapack.dsfrk(width, n, self.weight, block.T, 1.0, packed, overwrite_c=True)
            return
        if self._gram is None:
            self._gram = self.weight * lapack.dtrttf((self._rows.T @ self._rows).T)[0]
        packed += self._gram


class Whitener:
    """The Cholesky factor U of ``H.T @ H + ridge * I``, where H holds the rows of some classes."""

    def __init__(self, classes: list[ClassRows], ridge: float) -> None:
        width = classes[0].basis.width
        packed = np.zeros(width * (width + 1) // 2)
        packed[_packed_diagonal(width)] = ridge
        for rows in classes:
            rows.add_gram(packed)
        self._factor, failed = lapack.dpftrf(width, packed, overwrite_a=True)
        if failed or not np.isfinite(self._factor.sum()):
            raise ValueError(
                f"ridge={ridge:g} is too small for these samples, whose matrix cannot be "
                "inverted: standardise the features or raise ridge"
            )

    def whiten(self, rows: Floats) -> Floats:
        """Return ``rows @ inv(U)``, overwriting ``rows``."""
        return lapack.dtfsm(1.0, self._factor, rows.T, trans="T", overwrite_b=True).T

    def restore(self, w: Floats) -> Floats:
        """Return ``inv(U) @ w``: what acts on plain rows as ``w`` does on whitened ones."""
        return lapack.dtfsm(1.0, self._factor, w[:, None])[:, 0]


def _slices(n: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, n, size))


def _packed_diagonal(n: int) -> Ints:
    """Return where the diagonal of a packed upper triangle of order ``n`` lies."""
    half = n // 2
    column = n + 1 - n % 2
    i = np.arange(n)
    return np.where(i < half, i * column + half + 1 + i, (i - half) * column + i)
