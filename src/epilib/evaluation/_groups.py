"""Groups of recordings that are not independent of each other."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.sparse.csgraph import connected_components

from epilib._types import Floats, Ints
from epilib._validation import check_int, check_real
from epilib.io import check_signals

_BONN_SECOND = 174  # samples
_ROWS_AT_ONCE = 8


def peak_correlations(signals: Floats, max_lag: int | None = None) -> Floats:
    """Return the largest size of the correlation of every two rows, over the lags up to a limit.

    A few lags need no transform of the whole length. The rows are cut into pieces, each piece
    meets the same piece of the other row with a margin, and their cross-spectra are summed.
    """
    if max_lag is None:
        max_lag = min(_BONN_SECOND, signals.shape[1] // 20)
    check_int("max_lag", max_lag, 0, signals.shape[1] - 1)
    rows = signals - signals.mean(1, keepdims=True)
    norms = np.linalg.norm(rows, axis=1, keepdims=True)
    rows /= np.where(norms > 0, norms, 1)
    if max_lag == 0:
        return np.minimum(np.abs(rows @ rows.T), 1)
    size = fft.next_fast_len(4 * max_lag, real=True)
    hop = size - 2 * max_lag
    padded = np.pad(rows.astype(np.float32), ((0, 0), (max_lag, size)))
    wide = np.stack([padded[:, at : at + size] for at in range(0, rows.shape[1], hop)], axis=1)
    pieces = fft.rfft(wide[..., max_lag : max_lag + hop], size).conj().transpose(2, 0, 1).copy()
    margins = fft.rfft(wide).T.copy()  # (frequency, piece, row)
    peaks = np.zeros((len(rows), len(rows)))
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        some = slice(first, first + _ROWS_AT_ONCE)
        by_lag = fft.irfft(pieces[:, some] @ margins[..., first:], size, axis=0)[: 2 * max_lag + 1]
        peaks[some, first:] = np.abs(by_lag).max(axis=0)
    return np.minimum(np.maximum(peaks, peaks.T), 1)


def correlated_groups(
    signals: ArrayLike, threshold: float = 0.4, *, max_lag: int | None = None
) -> Ints:
    """Give the same number to recordings that are linked by a chain of high correlations.

    Channels recorded at the same moment correlate, though often only after a shift: activity takes
    time to spread, and segments may be cut at slightly different times. Passing the result as
    ``groups`` to :func:`cross_validate` keeps such twins on one side of every split.

    Parameters
    ----------
    signals : array-like of shape (recordings, samples)
    threshold : float
        Two recordings are linked when the size of their correlation, of either sign and at any of
        the lags, exceeds it.
    max_lag : int, optional
        The largest shift to try, in samples. By default 174, which is a second of the Bonn set, or
        a twentieth of the length if that is less. 0 tries no shift.
    """
    check_real("threshold", threshold, 0, 1)
    rows = np.atleast_2d(check_signals(signals, name="signals"))
    peaks = peak_correlations(rows, max_lag)
    return connected_components(peaks > threshold, directed=False)[1].astype(np.int64)
