"""Extrema, zero crossings and envelopes of a signal whose largest magnitude is about 1.

Maxima and minima alternate, so one list holds both: every second entry belongs to one envelope.
The ends are mirrored as Rilling, Flandrin and Gonçalvès (2003) propose.
"""

import numpy as np

from epilib._kernel import kernel
from epilib._types import Floats, Ints
from epilib.decompose._sift_simd import PADDING, WORD, lowest_bit, step_bits
from epilib.decompose._spline import SCRATCH_ROWS, fill_splines

# A smaller step is rounding error and counts as flat. Otherwise the last bit of a sample, which
# changes with the unit, could create an extremum.
FLAT = 2.0**-42
MIN_EXTREMA = 3
_MIRRORED = 2  # knots added to each envelope at each end

# For the upper and the lower envelope: knot times, knot values, scratch rows, and the curve.
Workspace = tuple[Ints, Floats, Floats, Floats]


@kernel()
def new_workspace(samples: int) -> Workspace:
    """Allocate what `fill_envelopes` needs, once for any number of sifts."""
    knots = samples // 2 + 2 * _MIRRORED + 1
    return (
        np.empty((2, knots), np.int64),
        np.empty((2, knots)),
        np.empty((2, SCRATCH_ROWS, knots)),
        np.empty((2, samples + PADDING)),
    )


@kernel(allocates=False)
def find_extrema(x: Floats, samples: int, at: Ints, round_up: bool) -> tuple[int, bool]:
    """Write the extrema's positions into ``at``; return their count and if a maximum is first.

    A plateau counts once, at its middle. A middle between two samples goes to the even one, or
    with ``round_up`` to the later one. ``x`` needs ``PADDING`` spare elements.
    """
    count = np.uint64(0)
    one = np.uint64(1)
    rising = 0  # 1 if the latest step that was not flat went up
    latest = -2  # where that step began; negative until there is one
    for base in range(0, samples - 1, WORD):
        size = min(WORD, samples - 1 - base)
        inside = -1 if size == WORD else (1 << size) - 1
        rises, falls = step_bits(x, base, FLAT)
        moves = (rises | falls) & inside
        if base == 0 and moves & 1:
            rising, latest = rises & 1, -1
        if moves == inside and latest == base - 1:
            # No plateau here, so an extremum is a bit that differs from the one before.
            turns = (rises ^ (rises << 1 | rising)) & inside
            while turns:
                at[count] = base + lowest_bit(turns)
                count += one
                turns &= turns - 1
            rising, latest = rises >> (size - 1) & 1, base + size - 1
            continue
        while moves:
            bit = lowest_bit(moves)
            moves &= moves - 1
            up = rises >> bit & 1
            twice = latest + 1 + base + bit
            at[count] = (twice + (twice >> 1 & 1 | round_up)) >> 1
            count += np.uint64((up != rising) & (latest >= -1))
            rising, latest = up, base + bit
    total = int(np.int64(count))
    return total, (total + rising) % 2 == 1


@kernel(allocates=False)
def count_crossings(x: Floats, samples: int) -> int:
    """Count the changes of sign, and each run of zeros once."""
    count = int(abs(x[0]) <= FLAT)
    for i in range(samples - 1):
        a, b = x[i], x[i + 1]
        count += ((a > FLAT) & (b <= FLAT)) | ((a < -FLAT) & (b >= -FLAT))
    return count


@kernel(allocates=False)
def _mirror(
    x: Floats, at: Ints, count: int, end: int, peak: bool, side: int, t: Ints, y: Floats, k: int
) -> int:
    """Write one envelope's knots beyond the sample ``end`` from ``t[k]`` on; return the next k.

    Extrema are ranked from that end. ``peak`` says whether rank 0 is a maximum, and ``side`` is 0
    for the envelope through rank 0 and 1 for the other.
    """
    origin, inwards = (0, 1) if end == 0 else (count - 1, -1)
    nearest, second = at[origin], at[origin + inwards]
    axis, rank = end, side
    if (x[end] - x[second] if peak else x[second] - x[end]) > FLAT:
        # Mirror in the nearest extremum, provided that both envelopes then reach the end.
        shorter = at[origin + inwards * (min(2 * _MIRRORED, count - 1) - 1)]
        if abs(shorter - nearest) >= abs(nearest - end):
            axis, rank = nearest, 2 - side
    elif side == 1:
        rank = -1  # the end sample lies outside this envelope, so it becomes a knot itself

    added = min(_MIRRORED, (count - rank + 1) // 2)
    for j in range(added):
        source = end if rank < 0 else at[origin + inwards * rank]
        slot = k + (added - 1 - j if end == 0 else j)
        t[slot], y[slot] = 2 * axis - source, x[source]
        rank += 2
    return k + added


@kernel(allocates=False)
def fill_envelopes(
    x: Floats, samples: int, at: Ints, count: int, peak_first: bool, work: Workspace
) -> bool:
    """Write the upper and lower envelope into the workspace, given ``count >= MIN_EXTREMA``.

    Return whether no knot of the upper one is negative and none of the lower one positive.
    """
    times, values, scratch, curves = work
    peak_last = peak_first == (count % 2 == 1)
    wrong = n_upper = k = 0
    for curve in range(2):
        t, y, upper, n_upper = times[curve], values[curve], curve == 0, k
        first = int(upper != peak_first)
        k = _mirror(x, at, count, 0, peak_first, first, t, y, 0)
        inner = (count - first + 1) // 2
        for j in range(inner):
            position = at[np.uint64(first + 2 * j)]
            t[np.uint64(k + j)], y[np.uint64(k + j)] = position, x[np.uint64(position)]
        k = _mirror(x, at, count, samples - 1, peak_last, int(upper != peak_last), t, y, k + inner)
        sign = 1.0 if upper else -1.0
        for j in range(k):
            wrong += sign * y[j] < -FLAT
    fill_splines(times, values, (n_upper, k), curves, samples, scratch)
    return wrong == 0


@kernel()
def has_mode(signals: Floats) -> Ints:
    """Return 1 for each row with enough extrema to be sifted, and 0 for the others."""
    rows, samples = signals.shape
    x, at = np.zeros(samples + PADDING), np.empty(samples, np.int64)
    enough = np.empty(rows, np.int64)
    for row in range(rows):
        copy(signals[row], x, samples)
        enough[row] = find_extrema(x, samples, at, False)[0] >= MIN_EXTREMA
    return enough


@kernel()
def envelope_rows(signals: Floats, upper: Floats, lower: Floats) -> None:
    """Write each row's envelopes, or the row itself if it has too few extrema."""
    rows, samples = signals.shape
    x, at, work = np.zeros(samples + PADDING), np.empty(samples, np.int64), new_workspace(samples)
    for row in range(rows):
        copy(signals[row], x, samples)
        count, peak_first = find_extrema(x, samples, at, False)
        enough = count >= MIN_EXTREMA
        if enough:
            fill_envelopes(x, samples, at, count, peak_first, work)
        copy(work[3][0] if enough else x, upper[row], samples)
        copy(work[3][1] if enough else x, lower[row], samples)


@kernel()
def copy(source: Floats, target: Floats, samples: int) -> None:
    """Copy with a loop, which numba compiles to faster code than an assignment to a slice."""
    for i in range(samples):
        target[i] = source[i]
