"""The five papers on scalp EEG: their own detectors, and their features under a baseline."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
from scipy.signal import filtfilt, firwin
from sklearn.pipeline import Pipeline

from epilib.datasets import open_excerpt, open_hour
from epilib.evaluation.detection import Detector, Relative, train_detector
from epilib.papers import about, get_paper, in_book_order
from epilib.studies.alarm._trial import (
    CHANNEL,
    FS,
    Trial,
    by_patient,
    quietly,
    seconds_in_alarm,
    trials_table,
)

_BANDS = "Band powers"
_FOLDS = 3


def _pipelines(n_trials: int) -> dict[str, Pipeline]:
    pipelines = {paper: get_paper(paper).make_pipeline(FS) for paper in in_book_order()}
    for pipeline in pipelines.values():
        if "features__n_trials" in pipeline.get_params():
            pipeline.set_params(features__n_trials=n_trials)
    return pipelines


def _train(paper: str, pipeline: Pipeline) -> Detector:
    window, patient = get_paper(paper).WINDOW, open_hour().patient
    others = [c for c in open_excerpt() if c.patient != patient and c.open().duration >= window]
    step = max(2 * window / 3, 1)
    return train_detector(pipeline, others, window=window, fs=FS, channel=CHANNEL, step=step)


def papers_on_the_hour(*, n_trials: int = 4) -> dict[str, Trial]:
    """Train each paper's pipeline on the excerpt without the hour's patient, and search the hour.

    Windows are each paper's own and overlap by a third, but are at least a second apart.

    Parameters
    ----------
    n_trials : int
        The noise realisations of a decomposition that has any.

    Returns
    -------
    dict
        For each paper's name, a :class:`Trial` of the hour and of its patient's clips.
    """
    hour, trials = open_hour(), {}
    own = open_excerpt().subset(patients=hour.patient)
    for paper, pipeline in _pipelines(n_trials).items():
        detector = _train(paper, pipeline)
        clips = {clip: quietly(detector, clip, CHANNEL) for clip in own}
        trials[about(paper)["name"]] = Trial(clips, quietly(detector, hour))
    return trials


def alarm_when_low_passed(paper: str) -> int:
    """Return a paper's seconds in alarm when the hour is filtered like the excerpt."""
    hour = open_hour().open().read()
    filtered = replace(hour, signals=filtfilt(firwin(113, 33.75, fs=hour.fs), 1, hour.signals))
    return seconds_in_alarm(quietly(_train(paper, get_paper(paper).make_pipeline(FS)), filtered))


def papers_table(trials: Mapping[str, Trial]) -> pd.DataFrame:
    """Return a row for each paper of :func:`papers_on_the_hour`."""
    rows = {
        name: {
            "the patient's seizures overlapped": trial.scores.overlapped,
            "the hour in alarm (s)": seconds_in_alarm(trial.hour),
        }
        for name, trial in trials.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def features_compared(*, n_trials: int = 4) -> pd.DataFrame:
    """Put each paper's features in the place of ``Relative``'s band powers, and change no more.

    All see one channel in adjoining windows of 2 s, in three folds by patient.

    Parameters
    ----------
    n_trials : int
        As for :func:`papers_on_the_hour`.

    Returns
    -------
    DataFrame
        A row for each set of features, with the scores at its own threshold, the windows' ``AUC``,
        and the number of patients in whom that is higher than the band powers'.
    """
    features = {about(paper)["name"]: p["features"] for paper, p in _pipelines(n_trials).items()}
    trials = {
        name: by_patient(Relative(step), CHANNEL, n_folds=_FOLDS, step=Relative.WINDOW)
        for name, step in {_BANDS: None, **features}.items()
    }
    patients = open_excerpt().patients
    each = pd.DataFrame({name: [t.of([p]).auc for p in patients] for name, t in trials.items()})
    table = trials_table(trials).drop(columns="median delay (s)")
    table["AUC"] = [round(trial.auc, 3) for trial in trials.values()]
    table["patients with a higher AUC"] = each.gt(each[_BANDS], axis=0).sum()
    return table
