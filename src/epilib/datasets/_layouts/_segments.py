"""A table with a labelled segment in each row, as a corpus."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from epilib.datasets._corpus import Corpus, Record
from epilib.io import Segments, read_segments

_BONN_HEADINGS = [*(f"X{i}" for i in range(1, 179)), "y"]
_BONN_RATE = 173.61
_BONN_NOTE = (
    "This is the UCI table 'Epileptic Seizure Recognition': the Bonn set, with each recording cut "
    "into 23 pieces and the pieces shuffled. It is no new data. Class 1 is seizure (set E), and "
    "classes 2 to 5 are sets D, C, B and A. Bonn's rate is 173.61 Hz."
)
# In X21.V1.791 the number of the piece comes first; in Z001_21 it comes last.
_PIECE_FIRST, _PIECE_LAST = re.compile(r"X\d+\.(V.+)"), re.compile(r"(.+?)[-_. ]+[a-z]*\d+")


def _recordings(table: Segments) -> list[str] | None:
    """Return the recording that each row was cut from, where the ids tell."""

    def stems(pattern: re.Pattern[str]) -> list[str]:
        return [parts[1] if (parts := pattern.fullmatch(name)) else name for name in table.ids]

    for names in (stems(_PIECE_FIRST), table.ids):
        if len(set(names)) < len(names):
            return names
    names = stems(_PIECE_LAST)
    # Ids such as ictal_7 or row_7 only number the rows: they would give a class one recording.
    counts = Counter(label for label, _ in set(zip(table.labels, names, strict=False)))
    return names if len(set(names)) < len(names) and max(counts.values()) > 1 else None


def _groups(table: Segments) -> tuple[list[str] | None, str]:
    """Return what keeps rows together in a fold, if anything does, and a note that says so."""
    if table.patients and all(table.patients):
        return table.patients, ""
    recordings = _recordings(table)
    if recordings is None:
        return None, (
            "The table names no patients or recordings, so each row counts as a patient of its "
            "own. If some come from one recording or one person, scores are too high."
        )
    if table.headings[-179:] == _BONN_HEADINGS:  # each of its recordings has one class
        classes = defaultdict(set)
        for name, label in zip(recordings, table.labels, strict=True):
            classes[name].add(label)
        recordings = [
            f"{name}, class {label}" if len(classes[name]) > 1 else name
            for name, label in zip(recordings, table.labels, strict=True)
        ]
    return recordings, (
        "The table names no patients. The pieces of each recording are kept together, but one "
        "person's recordings are not, so scores are too high for a new patient."
    )


def segments_corpus(root: Path, paths: list[Path], fs: float | None) -> Corpus:
    """Return the corpus in one or more tables."""
    records, failures, notes, by_patient = [], {}, [], True
    for path in paths:
        table = read_segments(path)
        is_bonn = table.headings[-179:] == _BONN_HEADINGS
        groups, note = _groups(table)
        notes += [_BONN_NOTE] * is_bonn + [note]
        by_patient = by_patient and not note
        rate = fs or table.fs or (_BONN_RATE if is_bonn else None)
        if rate is None:
            raise ValueError(
                f"{path} does not state its sampling rate: give fs, in Hz (--fs in a command)"
            )
        spellings = {label.lower(): label for label in table.labels}  # "Ictal" is "ictal"
        for row, label in enumerate(spellings[label.lower()] for label in table.labels):
            name = f"{path.relative_to(root).as_posix()}, row {row + 1}"
            if label.lower() in ("", "nan", "na", "n/a"):
                failures[name] = f"{name} has no label"
            elif not np.isfinite(table.signals[row]).all():
                failures[name] = f"{name} has a sample that is missing or is not a number"
            else:
                group = groups[row] if groups else name
                records.append(Record(path, group, name=name, label=label, fs=rate, row=row))
    said = tuple(filter(None, dict.fromkeys(notes)))
    return Corpus(root, "segments", tuple(records), failures, said, names_patients=by_patient)
