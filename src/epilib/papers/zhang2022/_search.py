"""Our reading of the paper's search: every subset of the statistics, then the parameters.

The paper reports the best of "different feature numbers and types" and does not say how many it
tried. The twin SVMs compare their surfaces' values, as eqs. 22 and 29 are printed.

It takes minutes, so its result on the Bonn set is stored beside this file. Each score is the plain
accuracy over one shuffle of the windows into three folds. Subsets are scored with the default
parameters, a kernel of 150 centres for the twin SVM and every fourth window for the SVM, whose
time grows fastest. Parameters are then scored on all windows, with the tables' 500 centres.
"""

import itertools
from dataclasses import asdict, dataclass, fields
from functools import partial
from importlib import resources
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from epilib._cache import cached
from epilib._parallel import n_workers
from epilib._types import Floats, Ints
from epilib._validation import check_int
from epilib.datasets import Bonn
from epilib.evaluation import over_folds
from epilib.papers.zhang2022._features import STATISTICS
from epilib.papers.zhang2022._models import CLASSIFIERS, N_CENTRES
from epilib.papers.zhang2022._setting import Setting, count_right, grid
from epilib.papers.zhang2022._windows import TASKS, task_windows

COMMAND = "python -m epilib.papers.zhang2022 src/epilib/papers/zhang2022"
SUBSETS = tuple(
    "+".join(subset)
    for size in range(1, len(STATISTICS) + 1)
    for subset in itertools.combinations(STATISTICS, size)
)
PUBLISHED_SUBSETS = {
    "C-E": "Max+Min+Ave+CV+VI",
    "D-E": "Ave+Var+Skew+Kurt+CV+VI",
    "CD-E": "Max+Ave+Skew+Kurt+CV+VI",
    "ABCD-E": "Min+Ave+Var+Skew+CV+VI",
    "AB-CD-E": "Max+Min+Skew+Kurt+CV+VI",
}
_N_FOLDS = 3
_SUBSET_CENTRES = 150
_SVM_STRIDE = 4


@dataclass(frozen=True, eq=False)
class Search:
    """The outcome of the search.

    Attributes
    ----------
    subsets : DataFrame
        The accuracy of each subset (the rows) for each classifier and task (columns such as
        ``"SVM D-E"``).
    settings : DataFrame
        The best setting for each row of Tables 5 and 6, with its accuracy in the search.
    """

    subsets: pd.DataFrame
    settings: pd.DataFrame

    def choice(self, table: str, task: str, classifier: str = "NLTWSVM") -> Setting:
        """Return the setting that was chosen for one row of a table."""
        rows = self.settings.set_index(["table", "task", "classifier"], drop=False)
        row = rows.loc[(table, task, classifier)]
        return Setting(**{f.name: row[f.name] for f in fields(Setting) if pd.notna(row[f.name])})

    def write(self, folder: Path) -> None:
        """Store it as two CSV files."""
        for name, table in (("subsets", self.subsets.reset_index()), ("settings", self.settings)):
            text = table.to_csv(index=False, lineterminator="\n")
            (folder / f"search_{name}.csv").write_text(f"# Made by: {COMMAND}\n{text}", "utf-8")


def stored_search() -> Search:
    """Return the stored result of :func:`run_search` on the Bonn set."""
    tables = []
    for name in ("subsets", "settings"):
        with (resources.files(__package__) / f"search_{name}.csv").open("rb") as file:
            tables.append(pd.read_csv(file, comment="#"))
    return Search(tables[0].set_index("statistics"), tables[1])


@cached
def _accuracies(X: Floats, y: Ints, settings: list[Setting], n_centres: int) -> list[float]:
    work = partial(count_right, settings, X, y, n_centres)
    right = [counts for _, counts in over_folds(work, y, n_folds=_N_FOLDS, n_repeats=1)]
    return np.round(100 * np.sum(right, axis=0) / len(y), 2).tolist()


def _score_subsets(X: Floats, y: Ints, classifier: str, subsets: list[str]) -> list[float]:
    stride = _SVM_STRIDE if classifier == "SVM" else 1
    settings = [Setting(classifier, subset) for subset in subsets]
    return _accuracies(X[::stride], y[::stride], settings, _SUBSET_CENTRES)


def _tune(X: Floats, y: Ints, classifier: str, statistics: str) -> dict[str, object]:
    settings = grid(classifier, statistics)
    scores = _accuracies(X, y, settings, N_CENTRES)
    return {**asdict(settings[np.argmax(scores)]), "accuracy": max(scores)}


def run_search(data: Bonn, *, n_jobs: int | None = 1) -> Search:
    """Search the 255 subsets and the parameters for each classifier and task: minutes of work.

    Table 5 keeps the paper's subsets and Table 6 takes the best found; a tie goes to the smaller.
    The result has the tables ``subsets`` and ``settings``.
    """
    windows = {task: task_windows(data, task, n_jobs=n_jobs)[:2] for task in TASKS}
    pairs = list(itertools.product(CLASSIFIERS, TASKS))
    parallel = Parallel(n_workers(n_jobs))
    scores = parallel(
        delayed(_score_subsets)(*windows[task], name, list(SUBSETS)) for name, task in pairs
    )
    subsets = pd.DataFrame(
        np.transpose(scores), pd.Index(SUBSETS, name="statistics"), [" ".join(p) for p in pairs]
    )
    rows = [("Table 5", task, "NLTWSVM", PUBLISHED_SUBSETS[task]) for task in TASKS]
    rows += [("Table 6", task, name, subsets[f"{name} {task}"].idxmax()) for name, task in pairs]
    best = parallel(delayed(_tune)(*windows[task], name, subset) for _, task, name, subset in rows)
    places = pd.DataFrame([row[:2] for row in rows], columns=["table", "task"])
    return Search(subsets, places.join(pd.DataFrame(best)))


def check_search(data: Bonn, *, n_subsets: int = 2) -> pd.DataFrame:
    """Recompute ``n_subsets`` random subsets for each classifier and task of the stored search.

    Returns
    -------
    DataFrame
        ``classifier``, ``task``, ``statistics`` and the accuracies ``stored`` and ``recomputed``.
    """
    check_int("n_subsets", n_subsets, 1, len(SUBSETS))
    stored, random = stored_search().subsets, np.random.default_rng(0)
    rows = []
    for task in TASKS:
        X, y, _ = task_windows(data, task)
        for name in CLASSIFIERS:
            sample = random.choice(SUBSETS, n_subsets, replace=False).tolist()
            for subset, score in zip(sample, _score_subsets(X, y, name, sample), strict=True):
                rows.append((name, task, subset, stored.at[subset, f"{name} {task}"], score))
    return pd.DataFrame(rows, columns=["classifier", "task", "statistics", "stored", "recomputed"])
