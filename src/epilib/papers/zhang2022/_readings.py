"""What each of the choices that the paper leaves open is worth."""

import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.svm import LinearSVC

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import cross_validate
from epilib.papers.zhang2022._models import make_classifier
from epilib.papers.zhang2022._search import Search
from epilib.papers.zhang2022._windows import THREE_CLASSES, task_windows

PAIR = ("D-E", THREE_CLASSES)  # the hardest task of two classes, and that of three
QUICK_CENTRES = 200


def quick_accuracy(model: BaseEstimator, X: Floats, y: Ints) -> float:
    """Return the plain accuracy over one shuffle of the windows into three folds."""
    return float(cross_validate(model, X, y, n_folds=3, n_repeats=1).accuracy.mean())


def classifier_readings(data: Bonn) -> pd.Series:
    """Score the readings of scaling, distance and kernel on D-E, with no subset and no tuning."""
    models = {
        "NLTWSVM, as we read it": make_classifier(),
        "NLTWSVM, features scaled to 0…1": make_classifier(scaling="range"),
        "NLTWSVM, features unscaled": make_classifier(scaling="none"),
        "NLTWSVM, perpendicular distance": make_classifier(distance="perpendicular"),
        "LTWSVM, as we read it": make_classifier("LTWSVM"),
        "LTWSVM, perpendicular distance": make_classifier("LTWSVM", distance="perpendicular"),
        "SVM, as we read it": make_classifier("SVM"),
        "SVM, linear": make_classifier("SVM").set_params(model=LinearSVC()),
    }
    X, y, _ = task_windows(data, "D-E")
    return pd.Series({name: quick_accuracy(model, X, y) for name, model in models.items()})


def vmd_readings(data: Bonn) -> pd.DataFrame:
    """Score the kernel twin SVM, with no subset and no tuning, for other values of K and α."""
    scores: dict[str, dict[str, float]] = {task: {} for task in PAIR}
    for n_modes, alpha in [(4, 2000), (4, 4000), (6, 2000)]:
        for task in PAIR:
            X, y, _ = task_windows(data, task, n_modes=n_modes, alpha=alpha)
            model = make_classifier(n_centres=QUICK_CENTRES)
            scores[task][f"K = {n_modes}, α = {alpha}"] = quick_accuracy(model, X, y)
    return pd.DataFrame(scores)


def kernel_sizes(data: Bonn, search: Search) -> pd.DataFrame:
    """Score Table 6's kernel twin SVM with a column for each number of centres."""
    scores = {}
    for task, largest in zip(PAIR, (None, 1000), strict=True):
        X, y, _ = task_windows(data, task)
        setting = search.choice("Table 6", task)
        scores[task] = {
            str(size or "exact"): quick_accuracy(setting.model(size), setting.pick(X), y)
            for size in (100, 500, largest)
        }
    return pd.DataFrame(scores).reindex(["100", "500", "1000", "exact"]).T
