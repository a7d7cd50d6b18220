"""A compiled cubic spline through knots at whole sample numbers.

Between knots ``i`` and ``i + 1`` the curve is ``y[i] + b u + c[i] u² + d u³``, where ``u`` counts
samples from knot ``i``. With widths ``h`` and chord slopes ``s``, a smooth join at knot ``i`` needs

    h[i-1] c[i-1] + 2 (h[i-1] + h[i]) c[i] + h[i] c[i+1] = 3 (s[i] - s[i-1]),

and ``b`` and ``d`` follow from ``c``. The ends are not-a-knot, as in SciPy and MATLAB. Three knots
are too few for that and get a natural spline, as in PyEMD.
"""

import numpy as np

from epilib._kernel import kernel
from epilib._types import Floats, Ints
from epilib.decompose._sift_simd import LANES, PADDING, rarely, store_cubic

# Rows of scratch space for each spline. Later steps overwrite what earlier ones have used up.
SCRATCH_ROWS = 5
_H, _S, _RIGHT, _LEFT, _PIVOT = range(SCRATCH_ROWS)
_OFFSET, _FACTOR = _RIGHT, _LEFT
_C, _B, _D = _PIVOT, _S, _H

_RESCALE = 2.0**400

# The equation  left c[i-1] + pivot c[i] = right,  as (left, pivot, right).
_Equation = tuple[float, float, float]


@kernel(error_model="numpy", allocates=False)
def _begin(t: Ints, y: Floats, n: int, rows: Floats) -> _Equation:
    """Write the widths, the slopes and each join's equation; return that of the last join."""
    h, s, right, pivot = rows[_H], rows[_S], rows[_RIGHT], rows[_PIVOT]
    for i in range(n - 1):
        h[i] = t[i + 1] - t[i]
        s[i] = (y[i + 1] - y[i]) / h[i]
    if n <= 3:
        return 0.0, 1.0, 0.0
    for i in range(n - 2):
        right[i + 1] = 3 * (s[i + 1] - s[i])
        pivot[i + 1] = 2 * (h[i] + h[i + 1])
    inner, outer = h[n - 3], h[n - 2]
    return inner - outer, outer + 2 * inner, right[n - 2] * inner / (inner + outer)


@kernel(error_model="numpy", inline="always")
def _eliminate(rows: Floats, knot: int, later: _Equation) -> _Equation:
    """Remove ``c[knot + 1]`` from a join's equation, by multiplying: a division takes longer."""
    left, pivot, right = later
    i = np.uint64(knot)  # unsigned: no test for wrapping
    h = rows[_H, i]
    right = rows[_RIGHT, i] * pivot - h * right
    left, pivot = rows[_H, i - np.uint64(1)] * pivot, rows[_PIVOT, i] * pivot - h * left
    rows[_LEFT, i], rows[_PIVOT, i], rows[_RIGHT, i] = left, pivot, right
    if rarely(pivot > _RESCALE):
        inverse = 1 / pivot
        return left * inverse, 1.0, right * inverse
    return left, pivot, right


@kernel(error_model="numpy", allocates=False)
def _divide(rows: Floats, n: int, last: _Equation) -> float:
    """Reduce the equations to ``c[i] = offset[i] - factor[i] c[i-1]``, and return ``c[0]``."""
    h, s, offset, factor, pivots = rows[_H], rows[_S], rows[_OFFSET], rows[_FACTOR], rows[_PIVOT]
    if n <= 3:
        offset[:n] = 0.0
        factor[:n] = 0.0
        if n == 3:
            offset[1] = 1.5 * (s[1] - s[0]) / (h[0] + h[1])
        return 0.0
    left, pivot, right = last
    offset[n - 2], factor[n - 2] = right / pivot, left / pivot
    for i in range(n - 4):
        inverse = 1 / pivots[i + 2]
        offset[i + 2] *= inverse
        factor[i + 2] *= inverse

    inner, outer = h[1], h[0]
    right = 3 * (s[1] - s[0]) * inner / (inner + outer) - (inner - outer) * offset[2]
    first = right / (outer + 2 * inner - (inner - outer) * factor[2])
    offset[1], factor[1] = first, 0.0
    return first + outer / inner * (first - (offset[2] - factor[2] * first))


@kernel(inline="always")
def _substitute(rows: Floats, knot: int, before: float) -> float:
    """Write and return ``c[knot]``, given ``c[knot - 1]``."""
    i = np.uint64(knot)
    c = rows[_C, i] = rows[_OFFSET, i] - rows[_FACTOR, i] * before
    return c


