"""How a vote among windows turns noisy decisions into events."""

from dataclasses import replace

import numpy as np

from epilib.datasets import Bonn
from epilib.evaluation.detection import Detections, train_detector
from epilib.io import Event, Recording
from epilib.papers import zhang2022
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values, numbered

Scene = tuple[Recording, list[Event], Detections]

_SPARE = 10  # recordings of each set that are trained on; the next ones are tested
_BRIEF = 6  # seconds
_COLUMN = 16  # samples whose extremes are drawn as one
_BARS = {"windows": "accent", "detected": "highlight", "annotated": "ictal"}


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
        "smoothing": Slider("Smoothing (s)", [0, 2, 3, 4, 6, 10, 15, 20, 30, 40], 4),
        "threshold": Slider("Threshold", [round(0.1 * k, 1) for k in range(1, 10)], 0.5),
    },
    layout=[
        [
            Panel(
                TIME,
                Axis("", -0.5, 2.5, ticks=numbered(list(_BARS))),
                [
                    Mark("boxes", f"{name} from", k - 0.35, colour, x2=f"{name} to", y2=k + 0.35)
                    for k, (name, colour) in enumerate(_BARS.items())
                ],
                "Detections: {count}, where over {share:.0f} % of the windows in {span} s agree",
                130,
            ),
            Panel(TIME, Axis("EEG (µV)"), [Mark("line", "time", "outline", size=0.8)], height=200),
        ]
    ],
    alt="Four minutes of EEG with a long and a brief seizure, below bars for the flagged windows, "
    "the detections and the annotations.",
    prepare=_scene,
)
def window_vote(scene: Scene, *, smoothing: float, threshold: float) -> Values:
    recording, seizures, found = scene
    voted = replace(found, smoothing=smoothing, threshold=threshold)
    x = recording.signals[0]
    columns = x[: len(x) // _COLUMN * _COLUMN].reshape(-1, _COLUMN)
    outline = np.column_stack([columns.min(axis=1), columns.max(axis=1)]).ravel().round()
    values = {"time": np.arange(len(outline)) * _COLUMN / 2 / recording.fs, "outline": outline}
    flagged = [Event(k * found.step, found.window) for k in np.flatnonzero(found.flags)]
    for name, events in zip(_BARS, (flagged, voted.events, seizures), strict=True):
        onsets = np.array([event.onset for event in events])
        values |= {f"{name} from": onsets, f"{name} to": onsets + [e.duration for e in events]}
    return values | {
        "count": len(voted.events),
        "share": 100 * threshold,
        "span": max(smoothing, 1),
    }
