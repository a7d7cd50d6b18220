"""Folders in the Brain Imaging Data Structure, with its rule for inheriting events files."""

import re
import warnings
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from epilib._walk import each_record
from epilib.datasets._corpus import Corpus, Record
from epilib.io import CLINICAL_SUFFIXES, OPENERS, main_file, read_events

# The files of a recording share the first group. The sidecar in JSON is one of them.
_FILE = re.compile(r"(sub-[^_]+(?:_.+)?_i?eeg)\.[\w.]+", re.IGNORECASE)
_DESCRIPTION = "dataset_description.json"
# These hold copies of the recordings, or none.
_EXTRAS = {"derivatives", "sourcedata", "code", "stimuli"}


def _entities(name: str) -> set[str]:
    """Return the parts of a name before its suffix, such as ``sub-01`` and ``run-2``."""
    return {re.sub(r"^run-0+(?=\d)", "run-", part) for part in name.split("_")[:-1]}


def events_file(path: Path) -> Path | None:
    """Return the events file of a recording: the nearest whose entities are all in its name."""
    if not _FILE.fullmatch(path.name):
        return None
    path = path.absolute()
    own = path.with_name(path.name.rsplit("_", 1)[0] + "_events.tsv")
    if own.is_file() or own.is_symlink():
        return own
    # A recording lies in sub-01/eeg or sub-01/ses-1/eeg. Nothing is inherited from above the set.
    names = [folder.name for folder in path.parents[:3]]
    subject = path.name.split("_")[0]
    entities = _entities(path.name)
    for folder in path.parents[: names.index(subject) + 2 if subject in names else 1]:
        applying = [
            file
            for file in folder.glob("*events.tsv")
            if file.name.split("_")[-1] == "events.tsv" and _entities(file.name) <= entities
        ]
        if applying:
            return max(sorted(applying), key=lambda file: len(_entities(file.name)))
    return None


def _recordings(root: Path, files: list[Path]) -> list[Path]:
    """Return one file for each recording, in a format that can be read if it has one."""
    groups: dict[Path, list[Path]] = defaultdict(list)
    for path in files:
        if parts := _FILE.fullmatch(path.name):
            groups[path.with_name(re.sub(r"_split-\d+", "", parts[1]))].append(path)
    chosen = [
        min(map(main_file, paths), key=lambda path: (_rank(path), path))
        for stem, paths in groups.items()
        if not _EXTRAS & set(stem.relative_to(root).parts)
    ]
    # A sidecar above the recordings, or one with fewer entities, describes several of them.
    data = [path for path in chosen if path.suffix != ".json"]
    return [path for path in chosen if path.suffix != ".json" or _is_orphan(path, data)]


def _rank(path: Path) -> tuple[bool, bool, bool]:
    suffix = path.suffix.lower()
    return suffix not in CLINICAL_SUFFIXES, suffix not in OPENERS, suffix == ".json"


def _is_orphan(sidecar: Path, recordings: list[Path]) -> bool:
    entities = _entities(sidecar.name)
    return sidecar.parent.name in ("eeg", "ieeg") and not any(
        path.parent == sidecar.parent and entities <= _entities(path.name) for path in recordings
    )


def _annotated(record: Record) -> Record:
    path = record.path
    if path.suffix == ".json":
        raise ValueError(f"{path} describes a recording that is absent, or is a folder")
    if path.suffix.lower() not in CLINICAL_SUFFIXES:
        raise ValueError(
            f"{path} is in a format that is not read. Convert it to EDF or BrainVision"
        )
    source = events_file(path)
    if source is None:
        try:
            record.open(0)
        except (ValueError, OSError):
            return record  # reading its signals will say why
    return replace(record, events=tuple(read_events(source or path)))


def _is_bids(root: Path, recordings: list[Path], files: list[Path]) -> bool:
    """Files copied into class folders keep their names, so the folders and the sidecars decide."""
    tops = {path.relative_to(root).parts[0] for path in recordings}
    wrapped = len(tops) == 1 and all(path.parent.name in ("eeg", "ieeg") for path in recordings)
    return (
        wrapped
        or any(top.startswith("sub-") for top in tops)
        or any(path.name.lower().endswith(("_events.tsv", _DESCRIPTION)) for path in files)
        or any(map(events_file, recordings))
    )


def bids_corpus(root: Path, files: list[Path]) -> Corpus | None:
    """Return the corpus, if the folder is BIDS or a part of it."""
    paths = _recordings(root, files)
    if not paths or not _is_bids(root, paths, files):
        return None
    found = [Record(p, p.name.split("_")[0], name=p.relative_to(root).as_posix()) for p in paths]
    failures: dict[str, str] = {}
    records = tuple(record for _, record in each_record(_annotated, found, failures))
    notes = []
    if bare := sum(not record.events and not events_file(record.path) for record in records):
        notes.append(
            f"{bare} of {len(records)} recordings have no events file and mark no seizure "
            "themselves, so they are taken to have none."
        )
        warnings.warn(f"{root}: {notes[0]}", stacklevel=3)
    return Corpus(root, "bids", records, failures, tuple(notes))
