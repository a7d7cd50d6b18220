"""Explorers of the intrinsic time-scale decomposition."""

import numpy as np
from matplotlib.figure import Figure

from epilib.datasets import Bonn
from epilib.decompose import itd
from epilib.viz._explorer import RECORDING, Slider, explorer
from epilib.viz._style import COLOURS
from epilib.viz._traces import plot_modes

_ALPHA = Slider("α", [0.1, 0.3, 0.5, 0.7, 0.9], 0.5)


@explorer(
    controls={"alpha": Slider("α", [round(0.1 * k, 1) for k in range(1, 10)], 0.5)},
    alt="A fast wave riding on a slow one with its ITD baseline, and the rotation that is left.",
    size=(8, 3.6),
    uses_eeg=False,
)
def itd_baseline(figure: Figure, data: Bonn, *, alpha: float) -> None:
    time = np.arange(600) / 400
    slow, fast = np.sin(2 * np.pi * 1.2 * time), 0.6 * np.sin(2 * np.pi * 10 * time)
    result = itd(slow + fast, n_modes=1, alpha=alpha)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 2])
    top.plot(time, slow + fast, color=COLOURS["muted"], label="signal")
    top.plot(time, result.residual, color=COLOURS["accent"], linewidth=2, label="baseline")
    bottom.plot(time, fast, ":", color=COLOURS["muted"], label="the true fast wave")
    bottom.plot(time, result.modes[0], color=COLOURS["signal"], label="signal − baseline")
    top.set(ylabel="Amplitude", ylim=(-1.8, 1.8), xmargin=0)
    bottom.set(xlabel="Time (s)", ylabel="Amplitude", ylim=(-1.3, 1.3), xmargin=0)
    figure.legend(loc="outside upper left", ncols=4)


@explorer(
    controls={
        "alpha": _ALPHA,
        "n_modes": Slider("Components", [1, 2, 3, 5, 7], 5),
        "letter": RECORDING,
    },
    alt="Five seconds of EEG, its proper rotation components from fast to slow, and the residual.",
    size=(8, 4.6),
)
def itd_components(figure: Figure, data: Bonn, *, alpha: float, n_modes: int, letter: str) -> None:
    result = itd(data.pick(letter), n_modes, alpha)
    plot_modes(result, data.fs, name="PRC", colour=letter, seconds=(0, 5), ax=figure.subplots())
