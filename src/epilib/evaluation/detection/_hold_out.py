"""Keep a recording, and its patient, out of the data that a detector is trained on."""

import contextlib
import filecmp
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, overload

import numpy as np

from epilib._paths import same_file
from epilib._validation import check_choice
from epilib.datasets import SAME_PERSON, Bonn, Corpus, Record
from epilib.evaluation._groups import correlated_groups
from epilib.io import RecordingReader, open_recording


def is_copy(file: Path, other: Path) -> bool:
    """Tell whether a file is another one, a link to it or an exact copy of it."""
    with contextlib.suppress(OSError):
        return same_file(file, other) or filecmp.cmp(file, other, shallow=False)
    return False


def copies_in(corpus: Corpus, file: Path) -> list[Record]:
    """Return the records that are the file itself, a link to it or a copy of it."""
    return [record for record in corpus if is_copy(file, record.path)]


def _named_patients(corpus: Corpus, parts: Sequence[str]) -> set[str]:
    """Return the patients whose id is one of the parts of a path, or begins one."""
    aliases = {patient.lower(): patient for patient in corpus.patients}
    # In BIDS, CHB-MIT's chb01 is sub-01.
    aliases |= {f"chb{p[4:]}": p for p in corpus.patients if re.fullmatch(r"sub-\d\d", p)}
    aliases |= {case: aliases[person] for case, person in SAME_PERSON.items() if person in aliases}
    return {
        patient
        for alias, patient in aliases.items()
        for part in parts
        if re.match(rf"{re.escape(alias)}([abc]?_|[-. ]|$)", part.lower())
    }


def _without_patient(
    corpus: Corpus, file: Path, leave_out: Sequence[str]
) -> tuple[Corpus, list[str]]:
    """Return the corpus without the file's patient, and sentences that say what was done."""
    twins = copies_in(corpus, file)
    own = {record.patient for record in twins}
    for resolve in (os.path.abspath, os.path.realpath):
        path, folder = Path(resolve(file)), Path(resolve(corpus.folder))
        if not twins and path.is_relative_to(folder):  # unlisted, for want of annotations
            own |= _named_patients(corpus, path.relative_to(folder).parts)
    patients = own | {check_choice("leave_out", name, corpus.patients) for name in leave_out}
    kept = tuple(record for record in corpus if record.patient not in patients)
    if not kept:
        raise ValueError(
            f"nothing is left to train on without {', '.join(sorted(patients))}: training needs "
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
            f"--leave-out {patient} (leave_out in Python)."
        )
    return replace(corpus, records=kept), said


def _without_recording(data: Bonn, reader: RecordingReader) -> tuple[Bonn, list[str]]:
    """Return the Bonn set without the recording, if it is one of them, and what was done."""
    if reader.n_samples != data.signals.shape[1]:
        return data, []
    matches = [np.isclose(data.signals, row, atol=0.5).all(1) for row in reader.read().signals]
    same = np.any(matches, axis=0)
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


@overload
def hold_out(
    data: Corpus, recording: Any, *, leave_out: str | Iterable[str] = ()
) -> tuple[Corpus, list[str]]: ...
@overload
def hold_out(
    data: Bonn, recording: Any, *, leave_out: str | Iterable[str] = ()
) -> tuple[Bonn, list[str]]: ...
def hold_out(
    data: Corpus | Bonn, recording: Any, *, leave_out: str | Iterable[str] = ()
) -> tuple[Corpus | Bonn, list[str]]:
    """Take a recording's patient out of the training data, before :func:`train_detector`.

    A corpus knows the recording if it lies in its folder, or is a link to or an exact copy of one
    of its files. The Bonn set knows it by its samples, and also loses those correlated with it.

    Parameters
    ----------
    data : Corpus or Bonn
    recording : path-like or Record
        The recording to be searched. For the Bonn set it may also be open or in memory.
    leave_out : str or list of str
        More patients of a corpus to take out: a clip or a converted copy is not recognised.

    Returns
    -------
    Corpus or Bonn
        What is left.
    list of str
        Sentences that say what was taken out, and what may remain.
    """
    patients = [leave_out] if isinstance(leave_out, str) else list(leave_out)
    if isinstance(data, Bonn):
        if patients:
            raise ValueError(f"the Bonn set names no patients to leave out, got {patients}")
        if isinstance(recording, Record):
            reader = recording.open()
        else:
            is_text = str(recording).lower().endswith(".txt")
            reader = open_recording(recording, data.fs if is_text else None)
        return _without_recording(data, reader)
    file = recording.path if isinstance(recording, Record) else recording
    if not isinstance(data, Corpus) or not isinstance(file, str | os.PathLike):
        raise ValueError(
            "hold_out takes a Corpus with a path or a Record, or the Bonn set with any recording, "
            f"got {type(data).__name__} with {type(recording).__name__}"
        )
    return _without_patient(data, Path(file).expanduser(), patients)
