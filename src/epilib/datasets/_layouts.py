"""Tell how a folder of recordings is laid out, and list its records."""

import os
import re
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from epilib._paths import DataNotFoundError
from epilib._validation import check_real
from epilib.datasets._chbmit import CHBMIT_FILE, SAME_PERSON, chbmit_records
from epilib.datasets._corpus import Corpus, Record
from epilib.io import EDF_SUFFIXES, OPENERS, read_events

SIMULATED_MARKER = "SIMULATED.txt"
MAX_FILES = 1_000_000

_BIDS_FILE = re.compile(r"(sub-[^_]+)(_.+)?_i?eeg\.[eb]df", re.IGNORECASE)
_TUSZ_FILE = re.compile(r"([a-z]{8}|\d{8})_s\d{3}_t\d{3}\.edf", re.IGNORECASE)
# Files that give the type of each seizure come before those that do not.
_TUSZ_ANNOTATIONS = (".csv", ".tse", ".csv_bi", ".tse_bi")
_SPLITS = {"train": "train", "dev": "dev", "dev_test": "dev", "eval": "eval"}
_PATIENT = re.compile(r"sub-[a-z0-9]+|(subject|subj|sub|patient|pat|pt|chb|p)[-_ ]?\d+", re.I)
_NOT_A_RECORDING = re.compile(r"(readme|licen[cs]e|notes?)\b.*|.*events\.tsv", re.IGNORECASE)


def _files(folder: Path) -> list[Path]:
    """List the files in a folder, through links, leaving out hidden ones."""
    found: list[Path] = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        here = Path(parent)
        above = {path.resolve() for path in (here, *here.parents)} if folders else set()
        folders[:] = [
            name
            for name in folders
            if not name.startswith((".", "__MACOSX")) and (here / name).resolve() not in above
        ]
        found += [here / name for name in names if not name.startswith((".", "~$"))]
        if len(found) > MAX_FILES:
            raise ValueError(f"{folder} holds more files than the limit of {MAX_FILES:,}")
    return sorted(found)


def _bids_record(path: Path, name: str) -> Record:
    annotations = path.with_name(path.name.rsplit("_", 1)[0] + "_events.tsv")
    if not annotations.is_file():
        raise ValueError(f"{path} has no {annotations.name} beside it")
    return Record(path, path.name.split("_")[0], tuple(read_events(annotations)), name=name)


def _tusz_record(path: Path, name: str) -> Record:
    annotations = next(filter(Path.is_file, map(path.with_suffix, _TUSZ_ANNOTATIONS)), None)
    if annotations is None:
        raise ValueError(f"{path} has none of {', '.join(_TUSZ_ANNOTATIONS)} beside it")
    # The split is four folders above the file in version 2, and five in version 1.5.
    split = next((_SPLITS[p.name] for p in path.parents[:5] if p.name in _SPLITS), "")
    return Record(path, path.name.split("_")[0], tuple(read_events(annotations)), split, name)


def _annotated(
    folder: Path, paths: list[Path], make: Callable[[Path, str], Record]
) -> tuple[list[Record], dict[str, str]]:
    records, failures = [], {}
    for path in paths:
        name = path.relative_to(folder).as_posix()
        try:
            records.append(make(path, name))
        except (ValueError, OSError) as error:
            failures[name] = str(error)
    return records, failures


def _class_records(folder: Path, files: list[Path], fs: float | None) -> list[Record]:
    records = []
    for path in files:
        parts, suffix = path.relative_to(folder).parts, path.suffix.lower()
        if len(parts) < 2 or suffix not in OPENERS or _NOT_A_RECORDING.fullmatch(path.name):
            continue
        name = "/".join(parts)
        # An archive often unpacks into a second folder of the same name, which is no patient.
        inner = [part for part in parts[1:-1] if part.lower() != parts[0].lower()]
        prefix = _PATIENT.match(path.name)
        patient = inner[0] if inner else prefix.group().lower() if prefix else name
        rate = None if suffix in EDF_SUFFIXES else fs
        records.append(
            Record(path, SAME_PERSON.get(patient, patient), name=name, label=parts[0], fs=rate)
        )
    return records


