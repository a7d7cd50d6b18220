"""Slide a window over every channel of a recording, with a few minutes in memory at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone
from sklearn.pipeline import Pipeline

from epilib._cache import cached
from epilib._types import Floats, Ints, Strings
from epilib._validation import check_real
from epilib.datasets import BACKGROUND, Cutter, Record, Select, Windows
from epilib.evaluation.detection._examples import Examples
from epilib.evaluation.detection._montage import (
    Wanted,
    choose_channels,
    is_several,
    lanes,
    open_channels,
)
from epilib.evaluation.detection._relative import Baseline, Relative, as_pipeline
from epilib.evaluation.detection._steps import window_features
from epilib.io import RecordingReader

# The recordings share out this many windows to draw a training sample from, but each may give 100.
_POOL, LEAST_SHARE = 40_000, 100
_STRETCH = 30  # windows in a row that Relative samples, since its threshold is for their average

#: Why each channel that was asked for is passed over: it is "missing" or "flat".
PassedOver = dict[str, str]


class Opened(NamedTuple):
    """A recording's channels, and the names of those that it lacks."""

    record: Record
    reader: RecordingReader
    missing: list[str]

    def passed_over(self, alive: NDArray[np.bool_]) -> PassedOver:
        """Name the missing channels, and those that were never ``alive``."""
        flat = [name for name, seen in zip(self.reader.channels, alive, strict=True) if not seen]
        return dict.fromkeys(self.missing, "missing") | dict.fromkeys(flat, "flat")


class Batch(NamedTuple):
    """Some windows of all channels."""

    X: Floats  # of shape (channels, windows, features)
    alive: NDArray[np.bool_]  # (channels, windows): a flat line is a loose electrode
    labels: Strings
    places: Ints


def _alive(signals: Floats) -> NDArray[np.bool_]:
    low, high = signals.min(1), signals.max(1)
    return high - low > 1e-9 * np.abs(high)


def _split(pipeline: Pipeline, fs: float) -> tuple[Any, Pipeline]:
    names = [name for name, _ in pipeline.steps] if isinstance(pipeline, Pipeline) else []
    if len(names) < 2 or names[0] != "features":
        raise ValueError(
            "pipeline must be Relative(), or a Pipeline of a step named 'features', which needs no "
            f"fit, and a classifier after it, got {names or type(pipeline).__name__}"
        )
    built_for = getattr(pipeline["features"], "fs", None)
    if built_for is not None and not math.isclose(built_for, fs, rel_tol=1e-6):
        raise ValueError(
            f"the pipeline was built for {built_for:g} Hz, but fs is {fs:g}. Build it with "
            f"make_pipeline({fs:g}), or give fs={built_for:g} to have the recordings resampled"
        )
    fresh = clone(pipeline)
    return fresh[0], fresh[1:]


@dataclass(frozen=True)
class Scanner:
    """A pipeline in two halves, the stateless features and the classifier, and its windows."""

    features: Any
    classifier: Pipeline
    relative: Relative | None
    window: float
    step: float
    fs: float
    cache: bool

    @classmethod
    def of(
        cls, method: Pipeline | Relative, window: float, step: float | None, fs: float, cache: bool
    ) -> "Scanner":
        """Check the settings and split the pipeline."""
        fs = check_real("fs", fs, 0, open_low=True)
        window = check_real("window", window, 1 / fs)
        if step is None:
            step = min(window, max(window / 4, 1.0))
        step = check_real("step", step, 1 / fs, window)
        relative = method if isinstance(method, Relative) else None
        features, classifier = _split(as_pipeline(relative, fs) if relative else method, fs)
        if relative:  # a bad rate or window is then one error, and not one for each recording
            features.transform(np.zeros((1, round(window * fs))))
        return cls(features, classifier, relative, window, step, fs, cache)

    def _cutter(self, channel: Any = None, select: Select | None = None) -> Cutter:
        return Cutter(
            window=self.window,
            channel=channel,
            fs=self.fs,
            step=self.step,
            preprocess=None,
            labels="seizure",
            edges="majority",
            select=select,
        )

    def open(self, source: Any, channel: Wanted) -> Opened:
        """Open the channels of a record, a path or a recording in memory."""
        if not is_several(channel):
            return Opened(*self._cutter(channel).open(source), missing=[])
        found, missing = choose_channels(source, channel)
        record, _ = self._cutter(found[0]).open(source)
        return Opened(record, open_channels(source, found)[0], missing)

    def describe(self, signals: Floats) -> Floats:
        """Return the features of a batch of windows."""
        return (cached(window_features) if self.cache else window_features)(self.features, signals)

    def _places(self, windows: Windows) -> Ints:
        return np.round(windows.starts / self.step).astype(np.int64)

    def _lane(
        self, record: Record, lane: RecordingReader, select: Select | None
    ) -> Iterator[Batch]:
        baseline = Baseline(self.relative, self.step) if self.relative else None
        for windows in self._cutter(select=select).cut(record, lane):
            X, alive = self.describe(windows.signals), _alive(windows.signals)
            if baseline:
                known = np.where(alive[:, None] & np.isfinite(X), X, np.nan)
                X = np.nan_to_num(baseline.change(known))  # an undefined feature has not changed
            yield Batch(X[None], alive[None], windows.labels, self._places(windows))

    def scan(self, opened: Opened, select: Select | None = None) -> Iterator[Batch]:
        """Describe the windows of every channel, in order of time."""
        record, reader, _ = opened
        empty = True
        for parts in zip(*(self._lane(record, x, select) for x in lanes(reader)), strict=True):
            empty = False
            X, alive = np.vstack([p.X for p in parts]), np.vstack([p.alive for p in parts])
            yield parts[0]._replace(X=X, alive=alive)
        if empty:
            raise ValueError(
                f"it lasts {reader.duration:g} s, less than one window of {self.window:g} s: "
                "give a shorter window (--window in a command)"
            )

    def _sample(self, opened: Opened, n_records: int) -> Iterator[Batch]:
        """Describe all of a recording's seizures, and evenly spaced windows of the rest."""
        record, reader, _ = opened
        others = (reader.duration - sum(event.duration for event in record.events)) / self.step
        share = max(LEAST_SHARE, _POOL // n_records) / len(reader.channels)
        ordinary = record.label or BACKGROUND
        if self.relative is None:
            every = max(1, math.ceil(others / share))
            yield from self.scan(
                opened, lambda w: (w.labels != ordinary) | (self._places(w) % every == 0)
            )
            return
        every = max(1, math.ceil(others / max(share, _STRETCH)))
        for X, alive, labels, places in self.scan(opened):  # the baseline needs every window
            kept = (labels != ordinary) | (places // _STRETCH % every == (every - 1) // 2)
            yield Batch(X[:, kept], alive[:, kept], labels[kept], places[kept])

    def examples(self, opened: Opened, *, n_records: int) -> tuple[list[Examples], PassedOver]:
        """Return a recording's windows to train on. Each channel counts as a case of its own."""
        batches, record = list(self._sample(opened, n_records)), opened.record
        X, alive = np.hstack([b.X for b in batches]), np.hstack([b.alive for b in batches])
        y, places = np.hstack([b.labels for b in batches]), np.hstack([b.places for b in batches])
        used = np.asarray(alive.any(1))
        if not used.any():
            raise ValueError(f"it is flat in {', '.join(opened.reader.channels)}")
        parts = []
        for row in np.flatnonzero(used):
            kept = alive[row] if self.relative else slice(None)
            parts.append(Examples(X[row, kept], y[kept], places[kept], record.patient, record.name))
        return parts, opened.passed_over(used)
