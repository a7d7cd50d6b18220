"""A pass over a corpus: one job a recording."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from epilib._walk import each_record
from epilib.datasets import Corpus, Record
from epilib.evaluation.detection._examples import Examples
from epilib.evaluation.detection._montage import Wanted
from epilib.evaluation.detection._scanner import Opened, PassedOver, Scanner

T = TypeVar("T")
Job = Callable[[Opened], tuple[T, PassedOver]]

NEEDS_ONSETS = (
    "relative learns how a seizure differs from the minutes before it, so it needs recordings in "
    "which the seizures are annotated. In {}, each recording is of one class"
)
_WARNINGS_LOCK = threading.Lock()  # catch_warnings changes what all threads share


def _open_and(
    job: Job[T], scanner: Scanner, channel: Wanted, record: Record
) -> tuple[T, PassedOver, list[str]]:
    """Return what a job returns, and the warnings on opening, which a worker cannot show."""
    with _WARNINGS_LOCK, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        opened = scanner.open(record, channel)
    return *job(opened), [str(warning.message) for warning in caught]


@dataclass
class Run:
    """Passes over a corpus, which remember what went wrong and carry on."""

    scanner: Scanner
    channel: Wanted
    n_jobs: int | None
    progress: bool
    failures: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _passed_over: dict[str, PassedOver] = field(default_factory=dict)  # by record

    def records(self, corpus: Corpus | Sequence[Record]) -> list[Record]:
        """List the records, and take over what the corpus says of itself."""
        records = list(corpus) if isinstance(corpus, Corpus | list | tuple) else []
        if not records or not all(isinstance(record, Record) for record in records):
            raise ValueError(
                "corpus must be a Corpus, as from open_corpus, or a list of one or more of its "
                f"records, got {corpus!r:.80}"
            )
        if self.scanner.relative and any(record.label is not None for record in records):
            raise ValueError(NEEDS_ONSETS.format("class folders or a table of segments"))
        if isinstance(corpus, Corpus):
            self.failures.update(corpus.failures)
            self.notes += corpus.notes
        return records

    def each(self, title: str, jobs: Mapping[Record, Job[T]]) -> dict[Record, T]:
        """Run each record's job, and return the results of those that can be read."""
        work = [partial(_open_and, job, self.scanner, self.channel) for job in jobs.values()]
        outcomes = each_record(
            work, list(jobs), self.failures, title=title, n_jobs=self.n_jobs, progress=self.progress
        )
        done: dict[Record, T] = {}
        for record, (result, passed_over, notes) in outcomes:
            done[record], self._passed_over[record.name] = result, passed_over
            self.notes += notes
        if not done:
            name = next(iter(jobs)).name
            raise ValueError(
                f"none of the {len(jobs)} recordings can be used. {name}: {self.failures[name]}"
            )
        return done

    def examples(self, records: Sequence[Record]) -> dict[Record, list[Examples]]:
        """Describe each record's windows to train on."""
        job = partial(self.scanner.examples, n_records=len(records))
        return self.each("Describing", dict.fromkeys(records, job))

    def all_notes(self) -> tuple[str, ...]:
        """Return each note once, and one for each channel that was passed over."""
        places = defaultdict(list)
        for name, passed_over in self._passed_over.items():
            for channel_and_reason in passed_over.items():
                places[channel_and_reason].append(name)
        notes = list(dict.fromkeys(self.notes))
        for (channel, reason), names in places.items():
            more = f" and {len(names) - 1} more" if len(names) > 1 else ""
            notes.append(f"{channel} is {reason} in {names[0]}{more}, and is passed over there.")
        return tuple(notes)

    def warn(self) -> None:
        """Say which recordings were left out."""
        if self.failures:
            name, reason = next(iter(self.failures.items()))
            warnings.warn(
                f"Recordings left out: {len(self.failures)}, listed in .failures. {name}: {reason}",
                stacklevel=3,
            )
