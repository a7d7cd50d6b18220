"""An explorer of the normalisation that comes before direct quadrature."""

import numpy as np
from matplotlib.figure import Figure

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.decompose import emd, hilbert_frequency
from epilib.features.quadrature import split_amplitude
from epilib.papers.abdulhay2017 import make_pipeline
from epilib.viz._explorer import RECORDING, Choice, Slider, explorer
from epilib.viz._style import COLOURS

_SHOWN = {2: 1.5, 4: 4.0}  # seconds, by the number of the IMF


def _first_imfs(data: Bonn) -> tuple[dict[str, Floats], float]:
    sifting = make_pipeline()["features"].sifting()
    imfs = {
        letter: emd(data.pick(letter), max(_SHOWN), **sifting).modes for letter in RECORDING.values
    }
    return imfs, data.fs


@explorer(
    controls={
        "n_passes": Slider("Passes", [0, 1, 2, 3, 5], 1),
        "number": Choice("IMF", list(_SHOWN), 2),
        "letter": RECORDING,
    },
    alt="An IMF with its amplitude, the carrier left after dividing by it, and their frequencies.",
    size=(8, 5),
    prepare=_first_imfs,
)
def normalisation_passes(
    figure: Figure,
    prepared: tuple[dict[str, Floats], float],
    *,
    n_passes: int,
    number: int,
    letter: str,
) -> None:
    imfs, fs = prepared
    imf = imfs[letter][number - 1]
    if n_passes:
        amplitude, carrier = split_amplitude(imf, n_passes=n_passes, envelope="wu")
    else:
        amplitude = np.full_like(imf, np.abs(imf).max() or 1)
        carrier = imf / amplitude

    # Show the stretch where the first pass leaves the most to do.
    half = round(_SHOWN[number] * fs / 2)
    once = split_amplitude(imf, n_passes=1, envelope="wu")[1]
    worst = np.abs(once[half:-half]).argmax()
    shown = slice(worst, worst + 2 * half)
    time = np.arange(len(imf))[shown] / fs

    figure.set_layout_engine("none")  # fixed margins are drawn twice as fast
    margins = {"left": 0.1, "right": 0.98, "bottom": 0.1, "top": 0.94, "hspace": 0.35}
    top, middle, bottom = figure.subplots(3, sharex=True, gridspec_kw=margins)
    top.plot(time, imf[shown], color=COLOURS[letter])
    top.plot(time, amplitude[shown], time, -amplitude[shown], color=COLOURS["accent"])
    top.set(title=f"IMF {number} and its amplitude", ylabel="µV", xmargin=0)
    middle.axhspan(-1, 1, color=COLOURS["muted"], alpha=0.15, linewidth=0)
    middle.plot(time, carrier[shown], color=COLOURS["signal"])
    title = f"The carrier: its largest magnitude in the recording is {np.abs(carrier).max():.4f}"
    middle.set(title=title, ylabel="No unit", xmargin=0)
    plain, normalised = hilbert_frequency([imf, carrier], fs)[:, shown]
    bottom.plot(time, plain, color=COLOURS["highlight"], linewidth=2, label="of the IMF")
    bottom.plot(time, normalised, color=COLOURS["signal"], label="of the carrier")
    bottom.set(title="Hilbert frequency", xlabel="Time (s)", ylabel="Hz", xmargin=0)
    bottom.legend(loc="lower right", bbox_to_anchor=(1, 0.95), ncols=2, borderaxespad=0)
