"""How a vote among windows turns noisy decisions into events."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from epilib.datasets import Bonn
from epilib.evaluation.detection import Detections, train_detector
from epilib.io import Event, Recording
from epilib.papers import zhang2022
from epilib.viz._detections import plot_detections
from epilib.viz._explorer import Slider, explorer

Scene = tuple[Recording, list[Event], Detections]

_SPARE = 10  # recordings of each set that are trained on; the next ones are tested
_BRIEF = 6  # seconds


def _scene(data: Bonn) -> Scene:
    """Join interictal recordings, a whole ictal one and the first seconds of another."""
    rows = np.concatenate([np.flatnonzero(data.sets == s)[:_SPARE] for s in "DE"])
    few = replace(data, signals=data.signals[rows], sets=data.sets[rows], names=data.names[rows])
    detector = train_detector(zhang2022.make_pipeline(data.fs), few, window=1, fs=data.fs)
    pieces = [data.pick("D", _SPARE + n) for n in range(1, 11)]
    pieces.insert(3, data.pick("E", _SPARE + 1))
    pieces.insert(8, data.pick("E", _SPARE + 2)[: round(_BRIEF * data.fs)])
    starts = np.cumsum([0, *map(len, pieces)]) / data.fs
    seizures = [Event(starts[i], starts[i + 1] - starts[i]) for i in (3, 8)]
    recording = Recording(np.concatenate(pieces)[None], data.fs, ["EEG"], ["µV"])
    return recording, seizures, detector.detect(recording)


@explorer(
    controls={
        "smoothing": Slider("Smoothing (s)", [0, 2, 4, 10, 20, 40], 4),
        "threshold": Slider("Threshold", [0.1, 0.3, 0.5, 0.7, 0.9], 0.5),
    },
    alt="Four minutes of EEG with a long and a brief seizure, below bars for the flagged windows, "
    "the detections and the annotations.",
    size=(8, 3.1),
    prepare=_scene,
)
def window_vote(figure: Figure, scene: Scene, *, smoothing: float, threshold: float) -> None:
    recording, seizures, found = scene
    voted = replace(found, smoothing=smoothing, threshold=threshold)
    ax = plot_detections(recording, voted, reference=seizures, ax=figure.subplots())
    ax.set_title(
        f"Detections: {len(voted.events)}, where more than {threshold:.0%} of the windows in "
        f"{max(smoothing, 1):g} s agree"
    )
