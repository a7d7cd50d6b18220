"""Train a pipeline to tell seizures from all else, and slide it over a recording."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._validation import check_choice
from epilib.datasets import BACKGROUND, SEIZURE, Bonn, Corpus, Record
from epilib.evaluation.detection._events import Detections, check_vote
from epilib.evaluation.detection._examples import Examples
from epilib.evaluation.detection._hold_out import is_copy
from epilib.evaluation.detection._model import Model, fit_model
from epilib.evaluation.detection._montage import Wanted
from epilib.evaluation.detection._relative import Relative
from epilib.evaluation.detection._run import NEEDS_ONSETS, Run
from epilib.evaluation.detection._scanner import LEAST_SHARE, Scanner
from epilib.evaluation.detection._search import search, too_eager
from epilib.io import is_seizure, resample


class DetectionWarning(UserWarning):
    """A note on one recording's detections, which is also in their ``notes``."""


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
    _slider: Scanner = field(repr=False)
    _model: Model = field(repr=False)
    _seen: frozenset[tuple[Path, int | None]] = field(repr=False)

    def detect(
        self,
        recording: Any,
        *,
        channel: Wanted = None,
        smoothing: float | None = None,
        threshold: float | None = None,
    ) -> Detections:
        """Find the seizures in one channel or several, reading ten minutes at a time.

        Parameters
        ----------
        recording : path-like, Record, Recording, RecordingReader or mne.io.Raw
            It is resampled to the pipeline's rate. Its annotations play no part.
        channel : str, int, list of them, or "all", optional
            As for :func:`train_detector`. They need not be the channels that were trained on.
        smoothing : float, optional
            The seconds around a moment whose windows vote on it. By default 10, or two steps if
            that is longer.
        threshold : float, optional
            The share of one channel's votes that a seizure must exceed: by default one half.
            For :class:`Relative` it is their mean probability, and by default what training chose
            for this many channels. A flat window votes against.

        Returns
        -------
        Detections
            Each of its ``notes`` is also given as a warning.
        """
        check_vote(smoothing, threshold)
        scanner = self._slider
        opened = scanner.open(recording, channel)
        found, passed_over, _ = search(scanner, self._model, opened, smoothing, threshold)
        notes = [f"{name} is {reason}, and is passed over." for name, reason in passed_over.items()]
        record = opened.record
        if any(row == record.row and is_copy(record.path, path) for path, row in self._seen):
            notes.append(
                f"The detector was trained on {record.name}, so its detections there "
                "flatter it. hold_out keeps a recording out of the training data."
            )
        in_alarm = sum(event.duration for event in found.events)
        notes += too_eager(scanner, in_alarm, found.duration, "the recording")
        for note in notes:
            warnings.warn(note, DetectionWarning, stacklevel=2)
        return replace(found, notes=tuple(notes))


def _seizure_classes(present: list[str], given: Collection[str] | str | None) -> list[str]:
    if given is not None:
        names = [given] if isinstance(given, str) else given
        return [check_choice("seizure_classes", name, present) for name in names]
    found = [name for name in present if is_seizure(name)]
    if not found:
        raise ValueError(
            f"none of the classes {', '.join(present)} is called seizure or ictal: name those "
            "that are in seizure_classes (--seizure-class in a command)"
        )
    return found


def _bonn_examples(scanner: Scanner, data: Bonn) -> list[Examples]:
    """Describe the windows of each set in one batch, since its recordings are short and alike."""
    signals, length = (
        resample(data.signals, data.fs, scanner.fs),
        round(scanner.window * scanner.fs),
    )
    room = signals.shape[1] - length
    if room < 0:
        raise ValueError(
            f"window must be at most {data.signals.shape[1] / data.fs:.1f} s, the length of a "
            f"Bonn recording, got {scanner.window:g}"
        )
    starts = np.arange(0, room + 0.5, max(scanner.step * scanner.fs, room / LEAST_SHARE))
    samples = starts.round().astype(int)[:, None] + np.arange(length)
    parts = []
    for letter in np.unique(data.sets):
        X = scanner.describe(signals[data.sets == letter][:, samples].reshape(-1, length))
        parts.append(Examples(X, np.full(len(X), letter), np.arange(len(X)), "", str(letter)))
    return parts


def train_detector(
    pipeline: Pipeline | Relative,
    corpus: Corpus | Sequence[Record] | Bonn,
    *,
    window: float,
    fs: float,
    channel: Wanted = None,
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
    pipeline : Pipeline or Relative
        From signals of shape (windows, samples) to labels, such as a paper's
        ``make_pipeline(fs)``. Its first step is named ``"features"`` and needs no fit.
        :class:`Relative` is the book's own detector.
    corpus : Corpus, list of Record, or Bonn
        The training data. :func:`hold_out` leaves out the patient that you mean to test on.
    window : float
        The seconds of signal behind one decision, such as a paper's ``WINDOW``.
    fs : float
        The sampling rate in Hz that the pipeline was made for; any other is an error. Recordings
        are resampled to it.
    channel : str, int, list of them, or "all", optional
        As in :func:`epilib.io.read_recording`. It may be left out if there is only one. "all" is
        as much of the longitudinal bipolar montage as a recording has, or else its EEG channels.
        Each channel is a case of its own, and one that is flat or missing is passed over.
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
    scanner = Scanner.of(pipeline, window, step, fs, cache)
    run = Run(scanner, channel, n_jobs, progress)
    records: list[Record] = []
    if isinstance(corpus, Bonn):
        if scanner.relative:
            raise ValueError(NEEDS_ONSETS.format("the Bonn set"))
        ictal = _seizure_classes(sorted(map(str, set(corpus.sets))), seizure_classes or "E")
        parts = _bonn_examples(scanner, corpus)
        if corpus.simulated:
            run.notes.append("The training set is simulated, and says nothing about real EEG.")
    else:
        records = run.records(corpus)
        present = sorted({record.label or SEIZURE for record in records})
        ictal = _seizure_classes(present, seizure_classes)
        parts = [part for channels in run.examples(records).values() for part in channels]
    run.warn()
    parts = [
        part._replace(y=np.where(np.isin(part.y, ictal), SEIZURE, BACKGROUND)) for part in parts
    ]
    model = fit_model(scanner, parts, "the corpus")
    run.notes += model.notes
    seen = frozenset((record.path.absolute(), record.row) for record in records)
    return Detector(model.n_windows, run.failures, run.all_notes(), scanner, model, seen)
