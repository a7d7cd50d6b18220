"""Open a text file as one recording."""

from itertools import chain
from pathlib import Path

from epilib.io._limits import MAX_CHANNELS, check_channel_count
from epilib.io._source import Source
from epilib.io._tables._columns import in_columns
from epilib.io._tables._rows import in_rows
from epilib.io._tables._segments import refuse_segments
from epilib.io._tables._table import Table, read_blocks


def open_delimited(path: Path, fs: float | None) -> Source:
    """Open a text file. Time runs down its columns, unless they lack names and outnumber rows."""
    dialect, blocks = read_blocks(path)
    head = next(blocks)
    refuse_segments(path, dialect, head)
    table = Table(path, dialect)
    if dialect.has_header:
        check_channel_count(path, table.width)
    for block in chain([head], blocks):
        table.append(block)
    if not table.has_numbers.any():
        raise ValueError(f"{path} holds no numbers")
    wide = table.has_numbers.sum() - dialect.has_index > table.height and not dialect.has_header
    if wide or table.width > MAX_CHANNELS:
        return in_rows(table, fs)
    return in_columns(table, fs)
