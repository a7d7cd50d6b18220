"""Exercises of the chapter on the analytic signal and sifting."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.signal import argrelmax, argrelmin, hilbert

from epilib._types import Floats
from epilib.exercises._exercise import Case, exercise

Complex = NDArray[np.complex128]
Sift = Callable[[Floats], Floats]


def _waves() -> list[Case]:
    t = np.arange(201) / 201
    noise = np.random.default_rng(0).normal(size=64)
    return [
        Case("a cosine", x=np.cos(2 * np.pi * 4 * t)),
        Case("a cosine with an offset", x=1.5 + np.cos(2 * np.pi * 4 * t)),
        Case("noise of odd length", x=noise[:-1]),
        Case("noise of even length", x=noise),
    ]


@exercise(_waves)
def analytic(x: Floats) -> Complex:
    return hilbert(x)


@analytic.mistake("You drop the negative frequencies. Double the positive ones to make up for it.")
def _not_doubled(x: Floats) -> Complex:
    return np.fft.ifft(np.fft.fft(x) * (np.fft.fftfreq(len(x)) >= 0))


@analytic.mistake("The mean, at frequency 0, has no negative partner. Do not double it.")
def _mean_doubled(x: Floats) -> Complex:
    return np.fft.ifft(np.fft.fft(x) * 2 * (np.fft.fftfreq(len(x)) >= 0))


@analytic.mistake("The mean, at frequency 0, is lost. Give it the weight 1.")
def _mean_dropped(x: Floats) -> Complex:
    return np.fft.ifft(np.fft.fft(x) * 2 * (np.fft.fftfreq(len(x)) > 0))


@analytic.mistake(
    "Nearly. At an even length, entry N // 2 is half the sampling rate. fftfreq calls it negative, "
    "but it is its own partner, like the mean: give it the weight 1."
)
def _nyquist_dropped(x: Floats) -> Complex:
    return np.fft.ifft(np.fft.fft(x) * (1 + np.sign(np.fft.fftfreq(len(x)))))


@analytic.mistake("Your point circles backwards: you kept the negative frequencies.")
def _backwards(x: Floats) -> Complex:
    return np.conj(hilbert(x))


def _candidates() -> list[Case]:
    t = np.linspace(0, 1, 400)
    fast = np.sin(2 * np.pi * 14 * t + 1)
    return [
        Case("a fast wave on a slow one", h=fast + np.sin(2 * np.pi * 1.5 * t)),
        Case("a swelling wave on a slope", h=(1 + t) * fast + 3 * t),
        Case("noise", h=np.random.default_rng(0).normal(size=120)),
    ]


def _envelopes(h: Floats) -> list[Floats]:
    extrema = (argrelmax(h)[0], argrelmin(h)[0])
    return [CubicSpline(where, h[where])(np.arange(len(h))) for where in extrema]


@exercise(_candidates)
def sift(h: Floats) -> Floats:
    return h - np.mean(_envelopes(h), axis=0)


@sift.mistake("That is the mean of the envelopes. Subtract it from h, and return what is left.")
def _the_mean(h: Floats) -> Floats:
    return h - sift(h)


@sift.mistake("You subtract the sum of the envelopes. Their mean is half of that.")
def _not_halved(h: Floats) -> Floats:
    return h - np.sum(_envelopes(h), axis=0)


@sift.mistake("Half the distance between the envelopes is the amplitude. Their mean needs a plus.")
def _half_the_distance(h: Floats) -> Floats:
    upper, lower = _envelopes(h)
    return h - (upper - lower) / 2


@sift.mistake("Your envelopes are straight lines between the extrema. Use CubicSpline.")
def _straight_lines(h: Floats) -> Floats:
    extrema = (argrelmax(h)[0], argrelmin(h)[0])
    return h - np.mean([np.interp(np.arange(len(h)), at, h[at]) for at in extrema], axis=0)


def _mixtures() -> list[Case]:
    rng = np.random.default_rng(1)
    t = np.linspace(0, 1, 500)
    tones = np.cos(2 * np.pi * 40 * t + 0.5) + 2 * np.cos(2 * np.pi * 9 * t + 1)
    return [
        Case("two tones, sifted once", x=tones, sift=sift.right, n_modes=2, n_sifts=1),
        Case("two tones, sifted four times", x=tones, sift=sift.right, n_modes=2, n_sifts=4),
        Case("noise", x=rng.normal(size=500), sift=sift.right, n_modes=3, n_sifts=3),
    ]


def _sifted(h: Floats, sift: Sift, n_sifts: int) -> Floats:
    for _ in range(n_sifts):
        h = sift(h)
    return h


@exercise(_mixtures)
def plain_emd(x: Floats, sift: Sift, n_modes: int, n_sifts: int) -> Floats:
    modes = np.zeros((n_modes, len(x)))
    for k in range(n_modes):
        modes[k] = _sifted(x - modes.sum(axis=0), sift, n_sifts)
    return modes


@plain_emd.mistake("Every mode is the first. Start each from x less the modes found so far.")
def _nothing_removed(x: Floats, sift: Sift, n_modes: int, n_sifts: int) -> Floats:
    return np.tile(_sifted(x, sift, n_sifts), (n_modes, 1))


@plain_emd.mistake("Each mode gets only one sift. Feed the result of each sift into the next.")
def _one_sift(x: Floats, sift: Sift, n_modes: int, n_sifts: int) -> Floats:
    return plain_emd(x, sift, n_modes, 1)


@plain_emd.mistake("You take only the latest mode from x. Take away all the modes so far.")
def _latest_removed(x: Floats, sift: Sift, n_modes: int, n_sifts: int) -> Floats:
    modes = np.zeros((n_modes, len(x)))
    for k in range(n_modes):
        modes[k] = _sifted(x - modes[k - 1], sift, n_sifts)
    return modes


@plain_emd.mistake("You go on sifting the first mode. The next comes from what it left behind.")
def _same_candidate(x: Floats, sift: Sift, n_modes: int, n_sifts: int) -> Floats:
    return np.array([_sifted(x, sift, n_sifts * (k + 1)) for k in range(n_modes)])
