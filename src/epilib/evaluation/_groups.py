"""Groups of recordings that are not independent of each other."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import connected_components

from epilib._types import Ints
from epilib._validation import check_real, check_signals


def correlated_groups(signals: ArrayLike, threshold: float = 0.4) -> Ints:
    """Give the same number to recordings that are linked by a chain of high correlations.

    Channels recorded at the same moment correlate at zero lag. Passing the result as ``groups``
    to :func:`cross_validate` keeps them on one side of every split.

    Parameters
    ----------
    signals : array-like of shape (recordings, samples)
    threshold : float
        Two recordings are linked when the size of their correlation, of either sign, exceeds it.
    """
    check_real("threshold", threshold, 0, 1)
    rows = np.atleast_2d(check_signals(signals, name="signals"))
    rows = rows - rows.mean(1, keepdims=True)
    norms = np.linalg.norm(rows, axis=1, keepdims=True)
    rows /= np.where(norms > 0, norms, 1)
    linked = np.minimum(np.abs(rows @ rows.T), 1) > threshold
    return connected_components(linked, directed=False)[1].astype(np.int64)
