"""Exercises of the chapter on Bari 2020: a CEEMDAN mode, the trim, the spectrum and QDA."""

import numpy as np
from scipy import stats

from epilib._types import Floats
from epilib.decompose import emd
from epilib.exercises._exercise import Case, exercise
from epilib.features.normalisation import trim
from epilib.features.spectral import spectral_shape


def _first_imf(signals: Floats) -> Floats:
    return emd(signals, n_modes=1, stop="sd").modes[..., 0, :]


def _noisy_copies() -> list[Case]:
    rng = np.random.default_rng(0)
    t = np.arange(200) / 100
    waves = np.sin(2 * np.pi * 2 * t) + 0.3 * np.sin(2 * np.pi * 17 * t)
    unequal = rng.normal(size=(4, 200)) * [[0.2], [1], [3], [5]]
    return [
        Case("two waves and white noise", rest=waves, noise=rng.normal(size=(5, 200)), level=0.2),
        Case("a large signal", rest=80 * waves, noise=rng.normal(size=(3, 200)), level=0.5),
        Case("rows of noise that differ in size", rest=waves, noise=unequal, level=0.2),
    ]


def _scaled(rest: Floats, noise: Floats, level: float) -> Floats:
    return level * rest.std() * noise / noise.std(axis=1, keepdims=True)


