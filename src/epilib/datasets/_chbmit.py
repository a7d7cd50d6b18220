"""The CHB-MIT Scalp EEG Database in its own layout: a folder and a summary for each case."""

import math
import re
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from epilib.datasets._corpus import Record
from epilib.io import MAX_ANNOTATION_BYTES, Event, check_file_size, read_lines, to_seconds

CHBMIT_FILE = re.compile(r"chb\d\d[a-z]?_\d+\+?\.edf", re.IGNORECASE)

# Two cases were recorded from one person.
SAME_PERSON = {"chb21": "chb01"}
# This case's summary lists only its files with seizures.
_PARTLY_LISTED = "chb24"
_DAY = 86_400


@dataclass
class Entry:
    """What a summary says of one file. ``start`` is in seconds from the case's first midnight."""

    start: float | None = None
    count: int | None = None
    onsets: list[float] = field(default_factory=list)
    ends: list[float] = field(default_factory=list)

    @property
    def events(self) -> tuple[Event, ...]:
        """The seizures. They are paired in order, because one is misnumbered."""
        return tuple(Event(a, b - a) for a, b in zip(self.onsets, self.ends, strict=True))


def _time_after(previous: float, text: str, where: str) -> float:
    """Return the first time from ``previous`` on when a clock shows ``text``. Hours may pass 24."""
    clock = re.fullmatch(r"(\d+):(\d\d?):(\d\d?)", text)
    if not clock:
        raise ValueError(f"{where} must be a time such as 13:43:04, got {text[:40]!r}")
    hours, minutes, seconds = map(int, clock.groups())
    return previous + (3600 * hours + 60 * minutes + seconds - previous) % _DAY


def read_summary(path: Path) -> dict[str, Entry]:
    """Return the entry of each file in a ``chbNN-summary.txt``, by its name in lower case."""
    check_file_size(path, MAX_ANNOTATION_BYTES, "a summary")
    entries: dict[str, Entry] = {}
    entry, clock = None, 0.0
    for number, line in read_lines(path):
        key, _, value = (" ".join(part.split()) for part in line.lower().partition(":"))
        where = f"{path}, line {number}"
        if key == "file name":
            if value in entries:
                raise ValueError(f"{where}: {value} is listed twice")
            entry = entries[value] = Entry()
        elif entry is None:
            continue
        elif key == "file start time":
            entry.start = clock = _time_after(clock, value, where)
        elif key == "number of seizures in file":
            if not value.isdecimal() or entry.count is not None:
                raise ValueError(f"{where}: expected one count of seizures a file, got {value!r}")
            entry.count = int(value)
        elif seizure := re.fullmatch(r"seizure (?:\d+ )?(start|end) time", key):
            (entry.onsets if seizure[1] == "start" else entry.ends).append(to_seconds(value, where))
    if not entries:
        raise ValueError(f"{path} is not a CHB-MIT summary: it has no line 'File Name: …'")
    for name, entry in entries.items():
        if not entry.count == len(entry.onsets) == len(entry.ends):
            raise ValueError(
                f"{path}: the number of seizures in {name} is {entry.count}, but it has "
                f"{len(entry.onsets)} start times and {len(entry.ends)} end times"
            )
        if not all(0 <= a < b for a, b in zip(entry.onsets, entry.ends, strict=True)):
            raise ValueError(f"{path}: a seizure in {name} does not end after it starts")
    return entries


def _neighbours(entry: Entry, entries: dict[str, Entry]) -> tuple[float, float]:
    """Return the last end of a seizure in earlier files and the first onset in later ones.

    Summaries give times of day without dates. Each gap is taken to be under a day, so a seizure
    is never nearer than this says.
    """
    previous_end, next_onset = -math.inf, math.inf
    for other in entries.values():
        if entry.start is None or other.start is None or not other.onsets:
            continue
        shift = other.start - entry.start
        if shift < 0:
            previous_end = max(previous_end, shift + max(other.ends))
        elif shift > 0:
            next_onset = min(next_onset, shift + min(other.onsets))
    return previous_end, next_onset


def chbmit_records(folder: Path, paths: list[Path]) -> tuple[list[Record], dict[str, str]]:
    """Return the records of the EDF files present, and why any are left out."""
    records, failures = [], {}
    for (parent, case), files in groupby(paths, lambda path: (path.parent, path.name[:5].lower())):
        names = {path: path.relative_to(folder).as_posix() for path in files}
        summary = parent / f"{case}-summary.txt"
        try:
            entries = read_summary(summary)
        except (ValueError, OSError) as error:
            reason = str(error) if summary.exists() else f"{summary} is missing"
            failures.update(dict.fromkeys(names.values(), reason))
            continue
        for path, name in names.items():
            entry = entries.get(path.name.lower(), Entry() if case == _PARTLY_LISTED else None)
            if entry is None:
                failures[name] = f"{summary} does not list {path.name}"
                continue
            before, after = _neighbours(entry, entries)
            patient = SAME_PERSON.get(case, case)
            records.append(
                Record(
                    path, patient, entry.events, name=name, previous_end=before, next_onset=after
                )
            )
    return records, failures
