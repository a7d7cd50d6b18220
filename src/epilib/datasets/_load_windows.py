"""The windows of a whole corpus, or of one recording in batches."""

from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from epilib._walk import each_record
from epilib.datasets._corpus import Corpus, Record
from epilib.datasets._layouts import open_corpus, report_failures
from epilib.datasets._windows import Cutter, Preprocess, Select, Windows
from epilib.io import MAX_VALUES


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
    cutter = Cutter(window, channel, fs, step, preprocess, labels, edges, select)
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
    cutter = Cutter(window, channel, fs, step, preprocess, labels, edges, select)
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
    failures: dict[str, str] = {}
    size = 0
    for _, more in each_record(
        cutter.batches, records, failures, n_jobs=n_jobs, progress=progress, threads=True
    ):
        size = _gather(batches, iter(more), size)
    report_failures(failures, len(records) - len(failures))
    earlier = source.failures if isinstance(source, Corpus) else {}
    return cutter.join(batches, {**earlier, **failures})
