"""Explorers of the foundations: the analytic signal, sifting and its faults, and all methods."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import hilbert

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import (
    Decomposition,
    ceemdan,
    eemd,
    emd,
    envelopes,
    ewt,
    hilbert_frequency,
    itd,
    tqwt,
    vmd,
)
from epilib.viz._explorer import RECORDING, Choice, Slider, explorer
from epilib.viz._style import COLOURS
from epilib.viz._traces import plot_modes

_FS = 200
_TRIALS = 30  # few enough for a slider

_METHODS: dict[str, Callable[[Floats, int], Decomposition]] = {
    "EMD": emd,
    "EEMD": partial(eemd, n_trials=_TRIALS, stop="sd"),
    "CEEMDAN": partial(ceemdan, n_trials=_TRIALS, stop="sd"),
    "ITD": itd,
    "VMD": vmd,
    "EWT": ewt,
    "TQWT": tqwt,
}


def _wave(frequency: float, time: Floats, phase: float = 0.0) -> Floats:
    return np.cos(2 * np.pi * frequency * time + phase)


@explorer(
    controls={
        "size": Slider("Size of the intruder", [0.0, 0.2, 0.5, 0.8, 1.25, 2.0], 0.2),
        "frequency": Choice("Intruder", {0: "a constant", 2: "a 2 Hz wave"}),
    },
    alt="An 8 Hz wave plus an intruder, the path of its analytic signal, and its frequency.",
    size=(8, 3.4),
    uses_eeg=False,
)
def analytic_signal(figure: Figure, data: Bonn, *, size: float, frequency: int) -> None:
    fs = 1000
    time = np.arange(fs) / fs
    signal = _wave(8, time) + size * _wave(frequency, time)
    analytic = hilbert(signal)
    axes = figure.subplot_mosaic("sp;fp", width_ratios=[5, 3])
    axes["s"].plot(time, signal, label="signal")
    axes["s"].plot(time, np.abs(analytic), color=COLOURS["accent"], label="amplitude")
    axes["s"].set(ylabel="Amplitude", ylim=(-3.2, 3.2), xmargin=0, xticklabels=[])
    axes["f"].axhline(8, color=COLOURS["muted"], linestyle=":", label="8 Hz")
    axes["f"].axhline(0, color=COLOURS["muted"], linewidth=0.6)
    axes["f"].plot(time, hilbert_frequency(signal, fs), color=COLOURS["highlight"])
    axes["f"].set(xlabel="Time (s)", ylabel="Frequency (Hz)", ylim=(-35, 45), xmargin=0)
    axes["p"].plot(analytic.real, analytic.imag)
    axes["p"].plot(0, 0, "+", color=COLOURS["accent"], markersize=12, markeredgewidth=2)
    axes["p"].set(xlabel="Signal", ylabel="Its Hilbert transform", aspect="equal")
    axes["p"].set(xlim=(-3.2, 3.2), ylim=(-3.2, 3.2))
    figure.legend(loc="outside upper left", ncols=3)


@explorer(
    controls={
        "sifts": Slider("Sifts done", [0, 1, 2, 3, 5, 10, 100, 1000]),
        "mode": Slider("IMF", [1, 2]),
        "letter": Choice("Recording", {"A": "normal (set A)", "E": "ictal (set E)"}),
    },
    alt="EEG with its extrema, envelopes and their mean after some sifts, and what was removed.",
    size=(8, 4.2),
)
def sifting_steps(figure: Figure, data: Bonn, *, sifts: int, mode: int, letter: str) -> None:
    # Six seconds are sifted and their middle is shown, away from the ends.
    start = data.pick(letter)[: round(6 * data.fs)]
    shown = slice(round(2 * data.fs), round((2 + 1.2 * mode) * data.fs))
    if mode > 1:
        start = emd(start, mode - 1).residual
    h = emd(start, 1, stop="fixed", max_sifts=sifts).modes[0] if sifts else start
    upper, lower = envelopes(h)
    mean = (upper + lower) / 2
    time = np.arange(len(h)) / data.fs
    on_envelope = np.isclose(h, upper, rtol=1e-12) | np.isclose(h, lower, rtol=1e-12)
    extrema = shown.start + np.flatnonzero(on_envelope[shown])
    crossings = np.count_nonzero(np.diff(h[shown] > 0))

    top, bottom = figure.subplots(2, sharex=True, height_ratios=[2, 1])
    top.axhline(0, color=COLOURS["muted"], linewidth=0.6)
    top.fill_between(time[shown], lower[shown], upper[shown], color="#EBEBEB", label="envelopes")
    top.plot(time[shown], h[shown], color=COLOURS[letter], label="candidate")
    top.plot(time[extrema], h[extrema], ".", color=COLOURS["signal"], ms=4, label="extrema")
    top.plot(time[shown], mean[shown], color=COLOURS["accent"], linewidth=2, label="their mean")
    limit = 1.25 * np.abs(start[shown]).max()
    top.set(ylabel="µV", ylim=(-limit, limit), xmargin=0)
    top.set_title(
        f"In view: {len(extrema)} extrema, {crossings} zero crossings. "
        f"The next sift has SD = {mean @ mean / (h @ h):.2g}"
    )
    bottom.plot(time[shown], start[shown], color=COLOURS["muted"], linewidth=0.7)
    bottom.plot(time[shown], (start - h)[shown], color=COLOURS["signal"], linewidth=1.6)
    bottom.set(xlabel="Time (s)", ylabel="µV", ylim=(-limit, limit))
    bottom.set_title("Removed so far (black), over what the sifting began with (grey)")
    figure.legend(loc="outside upper left", ncols=4)


@explorer(
    controls={
        "share": Slider("Fast wave present (%)", [10, 25, 50, 75, 100], 25),
        "method": Choice("Method", {"EMD": "EMD", "CEEMDAN": f"CEEMDAN, {_TRIALS} trials"}),
    },
    alt="Fast bursts on a slow wave, the first two IMFs, and what is left.",
    size=(8, 3.2),
    uses_eeg=False,
)
def mode_mixing(figure: Figure, data: Bonn, *, share: int, method: str) -> None:
    time = np.arange(3 * _FS) / _FS
    present = np.abs(time % 1 - 0.5) <= share / 200
    result = _METHODS[method](_wave(2, time) + 0.4 * _wave(40, time) * present, 2)
    plot_modes(result, _FS, name="IMF", same_scale=True, unit="", ax=figure.subplots())


@explorer(
    controls={"end": Slider("Cut at (s)", [round(1.5 + 0.05 * k, 2) for k in range(11)], 1.8)},
    alt="Two waves cut short, and the first two IMFs beside the true waves: they part at the cut.",
    size=(8, 3.4),
    uses_eeg=False,
)
def end_effects(figure: Figure, data: Bonn, *, end: float) -> None:
    time = np.arange(-4 * _FS, round(2.2 * _FS)) / _FS
    waves = np.array([0.5 * _wave(9, time), _wave(2, time, 1.0)])
    whole = np.vstack([waves.sum(axis=0), waves])
    cut = whole[0, time < end + 0.5 / _FS]
    found = np.vstack([cut, emd(cut, 2).modes])
    ax = figure.subplots()
    for lane, (truth, ours) in enumerate(zip(whole, found, strict=True)):
        known = time[: len(ours)]
        true_line, found_line = 0.3 * truth - lane, 0.3 * ours - lane
        ax.plot(time, true_line, ":", color=COLOURS["muted"])
        ax.plot(known, found_line, color=COLOURS["signal"])
        ax.fill_between(known, found_line, true_line[: len(ours)], color=COLOURS["highlight"])
    ax.axvline(end, color=COLOURS["accent"])
    ax.set_yticks([0, -1, -2], ["signal", "IMF 1", "IMF 2"])
    ax.set(xlabel="Time (s)", xlim=(0, 2.2), ylim=(-2.6, 0.55))
    ax.set_title("The true waves (dotted), what EMD finds (black), and its error (orange)")


@explorer(
    controls={
        "method": Choice("Method", list(_METHODS)),
        "letter": RECORDING,
    },
    alt="Four seconds of EEG, five modes by the chosen method, and the residual.",
    size=(8, 4.4),
)
def all_methods(figure: Figure, data: Bonn, *, method: str, letter: str) -> None:
    result = _METHODS[method](data.pick(letter), 5)
    # EWT leaves only rounding error, which would be drawn as large as a mode.
    result = Decomposition(result.modes, result.residual.round(6), result.n_found)
    plot_modes(result, data.fs, colour=letter, seconds=(2, 6), ax=figure.subplots())
