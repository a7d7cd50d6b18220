"""Explorers of variational mode decomposition."""

import numpy as np
from matplotlib.figure import Figure
from scipy import fft

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import vmd
from epilib.viz._explorer import RECORDING, Choice, Slider, explorer
from epilib.viz._style import COLOURS, NEUTRAL
from epilib.viz._traces import plot_signals

_FS = 200.0
_TONES = {6: 1.0, 30: 0.7, 62: 0.5}  # amplitude by frequency in Hz
_MODE_COLOURS = [*NEUTRAL[1:3], NEUTRAL[4], NEUTRAL[0], "#8C510A", "#882255"]
_ITERATIONS = (1, 2, 5, 10, 30, 200)


def _spectrum(x: Floats, fs: float) -> tuple[Floats, Floats]:
    """Return frequencies and amplitudes under a Hann window, padded to draw smoothly."""
    window = np.hanning(x.shape[-1])
    return fft.rfftfreq(2048, 1 / fs), 2 * np.abs(fft.rfft(x * window, 2048)) / window.sum()


def _first_second(data: Bonn, letter: str) -> Floats:
    return data.pick(letter)[: int(data.fs)]


@explorer(
    controls={
        "n_modes": Slider("K", [2, 3, 4, 6], 3),
        "alpha": Slider("α", [20, 200, 2000, 20000], 2000),
        "source": Choice(
            "Signal", {"tones": "three tones in noise", "A": "normal EEG", "E": "ictal EEG"}
        ),
    },
    alt="One second of signal with its VMD modes and residual, beside the spectrum of each mode.",
    size=(8, 4),
)
def vmd_modes(figure: Figure, data: Bonn, *, n_modes: int, alpha: float, source: str) -> None:
    if source == "tones":
        time, fs, unit = np.arange(_FS) / _FS, _FS, ""
        x = 0.2 * np.random.default_rng(0).standard_normal(len(time))
        x += sum(size * np.cos(2 * np.pi * hertz * time) for hertz, size in _TONES.items())
    else:
        x, fs, unit = _first_second(data, source), data.fs, "µV"
    result = vmd(x, n_modes, alpha)
    colours = _MODE_COLOURS[:n_modes]
    left, right = figure.subplots(1, 2)
    plot_signals(
        np.vstack([x, result.modes, result.residual]),
        fs,
        labels=["signal", *(f"{f * fs:.1f} Hz" for f in result.centre_frequencies), "residual"],
        colours=["muted", *colours, "muted"],
        unit=unit,
        ax=left,
    )
    hertz, sizes = _spectrum(np.vstack([x, result.modes]), fs)
    right.fill_between(hertz, sizes[0], color=COLOURS["muted"], alpha=0.25, lw=0, label="signal")
    for k, colour in enumerate(colours):
        right.plot(hertz, sizes[k + 1], color=colour, label=f"mode {k + 1}")
    right.set(xlabel="Frequency (Hz)", ylabel=f"Amplitude ({unit})" if unit else "Amplitude")
    right.set(xlim=(0, 100 if source == "tones" else 60), ylim=(0, None))
    right.legend(loc="upper right")
    share = 100 * np.sum(result.residual**2) / np.sum(x**2)
    right.set_title(f"Energy in the residual: {share:.1f} %")


@explorer(
    controls={
        "n_iter": Slider("Iteration", _ITERATIONS, 5),
        "init": Choice("Start", {"uniform": "evenly spread", "zero": "all at zero"}),
        "letter": RECORDING,
    },
    alt="The paths of four centre frequencies over the iterations, beside the signal's spectrum "
    "and the four filters at the chosen iteration.",
    size=(8, 3.6),
)
def vmd_convergence(figure: Figure, data: Bonn, *, n_iter: int, init: str, letter: str) -> None:
    x, alpha = _first_second(data, letter), 2000
    steps = np.union1d(np.geomspace(1, _ITERATIONS[-1], 40).astype(int), _ITERATIONS)
    paths = [vmd(x, 4, alpha, init=init, max_iter=int(n)).centre_frequencies for n in steps]
    done = steps <= n_iter
    hertz, sizes = _spectrum(x - x.mean(), data.fs)
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    right.fill_betweenx(hertz, sizes / sizes.max(), color=COLOURS["muted"], alpha=0.3, lw=0)
    for k, path in enumerate(data.fs * np.transpose(paths)):
        colour, centre = _MODE_COLOURS[k], path[done][-1]
        left.plot(steps, path, ":", color=colour, alpha=0.6)
        left.plot(steps[done], path[done], color=colour, linewidth=2, label=f"{centre:.1f} Hz")
        left.plot(n_iter, centre, "o", color=colour)
        right.plot(1 / (1 + alpha * ((hertz - centre) / data.fs) ** 2), hertz, color=colour)
    left.set(xscale="log", xlabel="Iteration", ylabel="Centre frequency (Hz)", ylim=(-1, 65))
    left.set_xticks(_ITERATIONS, map(str, _ITERATIONS))
    left.minorticks_off()
    left.legend(loc="upper right", ncols=2)
    right.set(xlabel="Filter gain; spectrum (grey) over its peak", xlim=(0, 1.03))
