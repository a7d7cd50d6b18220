"""Exercises of the chapter on Lu 2018."""

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import digamma

from epilib._types import Floats
from epilib.classifiers import LSSVC
from epilib.decompose import tqwt_coefficients
from epilib.exercises._exercise import Case, exercise
from epilib.features.kraskov import kraskov_entropy

Pair = tuple[Floats, Floats]


def _even_signals() -> list[Case]:
    t = np.arange(120)
    return [
        Case("a slow and a fast wave", x=np.sin(np.pi * t / 30) + np.sin(3 * np.pi * t / 4)),
        Case("a single spike", x=np.eye(48)[20]),
        Case("noise", x=np.random.default_rng(0).normal(0, 40, 200)),
    ]


@exercise(_even_signals, parts=("the sub-band", "the low-pass output"))
def one_level(x: Floats) -> Pair:
    high, low = tqwt_coefficients(x, 1, q=1, redundancy=3)
    return high, low


def _angles(x: Floats) -> Floats:
    return np.pi * np.minimum(np.arange(len(x) // 2 + 1) / round(len(x) / 3), 1)


def _gain(u: Floats) -> Floats:
    return 0.5 * (1 + np.cos(u)) * np.sqrt(2 - np.cos(u))


def _filtered(x: Floats, rising: Floats, falling: Floats, n_low: int | None = None) -> Pair:
    spectrum = np.fft.rfft(x, norm="ortho")
    return (
        np.fft.irfft(rising * spectrum, len(x), norm="ortho"),
        np.fft.irfft(falling * spectrum, n_low or 2 * round(len(x) / 3), norm="ortho"),
    )


@one_level.mistake("The gains are swapped. g(u) starts at 1, so it is the low-pass one.")
def _swapped_gains(x: Floats) -> Pair:
    return _filtered(x, _gain(_angles(x)), _gain(np.pi - _angles(x)))


@one_level.mistake("Your gains add up to one, but it is their squares that must. Use g(π − u).")
def _complement(x: Floats) -> Pair:
    return _filtered(x, 1 - _gain(_angles(x)), _gain(_angles(x)))


@one_level.mistake("The low-pass output is as long as x. Ask irfft for n_low samples.")
def _not_shortened(x: Floats) -> Pair:
    return _filtered(x, _gain(np.pi - _angles(x)), _gain(_angles(x)), len(x))


@one_level.mistake('The outputs have the wrong energy. Give irfft norm="ortho", as rfft has.')
def _default_norm(x: Floats) -> Pair:
    high, low = one_level(x)
    return high / np.sqrt(len(high)), low / np.sqrt(len(low))


def _values() -> list[Case]:
    rng = np.random.default_rng(0)
    return [
        Case("five values, with k = 1", x=np.array([4.0, 0.0, 9.0, 1.0, 2.5]), k=1),
        Case("Gaussian noise, with k = 4", x=rng.normal(0, 30, 300), k=4),
        Case("a narrow uniform density, with k = 2", x=rng.uniform(0, 0.1, 200), k=2),
    ]


@exercise(_values)
def entropy(x: Floats, k: int) -> Floats:
    return kraskov_entropy(x, k=k)


def _from_column(x: Floats, k: int, column: int) -> float:
    distances = np.sort(np.abs(x[:, None] - x), axis=1)[:, column]
    with np.errstate(divide="ignore"):
        return digamma(len(x)) - digamma(k) + np.log(2 * distances).mean()


@entropy.mistake("Each value is its own nearest, in column 0. The k-th neighbour is in column k.")
def _counts_itself(x: Floats, k: int) -> float:
    return _from_column(x, k, k - 1)


@entropy.mistake("You go one neighbour too far. Column 0 is the value itself, so take column k.")
def _one_too_far(x: Floats, k: int) -> float:
    return _from_column(x, k, k + 1)


@entropy.mistake("You are ln 2 short. The stretch reaches δ to both sides, so its length is 2δ.")
def _one_side(x: Floats, k: int) -> Floats:
    return entropy(x, k) - np.log(2)


@entropy.mistake("You take logarithms of N and k. The digamma function removes their bias.")
def _logarithms(x: Floats, k: int) -> Floats:
    return entropy(x, k) - digamma(len(x)) + digamma(k) + np.log(len(x) / k)


def _training_sets() -> list[Case]:
    rng = np.random.default_rng(0)
    Z = rng.normal(size=(30, 2))
    few = {"Z": np.array([[0.0], [0.5], [2.0]]), "y": np.array([-1.0, -1.0, 1.0])}
    return [
        Case("three points on a line", **few, C=10.0, gamma=0.5),
        Case("two clouds", Z=Z, y=np.where(Z[:, 0] > 0.3, 1.0, -1.0), C=3.0, gamma=0.2),
        Case("a ring", Z=Z, y=np.where((Z**2).sum(axis=1) > 1, 1.0, -1.0), C=100.0, gamma=2.0),
    ]


@exercise(_training_sets, parts=("the bias b", "the weights w"))
def train(Z: Floats, y: Floats, C: float, gamma: float) -> tuple[float, Floats]:
    model = LSSVC(C=C, gamma=gamma).fit(Z, y)
    return model.intercept_[0], model.dual_coef_[0]


def _solved(block: Floats, y: Floats, corner: float = 0.0) -> tuple[float, Floats]:
    system = np.pad(block, (1, 0), constant_values=1.0)
    system[0, 0] = corner
    solution = np.linalg.solve(system, np.append(0.0, y))
    return solution[0], solution[1:]


def _block(Z: Floats, C: float, gamma: float, metric: str = "sqeuclidean") -> Floats:
    return np.exp(-gamma * cdist(Z, Z, metric)) + np.eye(len(Z)) / C


@train.mistake("You add C to the diagonal. Add 1 / C: the dearer an error, the less is added.")
def _adds_cost(Z: Floats, y: Floats, C: float, gamma: float) -> tuple[float, Floats]:
    return train(Z, y, 1 / C, gamma)


@train.mistake("The kernel takes the squared distance, and yours takes the distance.")
def _plain_distance(Z: Floats, y: Floats, C: float, gamma: float) -> tuple[float, Floats]:
    return _solved(_block(Z, C, gamma, "euclidean"), y)


@train.mistake("The top left entry is 0, not 1: the first row says that the weights sum to zero.")
def _one_in_the_corner(Z: Floats, y: Floats, C: float, gamma: float) -> tuple[float, Floats]:
    return _solved(_block(Z, C, gamma), y, corner=1.0)


@train.mistake("You add 1 / C to every entry. It belongs on the diagonal: use np.eye.")
def _adds_everywhere(Z: Floats, y: Floats, C: float, gamma: float) -> tuple[float, Floats]:
    return _solved(_block(Z, np.inf, gamma) + 1 / C, y)
