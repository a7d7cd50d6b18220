"""From signals to the eight features of each trimmed IMF."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags

from epilib._cache import cached
from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_signals
from epilib.features.normalisation import trim
from epilib.features.spectral import spectral_shape
from epilib.features.statistics import moments
from epilib.papers.bari2020._modes import ceemdan_modes

FEATURES = ("decrease", "flatness", "centroid", "spread", "slope", "mean", "skewness", "kurtosis")
# Multiplying an IMF by c multiplies each feature by c to this power.
DEGREES = (0, 0, 0, 0, 1, 1, 0, 0)
SPECTRA = ("two-sided", "one-sided")

# Signals are decomposed and cached this many at a time. It divides the 100 recordings of a Bonn
# set, so tasks that share a set share its IMFs.
_BLOCK = 20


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


def _blocks(signals: ArrayLike) -> list[Floats]:
    rows = np.atleast_2d(check_signals(signals, name="signals"))
    return [rows[start : start + _BLOCK] for start in range(0, len(rows), _BLOCK)]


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
        Whether to keep the IMFs in ``EPILIB_CACHE``.

    Returns
    -------
    ndarray of shape (signals, n_modes, samples)
    """
    settings = (n_modes, n_trials, noise, check_int("random_state", random_state, 0), threshold)
    decompose = cached(ceemdan_modes) if cache else ceemdan_modes
    return np.concatenate([decompose(block, *settings, n_jobs) for block in _blocks(signals)])


def _trimmed_features(block: Floats, step: "TrimmedFeatures") -> Floats:
    modes = imfs(
        block,
        n_modes=step.n_modes,
        n_trials=step.n_trials,
        noise=step.noise,
        random_state=step.noise_seed,
        threshold=step.threshold,
        n_jobs=step.n_jobs,
        cache=step.cache,
    )
    trimmed = trim(modes, step.share, by=step.by, order=step.order)
    return describe_with_peaks(trimmed, step.fs, step.spectrum)


class TrimmedFeatures(TransformerMixin, BaseEstimator):
    """Decompose, trim and describe signals. Nothing is learnt; see ``make_pipeline``.

    The seed is not called ``random_state``, because cross-validation replaces those, and the
    IMFs would then be computed again for every shuffle.
    """

    def __init__(
        self,
        fs: float = 173.61,
        *,
        n_modes: int = 6,
        n_trials: int = 500,
        noise: float = 0.2,
        noise_seed: int = 0,
        threshold: float = 0.2,
        share: float = 0.05,
        by: str = "magnitude",
        order: str = "kept",
        spectrum: str = "two-sided",
        n_jobs: int | None = 1,
        cache: bool = False,
    ) -> None:
        self.fs = fs
        self.n_modes = n_modes
        self.n_trials = n_trials
        self.noise = noise
        self.noise_seed = noise_seed
        self.threshold = threshold
        self.share = share
        self.by = by
        self.order = order
        self.spectrum = spectrum
        self.n_jobs = n_jobs
        self.cache = cache

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Do nothing: there is nothing to learn."""
        return self

    def transform(self, X: ArrayLike) -> Floats:
        """Return a row a signal, with eight features and the peak for each IMF."""
        compute = cached(_trimmed_features) if self.cache else _trimmed_features
        return np.concatenate([compute(block, self) for block in _blocks(X)])

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags
