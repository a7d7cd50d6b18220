"""The features of the book's own pipeline, and of the two baselines."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import entr

from epilib._types import Floats
from epilib._validation import check_real
from epilib.decompose import itd, tqwt
from epilib.features import FeatureStep, in_blocks
from epilib.features.kraskov import kraskov_entropy
from epilib.features.spectral import band_powers
from epilib.features.statistics import line_length, moments
from epilib.io import check_signals

BLOCKS = ("size", "shape", "spectrum", "rhythm")

_BAND_EDGES = (0.5, 1.5, 2.5, 4, 6, 8, 10, 12, 14, 17, 20, 25, 30, 36, 45, 55, 70, np.inf)  # Hz
_PERIODS = (0.08, 1.0)  # s: the rhythms looked for, from 12.5 Hz down to 1 Hz
_DELAYS = (0.006, 0.012, 0.024, 0.048)  # s between the samples of an ordinal pattern
_FLOOR = 1e-9  # for logarithms, of signals that have been scaled to unit variance
_N_PRCS, _N_BANDS = 4, 10


def _log(values: Floats) -> Floats:
    return np.log(np.maximum(values, _FLOOR))


def _share(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)


def size_and_line_length(X: ArrayLike) -> Floats:
    """Return the logarithms of each signal's standard deviation and line length."""
    x = np.atleast_2d(check_signals(X, name="X"))
    return np.log(np.maximum(np.column_stack([x.std(-1), line_length(x)]), np.finfo(float).eps))


def permutation_entropy(x: Floats, delay: int) -> Floats:
    """Return the entropy of the 24 orders in which four samples can stand, from 0 to 1."""
    n = x.shape[-1] - 3 * delay
    a, b, c, d = (x[:, k * delay : k * delay + n] for k in range(4))
    pairs = ((a, b), (a, c), (a, d), (b, c), (b, d), (c, d))
    codes = sum((first > second) * 2**bit for bit, (first, second) in enumerate(pairs))
    counts = np.array([np.bincount(row, minlength=64) for row in np.asarray(codes)])
    return entr(counts / n).sum(-1) / np.log(24)


def periodicity(x: Floats, fs: float) -> Floats:
    """Return how far the autocorrelation climbs back after a dip: 0 for noise, 2 for a tone."""
    n = fft.next_fast_len(x.shape[-1] + int(_PERIODS[1] * fs), real=True)
    power = np.abs(fft.rfft(x - x.mean(-1, keepdims=True), n)) ** 2
    covariance = fft.irfft(power, n)[:, : int(_PERIODS[1] * fs)]
    correlation = _share(covariance, covariance[:, :1])
    rebound = correlation - np.minimum.accumulate(correlation, axis=-1)
    return rebound[:, int(_PERIODS[0] * fs) :].max(-1)


def _spectrum(x: Floats, fs: float) -> Floats:
    from scipy.signal import welch  # slow to import

    frequency, density = welch(x, fs, nperseg=int(2 * fs))
    shares = _share(density, density.sum(-1, keepdims=True))
    band = np.digitize(frequency, _BAND_EDGES)
    powers = [_log(shares[:, band == k].sum(-1)) for k in range(1, len(_BAND_EDGES))]
    return np.column_stack([*powers, entr(shares).sum(-1)])


