"""Seizure annotations: SzCORE's events.tsv, TUSZ's .tse and .csv, and EDF+."""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from os import PathLike
from pathlib import Path

from epilib._validation import check_real
from epilib.io._edf import edf_annotations
from epilib.io._limits import MAX_ANNOTATION_BYTES, check_file_size
from epilib.io._recording import EDF_SUFFIXES
from epilib.io._text import is_comment, read_lines, split_cells, to_seconds

# An annotation as a file has it: where it stands, its onset, its duration and its label.
Note = tuple[str, float, float | None, str]

_SEIZURE = re.compile(r"sz([-_ ].*)?|seiz|seizures?|ictal|(fn|gn|sp|cp|ab|tn|cn|tc|at|my|ne)sz")
_BACKGROUND = {"bckg", "background"}
# The headings that each field goes by, in lower case and without spaces or underscores.
_HEADINGS = {
    "onset": ("onset", "starttime", "start"),
    "duration": ("duration",),
    "end": ("stoptime", "stop", "endtime", "end"),
    "label": ("eventtype", "label", "trialtype"),
}
_SZCORE = "onset duration eventType confidence channels dateTime recordingDuration".split()  # noqa: SIM905


@dataclass(frozen=True, order=True)
class Event:
    """A seizure.

    Attributes
    ----------
    onset, duration : float
        In seconds, the onset from the beginning of the recording.
    label : str
        Its type, such as ``"sz"`` or ``"fnsz"``.
    """

    onset: float
    duration: float
    label: str = "sz"

    def __post_init__(self) -> None:
        object.__setattr__(self, "onset", check_real("onset", self.onset, 0))
        object.__setattr__(self, "duration", check_real("duration", self.duration, 0))

    @property
    def end(self) -> float:
        """When the seizure ends, in seconds from the beginning of the recording."""
        return self.onset + self.duration


def _tse_notes(path: Path) -> Iterator[Note]:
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
        yield where, onset, round(end - onset, 9), cells[2]
    if empty:
        raise ValueError(f"{path} has no annotations, not even of background")


def _header(line: str) -> tuple[str | None, dict[str, int], int] | None:
    """Return the separator, the column of each field and the width, if the line is a header."""
    for delimiter in ("\t", ";", ",", "|", None):
        cells = split_cells(line, delimiter)
        keys = [re.sub(r"[ _-]|[(\[]s(ec(ond)?s?)?[)\]]", "", cell.lower()) for cell in cells]
        columns = {
            field: keys.index(heading)
            for field, headings in _HEADINGS.items()
            for heading in reversed(headings)
            if heading in keys
        }
        if {"onset", "label"} <= set(columns) and {"duration", "end"} & set(columns):
            return delimiter, columns, len(cells)
    return None


def _table_notes(path: Path) -> Iterator[Note]:
    lines = (line for line in read_lines(path) if not is_comment(line[1]))
    header = next(filter(None, (_header(line) for _, line in lines)), None)
    if header is None:
        raise ValueError(
            f"{path} needs a line that names the columns: onset, duration and eventType, "
            "or start_time, stop_time and label"
        )
    delimiter, columns, width = header
    for number, line in lines:
        where, cells = f"{path}, line {number}", split_cells(line, delimiter)
        if _header(line) == header:  # files that were joined
            continue
        if len(cells) <= max(columns.values()) or (delimiter and any(cells[width:])):
            raise ValueError(
                f"{where}: expected {width} columns, got {len(cells)} in {line[:60]!r}"
            )
        row = {field: cells[column] for field, column in columns.items()}
        onset = to_seconds(row["onset"], f"{where}: onset")
        if "duration" not in row:
            duration = round(to_seconds(row["end"], f"{where}: stop") - onset, 9)
        elif row["duration"].lower() in ("n/a", ""):
            duration = None
        else:
            duration = to_seconds(row["duration"], f"{where}: duration")
        if not row["label"]:
            raise ValueError(f"{where}: the event has no label, such as sz or bckg")
        yield where, onset, duration, row["label"]


def seizures_among(notes: Iterable[Note], name: object) -> list[Event]:
    """Return the seizures in order. Those of one type that overlap, as on two channels, merge."""
    events, others = [], set()
    for where, onset, duration, text in notes:
        label = text.strip(" .").lower()
        if not _SEIZURE.fullmatch(label):
            others.add(label)
        elif duration is None:
            raise ValueError(f"{where}: the seizure at {onset:g} s has no duration")
        elif onset < 0 or duration < 0:
            raise ValueError(
                f"{where}: onset and duration must not be negative, got {onset:g} and {duration:g}"
            )
        else:
            events.append(Event(onset, duration, label))
    if unknown := sorted(others - _BACKGROUND):
        listed = ", ".join(map(repr, unknown[:10]))
        warnings.warn(f"{name}: events labelled {listed} are not taken as seizures", stacklevel=3)

    merged: list[Event] = []
    for event in sorted(events, key=lambda event: (event.label, event.onset)):
        if merged and merged[-1].label == event.label and event.onset < merged[-1].end - 1e-9:
            last = merged.pop()
            event = Event(last.onset, round(max(last.end, event.end) - last.onset, 9), last.label)
        merged.append(event)
    return sorted(merged)


def read_events(path: str | PathLike[str]) -> list[Event]:
    """Read the seizures in an annotation file.

    Parameters
    ----------
    path : path-like
        SzCORE's ``events.tsv``; TUSZ's ``.tse``, ``.tse_bi``, ``.csv`` or ``.csv_bi``; or an
        EDF+ or BDF+ recording with annotations.

    Returns
    -------
    list of Event
        In order of onset, with labels in lower case. Background is left out. So is any label
        that is not known to mean a seizure, with a warning.
    """
    file = Path(path).expanduser()
    suffix = file.suffix.lower()
    if suffix in EDF_SUFFIXES:
        return seizures_among(((str(file), *note) for note in edf_annotations(file)), file)
    check_file_size(file, MAX_ANNOTATION_BYTES, "annotations")
    notes = _tse_notes(file) if suffix in (".tse", ".tse_bi") else _table_notes(file)
    return seizures_among(notes, file)


def _seconds(value: float) -> str:
    """Write two decimals as SzCORE does, and up to six where they matter."""
    return re.sub(r"0{1,4}$", "", f"{value:.6f}")


def write_events(
    path: str | PathLike[str],
    events: Iterable[Event],
    *,
    duration: float,
    start_time: datetime | None = None,
) -> None:
    """Write seizures as SzCORE's ``events.tsv``.

    Parameters
    ----------
    path : path-like
        The file to write.
    events : iterable of Event
        The seizures. If there are none, one row marks the whole recording as background.
    duration : float
        The length of the recording in seconds.
    start_time : datetime, optional
        When the recording began.
    """
    duration = check_real("duration", duration, 0, open_low=True)
    began = start_time.strftime("%Y-%m-%d %H:%M:%S") if start_time else "n/a"
    rows = [_SZCORE]
    for event in sorted(events) or [Event(0, duration, "bckg")]:
        # This also keeps out tabs, line breaks and whatever a spreadsheet would run as a formula.
        if not re.fullmatch(r"\w[\w .-]*", event.label):
            raise ValueError(
                "a label must be letters, digits and underscores, with spaces, points or hyphens "
                f"after the first, got {event.label!r}"
            )
        times = [_seconds(event.onset), _seconds(event.duration)]
        rows.append([*times, event.label, "n/a", "n/a", began, _seconds(duration)])
    text = "".join("\t".join(row) + "\n" for row in rows)
    Path(path).expanduser().write_text(text, encoding="utf-8", newline="\n")
