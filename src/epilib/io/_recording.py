"""One way to read every format: pick channels, convert units, settle on one rate."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from epilib._types import Floats
from epilib._validation import check_real
from epilib.io._arrays import open_npy
from epilib.io._channels import find_channel, is_dummy, unique_names
from epilib.io._edf import EDF_SUFFIXES, open_edf
from epilib.io._limits import MAX_DURATION, MAX_RATE, MAX_VALUES
from epilib.io._matlab import open_mat
from epilib.io._mne import MNE_SUFFIXES, is_raw, main_file, open_raw, open_with_mne
from epilib.io._resample import rate_ratio, resample_span
from epilib.io._source import MICROVOLT, Channel, Source, microvolts_in, numbered, settle_rate
from epilib.io._tables import TEXT_SUFFIXES, open_delimited

Channels = str | int | Iterable[str | int] | None

# The formats that state their rate and can hold annotations.
CLINICAL_SUFFIXES = (*EDF_SUFFIXES, *MNE_SUFFIXES)
OPENERS = {
    **dict.fromkeys(EDF_SUFFIXES, open_edf),
    **dict.fromkeys(MNE_SUFFIXES, open_with_mne),
    **dict.fromkeys(TEXT_SUFFIXES, open_delimited),
    ".npy": open_npy,
    ".mat": open_mat,
}


@dataclass(frozen=True, eq=False)
class Recording:
    """Signals in memory.

    Attributes
    ----------
    signals : ndarray, shape (channels, samples)
        In microvolts where the file states a voltage, and otherwise as stored.
    fs : float
        The sampling rate in Hz.
    channels : list of str
        The name of each row.
    units : list of str
        The unit of each row: ``"µV"``, another that the file states, or empty.
    """

    signals: Floats
    fs: float
    channels: Sequence[str]
    units: Sequence[str] = ()

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return self.signals.shape[-1] / self.fs


def _signals_first(stored: Sequence[Channel]) -> list[int]:
    """Return the positions of all but placeholders. What precedes the first signal goes last."""
    real = [i for i, channel in enumerate(stored) if not is_dummy(channel.label)]
    first = next((n for n, i in enumerate(real) if not stored[i].auxiliary), 0)
    return real[first:] + real[:first]


class RecordingReader:
    """A recording that is read a span at a time. :func:`open_recording` makes one.

    Attributes
    ----------
    channels, units : list of str
        The name and unit of each chosen channel.
    fs : float
        The sampling rate in Hz: the highest among the chosen channels.
    n_samples : int
        The length in samples.
    duration : float
        The length in seconds.
    start_time : datetime or None
        When the recording began, if the file says.
    """

    def __init__(self, source: Source, name: str, channels: Channels = None) -> None:
        self._source, self._name = source, name
        stored = source.channels
        real = _signals_first(stored)
        fallback = numbered(len(stored))
        names = unique_names([stored[i].label or fallback[i] for i in real])
        if channels is None:
            signals = [n for n, i in enumerate(real) if not stored[i].auxiliary]
            channels = signals if source.signals_only and signals else range(len(names))
        elif isinstance(channels, str) or not isinstance(channels, Iterable):
            channels = [channels]
        found = [find_channel(wanted, names, name) for wanted in channels]
        if not found:
            raise ValueError(f"there are no channels to read from {name}")

        self.channels = [label for label, _ in found]
        self._recipes = [[(real[i], sign) for i, sign in recipe] for _, recipe in found]
        self._rows = sorted({row for recipe in self._recipes for row, _ in recipe})
        for row in self._rows:
            self._check(stored[row], stored[row].label or fallback[row])
        self.units = [
            self._unit(label, [stored[row].unit for row, _ in recipe])
            for label, recipe in zip(self.channels, self._recipes, strict=True)
        ]
        fastest = max((stored[row] for row in self._rows), key=lambda channel: channel.fs)
        self.fs, self.n_samples = fastest.fs, fastest.n_samples
        self.duration = self.n_samples / self.fs
        self.start_time = source.start_time

    def __repr__(self) -> str:
        size = f"{len(self.channels)} channels, {self.duration:g} s at {self.fs:g} Hz"
        return f"<RecordingReader of {self._name}: {size}>"

    def _check(self, channel: Channel, label: str) -> None:
        if channel.problem:
            raise ValueError(f"{self._name}, channel {label}: {channel.problem}")
        check_real(f"the sampling rate of {self._name}", channel.fs, 0, MAX_RATE, open_low=True)
        if channel.n_samples > MAX_DURATION * channel.fs:
            raise ValueError(
                f"{self._name} lasts {channel.n_samples / channel.fs / 86_400:,.0f} days, "
                f"but the limit is {MAX_DURATION // 86_400}"
            )

    def _unit(self, label: str, stated: list[str]) -> str:
        units = {MICROVOLT if microvolts_in(unit) else unit for unit in stated}
        if len(units) > 1:
            raise ValueError(f"{self._name}: {label} would mix the units {sorted(units)}")
        return units.pop()

    def read(self, start: float | None = None, stop: float | None = None) -> Recording:
        """Read a span. Adjoining spans give the same samples as one read of them all.

        Parameters
        ----------
        start, stop : float, optional
            Seconds from the beginning. As in a slice, ``stop`` may lie beyond the end.

        Returns
        -------
        Recording
        """
        begin = (
            0.0 if start is None else check_real("start", start, 0, self.duration, open_high=True)
        )
        end = math.inf if stop is None else check_real("stop", stop, begin, open_low=True)
        first, last = round(begin * self.fs), round(min(end, self.duration) * self.fs)
        if first == last:
            raise ValueError(f"no sample lies between start={start!r} and stop={stop!r}")
        size = (last - first) * max(len(self._rows), len(self.channels))
        if size > MAX_VALUES:
            raise ValueError(
                f"this span of {self._name} has {size:,} samples, but the limit for one read is "
                f"{MAX_VALUES:,}. Choose fewer channels, or give start and stop"
            )
        return Recording(self._signals(first, last), self.fs, [*self.channels], [*self.units])

    def _signals(self, first: int, last: int) -> Floats:
        stored = self._source.channels
        samples: dict[int, Floats] = {}
        for rate in {stored[row].fs for row in self._rows}:
            rows = [row for row in self._rows if stored[row].fs == rate]
            read, length = partial(self._finite, rows), stored[rows[0]].n_samples
            block = resample_span(read, length, rate_ratio(rate, self.fs), first, last)
            samples.update(zip(rows, block, strict=True))
        signals = np.zeros((len(self._recipes), last - first))
        for signal, recipe in zip(signals, self._recipes, strict=True):
            for row, sign in recipe:
                signal += sign * (microvolts_in(stored[row].unit) or 1.0) * samples[row]
        return signals

    def _finite(self, rows: Sequence[int], first: int, last: int) -> Floats:
        block = self._source.read(rows, first, last)
        finite = np.isfinite(block)
        if not finite.all():
            i, sample = np.unravel_index(np.argmin(finite), block.shape)
            label = self._source.channels[rows[int(i)]].label
            raise ValueError(
                f"{self._name}, channel {label}: sample {first + sample} is {block[i, sample]}"
            )
        return block


def _in_memory(recording: Recording, fs: float | None) -> Source:
    signals = np.atleast_2d(np.asarray(recording.signals, dtype=np.float64))
    units = recording.units or [""] * len(signals)
    if signals.ndim != 2 or not len(signals) == len(recording.channels) == len(units):
        raise ValueError(
            f"a Recording needs a name and a unit for each row of signals, got shape "
            f"{signals.shape}, {len(recording.channels)} names and {len(units)} units"
        )
    rate = settle_rate("the Recording", recording.fs, fs)
    channels = [
        Channel(label, rate, signals.shape[1], unit)
        for label, unit in zip(recording.channels, units, strict=True)
    ]
    return Source(channels, lambda rows, first, last: signals[list(rows), first:last])


def _reopen(reader: RecordingReader, fs: float | None) -> Source:
    rate = settle_rate(reader._name, reader.fs, fs)
    channels = [
        Channel(label, rate, reader.n_samples, unit)
        for label, unit in zip(reader.channels, reader.units, strict=True)
    ]
    return Source(channels, lambda rows, a, b: reader._signals(a, b)[list(rows)], reader.start_time)


def open_recording(
    path: Any, fs: float | None = None, *, channels: Channels = None
) -> RecordingReader:
    """Open a recording without loading it, to read it a span at a time.

    Parameters
    ----------
    path, fs, channels
        As for :func:`read_recording`.

    Returns
    -------
    RecordingReader
    """
    if fs is not None:
        fs = check_real("fs", fs, 0, MAX_RATE, open_low=True)
    if isinstance(path, RecordingReader):
        return RecordingReader(_reopen(path, fs), path._name, channels)
    if isinstance(path, Recording):
        return RecordingReader(_in_memory(path, fs), "the Recording", channels)
    if is_raw(path):
        return RecordingReader(open_raw(path, fs), "the Raw", channels)
    if not isinstance(path, str | PathLike):
        raise ValueError(
            f"path must be a file's path, a Recording or an MNE Raw, got {type(path).__name__}"
        )
    file = Path(path).expanduser()
    if file.is_dir():
        raise IsADirectoryError(f"{file} is a folder: name one recording in it")
    if file.is_symlink() and not file.exists():
        raise FileNotFoundError(f"{file} is a link to a file that is absent: fetch its content")
    if not file.is_file():
        raise FileNotFoundError(f"there is no file {file}")
    file = main_file(file)
    opener = OPENERS.get(file.suffix.lower() or ".txt")
    if opener is None:
        raise ValueError(
            f"{file} must end in one of {', '.join(OPENERS)}. Save a spreadsheet as CSV, unpack "
            "an archive, or open another EEG format with MNE and pass its Raw"
        )
    return RecordingReader(opener(file, fs), str(file), channels)


def read_recording(
    path: Any,
    fs: float | None = None,
    *,
    channels: Channels = None,
    start: float | None = None,
    stop: float | None = None,
) -> Recording:
    """Read a recording, or some channels and a span of it.

    Parameters
    ----------
    path : path-like, mne.io.Raw, Recording or RecordingReader
        An EDF, EDF+, BDF, text, CSV, .npy or .mat file, or a recording that is already open. With
        the extra ``formats``, also BrainVision, EEGLAB, FIF, Nihon Kohden and MATLAB 7.3.
    fs : float, optional
        The sampling rate in Hz, for a file that does not state it. It is never guessed, and one
        that contradicts the file is an error.
    channels : str, int or list of them, optional
        Names in any usual spelling, or positions from 0. A pair such as ``"C3-P3"`` is derived
        if it is not stored. By default, every channel but placeholders and a text file's counters
        and markers. Position 0 is a signal. Different rates are resampled to the highest.
    start, stop : float, optional
        The span to read, in seconds from the beginning.

    Returns
    -------
    Recording
    """
    return open_recording(path, fs, channels=channels).read(start, stop)
