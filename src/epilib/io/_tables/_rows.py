"""A table with a channel in each row, perhaps after its name."""

from collections.abc import Sequence

import numpy as np

from epilib._types import Floats
from epilib.io._roles import GLANCE, counts, is_signal, keeps_time, names_counter
from epilib.io._source import Channel, Source, numbered, settle_rate
from epilib.io._tables._spellings import is_time, split_unit, unit_of_time
from epilib.io._tables._table import Table
from epilib.io._tables._times import Times, looks_like_time, rate_of


def in_rows(table: Table, fs: float | None) -> Source:
    """Describe a table with a channel in each row, beside any rows of times and counters."""
    used = np.flatnonzero(table.has_numbers)
    start, stop = max(int(used[0]), int(table.dialect.has_index)), int(used[-1]) + 1
    for column, fault in table.faults.items():
        if start <= column < stop:
            raise ValueError(f"{table.path}, column {column + 1}: {fault}")
    length, stated = stop - start, table.dialect.fs

    def along(row: int, first: int, last: int) -> Floats:
        return table.along(row, start + first, start + min(last, length))

    def times(row: int, unit: float | None) -> Times:
        return Times(lambda first, last: along(row, first, last), length, unit)

    def rises(row: int) -> bool:
        return keeps_time(table.row_names.get(row, ""), along(row, 0, GLANCE))

    kept: dict[int, tuple[str, str]] = {}
    for row in range(table.height):
        name, unit = split_unit(table.row_names.get(row, ""))
        leads = row == 0 and table.height > 1 and rises(0) and not rises(1)
        if names_counter(name) and (name or leads) and counts(along(row, 0, GLANCE)):
            continue
        if is_time(name) or (leads and looks_like_time(times(row, None), stated or fs)):
            row_times = times(row, unit_of_time(name, unit))
            stated = rate_of(table.path, row_times, stated or fs) or stated
        elif name or not leads:
            kept[row] = name, unit
    rate, positions = settle_rate(table.path, stated, fs), list(kept)
    channels = [
        Channel(name or fallback, rate, length, unit, auxiliary=not is_signal(name))
        for (name, unit), fallback in zip(kept.values(), numbered(len(kept)), strict=True)
    ]

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        return np.array([along(positions[row], first, last) for row in rows])

    return Source(channels, read, signals_only=True)
