"""An explorer of the normalisation that comes before direct quadrature."""

import numpy as np

from epilib.decompose import emd, hilbert_frequency
from epilib.features.quadrature import direct_quadrature, split_amplitude
from epilib.papers.abdulhay2017 import make_pipeline
from epilib.viz._controls import Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import clock
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values


@explorer(
    controls={
        "n_passes": Range("Passes", 0, 8, 1),
        "imf": Range("IMF", 1, 6, 2),
        **recording(),
    },
    layout=[
        [
            Panel(
                TIME,
                Axis("µV"),
                [
                    Mark("line", "time", "x", "{colour}", "the IMF"),
                    Mark("line", "time", "amplitude", "accent", "its amplitude"),
                ],
                height=180,
            ),
            Panel(
                TIME,
                Axis("Carrier"),
                [
                    Mark("boxes", None, -1, "muted", y2=1, opacity=0.2),
                    Mark("line", "time", "carrier"),
                ],
                "The carrier's largest magnitude in the recording is {peak:.4f}",
                160,
            ),
            Panel(
                TIME,
                Axis("Frequency (Hz)"),
                [
                    Mark("line", "time", "plain", "highlight", "Hilbert, of the IMF", size=2.4),
                    Mark("line", "time", "normalised", "signal", "Hilbert, of the carrier"),
                    Mark("line", "time", "direct", "mode 3", "direct quadrature"),
                ],
                height=190,
            ),
        ]
    ],
    alt="An IMF with its amplitude, the carrier left after dividing by it, and their frequencies.",
    live=True,
    prepare=lambda data: make_pipeline()["features"].sifting(),
)
def normalisation_passes(source: Source, *, n_passes: int, imf: int) -> Values:
    x, fs = emd(source.x, imf, **source.shared).modes[-1], source.fs
    if n_passes:
        amplitude, carrier = split_amplitude(x, n_passes=n_passes, envelope="wu")
        direct = direct_quadrature(x, fs, n_passes=n_passes, method="wu")[1]
    else:
        amplitude = np.full_like(x, np.abs(x).max() or 1)
        carrier, direct = x / amplitude, np.full_like(x, np.nan)

    # Suggest the stretch where the first pass leaves the most to do.
    half = min(int(0.3 * 1.6**imf * fs), len(x) // 3)
    once = split_amplitude(x, n_passes=1, envelope="wu")[1]
    worst = np.abs(once[half:-half]).round(6).argmax()
    return {
        "time": clock(x, fs),
        "view": [worst / fs, (worst + 2 * half) / fs],
        "x": x,
        "amplitude": np.array([amplitude, -amplitude]),
        "carrier": carrier,
        "peak": np.abs(carrier).max(),
        "plain": hilbert_frequency(x, fs),
        "normalised": hilbert_frequency(carrier, fs),
        "direct": direct,
    }