def _notes(layout: str, records: list[Record], simulated: bool) -> tuple[str, ...]:
    notes = []
    if simulated:
        notes.append("This corpus is simulated: results on it say nothing about real EEG.")
    if layout == "classes" and (alone := sum(r.patient == r.name for r in records)):
        notes.append(
            f"{alone} of {len(records)} files name no patient, so each counts as a patient of its "
            "own. If some come from one person, scores by patient are too high."
        )
    return tuple(notes)


def open_corpus(folder: str | PathLike[str], *, fs: float | None = None) -> Corpus:
    """List the recordings in a folder, with their patients and seizures. No signal is read.

    Parameters
    ----------
    folder : path-like
        A BIDS folder with SzCORE's ``events.tsv``, CHB-MIT or TUSZ in their own layouts (or a
        part of any of these), or a folder with one subfolder for each class.
    fs : float, optional
        The sampling rate in Hz of text, .npy and .mat files that do not state it.

    Returns
    -------
    Corpus
        A recording whose annotations cannot be read is left out, with a warning, and listed in
        ``failures``.
    """
    if fs is not None:
        fs = check_real("fs", fs, 0, open_low=True)
    root = Path(folder).expanduser().absolute()
    if root.is_file():
        raise NotADirectoryError(f"{root} is a file, but a corpus is a folder")
    if not root.is_dir():
        raise DataNotFoundError(f"there is no folder {root}")
    files = _files(root)
    names = [path.name.lower() for path in files]

    def matching(pattern: re.Pattern[str]) -> list[Path]:
        return [path for path in files if pattern.fullmatch(path.name)]

    # Files copied from a corpus into class folders keep their names, so annotations decide.
    bids, chbmit, tusz = matching(_BIDS_FILE), matching(CHBMIT_FILE), matching(_TUSZ_FILE)
    failures: dict[str, str] = {}
    if any(path.relative_to(root).parts[0].startswith("sub-") for path in bids) or (
        bids and any(name.endswith("_events.tsv") for name in names)
    ):
        extras = {"derivatives", "sourcedata"}  # BIDS keeps copies of the recordings in these
        bids = [path for path in bids if not extras & set(path.relative_to(root).parts)]
        layout, (records, failures) = "bids", _annotated(root, bids, _bids_record)
    elif any(path.parent in (root, root / path.name[:5]) for path in chbmit) or (
        chbmit and any(name.endswith("-summary.txt") for name in names)
    ):
        layout, (records, failures) = "chbmit", chbmit_records(root, chbmit)
    elif any(
        re.match(r"s\d{3}_\d{4}|0\d_tcp_", path.parent.name)
        or any(path.with_suffix(suffix).is_file() for suffix in _TUSZ_ANNOTATIONS)
        for path in tusz
    ):
        layout, (records, failures) = "tusz", _annotated(root, tusz, _tusz_record)
    else:
        layout, records = "classes", _class_records(root, files, fs)

    if not records and not failures:
        raise DataNotFoundError(
            f"{root} holds no corpus. Expected BIDS (sub-*/…_eeg.edf with …_events.tsv), CHB-MIT "
            "(chb01/chb01_01.edf with chb01-summary.txt), TUSZ (…_s001_t000.edf with .tse or "
            f".csv), or a subfolder for each class with files ending in {', '.join(OPENERS)}"
        )
    report_failures(failures, len(records))
    simulated = any((path / SIMULATED_MARKER).is_file() for path in (root, *root.parents[:6]))
    simulated = layout == "tusz" and (simulated or SIMULATED_MARKER.lower() in names)
    notes = _notes(layout, records, simulated)
    return Corpus(root, layout, tuple(records), failures, notes, simulated)


def report_failures(failures: dict[str, str], n_read: int) -> None:
    """Warn of the recordings left out, or raise if that is all of them."""
    if not failures:
        return
    reasons = list(dict.fromkeys(failures.values()))
    if n_read == 0:
        raise ValueError(f"none of the {len(failures)} recordings can be read: {reasons[0]}")
    more = "; the others are listed in .failures" if len(reasons) > 3 else ""
    warnings.warn(
        f"{len(failures)} of {len(failures) + n_read} recordings left out: "
        f"{'; '.join(reasons[:3])}{more}",
        stacklevel=3,
    )
