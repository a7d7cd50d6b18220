"""Annotations in text: TUSZ's .tse, and any table whose columns are named."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from epilib.io._events._event import Note
from epilib.io._events._labels import is_seizure
from epilib.io._text import is_comment, read_lines, split_cells, to_seconds

# The headings that each field goes by, best first, in lower case and without spaces or underscores.
_HEADINGS = {
    "onset": ("onset", "starttime", "start", "onsettime", "begin", "time"),
    "duration": ("duration",),
    "end": ("stoptime", "stop", "endtime", "end", "offset", "offsettime"),
    "channels": ("channels", "channel"),
    "original": ("originallabel",),
}
_LABELS = "eventtype label trialtype description annotation event marker type text value".split()  # noqa: SIM905
_BLANK = {"", "n/a", "na", "nan", "-"}


class _Header(NamedTuple):
    delimiter: str | None
    columns: dict[str, int]
    labels: list[int]
    width: int


def tse_notes(path: Path) -> Iterator[Note]:
    """Yield the lines of a .tse file."""
    empty = True
    for number, line in read_lines(path):
        cells = split_cells(line, None)
        if is_comment(line) or re.match(r"\s*version\b", line, re.IGNORECASE):
            continue
        where, empty = f"{path}, line {number}", False
        if len(cells) not in (3, 4):
            raise ValueError(
                f"{where}: expected a start, a stop, a label and a probability, got {line[:60]!r}"
            )
        onset, end = to_seconds(cells[0], f"{where}: start"), to_seconds(cells[1], f"{where}: stop")
        yield Note(where, onset, round(end - onset, 9), cells[2])
    if empty:
        raise ValueError(f"{path} has no annotations, not even of background")


def _header(line: str) -> _Header | None:
    """Describe the table that a line heads, if it is a header."""
    for delimiter in ("\t", ";", ",", "|", None):
        cells = split_cells(line.lstrip("#% "), delimiter)
        keys = [re.sub(r"[ _-]|[(\[]s(ec(ond)?s?)?[)\]]", "", cell.lower()) for cell in cells]
        keys = [re.sub(r"^(seizure|sz)(?=.)|(?<=.)sec(ond)?s?$", "", key) for key in keys]
        columns = {
            field: keys.index(heading)
            for field, headings in _HEADINGS.items()
            for heading in reversed(headings)
            if heading in keys
        }
        labels = [keys.index(heading) for heading in _LABELS if heading in keys]
        # A remark in words can hold these headings by chance, and a bare "time" heads samples too.
        if delimiter is None and (is_comment(line) or not {"duration", "end"} & set(columns)):
            continue
        if "onset" in columns and labels and keys != ["time", "value"]:
            return _Header(delimiter, columns, labels, len(cells))
    return None


def _note(where: str, cells: list[str], header: _Header) -> Note:
    filled = {i: cell for i, cell in enumerate(cells) if cell.lower() not in _BLANK}
    row = {field: filled[column] for field, column in header.columns.items() if column in filled}
    onset, duration, end = (
        to_seconds(row[field], f"{where}: {field}") if field in row else None
        for field in ("onset", "duration", "end")
    )
    if not duration and onset is not None and end is not None:
        duration = round(end - onset, 9)
    text = next((filled[column] for column in header.labels if column in filled), None)
    text = text or cells[header.labels[0]]
    if not text and onset is not None:
        raise ValueError(f"{where}: the event has no label, such as sz or bckg")
    if is_seizure(text) and is_seizure(row.get("original", "")):
        text = row["original"]
    channels = [name.strip() for name in row.get("channels", "").split(",")]
    # TUSZ writes TERM for a label that holds for all channels.
    return Note(where, onset, duration, text, tuple(c for c in channels if c and c != "TERM"))


def table_notes(path: Path) -> Iterator[Note]:
    """Yield the rows of a table such as events.tsv."""
    lines = read_lines(path)
    first = next((line for _, line in lines if _header(line)), "")
    header = _header(first)
    if header is None:
        raise ValueError(
            f"{path} needs a line that names the columns: onset, duration and eventType, "
            "or start_time, stop_time and label"
        )
    times = [header.columns.get(field, 0) for field in ("onset", "duration", "end")]
    for number, line in lines:
        if is_comment(line) or _header(line) == header:  # files that were joined repeat it
            continue
        where, cells = f"{path}, line {number}", split_cells(line, header.delimiter)
        too_many = header.delimiter and any(cells[header.width :])
        if len(cells) <= max(*times, header.labels[0]) or too_many:
            raise ValueError(
                f"{where}: expected {header.width} columns, got {len(cells)} in {line[:60]!r}"
            )
        yield _note(where, cells, header)
