"""Intrinsic time-scale decomposition."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epilib._kernel import kernel
from epilib._parallel import n_workers, run_blocks
from epilib._types import Floats, Ints
from epilib._validation import check_int, check_real
from epilib.decompose._base import Decomposition
from epilib.io import check_signals

# Neighbours closer than this share of the signal's peak are equal. Integer samples give baselines
# with exact ties, and rounding would break them one way in volts and another in microvolts.
_TIE = 1e-13
_RUNS_PER_THREAD = 2

# Unsigned, so that the compiled code need not allow for negative indices.
_Indices = NDArray[np.uint32]


def itd(x: ArrayLike, n_modes: int = 5, alpha: float = 0.5, *, n_jobs: int = 1) -> Decomposition:
    """Split signals into proper rotation components by intrinsic time-scale decomposition.

    Each step draws a baseline through one knot for each extremum. The signal less its baseline
    is a component, and the baseline goes on to the next step, until it has two extrema or fewer.

    Parameters
    ----------
    x : array-like of shape (samples,) or (signals, samples)
        The signals.
    n_modes : int
        How many components to return.
    alpha : float
        Between 0 and 1: how far a knot lies from its extremum towards the line that joins the
        two neighbouring extrema.
    n_jobs : int
        How many threads share a batch; -1 uses every core.

    Returns
    -------
    Decomposition
        The components from fast to slow, with the last baseline as the residual.

    Notes
    -----
    The extremum of a plateau is its rightmost sample. The knot at each end is the mean of the end
    sample and its nearest extremum.

    References
    ----------
    Frei and Osorio (2007). Intrinsic time-scale decomposition: time-frequency-energy analysis and
    real-time filtering of non-stationary signals. Proc. R. Soc. A 463, 321–342.

    Examples
    --------
    >>> t = np.arange(500)
    >>> itd(np.sin(t) + np.sin(t / 10), n_modes=2).modes.shape
    (2, 500)
    """
    x = check_signals(x, min_samples=4)
    n_modes = check_int("n_modes", n_modes, 1)
    alpha = check_real("alpha", alpha, 0, 1, open_low=True, open_high=True)

    rows = np.atleast_2d(x)
    modes = np.empty((len(rows), n_modes, rows.shape[1]))
    residual = np.empty_like(rows)
    n_found = np.empty(len(rows), dtype=np.int64)

    # Rows cost the same, so each thread takes a few long runs of them. Threads on neighbouring
    # rows would both clear the same fresh pages of the output, which is a third of the work.
    n_runs = min(len(rows), _RUNS_PER_THREAD * n_workers(n_jobs))

    def work(start: int, stop: int) -> None:
        block = slice(start * len(rows) // n_runs, stop * len(rows) // n_runs)
        _decompose(rows[block], alpha, modes[block], residual[block], n_found[block])

    run_blocks(work, n_runs, n_jobs)
    batch = x.shape[:-1]
    return Decomposition(
        modes.reshape(*batch, n_modes, -1), residual.reshape(x.shape), n_found.reshape(batch)
    )


@kernel(error_model="numpy")
def _decompose(rows: Floats, alpha: float, modes: Floats, residual: Floats, n_found: Ints) -> None:
    """Fill the three outputs for a block of signals."""
    n_samples = rows.shape[1]
    times = np.empty(n_samples, dtype=np.uint32)
    segment = np.empty(n_samples, dtype=np.uint32)
    lines = np.empty((n_samples, 3))
    for row in range(len(rows)):
        baseline = residual[row]
        peak = 0.0
        for i in range(n_samples):
            baseline[i] = rows[row, i]
            peak = max(peak, abs(baseline[i]))
        found = 0
        while found < modes.shape[1]:
            n_extrema = _find_extrema(baseline, _TIE * peak, times, segment)
            if n_extrema <= 2:
                break
            _place_knots(baseline, times[: n_extrema + 2], alpha, lines)
            _split(baseline, segment, lines, modes[row, found])
            found += 1
        modes[row, found:] = 0.0
        n_found[row] = found


@kernel()
def _find_extrema(x: Floats, tie: float, times: _Indices, segment: _Indices) -> int:
    """Count the extrema, list their times between those of the two ends, and label the samples.

    Sample ``i`` lies in ``(times[k], times[k + 1]]`` for ``k = segment[i]``. Extrema of EEG come
    at times that a processor cannot predict, so the loop has no branch: it always writes the time
    and moves on to the next slot only at a turn.
    """
    times[0] = segment[0] = 0
    count = 0
    rising = falling = False
    for i in range(len(x) - 1):
        step = x[i + 1] - x[i]
        up, down = step > tie, step < -tie
        times[np.uint64(count + 1)] = i
        count += (rising & down) | (falling & up)
        segment[i + 1] = count
        rising, falling = up | (rising & ~down), down | (falling & ~up)
    times[count + 1] = len(x) - 1
    return count


@kernel(error_model="numpy")
def _place_knots(x: Floats, times: _Indices, alpha: float, lines: Floats) -> None:
    """Write each segment's first value, its first knot, and the baseline's slope against x."""
    last = len(times) - 1
    knot = 0.5 * (x[times[0]] + x[times[1]])
    for k in range(last):
        start, end = x[times[k]], x[times[k + 1]]
        if k + 1 < last:
            share = (times[k + 1] - times[k]) / (times[k + 2] - times[k])
            chord = start + share * (x[times[k + 2]] - start)
            next_knot = alpha * chord + (1.0 - alpha) * end
        else:
            next_knot = 0.5 * (start + end)
        lines[k, 0] = start
        lines[k, 1] = knot
        lines[k, 2] = (next_knot - knot) / (end - start) if end != start else 0.0
        knot = next_knot


@kernel()
def _split(x: Floats, segment: _Indices, lines: Floats, mode: Floats) -> None:
    """Replace ``x`` by its baseline and put the difference in ``mode``."""
    for i in range(len(x)):
        k = segment[i]
        baseline = lines[k, 1] + lines[k, 2] * (x[i] - lines[k, 0])
        mode[i] = x[i] - baseline
        x[i] = baseline
