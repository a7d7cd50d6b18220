"""Keep a recording out of its own training data, and find its annotations."""

import contextlib
import filecmp
import os
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from epilib._commands._files import same_file
from epilib._validation import check_choice
from epilib.datasets import CHBMIT_FILE, SAME_PERSON, Bonn, Corpus, Record, chbmit_records
from epilib.datasets._layouts import _TUSZ_ANNOTATIONS, _TUSZ_FILE
from epilib.evaluation import correlated_groups
from epilib.io import EDF_SUFFIXES, Event, RecordingReader, read_events


def annotation_files(file: Path) -> list[Path]:
    """Return the files beside a recording that hold its seizures, the likeliest first."""
    stem = re.sub(r"_i?eeg$", "", file.stem, flags=re.IGNORECASE)
    names = [f"{stem}_events.tsv"]
    # Beside any other recording, a .csv of the same name is more likely a copy of its samples.
    endings = _TUSZ_ANNOTATIONS if _TUSZ_FILE.fullmatch(file.name) else (".tse", ".tse_bi")
    names += [file.stem + ending for ending in endings]
    if CHBMIT_FILE.fullmatch(file.name):
        names.append(f"{file.name[:5].lower()}-summary.txt")
    return [file.parent / name for name in names if (file.parent / name).is_file()]


def corpus_files(corpus: Corpus) -> Iterator[Path]:
    """Yield the recordings of a corpus, readable or not, and their annotation files."""
    paths = [record.path for record in corpus] + [corpus.folder / name for name in corpus.failures]
    for path in paths:
        yield path
        yield from annotation_files(path)


def _read_beside(file: Path) -> tuple[list[Event], str] | None:
    for source in annotation_files(file)[:1]:
        if not source.name.endswith("-summary.txt"):
            return read_events(source), source.name
        records, failures = chbmit_records(file.parent, [file])
        if failures:
            raise ValueError(failures[file.name])
        return list(records[0].events), source.name
    # Every EDF+ file can hold annotations, so having none does not show that it has no seizure.
    if file.suffix.lower() in EDF_SUFFIXES and (events := read_events(file)):
        return events, "the file's own annotations"
    return None


def find_annotations(file: Path, twins: Sequence[Record]) -> tuple[list[Event], str] | None:
    """Return a recording's annotated seizures and where they stand, if anywhere."""
    try:
        found = _read_beside(file)
    except (ValueError, OSError) as error:
        warnings.warn(f"the detections are not scored: {error}", stacklevel=2)
        return None
    if found is None and twins and twins[0].label is None:
        return list(twins[0].events), f"the annotations of {twins[0].name}"
    return found


def copies_in(corpus: Corpus, file: Path) -> list[Record]:
    """Return the records that are the file itself, a link to it or a copy of it."""
    found = []
    for record in corpus:
        with contextlib.suppress(OSError):
            if same_file(file, record.path) or filecmp.cmp(file, record.path, shallow=False):
                found.append(record)
    return found


def _named_patients(corpus: Corpus, parts: Sequence[str]) -> set[str]:
    """Return the patients whose id is one of the parts of a path, or begins one."""
    aliases = {patient.lower(): patient for patient in corpus.patients}
    aliases |= {case: person for case, person in SAME_PERSON.items() if person in aliases}
    return {
        patient
        for alias, patient in aliases.items()
        for part in parts
        if re.match(rf"{re.escape(alias)}([abc]?_|[-. ]|$)", part.lower())
    }


def without_patient(
    corpus: Corpus, file: Path, twins: Sequence[Record], leave_out: Sequence[str]
) -> tuple[Corpus, list[str]]:
    """Return the corpus without the file's patient, and sentences that say what was done."""
    own = {record.patient for record in twins}
    for resolve in (os.path.abspath, os.path.realpath):
        path, folder = Path(resolve(file)), Path(resolve(corpus.folder))
        if not twins and path.is_relative_to(folder):  # unlisted, for want of annotations
            own |= _named_patients(corpus, path.relative_to(folder).parts)
    patients = own | {check_choice("--leave-out", name, corpus.patients) for name in leave_out}
    kept = tuple(record for record in corpus if record.patient not in patients)
    if not kept:
        raise ValueError(
            f"nothing is left to train on without {', '.join(sorted(patients))}: --train needs "
            f"recordings of patients other than that of {file.name}"
        )
    said = []
    if twins and all(record.patient == record.name for record in twins):
        said.append(
            "The recording is in the training folder, so it is left out of training. It names no "
            "patient, so others of the same person may remain."
        )
    elif own:
        said.append(
            f"The recording is in the training folder, so its patient, {', '.join(sorted(own))}, "
            "is left out of training."
        )
    if patients - own:
        said.append(f"Left out of training, as asked: {', '.join(sorted(patients - own))}.")
    for patient in sorted(_named_patients(corpus, [file.name]) - patients):
        said.append(
            f"The training folder has a patient {patient} too. If that is the same person, give "
            f"--leave-out {patient}."
        )
    return replace(corpus, records=kept), said


def without_recording(data: Bonn, reader: RecordingReader) -> tuple[Bonn, list[str]]:
    """Return the Bonn set without the recording, if it is one of them, and what was done."""
    if reader.n_samples != data.signals.shape[1]:
        return data, []
    same = np.isclose(data.signals, reader.read().signals[0], atol=0.5).all(1)
    if not same.any():
        return data, []
    groups = correlated_groups(data.signals)
    kept = ~np.isin(groups, groups[same])
    rest = replace(data, signals=data.signals[kept], sets=data.sets[kept], names=data.names[kept])
    kin = f", with the {others} that correlate with it" if (others := np.sum(~kept) - 1) else ""
    return rest, [
        f"The recording is Bonn's {data.names[same][0]}, so it is left out of training{kin}. "
        "Bonn has no patient ids, so others of the same person remain."
    ]
