"""The samples of an EDF or BDF file, placed in time across any gaps."""

from bisect import bisect_right
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from epilib._types import Floats
from epilib.io._edf._annotations import record_starts
from epilib.io._edf._file import EdfFile
from epilib.io._roles import is_signal
from epilib.io._source import Channel, Source, settle_rate

_SHORTEST_GAP = 0.01  # seconds; time stamps are rounded


class _Part(NamedTuple):
    """Data records without a gap between them. ``start`` is in seconds from the first part's."""

    start: float
    first: int
    last: int


def _parts(file: EdfFile) -> list[_Part]:
    parts = [_Part(0.0, 0, file.n_records)]
    origin = 0.0
    for record, stamp in enumerate(record_starts(file) if file.is_discontinuous else []):
        if stamp is None:
            continue
        if record == 0:
            origin = stamp
        part, start = parts[-1], stamp - origin
        gap = start - part.start - (record - part.first) * file.record_seconds
        if gap < -_SHORTEST_GAP:
            raise ValueError(
                f"{file.path} is discontinuous (EDF+D), and its data record at {start:g} s starts "
                f"{-gap:g} s before the one before it ends"
            )
        if gap > _SHORTEST_GAP:
            parts[-1:] = part._replace(last=record), _Part(start, record, file.n_records)
    return parts


class _Samples:
    """Reads spans by their place in time, which gaps move away from their place in the file."""

    def __init__(self, file: EdfFile, lengths: list[int]) -> None:
        self._file, self._lengths, self._parts = file, lengths, _parts(file)

    def _span(self, part: _Part, length: int) -> tuple[int, int]:
        """Return the samples that a part covers, for a signal of ``length`` samples a record."""
        first = round(part.start / self._file.record_seconds * length)
        return first, first + (part.last - part.first) * length

    def count(self, length: int) -> int:
        """Return the samples from the first to the last, with those that gaps have lost."""
        return self._span(self._parts[-1], length)[1]

    def _shift(self, length: int, first: int, last: int) -> int:
        """Return what to add to the samples ``first:last`` to find them in the file."""
        i = bisect_right(self._parts, first, key=lambda part: self._span(part, length)[0]) - 1
        part = self._parts[i]
        low, high = self._span(part, length)
        if last > high:
            ends = part.start + (part.last - part.first) * self._file.record_seconds
            more = (
                f", the first of {n} from there on" if (n := len(self._parts) - i - 1) > 1 else ""
            )
            raise ValueError(
                f"{self._file.path} is discontinuous (EDF+D), with a gap from {ends:.10g} s to "
                f"{self._parts[i + 1].start:.10g} s{more}. Give start and stop within one part, "
                "or export each part as a file of its own"
            )
        return part.first * length - low

    def read(self, rows: Sequence[int], first: int, last: int) -> Floats:
        """Return the samples ``first:last`` of signals that share a rate."""
        length = self._lengths[rows[0]]
        shift = self._shift(length, first, last)
        first, last = first + shift, last + shift
        out = np.empty((len(rows), last - first))
        for record, block in self._file.blocks(first // length, -(-last // length)):
            offset = record * length
            low, high = max(first, offset), min(last, offset + block.num_data_records * length)
            stored = block.signals
            for i, row in enumerate(rows):
                out[i, low - first : high - first] = stored[row].data[low - offset : high - offset]
        return out


def open_edf(path: Path, fs: float | None) -> Source:
    """Open an EDF, EDF+ or BDF file."""
    file = EdfFile(path)
    signals = [i for i in range(len(file.labels)) if i not in file.note_signals]
    if not signals:
        raise ValueError(f"{path} holds annotations but no signals")
    file.mend(fs)
    samples = _Samples(file, [file.lengths[i] for i in signals])
    channels = [
        Channel(
            file.labels[i],
            file.lengths[i] / file.record_seconds,
            samples.count(file.lengths[i]),
            file.units[i],
            problem="" if file.lengths[i] else "it has no samples",
            auxiliary=not is_signal(file.labels[i]),
        )
        for i in signals
    ]
    if fs is not None:
        settle_rate(path, min((c.fs for c in channels), key=lambda rate: abs(rate - fs)), fs)
    return Source(channels, samples.read, file.start_time())
