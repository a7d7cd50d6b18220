"""The header of an EDF or BDF file, mended where recorders bend the standard, and its records."""

import math
import warnings
from collections.abc import Iterator
from datetime import datetime
from itertools import accumulate
from pathlib import Path
from typing import Any, BinaryIO

from epilib.io._limits import MAX_CHANNELS, MAX_RECORD_BYTES

_BLOCK_BYTES = 2**21
# Where the fields lie in the first 256 bytes.
_VERSION, _START, _HEADER_BYTES = slice(0, 8), slice(168, 184), slice(184, 192)
_KIND, _N_RECORDS = slice(192, 197), slice(236, 244)
_RECORD_SECONDS, _N_SIGNALS = slice(244, 252), slice(252, 256)
# Where each field of the signals begins, in bytes a signal, and its width.
_LABEL, _UNIT, _SAMPLES = (0, 16), (96, 8), (216, 8)
_PHYSICAL, _DIGITAL = ((104, 8), (112, 8)), ((120, 8), (128, 8))
_BDF = b"\xffBIOSEMI"


def decode_text(field: bytes) -> str:
    """Decode a label or a note. The standard asks for ASCII or UTF-8, but Latin-1 is common."""
    try:
        return field.decode().strip()
    except UnicodeDecodeError:
        return field.replace(b"\x83\xca", b"\xb5").decode("latin-1").strip()  # Shift JIS has a µ


