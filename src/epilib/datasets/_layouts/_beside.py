"""What the name of a single recording, and the files beside it, say about it."""

import re
from pathlib import Path

from epilib.datasets._chbmit import CHBMIT_FILE, SAME_PERSON, chbmit_records
from epilib.datasets._layouts._bids import events_file
from epilib.datasets._layouts._classes import PATIENT
from epilib.datasets._layouts._tusz import TUSZ_ANNOTATIONS, TUSZ_FILE
from epilib.io import CLINICAL_SUFFIXES, Event, read_events


def annotation_files(file: Path) -> list[Path]:
    """Return the files that hold a recording's seizures, the likeliest first."""
    stem = re.sub(r"_i?eeg$", "", file.stem, flags=re.IGNORECASE)
    paths = [events_file(file) or file.with_name(f"{stem}_events.tsv")]
    # Beside any other recording, a .csv of the same name is more likely a copy of its samples.
    endings = TUSZ_ANNOTATIONS if TUSZ_FILE.fullmatch(file.name) else (".tse", ".tse_bi")
    paths += [file.with_name(file.stem + ending) for ending in endings]
    if CHBMIT_FILE.fullmatch(file.name):
        paths.append(file.with_name(f"{file.name[:5].lower()}-summary.txt"))
    return [path for path in paths if path.is_file()]


def find_events(file: Path) -> tuple[list[Event], str] | None:
    """Return a recording's annotated seizures and where they stand, if anywhere."""
    for source in annotation_files(file)[:1]:
        if not source.name.endswith("-summary.txt"):
            return read_events(source), source.name
        records, failures = chbmit_records(file.parent, [file])
        if failures:
            raise ValueError(failures[file.name])
        return list(records[0].events), source.name
    # Every such file can hold annotations, so having none does not show that it has no seizure.
    if file.suffix.lower() in CLINICAL_SUFFIXES and (events := read_events(file)):
        return events, "the file's own annotations"
    return None


def patient_in(name: str | Path) -> str | None:
    """Return the patient with whose id the name of a file begins, if it does."""
    name = Path(name).name
    if name.startswith("sub-") or TUSZ_FILE.fullmatch(name):
        return re.split(r"[_.]", name)[0]
    prefix = PATIENT.match(name)
    return SAME_PERSON.get(prefix.group().lower(), prefix.group().lower()) if prefix else None
