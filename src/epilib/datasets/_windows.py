"""Cut recordings into labelled windows, holding only a few minutes of signal at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epilib._parallel import n_workers
from epilib._types import Floats, Strings
from epilib._validation import check_choice, check_finite, check_real
from epilib.datasets._corpus import Corpus, Record
from epilib.datasets._layouts import open_corpus, report_failures
from epilib.datasets._timeline import Timeline
from epilib.io import RecordingReader, open_recording
from epilib.io._arrays import is_raw
from epilib.io._channels import list_names
from epilib.io._events import seizures_among
from epilib.io._limits import MAX_RATE, MAX_VALUES
from epilib.io._resample import rate_ratio, resample_span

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
class _Cutter:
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
            notes = [
                (
                    "the Raw",
                    note["onset"] - source.first_time,
                    note["duration"],
                    note["description"],
                )
                for note in (source.annotations if is_raw(source) else [])
            ]
            record = Record(Path(name), name, tuple(seizures_among(notes, "the Raw")))
        if len(reader.channels) > 1:
            raise ValueError(
                f"channel must name one of the channels of {record.name}: "
                f"{list_names(reader.channels)}"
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

    def attempt(self, record: Record) -> list[Windows] | str:
        """Return all the batches of a record, or why it cannot be read."""
        try:
            return list(self.cut(*self.open(record)))
        except (ValueError, OSError) as error:
            return str(error)

    def first_rate(self, records: Sequence[Record]) -> float:
        """Return the sampling rate of the first record that opens."""
        errors = []
        for record in records:
            try:
                return self.open(record)[1].fs
            except (ValueError, OSError) as error:
                errors.append(error)
        raise ValueError(f"none of the {len(records)} recordings can be read: {errors[0]}")

    def join(self, batches: list[Windows], failures: dict[str, str]) -> Windows:
        """Put batches together, even if there are none."""
        assert self.fs is not None
        text, numbers = np.empty(0, dtype=str), np.empty(0)
        signals = np.empty((0, round(self.window * self.fs)))
        none = Windows(signals, text, text, text, text, numbers, numbers, numbers, float(self.fs))
        columns = {
            name: np.concatenate([getattr(batch, name) for batch in (none, *batches)])
            for name in _COLUMNS
        }
        return replace(none, failures=failures, **columns)


def _gather(batches: list[Windows], more: Iterator[Windows], size: int) -> int:
    """Add to the batches, whose samples number ``size``, and return how many they then have."""
    for batch in more:
        size += batch.signals.size
        if size > MAX_VALUES:
            raise ValueError(
                f"the windows exceed the limit of {MAX_VALUES:,} samples in memory. "
                "Keep fewer with select, or go through them with iter_windows"
            )
        batches.append(batch)
    return size


def iter_windows(
    source: Any,
    *,
    window: float,
    channel: str | int | None = None,
    fs: float | None = None,
    step: float | None = None,
    preprocess: Preprocess | None = None,
    labels: str = "seizure",
    edges: str = "drop",
    select: Select | None = None,
) -> Iterator[Windows]:
    """Go through the windows of one recording, in memory that does not grow with its length.

    Parameters
    ----------
    source : Record, path-like, Recording, RecordingReader or mne.io.Raw
        The recording. A Record and a Raw bring their seizures; the others are all background.
    window, channel, fs, step, preprocess, labels, edges, select
        As for :func:`load_windows`.

    Returns
    -------
    iterator of Windows
        Batches in order of time, none of them empty.
    """
    cutter = _Cutter(window, channel, fs, step, preprocess, labels, edges, select)
    return cutter.cut(*cutter.open(source))


def load_windows(
    source: Any,
    *,
    window: float,
    channel: str | int | None = None,
    fs: float | None = None,
    step: float | None = None,
    preprocess: Preprocess | None = None,
    labels: str = "seizure",
    edges: str = "drop",
    select: Select | None = None,
    n_jobs: int | None = 1,
    progress: bool = False,
) -> Windows:
    """Cut one channel of a corpus, or of one recording, into labelled windows.

    Parameters
    ----------
    source : Corpus, its folder, list of Record, or anything that :func:`iter_windows` takes
        The recordings.
    window : float
        The length of a window in seconds. It has ``round(window * fs)`` samples.
    channel : str or int, optional
        As in :func:`epilib.io.read_recording`. It may be left out if there is only one.
    fs : float, optional
        The rate in Hz to resample to. By default, that of the first recording.
    step : float, optional
        Seconds from one window's start to the next. By default they adjoin.
    preprocess : callable, optional
        ``preprocess(x, fs)`` filters the resampled signal before it is cut. It is given pieces of
        10 minutes with 30 s more on each side, so it must not rely on seeing a whole recording.
    labels : {"seizure", "type"}
        Whether a seizure is labelled ``"seizure"`` or by its type, such as ``"fnsz"``.
    edges : {"drop", "majority", "restart"}
        What to do where the label changes: drop the windows that straddle the change, give them
        the label that covers most, or start the windows afresh there.
    select : callable, optional
        ``select(windows)`` returns a mask of those to keep. It is called for each piece before
        the samples are read, so it sees everything but ``signals``.
    n_jobs : int, default 1
        How many recordings to read at once. -1 is one for each core.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    Windows
        One of several recordings that cannot be read is left out, with a warning, and listed in
        ``failures``.
    """
    from joblib import Parallel, delayed
    from tqdm import tqdm

    cutter = _Cutter(window, channel, fs, step, preprocess, labels, edges, select)
    batches: list[Windows] = []
    if isinstance(source, str | PathLike) and Path(source).expanduser().is_dir():
        source = open_corpus(source)
    if not isinstance(source, Corpus | list | tuple):
        record, reader = cutter.open(source)
        cutter = replace(cutter, fs=fs or reader.fs)
        _gather(batches, cutter.cut(record, reader), 0)
        return cutter.join(batches, {})

    records = list(source)
    if not records or not all(isinstance(record, Record) for record in records):
        raise ValueError("source must hold at least one Record, and nothing else")
    cutter = replace(cutter, fs=fs or cutter.first_rate(records))
    run = Parallel(n_workers(n_jobs), prefer="threads", return_as="generator")
    results = run(delayed(cutter.attempt)(record) for record in records)
    failures, size = {}, 0
    bar = tqdm(records, desc="Reading", unit="file", disable=not progress)
    for record, result in zip(bar, results, strict=True):
        if isinstance(result, str):
            failures[record.name] = result
        else:
            size = _gather(batches, iter(result), size)
    report_failures(failures, len(records) - len(failures))
    earlier = source.failures if isinstance(source, Corpus) else {}
    return cutter.join(batches, {**earlier, **failures})
