"""Sifting: subtract the mean of the envelopes until a stopping rule holds.

Signals arrive scaled to a largest magnitude of about 1. No arithmetic on samples is fused or
reordered, because one changed bit can move an extremum and with it every later mode.
"""

import numpy as np

from epilib._kernel import kernel
from epilib._types import Floats, Ints
from epilib.decompose._sift_envelopes import (
    MIN_EXTREMA,
    Workspace,
    copy,
    count_crossings,
    fill_envelopes,
    find_extrema,
    new_workspace,
)
from epilib.decompose._sift_simd import PADDING

PYEMD, SD, EXTREMA, FIXED, RILLING, QUINN = range(6)

# One of the codes above, its threshold, the limit on sifts, and whether plateaus round up.
Rule = tuple[int, float, int, bool]

# Rilling's rule lets this share of the samples pass the threshold, but none by this factor.
_RILLING_SHARE = 0.05
_RILLING_FACTOR = 10.0


@kernel(fastmath={"reassoc"})
def _add(total: float, term: float) -> float:
    """Add in whichever order vectorises. Such sums only ever meet a threshold."""
    return total + term


@kernel(allocates=False)
def _subtract_mean(h: Floats, samples: int, curves: Floats) -> tuple[float, float, float]:
    """Sift once; return the energy of the mean, of ``h`` before and of ``h`` after."""
    upper, lower = curves[0], curves[1]
    removed = before = after = 0.0
    for i in range(samples):
        mean = 0.5 * (upper[i] + lower[i])
        old = h[i]
        new = old - mean
        h[i] = new
        removed = _add(removed, mean * mean)
        before = _add(before, old * old)
        after = _add(after, new * new)
    return removed, before, after


@kernel(allocates=False)
def _is_symmetric(curves: Floats, samples: int, threshold: float) -> bool:
    """Rilling's test: the envelopes' mean is small beside their distance, all along the signal."""
    upper, lower = curves[0], curves[1]
    above = far_above = 0
    for i in range(samples):
        mean, limit = abs(upper[i] + lower[i]), threshold * abs(upper[i] - lower[i])
        above += mean > limit
        far_above += mean > _RILLING_FACTOR * limit
    return far_above == 0 and above <= _RILLING_SHARE * samples


@kernel(allocates=False)
def _sift(h: Floats, samples: int, rule: Rule, at: Ints, work: Workspace) -> bool:
    """Turn ``h`` into its first mode. Return False if it runs out of extrema: it is a trend."""
    stop, threshold, max_sifts, round_up = rule
    curves = work[3]
    settled = False  # the rule holds, if extrema and zero crossings agree as well
    for _ in range(max_sifts):
        count, peak_first = find_extrema(h, samples, at, round_up)
        if settled and abs(count - count_crossings(h, samples)) <= 1:
            return True
        if count < MIN_EXTREMA:
            return False
        signs_right = fill_envelopes(h, samples, at, count, peak_first, work)
        if (
            stop == RILLING
            and _is_symmetric(curves, samples, threshold)
            and abs(count - count_crossings(h, samples)) <= 1
        ):
            return True
        removed, before, after = _subtract_mean(h, samples, curves)
        small = removed < threshold * (after if stop == QUINN else before)
        if small and stop in (SD, QUINN):
            return True
        settled = stop == EXTREMA or (stop == PYEMD and small and signs_right)
    return True


@kernel()
def add_modes(
    signals: Floats, gains: Floats, noises: Floats, rule: Rule, totals: Floats, found: Ints
) -> None:
    """Add the modes of ``signals[row] + gains[row] * noise`` to ``totals[row]``, for each noise.

    ``found[row]`` rises to the largest number of modes that any of them has.
    """
    rows, n_modes, samples = totals.shape
    h, rest = np.zeros(samples + PADDING), np.empty(samples)
    at, work = np.empty(samples, np.int64), new_workspace(samples)
    for row in range(rows):
        signal, gain = signals[row], gains[row]
        for trial in range(len(noises)):
            noise = noises[trial]
            for i in range(samples):
                h[i] = signal[i] + gain * noise[i]
            for k in range(n_modes):
                more = k + 1 < n_modes
                if more:
                    copy(h, rest, samples)
                if not _sift(h, samples, rule, at, work):
                    break
                found[row] = max(found[row], k + 1)
                total = totals[row, k]
                for i in range(samples):
                    total[i] += h[i]
                if more:
                    for i in range(samples):
                        h[i] = rest[i] - h[i]
