"""A browser of the Bonn recordings, and the front page's first look at a decomposition."""

from epilib.decompose import itd
from epilib.viz._controls import Choice, Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import clock, decibels, lanes, stack
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

_PLAINLY = {"A": "a healthy person", "D": "a patient, between seizures", "E": "a seizure"}


@explorer(
    controls=recording("D", 2),
    layout=[
        [
            Panel(
                TIME,
                Axis("Voltage (µV)"),
                [Mark("line", "time", "x", "{colour}", size=1.1)],
                "{name}",
                220,
            ),
            Panel(
                Axis("Frequency (Hz)", 0, 45),
                Axis("Power (dB re 1 µV²/Hz)", -15, 55),
                [Mark("line", "hertz", "power", "{colour}")],
                "The spectrum of the whole recording",
                220,
            ),
        ]
    ],
    alt="One recording above its power spectrum.",
    live=True,
)
def bonn_recordings(source: Source) -> Values:
    hertz, (power,) = decibels([source.x], source.fs)
    trace = {"time": clock(source.x, source.fs), "x": source.x, "view": [0, 10]}
    return trace | {"hertz": hertz, "power": power}


@explorer(
    controls={
        "layers": Range("Layers", 1, 6, 3),
        **recording(),
        "letter": Choice("Brain waves of", _PLAINLY, "E"),
    },
    layout=[[lanes(360)]],
    alt="A brain wave, the layers peeled from it from fast to slow, and what is left.",
    live=True,
)
def first_look(source: Source, *, layers: int) -> Values:
    values = stack(source, itd(source.x, layers), "layer")
    names = [
        "the recording",
        "layer 1: the fastest wiggles",
        *values["names"][2:-1],
        "what is left",
    ]
    return values | {"names": names, "view": [0, 4]}
