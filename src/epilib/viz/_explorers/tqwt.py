"""An explorer of the tunable-Q wavelet transform."""

from matplotlib.figure import Figure

from epilib._types import Floats
from epilib.decompose import tqwt, tqwt_responses
from epilib.io import resample
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS
from epilib.viz._traces import plot_modes

_RATE = 256


@explorer(
    controls={
        "q": Slider("Q", [1, 2, 4], 1),
        "redundancy": Slider("Redundancy r", [2, 3, 6], 3),
        "depth": Slider("Depth J", [2, 3, 5, 8], 3),
    },
    alt="The gains of the TQWT's filters against frequency, and three seconds of a seizure split "
    "into their sub-bands.",
    size=(8, 5.4),
    prepare=lambda data: resample(data.pick("E"), data.fs, _RATE),
)
def tqwt_filters(
    figure: Figure, signal: Floats, *, q: float, redundancy: float, depth: int
) -> None:
    top, bottom = figure.subplots(2, height_ratios=[1, 2.4])
    cycles, gains = tqwt_responses(len(signal), depth, q=q, redundancy=redundancy)
    frequencies = cycles * _RATE
    top.plot(frequencies, gains[-1], "--", color=COLOURS["accent"], label="low-pass (residual)")
    for level, gain in enumerate(gains[:-1], start=1):
        colour = COLOURS["signal" if level <= 3 else "muted"]
        top.plot(frequencies, gain, color=colour, label={1: "bands 1 to 3", 4: "deeper"}.get(level))
    top.set(xlabel="Frequency (Hz)", ylabel="Gain", xlim=(0, _RATE / 2), ylim=(0, 1.05))
    figure.legend(loc="outside upper left", ncols=3)
    bands = tqwt(signal, depth, q=q, redundancy=redundancy)
    plot_modes(bands, _RATE, name="band", colour="E", seconds=(2, 5), ax=bottom)
