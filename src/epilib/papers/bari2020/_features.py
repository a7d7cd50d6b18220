"""From signals to the eight features of each trimmed IMF."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epilib._cache import cached
from epilib._types import Floats
from epilib._validation import check_choice, check_int
from epilib.features.normalisation import trim
from epilib.features.spectral import spectral_shape
from epilib.features.statistics import moments
from epilib.io import check_signals
from epilib.papers.bari2020._modes import Ensemble, blocks, ceemdan_modes, held_modes

FEATURES = ("decrease", "flatness", "centroid", "spread", "slope", "mean", "skewness", "kurtosis")
# Multiplying an IMF by c multiplies each feature by c to this power.
DEGREES = (0, 0, 0, 0, 1, 1, 0, 0)
SPECTRA = ("two-sided", "one-sided")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How an IMF is trimmed and its spectrum taken; see ``make_pipeline``."""

    share: float = 0.05
    by: str = "magnitude"
    order: str = "kept"
    spectrum: str = "two-sided"


def describe(modes: ArrayLike, fs: float = 173.61, *, spectrum: str = "two-sided") -> Floats:
    """Return the paper's eight features of each mode, in the order of ``FEATURES``.

    Parameters
    ----------
    modes : array_like of shape (..., samples)
    fs : float
        The sampling rate in Hz.
    spectrum : {"two-sided", "one-sided"}
        Whether the sums run over every bin of the Fourier transform, as printed, or up to
        ``fs / 2``.

    Returns
    -------
    ndarray of shape (..., 8)
    """
    two_sided = check_choice("spectrum", spectrum, SPECTRA) == "two-sided"
    shape = spectral_shape(modes, fs, two_sided=two_sided)
    return np.concatenate([shape, moments(modes, ddof=0)[..., [0, 2, 3]]], axis=-1)


def describe_with_peaks(modes: Floats, fs: float, spectrum: str) -> Floats:
    """Return a row a signal, as ``MaxRescaler`` reads it: each mode's features, then its peak."""
    columns = [describe(modes, fs, spectrum=spectrum), np.abs(modes).max(axis=-1)]
    return np.dstack(columns).reshape(len(modes), -1)


def imfs(
    signals: ArrayLike,
    *,
    n_modes: int = 6,
    n_trials: int = 500,
    noise: float = 0.2,
    random_state: int = 0,
    threshold: float = 0.2,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Floats:
    """Decompose signals as the paper does: the CEEMDAN of Torres et al. with the SD rule.

    Parameters
    ----------
    signals : array_like of shape (signals, samples)
    n_modes, n_trials, noise, random_state, threshold, n_jobs
        As in :func:`epilib.decompose.ceemdan`.
    cache : bool
        Whether to keep the IMFs in ``EPILIB_CACHE``. Six take 0.2 MB for each Bonn recording.

    Returns
    -------
    ndarray of shape (signals, n_modes, samples)
    """
    ensemble = Ensemble(
        n_modes=n_modes,
        n_trials=n_trials,
        noise=noise,
        random_state=check_int("random_state", random_state, 0),
        threshold=threshold,
    )
    rows = np.atleast_2d(check_signals(signals, name="signals"))
    decompose = cached(ceemdan_modes) if cache else ceemdan_modes
    return np.concatenate([decompose(block, ensemble, n_jobs) for block in blocks(rows)])


def _trimmed_block(
    block: Floats, fs: float, ensemble: Ensemble, reading: Reading, n_jobs: int | None, cache: bool
) -> Floats:
    modes = (held_modes if cache else ceemdan_modes)(block, ensemble, n_jobs)
    trimmed = trim(modes, reading.share, by=reading.by, order=reading.order)
    return describe_with_peaks(trimmed, fs, reading.spectrum)


def trimmed_features(
    signals: Floats,
    fs: float,
    ensemble: Ensemble,
    reading: Reading,
    *,
    n_jobs: int | None,
    cache: bool,
) -> Floats:
    """Return a row a signal, with eight features and the peak for each trimmed IMF."""
    compute = cached(_trimmed_block) if cache else _trimmed_block
    return np.concatenate(
        [compute(block, fs, ensemble, reading, n_jobs, cache) for block in blocks(signals)]
    )
