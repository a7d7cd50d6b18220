"""Cross-validation of a whole corpus in which no patient is both trained and tested on."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import delayed
from sklearn.pipeline import Pipeline

from epilib._validation import check_int
from epilib.datasets import BACKGROUND, SEIZURE, Corpus, Record
from epilib.evaluation._events import Detections, EventScores, check_vote, percent, score_events
from epilib.evaluation._sliding import Examples, Run, Slider, balance, join
from epilib.io import RecordingReader

_MOST_LEFT_OUT_SINGLY = 25  # patients
_USUAL_FOLDS = 10


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The scores of a pipeline on patients that it was not trained on.

    Attributes
    ----------
    patients : DataFrame
        A row a patient: ``recordings``, ``hours``, ``windows`` and their ``accuracy`` in percent.
        With annotated seizures also the windows' ``sensitivity`` and ``specificity``, and the
        events' ``seizures``, ``found``, ``false_alarms`` and ``false_alarms_per_day``.
    total : dict
        The same for all patients together.
    confusion : DataFrame
        The windows of each true class, a row, by predicted class.
    events : EventScores or None
        The scores of all events. None for class folders, which have no events.
    folds : list of list of str
        The patients that each fold tested.
    failures : dict
        For each recording that was left out, the reason.
    notes : tuple of str
        What to bear in mind, such as that the files name no patients.
    """

    patients: pd.DataFrame = field(repr=False)
    total: Mapping[str, float]
    confusion: pd.DataFrame = field(repr=False)
    events: EventScores | None = field(repr=False)
    folds: list[list[str]] = field(repr=False)
    failures: Mapping[str, str]
    notes: tuple[str, ...]


class _Tested(NamedTuple):
    pairs: Counter[tuple[str, str]]  # of a true and a predicted label
    scores: EventScores


def _test(
    slider: Slider,
    model: Pipeline,
    vote: tuple[float, float],
    record: Record,
    reader: RecordingReader,
) -> _Tested:
    pairs: Counter[tuple[str, str]] = Counter()
    flags = []
    for truth, said in slider.classify(model, record, reader):
        pairs.update(zip(truth.tolist(), said.tolist(), strict=True))
        flags.append(said == SEIZURE)
    if record.label is not None:
        return _Tested(pairs, EventScores(duration=reader.duration))
    found = Detections(np.concatenate(flags), slider.window, slider.step, reader.duration, *vote)
    # Opening the record has already reported any seizure beyond its end.
    reference = [event for event in record.events if event.onset < reader.duration]
    return _Tested(pairs, score_events(reference, found.events, duration=reader.duration))


def _pool(tested: Iterable[_Tested]) -> _Tested:
    pairs, scores = zip(*tested, strict=True)
    return _Tested(sum(pairs, Counter()), sum(scores, EventScores()))


def _row(tested: Sequence[_Tested], annotated: bool) -> dict[str, Any]:
    pairs, scores = _pool(tested)
    right = sum(count for (truth, said), count in pairs.items() if truth == said)
    row = {
        "recordings": len(tested),
        "hours": scores.duration / 3600,
        "windows": pairs.total(),
        "accuracy": percent(right, pairs.total()),
    }
    if annotated:
        for name, label in (("sensitivity", SEIZURE), ("specificity", BACKGROUND)):
            present = pairs[label, SEIZURE] + pairs[label, BACKGROUND]
            row[name] = percent(pairs[label, label], present)
        for name in ("seizures", "found", "false_alarms", "false_alarms_per_day"):
            row[name] = getattr(scores, name)
    return row


def _check_patients(patients: set[str], n_folds: int | None) -> None:
    if len(patients) < 2:
        raise ValueError(
            f"cross-validation by patient needs two or more patients, got only {min(patients)}"
        )
    if n_folds is not None:
        check_int("n_folds", n_folds, 2, len(patients))


def _deal(classes: Mapping[str, set[str]], n_folds: int | None) -> list[list[str]]:
    """Deal the patients into folds like cards, sorted so that each class is spread over them."""
    _check_patients(set(classes), n_folds)
    if n_folds is None:
        n_folds = len(classes) if len(classes) <= _MOST_LEFT_OUT_SINGLY else _USUAL_FOLDS
    order = sorted(classes, key=lambda patient: (sorted(classes[patient]), patient))
    return [sorted(order[fold::n_folds]) for fold in range(n_folds)]


def _training_set(examples: Mapping[Record, Examples], held_out: list[str]) -> Examples:
    held = set(held_out)
    X, y = join([part for record, part in examples.items() if record.patient not in held])
    return balance(X, y, f"the corpus without {', '.join(held_out[:3])}")


def evaluate_by_patient(
    pipeline: Pipeline,
    corpus: Corpus | Sequence[Record],
    *,
    window: float,
    fs: float,
    channel: str | int | None = None,
    step: float | None = None,
    n_folds: int | None = None,
    smoothing: float = 10.0,
    threshold: float = 0.5,
    n_jobs: int | None = 1,
    progress: bool = False,
    cache: bool = True,
) -> Evaluation:
    """Classify every window of a corpus with a model that never saw its patient.

    Training is thinned as in :func:`train_detector`; testing is not. With class folders, each
    folder is a class. With annotations, the decisions also become events, which are scored.

    Parameters
    ----------
    pipeline, window, fs, channel, step, n_jobs, progress, cache
        As for :func:`train_detector`.
    corpus : Corpus or list of Record
        The recordings of two or more patients.
    n_folds : int, optional
        By default each patient is left out in turn, or a tenth of them if there are over 25.
    smoothing, threshold : float
        As for :meth:`Detector.detect`.

    Returns
    -------
    Evaluation
        A recording that cannot be read is left out, with a warning, and listed in ``failures``.
    """
    check_vote(smoothing, threshold)
    slider = Slider.of(pipeline, window, step, fs, cache)
    run = Run(slider, channel, n_jobs, progress)
    records = run.records(corpus)
    _check_patients({record.patient for record in records}, n_folds)
    job = partial(slider.examples, n_records=len(records))
    examples = run.each("Describing", dict.fromkeys(records, job))

    classes: dict[str, set[str]] = defaultdict(set)
    for record, (_, y) in examples.items():
        classes[record.patient].update(y.tolist())
    folds = _deal(classes, n_folds)
    fits = [delayed(slider.fit)(*_training_set(examples, fold)) for fold in folds]
    tests: dict[str, partial[_Tested]] = {}
    for fold, model in zip(folds, run.map("Training", fits), strict=True):
        tests |= dict.fromkeys(fold, partial(_test, slider, model, (smoothing, threshold)))
    tested = run.each("Testing", {record: tests[record.patient] for record in examples})
    run.warn()

    for name, count in Counter(name for found in classes.values() for name in found).items():
        if count == 1:
            run.notes.append(f"Only one patient has the class {name}, so it can never be right.")
    annotated = all(record.label is None for record in records)
    by_patient = defaultdict(list)
    for record, result in tested.items():
        by_patient[record.patient].append(result)
    rows = {patient: _row(by_patient[patient], annotated) for patient in sorted(by_patient)}
    pairs, scores = _pool(tested.values())
    names = sorted({name for pair in pairs for name in pair})
    confusion = pd.DataFrame([[pairs[a, b] for b in names] for a in names], names, names)
    return Evaluation(
        patients=pd.DataFrame.from_dict(rows, orient="index").rename_axis("patient"),
        total=_row(list(tested.values()), annotated),
        confusion=confusion.rename_axis(index="true", columns="predicted"),
        events=scores if annotated else None,
        folds=folds,
        failures=run.failures,
        notes=tuple(run.notes),
    )
