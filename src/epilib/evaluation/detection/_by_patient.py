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

from epilib._parallel import one_blas_thread
from epilib._validation import check_int
from epilib._walk import in_order
from epilib.datasets import BACKGROUND, SEIZURE, Corpus, Record
from epilib.evaluation.detection._events import Detections, check_vote
from epilib.evaluation.detection._examples import Examples
from epilib.evaluation.detection._model import Model, fit_model
from epilib.evaluation.detection._montage import Wanted
from epilib.evaluation.detection._relative import Relative
from epilib.evaluation.detection._run import Job, Run
from epilib.evaluation.detection._scanner import Opened, PassedOver, Scanner
from epilib.evaluation.detection._scores import EventScores, percent, score_events, summarise
from epilib.evaluation.detection._search import classify, search, too_eager

_EVENT_COLUMNS = (
    *("seizures", "found", "false_alarms", "false_alarms_per_day"),
    *("seizure_time_in_alarm", "other_time_in_alarm", "median_delay", "overlapped"),
)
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
        events' ``seizures``, ``found``, ``false_alarms``, ``false_alarms_per_day``,
        ``seizure_time_in_alarm``, ``other_time_in_alarm``, ``median_delay`` and ``overlapped``.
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
    summary : DataFrame or None
        The events' sensitivity, precision, F1 and false alarms a day, in two rows: ``pooled``,
        and the ``mean over patients`` that SzCORE reports.
    detections : dict
        The :class:`Detections` of each Record, if they were kept.
    """

    patients: pd.DataFrame = field(repr=False)
    total: Mapping[str, float]
    confusion: pd.DataFrame = field(repr=False)
    events: EventScores | None = field(repr=False)
    folds: list[list[str]] = field(repr=False)
    failures: Mapping[str, str]
    notes: tuple[str, ...]
    summary: pd.DataFrame | None = field(default=None, repr=False)
    detections: Mapping[Record, Detections] = field(default_factory=dict, repr=False)


class _Tested(NamedTuple):
    pairs: Counter[tuple[str, str]]  # of a true and a predicted label
    scores: EventScores
    detections: Detections | None = None


def _test(
    opened: Opened,
    *,
    scanner: Scanner,
    model: Model,
    smoothing: float | None,
    threshold: float | None,
    keep: bool,
) -> tuple[_Tested, PassedOver]:
    record, duration = opened.record, opened.reader.duration
    if record.label is not None:
        said, passed_over = classify(scanner, model, opened)
        pairs = Counter((record.label, label) for label in said.tolist())
        return _Tested(pairs, EventScores(duration=duration)), passed_over
    found, passed_over, annotated = search(scanner, model, opened, smoothing, threshold)
    truth, flagged = (np.where(x, SEIZURE, BACKGROUND).tolist() for x in (annotated, found.flags))
    # Opening the record has already reported any seizure beyond its end.
    reference = [event for event in record.events if event.onset < duration]
    scores = score_events(reference, found.events, duration=duration)
    pairs = Counter(zip(truth, flagged, strict=True))
    return _Tested(pairs, scores, found if keep else None), passed_over


def _pool(tested: Iterable[_Tested]) -> tuple[Counter[tuple[str, str]], EventScores]:
    pairs, scores, _ = zip(*tested, strict=True)
    return sum(pairs, Counter()), sum(scores, EventScores())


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
        for name in _EVENT_COLUMNS:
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


def _fit_without(scanner: Scanner, parts: Sequence[Examples], held_out: list[str]) -> Model:
    held = set(held_out)
    kept = [part for part in parts if part.patient not in held]
    return fit_model(scanner, kept, f"the corpus without {', '.join(held_out[:3])}")


def _evaluation(
    run: Run, tested: Mapping[Record, _Tested], folds: list[list[str]], annotated: bool
) -> Evaluation:
    by_patient = defaultdict(list)
    for record, result in tested.items():
        by_patient[record.patient].append(result)
    rows = {patient: _row(by_patient[patient], annotated) for patient in sorted(by_patient)}
    pairs, scores = _pool(tested.values())
    names = sorted({name for pair in pairs for name in pair})
    confusion = pd.DataFrame([[pairs[a, b] for b in names] for a in names], names, names)
    wrong, other = scores.detected - scores.overlap, scores.duration - scores.annotated
    run.notes += too_eager(run.scanner, wrong, other, "the time outside seizures")
    return Evaluation(
        patients=pd.DataFrame.from_dict(rows, orient="index").rename_axis("patient"),
        total=_row(list(tested.values()), annotated),
        confusion=confusion.rename_axis(index="true", columns="predicted"),
        events=scores if annotated else None,
        folds=folds,
        failures=run.failures,
        notes=run.all_notes(),
        summary=summarise([_pool(own)[1] for own in by_patient.values()]) if annotated else None,
        detections={r: t.detections for r, t in tested.items() if t.detections is not None},
    )


def evaluate_by_patient(
    pipeline: Pipeline | Relative,
    corpus: Corpus | Sequence[Record],
    *,
    window: float,
    fs: float,
    channel: Wanted = None,
    step: float | None = None,
    n_folds: int | None = None,
    smoothing: float | None = None,
    threshold: float | None = None,
    n_jobs: int | None = 1,
    progress: bool = False,
    cache: bool = True,
    keep_detections: bool = False,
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
    smoothing, threshold : float, optional
        As for :meth:`Detector.detect`. :class:`Relative` chooses its threshold in each fold.
    keep_detections : bool
        Whether to return every recording's detections, to vote again or to draw them.

    Returns
    -------
    Evaluation
        A recording that cannot be read is left out, with a warning, and listed in ``failures``.
    """
    check_vote(smoothing, threshold)
    scanner = Scanner.of(pipeline, window, step, fs, cache)
    run = Run(scanner, channel, n_jobs, progress)
    records = run.records(corpus)
    _check_patients({record.patient for record in records}, n_folds)
    examples = run.examples(records)

    parts = [part for channels in examples.values() for part in channels]
    classes: dict[str, set[str]] = defaultdict(set)
    for part in parts:
        classes[part.patient].update(part.y.tolist())
    folds = _deal(classes, n_folds)
    fits = [delayed(_fit_without)(scanner, parts, fold) for fold in folds]
    with one_blas_thread():
        models = list(in_order(fits, title="Training", n_jobs=n_jobs, progress=progress))
    test = partial(
        _test, scanner=scanner, smoothing=smoothing, threshold=threshold, keep=keep_detections
    )
    tests: dict[str, Job[_Tested]] = {}
    for fold, model in zip(folds, models, strict=True):
        tests |= dict.fromkeys(fold, partial(test, model=model))
        run.notes += model.notes
    tested = run.each("Testing", {record: tests[record.patient] for record in examples})
    run.warn()

    for name, count in Counter(name for found in classes.values() for name in found).items():
        if count == 1:
            run.notes.append(f"Only one patient has the class {name}, so it can never be right.")
    return _evaluation(run, tested, folds, all(record.label is None for record in records))
