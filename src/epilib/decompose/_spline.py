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
from epilib.decompose._sift_simd import LANES, PADDING, store_cubic

SCRATCH_ROWS = 4
_RESCALE = 2.0**400


@kernel(error_model="numpy")
def _eliminate(h: Floats, s: Floats, offset: Floats, factor: Floats, n: int) -> float:
    """Reduce the system to ``c[i] = offset[i] - factor[i] c[i-1]``, and return ``c[0]``."""
    if n <= 3:
        offset[:n] = 0.0
        factor[:n] = 0.0
        if n == 3:
            offset[1] = 1.5 * (s[1] - s[0]) / (h[0] + h[1])
        return 0.0

    # The latest row is  left c[i-1] + pivot c[i] = right.  Rows are combined by multiplying and
    # not by dividing, so that no step waits for a division.
    inner, outer = h[n - 3], h[n - 2]
    left, pivot = inner - outer, outer + 2 * inner
    right = 3 * (s[n - 2] - s[n - 3]) * inner / (inner + outer)
    offset[n - 2], factor[n - 2] = right / pivot, left / pivot
    for signed in range(n - 3, 1, -1):
        i, before = np.uint64(signed), np.uint64(signed - 1)  # unsigned: no test for wrapping
        right = 3 * (s[i] - s[before]) * pivot - h[i] * right
        left, pivot = h[before] * pivot, 2 * (h[before] + h[i]) * pivot - h[i] * left
        inverse = 1 / pivot
        offset[i], factor[i] = right * inverse, left * inverse
        if pivot > _RESCALE:
            left, pivot, right = factor[i], 1.0, offset[i]

    inner, outer = h[1], h[0]
    right = 3 * (s[1] - s[0]) * inner / (inner + outer) - (inner - outer) * offset[2]
    first = right / (outer + 2 * inner - (inner - outer) * factor[2])
    offset[1], factor[1] = first, 0.0
    return first + outer / inner * (first - (offset[2] - factor[2] * first))


@kernel(error_model="numpy")
def fill_spline(t: Ints, y: Floats, n: int, out: Floats, samples: int, scratch: Floats) -> None:
    """Write the spline through the first ``n >= 2`` knots into ``out[:samples]``.

    ``out`` needs ``PADDING`` spare elements, and ``scratch`` the shape ``(SCRATCH_ROWS, >= n)``.
    """
    h, s, offset, factor = scratch[0], scratch[1], scratch[2], scratch[3]
    for i in range(n - 1):
        h[i] = t[i + 1] - t[i]
        s[i] = (y[i + 1] - y[i]) / h[i]
    c = _eliminate(h, s, offset, factor, n)
    if n > 3:  # the last two pieces are one cubic, so the last knot is not a knot
        n -= 1

    start = 0
    for i in range(n - 1):
        following = offset[i + 1] - factor[i + 1] * c
        b = s[i] - h[i] * (2 * c + following) * (1 / 3)
        d = (following - c) / (3 * h[i])
        stop = samples if i == n - 2 else min(max(t[i + 1], 0), samples)
        # Writing whole vectors runs past the piece's end; the next piece overwrites the excess.
        while start < stop:
            store_cubic(out, start, float(start - t[i]), y[i], b, c, d)
            start += LANES
        start, c = stop, following


@kernel()
def cubic_spline(t: Ints, y: Floats, samples: int) -> Floats:
    """Return the spline through ``(t, y)`` at 0, 1, …, ``samples - 1``.

    The knots ``t`` are rising whole numbers and may lie outside the signal. Beyond them the end
    pieces continue. One knot gives a constant and two a line.
    """
    if len(t) == 0 or len(t) != len(y):
        raise ValueError("t and y must have the same length, of at least 1")
    out = np.full(samples + PADDING, y[0])
    if len(t) > 1:
        fill_spline(t, y, len(t), out, samples, np.empty((SCRATCH_ROWS, len(t))))
    return out[:samples]
