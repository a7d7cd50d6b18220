"""The paper's Tables 2 to 9."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.stats import f_oneway

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.evaluation import Result, cross_validate, select_task
from epilib.papers.yang2019._pipeline import FEATURES, make_pipeline
from epilib.papers.yang2019._rivals import rival_features, seconds_to_decompose

Scores = dict[str, Floats]

_RATES = ("sensitivity", "specificity", "accuracy")
_TABLE_3 = ("A-E", "B-E", "AB-E", "C-E", "D-E", "CD-E", "AB-CD", "ABCD-E", "AB-CDE")
_TABLE_9 = (*_TABLE_3, "AC-E", "BC-E", "BD-E", "BCD-E", "ABC-E", "ACD-E", "A-C-E", "AB-CD-E")
_PAIRS = {"A-C-E": ("A-C", "A-E", "C-E")}  # the paper averages these three binary problems


def anova(features: ArrayLike, sets: ArrayLike) -> pd.DataFrame:
    """Test each feature across the sets, and average F and p over the components, as Table 2 does.

    Parameters
    ----------
    features : array-like of shape (recordings, 8 * n_modes)
        The output of the pipeline's first step.
    sets : array-like of shape (recordings,)
    """
    letters = np.asarray(sets)
    values = np.reshape(features, (len(letters), -1, len(FEATURES)))
    test = f_oneway(*(values[letters == letter] for letter in np.unique(letters)))
    return pd.DataFrame({"F": test.statistic.mean(0), "p": test.pvalue.mean(0)}, index=FEATURES)


def _components(span: str) -> slice:
    """Read "2" as the second component and "1-3" as the first three."""
    return slice(int(span[0]) - 1, int(span[-1]))


def _rows(table: str, row: str, scores: Scores, rates: tuple[str, ...] = _RATES) -> list[Result]:
    return [Result(table, row, rate, scores[rate]) for rate in rates]


def _speed(data: Bonn) -> Iterator[Result]:
    seconds = seconds_to_decompose(data.signals[data.sets == "A"][:20])
    for method in ("EWT", "EMD"):
        ratio = seconds[method] / seconds["ITD"]
        yield Result("Table 5", f"{method} / ITD, set A", "time_ratio", ratio)
        absent = "The paper does not say which 7305 values of the length-of-day series it used."
        yield Result("Table 5", f"{method} / ITD, length of day", "time_ratio", None, absent)


def experiments(data: Bonn, *, n_repeats: int = 5, n_jobs: int | None = 1) -> Iterator[Result]:
    """Yield our result for each published value, from ten-fold cross-validation.

    The first group that a task names is the positive one, as most of the paper's rows imply.
    """
    table = make_pipeline(data.fs, n_jobs=n_jobs, cache=True)[0].transform(data.signals)
    features = {"ITD": table.reshape(len(table), 1, -1, len(FEATURES))}

    def score(task: str, classifier: str = "FNN", method: str = "ITD", span: str = "1-5") -> Scores:
        if task in _PAIRS:
            pairs = [score(pair, classifier) for pair in _PAIRS[task]]
            return {rate: np.mean([pair[rate] for pair in pairs], axis=0) for rate in _RATES}
        if method not in features:
            features[method] = rival_features(method, data.signals, n_jobs)
        rows, y = select_task(task, data.sets)
        chosen = features[method][rows, :, _components(span)]
        y = np.repeat(y, chosen.shape[1])
        model = make_pipeline(classifier=classifier)[1:]
        X = chosen.reshape(len(y), -1)
        repeats = min(n_repeats, 2) if method == "Djemili" else n_repeats  # 16 times the samples
        predictions = cross_validate(model, X, y, n_repeats=repeats, n_jobs=n_jobs)
        return predictions.scores(0) | {"accuracy": predictions.accuracy}

    for feature, test in anova(table, data.sets).iterrows():
        yield from (Result("Table 2", str(feature), name, test[name]) for name in ("F", "p"))
    for task in _TABLE_3:
        for classifier in ("KNN", "RF", "SVM", "FNN"):
            yield from _rows("Table 3", f"{task}, {classifier}", score(task, classifier))
    for task in (*_PAIRS["A-C-E"], "A-C-E"):
        for classifier in ("DT", "FNN"):
            yield from _rows("Table 4", f"{task}, {classifier}", score(task, classifier))
    yield from _speed(data)
    for method in ("EWT", "EMD", "ITD"):
        for task in ("A-E", "C-E", "AB-CDE", "ABCD-E"):
            yield from _rows("Table 6", f"{task}, {method}", score(task, "FNN", method))
    for name, method in (("IMF", "Li"), ("PRC", "ITD")):
        for span in ("1", "2", "3", "1-3", "1-4", "1-5"):
            scores = score("A-E", "SVM", method, span)
            yield from _rows("Table 7", f"A-E, {name} {span}", scores, _RATES[:2])
    for name, method in (("IMF", "Djemili"), ("PRC", "ITD")):
        for span in ("1", "2", "3", "4", "1-2", "1-3", "1-4"):
            for task in ("A-E", "D-E"):
                scores = score(task, "FNN", method, span)
                yield from _rows("Table 8", f"{task}, {name} {span}", scores)
    for task in _TABLE_9:
        yield from _rows("Table 9", task, score(task), ("accuracy",))
