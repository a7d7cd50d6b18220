"""A browser of the Bonn recordings."""

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import welch

from epilib.datasets import Bonn
from epilib.viz._explorer import Choice, Slider, explorer
from epilib.viz._style import COLOURS

_SETS = {
    "A": "A: normal, eyes open",
    "B": "B: normal, eyes closed",
    "C": "C: interictal, opposite side",
    "D": "D: interictal, in the focus",
    "E": "E: ictal",
}


@explorer(
    controls={"letter": Choice("Set", _SETS, "D"), "number": Slider("Recording", range(1, 9), 2)},
    alt="Ten seconds of one recording beside its power spectrum.",
    size=(8, 2.8),
)
def bonn_recordings(figure: Figure, data: Bonn, *, letter: str, number: int) -> None:
    signal = data.pick(letter, number)
    shown = signal[: round(10 * data.fs)]
    trace, spectrum = figure.subplots(1, 2, width_ratios=[5, 2])
    trace.plot(np.arange(len(shown)) / data.fs, shown, color=COLOURS[letter], linewidth=0.8)
    title = data.names[data.sets == letter][number - 1]
    trace.set(xlabel="Time (s)", ylabel="Voltage (µV)", xmargin=0, title=title)
    frequencies, power = welch(signal, data.fs, nperseg=512)
    spectrum.plot(frequencies, 10 * np.log10(power), color=COLOURS[letter])
    spectrum.set(xlabel="Frequency (Hz)", ylabel="Power (dB re 1 µV²/Hz)")
    spectrum.set(xlim=(0, 45), ylim=(-15, 55))
