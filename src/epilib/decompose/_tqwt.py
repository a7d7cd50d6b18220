"""The tunable-Q wavelet transform, computed on the discrete Fourier transform."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from epilib._parallel import run_blocks
from epilib._types import Floats
from epilib._validation import check_finite, check_int, check_real
from epilib.decompose._base import Decomposition
from epilib.io import check_signals

_BLOCK_SAMPLES = 2**15

# Selesnick's limit on depth: a sub-band has at least this many samples.
_SHORTEST_BAND = 8


class _Band(NamedTuple):
    """A sub-band of ``length`` samples: the signal's Fourier ``bins``, times ``gain``."""

    bins: slice
    gain: Floats
    length: int


def tqwt(
    x: ArrayLike, n_modes: int = 5, *, q: float = 1.0, redundancy: float = 3.0, n_jobs: int = 1
) -> Decomposition:
    """Split signals into the sub-bands of the tunable-Q wavelet transform.

    Each mode is what one level's coefficients alone give back through :func:`inverse_tqwt`.

    Parameters
    ----------
    x : array-like of shape (samples,) or (signals, samples)
        The signals, of even or odd length. The transform treats them as periodic.
    n_modes : int
        The number of levels, J. Levels deeper than the length allows are padding.
    q : float
        The quality factor, at least 1: a band's centre frequency over its width.
    redundancy : float
        Above 1: about how many coefficients a deep transform has for each sample. Higher values
        make the bands overlap more.
    n_jobs : int
        How many threads share a batch; -1 uses every core.

    Returns
    -------
    Decomposition
        The sub-bands from fast to slow, with the last low-pass band as the residual. A constant
        signal has no modes.

    References
    ----------
    Selesnick (2011). Wavelet transform with tunable Q-factor. IEEE Trans. Signal Process. 59(8),
    3560–3575.
    """
    x = check_signals(x, min_samples=_SHORTEST_BAND)
    n_samples = x.shape[-1]
    n_modes = check_int("n_modes", n_modes, 1)
    n_levels = min(n_modes, _max_levels(n_samples, q, redundancy))
    *bands, _ = _bands(n_samples, n_levels, q, redundancy)

    rows = np.atleast_2d(x)
    modes = np.zeros((len(rows), n_modes, n_samples))
    residual = rows.copy()

    def work(start: int, stop: int) -> None:
        # No band passes a constant, and without it a flat signal gives exact zeros.
        spectrum = fft.rfft(rows[start:stop] - rows[start:stop, :1])
        for level, band in enumerate(bands):
            passed = np.zeros_like(spectrum)
            passed[:, band.bins] = spectrum[:, band.bins] * band.gain**2
            modes[start:stop, level] = fft.irfft(passed, n_samples)
            residual[start:stop] -= modes[start:stop, level]

    run_blocks(work, len(rows), n_jobs, max_rows=max(1, _BLOCK_SAMPLES // n_samples))
    n_found = np.where(np.ptp(x, axis=-1) > 0, n_levels, 0)
    return Decomposition(
        modes.reshape(*x.shape[:-1], n_modes, n_samples), residual.reshape(x.shape), n_found
    )


def tqwt_coefficients(
    x: ArrayLike, n_levels: int = 5, *, q: float = 1.0, redundancy: float = 3.0
) -> list[Floats]:
    """Return the coefficients of the tunable-Q wavelet transform.

    Parameters
    ----------
    x : array-like of shape (samples,) or (signals, samples)
        The signals.
    n_levels : int
        The depth, J. The error for too deep a transform says what the length allows.
    q, redundancy : float
        As in :func:`tqwt`.

    Returns
    -------
    list of ndarray
        ``n_levels`` high-pass bands from fast to slow, then the low-pass band, each at its own
        sampling rate. Their squares add up to the signal's energy.
    """
    x = check_signals(x, min_samples=_SHORTEST_BAND)
    spectrum = fft.rfft(x, norm="ortho")
    return [
        fft.irfft(spectrum[..., band.bins] * band.gain, band.length, norm="ortho")
        for band in _bands(x.shape[-1], n_levels, q, redundancy)
    ]


def inverse_tqwt(
    coefficients: Sequence[ArrayLike], n_samples: int, *, q: float = 1.0, redundancy: float = 3.0
) -> Floats:
    """Rebuild signals from the result of :func:`tqwt_coefficients`.

    Parameters
    ----------
    coefficients : sequence of array-like
        The high-pass bands and then the low-pass band, changed or not.
    n_samples : int
        The length of the signals.
    q, redundancy : float
        As given to :func:`tqwt_coefficients`.

    Returns
    -------
    ndarray of shape (..., n_samples)
        The signals.
    """
    n_samples = check_int("n_samples", n_samples, _SHORTEST_BAND)
    arrays = [check_finite(band, f"coefficients[{j}]") for j, band in enumerate(coefficients)]
    if len(arrays) < 2:
        raise ValueError(f"coefficients must hold at least 2 bands, got {len(arrays)}")
    batch = arrays[0].shape[:-1]
    spectrum = np.zeros((*batch, n_samples // 2 + 1), dtype=np.complex128)
    for j, band in enumerate(_bands(n_samples, len(arrays) - 1, q, redundancy)):
        if arrays[j].shape != (*batch, band.length):
            raise ValueError(
                f"coefficients[{j}] must have shape {(*batch, band.length)} for n_samples="
                f"{n_samples}, q={q} and redundancy={redundancy}, got {arrays[j].shape}"
            )
        spectrum[..., band.bins] += band.gain * fft.rfft(arrays[j], norm="ortho")
    return fft.irfft(spectrum, n_samples, norm="ortho")


def tqwt_responses(
    n_samples: int, n_levels: int = 5, *, q: float = 1.0, redundancy: float = 3.0
) -> tuple[Floats, Floats]:
    """Return the frequency responses of the tunable-Q wavelet transform's filters.

    Parameters
    ----------
    n_samples : int
        The length of the signal.
    n_levels, q, redundancy
        As in :func:`tqwt_coefficients`.

    Returns
    -------
    frequencies : ndarray of shape (n_samples // 2 + 1,)
        In cycles a sample.
    responses : ndarray of shape (n_levels + 1, n_samples // 2 + 1)
        The gain of each high-pass band and then of the low-pass band. At each frequency their
        squares add up to one.
    """
    n_samples = check_int("n_samples", n_samples, _SHORTEST_BAND)
    bands = list(_bands(n_samples, n_levels, q, redundancy))
    responses = np.zeros((len(bands), n_samples // 2 + 1))
    for response, band in zip(responses, bands, strict=True):
        response[band.bins] = band.gain
    return fft.rfftfreq(n_samples), responses


def _scalings(q: float, redundancy: float) -> tuple[float, float]:
    """Return the sampling rates of a level's low-pass and high-pass outputs over its input's."""
    high = 2 / (check_real("q", q, 1, 1e6) + 1)
    return 1 - high / check_real("redundancy", redundancy, 1, 1e6, open_low=True), high


def _max_levels(n_samples: int, q: float, redundancy: float) -> int:
    """Return the greatest depth that the length allows, which must be at least 1."""
    low, high = _scalings(q, redundancy)
    shortest = math.ceil(_SHORTEST_BAND / (low * high) - 1e-9)
    if n_samples < shortest:
        raise ValueError(
            f"the signal is too short: q={q} and redundancy={redundancy} need {shortest} samples, "
            f"got {n_samples}"
        )
    return max(1, int(math.log(high * n_samples / _SHORTEST_BAND) / -math.log(low) + 1e-9))


def _bands(n_samples: int, n_levels: int, q: float, redundancy: float) -> Iterator[_Band]:
    """Yield the high-pass band of each level and then the last low-pass band."""
    n_levels = check_int("n_levels", n_levels, 1, _max_levels(n_samples, q, redundancy))
    low, high = _scalings(q, redundancy)
    length, gain = n_samples, np.ones(n_samples // 2 + 1)
    for level in range(n_levels):
        # The high-pass output has its input's parity, so that both have a Nyquist bin or neither
        # has. This keeps the energy of an odd number of samples without padding them.
        odd = length % 2
        n_high = min(length, 2 * int((high * low**level * n_samples - odd) / 2 + 0.5) + odd)
        n_low = 2 * int(low ** (level + 1) * n_samples / 2 + 0.5)
        n_low = min(max(n_low, length - n_high + 2), length - odd)

        # Between these bins one filter falls and the other rises, along Daubechies' response.
        first, last = (length - n_high) // 2, n_low // 2
        angle = np.pi * np.clip((np.arange(len(gain)) - first) / (last - first), 0, 1)
        falling = 0.5 * (1 + np.cos(angle)) * np.sqrt(2 - np.cos(angle))
        rising = 0.5 * (1 - np.cos(angle)) * np.sqrt(2 + np.cos(angle))
        yield _Band(slice(first, len(gain)), (gain * rising)[first:], n_high)
        length, gain = n_low, (gain * falling)[: last + 1]
    yield _Band(slice(0, len(gain)), gain, length)