@kernel(error_model="numpy", allocates=False)
def _draw(t: Ints, y: Floats, pieces: int, rows: Floats, out: Floats, samples: int) -> None:
    """Find ``b`` and ``d``, and evaluate the pieces."""
    b, c, d = rows[_B], rows[_C], rows[_D]
    for i in range(pieces):
        h = d[i]
        b[i] -= h * (2 * c[i] + c[i + 1]) * (1 / 3)
        d[i] = (c[i + 1] - c[i]) / (3 * h)

    # These two pieces hold the first and the last sample.
    first, last = 0, pieces - 1
    while first < last and t[first + 1] <= 0:
        first += 1
    while last > first and t[last] >= samples:
        last -= 1
    # Writing whole vectors runs past a piece's end; the next piece overwrites the excess.
    for start in range(0, samples if first == last else t[first + 1], LANES):
        store_cubic(out, start, float(start - t[first]), y[first], b[first], c[first], d[first])
    for signed in range(first + 1, last):
        j = np.uint64(signed)
        knot, stop, cubic = t[j], t[j + np.uint64(1)], (y[j], b[j], c[j], d[j])
        store_cubic(out, knot, 0.0, *cubic)
        u = LANES
        while knot + u < stop:
            store_cubic(out, knot + u, float(u), *cubic)
            u += LANES
    for start in range(samples if first == last else t[last], samples, LANES):
        store_cubic(out, start, float(start - t[last]), y[last], b[last], c[last], d[last])


@kernel(inline="always")
def _count_pieces(knots: int) -> int:
    """From four knots on the last two pieces are one cubic, so the last knot is not a knot."""
    return knots - 2 if knots > 3 else knots - 1


@kernel(allocates=False)
def fill_splines(
    t: Ints, y: Floats, knots: tuple[int, int], out: Floats, samples: int, scratch: Floats
) -> None:
    """Write the spline through the first ``knots[j] >= 2`` of ``(t[j], y[j])`` into ``out[j]``.

    Each step of solving waits for the one before, so two splines are solved in turns, in about
    the time of one. A second with no knots is left out. ``out`` needs ``PADDING`` spare columns
    beyond ``samples``, and ``scratch`` the shape ``(2, SCRATCH_ROWS, >= max(knots))``.
    """
    n, m = knots
    one, two = scratch[0], scratch[1]
    last_one, last_two = _begin(t[0], y[0], n, one), _begin(t[-1], y[-1], m, two)
    of_one, of_two = last_one, last_two
    shared = max(min(n, m) - 3, 1)
    for i in range(n - 3, shared, -1):
        of_one = _eliminate(one, i, of_one)
    for i in range(m - 3, shared, -1):
        of_two = _eliminate(two, i, of_two)
    for i in range(shared, 1, -1):
        of_one, of_two = _eliminate(one, i, of_one), _eliminate(two, i, of_two)

    c_one, c_two = _divide(one, n, last_one), _divide(two, m, last_two)
    one[_C, 0], two[_C, 0] = c_one, c_two
    n, m = _count_pieces(n), _count_pieces(m)
    shared = max(min(n, m), 0)
    for i in range(1, shared + 1):
        c_one, c_two = _substitute(one, i, c_one), _substitute(two, i, c_two)
    for i in range(shared + 1, n + 1):
        c_one = _substitute(one, i, c_one)
    for i in range(shared + 1, m + 1):
        c_two = _substitute(two, i, c_two)

    _draw(t[0], y[0], n, one, out[0], samples)
    if m > 0:
        _draw(t[1], y[1], m, two, out[1], samples)


@kernel()
def cubic_spline(t: Ints, y: Floats, samples: int) -> Floats:
    """Return the spline through ``(t, y)`` at 0, 1, …, ``samples - 1``.

    The knots ``t`` are rising whole numbers and may lie outside the signal. Beyond them the end
    pieces continue. One knot gives a constant and two a line.
    """
    if len(t) == 0 or len(t) != len(y):
        raise ValueError("t and y must have the same length, of at least 1")
    n = len(t)
    out = np.full((1, samples + PADDING), np.float64(y[0]))
    if n > 1:
        times, values = t.astype(np.int64).reshape(1, n), y.astype(np.float64).reshape(1, n)
        fill_splines(times, values, (n, 0), out, samples, np.empty((2, SCRATCH_ROWS, n)))
    return out[0, :samples]
