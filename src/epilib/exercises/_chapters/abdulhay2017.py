"""Exercises of the chapter on Abdulhay 2017."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import find_peaks

from epilib._types import Floats, Ints
from epilib.exercises._exercise import Case, exercise
from epilib.features.shannon import shannon_entropy


def _oscillations() -> list[Case]:
    t = np.arange(300)
    swelling = (1 + t / 100) * np.cos(t / 4)
    beating = (2 + np.cos(t / 25)) * np.cos(t / 3)
    return [
        Case("a swelling wave, one pass", imf=swelling, n_passes=1),
        Case("a beating wave, one pass", imf=beating, n_passes=1),
        Case("a beating wave, five passes", imf=beating, n_passes=5),
    ]


def _spline_through(peaks: Ints, g: Floats) -> Floats:
    knots = np.r_[0, peaks, len(g) - 1]
    heights = np.abs(g[knots])
    heights[0], heights[-1] = heights[:2].max(), heights[-2:].max()
    return CubicSpline(knots, heights)(np.arange(len(g)))


@exercise(_oscillations)
def normalise(imf: Floats, n_passes: int) -> Floats:
    for _ in range(n_passes):
        imf = imf / _spline_through(find_peaks(np.abs(imf))[0], imf)
    return imf


@normalise.mistake("The envelope must touch the troughs too. Find the peaks of the magnitude.")
def _crests_only(imf: Floats, n_passes: int) -> Floats:
    for _ in range(n_passes):
        imf = imf / _spline_through(find_peaks(imf)[0], imf)
    return imf


@normalise.mistake("The carrier has lost its sign. Divide the wave itself, not its magnitude.")
def _unsigned(imf: Floats, n_passes: int) -> Floats:
    return np.abs(normalise(imf, n_passes))


@normalise.mistake("That is one pass. Each pass must divide the result of the pass before.")
def _one_pass(imf: Floats, n_passes: int) -> Floats:
    return normalise(imf, 1)


@normalise.mistake("You divide by the first envelope again and again. Lay a new one in each pass.")
def _one_envelope(imf: Floats, n_passes: int) -> Floats:
    return imf / _spline_through(find_peaks(np.abs(imf))[0], imf) ** n_passes


def _carriers() -> list[Case]:
    t = np.arange(200)
    return [
        Case("a tone that turns by 0.2 a sample", g=np.cos(0.2 * t[:40] + 0.1)),
        Case("a tone that turns by 1 a sample", g=np.cos(t[:40] + 0.1)),
        Case("a chirp", g=np.cos(0.1 + 0.05 * t + t**2 / 1000)),
    ]


def _slope(g: Floats) -> Floats:
    return (g[2:] - g[:-2]) / 2


def _quadrature(g: Floats) -> Floats:
    return np.sqrt(1 - g[1:-1] ** 2)


@exercise(_carriers)
def turning_rate(g: Floats) -> Floats:
    return np.abs(_slope(g)) / _quadrature(g)


@turning_rate.mistake("The phase only moves forwards, so take the size of the slope.")
def _signed(g: Floats) -> Floats:
    return _slope(g) / _quadrature(g)


@turning_rate.mistake("The two neighbours are two samples apart. Halve their difference.")
def _not_halved(g: Floats) -> Floats:
    return 2 * turning_rate(g)


@turning_rate.mistake("The quadrature is the square root of 1 − g².")
def _no_root(g: Floats) -> Floats:
    return turning_rate(g) / _quadrature(g)


@turning_rate.mistake("That slope belongs half a sample later. Use the neighbours on both sides.")
def _forward_difference(g: Floats) -> Floats:
    return np.abs(g[2:] - g[1:-1]) / _quadrature(g)


def _series() -> list[Case]:
    rng = np.random.default_rng(0)
    return [
        Case("four values", v=np.array([0.0, 11.0, 9.0, 20.0])),
        Case("an amplitude in µV", v=rng.rayleigh(30, 200)),
        Case("a series of small numbers", v=rng.normal(0.1, 0.02, 200)),
    ]


@exercise(_series)
def deviation_entropy(v: Floats) -> float:
    return float(shannon_entropy(v, form="deviation"))


@deviation_entropy.mistake("That is the natural logarithm. Table 1 needs np.log10.")
def _natural_logarithm(v: Floats) -> float:
    return deviation_entropy(v) * np.log(10)


@deviation_entropy.mistake("Shannon's formula has a minus sign, but this sum has none.")
def _with_minus(v: Floats) -> float:
    return -deviation_entropy(v)


@deviation_entropy.mistake("You use the values themselves. Take their distances from the mean.")
def _not_centred(v: Floats) -> float:
    return float(shannon_entropy(v, form="raw")) / np.log(10)


@deviation_entropy.mistake("That is the mean of the terms. Add them up.")
def _averaged(v: Floats) -> float:
    return deviation_entropy(v) / len(v)


def _questions() -> list[Case]:
    rng = np.random.default_rng(0)
    classes = np.repeat([0, 1, 2], 20)
    four = np.array([1.0, 2.0, 3.0, 4.0])
    return [
        Case("a perfect question", feature=four, y=np.array([0, 0, 1, 1]), threshold=2.5),
        Case("sides of unequal size", feature=four, y=np.array([0, 0, 1, 1]), threshold=1.5),
        Case("three classes", feature=classes + rng.normal(0, 0.7, 60), y=classes, threshold=1.4),
    ]


def _bits(labels: Ints) -> float:
    return float(shannon_entropy(labels, form="distinct")) / np.log(2)


@exercise(_questions)
def information_gain(feature: Floats, y: Ints, threshold: float) -> float:
    above = feature > threshold
    return _bits(y) - sum(side.mean() * _bits(y[side]) for side in (above, ~above))


@information_gain.mistake("Weight each side's entropy by its share of the recordings.")
def _unweighted(feature: Floats, y: Ints, threshold: float) -> float:
    above = feature > threshold
    return _bits(y) - (_bits(y[above]) + _bits(y[~above])) / 2


@information_gain.mistake("That is the entropy that is left. Subtract it from the entropy before.")
def _what_is_left(feature: Floats, y: Ints, threshold: float) -> float:
    return _bits(y) - information_gain(feature, y, threshold)


@information_gain.mistake("That is in nats. For bits, use np.log2.")
def _in_nats(feature: Floats, y: Ints, threshold: float) -> float:
    return information_gain(feature, y, threshold) * np.log(2)
