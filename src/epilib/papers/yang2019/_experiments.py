"""The paper's Tables 2 to 9."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.stats import f_oneway

from epilib.datasets import Bonn
from epilib.evaluation import Result
from epilib.papers.yang2019._pipeline import FEATURES
from epilib.papers.yang2019._rivals import seconds_to_decompose
from epilib.papers.yang2019._trials import ALL_SETS, Bench, Trial, published_trials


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


def seconds_a_recording(method: str, data: Bonn) -> float:
    """Time a decomposition on set A, as Table 5 does."""
    return seconds_to_decompose(method, data.signals[data.sets == "A"][:20])


def _speed(data: Bonn) -> Iterator[Result]:
    own = seconds_a_recording("ITD", data)
    absent = "The paper does not say which 7305 values of the length-of-day series it used."
    for method in ("EWT", "EMD"):
        ratio = seconds_a_recording(method, data) / own
        yield Result("Table 5", f"{method} / ITD, set A", "time_ratio", ratio)
        yield Result("Table 5", f"{method} / ITD, length of day", "time_ratio", None, absent)


def experiments(data: Bonn, *, n_repeats: int = 5, n_jobs: int | None = 1) -> Iterator[Result]:
    """Yield our result for each published value, from ten-fold cross-validation.

    The first group that a task names is the positive one, as most of the paper's rows imply. Rows
    that imply the other, and those quoted from other papers, are scored their own way.
    """
    bench = Bench(data, n_repeats, n_jobs)
    features, sets, _ = bench.cases(Trial(ALL_SETS))
    for feature, test in anova(features, sets).iterrows():
        yield from (Result("Table 2", str(feature), name, test[name]) for name in ("F", "p"))
    yield from _speed(data)
    for table, row, trial, rates in published_trials():
        scores = bench.scores(trial)
        yield from (Result(table, row, rate, scores[rate]) for rate in rates)
