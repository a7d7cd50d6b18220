"""Instantaneous amplitude, phase and frequency, read off each half-wave (Frei and Osorio 2007).

A half-wave is a run of samples of one sign, with zero counted as positive. No transform is
involved, so a value depends only on the half-wave that holds it.
"""

import numpy as np
from numpy.typing import ArrayLike

from epilib._kernel import kernel
from epilib._types import Floats
from epilib._validation import check_finite, check_real

__all__ = ["wave_amplitude", "wave_frequency", "wave_phase"]


@kernel()
def _read_waves(rows: Floats, out: Floats, phase: bool, turn: float) -> None:
    """Fill ``out`` with amplitudes, or with phases that gain ``turn`` at each upward crossing."""
    for row in range(len(rows)):
        x = rows[row]
        start, offset = 0, 0.0
        while start < len(x):
            negative = x[start] < 0
            stop = top = start
            while stop < len(x) and (x[stop] < 0) == negative:
                if abs(x[stop]) >= abs(x[top]):
                    top = stop
                stop += 1
            peak = abs(x[top])
            if phase:
                base = offset + np.pi * negative
                for i in range(start, stop):
                    rise = np.pi / 2 * (abs(x[i]) / peak) if peak > 0 else 0.0
                    out[row, i] = base + (rise if i <= top else np.pi - rise)
            else:
                out[row, start:stop] = peak
            offset += turn * negative
            start = stop


def _waves(x: ArrayLike, phase: bool, turn: float = 0.0) -> Floats:
    values = check_finite(x)
    if values.ndim == 0 or values.shape[-1] < 2:
        raise ValueError(f"x needs 2 samples on its last axis, got shape {values.shape}")
    rows = values.reshape(-1, values.shape[-1])
    out = np.empty_like(rows)
    _read_waves(rows, out, phase, turn)
    return out.reshape(values.shape)


def wave_amplitude(x: ArrayLike) -> Floats:
    """Return, at each sample, the size of the peak of the half-wave that holds it."""
    return _waves(x, phase=False)


def wave_phase(x: ArrayLike, *, wrapped: bool = False) -> Floats:
    """Return the phase in radians: 0 at an upward zero crossing, π/2 at a maximum, and so on.

    Between those marks it is linear in the signal's value.

    Parameters
    ----------
    x : array-like of shape (..., samples)
    wrapped : bool
        Whether each wave starts again at 0. If not, the phase gains 2π a wave.
    """
    return _waves(x, phase=True, turn=0.0 if wrapped else 2 * np.pi)


def wave_frequency(x: ArrayLike, fs: float = 1.0, *, wrapped: bool = False) -> Floats:
    """Return the steps of :func:`wave_phase` in cycles a second: one value fewer than ``x`` has.

    Parameters
    ----------
    x : array-like of shape (..., samples)
    fs : float
        The sampling rate in Hz. The default gives cycles a sample.
    wrapped : bool
        Whether to keep the phase's drop at the end of each wave. The result then has a mean near
        zero and is no frequency, although it still tells how often waves end.
    """
    scale = check_real("fs", fs, 0, open_low=True) / (2 * np.pi)
    return scale * np.diff(wave_phase(x, wrapped=wrapped))
