"""A table with a channel in each column, beside any times, counters, markers and remarks."""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from epilib._types import Floats
from epilib.io._channels import electrodes, is_scalp
from epilib.io._roles import (
    GLANCE,
    counts,
    is_flag,
    is_signal,
    keeps_time,
    mentions_time,
    names_counter,
)
from epilib.io._source import Channel, Source, numbered, settle_rate
from epilib.io._tables._spellings import is_time, seconds_in, unit_of_time
from epilib.io._tables._table import Table
from epilib.io._tables._times import Times, looks_like_time, rate_of

_UNIX = 1e8  # values above this that never fall are times since 1970


def _times(table: Table, column: int) -> Times:
    name, unit = table.dialect.names[column], table.dialect.units[column]
    of_day = column in table.clocks
    return Times(
        lambda first, last: table.down([column], first, last)[0],
        table.height,
        1.0 if of_day else unit_of_time(name, unit),
        of_day=of_day,
    )


def _clocks(table: Table, columns: list[int], fs: float | None) -> list[int]:
    """Return the columns that give the time of each sample."""
    names, units = table.dialect.names, table.dialect.units
    clocks = [c for c in columns if c in table.clocks or is_time(names[c]) or seconds_in(units[c])]
    if clocks or len(columns) == 1:
        return clocks
    # Without a plain heading, only the values can tell. Row numbers may come before the times.
    first = columns[0]
    for column in columns:
        name = names[column]
        leads = column == first != columns[-1] and not is_scalp(electrodes(name)[0])
        if column in table.faults or not (leads or mentions_time(name)):
            continue
        values = table.down([column], 0, GLANCE)[0]
        if counts(values) and not mentions_time(name) and values[0] < _UNIX:
            first = column + 1
            continue
        if not name or mentions_time(name) or keeps_time(name, values):
            times = _times(table, column)
            if looks_like_time(times, fs) or (times.is_wall_clock and keeps_time(name, values)):
                return [column]
    return []


def _stated_rate(table: Table, clocks: list[int], fs: float | None) -> float | None:
    """Return the rate that the title and the times state. Each clock that runs must agree."""
    stated = table.dialect.fs
    complete = [_times(table, column) for column in clocks if column not in table.faults]
    if clocks and not complete:
        raise ValueError(f"{table.path}, column of times: {table.faults[clocks[0]]}")
    # Beside the clock there may be the time of a marker, or the milliseconds of each second.
    running = [times for times in complete if times.smallest[0] > -times.span / 2 and times.span]
    for times in running or complete:
        if rate := rate_of(table.path, times, stated or fs):
            stated = settle_rate(table.path, rate, stated)
    return stated


def _is_counter(table: Table, column: int, values: Floats, leads: bool) -> bool:
    """Tell whether a column numbers the samples, and warn if it passes over any."""
    name = table.dialect.names[column]
    if column == 0 and table.dialect.has_index:  # pandas keeps it when rows are picked or shuffled
        return bool(np.all(values == np.round(values)) or np.all(np.diff(values) >= 0))
    if not names_counter(name) or not (leads or name) or not counts(values):
        return False
    if column not in table.faults and np.median(np.diff(values)) == 1:
        step, row = _times(table, column).largest
        if step > 1:
            warnings.warn(
                f"{table.path}: its counter jumps by {step:g} after sample {row + 1}, so rows may "
                "be missing",
                stacklevel=2,
            )
    return True


def _is_auxiliary(name: str, values: Floats, leads: bool) -> bool:
    if not is_signal(name):
        return True
    varies = np.ptp(values) > 0
    if name and is_flag(name, values) and (leads or varies):
        return True
    if not name and leads and varies and is_flag(name, values):  # a flat one may be an electrode
        return True
    unix = not re.search(r"\d", name) and values[0] > _UNIX and np.all(np.diff(values) >= 0)
    return bool(unix) or (leads and keeps_time(name, values))


def _sort_out(table: Table, columns: list[int]) -> tuple[list[int], list[int]]:
    """Return the columns of signals and those of markers and flags. Counters are in neither."""
    signals: list[int] = []
    auxiliary: list[int] = []
    for column, values in zip(columns, table.down(columns, 0, GLANCE), strict=True):
        leads, last_hope = not signals, not signals and column == columns[-1]
        name = table.dialect.names[column]
        if not last_hope and _is_counter(table, column, values, leads):
            continue
        (auxiliary if _is_auxiliary(name, values, leads) else signals).append(column)
    # Where nothing looks like a signal, there is nothing to prefer.
    return (signals, auxiliary) if signals else (auxiliary, [])


def in_columns(table: Table, fs: float | None) -> Source:
    """Describe a table with a channel in each column."""
    path, names, units = table.path, table.dialect.names, table.dialect.units
    columns = [int(column) for column in np.flatnonzero(table.has_numbers)]
    clocks = _clocks(table, columns, fs or table.dialect.fs)
    stated = _stated_rate(table, clocks, fs)
    columns = [column for column in columns if column not in clocks]
    if not columns:
        raise ValueError(f"{path} has no column of samples")
    rate = settle_rate(path, stated, fs)
    signals, auxiliary = _sort_out(table, columns)

    if words := [
        name for name, has in zip(names, table.has_numbers, strict=True) if name and not has
    ]:
        warnings.warn(f"{path}: columns without numbers are left out: {words}", stacklevel=2)
    if table.n_remarks:
        warnings.warn(
            f"{path}: {table.n_remarks} rows that note an event and hold no sample are left out",
            stacklevel=2,
        )
    labels = [names[c] or n for c, n in zip(signals, numbered(len(signals)), strict=True)]
    if others := [names[column] or f"column{column + 1}" for column in auxiliary]:
        warnings.warn(
            f"{path}: columns that are no signals are read only if asked for by name: {others}",
            stacklevel=2,
        )
    kept = signals + auxiliary
    channels = [
        Channel(label, rate, table.height, units[c], table.faults.get(c, ""), c in auxiliary)
        for c, label in zip(kept, labels + others, strict=True)
    ]

    def read(rows: Sequence[int], first: int, last: int) -> Floats:
        return table.down([kept[row] for row in rows], first, last)

    return Source(channels, read, signals_only=True)
