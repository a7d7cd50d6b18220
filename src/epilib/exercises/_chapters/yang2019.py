"""Exercises of the chapter on Yang 2019."""

import numpy as np
from scipy.special import expit

from epilib._types import Floats, Ints
from epilib.decompose import itd
from epilib.exercises._exercise import Case, exercise
from epilib.features.statistics import moments
from epilib.features.waves import wave_amplitude, wave_frequency, wave_phase


def _with_extrema(description: str, x: Floats, alpha: float) -> Case:
    turns = 1 + np.flatnonzero(np.diff(np.sign(np.diff(x))))
    return Case(description, x=x, tau=np.r_[0, turns, len(x) - 1], alpha=alpha)


def _signals() -> list[Case]:
    time = np.arange(200) / 200
    waves = np.sin(2 * np.pi * 1.2 * time) + 0.6 * np.sin(2 * np.pi * 7.3 * time)
    walk = np.random.default_rng(0).standard_normal(80).cumsum()
    return [
        _with_extrema("a fast wave on a slow one", waves, 0.5),
        _with_extrema("the same with α = 0.2", waves, 0.2),
        _with_extrema("a random walk", walk, 0.7),
    ]


@exercise(_signals)
def baseline(x: Floats, tau: Ints, alpha: float) -> Floats:
    return itd(x, 1, alpha).residual


def _through(knots: Floats, x: Floats, tau: Ints) -> Floats:
    """Join knots with rescaled pieces of the signal."""
    j = np.maximum(np.searchsorted(tau, np.arange(len(x))) - 1, 0)
    return knots[j] + np.diff(knots)[j] / np.diff(x[tau])[j] * (x - x[tau][j])


@baseline.mistake("Your knots are right, but between them L follows x, not a straight line.")
def _straight_lines(x: Floats, tau: Ints, alpha: float) -> Floats:
    return np.interp(np.arange(len(x)), tau, baseline(x, tau, alpha)[tau])


@baseline.mistake("α and 1 − α are swapped. A small α keeps a knot close to its extremum.")
def _swapped(x: Floats, tau: Ints, alpha: float) -> Floats:
    return baseline(x, tau, 1 - alpha)


@baseline.mistake("An extremum is not midway between its neighbours. Read the chord at its time.")
def _midway(x: Floats, tau: Ints, alpha: float) -> Floats:
    knots, values = baseline(x, tau, alpha)[tau], x[tau]
    knots[1:-1] = alpha * (values[:-2] + values[2:]) / 2 + (1 - alpha) * values[1:-1]
    return _through(knots, x, tau)


@baseline.mistake("That is the rotation x − L. Return the baseline L itself.")
def _rotation(x: Floats, tau: Ints, alpha: float) -> Floats:
    return x - baseline(x, tau, alpha)


def _half_waves() -> list[Case]:
    arch = np.sin(np.pi * np.linspace(0.05, 0.98, 40) ** 2)
    return [
        Case("a small triangle", wave=np.array([1.0, 2.0, 4.0, 3.0, 1.0])),
        Case("a lopsided arch", wave=30 * arch),
        Case("a negative half-wave", wave=-12 * arch[::-1]),
        Case("a half-wave of one sample", wave=np.array([-2.0])),
    ]


@exercise(_half_waves)
def half_wave_phase(wave: Floats) -> Floats:
    return wave_phase(np.append(wave, -wave[-1]), wrapped=True)[:-1]


def _mirrored(rise: Floats, wave: Floats) -> Floats:
    past_the_peak = np.arange(len(wave)) > np.abs(wave).argmax()
    return np.where(past_the_peak, np.pi - rise, rise) + np.pi * (wave[0] < 0)


@half_wave_phase.mistake("After the peak the wave falls, but its phase goes on, from π/2 to π.")
def _falls_back(wave: Floats) -> Floats:
    return np.pi / 2 * np.abs(wave) / np.abs(wave).max() + np.pi * (wave[0] < 0)


@half_wave_phase.mistake("A negative half-wave is the second half of a wave: from π to 2π.")
def _always_positive(wave: Floats) -> Floats:
    return half_wave_phase(np.abs(wave))


@half_wave_phase.mistake("An arcsine would suit a sine, but this phase is linear in the value.")
def _arcsine(wave: Floats) -> Floats:
    return _mirrored(np.arcsin(np.abs(wave) / np.abs(wave).max()), wave)


def _series() -> list[Case]:
    prcs = itd(np.random.default_rng(0).normal(0, 40, 1000), 5).modes
    amplitude, frequency = wave_amplitude(prcs), wave_frequency(prcs, 173.61, wrapped=True)
    return [
        Case(description, amplitude=amplitude[:count], frequency=frequency[:count])
        for description, count in (("one PRC", 1), ("two PRCs", 2), ("five PRCs", 5))
    ]


@exercise(_series)
def describe(amplitude: Floats, frequency: Floats) -> Floats:
    return np.hstack([moments(amplitude), moments(frequency)]).ravel()


