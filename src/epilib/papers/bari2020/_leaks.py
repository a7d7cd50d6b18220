"""What happens when trimming or scaling is done set by set, before cross-validation.

A recording's set gives its label away, so none of this belongs in a pipeline. It is here to show
leakage, and to test whether leakage could explain the paper's accuracy.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.metrics import roc_auc_score

from epilib._cache import cached
from epilib._types import Floats, Ints, Strings
from epilib._validation import check_choice, check_int
from epilib.datasets import Bonn
from epilib.evaluation import Fold, cross_validate, over_folds, select_task
from epilib.features.normalisation import MaxRescaler, trim
from epilib.papers.bari2020._classifiers import make_classifier
from epilib.papers.bari2020._experiments import TASK
from epilib.papers.bari2020._features import (
    DEGREES,
    FEATURES,
    SPECTRA,
    describe,
    describe_with_peaks,
)
from epilib.papers.bari2020._modes import Ensemble, held_imfs

_SHARE = 0.05

# Gives the (recordings, IMFs, 8) features of some rows, with constants taken from other rows.
Recipe = Callable[[Ints, Ints], Floats]


class Recipes:
    """Ways to turn IMFs into features that take their constants from a ``pool`` of recordings."""

    def __init__(self, modes: Floats, spectrum: str) -> None:
        self.modes = modes
        self.spectrum = spectrum

    @cached_property
    def _table(self) -> Floats:
        return describe_with_peaks(trim(self.modes, _SHARE), 1.0, self.spectrum)

    def maximum(self, rows: Ints, pool: Ints) -> Floats:
        """Trim each recording by itself, and divide each IMF by its maximum in the pool."""
        scaled = MaxRescaler(DEGREES).fit(self._table[pool]).transform(self._table[rows])
        return scaled.reshape(len(rows), -1, len(FEATURES))

    def feature_maximum(self, rows: Ints, pool: Ints) -> Floats:
        """Divide each feature, in place of each IMF, by its maximum in the pool."""
        largest = np.abs(self.maximum(pool, pool)).max(axis=0)
        return self.maximum(rows, pool) / np.where(largest > 0, largest, 1)

    def limit(self, rows: Ints, pool: Ints) -> Floats:
        """Discard what is among the highest 5 % of the pool's samples, and divide by the limit."""
        features = np.empty((len(rows), self.modes.shape[1], len(FEATURES)))
        for k in range(self.modes.shape[1]):
            limit = np.quantile(np.abs(self.modes[pool, k]), 1 - _SHARE)
            for place, mode in enumerate(self.modes[rows, k]):
                kept = mode[np.abs(mode) <= limit]
                if len(kept) < 2:  # nothing is left, which counts as flat
                    kept = np.zeros(2)
                features[place, k] = describe(kept / (limit or 1), 1.0, spectrum=self.spectrum)
        return features

    def sorted_across(self, rows: Ints, pool: Ints) -> Floats:
        """Sort a matrix of IMFs along the wrong axis, which mixes the recordings, then trim."""
        mixed = trim(np.sort(self.modes[rows], axis=0), _SHARE)
        largest = np.abs(self.modes).max(axis=(0, 2))[:, np.newaxis]
        return describe(mixed / np.where(largest > 0, largest, 1), 1.0, spectrum=self.spectrum)


def _members(sets: Strings) -> list[Ints]:
    return [np.flatnonzero(sets == name) for name in np.unique(sets)]


def set_by_set(recipe: Recipe, sets: Strings) -> Floats:
    """Apply a recipe to each set with that set's own constants."""
    members = _members(sets)
    features = np.concatenate([recipe(rows, rows) for rows in members])
    return features[np.argsort(np.concatenate(members))]


def _accuracy(X: Floats, y: Ints, n_repeats: int) -> float:
    return cross_validate(make_classifier(), X, y, n_repeats=n_repeats).accuracy.mean()


