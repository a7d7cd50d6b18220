"""Samples in text and CSV files.

Text cannot be entered in the middle, so it is parsed once, a block at a time, into a temporary
binary file from which any span can be read.
"""

import math
import threading
import warnings
import weakref
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from tempfile import SpooledTemporaryFile

import numpy as np

from epilib._types import Floats
from epilib.io._dialect import CLOCK, Dialect, Line, sniff, split_unit
from epilib.io._limits import MAX_CHANNELS, MAX_TEXT_BYTES, check_file_size
from epilib.io._source import Channel, Source, numbered, settle_rate
from epilib.io._text import is_comment, read_lines, split_cells, to_number
from epilib.io._time_column import SECONDS, Steps, is_time, looks_like_time, may_be_counter, rate_of

_BLOCK_CHARACTERS = 2**18
_BLOCK_VALUES = 2**17
_SNIFFED_LINES = 300


def _blocks(lines: Iterator[Line]) -> Iterator[list[Line]]:
    """Group lines. The first group is short, as the layout is worked out from all of it."""
    block: list[Line] = []
    size, most = 0, _SNIFFED_LINES
    for line in lines:
        block.append(line)
        size += len(line[1])
        if len(block) == most or (size > _BLOCK_CHARACTERS and len(block) > 2):
            yield block
            block, size, most = [], 0, _BLOCK_CHARACTERS // 16
    if block:
        yield block


