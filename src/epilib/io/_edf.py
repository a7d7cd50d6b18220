"""EDF, EDF+ and BDF files, decoded by edfio a few data records at a time.

edfio maps a whole EDF file into memory and loads a whole BDF file, so its footprint grows with
the recording. Here it is handed the header and only the data records wanted, as a small file.
"""

import math
import re
import warnings
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from epilib._types import Floats
from epilib.io._limits import MAX_CHANNELS, MAX_RECORD_BYTES
from epilib.io._source import Channel, Source, settle_rate

_BLOCK_BYTES = 2**21
# Where the fields that set the size of the file lie in its first 256 bytes.
_START, _KIND, _N_RECORDS = slice(168, 184), slice(192, 197), slice(236, 244)
_HEADER_BYTES, _RECORD_SECONDS, _N_SIGNALS = slice(184, 192), slice(244, 252), slice(252, 256)


def _text(field: str) -> str:
    """Decode a header field that edfio read as Latin-1. Some recorders write UTF-8."""
    try:
        return field.encode("latin-1").decode().strip()
    except UnicodeDecodeError:
        return field.strip()


class EdfFile:
    """The layout of an EDF or BDF file, checked against the limits and the size of the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as file:
            self.header = file.read(256).replace(b"\0", b" ")
            self.is_bdf = self.header.startswith(b"\xffBIOSEMI")
            if len(self.header) < 256 or not (self.is_bdf or self.header[:8].strip() == b"0"):
                raise ValueError(f"{path} is not an EDF or BDF file: it lacks their header")
            count = int(self._field("number of signals", _N_SIGNALS, 1, MAX_CHANNELS))
            self.header += file.read(256 * count).replace(b"\0", b" ")
        if len(self.header) < 256 * (count + 1):
            raise ValueError(f"{path} is cut off within its header")
        self._field("length", _HEADER_BYTES, len(self.header), len(self.header))
        self.record_seconds = self._field("duration of a data record", _RECORD_SECONDS, 0, 1e8)

        at = 256 + 216 * count
        fields = [slice(at + 8 * i, at + 8 * i + 8) for i in range(count)]
        lengths = [int(self._field("samples in a data record", f, 0, 1e8)) for f in fields]
        self.signal_bytes = [(3 if self.is_bdf else 2) * length for length in lengths]
        self.record_bytes = sum(self.signal_bytes)
        if not 0 < self.record_bytes <= MAX_RECORD_BYTES:
            raise ValueError(
                f"{path} has data records of {self.record_bytes:,} bytes, "
                f"but the limits are 1 and {MAX_RECORD_BYTES:,}"
            )
        self.n_records = self._count_records()

    def _field(self, name: str, where: slice, low: float, high: float) -> float:
        text = self.header[where].decode("latin-1").strip()
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            allowed = f"{low:,.0f}" if low == high else f"from {low:,.0f} to {high:,.0f}"
            raise ValueError(f"{self.path}: the header's {name} must be {allowed}, got {text!r}")
        return value

    def _count_records(self) -> int:
        stated = int(self._field("number of data records", _N_RECORDS, -1, 1e8))
        present = (self.path.stat().st_size - len(self.header)) // self.record_bytes
        if present == 0:
            raise ValueError(f"{self.path} has a header but no complete data record")
        if stated > present:
            warnings.warn(
                f"{self.path} is cut off: it holds {present:,} of the {stated:,} data records "
                "that its header states, and only those are read",
                stacklevel=2,
            )
        # A recorder that was not stopped properly leaves -1 or 0.
        return min(stated, present) if stated > 0 else present

    def _records(self, first: int, count: int) -> bytes:
        with self.path.open("rb") as file:
            file.seek(len(self.header) + first * self.record_bytes)
            data = file.read(count * self.record_bytes)
        if len(data) < count * self.record_bytes:
            raise ValueError(f"{self.path} has become shorter since it was opened")
        return data

    def decode(self, first: int, count: int) -> Any:
        """Return edfio's reading of ``count`` data records."""
        import edfio

        header = bytearray(self.header)
        header[_N_RECORDS] = f"{count:<8}".encode()
        read = edfio.read_bdf if self.is_bdf else edfio.read_edf
        data = bytes(header) + self._records(first, count)
        try:
            return read(data, header_encoding="latin-1")
        except (ValueError, ArithmeticError, NameError) as error:
            raise ValueError(f"{self.path} has a damaged header: {error}") from error

    def blocks(self, first: int, last: int) -> Iterator[tuple[int, Any]]:
        """Yield the data records ``first:last`` in blocks, each with the number of its first."""
        size = max(1, _BLOCK_BYTES // self.record_bytes)
        for start in range(first, last, size):
            yield start, self.decode(start, min(size, last - start))

    def clock(self, record: int) -> float:
        """Return when a data record starts, by the time stamp that EDF+ gives it."""
        offset = 0
        for i, size in enumerate(self.signal_bytes):
            if self.header[257 + 16 * i : 271 + 16 * i] == b"DF Annotations":
                stamp = re.match(rb"[+-]\d+\.?\d*", self._records(record, 1)[offset:])
                if stamp:
                    return float(stamp.group())
            offset += size
        return record * self.record_seconds

    def check_continuous(self) -> None:
        """Refuse a file with gaps, in which a sample's position does not give its time."""
        if self.header[_KIND].endswith(b"+D"):
            last = self.n_records - 1
            gaps = self.clock(last) - self.clock(0) - last * self.record_seconds
            if abs(gaps) > 0.01:
                raise ValueError(
                    f"{self.path} is discontinuous (EDF+D), with gaps of {gaps:g} s in all. "
                    "Export each continuous part as a file of its own"
                )

    def start_time(self) -> datetime | None:
        """Return the start of the recording, unless it was blanked out."""
        try:
            time = datetime.strptime(self.header[_START].decode("latin-1"), "%d.%m.%y%H.%M.%S")
        except ValueError:
            return None
        return time.replace(year=1985 + (time.year - 1985) % 100)  # EDF's century starts in 1985


def _calibration_problem(signal: Any) -> str:
    try:
        gain = (signal.physical_max - signal.physical_min) / (
            signal.digital_max - signal.digital_min
        )
    except (ValueError, ZeroDivisionError):
        gain = math.nan
    if signal.samples_per_data_record == 0:
        return "it has no samples"
    if gain == 0 or not math.isfinite(gain):
        return "its physical or digital range in the header is empty or not a number"
    return ""


def open_edf(path: Path, fs: float | None) -> Source:
    """Open an EDF, EDF+ or BDF file."""
    file = EdfFile(path)
    signals = file.decode(0, 1).signals
    if not signals or file.record_seconds == 0:
        raise ValueError(f"{path} holds annotations but no signals")
    file.check_continuous()
    lengths = [signal.samples_per_data_record for signal in signals]
    channels = [
        Channel(
            _text(signal.label),
            length / file.record_seconds,
            length * file.n_records,
            _text(signal.physical_dimension),
            _calibration_problem(signal),
        )
        for signal, length in zip(signals, lengths, strict=True)
    ]
    if fs is not None:
        settle_rate(path, min((c.fs for c in channels), key=lambda rate: abs(rate - fs)), fs)

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        length = lengths[rows[0]]
        out = np.empty((len(rows), last - first))
        for record, block in file.blocks(first // length, -(-last // length)):
            offset = record * length
            low, high = max(first, offset), min(last, offset + block.num_data_records * length)
            stored = block.signals
            for i, row in enumerate(rows):
                out[i, low - first : high - first] = stored[row].data[low - offset : high - offset]
        return out

    return Source(channels, read, file.start_time())


def edf_annotations(path: Path) -> Iterator[tuple[float, float | None, str]]:
    """Yield the onset, duration and text of each EDF+ annotation."""
    file = EdfFile(path)
    origin = file.clock(0)
    for record, block in file.blocks(0, file.n_records):
        shift = file.clock(record) - origin  # edfio counts from the first record that it is given
        try:
            notes = block.annotations
        except (ValueError, IndexError) as error:
            raise ValueError(f"{path} has damaged annotations: {str(error)[:100]}") from error
        for note in notes:
            yield round(note.onset + shift, 9), note.duration, note.text
