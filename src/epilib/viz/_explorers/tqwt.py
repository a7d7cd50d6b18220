"""An explorer of the tunable-Q wavelet transform."""

from dataclasses import replace

from epilib.decompose import tqwt, tqwt_responses
from epilib.io import resample
from epilib.viz._controls import Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import lanes, stack
from epilib.viz._layout import Axis, Mark, Panel, Values

_RATE = 256  # the paper's


@explorer(
    controls={
        "q": Range("Q", 1.0, 8.0, 1.0, log=True),
        "redundancy": Range("Redundancy r", 2.0, 9.0, 3.0, log=True),
        "depth": Range("Depth J", 1, 8, 3),
        **recording(),
    },
    layout=[
        [
            Panel(
                Axis("Frequency (Hz)", 0, _RATE / 2),
                Axis("Gain", 0, 1.05),
                [
                    Mark("line", "hertz", "gains", "{tints}", "{kinds}"),
                    Mark("line", "hertz", "low_pass", "accent", "low-pass (residual)", dashed=True),
                ],
                height=160,
            ),
            lanes(400),
        ]
    ],
    alt="The gains of the TQWT's filters against frequency, and EEG split into their sub-bands.",
    live=True,
)
def tqwt_filters(source: Source, *, q: float, redundancy: float, depth: int) -> Values:
    source = replace(source, x=resample(source.x, source.fs, _RATE), fs=_RATE)
    cycles, gains = tqwt_responses(len(source.x), depth, q=q, redundancy=redundancy)
    return stack(source, tqwt(source.x, depth, q=q, redundancy=redundancy), "band") | {
        "view": [2, 5],
        "hertz": cycles * _RATE,
        "gains": gains[:-1],
        "low_pass": gains[-1],
        "tints": ["signal" if level < 3 else "muted" for level in range(depth)],
        "kinds": ["bands 1 to 3" if level < 3 else "deeper" for level in range(depth)],
    }
