"""The TUH EEG Seizure Corpus in its own layouts."""

import re
from dataclasses import replace
from pathlib import Path

from epilib._walk import each_record
from epilib.datasets._corpus import Corpus, Record
from epilib.io import read_events

SIMULATED_MARKER = "SIMULATED.txt"
TUSZ_FILE = re.compile(r"([a-z]{8}|\d{8})_s\d{3}_t\d{3}\.edf", re.IGNORECASE)
# Files that give the type of each seizure come before those that do not.
TUSZ_ANNOTATIONS = (".csv", ".tse", ".csv_bi", ".tse_bi")
_SPLITS = {"train": "train", "dev": "dev", "dev_test": "dev", "eval": "eval"}


def _annotations(path: Path) -> Path | None:
    return next(filter(Path.is_file, map(path.with_suffix, TUSZ_ANNOTATIONS)), None)


def _annotated(record: Record) -> Record:
    path = record.path
    annotations = _annotations(path)
    if annotations is None:
        raise ValueError(f"{path} has none of {', '.join(TUSZ_ANNOTATIONS)} beside it")
    # The split is four folders above the file in version 2, and five in version 1.5.
    split = next((_SPLITS[p.name] for p in path.parents[:5] if p.name in _SPLITS), "")
    return replace(record, events=tuple(read_events(annotations)), split=split)


def tusz_corpus(root: Path, files: list[Path]) -> Corpus | None:
    """Return the corpus, if the folder is laid out as TUSZ."""
    paths = [path for path in files if TUSZ_FILE.fullmatch(path.name)]
    if not any(re.match(r"s\d{3}_\d{4}|0\d_tcp_", p.parent.name) or _annotations(p) for p in paths):
        return None
    found = [Record(p, p.name.split("_")[0], name=p.relative_to(root).as_posix()) for p in paths]
    failures: dict[str, str] = {}
    records = tuple(record for _, record in each_record(_annotated, found, failures))
    marked = any((folder / SIMULATED_MARKER).is_file() for folder in root.parents[:6])
    simulated = marked or any(path.name.lower() == SIMULATED_MARKER.lower() for path in files)
    note = "This corpus is simulated: results on it say nothing about real EEG."
    return Corpus(root, "tusz", records, failures, (note,) if simulated else (), simulated)
