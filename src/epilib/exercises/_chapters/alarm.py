"""Exercises of the chapter on alarms."""

import numpy as np
import pandas as pd

from epilib._types import Floats
from epilib.exercises._exercise import Case, exercise


def _features() -> list[Case]:
    wandering = np.exp(np.cumsum(np.random.default_rng(0).normal(0, 0.3, 60)))
    return [
        Case("a step from 1 to 3", x=np.repeat([1.0, 3.0], 7), span=3, gap=2),
        Case("a spike in the past", x=np.array([2.0, 1, 90, 3, 2, 4, 1, 5, 2]), span=3, gap=1),
        Case("a feature that wanders", x=wandering, span=11, gap=4),
    ]


def _against(x: Floats, past: pd.Series, span: int, gap: int, shift: int) -> Floats:
    baseline = past.shift(shift).to_numpy()
    return ((x - baseline) / (x + baseline))[span + gap - 1 :]


@exercise(_features)
def change(x: Floats, span: int, gap: int) -> Floats:
    return _against(x, pd.Series(x).rolling(span).median(), span, gap, shift=gap)


@change.mistake("That is the mean of the past, which one artefact drags along. Take the median.")
def _mean(x: Floats, span: int, gap: int) -> Floats:
    return _against(x, pd.Series(x).rolling(span).mean(), span, gap, shift=gap)


@change.mistake("Your past runs up to the present window. It should end `gap` windows earlier.")
def _no_gap(x: Floats, span: int, gap: int) -> Floats:
    return _against(x, pd.Series(x).rolling(span).median(), span, gap, shift=0)


@change.mistake("A plain difference grows with the gain. Divide it by the sum of the two.")
def _difference(x: Floats, span: int, gap: int) -> Floats:
    return (x - pd.Series(x).rolling(span).median().shift(gap).to_numpy())[span + gap - 1 :]


@change.mistake("That is the median of the whole recording, future included. Take the recent past.")
def _whole_recording(x: Floats, span: int, gap: int) -> Floats:
    return ((x - np.median(x)) / (x + np.median(x)))[span + gap - 1 :]


def _levels() -> list[Case]:
    rising, random = np.linspace(0, 1, 101), np.random.default_rng(0)
    noisy = random.beta(2, 3, 500)
    return [
        Case("one channel", levels=rising, seizure=rising > 0.9, share=0.1, n_channels=1),
        Case("two channels", levels=rising, seizure=rising > 0.9, share=0.1, n_channels=2),
        Case("a quiet detector", levels=rising / 4, seizure=rising > 0.9, share=0.1, n_channels=1),
        Case("noise", levels=noisy, seizure=random.random(500) < noisy, share=0.2, n_channels=18),
    ]


@exercise(_levels)
def choose_threshold(levels: Floats, seizure: np.ndarray, share: float, n_channels: int) -> float:
    return max(0.5, np.quantile(levels[~seizure], 1 - share / n_channels))


@choose_threshold.mistake("Seizures count in your quantile. The share is of the time without one.")
def _all_windows(levels: Floats, seizure: np.ndarray, share: float, n_channels: int) -> float:
    return max(0.5, np.quantile(levels, 1 - share / n_channels))


@choose_threshold.mistake("Each channel gets the whole share, so together they exceed it.")
def _not_shared(levels: Floats, seizure: np.ndarray, share: float, n_channels: int) -> float:
    return max(0.5, np.quantile(levels[~seizure], 1 - share))


@choose_threshold.mistake("The share should lie above the threshold, and yours lies below it.")
def _wrong_tail(levels: Floats, seizure: np.ndarray, share: float, n_channels: int) -> float:
    return max(0.5, np.quantile(levels[~seizure], share / n_channels))


@choose_threshold.mistake("A quiet detector need not use up its share. Never go below one half.")
def _no_floor(levels: Floats, seizure: np.ndarray, share: float, n_channels: int) -> float:
    return float(np.quantile(levels[~seizure], 1 - share / n_channels))
