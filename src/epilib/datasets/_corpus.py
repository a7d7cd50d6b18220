"""What every layout of a corpus is turned into: records with a patient and their seizures."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from epilib._validation import check_choice, check_real
from epilib.io import Channels, Event, Recording, RecordingReader, open_recording, read_segments


@dataclass(frozen=True)
class Record:
    """One recording of a corpus.

    Attributes
    ----------
    path : Path
        The file of signals.
    patient : str
        The same for all recordings of one person.
    events : tuple of Event
        Its seizures.
    split : str
        ``"train"``, ``"dev"`` or ``"eval"`` where the corpus is divided so, and otherwise empty.
    name : str
        Its path within the corpus.
    label : str or None
        The class of the whole recording, in class folders or a table of segments.
    fs : float or None
        The sampling rate, if the file does not state it.
    previous_end, next_onset : float
        When the patient's nearest seizures in other files end and begin, in seconds from the
        beginning of this one. Infinite if unknown.
    row : int or None
        Its position from 0, if the file is a table with a segment in each row.
    """

    path: Path
    patient: str
    events: tuple[Event, ...] = ()
    split: str = ""
    name: str = ""
    label: str | None = None
    fs: float | None = None
    previous_end: float = -math.inf
    next_onset: float = math.inf
    row: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "path", Path(self.path))
        object.__setattr__(self, "events", tuple(sorted(self.events)))
        object.__setattr__(self, "name", self.name or str(self.path))

    def open(self, channels: Channels = None) -> RecordingReader:
        """Open the recording, with all its channels or those named."""
        if self.row is None:
            return open_recording(self.path, self.fs, channels=channels)
        rate = check_real(f"the fs of {self.name}", self.fs, 0, open_low=True)
        segment = Recording(read_segments(self.path).signals[[self.row]], rate, ["ch1"])
        return open_recording(segment, channels=channels)


@dataclass(frozen=True, repr=False)
class Corpus:
    """The recordings in a folder. It has a length, and can be indexed and looped over.

    Attributes
    ----------
    folder : Path
        Where it is.
    layout : {"bids", "chbmit", "tusz", "classes", "segments"}
        How it is arranged.
    records : tuple of Record
        The recordings, in order of name.
    failures : dict
        For each recording left out because its annotations cannot be read, the reason.
    notes : tuple of str
        What to bear in mind when reading results from it.
    simulated : bool
        Whether :func:`simulate_tusz` wrote it.
    names_patients : bool
        False if each ``patient`` is only a file or a recording, for want of ids.
    """

    folder: Path
    layout: str
    records: tuple[Record, ...]
    failures: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    simulated: bool = False
    names_patients: bool = True

    def __len__(self) -> int:
        return len(self.records)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __getitem__(self, index: int) -> Record:
        return self.records[index]

    def __repr__(self) -> str:
        kind = f"simulated {self.layout}" if self.simulated else self.layout
        seizures = sum(len(record.events) for record in self)
        groups = "groups" if self.layout == "segments" and not self.names_patients else "patients"
        size = f"{len(self)} records, {len(self.patients)} {groups}, {seizures} seizures"
        return f"<Corpus ({kind}): {size}>"

    @property
    def patients(self) -> list[str]:
        """The patients, in order."""
        return sorted({record.patient for record in self})

    def subset(
        self, *, patients: str | Iterable[str] | None = None, split: str | None = None
    ) -> "Corpus":
        """Return the part of the corpus with the given patients, in the given split."""
        records = self.records
        if patients is not None:
            known = self.patients
            names = [patients] if isinstance(patients, str) else patients
            chosen = {check_choice("patients", name, known) for name in names}
            records = tuple(record for record in records if record.patient in chosen)
        if split is not None:
            check_choice("split", split, sorted({record.split for record in self}))
            records = tuple(record for record in records if record.split == split)
        return replace(self, records=records)
