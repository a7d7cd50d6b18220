"""A recording of any length, with what a detector found in it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from epilib._types import Floats
from epilib.datasets import Record
from epilib.evaluation.detection import Detections
from epilib.io import Event, RecordingReader, list_names, open_recording
from epilib.viz._style import COLOURS, axes_or_new

_TRACK = "#DEDEDE"
_COLUMNS = 2000  # more than a figure has pixels across
_PIECE = 2**17  # samples read at a time
_TIME_UNITS = ((3 * 3600, 3600, "h"), (1200, 60, "min"), (0, 1, "s"))  # from, seconds, name


def _outline(reader: RecordingReader) -> tuple[Floats, Floats, Floats]:
    """Return the time, the lowest and the highest sample of each column of the picture."""
    width = -(-reader.n_samples // _COLUMNS)
    count = -(-reader.n_samples // width)
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    for first in range(0, reader.n_samples, _PIECE):
        x = reader.read(first / reader.fs, (first + _PIECE) / reader.fs).signals[0]
        columns = np.arange(first // width, (first + len(x) - 1) // width + 1)
        cuts = np.maximum(columns * width - first, 0)
        low[columns] = np.minimum(low[columns], np.minimum.reduceat(x, cuts))
        high[columns] = np.maximum(high[columns], np.maximum.reduceat(x, cuts))
    return np.arange(count) * width / reader.fs, low, high


def _flagged_share(detections: Detections) -> Floats:
    """Return the share of flagged windows in each column."""
    n = len(detections.flags)
    cuts = np.linspace(0, n, min(n, _COLUMNS), endpoint=False).astype(int)
    return np.add.reduceat(detections.flags, cuts, dtype=float) / np.diff(cuts, append=n)


def plot_detections(
    recording: Any,
    detections: Detections,
    *,
    channel: str | int | None = None,
    reference: Iterable[Event] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a trace below its flagged windows, its detected seizures and any annotated ones.

    The trace is read in pieces and drawn by its extremes, so no spike is lost and a long
    recording takes no more memory than a short one.

    Parameters
    ----------
    recording : path-like, Record, Recording, RecordingReader or mne.io.Raw
    detections : Detections
        What a detector found in it.
    channel : str or int, optional
        It may be left out if there is only one.
    reference : iterable of Event, optional
        The annotated seizures.
    ax : Axes, optional
        Where to draw; by default a new figure.
    """
    if isinstance(recording, Record):
        reader = recording.open(channel)
    else:
        reader = open_recording(recording, channels=channel)
    if len(reader.channels) > 1:
        raise ValueError(f"channel must be one of {list_names(reader.channels)}, got {channel!r}")
    time, low, high = _outline(reader)
    seconds, time_unit = next(unit[1:] for unit in _TIME_UNITS if reader.duration >= unit[0])

    ax = axes_or_new(ax, (8, 3))
    ax.fill_between(time / seconds, low, high, color=COLOURS["signal"], linewidth=0.4)
    bottom, top = low.min(), high.max()
    lane = (top - bottom or 1.0) / 7
    floors = top + lane * np.array([0.5, 1.5, 2.5])

    first = (detections.window - detections.step) / 2
    last = first + len(detections.flags) * detections.step
    ax.imshow(
        _flagged_share(detections)[None],
        cmap=LinearSegmentedColormap.from_list("flagged", [_TRACK, COLOURS["accent"]]),
        vmin=0,
        vmax=1,
        aspect="auto",
        extent=(first / seconds, last / seconds, floors[0], floors[0] + 0.7 * lane),
    )
    lanes = {"detected": (detections.events, "highlight")}
    if reference is not None:
        lanes["annotated"] = list(reference), "ictal"
    for floor, (events, colour) in zip(floors[1:], lanes.values(), strict=False):
        bars = [(event.onset / seconds, event.duration / seconds) for event in events]
        ax.broken_barh([(0, reader.duration / seconds)], (floor, 0.7 * lane), color=_TRACK)
        ax.broken_barh(bars, (floor, 0.7 * lane), color=COLOURS[colour], linewidth=0.6)
    beside = ax.get_yaxis_transform()
    for floor, name in zip(floors, ["windows", *lanes], strict=False):
        ax.text(1.01, floor + 0.35 * lane, name, transform=beside, va="center", size=9)

    ax.set(
        xlim=(0, reader.duration / seconds),
        ylim=(bottom - 0.3 * lane, floors[len(lanes)] + lane),
        xlabel=f"Time ({time_unit})",
    )
    ax.set_yticks([tick for tick in ax.get_yticks() if bottom <= tick <= top] or [top])
    unit = f" ({reader.units[0]})" if reader.units[0] else ""
    ax.set_ylabel(reader.channels[0] + unit, parse_math=False)
    return ax