class _Table:
    """The numbers of a text file, with NaN in each cell that holds none."""

    def __init__(self, path: Path, dialect: Dialect) -> None:
        self.path, self.dialect = path, dialect
        self.width, self.height = len(dialect.names), 0
        self.has_numbers = np.zeros(self.width, dtype=bool)
        self.faults: dict[int, str] = {}  # the first bad cell of each column
        self.clocks: set[int] = set()  # columns that hold a time of day
        self.row_names: dict[int, str] = {}
        self._lock = threading.Lock()
        self._file = SpooledTemporaryFile(max_size=2**22)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def append(self, lines: list[Line]) -> None:
        """Parse a block of lines."""
        delimiter, decimal = self.dialect.delimiter, self.dialect.decimal
        texts = [text for _, text in lines]
        if decimal == ",":  # a point must now fail, since it would mark thousands
            texts = [text.replace(".", "?").replace(",", ".") for text in texts]
        try:
            values = np.loadtxt(texts, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
            clean = values.shape == (len(lines), self.width) and np.isfinite(values).all()
        except ValueError:
            clean = False
        if not clean or decimal == delimiter:  # as in "1,5","2,5"
            rows = [line for line in lines if not is_comment(line[1])]
            values = np.array([self._row(*line, self.height + i) for i, line in enumerate(rows)])
            values = values.reshape(len(rows), self.width)
        self.has_numbers |= np.isfinite(values).any(axis=0)
        self.height += len(values)
        if min(self.height, self.width) > MAX_CHANNELS:
            raise ValueError(f"{self.path} has more channels than the limit of {MAX_CHANNELS:,}")
        self._file.write(values.tobytes())

    def _row(self, number: int, text: str, row: int) -> list[float]:
        cells = split_cells(text, self.dialect.delimiter)
        # Without separators, there is no telling which cell is the missing one.
        short = len(cells) < self.width and self.dialect.delimiter is None
        if short or any(cells[self.width :]):
            raise ValueError(
                f"{self.path}, line {number}: expected {self.width} columns, "
                f"got {len(cells)} in {text[:60]!r}"
            )
        values = []
        for column, cell in enumerate((cells + [""] * self.width)[: self.width]):
            value = to_number(cell, self.dialect.decimal)
            if math.isnan(value) and (clock := CLOCK.fullmatch(cell)):
                hours, minutes, seconds = (float(v.replace(",", ".")) for v in clock.groups())
                value = 3600 * hours + 60 * minutes + seconds
                self.clocks.add(column)
            if not math.isfinite(value):
                what = f"{cell[:40]!r}, which is not a number" if cell else "no value"
                self.faults.setdefault(column, f"line {number} has {what}")
                if column == 0 and row < MAX_CHANNELS:
                    self.row_names[row] = cell
            values.append(value)
        return values

    def _values(self, first: int, count: int) -> Floats:
        with self._lock:
            self._file.seek(8 * first)
            return np.frombuffer(self._file.read(8 * count))

    def down(self, columns: Sequence[int], first: int, last: int) -> Iterator[Floats]:
        """Yield the rows ``first:last`` of some columns, in blocks of shape (columns, rows)."""
        size = max(1, _BLOCK_VALUES // self.width)
        for start in range(first, last, size):
            block = self._values(start * self.width, min(size, last - start) * self.width)
            yield block.reshape(-1, self.width).T[list(columns)]

    def along(self, row: int, first: int, last: int) -> Floats:
        """Return the columns ``first:last`` of a row."""
        return self._values(row * self.width + first, last - first)


def _parse(path: Path) -> _Table:
    check_file_size(path, MAX_TEXT_BYTES, "a text file")
    blocks = _blocks(read_lines(path))
    head = next(blocks, [])
    table = _Table(path, sniff(path, head))
    for block in chain([[line for line in head if line[0] >= table.dialect.first_line]], blocks):
        table.append(block)
    return table


def _in_columns(table: _Table, fs: float | None) -> Source:
    """Describe a table with a channel in each column, beside any times, counters and remarks."""
    path, dialect = table.path, table.dialect
    stated = dialect.fs
    columns = [int(column) for column in np.flatnonzero(table.has_numbers)]

    def steps(column: int) -> Steps:
        blocks = (block[0] for block in table.down([column], 0, table.height))
        return Steps(blocks, wrap=86_400 if column in table.clocks else None)

    for column in columns.copy():
        name, unit = dialect.names[column], dialect.units[column].lower()
        timed = column in table.clocks or is_time(name) or unit in SECONDS
        if timed and column in table.faults:
            raise ValueError(f"{path}, column of times: {table.faults[column]}")
        if not timed and column == columns[0] and len(columns) > 1 and column not in table.faults:
            if may_be_counter(name) and steps(column).counts_rows():
                columns.remove(column)
                continue
            timed = not name and looks_like_time(steps(column), fs or stated)
        if timed:
            seconds = 1.0 if column in table.clocks else SECONDS.get(unit or name.lower())
            rate = rate_of(path, steps(column), seconds, stated or fs)
            stated = settle_rate(path, rate, stated) if rate else stated
            columns.remove(column)
    if not columns:
        raise ValueError(f"{path} has no column of samples")

    rate = settle_rate(path, stated, fs)
    if words := [name for i, name in enumerate(dialect.names) if name and not table.has_numbers[i]]:
        warnings.warn(f"{path}: columns without numbers are left out: {words}", stacklevel=2)
    channels = [
        Channel(
            dialect.names[column] or fallback,
            rate,
            table.height,
            dialect.units[column],
            table.faults.get(column, ""),
        )
        for column, fallback in zip(columns, numbered(len(columns)), strict=True)
    ]

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        return np.hstack(list(table.down([columns[row] for row in rows], first, last)))

    return Source(channels, read)


def _in_rows(table: _Table, fs: float | None) -> Source:
    """Describe a table with a channel in each row, perhaps after its name."""
    used = np.flatnonzero(table.has_numbers)
    start, stop = int(used[0]), int(used[-1]) + 1
    for column, fault in table.faults.items():
        if start <= column < stop:
            raise ValueError(f"{table.path}, column {column + 1}: {fault}")
    stated = table.dialect.fs
    kept = {}
    for row, fallback in enumerate(numbered(table.height)):
        name, unit = split_unit(table.row_names.get(row) or fallback)
        if is_time(name):
            steps = Steps([table.along(row, start, stop)])
            stated = rate_of(table.path, steps, SECONDS.get(unit.lower()), stated or fs) or stated
        else:
            kept[row] = name, unit
    rate, positions = settle_rate(table.path, stated, fs), list(kept)

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        return np.array([table.along(positions[row], start + first, start + last) for row in rows])

    return Source([Channel(name, rate, stop - start, unit) for name, unit in kept.values()], read)


def open_delimited(path: Path, fs: float | None) -> Source:
    """Open a text file. Time runs down its columns, unless they lack names and outnumber rows."""
    table = _parse(path)
    if not table.has_numbers.any():
        raise ValueError(f"{path} holds no numbers")
    wide = table.has_numbers.sum() > table.height and not table.dialect.has_header
    if wide or table.width > MAX_CHANNELS:
        return _in_rows(table, fs)
    return _in_columns(table, fs)
