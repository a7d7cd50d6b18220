"""Exercises of the chapter on VMD and twin support vector machines."""

import numpy as np
from scipy.fft import dct

from epilib._types import Floats, Ints
from epilib.classifiers import TwinSVC
from epilib.exercises._exercise import Case, exercise
from epilib.features.variation import summary_statistics
from epilib.papers.zhang2022 import STATISTICS


def _spectra() -> list[Case]:
    rng = np.random.default_rng(0)
    n = np.arange(64)
    x = np.cos(0.5 * n) + 0.6 * np.cos(1.7 * n) + 0.2 * rng.standard_normal(64)
    spectrum, f = dct(x), n / 128
    under_way = np.outer([0.5, 0.2, 0.1], spectrum) + rng.normal(0, 0.5, (3, 64))
    start = {"spectrum": spectrum, "modes": np.zeros((3, 64))}
    later = {"spectrum": spectrum, "modes": under_way}
    return [
        Case("the first step, when all modes are empty", **start, k=0, centre=0.0, f=f, alpha=200),
        Case("an empty mode with a higher centre", **start, k=1, centre=0.25, f=f, alpha=2000),
        Case("a later step, when no mode is empty", **later, k=1, centre=0.25, f=f, alpha=2000),
        Case("the last mode of a later step", **later, k=2, centre=0.4, f=f, alpha=50),
    ]


Update = tuple[Floats, float]


