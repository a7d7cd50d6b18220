"""One of the twin SVM's dual problems, solved by coordinate descent on a growing working set.

The problem is to maximise ``sum(a) - a @ G @ inv(H.T @ H + ridge * I) @ G.T @ a / 2`` with
``0 <= a <= c``, where H holds the rows of the class that the surface lies near and G those of the
class that it is pushed from. With ``U.T @ U = H.T @ H + ridge * I`` and ``Z = G @ inv(U)`` the
quadratic term is ``|Z.T @ a|² / 2``: the dual of an ordinary linear SVM on the rows of Z. Most
multipliers end at zero, so only the rows that violate their margin are ever whitened.
"""

from typing import NamedTuple

import numpy as np

from epilib._kernel import kernel
from epilib._types import Floats
from epilib.classifiers._twin_design import ClassRows, Whitener

_FIRST_WORKING_SET = 256
# While rows outside the working set are far from optimal, solving it exactly is wasted effort.
_INNER_SHARE = 0.1
# Coordinate descent that takes more passes than this is creeping along a narrow valley.
_PATIENCE = 500
_NEWTON_STEPS = 20


class Solution(NamedTuple):
    """A surface that is near 0 on one side's samples and 1 or more on the other's."""

    surface: Floats
    multipliers: Floats
    n_iter: int
    converged: bool


def solve(
    near: list[ClassRows], far: list[ClassRows], c: float, ridge: float, tol: float, max_iter: int
) -> Solution:
    """Fit a surface near the classes ``near`` and a unit away from the classes ``far``."""
    whitener = Whitener(near, ridge)
    sizes = [len(rows.X) for rows in far]
    starts = np.cumsum([0, *sizes])
    upper = c * np.repeat([rows.weight for rows in far], sizes)
    n, width = len(upper), far[0].basis.width

    multipliers, w = np.zeros(n), np.zeros(width)
    Z, working = np.empty((0, width)), np.empty(0, dtype=np.int64)
    new = np.arange(0, n, -(-n // _FIRST_WORKING_SET))
    violation, n_iter = 1.0, 0
    while True:
        parts = [Z]
        for rows, start, stop in zip(far, starts, starts[1:], strict=False):
            which = new[(start <= new) & (new < stop)] - start
            if len(which):
                parts.append(whitener.whiten(rows.take(which)))
        Z, working = np.concatenate(parts), np.concatenate([working, new])
        del parts

        a, target = multipliers[working], max(tol, _INNER_SHARE * violation)
        passes, reached = _optimise(Z, upper[working], a, w, target, max_iter - n_iter)
        multipliers[working] = a
        n_iter += passes
        surface = whitener.restore(w)

        shortfall = 1.0 - np.concatenate([rows.evaluate(surface) for rows in far])
        shortfall[working] = 0.0
        violation = shortfall.max()
        if not reached or (violation <= tol and target == tol):
            return Solution(surface, multipliers, n_iter, reached)
        new = np.flatnonzero(shortfall > tol)
        worst_first = np.argsort(-shortfall[new], kind="stable")
        new = np.sort(new[worst_first[: len(working)]])


def _optimise(
    Z: Floats, upper: Floats, a: Floats, w: Floats, tol: float, max_passes: int
) -> tuple[int, bool]:
    """Run coordinate descent, and help it on with Newton's method whenever it is slow."""
    done = 0
    while True:
        passes, reached = _descend(Z, upper, a, w, tol, min(_PATIENCE, max_passes - done))
        done += passes
        if reached or done == max_passes:
            return done, reached
        _newton(Z, upper, a, w)


def _newton(Z: Floats, upper: Floats, a: Floats, w: Floats) -> None:
    """Move all multipliers that are off their bounds together, towards their joint optimum.

    A step ends where one of them meets a bound, and the next step goes on without that one.
    """
    for _ in range(_NEWTON_STEPS):
        free = np.flatnonzero((a > 0) & (a < upper))
        if not 0 < len(free) <= 2 * len(w):  # at most len(w) are free at the optimum
            return
        rows = Z[free]
        hessian = rows @ rows.T
        hessian[np.diag_indices(len(free))] *= 1 + 1e-10  # the rows may be dependent
        step = np.linalg.solve(hessian, 1 - rows @ w)
        bound = np.where(step > 0, upper[free], 0.0)
        room = np.divide(bound - a[free], step, out=np.full(len(free), np.inf), where=step != 0)
        length = min(1.0, room.min())
        moved = np.where(room <= length, bound, a[free] + length * step).clip(0, upper[free])
        w += (moved - a[free]) @ rows
        a[free] = moved
        if length == 1.0:
            return


@kernel(fastmath={"reassoc", "contract"})
def _descend(
    Z: Floats, upper: Floats, a: Floats, w: Floats, tol: float, max_passes: int
) -> tuple[int, bool]:
    """Improve ``a`` and ``w = Z.T @ a`` in place until no projected gradient exceeds ``tol``.

    Each step sets one multiplier to its best value. One that rests on a bound and is pressed
    firmly against it is set aside (shrinking), and looked at again before the end.
    """
    n, width = Z.shape
    curvature = np.zeros(n)
    for i in range(n):
        for j in range(width):
            curvature[i] += Z[i, j] * Z[i, j]
    order = np.arange(n)
    state = 1
    active, firm, recheck = n, np.inf, np.inf
    for done in range(max_passes):
        # A new order for each pass converges far faster than a fixed one.
        for s in range(active - 1, 0, -1):
            state = (state * 48271) % 2147483647
            other = (state * (s + 1)) >> 31
            order[s], order[other] = order[other], order[s]

        complete, largest, s = active == n, 0.0, 0
        while s < active:
            i = order[s]
            gradient = -1.0
            for j in range(width):
                gradient += Z[i, j] * w[j]
            if (a[i] == 0.0 and gradient >= 0.0) or (a[i] == upper[i] and gradient <= 0.0):
                if abs(gradient) > firm:
                    active -= 1
                    order[s], order[active] = order[active], order[s]
                    continue
            else:
                largest = max(largest, abs(gradient))
                best = min(max(a[i] - gradient / curvature[i], 0.0), upper[i])
                step, a[i] = best - a[i], best
                for j in range(width):
                    w[j] += step * Z[i, j]
            s += 1

        firm = largest
        if complete:
            if largest <= tol:
                return done + 1, True
            recheck = max(tol, _INNER_SHARE * largest)
        elif largest <= recheck:
            active = n
    return max_passes, False
