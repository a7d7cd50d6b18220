"""A recording of any length, with what a detector found in it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from epilib._types import Floats
from epilib.evaluation.detection import Detections, Wanted, is_several, open_channels
from epilib.io import Event, RecordingReader, list_names
from epilib.viz._style import COLOURS, axes_or_new

_TRACK = "#DEDEDE"
_COLUMNS = 2000  # more than a figure has pixels across
_PIECE = 2**17  # samples read at a time
_TIME_UNITS = ((3 * 3600, 3600, "h"), (1200, 60, "min"), (0, 1, "s"))  # from, seconds, name


def _outline(reader: RecordingReader) -> tuple[Floats, Floats, Floats]:
    """Return the time of each column of the picture, and each channel's extremes in it."""
    width = -(-reader.n_samples // _COLUMNS)
    shape = (len(reader.channels), -(-reader.n_samples // width))
    low, high = np.full(shape, np.inf), np.full(shape, -np.inf)
    for first in range(0, reader.n_samples, _PIECE):
        x = reader.read(first / reader.fs, (first + _PIECE) / reader.fs).signals
        columns = np.arange(first // width, (first + x.shape[1] - 1) // width + 1)
        cuts = np.maximum(columns * width - first, 0)
        low[:, columns] = np.minimum(low[:, columns], np.minimum.reduceat(x, cuts, axis=1))
        high[:, columns] = np.maximum(high[:, columns], np.maximum.reduceat(x, cuts, axis=1))
    return np.arange(shape[1]) * width / reader.fs, low, high


def _flagged_share(detections: Detections) -> Floats:
    """Return the share of flagged windows in each column."""
    n = len(detections.flags)
    cuts = np.linspace(0, n, min(n, _COLUMNS), endpoint=False).astype(int)
    return np.add.reduceat(detections.flags, cuts, dtype=float) / np.diff(cuts, append=n)


def _draw_trace(ax: Axes, reader: RecordingReader, seconds: float) -> tuple[float, float, float]:
    """Draw one channel in its unit. Return its bottom, its top and the height of a bar's lane."""
    time, low, high = _outline(reader)
    ax.fill_between(time / seconds, low[0], high[0], color=COLOURS["signal"], linewidth=0.4)
    unit = f" ({reader.units[0]})" if reader.units[0] else ""
    ax.set_ylabel(reader.channels[0] + unit, parse_math=False)
    return low.min(), high.max(), (high.max() - low.min() or 1.0) / 7


def _draw_montage(
    ax: Axes, reader: RecordingReader, seconds: float, events: list[Event]
) -> tuple[float, float, float]:
    """Draw the channels a unit apart on one scale, and shade each where it raised an event."""
    time, low, high = _outline(reader)
    middle = np.median(low + high, axis=1, keepdims=True) / 2
    # The extremes of a typical channel fill its lane, and larger ones are cut off a lane further.
    ranges = high.max(1) - low.min(1)
    spacing = float(np.median(ranges[ranges > 0])) if ranges.any() else 1.0
    for row, name in enumerate(reader.channels):
        edges = (np.clip((x[row] - middle[row]) / spacing, -1, 1) - row for x in (low, high))
        ax.fill_between(time / seconds, *edges, color=COLOURS["signal"], linewidth=0.4, zorder=2)
        bars = [(e.onset / seconds, e.duration / seconds) for e in events if name in e.channels]
        ax.broken_barh(bars, (-row - 0.5, 1), color=COLOURS["highlight"], alpha=0.45, linewidth=0)
    rows = np.arange(len(reader.channels))
    ax.set_yticks(-rows, reader.channels, parse_math=False)
    ax.set_ylabel(f"Traces {spacing:.3g} {reader.units[0]} apart", parse_math=False)
    return 0.5 - len(rows), 0.5, min(0.8, len(rows) / 7)


def plot_detections(
    recording: Any,
    detections: Detections,
    *,
    channel: Wanted = None,
    reference: Iterable[Event] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw traces below their flagged windows, the detected seizures and any annotated ones.

    A trace is read in pieces and drawn by its extremes, so no spike is lost and a long recording
    takes no more memory than a short one. In a montage, an event shades its channels.

    Parameters
    ----------
    recording : path-like, Record, Recording, RecordingReader or mne.io.Raw
    detections : Detections
        What a detector found in it.
    channel : str, int, list of them, or "all", optional
        By default those that were searched.
    reference : iterable of Event, optional
        The annotated seizures.
    ax : Axes, optional
        Where to draw; by default a new figure.
    """
    if channel is None and detections.channels:
        channel = detections.channels
    reader, _ = open_channels(recording, channel)
    if len(reader.channels) > 1 and not is_several(channel):
        raise ValueError(f"channel must be one of {list_names(reader.channels)}, got {channel!r}")
    seconds, time_unit = next(unit[1:] for unit in _TIME_UNITS if reader.duration >= unit[0])

    ax, detected = axes_or_new(ax, (8, 2.7 + 0.3 * len(reader.channels))), detections.events
    if len(reader.channels) > 1:
        bottom, top, lane = _draw_montage(ax, reader, seconds, detected)
    else:
        bottom, top, lane = _draw_trace(ax, reader, seconds)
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
    lanes = {"detected": (detected, "highlight")}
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
    if len(reader.channels) == 1:
        ax.set_yticks([tick for tick in ax.get_yticks() if bottom <= tick <= top] or [top])
    return ax