@describe.mistake("The paper's σ divides by N − 1. NumPy's divides by N unless ddof=1.")
def _over_n(amplitude: Floats, frequency: Floats) -> Floats:
    return np.hstack([moments(amplitude, ddof=0), moments(frequency, ddof=0)]).ravel()


@describe.mistake("That is the excess kurtosis. Do not subtract 3.")
def _excess(amplitude: Floats, frequency: Floats) -> Floats:
    return (describe(amplitude, frequency).reshape(-1, 4) - [0, 0, 0, 3]).ravel()


@describe.mistake("The values are right, but the eight of each PRC should stay together.")
def _amplitudes_first(amplitude: Floats, frequency: Floats) -> Floats:
    return np.vstack([moments(amplitude), moments(frequency)]).ravel()


@describe.mistake("Skewness and kurtosis have no unit: divide by σ before you take the powers.")
def _not_standardised(amplitude: Floats, frequency: Floats) -> Floats:
    values = describe(amplitude, frequency).reshape(-1, 4)
    return (values * values[:, [1]] ** [0, 0, 3, 4]).ravel()


def _networks() -> list[Case]:
    rng = np.random.default_rng(0)
    shapes = {
        "one hidden unit": (3, 2, 1),
        "three hidden units": (5, 2, 3),
        "a network of the paper's size": (12, 41, 10),
    }
    return [
        Case(
            description,
            Z=rng.standard_normal((n_cases, n_inputs)),
            W=rng.standard_normal((n_hidden, n_inputs)) / np.sqrt(n_inputs),
            v=rng.standard_normal(n_hidden),
        )
        for description, (n_cases, n_inputs, n_hidden) in shapes.items()
    ]


def _columns(gains: Floats, Z: Floats, hidden: Floats) -> Floats:
    first_layer = gains[:, :, None] * Z[:, None, :]
    return np.column_stack([first_layer.reshape(len(Z), -1), hidden, np.ones(len(Z))])


@exercise(_networks)
def jacobian(Z: Floats, W: Floats, v: Floats) -> Floats:
    hidden = expit(Z @ W.T)
    return _columns(v * hidden * (1 - hidden), Z, hidden)


@jacobian.mistake("A hidden unit reaches the output through its weight v. Multiply by it.")
def _without_v(Z: Floats, W: Floats, v: Floats) -> Floats:
    return jacobian(Z, W, np.ones_like(v))


@jacobian.mistake("The chain rule needs the unit's slope h(1 − h), not its output h.")
def _without_slope(Z: Floats, W: Floats, v: Floats) -> Floats:
    hidden = expit(Z @ W.T)
    return _columns(v * hidden, Z, hidden)


@jacobian.mistake("The columns are right but out of order: all of unit 1's weights come first.")
def _by_input(Z: Floats, W: Floats, v: Floats) -> Floats:
    right = jacobian(Z, W, v)
    order = np.arange(right.shape[1])
    order[: W.size] = np.arange(W.size).reshape(W.shape).T.ravel()
    return right[:, order]


def _fits() -> list[Case]:
    rng = np.random.default_rng(0)
    settings = {
        "a step without decay": (6, 3, 1.0, 0.0),
        "a bold step with decay": (12, 5, 0.01, 1.0),
        "a cautious step": (30, 15, 10.0, 0.5),
    }
    return [
        Case(
            description,
            w=rng.standard_normal(n_weights),
            J=rng.standard_normal((n_cases, n_weights)),
            e=rng.standard_normal(n_cases),
            mu=mu,
            decay=decay,
        )
        for description, (n_cases, n_weights, mu, decay) in settings.items()
    ]


@exercise(_fits)
def training_step(w: Floats, J: Floats, e: Floats, mu: float, decay: float) -> Floats:
    return w + np.linalg.solve(J.T @ J + (mu + decay) * np.eye(len(w)), J.T @ e - decay * w)


@training_step.mistake("That is the step Δ. Return the new weights, w + Δ.")
def _only_the_step(w: Floats, J: Floats, e: Floats, mu: float, decay: float) -> Floats:
    return training_step(w, J, e, mu, decay) - w


@training_step.mistake("You go uphill. The errors are target minus output, so add the step.")
def _uphill(w: Floats, J: Floats, e: Floats, mu: float, decay: float) -> Floats:
    return 2 * w - training_step(w, J, e, mu, decay)


@training_step.mistake("The decay also pulls the weights towards zero: −λw is missing.")
def _no_pull(w: Floats, J: Floats, e: Floats, mu: float, decay: float) -> Floats:
    return training_step(w, J, e, mu + decay, 0)


@training_step.mistake("μ + λ goes on the diagonal only. Multiply it by np.eye(len(w)).")
def _everywhere(w: Floats, J: Floats, e: Floats, mu: float, decay: float) -> Floats:
    return w + np.linalg.lstsq(J.T @ J + mu + decay, J.T @ e - decay * w)[0]
