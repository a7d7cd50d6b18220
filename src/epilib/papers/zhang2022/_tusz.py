"""Seizure types on the TUH Seizure Corpus: Table 2, Figure 5 and the weighted F1 score."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike

import numpy as np
import pandas as pd
from scipy import signal
from sklearn.metrics import confusion_matrix, f1_score

from epilib._types import Floats, Strings
from epilib._walk import each_record
from epilib.datasets import Record, iter_windows, open_corpus
from epilib.evaluation import Result
from epilib.papers.zhang2022._features import WINDOW, WindowFeatures
from epilib.papers.zhang2022._models import make_classifier

TYPES = ("FNSZ", "GNSZ", "SPSZ", "CPSZ", "ABSZ", "TNSZ", "TCSZ")
_COUNTED = (*TYPES, "MYSZ")  # Table 2 also lists the type that is too rare to classify
_COUNTS = ("patients", "seizures", "seconds")
_SPLITS = ("train", "dev")
_FS = 250.0  # the corpus mixes rates, and the features depend on the rate; this is its lowest
_NEEDS_CORPUS = (
    "TUSZ needs a signed agreement. With a copy, run: "
    "epilib replicate zhang2022 --option tusz=FOLDER"
)


@dataclass(frozen=True, eq=False)
class SeizureTypes:
    """The outcome of :func:`classify_seizure_types`."""

    counts: pd.DataFrame
    confusion: pd.DataFrame
    weighted_f1: float
    simulated: bool
    papers_release: bool
    failures: dict[str, str]


def _filter(x: Floats, fs: float) -> Floats:
    """Apply the 60 Hz notch and the band-pass from 0.1 to 80 Hz, without shifting the phase."""
    notch = signal.tf2sos(*signal.iirnotch(60, Q=30, fs=fs))
    band = signal.butter(2, (0.1, 80), "bandpass", fs=fs, output="sos")
    # A mirror image of ten seconds lets the slow high-pass settle before the signal begins.
    padding = min(x.shape[-1] - 1, round(10 * fs))
    return signal.sosfiltfilt(np.vstack([notch, band]), x, padtype="even", padlen=padding)


def _describe(record: Record) -> list[tuple[Floats, Strings]]:
    """Return the features and types of a record's seizure windows."""
    features = WindowFeatures(_FS, cache=True)
    pieces = iter_windows(
        record,
        window=WINDOW,
        channel="FP1-FP2",
        fs=_FS,
        preprocess=_filter,
        labels="type",
        edges="restart",
        select=lambda windows: np.isin(np.char.upper(windows.labels), TYPES),
    )
    return [(features.transform(w.signals), np.char.upper(w.labels)) for w in pieces if len(w)]


def _count(records: list[Record]) -> pd.DataFrame:
    counts = {}
    for kind in _COUNTED:
        found = [(r, e) for r in records for e in r.events if e.label.upper() == kind]
        patients = {record.patient for record, _ in found}
        counts[kind] = (len(patients), len(found), round(sum(e.duration for _, e in found)))
    table = pd.DataFrame.from_dict(counts, orient="index", columns=list(_COUNTS))
    table.loc["Total"] = table.sum()  # as in the paper, a patient with two types counts twice
    return table


def classify_seizure_types(folder: str | PathLike[str], *, n_jobs: int | None = 1) -> SeizureTypes:
    """Train on TUSZ's training set to tell seven seizure types apart, and test on its dev set.

    FP1-FP2 is resampled to 250 Hz, filtered, and cut into seconds from each seizure's onset. The
    classifier is :func:`make_classifier`'s default, on all eight statistics. Features are kept in
    ``EPILIB_CACHE``, so an interrupted run does not compute them again.

    Parameters
    ----------
    folder : path-like
        A copy of TUSZ, version 1.5 or 2.
    n_jobs : int
        The number of processes that share the records; -1 is every core.

    Returns
    -------
    object
        With ``counts`` (the paper's Table 2), ``confusion`` (windows by true type in the rows and
        predicted type in the columns), ``weighted_f1``, ``simulated``, ``papers_release`` (whether
        the files are those of version 1.5) and ``failures`` (why each unread record was left out).
    """
    corpus = open_corpus(folder)
    if corpus.layout != "tusz":
        raise ValueError(
            f"tusz must be a copy of TUSZ, but {folder} has the {corpus.layout} layout"
        )
    records = [record for record in corpus if record.split in _SPLITS]
    wanted = [r for r in records if any(event.label.upper() in TYPES for event in r.events)]

    failures = dict(corpus.failures)
    pieces: dict[str, list[tuple[Floats, Strings]]] = {name: [] for name in _SPLITS}
    for record, described in each_record(_describe, wanted, failures, n_jobs=n_jobs):
        pieces[record.split] += described
    for name, found in pieces.items():
        if not found:
            cause = "".join(f"; {file}: {why}" for file, why in list(failures.items())[:1])
            raise ValueError(
                f"tusz must hold readable seizures of the types {', '.join(TYPES)} in its "
                f"{name} set, but {folder} has none{cause}"
            )
    (X, y), (X_test, truth) = (map(np.concatenate, zip(*pieces[s], strict=True)) for s in _SPLITS)
    predicted = make_classifier().fit(X, y).predict(X_test)
    return SeizureTypes(
        counts=_count(records),
        confusion=pd.DataFrame(confusion_matrix(truth, predicted, labels=TYPES), TYPES, TYPES),
        weighted_f1=float(f1_score(truth, predicted, average="weighted", zero_division=0)),
        simulated=corpus.simulated,
        papers_release=all(record.path.with_suffix(".tse").exists() for record in wanted),
        failures=failures,
    )


def tusz_results(folder: str | PathLike[str] | None, n_jobs: int | None) -> Iterator[Result]:
    """Yield a result for each published value that rests on TUSZ."""
    places = [("Table 2", kind, count) for kind in (*_COUNTED, "Total") for count in _COUNTS]
    places += [("Figure 5", kind, "share_correct") for kind in TYPES]
    places += [("Text", "Seizure types", "weighted_f1")]
    found = classify_seizure_types(folder, n_jobs=n_jobs) if folder else None
    for place in places:
        yield Result(*place, None, _NEEDS_CORPUS) if found is None else _result(found, *place)


def _result(found: SeizureTypes, table: str, row: str, metric: str) -> Result:
    notes = []
    if table == "Table 2":
        value = found.counts.at[row, metric]
    elif table == "Figure 5":
        answers = found.confusion.loc[row]
        if not answers.sum():
            return Result(table, row, metric, None, f"The dev set has no window of {row}.")
        value = answers[row] / answers.sum()
        notes.append(f"Labelled as {', '.join(f'{kind} {n}' for kind, n in answers.items())}.")
    else:
        value = found.weighted_f1
    if found.failures:
        name, why = next(iter(found.failures.items()))
        notes.append(f"Records that could not be read: {len(found.failures)}, as {name} ({why}).")

    if found.simulated:
        notes.insert(0, f"A simulated corpus gets no verdict; it gave {value:.6g}.")
    elif not found.papers_release:
        notes.insert(0, f"The paper used version 1.5.2; this later release gave {value:.6g}.")
    # Counts of another release say nothing about the paper's. The method can be judged on either.
    judged = not found.simulated and (found.papers_release or table != "Table 2")
    return Result(table, row, metric, value if judged else None, " ".join(notes))