def _set_unknown(recipe: Recipe, leaked: Floats, sets: Strings, y: Ints, n_repeats: int) -> float:
    """Train on the leaked features, and treat each test recording as every set in turn."""
    guesses = [recipe(np.arange(len(y)), pool).mean(axis=1) for pool in _members(sets)]

    def right(fold: Fold) -> NDArray[np.bool_]:
        model = make_classifier().fit(leaked[fold.train].mean(axis=1), y[fold.train])
        return np.concatenate([model.predict(X[fold.test]) == y[fold.test] for X in guesses])

    answers = [answer for _, answer in over_folds(right, y, n_repeats=n_repeats)]
    return 100 * float(np.concatenate(answers).mean())


@cached
def _leak_table(
    signals: Floats,
    sets: Strings,
    y: Ints,
    ensemble: Ensemble,
    spectrum: str,
    n_repeats: int,
    n_jobs: int | None,
) -> pd.DataFrame:
    modes = held_imfs(signals, ensemble, n_jobs)
    recipes = Recipes(modes, spectrum)
    sham = np.random.default_rng(0).permutation(len(y))
    one_pool = np.full(len(y), "all")
    cases: dict[str, tuple[Recipe, Strings]] = {
        "maximum over all": (recipes.maximum, one_pool),
        "limit over all": (recipes.limit, one_pool),
        "maximum by set": (recipes.maximum, sets),
        "limit by set": (recipes.limit, sets),
        "feature maximum by set": (recipes.feature_maximum, sets),
        "sorted across a set": (recipes.sorted_across, sets),
    }
    table = {}
    for name, (recipe, pools) in cases.items():
        features = set_by_set(recipe, pools)
        mean = features.mean(axis=1)
        row = {
            "1 IMF": _accuracy(features[:, 0], y, n_repeats),
            "6 IMFs": _accuracy(mean, y, n_repeats),
            "48 features": _accuracy(features.reshape(len(y), -1), y, n_repeats),
            "IMFs as cases": _accuracy(
                np.concatenate(features), y.repeat(modes.shape[1]), n_repeats
            ),
        }
        if pools is one_pool:
            row["set unknown"], shammed = row["6 IMFs"], mean
        else:
            shammed = set_by_set(recipe, pools[sham]).mean(axis=1)
            alone = recipe != recipes.sorted_across  # one recording cannot be sorted across
            row["set unknown"] = (
                _set_unknown(recipe, features, sets, y, n_repeats) if alone else np.nan
            )
        row["sham sets"] = _accuracy(shammed, y[sham], n_repeats)
        for feature in ("spread", "kurtosis"):
            area = roc_auc_score(y, features[:, 0, FEATURES.index(feature)])
            row[f"{feature} AUC"] = 100 * max(area, 1 - area)
        table[name] = row
    return pd.DataFrame.from_dict(table, orient="index")


def leaks(
    data: Bonn,
    *,
    spectrum: str = "two-sided",
    n_trials: int = 500,
    n_repeats: int = 5,
    n_jobs: int | None = 1,
) -> pd.DataFrame:
    """Score QDA on CD–E after preprocessing that looks at many recordings at once.

    This demonstrates leakage, and is no way to detect seizures. The two rows "over all" use no
    labels. The other four treat each Bonn set separately, so the features carry the label.

    Parameters
    ----------
    data : Bonn
    spectrum, n_trials, n_jobs
        As in :func:`make_pipeline`.
    n_repeats : int
        The number of shuffles of each ten-fold cross-validation.

    Returns
    -------
    DataFrame
        A row a recipe, in percent. The first four columns are accuracies with the first IMF, the
        mean of six, all 48 features, and each IMF as a case of its own. Two controls of the mean
        of six follow: "set unknown" treats each test recording as a member of every set in turn,
        and "sham sets" deals the recordings into sets at random beforehand. The last two are
        areas under the ROC curve for single features of the first IMF.
    """
    check_choice("spectrum", spectrum, SPECTRA)
    check_int("n_repeats", n_repeats, 1)
    rows, y = select_task(TASK, data.sets)
    ensemble = Ensemble(n_trials=check_int("n_trials", n_trials, 1))
    signals, sets = data.signals[rows], data.sets[rows]
    return _leak_table(signals, sets, y, ensemble, spectrum, n_repeats, n_jobs)
