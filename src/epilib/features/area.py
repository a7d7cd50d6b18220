"""The area that an analytic signal sweeps in the complex plane."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.signal import hilbert

from epilib._types import Floats
from epilib._validation import check_finite, check_int

__all__ = ["instantaneous_area"]


def instantaneous_area(x: ArrayLike, *, window: int | None = None, overlap: int = 0) -> Floats:
    """Sum ``π r²`` over sliding windows, where r is the modulus of the analytic signal.

    The analytic signal of a mode circles the origin, and each sample adds the area of the circle
    on which it lies. The sum is close to 2π times the mode's energy in the window, and is zero
    for a mode of zeros.

    Parameters
    ----------
    x : array_like of shape (..., samples)
        Real signals that oscillate about zero, such as intrinsic mode functions.
    window : int, optional
        Samples in a window. By default the whole signal is one window.
    overlap : int, default 0
        Samples that a window shares with the next.

    Returns
    -------
    ndarray of shape (..., n_windows)
        One area for each window that fits whole, starting from the first sample.

    References
    ----------
    Bajaj and Pachori (2013). Epileptic seizure detection based on the instantaneous area of
    analytic intrinsic mode functions of EEG signals. Biomedical Engineering Letters 3, 17–21.
    """
    array = check_finite(x)
    if array.ndim == 0 or array.shape[-1] == 0:
        raise ValueError(f"x must have shape (..., samples) with a sample, got {array.shape}")
    samples = array.shape[-1]
    window = samples if window is None else check_int("window", window, 1, samples)
    step = window - check_int("overlap", overlap, 0, window - 1)
    circles = np.pi * np.abs(hilbert(array)) ** 2
    return sliding_window_view(circles, window, axis=-1)[..., ::step, :].sum(axis=-1)
