"""Tables 5 and 6, and the seizure types."""

from collections.abc import Iterator
from os import PathLike

import numpy as np

from epilib._types import Floats
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, Result, cross_validate
from epilib.papers.zhang2022._models import CLASSIFIERS, N_CENTRES
from epilib.papers.zhang2022._search import run_search, stored_search
from epilib.papers.zhang2022._setting import Setting
from epilib.papers.zhang2022._tusz import tusz_results
from epilib.papers.zhang2022._windows import TASKS, task_windows

_METRICS = ("sensitivity", "specificity", "accuracy")


def papers_scores(predictions: Predictions) -> dict[str, Floats]:
    """Score as the paper appears to: ictal is positive, or each of three classes is in turn."""
    classes = predictions.classes.tolist()
    scores = [predictions.scores(c) for c in (classes if len(classes) > 2 else classes[-1:])]
    return {metric: np.mean([s[metric] for s in scores], axis=0) for metric in _METRICS}


def _describe(setting: Setting, n_centres: int) -> str:
    if setting.classifier != "NLTWSVM":
        return f"With {setting.statistics}."
    kernel = f"a reduced kernel of {n_centres} centres" if n_centres else "the exact kernel"
    return f"With {setting.statistics} and {kernel}."


def experiments(
    data: Bonn,
    *,
    n_repeats: int = 1,
    n_jobs: int | None = 1,
    n_centres: int = N_CENTRES,
    full_search: bool = False,
    tusz: str | PathLike[str] | None = None,
) -> Iterator[Result]:
    """Yield our result for each published value, under our reading of the paper's protocol.

    The paper uses ten folds and reports its best statistics and parameters. We infer that windows
    were shuffled into the folds, and that the best were judged on the same windows. Table 5 uses
    the paper's subsets of statistics, and Table 6 our best.

    Parameters
    ----------
    data : Bonn
    n_repeats : int
        The number of shuffles. Each takes a minute or more, and over thousands of windows they
        differ by tenths of a point.
    n_jobs : int
        The number of cores to use; -1 is all.
    n_centres : int
        The columns of the twin SVM's reduced kernel. 0 is the exact kernel, which takes hours.
    full_search : bool
        Whether to run the search again, which takes minutes, or to use its stored result.
    tusz : path-like, optional
        A copy of the TUH Seizure Corpus. Without it, the values that need it are not run.
    """
    centres = check_int("n_centres", n_centres, 0) or None
    yield from tusz_results(tusz, n_jobs)
    search = run_search(data, n_jobs=n_jobs) if full_search else stored_search()
    for task in TASKS:
        X, y, _ = task_windows(data, task, n_jobs=n_jobs)
        rows = [("Table 5", task, "NLTWSVM")]
        rows += [("Table 6", f"{name} {task}", name) for name in CLASSIFIERS]
        for table, row, name in rows:
            setting = search.choice(table, task, name)
            found = cross_validate(
                setting.model(centres), setting.pick(X), y, n_repeats=n_repeats, n_jobs=n_jobs
            )
            notes = [_describe(setting, n_centres)]
            if len(found.classes) > 2:
                notes.append(
                    "The mean over each class against the rest, as we infer that the paper "
                    f"counts; the plain accuracy is {found.accuracy.mean():.1f} %."
                )
            for metric, values in papers_scores(found).items():
                yield Result(table, row, metric, values, " ".join(notes))