@exercise(_spectra, parts=("the mode", "its centre"))
def update_mode(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    others = modes.sum(axis=0) - modes[k]
    mode = (spectrum - others) / (1 + alpha * (f - centre) ** 2)
    return mode, np.average(f, weights=mode**2)


@update_mode.mistake("You subtract mode k itself too. Subtract only the other modes.")
def _all_modes(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    return update_mode(spectrum - modes[k], modes, k, centre, f, alpha)


@update_mode.mistake("You filter the whole spectrum. First subtract what the other modes hold.")
def _no_modes(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    return update_mode(spectrum, 0 * modes, k, centre, f, alpha)


@update_mode.mistake("Your filter has 2α, as some texts do. Here, as in vmdpy, it has α.")
def _twice_alpha(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    return update_mode(spectrum, modes, k, centre, f, 2 * alpha)


@update_mode.mistake("The mode is right. Weight the frequencies by its power, not its amplitude.")
def _amplitude_weights(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    mode, _ = update_mode(spectrum, modes, k, centre, f, alpha)
    return mode, np.average(f, weights=np.abs(mode))


@update_mode.mistake("The mode is right. For the centre, divide by the sum of the weights.")
def _unnormalised(
    spectrum: Floats, modes: Floats, k: int, centre: float, f: Floats, alpha: float
) -> Update:
    mode, _ = update_mode(spectrum, modes, k, centre, f, alpha)
    return mode, np.sum(f * mode**2)


def _modes() -> list[Case]:
    rng = np.random.default_rng(0)
    return [
        Case("six samples", c=np.array([1.0, 4.0, -2.0, 0.0, 7.0, 2.0])),
        Case("a wave with an offset", c=5 + 40 * np.sin(0.3 * np.arange(173))),
        Case("lopsided noise below zero", c=-rng.exponential(10, 50)),
    ]


@exercise(_modes, entries=STATISTICS)
def describe(c: Floats) -> Floats:
    return summary_statistics(c)


def _but(c: Floats, **wrong: float) -> Floats:
    right = dict(zip(STATISTICS, describe(c), strict=True))
    return np.array(list((right | wrong).values()))


@describe.mistake("np.var divides by N. The paper's Var divides by N − 1: pass ddof=1.")
def _biased_variance(c: Floats) -> Floats:
    z = (c - c.mean()) / c.std()
    kurtosis = np.sum(z**4) / (len(c) - 1) - 3
    return _but(c, Var=c.var(), Skew=np.mean(z**3), Kurt=kurtosis, CV=c.var() / c.mean() ** 2)


@describe.mistake("That is the usual coefficient of variation. The paper's CV is its square.")
def _usual_cv(c: Floats) -> Floats:
    return _but(c, CV=c.std(ddof=1) / c.mean())


@describe.mistake("Subtract 3 from Kurt, so that Gaussian noise has about 0.")
def _plain_kurtosis(c: Floats) -> Floats:
    return _but(c, Kurt=describe(c)[STATISTICS.index("Kurt")] + 3)


@describe.mistake("In the paper's Kurt the sum is divided by N − 1, though in Skew it is by N.")
def _kurtosis_over_n(c: Floats) -> Floats:
    return _but(c, Kurt=np.mean((c - c.mean()) ** 4) / c.var(ddof=1) ** 2 - 3)


@describe.mistake("You average the N − 1 steps. The paper's VI divides their sum by N.")
def _mean_step(c: Floats) -> Floats:
    return _but(c, VI=np.abs(np.diff(c)).mean())


def _two_classes() -> list[Case]:
    rng = np.random.default_rng(0)

    def cloud(n: int, *centre: float) -> Floats:
        return np.column_stack([rng.normal(centre, 1, (n, len(centre))), np.ones(n)])

    return [
        Case("two clouds far apart", H=cloud(5, 3, 3), G=cloud(4, -3, 0), c=10.0, ridge=0.5),
        Case("clouds that overlap", H=cloud(12, 1, 0), G=cloud(9, -1, 0), c=0.3, ridge=0.001),
        Case("three features", H=cloud(10, 2, 0, 1), G=cloud(10, 0, 1, 0), c=1.0, ridge=1.0),
    ]


@exercise(_two_classes, tolerance=2e-3)
def positive_plane(H: Floats, G: Floats, c: float, ridge: float) -> Floats:
    twin = TwinSVC(kernel="linear", c1=c, ridge=ridge, tol=1e-8)
    twin.fit(np.vstack([H, G])[:, :-1], [1] * len(H) + [0] * len(G))
    return np.append(twin.coef_[0, 1], twin.intercept_[0, 1])


@positive_plane.mistake("The other class should lie at −1 or below. The formula has a minus sign.")
def _no_minus(H: Floats, G: Floats, c: float, ridge: float) -> Floats:
    return -positive_plane(H, G, c, ridge)


@positive_plane.mistake("That plane runs through the other class. H and G are swapped.")
def _swapped(H: Floats, G: Floats, c: float, ridge: float) -> Floats:
    return positive_plane(G, H, c, ridge)


@positive_plane.mistake("The ridge is missing: add it to the diagonal of HᵀH.")
def _no_ridge(H: Floats, G: Floats, c: float, ridge: float) -> Floats:
    return positive_plane(H, G, c, 1e-12)


@positive_plane.mistake("Every multiplier is at c. One whose sample is beyond −1 must stay at 0.")
def _all_at_the_bound(H: Floats, G: Floats, c: float, ridge: float) -> Floats:
    return -np.linalg.solve(H.T @ H + ridge * np.eye(H.shape[1]), c * G.sum(axis=0))


def _samples_and_planes() -> list[Case]:
    rng = np.random.default_rng(0)
    few = np.array([[0.1, 2, 1], [3, -0.2, 1], [-4, 1, 1], [0.5, -3, 1]])
    many = np.column_stack([rng.normal(0, 2, (30, 2)), np.ones(30)])
    steep, gentle = np.array([4.0, -3, 1]), np.array([0.3, 0.4, -0.5])
    return [
        Case("the two axes as planes", Z=few, negative=np.eye(3)[0], positive=np.eye(3)[1]),
        Case("a steep negative plane", Z=many, negative=steep, positive=gentle),
        Case("a steep positive plane", Z=many, negative=gentle, positive=steep),
    ]


@exercise(_samples_and_planes)
def nearer_plane(Z: Floats, negative: Floats, positive: Floats) -> Ints:
    return (np.abs(Z @ positive) < np.abs(Z @ negative)).astype(int)


@nearer_plane.mistake("A value far below 0 is far from the plane. Compare the values' sizes.")
def _signed_values(Z: Floats, negative: Floats, positive: Floats) -> Ints:
    return (Z @ positive < Z @ negative).astype(int)


@nearer_plane.mistake("You pick the further plane. The smaller size wins.")
def _further_plane(Z: Floats, negative: Floats, positive: Floats) -> Ints:
    return 1 - nearer_plane(Z, negative, positive)


@nearer_plane.mistake(
    "These are perpendicular distances: good geometry, but dividing by the weights' lengths "
    "undoes the common scale that training gave the two planes. Compare the values themselves."
)
def _perpendicular(Z: Floats, negative: Floats, positive: Floats) -> Ints:
    return nearer_plane(Z, *(v / np.linalg.norm(v[:-1]) for v in (negative, positive)))
