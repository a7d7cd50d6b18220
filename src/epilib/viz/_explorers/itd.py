"""Explorers of the intrinsic time-scale decomposition."""

import numpy as np

from epilib.decompose import itd
from epilib.viz._controls import Range, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import lanes, stack
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

_ALPHA = Range("α", 0.01, 0.99, 0.5)


@explorer(
    controls={"alpha": _ALPHA},
    layout=[
        [
            Panel(
                TIME,
                Axis("Amplitude", -1.8, 1.8),
                [
                    Mark("line", "time", "x", "muted", "signal"),
                    Mark("line", "time", "baseline", "accent", "baseline", size=2.6),
                ],
                height=210,
            ),
            Panel(
                TIME,
                Axis("Amplitude", -1.3, 1.3),
                [
                    Mark("line", "time", "fast", "muted", "the true fast wave", dashed=True),
                    Mark("line", "time", "rotation", "signal", "signal − baseline"),
                ],
                height=160,
            ),
        ]
    ],
    alt="A fast wave riding on a slow one with its ITD baseline, and the rotation that is left.",
    live=True,
    uses_eeg=False,
)
def itd_baseline(source: Source, *, alpha: float) -> Values:
    time = np.arange(600) / 400
    fast = 0.6 * np.sin(2 * np.pi * 10 * time)
    x = np.sin(2 * np.pi * 1.2 * time) + fast
    result = itd(x, n_modes=1, alpha=alpha)
    parts = {"baseline": result.residual, "rotation": result.modes[0]}
    return {"time": time, "x": x, "fast": fast} | parts


@explorer(
    controls={"alpha": _ALPHA, "n_modes": Range("Components", 1, 8, 5), **recording()},
    layout=[[lanes(460)]],
    alt="EEG, its proper rotation components from fast to slow, and the residual.",
    live=True,
)
def itd_components(source: Source, *, alpha: float, n_modes: int) -> Values:
    return stack(source, itd(source.x, n_modes, alpha), "PRC") | {"view": [0, 5]}
