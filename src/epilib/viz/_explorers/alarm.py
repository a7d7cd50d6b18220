"""What a threshold trades: seizures against time in alarm."""

from typing import Any

import numpy as np
import pandas as pd

from epilib.studies.alarm import THRESHOLDS, stored_curves
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._layout import Axis, Mark, Panel, Values

_LOOKS: Any = (("muted", "square"), ("accent", "triangle"), ("signal", "circle"))
_TICKS: dict[float, str] = {tick: str(tick) for tick in (0, 1, 2, 5, 10, 20, 50, 100)}
_PANELS = {
    "before": ("time before onset in alarm (%)", "Time before onset in alarm (%)"),
    "hour": ("the hour in alarm (%)", "The quiet hour in alarm (%)"),
}


def _panel(key: str) -> Panel:
    marks = []
    for k, (colour, shape) in enumerate(_LOOKS):
        curve, label = (f"{key} {k}", f"found {k}", colour), f"{{{key} label {k}}}"
        marks += [
            Mark("line", *curve),
            Mark("dots", *curve, size=2),
            Mark("dots", f"{key} now {k}", f"found now {k}", colour, label, size=6, shape=shape),
        ]
    across = Axis(_PANELS[key][1], -0.15, 100, scale="asinh", ticks=_TICKS)
    return Panel(across, Axis("Seizures overlapped, of 67", 0, 70), marks, height=290)


@explorer(
    controls={"threshold": Slider("Threshold", THRESHOLDS, 0.5)},
    layout=[[_panel(key)] for key in _PANELS],
    alt="Seizures overlapped against the time in alarm before onset, and against that of the quiet "
    "hour, for three detectors. A higher threshold moves each down and to the left.",
    prepare=lambda data: stored_curves(),
    uses_eeg=False,
)
def alarm_threshold(curves: pd.DataFrame, *, threshold: float) -> Values:
    values: Values = {}
    for k, (name, curve) in enumerate(curves.groupby("detector", sort=False)):
        found = curve["seizures overlapped"].to_numpy()
        (here,) = np.flatnonzero(curve.threshold == threshold)
        values |= {f"found {k}": found, f"found now {k}": found[here]}
        for key, (column, _) in _PANELS.items():
            alarm = curve[column].to_numpy()
            label = f"{name}: {found[here]} and {alarm[here]:.1f} %"
            values |= {
                f"{key} {k}": alarm,
                f"{key} now {k}": alarm[here],
                f"{key} label {k}": label,
            }
    return values
