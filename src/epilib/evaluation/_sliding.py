"""Slide a pipeline over recordings: one job a recording, a few minutes in memory at a time."""

import math
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, delayed
from sklearn.base import clone
from sklearn.pipeline import Pipeline
from tqdm import tqdm

from epilib._cache import cached
from epilib._parallel import n_workers
from epilib._types import Floats, Strings
from epilib._validation import check_real
from epilib.datasets import BACKGROUND, Corpus, Cutter, Record, Select, Windows
from epilib.evaluation._steps import fitted_model, window_features
from epilib.io import RecordingReader

T = TypeVar("T")
Examples = tuple[Floats, Strings]  # features and labels

# Seizures are rare, so training sees a sample of the rest. Four to one is the balance of ABCD–E.
MOST_IMBALANCE = 4
MOST_PER_CLASS = 10_000
# The recordings share out this many windows to draw that sample from, but each may give 100.
_POOL, LEAST_SHARE = 40_000, 100

_WARNINGS_LOCK = threading.Lock()  # catch_warnings changes what all threads share


@dataclass(frozen=True)
class Slider:
    """A pipeline in two halves, the stateless features and the model, and the windows it sees."""

    features: Any
    model: Pipeline
    window: float
    step: float
    fs: float
    cache: bool

    @classmethod
    def of(
        cls, pipeline: Pipeline, window: float, step: float | None, fs: float, cache: bool
    ) -> "Slider":
        """Check the settings and split the pipeline."""
        names = [name for name, _ in pipeline.steps] if isinstance(pipeline, Pipeline) else []
        if len(names) < 2 or names[0] != "features":
            raise ValueError(
                "pipeline must be a Pipeline of a step named 'features', which needs no fit, and "
                f"a classifier after it, got {names or type(pipeline).__name__}"
            )
        fs = check_real("fs", fs, 0, open_low=True)
        window = check_real("window", window, 1 / fs)
        if step is None:
            step = min(window, max(window / 4, 1.0))
        step, fresh = check_real("step", step, 1 / fs, window), clone(pipeline)
        return cls(fresh[0], fresh[1:], window, step, fs, cache)

    def _cutter(self, channel: str | int | None, select: Select | None = None) -> Cutter:
        return Cutter(self.window, channel, self.fs, self.step, None, "seizure", "majority", select)

    def open(self, source: Any, channel: str | int | None) -> tuple[Record, RecordingReader]:
        """Open one channel of a record, a path or a recording in memory."""
        return self._cutter(channel).open(source)

    def describe(self, signals: Floats) -> Floats:
        """Return the features of a batch of windows."""
        return (cached(window_features) if self.cache else window_features)(self.features, signals)

    def _batches(
        self, record: Record, reader: RecordingReader, select: Select | None = None
    ) -> Iterator[tuple[Floats, Windows]]:
        empty = True
        for windows in self._cutter(None, select).cut(record, reader):
            empty = False
            yield self.describe(windows.signals), windows
        if empty:
            raise ValueError(
                f"it lasts {reader.duration:g} s, less than one window of {self.window:g} s"
            )

    def examples(self, record: Record, reader: RecordingReader, *, n_records: int) -> Examples:
        """Describe all of a recording's seizures, and evenly spaced windows of the rest."""
        others = (reader.duration - sum(event.duration for event in record.events)) / self.step
        every = max(1, math.ceil(others / max(LEAST_SHARE, _POOL // n_records)))

        def select(windows: Windows) -> Any:
            ordinary = windows.labels == (record.label or BACKGROUND)
            return ~ordinary | (np.round(windows.starts / self.step) % every == 0)

        return join([(X, windows.labels) for X, windows in self._batches(record, reader, select)])

    def fit(self, X: Floats, y: Strings) -> Pipeline:
        """Return the fitted model."""
        return (cached(fitted_model) if self.cache else fitted_model)(self.model, X, y)

    def classify(
        self, model: Pipeline, record: Record, reader: RecordingReader
    ) -> Iterator[tuple[Strings, Strings]]:
        """Yield the true and the predicted labels of every window, in batches."""
        for X, windows in self._batches(record, reader):
            predicted = model.predict(X)
            if BACKGROUND in model.classes_:
                # A flat line is a loose electrode, of which a classifier might say anything.
                low, high = windows.signals.min(1), windows.signals.max(1)
                predicted = np.where(high - low > 1e-9 * np.abs(high), predicted, BACKGROUND)
            yield windows.labels, predicted


def join(parts: Sequence[Examples]) -> Examples:
    """Put examples together."""
    return np.concatenate([X for X, _ in parts]), np.concatenate([y for _, y in parts])


def balance(X: Floats, y: Strings, source: str) -> Examples:
    """Thin out the common classes evenly, so that a model cannot score by ignoring the rare one."""
    classes, counts = np.unique(y, return_counts=True)
    if len(classes) < 2:
        raise ValueError(
            f"training needs windows of two classes, but all of {source} is {str(classes[0])!r}. "
            "A window counts as a seizure only if one covers half of it"
        )
    most = min(MOST_PER_CLASS, MOST_IMBALANCE * counts.min())
    kept = []
    for name, count in zip(classes, counts, strict=True):
        wanted = min(count, most)
        kept.append(np.flatnonzero(y == name)[np.arange(wanted) * count // wanted])
    rows = np.sort(np.concatenate(kept))
    return X[rows], y[rows]


def _attempt(
    job: Callable[[Record, RecordingReader], T],
    slider: Slider,
    record: Record,
    channel: str | int | None,
) -> tuple[T | str, list[str]]:
    """Return a job's result or why it failed, and the warnings, which a worker cannot show."""
    try:
        with _WARNINGS_LOCK, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            opened = slider.open(record, channel)
        return job(*opened), [str(warning.message) for warning in caught]
    except (ValueError, OSError) as error:
        return str(error), []


@dataclass
class Run:
    """A pass over a corpus, which remembers what went wrong and carries on."""

    slider: Slider
    channel: str | int | None
    n_jobs: int | None
    progress: bool
    failures: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def records(self, corpus: Corpus | Sequence[Record]) -> list[Record]:
        """List the records, and take over what the corpus says of itself."""
        records = list(corpus) if isinstance(corpus, Corpus | list | tuple) else []
        if not records or not all(isinstance(record, Record) for record in records):
            raise ValueError(
                "corpus must be a Corpus, as from open_corpus, or a list of one or more of its "
                f"records, got {corpus!r:.80}"
            )
        if isinstance(corpus, Corpus):
            self.failures.update(corpus.failures)
            self.notes += corpus.notes
        return records

    def map(self, title: str, calls: Sequence[Any]) -> list[Any]:
        """Run joblib's delayed calls, on whichever backend ``joblib.parallel_config`` has set."""
        results = Parallel(n_workers(self.n_jobs), return_as="generator")(calls)
        return list(tqdm(results, title, len(calls), disable=not self.progress))

    def each(
        self, title: str, jobs: Mapping[Record, Callable[[Record, RecordingReader], T]]
    ) -> dict[Record, T]:
        """Run each record's job, and return the results of those that can be read."""
        calls = [delayed(_attempt)(job, self.slider, r, self.channel) for r, job in jobs.items()]
        done: dict[Record, T] = {}
        for record, (result, notes) in zip(jobs, self.map(title, calls), strict=True):
            self.notes += [note for note in notes if note not in self.notes]
            if isinstance(result, str):
                self.failures[record.name] = result
            else:
                done[record] = result
        if not done:
            name = next(iter(jobs)).name
            raise ValueError(
                f"none of the {len(jobs)} recordings can be used. {name}: {self.failures[name]}"
            )
        return done

    def warn(self) -> None:
        """Say which recordings were left out."""
        if self.failures:
            name, reason = next(iter(self.failures.items()))
            warnings.warn(
                f"Recordings left out: {len(self.failures)}, listed in .failures. {name}: {reason}",
                stacklevel=3,
            )
