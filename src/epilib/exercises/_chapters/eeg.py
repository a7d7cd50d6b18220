"""Exercises of the chapter on EEG."""

import numpy as np
from numpy.typing import NDArray
from scipy.signal import welch

from epilib._types import Floats
from epilib.exercises._exercise import Case, exercise
from epilib.features import statistics


def _signals() -> list[Case]:
    noise = np.random.default_rng(0).normal(0, 40, (5, 200))
    return [
        Case("a short zigzag", x=np.array([0.0, 3.0, 1.0, 1.0, 5.0])),
        Case("a sine", x=50 * np.sin(np.linspace(0, 20, 300))),
        Case("noise", x=noise[0]),
        Case("five recordings at once", x=noise),
    ]


@exercise(_signals)
def line_length(x: Floats) -> Floats:
    return statistics.line_length(x)


@line_length.mistake("Steps up and steps down cancel. Take the size of each step first.")
def _signed_steps(x: Floats) -> Floats:
    return np.diff(x).mean(axis=-1)


@line_length.mistake("That is the sum of the steps, which grows with the duration. Take the mean.")
def _summed_steps(x: Floats) -> Floats:
    return np.abs(np.diff(x)).sum(axis=-1)


@line_length.mistake("You divide by the N samples, but there are only N − 1 steps between them.")
def _over_samples(x: Floats) -> Floats:
    return np.abs(np.diff(x)).sum(axis=-1) / x.shape[-1]


@line_length.mistake("You take steps between sizes. Take the steps first, and then their sizes.")
def _steps_of_sizes(x: Floats) -> Floats:
    return np.diff(np.abs(x)).mean(axis=-1)


@line_length.mistake("One recording works. To get a number for each row, average with axis=-1.")
def _over_all_rows(x: Floats) -> Floats:
    return np.abs(np.diff(x)).mean()


def _spectra() -> list[Case]:
    noise = np.random.default_rng(0).normal(0, 1, 2048)
    frequencies, power = welch(noise + 2 * np.sin(2 * np.pi * 10 * np.arange(2048) / 128), 128)
    few = {"frequencies": np.arange(2.0, 14, 2), "power": np.array([9.0, 5, 1, 2, 6, 2])}
    return [
        Case("a spectrum of six values", **few, low=7, high=11),
        Case("a band whose edges are in the spectrum", **few, low=4, high=8),
        Case("an alpha rhythm in noise", frequencies=frequencies, power=power, low=8, high=13),
    ]


@exercise(_spectra)
def band_share(frequencies: Floats, power: Floats, low: float, high: float) -> float:
    return power[(frequencies >= low) & (frequencies < high)].sum() / power.sum()


@band_share.mistake("That is the power in the band. Divide it by the power at all frequencies.")
def _absolute_power(frequencies: Floats, power: Floats, low: float, high: float) -> float:
    return band_share(frequencies, power, low, high) * power.sum()


@band_share.mistake("Leave the upper edge out, or neighbouring bands would both count it.")
def _both_edges(frequencies: Floats, power: Floats, low: float, high: float) -> float:
    return band_share(frequencies, power, low, high + 1e-9)


@band_share.mistake("The lower edge belongs to the band: compare with >=.")
def _neither_edge(frequencies: Floats, power: Floats, low: float, high: float) -> float:
    return band_share(frequencies, power, low + 1e-9, high)


@band_share.mistake("The edges are in hertz, not positions. Compare them with frequencies.")
def _edges_as_positions(frequencies: Floats, power: Floats, low: int, high: int) -> float:
    return power[low:high].sum() / power.sum()


Flags = NDArray[np.bool_]


def _answers() -> list[Case]:
    rng = np.random.default_rng(0)
    truth = rng.random(200) < 0.2
    return [
        Case(
            "eight recordings, of which three are seizures",
            truth=np.array([1, 1, 1, 0, 0, 0, 0, 0], dtype=bool),
            called=np.array([1, 1, 0, 1, 1, 0, 0, 0], dtype=bool),
        ),
        Case("a fair detector", truth=truth, called=truth ^ (rng.random(200) < 0.1)),
        Case("a detector that calls nearly everything", truth=truth, called=rng.random(200) < 0.9),
    ]


@exercise(_answers, parts=("the sensitivity", "the specificity"))
def rates(truth: Flags, called: Flags) -> tuple[float, float]:
    return 100 * called[truth].mean(), 100 * (~called[~truth]).mean()


@rates.mistake("These are the predictive values. Divide by the true cases, not by the calls.")
def _predictive_values(truth: Flags, called: Flags) -> tuple[float, float]:
    return rates(called, truth)


@rates.mistake("The two are swapped. Sensitivity is about the seizures, and comes first.")
def _swapped(truth: Flags, called: Flags) -> tuple[float, float]:
    return rates(~truth, ~called)


@rates.mistake("Your second number is the share of false alarms. Specificity is the rest.")
def _false_alarms(truth: Flags, called: Flags) -> tuple[float, float]:
    return 100 * called[truth].mean(), 100 * called[~truth].mean()


@rates.mistake("These are fractions. Give them in percent.")
def _fractions(truth: Flags, called: Flags) -> tuple[float, float]:
    return called[truth].mean(), (~called[~truth]).mean()
