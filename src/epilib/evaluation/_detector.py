"""Train a pipeline to tell seizures from all else, and slide it over a recording."""

import os
import warnings
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._validation import check_choice
from epilib.datasets import BACKGROUND, SEIZURE, Bonn, Corpus, Record
from epilib.evaluation._events import Detections, check_vote
from epilib.evaluation._sliding import LEAST_SHARE, Examples, Run, Slider, balance, join
from epilib.io import resample
from epilib.io._events import _SEIZURE


@dataclass(frozen=True, eq=False)
class Detector:
    """A trained pipeline, ready to slide over recordings. :func:`train_detector` makes one.

    Attributes
    ----------
    n_windows : dict
        How many ``"seizure"`` and ``"background"`` windows it was trained on.
    failures : dict
        For each training recording that was left out, the reason.
    notes : tuple of str
        What to bear in mind about the training data.
    """

    n_windows: Mapping[str, int]
    failures: Mapping[str, str]
    notes: tuple[str, ...]
    _slider: Slider = field(repr=False)
    _model: Pipeline = field(repr=False)
    _seen: frozenset[str] = field(repr=False)

    def detect(
        self,
        recording: Any,
        *,
        channel: str | int | None = None,
        smoothing: float = 10.0,
        threshold: float = 0.5,
    ) -> Detections:
        """Find the seizures in one channel, reading ten minutes at a time.

        Parameters
        ----------
        recording : path-like, Record, Recording, RecordingReader or mne.io.Raw
            It is resampled to the pipeline's rate. Its annotations play no part.
        channel : str or int, optional
            As in :func:`epilib.io.read_recording`. It may be left out if there is only one.
        smoothing, threshold : float
            A moment belongs to a seizure if more than ``threshold`` of the windows in the
            ``smoothing`` seconds around it say so. A flat window never says so.

        Returns
        -------
        Detections
        """
        check_vote(smoothing, threshold)
        slider = self._slider
        record, reader = slider.open(recording, channel)
        if os.path.realpath(record.path) in self._seen:
            warnings.warn(
                f"The detector was trained on {record.name}, so its detections there flatter it",
                stacklevel=2,
            )
        flags = [said == SEIZURE for _, said in slider.classify(self._model, record, reader)]
        return Detections(
            np.concatenate(flags), slider.window, slider.step, reader.duration, smoothing, threshold
        )


def _seizure_classes(present: list[str], given: Collection[str] | str | None) -> list[str]:
    if given is not None:
        names = [given] if isinstance(given, str) else given
        return [check_choice("seizure_classes", name, present) for name in names]
    found = [name for name in present if _SEIZURE.fullmatch(name.lower())]
    if not found:
        raise ValueError(
            f"none of the classes {', '.join(present)} is called seizure or ictal: name those "
            "that are in seizure_classes (--seizure-class in a command)"
        )
    return found


def _bonn_examples(slider: Slider, data: Bonn) -> list[Examples]:
    """Describe the windows of each set in one batch, since its recordings are short and alike."""
    signals, length = resample(data.signals, data.fs, slider.fs), round(slider.window * slider.fs)
    room = signals.shape[1] - length
    if room < 0:
        raise ValueError(
            f"window must be at most {data.signals.shape[1] / data.fs:.1f} s, the length of a "
            f"Bonn recording, got {slider.window:g}"
        )
    starts = np.arange(0, room + 0.5, max(slider.step * slider.fs, room / LEAST_SHARE))
    samples = starts.round().astype(int)[:, None] + np.arange(length)
    parts = []
    for letter in np.unique(data.sets):
        X = slider.describe(signals[data.sets == letter][:, samples].reshape(-1, length))
        parts.append((X, np.full(len(X), letter)))
    return parts


def train_detector(
    pipeline: Pipeline,
    corpus: Corpus | Sequence[Record] | Bonn,
    *,
    window: float,
    fs: float,
    channel: str | int | None = None,
    step: float | None = None,
    seizure_classes: Collection[str] | str | None = None,
    n_jobs: int | None = 1,
    progress: bool = False,
    cache: bool = True,
) -> Detector:
    """Train a pipeline on the windows of a corpus, as seizure against background.

    A window has the label that covers most of it. The commoner class is thinned evenly to four
    times the size of the other, and each to 10,000 windows.

    Parameters
    ----------
    pipeline : Pipeline
        From signals of shape (windows, samples) to labels, such as a paper's
        ``make_pipeline(fs)``. Its first step is named ``"features"`` and needs no fit.
    corpus : Corpus, list of Record, or Bonn
        The training data. Leave out the patients whose recordings you mean to test on.
    window : float
        The seconds of signal behind one decision, such as a paper's ``WINDOW``.
    fs : float
        The sampling rate in Hz that the pipeline was made for. Recordings are resampled to it.
    channel : str or int, optional
        As in :func:`epilib.io.read_recording`. It may be left out if there is only one.
    step : float, optional
        Seconds from one window to the next, at most ``window``. By default a quarter of the
        window, but no less than a second.
    seizure_classes : str or list of str, optional
        The class folders or Bonn sets that hold seizures. By default set E, or a folder with a
        name such as ``seizure`` or ``ictal``.
    n_jobs : int
        How many recordings to work on at once; -1 is one for each core. To use a Dask cluster,
        give -1 inside ``joblib.parallel_config("dask")``.
    progress : bool
        Whether to show a progress bar.
    cache : bool
        Whether to keep features and the fitted model in ``EPILIB_CACHE``, so that an interrupted
        run resumes.

    Returns
    -------
    Detector
        A recording that cannot be read is left out, with a warning, and listed in ``failures``.
    """
    slider = Slider.of(pipeline, window, step, fs, cache)
    run = Run(slider, channel, n_jobs, progress)
    records: list[Record] = []
    if isinstance(corpus, Bonn):
        ictal = _seizure_classes(sorted(map(str, set(corpus.sets))), seizure_classes or "E")
        parts = _bonn_examples(slider, corpus)
        if corpus.simulated:
            run.notes.append("The training set is simulated, and says nothing about real EEG.")
    else:
        records = run.records(corpus)
        present = sorted({record.label or SEIZURE for record in records})
        ictal = _seizure_classes(present, seizure_classes)
        job = partial(slider.examples, n_records=len(records))
        parts = list(run.each("Describing", dict.fromkeys(records, job)).values())
    run.warn()
    X, y = join(parts)
    X, y = balance(X, np.where(np.isin(y, ictal), SEIZURE, BACKGROUND), "the corpus")
    seen = frozenset(os.path.realpath(record.path) for record in records)
    counts = dict(Counter(y.tolist()))
    return Detector(counts, run.failures, tuple(run.notes), slider, slider.fit(X, y), seen)