@exercise(_noisy_copies, parts=("the mode", "the new residual"))
def next_mode(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    mode = _first_imf(rest + _scaled(rest, noise, level)).mean(axis=0)
    return mode, rest - mode


@next_mode.mistake("You averaged the copies and then sifted. Sift each copy, and then average.")
def _averaged_first(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    mode = _first_imf((rest + _scaled(rest, noise, level)).mean(axis=0))
    return mode, rest - mode


@next_mode.mistake("The level is a share of the residual's size: multiply it by rest.std().")
def _absolute_level(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    return next_mode(rest, noise, level / rest.std())


@next_mode.mistake("Divide each row of the noise by its own standard deviation.")
def _raw_noise(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    mode = _first_imf(rest + level * rest.std() * noise).mean(axis=0)
    return mode, rest - mode


@next_mode.mistake("noise.std() pools all the rows. Give it axis=1 and keepdims=True.")
def _pooled_noise(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    return _raw_noise(rest, noise / noise.std(), level)


@next_mode.mistake("Subtract the mode from rest itself, or the noise stays in the residual.")
def _noisy_residual(rest: Floats, noise: Floats, level: float) -> tuple[Floats, Floats]:
    mode, residual = next_mode(rest, noise, level)
    return mode, residual + _scaled(rest, noise, level).mean(axis=0)


def _spiky() -> list[Case]:
    rng = np.random.default_rng(0)
    return [
        Case("four samples", imf=np.array([3.0, -9, 5, 1]), share=0.25),
        Case("a spiky signal", imf=rng.standard_t(2, size=60), share=0.05),
        Case("a share that gives no whole count", imf=rng.normal(size=97), share=0.05),
        Case("a share of zero", imf=rng.normal(size=10), share=0.0),
    ]


@exercise(_spiky)
def trimmed(imf: Floats, share: float) -> Floats:
    return trim(imf, share)


@trimmed.mistake("Only the crests went. A deep trough is as high: rank by absolute value.")
def _by_value(imf: Floats, share: float) -> Floats:
    return trim(imf, share, by="value")


@trimmed.mistake("The right samples stay, but sorted by size. Put them back in order of time.")
def _left_sorted(imf: Floats, share: float) -> Floats:
    return trim(imf, share, order="sorted")


@trimmed.mistake("The signs are gone. Rank by absolute value, but return the samples themselves.")
def _rectified(imf: Floats, share: float) -> Floats:
    return trim(imf, share, by="rectified")


@trimmed.mistake("int() rounds down. Round the number to discard to the nearest whole number.")
def _rounded_down(imf: Floats, share: float) -> Floats:
    return trim(imf, int(share * len(imf)) / len(imf))


def _tones() -> list[Case]:
    hiss = np.random.default_rng(0).normal(size=128)
    tone = np.sin(2 * np.pi * 10 * np.arange(128) / 128)
    return [
        Case("a noisy tone", x=tone + 0.1 * hiss, fs=128.0),
        Case("a rectified tone", x=np.abs(tone + 0.1 * hiss), fs=128.0),
        Case("noise of odd length", x=hiss[:75], fs=173.61),
    ]


@exercise(_tones, entries=("flatness", "centroid", "spread"))
def spectral_features(x: Floats, fs: float) -> Floats:
    return spectral_shape(x, fs, two_sided=True)[1:4]


def _three(weights: Floats, frequency: Floats) -> Floats:
    centroid = np.average(frequency, weights=weights)
    spread = np.average((frequency - centroid) ** 2, weights=weights)
    return np.array([stats.gmean(weights) / weights.mean(), centroid, spread])


@spectral_features.mistake("That is the one-sided spectrum. The paper sums over all N bins.")
def _one_sided(x: Floats, fs: float) -> Floats:
    return spectral_shape(x, fs)[1:4]


@spectral_features.mistake("The weights are the magnitudes, and not their squares.")
def _powers(x: Floats, fs: float) -> Floats:
    return _three(np.abs(np.fft.fft(x)) ** 2, np.arange(len(x)) * fs / len(x))


@spectral_features.mistake("fftfreq makes the upper half negative. Here bin j is at j * fs / N.")
def _negative_frequencies(x: Floats, fs: float) -> Floats:
    return _three(np.abs(np.fft.fft(x)), np.fft.fftfreq(len(x), 1 / fs).astype(np.float64))


@spectral_features.mistake("The paper's spread is a variance: take no square root.")
def _root(x: Floats, fs: float) -> Floats:
    return spectral_features(x, fs) ** [1, 1, 0.5]


def _classes() -> list[Case]:
    rng = np.random.default_rng(0)
    tilted = rng.normal(size=(30, 2)) @ [[2, 1], [0, 0.5]] + [3, -1]
    eight = rng.normal(size=(40, 8)) @ rng.normal(size=(8, 8))
    return [
        Case("two correlated features", points=rng.normal(size=(5, 2)), members=tilted, prior=0.5),
        Case("eight features", points=eight[:6] + 0.1, members=eight, prior=2 / 3),
        Case("a tight class", points=tilted[:4] / 50, members=tilted[4:] / 50, prior=0.1),
    ]


def _score(points: Floats, members: Floats, covariance: Floats, prior: float) -> Floats:
    density = stats.multivariate_normal(members.mean(axis=0), covariance).logpdf(points)
    return np.log(prior) + density + points.shape[1] / 2 * np.log(2 * np.pi)


@exercise(_classes)
def discriminant(points: Floats, members: Floats, prior: float) -> Floats:
    return _score(points, members, np.cov(members.T), prior)


@discriminant.mistake("The determinant is missing. Without it a wide class would claim everything.")
def _no_determinant(points: Floats, members: Floats, prior: float) -> Floats:
    return discriminant(points, members, prior) + np.linalg.slogdet(np.cov(members.T))[1] / 2


@discriminant.mistake("The logarithm of the prior is missing.")
def _no_prior(points: Floats, members: Floats, prior: float) -> Floats:
    return discriminant(points, members, 1.0)


@discriminant.mistake("Variances alone make this naive Bayes. Use the whole covariance matrix.")
def _diagonal(points: Floats, members: Floats, prior: float) -> Floats:
    return _score(points, members, np.diag(members.var(axis=0, ddof=1)), prior)


@discriminant.mistake("Divide the covariance by n - 1, as np.cov does, and not by n.")
def _biased(points: Floats, members: Floats, prior: float) -> Floats:
    return _score(points, members, np.cov(members.T, bias=True), prior)
