"""Text cannot be entered in the middle, so it is parsed once, a block at a time, into a temporary
binary file from which any span can be read."""

import math
import threading
import weakref
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from tempfile import SpooledTemporaryFile

import numpy as np

from epilib._types import Floats
from epilib.io._limits import MAX_CHANNELS, MAX_TEXT_BYTES, check_channel_count, check_file_size
from epilib.io._roles import is_signal, names_counter
from epilib.io._tables._dialect import Dialect, Line, sniff
from epilib.io._tables._spellings import clock_seconds, is_time
from epilib.io._text import is_comment, read_lines, split_cells, to_number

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


def read_blocks(path: Path) -> tuple[Dialect, Iterator[list[Line]]]:
    """Return how a table is written, and its lines of samples in blocks."""
    check_file_size(path, MAX_TEXT_BYTES, "a text file")
    blocks = _blocks(read_lines(path))
    head = next(blocks, [])
    dialect = sniff(path, head)
    return dialect, chain([[line for line in head if line[0] >= dialect.first_line]], blocks)


def cells_of(path: Path, line: Line, dialect: Dialect) -> list[str]:
    """Return one cell for each column."""
    (number, text), width = line, len(dialect.names)
    cells = split_cells(text, dialect.delimiter)
    # Without separators, there is no telling which cell is the missing one.
    short = len(cells) < width and dialect.delimiter is None
    if short or any(cells[width:]):
        raise ValueError(
            f"{path}, line {number}: expected {width} columns, got {len(cells)} in {text[:60]!r}"
        )
    return (cells + [""] * width)[:width]


class Table:
    """The numbers of a text file, with NaN in each cell that holds none."""

    def __init__(self, path: Path, dialect: Dialect) -> None:
        self.path, self.dialect = path, dialect
        self.width, self.height = len(dialect.names), 0
        self.has_numbers = np.zeros(self.width, dtype=bool)
        self.faults: dict[int, str] = {}  # the first bad cell of each column
        self.clocks: set[int] = set()  # columns whose cells are written as times
        self.row_names: dict[int, str] = {}
        self.n_remarks = 0  # rows that are left out, as they only note an event
        self._samples: list[int] = []
        self._remarks: list[int] = []
        if dialect.has_header and any(map(is_time, dialect.names)):
            for column, name in enumerate(dialect.names):
                if not is_time(name) and not names_counter(name):
                    sampled = column in dialect.filled and is_signal(name)
                    (self._samples if sampled else self._remarks).append(column)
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
            values = self._cell_by_cell(lines)
        self.has_numbers |= np.isfinite(values).any(axis=0)
        self.height += len(values)
        check_channel_count(self.path, min(self.height, self.width))
        self._file.write(values.tobytes())

    def _cell_by_cell(self, lines: list[Line]) -> Floats:
        rows: list[list[float]] = []
        for line in lines:
            if not is_comment(line[1]):
                cells = cells_of(self.path, line, self.dialect)
                if self._only_remarks(cells):
                    self.n_remarks += 1
                else:
                    rows.append(self._row(line[0], cells, self.height + len(rows)))
        return np.array(rows).reshape(len(rows), self.width)

    def _only_remarks(self, cells: list[str]) -> bool:
        """Tell whether a row notes an event, such as a blink, between two rows of samples."""
        if not self._samples or any(cells[column] for column in self._samples):
            return False
        return any(cells[column] for column in self._remarks)

    def _row(self, number: int, cells: list[str], row: int) -> list[float]:
        values = []
        for column, cell in enumerate(cells):
            value = to_number(cell, self.dialect.decimal)
            if math.isnan(value) and (seconds := clock_seconds(cell)) is not None:
                value = seconds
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

    def down(self, columns: Sequence[int], first: int, last: int) -> Floats:
        """Return the rows ``first:last`` of some columns, in the shape (columns, rows)."""
        size, last = max(1, _BLOCK_VALUES // self.width), min(last, self.height)
        blocks = (
            self._values(start * self.width, min(size, last - start) * self.width)
            for start in range(first, last, size)
        )
        return np.hstack([block.reshape(-1, self.width).T[list(columns)] for block in blocks])

    def along(self, row: int, first: int, last: int) -> Floats:
        """Return the columns ``first:last`` of a row."""
        return self._values(row * self.width + first, last - first)
