"""Cut recordings into labelled windows, holding only a few minutes of signal at a time."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epilib._types import Floats, Strings
from epilib._validation import check_choice, check_finite, check_real
from epilib._walk import each_record
from epilib.datasets._corpus import Record
from epilib.datasets._timeline import Timeline
from epilib.io import (
    MAX_RATE,
    RecordingReader,
    is_raw,
    list_names,
    open_recording,
    rate_ratio,
    read_events,
    resample_span,
)

_PIECE_SECONDS = 600
# Read on both sides of a piece, so that a filter has settled before the first window.
_MARGIN_SECONDS = 30
_BATCH_VALUES = 2**20
_COLUMNS = (
    "signals",
    "labels",
    "patients",
    "records",
    "splits",
    "starts",
    "to_onset",
    "since_seizure",
)


@dataclass(frozen=True, eq=False, repr=False)
class Windows:
    """Labelled windows of one channel. Each array has one entry a window.

    Attributes
    ----------
    signals : ndarray, shape (windows, samples)
        In microvolts, where the files state their unit.
    labels : ndarray of str
        ``"background"``, ``"seizure"`` or its type, or the name of a class's folder.
    patients, records, splits : ndarray of str
        The patient, the name of the record and the split that each comes from.
    starts : ndarray
        Seconds from the beginning of the record.
    to_onset, since_seizure : ndarray
        Seconds from the window's end to the next onset, and from the end of the last seizure to
        the window's start. Both are 0 if the window overlaps a seizure; infinite if none is known.
    fs : float
        The sampling rate in Hz.
    failures : dict
        For each record that could not be read, the reason.
    """

    signals: Floats
    labels: Strings
    patients: Strings
    records: Strings
    splits: Strings
    starts: Floats
    to_onset: Floats
    since_seizure: Floats
    fs: float
    failures: Mapping[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        names, counts = np.unique(self.labels, return_counts=True)
        classes = ", ".join(f"{n} {name}" for name, n in zip(names, counts, strict=True))
        return (
            f"<Windows of {self.signals.shape[1]} samples at {self.fs:g} Hz: {classes or 'none'}>"
        )

    def take(self, which: Any) -> "Windows":
        """Return the windows picked by a mask, an array of positions or a slice."""
        return replace(self, **{name: getattr(self, name)[which] for name in _COLUMNS})


Preprocess = Callable[[Floats, float], ArrayLike]
Select = Callable[[Windows], ArrayLike]


@dataclass(frozen=True)
class Cutter:
    """The settings of :func:`load_windows`, and how they are applied to one record."""

    window: float
    channel: str | int | None
    fs: float | None
    step: float | None
    preprocess: Preprocess | None
    labels: str
    edges: str
    select: Select | None

    def __post_init__(self) -> None:
        check_real("window", self.window, 0, open_low=True)
        check_choice("labels", self.labels, ("seizure", "type"))
        check_choice("edges", self.edges, ("drop", "majority", "restart"))
        if self.step is not None:
            check_real("step", self.step, 0, open_low=True)
        if self.fs is not None:
            check_real("fs", self.fs, 0, MAX_RATE, open_low=True)
            for name, seconds in (("window", self.window), ("step", self.step or self.window)):
                if seconds * self.fs < 1 - 1e-9:
                    raise ValueError(
                        f"{name} must be at least one sample, {1 / self.fs:g} s, got {seconds!r}"
                    )

    def open(self, source: Any) -> tuple[Record, RecordingReader]:
        """Open the channel. What is not a record is described as one."""
        if isinstance(source, Record):
            record, reader = source, source.open(self.channel)
        else:
            reader = open_recording(source, channels=self.channel)
            name = str(source) if isinstance(source, str | PathLike) else "recording"
            record = Record(Path(name), name, tuple(read_events(source) if is_raw(source) else ()))
        if len(reader.channels) > 1:
            raise ValueError(
                f"channel must name one of the channels of {record.name}: "
                f"{list_names(reader.channels)}"
            )
        if record.events and record.events[-1].onset >= reader.duration:
            warnings.warn(
                f"{record.name} lasts {reader.duration:g} s, but has a seizure annotated at "
                f"{record.events[-1].onset:g} s",
                stacklevel=2,
            )
        return record, reader

    def cut(self, record: Record, reader: RecordingReader) -> Iterator[Windows]:
        """Yield the windows of an open record in batches."""
        if self.fs is None:
            yield from replace(self, fs=reader.fs).cut(record, reader)
            return
        fs, ratio = float(self.fs), rate_ratio(reader.fs, self.fs)
        n_samples = -(-reader.n_samples * ratio.numerator // ratio.denominator)
        length, stride = round(self.window * fs), (self.step or self.window) * fs
        timeline = Timeline(record, n_samples, fs, by_type=self.labels == "type")
        piece = max(1, round(_PIECE_SECONDS * fs))
        margin = round(_MARGIN_SECONDS * fs) if self.preprocess else 0
        batch = max(1, _BATCH_VALUES // length)

        def read(first: int, last: int) -> Floats:
            return reader.read(first / reader.fs, last / reader.fs).signals[0]

        for first in range(0, n_samples, piece):
            starts = timeline.starts(first, first + piece, length, stride, self.edges)
            count = len(starts)
            windows = Windows(
                np.empty((count, 0)),
                timeline.label(starts, length),
                np.full(count, record.patient),
                np.full(count, record.name),
                np.full(count, record.split),
                starts / fs,
                *timeline.distances(starts, length),
                fs,
            )
            if self.select and count:
                keep = np.asarray(self.select(windows))
                if keep.dtype != bool or keep.shape != (count,):
                    raise ValueError(
                        f"select must return {count} booleans, got {keep.dtype} {keep.shape}"
                    )
                windows, starts = windows.take(keep), starts[keep]
            if len(starts) == 0:
                continue
            low, high = max(0, first - margin), min(n_samples, first + piece + length + margin)
            signal = self._prepare(resample_span(read, reader.n_samples, ratio, low, high), fs)
            frames = np.lib.stride_tricks.sliding_window_view(signal, length)
            for i in range(0, len(starts), batch):
                part = slice(i, i + batch)
                yield replace(windows.take(part), signals=frames[starts[part] - low])

    def _prepare(self, signal: Floats, fs: float) -> Floats:
        if self.preprocess is None:
            return signal
        result = check_finite(self.preprocess(signal, fs), "preprocess(x, fs)")
        if result.shape != signal.shape:
            raise ValueError(
                f"preprocess must keep the shape {signal.shape}, got {result.shape}; "
                "give fs to change the rate"
            )
        return result

    def batches(self, record: Record) -> list[Windows]:
        """Return all the windows of a record."""
        return list(self.cut(*self.open(record)))

    def first_rate(self, records: Sequence[Record]) -> float:
        """Return the sampling rate of the first record that opens."""
        failures: dict[str, str] = {}
        for record in records:
            for _, (_, reader) in each_record(self.open, [record], failures):
                return reader.fs
        reason = failures[records[0].name]
        raise ValueError(f"none of the {len(records)} recordings can be read: {reason}")

    def join(self, batches: list[Windows], failures: dict[str, str]) -> Windows:
        """Put batches together, even if there are none."""
        assert self.fs is not None
        text, numbers = np.empty(0, dtype=str), np.empty(0)
        signals = np.empty((0, round(self.window * self.fs)))
        none = Windows(signals, text, text, text, text, numbers, numbers, numbers, float(self.fs))
        columns: dict[str, Any] = {
            name: np.concatenate([getattr(batch, name) for batch in (none, *batches)])
            for name in _COLUMNS
        }
        return replace(none, failures=failures, **columns)
