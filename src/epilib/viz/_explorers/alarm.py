"""What a threshold trades: seizures against time in alarm."""

import pandas as pd
from matplotlib.figure import Figure

from epilib.studies.alarm import THRESHOLDS, stored_curves
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS

_LOOKS = (("muted", "s"), ("accent", "^"), ("signal", "o"))
_TICKS = [0, 1, 2, 5, 10, 20, 50, 100]
_PANELS = {
    "time before onset in alarm (%)": "Time before onset in alarm (%)",
    "the hour in alarm (%)": "The quiet hour in alarm (%)",
}


@explorer(
    controls={"threshold": Slider("Threshold", THRESHOLDS, 0.5)},
    alt="Seizures overlapped against the time in alarm before onset, and against that of the quiet "
    "hour, for three detectors. A higher threshold moves each down and to the left.",
    size=(8, 3.6),
    prepare=lambda data: stored_curves(),
    uses_eeg=False,
)
def alarm_threshold(figure: Figure, curves: pd.DataFrame, *, threshold: float) -> None:
    axes = figure.subplots(1, 2, sharey=True)
    for ax, (column, label) in zip(axes, _PANELS.items(), strict=True):
        detectors = curves.groupby("detector", sort=False)
        for (name, curve), (colour, marker) in zip(detectors, _LOOKS, strict=True):
            x, y, here = curve[column], curve["seizures overlapped"], curve.threshold == threshold
            ax.plot(x, y, ".-", color=COLOURS[colour])
            point = f"{name}: {y[here].item()} and {x[here].item():.1f} %"
            ax.plot(x[here], y[here], marker, color=COLOURS[colour], markersize=9, label=point)
        ax.set_xscale("symlog", linthresh=1, linscale=0.4)
        ax.set_xticks(_TICKS, map(str, _TICKS))
        ax.set(xlabel=label, xlim=(-0.15, 100), ylim=(0, 70))
        ax.legend(loc="lower right")
        ax.grid()
    axes[0].set(ylabel="Seizures overlapped, of 67", title=f"Threshold {threshold:g}")
