"""Trials of what could lie behind the values that are not reproduced."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from sklearn.base import BaseEstimator
from sklearn.svm import LinearSVC

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import Cause, cross_validate
from epilib.papers.zhang2022._experiments import papers_scores
from epilib.papers.zhang2022._models import make_classifier
from epilib.papers.zhang2022._search import stored_search
from epilib.papers.zhang2022._setting import Setting
from epilib.papers.zhang2022._three_classes import scaled_apart
from epilib.papers.zhang2022._windows import TASKS, task_windows

_PENALTIES = (1.0, 0.1, 0.01)


class _Trial(NamedTuple):
    cause: str
    evidence: str
    model: BaseEstimator
    X: Floats


def _svm_trials(X: Floats) -> Iterator[_Trial]:
    """Ours scores above the paper's, which names neither a kernel nor parameters."""
    for penalty in _PENALTIES:
        model = make_classifier("SVM", scaling="range").set_params(model=LinearSVC(C=penalty))
        cause = f"A weaker SVM than our tuned one: linear, with C = {penalty:g}"
        yield _Trial(cause, "possible", model, X)


def _twin_trials(setting: Setting, X: Floats, y: Ints) -> Iterator[_Trial]:
    if y.max() == 1 or setting.classifier == "LTWSVM":
        weighted = setting.model().set_params(model__class_weight="balanced")
        cause = "The classes weighted equally, which trades specificity for sensitivity"
        yield _Trial(cause, "possible", weighted, setting.pick(X))
    else:
        cause = (
            "Each class scaled by its own range. We reject this leak as the cause, since it lifts "
            "the linear twin SVM far above its published scores"
        )
        yield _Trial(cause, "unexplained", setting.model(), scaled_apart(setting.pick(X), y))


def causes(
    data: Bonn, missed: Collection[tuple[str, str, str]], *, n_repeats: int, n_jobs: int | None
) -> Iterator[Cause]:
    """Yield our values under each trial, for the rows of Tables 5 and 6 that have a miss."""
    search = stored_search()
    for table, row in sorted({place[:2] for place in missed}):
        name, _, task = row.rpartition(" ")
        if task not in TASKS:  # a seizure type, which needs TUSZ
            continue
        X, y, _ = task_windows(data, task, n_jobs=n_jobs)
        setting = search.choice(table, task, name or "NLTWSVM")
        for trial in _svm_trials(X) if name == "SVM" else _twin_trials(setting, X, y):
            found = cross_validate(trial.model, trial.X, y, n_repeats=n_repeats, n_jobs=n_jobs)
            for metric, values in papers_scores(found).items():
                yield Cause(table, row, metric, values, trial.cause, trial.evidence)