class EdfFile:
    """The layout of an EDF or BDF file, checked against the limits and the size of the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._mended: dict[str, None] = {}
        self._read_header()
        self.record_seconds = self._field("duration of a data record", _RECORD_SECONDS, 0, 1e8)
        self.labels = [decode_text(bytes(self.header[at])) for at in self._fields(_LABEL)]
        self.units = [decode_text(bytes(self.header[at])) for at in self._fields(_UNIT)]
        self.lengths = [
            int(self._field("samples in a data record", at, 0, 1e8))
            for at in self._fields(_SAMPLES)
        ]
        self.note_signals = [
            i for i, label in enumerate(self.labels) if label[1:] == "DF Annotations"
        ]
        self._offsets = [0, *accumulate((3 if self.is_bdf else 2) * n for n in self.lengths)]
        self.record_bytes = self._offsets[-1]
        if not 0 < self.record_bytes <= MAX_RECORD_BYTES:
            raise ValueError(
                f"{path} has data records of {self.record_bytes:,} bytes, "
                f"but the limits are 1 and {MAX_RECORD_BYTES:,}"
            )
        self.n_records = self._count_records()
        self.is_discontinuous = self.header[_KIND].endswith(b"+D")

    def _read_header(self) -> None:
        with self.path.open("rb") as file:
            self.header = bytearray(file.read(256))
            self.is_bdf = self.header.startswith(_BDF)
            if not self.is_bdf and self.header[_VERSION].strip(b" \0") != b"0":
                count = self._number(_N_SIGNALS)
                if len(self.header) < 256 or self._number(_HEADER_BYTES) != 256 * (count + 1):
                    raise ValueError(
                        f"{self.path} is not an EDF or BDF file: it lacks their header"
                    )
                self.is_bdf = self.path.suffix.lower() == ".bdf"
                self._mended["its first field does not name the format"] = None
            self._write(_VERSION, _BDF if self.is_bdf else b"0")
            self._count = int(self._field("number of signals", _N_SIGNALS, 1, MAX_CHANNELS))
            self.header += file.read(256 * self._count)
        if len(self.header) < 256 * (self._count + 1):
            raise ValueError(f"{self.path} is cut off within its header")
        self._field("length", _HEADER_BYTES, len(self.header), len(self.header))
        for at in self._fields(_LABEL) + self._fields(_UNIT):
            self._write(at, self.header[at].partition(b"\0")[0])

    def _fields(self, field: tuple[int, int]) -> list[slice]:
        """Return where each signal has a field."""
        start, width = 256 + field[0] * self._count, field[1]
        return [slice(start + width * i, start + width * (i + 1)) for i in range(self._count)]

    def _write(self, where: slice, text: bytes | bytearray) -> None:
        self.header[where] = text.ljust(where.stop - where.start)

    def _number(self, where: slice) -> float:
        """Return the number in a field, or NaN, and rewrite it as edfio needs it."""
        text = bytes(self.header[where]).partition(b"\0")[0].strip()
        try:
            value = float(text.replace(b",", b"."))
        except ValueError:
            return math.nan
        if b"," in text:
            self._mended["its numbers have decimal commas"] = None
        whole = f"{value:.0f}".encode()
        fits = value.is_integer() and len(whole) <= where.stop - where.start
        self._write(where, whole if fits else text.replace(b",", b"."))
        return value

    def _field(self, name: str, where: slice, low: float, high: float) -> float:
        text = self.header[where].decode("latin-1").strip()
        if not low <= (value := self._number(where)) <= high:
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
        elif 0 < stated < present:  # a recorder that does not know the number writes -1 or 0
            warnings.warn(
                f"{self.path} holds {present:,} data records, but its header states {stated:,}. "
                "All are read",
                stacklevel=2,
            )
        return present

    def mend(self, fs: float | None) -> None:
        """Make the header fit to decode samples with, and warn of all that was wrong with it."""
        if self.record_seconds == 0:
            first = next(n for i, n in enumerate(self.lengths) if i not in self.note_signals)
            self.record_seconds = first / fs if fs and first else 1.0
            self._write(_RECORD_SECONDS, b"1")
            self._mended[f"its data records last 0 s, taken as {self.record_seconds:g} s"] = None
        for i in self.note_signals:  # edfio knows them only by the name that suits the format
            self._write(
                self._fields(_LABEL)[i], (b"BDF" if self.is_bdf else b"EDF") + b" Annotations"
            )
        ranges = zip(*map(self._fields, _PHYSICAL + _DIGITAL), strict=True)
        for i, fields in enumerate(ranges):
            low, high, least, most = map(self._number, fields)
            whole = least.is_integer() and most.is_integer()
            if whole and least != most and low != high and math.isfinite(high - low):
                continue
            for at, text in zip(fields, (b"-32768", b"32767") * 2, strict=True):
                self._write(at, text)
            self.units[i] = ""
            if i not in self.note_signals:
                fault = f"{self.labels[i]} has no usable physical or digital range"
                self._mended[f"{fault}, so its values are as stored"] = None
        if self._mended:
            faults = "; ".join(list(self._mended)[:5])
            warnings.warn(f"{self.path} has an irregular header: {faults}", stacklevel=2)

    def _read(self, file: BinaryIO, record: int, offset: int, size: int) -> bytes:
        file.seek(len(self.header) + record * self.record_bytes + offset)
        data = file.read(size)
        if len(data) < size:
            raise ValueError(f"{self.path} has become shorter since it was opened")
        return data

    def _decode(self, first: int, count: int) -> Any:
        import edfio

        header = self.header.replace(b"\0", b" ")
        header[_N_RECORDS] = f"{count:<8}".encode()
        with self.path.open("rb") as file:
            data = bytes(header) + self._read(file, first, 0, count * self.record_bytes)
        read = edfio.read_bdf if self.is_bdf else edfio.read_edf
        try:
            return read(data, header_encoding="latin-1")
        except (ValueError, ArithmeticError, NameError) as error:
            raise ValueError(f"{self.path} has a damaged header: {error}") from error

    def blocks(self, first: int, last: int) -> Iterator[tuple[int, Any]]:
        """Yield edfio's reading of the records ``first:last`` in blocks, each after its number."""
        size = max(1, _BLOCK_BYTES // self.record_bytes)
        for start in range(first, last, size):
            yield start, self._decode(start, min(size, last - start))

    def notes(self) -> Iterator[list[bytes]]:
        """Yield, for each data record, the bytes of each signal of annotations."""
        spans = [(self._offsets[i], self._offsets[i + 1]) for i in self.note_signals]
        with self.path.open("rb") as file:
            for record in range(self.n_records if spans else 0):
                yield [self._read(file, record, first, last - first) for first, last in spans]

    def start_time(self) -> datetime | None:
        """Return the start of the recording, unless it was blanked out."""
        try:
            time = datetime.strptime(self.header[_START].decode("latin-1"), "%d.%m.%y%H.%M.%S")
        except ValueError:
            return None
        return time.replace(year=1985 + (time.year - 1985) % 100)  # EDF's century starts in 1985
