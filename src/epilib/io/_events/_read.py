"""Read the seizures from any file that can hold them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from epilib.io._edf import EDF_SUFFIXES, edf_annotations
from epilib.io._events._event import Event, Note
from epilib.io._events._pairing import seizures_among
from epilib.io._events._tables import table_notes, tse_notes
from epilib.io._limits import MAX_ANNOTATION_BYTES, check_file_size
from epilib.io._mne import MNE_SUFFIXES, is_raw, raw_annotations, read_raw


def _file_notes(file: Path) -> Iterator[Note]:
    suffix = file.suffix.lower()
    if suffix in EDF_SUFFIXES:
        return (Note(str(file), *note) for note in edf_annotations(file))
    if suffix in (*MNE_SUFFIXES, ".vmrk"):
        return (Note(str(file), *note) for note in raw_annotations(read_raw(file)))
    check_file_size(file, MAX_ANNOTATION_BYTES, "annotations")
    return tse_notes(file) if suffix in (".tse", ".tse_bi") else table_notes(file)


def read_events(path: Any) -> list[Event]:
    """Read the seizures in an annotation file.

    Parameters
    ----------
    path : path-like or mne.io.Raw
        A table such as SzCORE's ``events.tsv``; TUSZ's ``.tse``, ``.tse_bi``, ``.csv`` or
        ``.csv_bi``; or a recording with annotations of its own, such as EDF+.

    Returns
    -------
    list of Event
        In order of onset, with labels in lower case. A marker of a start and the next marker of
        an end make one seizure. Background is left out. So is any label that is not known to mean
        a seizure, with a warning.

    Raises
    ------
    ValueError
        If a seizure has no end or no start.
    """
    if is_raw(path):
        return seizures_among((Note("the Raw", *note) for note in raw_annotations(path)), "the Raw")
    file = Path(path).expanduser()
    return seizures_among(_file_notes(file), file)
