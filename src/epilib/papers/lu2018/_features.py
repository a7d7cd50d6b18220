"""The features of the paper's method and of the two that it is compared with."""

from math import comb

import numpy as np

from epilib._types import Floats
from epilib.decompose import emd, hilbert_amplitude, tqwt, tqwt_coefficients
from epilib.features import in_blocks
from epilib.features.area import instantaneous_area
from epilib.features.kraskov import kraskov_entropy
from epilib.io import resample

RATE = 256.0
_KEPT = 3  # IMFs, and sub-bands
_AREA_WINDOW, _AREA_STEP, _SEGMENT = 3840, 1280, 6042  # samples at 256 Hz


def _areas(modes: Floats) -> Floats:
    """Return two areas a mode, from the paper's windows stretched to the signal's length."""
    stretch = modes.shape[-1] / _SEGMENT
    window, step = round(_AREA_WINDOW * stretch), round(_AREA_STEP * stretch)
    areas = instantaneous_area(modes, window=window, overlap=window - step)[..., :2]
    return areas.reshape(len(modes), -1) * (_AREA_WINDOW / window)


def imf_features(
    signals: Floats, fs: float, rate: float, k: int, stop: str, n_jobs: int | None
) -> Floats:
    """Return the entropies of three IMFs' envelopes, and then their six areas."""

    def describe(rows: Floats) -> Floats:
        block = resample(rows, fs, rate)
        modes = emd(block, _KEPT, stop=stop).modes
        return np.hstack([kraskov_entropy(hilbert_amplitude(modes), k=k), _areas(modes)])

    return in_blocks(describe, signals, n_jobs)


def band_features(
    signals: Floats,
    fs: float,
    rate: float,
    k: int,
    depth: int,
    count_from: str,
    reconstruct: bool,
    n_jobs: int | None,
) -> Floats:
    """Return the entropies of the three fastest, or the three slowest, TQWT sub-bands."""

    def describe(rows: Floats) -> Floats:
        block = resample(rows, fs, rate)
        if reconstruct:
            parts = tqwt(block, depth, q=1, redundancy=3)
            bands = [*parts.modes.swapaxes(0, 1), parts.residual]
        else:
            bands = tqwt_coefficients(block, depth, q=1, redundancy=3)
        ordered = bands if count_from == "fast" else bands[::-1]
        return np.column_stack([kraskov_entropy(band, k=k) for band in ordered[:_KEPT]])

    return in_blocks(describe, signals, n_jobs)


def _daubechies_power(angles: Floats, moments: int) -> Floats:
    """Return the squared gain of a Daubechies low-pass filter, which is 2 at zero frequency."""
    sine = np.sin(angles / 2) ** 2
    return (
        2 * (1 - sine) ** moments * sum(comb(moments - 1 + i, i) * sine**i for i in range(moments))
    )


def wavelet_fourier_features(
    signals: Floats, fs: float, rate: float, n_jobs: int | None, moments: int = 4
) -> Floats:
    """Return the Fourier magnitudes of scales 3 to 6 of an undecimated wavelet transform.

    Without decimation, each scale is the signal through one filter. The distance between two
    signals' four magnitude spectra therefore equals that between two single spectra, weighted by
    the root of the filters' summed power. A nearest neighbour needs only that distance.
    """

    def describe(rows: Floats) -> Floats:
        block = resample(rows, fs, rate)
        angles = 2 * np.pi * np.fft.rfftfreq(block.shape[1])
        passed, power = np.ones_like(angles), np.zeros_like(angles)
        for scale in range(1, 7):
            dilated = 2 ** (scale - 1) * angles
            if scale >= 3:
                power += passed * _daubechies_power(dilated + np.pi, moments)
            passed *= _daubechies_power(dilated, moments)
        return np.abs(np.fft.rfft(block)) * np.sqrt(power)

    return in_blocks(describe, signals, n_jobs)
