"""The empirical wavelet transform."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from epilib._parallel import run_blocks
from epilib._types import Floats
from epilib._validation import check_finite, check_int
from epilib.decompose._base import Decomposition
from epilib.io import check_signals

# The spectrum is rounded to this many decimals of its peak, so that rounding error makes no maxima.
_DECIMALS = 9


@dataclass(frozen=True, eq=False)
class WaveletModes(Decomposition):
    """The :class:`Decomposition` that :func:`ewt` returns.

    Attributes
    ----------
    boundaries : ndarray of shape (..., n_modes - 1)
        The frequencies between the bands, in cycles a sample. Those before padding are 0.5.
    """

    boundaries: Floats


def ewt(
    x: ArrayLike,
    n_modes: int = 5,
    *,
    smoothing: int = 10,
    separation: int = 1,
    boundaries: ArrayLike | None = None,
    n_jobs: int = 1,
) -> WaveletModes:
    """Split signals into bands around their spectral peaks by the empirical wavelet transform.

    Frequency zero and the ``n_modes - 1`` highest maxima of the magnitude spectrum each get a band.
    The boundaries lie midway between them, and the filters are Meyer wavelets.

    Parameters
    ----------
    x : array-like of shape (samples,) or (signals, samples)
        The signals. They are mirrored at the ends.
    n_modes : int
        The number of bands, the low-pass one included.
    smoothing : int
        The width, in Fourier bins, of a moving average over the spectrum; 1 for none.
    separation : int
        The least distance between two maxima, in Fourier bins. With 1, as in the published
        method, several maxima often come from one broad peak.
    boundaries : array-like of shape (n_modes - 1,), optional
        Rising frequencies in cycles a sample, to use in place of the detected ones.
    n_jobs : int
        How many threads share a batch; -1 uses every core.

    Returns
    -------
    WaveletModes
        The bands from slow to fast. They cover all frequencies, so the residual is rounding
        error, except that a constant signal has no modes and is its own residual.

    Notes
    -----
    A mode has passed its filter twice, for analysis and for synthesis, which makes the modes add
    up to the signal. ewtpy returns the coefficients, which have passed it once.

    References
    ----------
    Gilles (2013). Empirical wavelet transform. IEEE Trans. Signal Process. 61(16), 3999–4010.
    """
    x = check_signals(x, min_samples=4)
    n_samples = x.shape[-1]
    n_modes = check_int("n_modes", n_modes, 1)
    smoothing = check_int("smoothing", smoothing, 1)
    separation = check_int("separation", separation, 1)
    given = None if boundaries is None else _check_boundaries(boundaries, n_modes)

    rows = np.atleast_2d(x)
    modes = np.zeros((len(rows), n_modes, n_samples))
    residual = rows.copy()
    n_found = np.zeros(len(rows), dtype=np.int64)
    all_edges = np.full((len(rows), n_modes - 1), 0.5)

    def work(start: int, stop: int) -> None:
        for row in range(start, stop):
            signal = rows[row]
            if np.ptp(signal) == 0:
                continue
            edges = _detect(signal, n_modes - 1, smoothing, separation) if given is None else given
            # The cosine transform is the Fourier transform of the signal joined to its mirror.
            bands = _power_responses(edges, n_samples)
            bands *= fft.dct(signal)
            modes[row, : len(bands)] = fft.idct(bands, overwrite_x=True)
            residual[row] -= modes[row].sum(axis=0)
            n_found[row] = len(bands)
            all_edges[row, : len(edges)] = edges

    run_blocks(work, len(rows), n_jobs)
    batch = x.shape[:-1]
    return WaveletModes(
        modes.reshape(*batch, n_modes, n_samples),
        residual.reshape(x.shape),
        n_found.reshape(batch),
        all_edges.reshape(*batch, n_modes - 1),
    )


def _check_boundaries(boundaries: ArrayLike, n_modes: int) -> Floats:
    edges = check_finite(boundaries, "boundaries")
    if edges.shape != (n_modes - 1,) or np.any(np.diff(edges, prepend=0, append=0.5) <= 0):
        raise ValueError(
            f"boundaries must be n_modes - 1 = {n_modes - 1} rising frequencies between 0 and 0.5 "
            f"cycles a sample, got {boundaries!r}"
        )
    return edges


def _detect(x: Floats, n_peaks: int, smoothing: int, separation: int) -> Floats:
    """Return the midpoints between zero and the highest maxima of the spectrum."""
    from scipy.signal import find_peaks  # slow to import

    magnitude = np.abs(fft.rfft(x))
    below_nyquist = magnitude[: (len(x) + 1) // 2] / magnitude.max()
    width = min(smoothing, len(below_nyquist))
    smooth = np.round(np.convolve(below_nyquist, np.ones(width), mode="same"), _DECIMALS)
    peaks, shape = find_peaks(smooth, distance=separation, plateau_size=1)
    highest = np.sort(np.argsort(-smooth[peaks], kind="stable")[:n_peaks])
    # An average over an even number of bins is centred half a bin below its index.
    places = (shape["left_edges"] + shape["right_edges"] - (width + 1) % 2)[highest] / 2
    centres = np.concatenate([[0.0], places]) / len(x)
    return (centres[:-1] + centres[1:]) / 2


def _power_responses(edges: Floats, n_samples: int) -> Floats:
    """Return the squared gain of each band at the frequencies of the cosine transform."""
    frequencies = np.arange(n_samples) / (2 * n_samples)
    # Each transition spans edge × (1 ± gamma), as wide as it can be without meeting the next.
    above = np.append(edges, 0.5)[1:]
    gamma = np.min((above - edges) / (above + edges), initial=1.0) * (1 - 0.5 / n_samples)
    responses = np.zeros((len(edges) + 1, n_samples))
    responses[0] = 1.0
    for k, edge in enumerate(edges):
        first, last = np.searchsorted(frequencies, [edge * (1 - gamma), edge * (1 + gamma)])
        s = (frequencies[first:last] / edge - 1 + gamma) / (2 * gamma)
        meyer = s**4 * (35 + s * (-84 + s * (70 - 20 * s)))
        responses[k + 1, first:last] = np.sin(np.pi / 2 * meyer) ** 2
        responses[k + 1, last:] = 1.0
        responses[k] -= responses[k + 1]
    return responses