def _describe(signals: Floats, fs: float) -> Floats:
    """Describe signals by all the ``BLOCKS``, of which only the first depends on their scale."""
    spread = moments(signals)[:, 1:2]
    scale = np.where(spread > 0, spread, 1)
    x = (signals - np.median(signals, axis=-1, keepdims=True)) / scale
    steps = np.diff(x, prepend=x[:, :1])

    # The TQWT joins a signal's ends, and a jump there would look like a spike.
    joined = x - np.linspace(x[:, 0], x[:, -1], x.shape[-1], axis=-1)
    waves = np.concatenate([x[:, None], steps[:, None], itd(x, _N_PRCS).modes], axis=1)
    modes = np.concatenate([waves, tqwt(joined, _N_BANDS).modes], axis=1)
    ordered = np.sort(np.abs(modes))
    typical, high = (_log(ordered[..., int(q * x.shape[-1])]) for q in (0.5, 0.9))
    described = moments(modes)
    crossings = np.diff(waves > 0).mean(-1)

    seconds = x[:, : x.shape[-1] // int(fs) * int(fs)].reshape(len(x), -1, int(fs))
    by_second = _log(np.stack([seconds.std(-1), line_length(seconds)], axis=1))
    levels = np.hstack(list(np.quantile(by_second, [0.1, 0.5, 0.9], axis=-1)))

    shape = [high - typical, _log(described[..., 3]), np.abs(described[:, : waves.shape[1], 2])]
    rhythm = [
        _log(crossings),
        by_second.std(-1),
        periodicity(x, fs),
        periodicity(np.abs(steps), fs),
        *(permutation_entropy(signals, max(1, round(delay * fs))) for delay in _DELAYS),
    ]
    size = np.hstack([typical, levels]) + np.log(scale)
    return np.column_stack([size, *shape, kraskov_entropy(x), _spectrum(x, fs), *rhythm])


def _every_block(signals: Floats, fs: float, n_jobs: int | None) -> Floats:
    return in_blocks(lambda block: _describe(block, fs), signals, n_jobs)


def _column_names() -> dict[str, list[str]]:
    waves = ["signal", "steps", *(f"PRC {k}" for k in range(1, _N_PRCS + 1))]
    modes = [*waves, *(f"sub-band {k}" for k in range(1, _N_BANDS + 1))]
    levels = product(("quiet", "typical", "loud"), ("std", "line length"))
    return {
        "size": [
            *(f"median size of {mode}" for mode in modes),
            *(f"{measure} of {level} seconds" for level, measure in levels),
        ],
        "shape": [
            *(f"{measure} of {mode}" for measure in ("peaks", "kurtosis") for mode in modes),
            *(f"skewness of {wave}" for wave in waves),
            "Kraskov entropy",
        ],
        "spectrum": [*(f"share from {edge:g} Hz" for edge in _BAND_EDGES[:-1]), "spectral entropy"],
        "rhythm": [
            *(f"crossings of {wave}" for wave in waves),
            *(f"unsteadiness of {measure}" for measure in ("std", "line length")),
            *(f"periodicity of {wave}" for wave in waves[:2]),
            *(f"permutation entropy at {1000 * delay:g} ms" for delay in _DELAYS),
        ],
    }


@dataclass(eq=False, repr=False)
class BookFeatures(FeatureStep):
    """The chosen blocks of features side by side, for signals of two seconds or more."""

    fs: float = 173.61
    _: KW_ONLY
    blocks: Sequence[str] = BLOCKS
    n_jobs: int | None = 1
    cache: bool = False

    def _check(self) -> None:
        check_real("fs", self.fs, 40)
        if isinstance(self.blocks, str) or not self.blocks or not set(self.blocks) <= set(BLOCKS):
            raise ValueError(
                f"blocks must be a list of one or more of {BLOCKS}, got {self.blocks!r}"
            )

    def _table(self, signals: Floats) -> Floats:
        check_signals(signals, min_samples=int(2 * self.fs), name="X")
        table = self._recall(_every_block, signals, float(self.fs), self.n_jobs)
        every = [name for names in _column_names().values() for name in names]
        return table.take([every.index(name) for name in self._names(signals.shape[1])], axis=1)

    def _names(self, n_samples: int) -> list[str]:
        return [name for block in self.blocks for name in _column_names()[block]]


@dataclass(eq=False, repr=False)
class Amplitude(FeatureStep):
    """The logarithms of the standard deviation and the line length."""

    fs: float = 173.61  # which a detector checks, since line length is taken from sample to sample

    def _table(self, signals: Floats) -> Floats:
        return size_and_line_length(signals)

    def _names(self, n_samples: int) -> list[str]:
        return ["log std", "log line length"]


@dataclass(eq=False, repr=False)
class BandPowers(FeatureStep):
    """The logarithms of the power in the five classical bands."""

    fs: float = 173.61

    def _table(self, signals: Floats) -> Floats:
        return band_powers(signals, self.fs)

    def _names(self, n_samples: int) -> list[str]:
        return ["delta", "theta", "alpha", "beta", "gamma"]
