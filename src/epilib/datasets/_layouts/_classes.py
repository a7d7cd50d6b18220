"""A folder for each class, and the folders that only look like that."""

import re
from collections.abc import Iterable
from pathlib import Path

from epilib.datasets._chbmit import SAME_PERSON
from epilib.datasets._corpus import Corpus, Record
from epilib.io import CLINICAL_SUFFIXES, OPENERS, is_seizure, main_file

PATIENT = re.compile(r"sub-[a-z0-9]+|(subject|subj|sub|patient|pat|pt|pn|chb|p)[-_ ]?\d+", re.I)
# An id is a known word and a number, or any other word and a number too long to count classes.
_ID = re.compile(
    r"sub-\w+|(subject|subj|sub|sbj|s|patient|paciente|paziente|pat|pt|pn|p|chb|id|case|person"
    r"|participant|volunteer|user|dog|rat|mouse|animal|eeg)[-_ .#]?\d+\w*"
    r"|(?!class|label|type|set|stage|group|grade|level|cat|cond|state)[a-z_ -]*\d{2,}[a-z]?",
    re.IGNORECASE,
)
_PLAIN_CLASS = re.compile(
    r"(non?|pre|post|inter)?[-_ ]?(ictal|seizures?|seiz|sz|epileptic)|normal|abnormal|healthy"
    r"|controls?|background|bckg|baseline|rest",
    re.IGNORECASE,
)
_SPLITS = dict.fromkeys(("train", "training"), "train")
_SPLITS |= dict.fromkeys(("dev", "val", "valid", "validation"), "dev")
_SPLITS |= dict.fromkeys(("eval", "test", "testing"), "eval")
_ANNOTATIONS = re.compile(
    r".*(events\.tsv|\.tse|\.seizures|summary\.txt)"
    r"|(.*annotations?|seizures?[-_ ]list.*)\.(txt|csv|tsv)",
    re.IGNORECASE,
)
_REMARKS = re.compile(r"(readme|licen[cs]e|notes?|sha\d+sums|md5sums?)\b.*", re.IGNORECASE)

# The folders from the corpus's own down to each recording.
Folders = dict[Path, tuple[str, ...]]


def recordings_among(files: Iterable[Path]) -> list[Path]:
    """Return the files that can be opened, and one of each recording that is stored in several."""
    return [
        path
        for path in files
        if path.suffix.lower() in OPENERS and main_file(path) == path
        if not _REMARKS.fullmatch(path.name) and not _ANNOTATIONS.fullmatch(path.name)
    ]


def _names_class(folder: str) -> bool:
    return is_seizure(folder) or any(map(_PLAIN_CLASS.fullmatch, re.split(r"[\W\d_]+", folder)))


def _tops(folders: Folders) -> list[str]:
    return sorted({parts[0] for parts in folders.values()})


def _below_top(folders: Folders) -> Folders:
    return {path: parts[1:] for path, parts in folders.items() if len(parts) > 1}


def _unwrapped(folders: Folders) -> Folders:
    """Look through the single folders that unpacking an archive puts around its content."""
    while len(tops := _tops(folders)) == 1 and (inner := _below_top(folders)):
        # "Epilepsy data" wraps the classes, whereas "ictal" is the only one, and holds patients.
        if _PLAIN_CLASS.fullmatch(tops[0]) and not any(map(_names_class, _tops(inner))):
            break
        folders = inner
    return folders


def _are_ids(names: list[str]) -> bool:
    ids = [name for name in names if _ID.fullmatch(name) and not _names_class(name)]
    return 2 * len(ids) > len(names)


def _are_patients(folders: Folders, files: list[Path]) -> bool:
    """Tell whether the first folders are patients: by their names, or by annotations in each."""
    tops = _tops(folders)
    if _are_ids(tops):
        return True
    annotated = {path.parent for path in files if _ANNOTATIONS.fullmatch(path.name)}
    with_annotations = {parts[0] for path, parts in folders.items() if path.parent in annotated}
    return len(with_annotations) == len(tops) and not any(map(_names_class, tops))


def _class_first(root: Path, folders: Folders) -> Folders:
    """Turn PATIENT/CLASS into CLASS/PATIENT, and refuse patients' folders without classes."""
    inner = _below_top(folders)
    if len(inner) == len(folders) and any(map(_names_class, _tops(inner))):
        return {path: (parts[1], parts[0]) for path, parts in folders.items()}
    tops = _tops(folders)
    raise ValueError(
        f"{root}: the folders {', '.join(tops[:3])}{', …' if len(tops) > 3 else ''} look like "
        "patients, not classes. Name the files as BIDS does, sub-01/sub-01_run-1_eeg.edf, with "
        "the seizures in sub-01_run-1_events.tsv; or sort whole recordings into "
        "CLASS/PATIENT/FILE. If they are classes, call them class_1 and so on"
    )


def _patient(path: Path, folders: tuple[str, ...], name: str) -> str:
    # An archive often unpacks into a second folder of the same name, which is no patient.
    inner = [folder for folder in folders[1:] if folder.lower() != folders[0].lower()]
    prefix = PATIENT.match(path.name)
    patient = inner[0] if inner else prefix.group().lower() if prefix else name
    return SAME_PERSON.get(patient, patient)


def classes_corpus(root: Path, files: list[Path], fs: float | None) -> Corpus | None:
    """Return the corpus, if the folder has subfolders with recordings."""
    folders = {path: path.relative_to(root).parts[:-1] for path in recordings_among(files)}
    folders = _unwrapped({path: parts for path, parts in folders.items() if parts})
    if not folders:
        return None
    splits = {path: _SPLITS.get(parts[0].lower(), "") for path, parts in folders.items()}
    if not all(splits.values()):
        splits = {}
    elif len(_below_top(folders)) == len(folders):
        folders = _below_top(folders)
    else:
        raise ValueError(
            f"{root}: {', '.join(_tops(folders))} divide the data, and are no classes. Put the "
            "files of each into a folder for their class"
        )
    if _are_patients(folders, files):
        folders = _class_first(root, folders)

    records = []
    for path, parts in folders.items():
        name = path.relative_to(root).as_posix()
        records.append(
            Record(
                path,
                _patient(path, parts, name),
                split=splits.get(path, ""),
                name=name,
                label=parts[0],
                fs=None if path.suffix.lower() in CLINICAL_SUFFIXES else fs,
            )
        )
    notes = []
    if alone := sum(record.patient == record.name for record in records):
        notes.append(
            f"{alone} of {len(records)} files name no patient, so each counts as a patient of its "
            "own. If some come from one person, scores by patient are too high."
        )
    return Corpus(
        root, "classes", tuple(records), notes=tuple(notes), names_patients=alone < len(records)
    )
