"""Fit a classifier to examples, and choose its threshold without seeing a test patient."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._cache import cached
from epilib._types import Floats, Ints, Strings
from epilib.datasets import SEIZURE
from epilib.evaluation._folds import Fold, over_folds
from epilib.evaluation.detection._events import MAJORITY, smooth
from epilib.evaluation.detection._examples import Examples, balance, join
from epilib.evaluation.detection._scanner import Scanner
from epilib.evaluation.detection._steps import fitted_model

_INNER_FOLDS = 3
_HIGHEST = 1 - 1e-6


class Calibration(NamedTuple):
    """The probability of each training window, from a model that was not trained on it."""

    probabilities: Floats
    places: Ints
    quiet: np.ndarray  # whether each is free of seizure
    share: float

    def threshold(self, smoothing: float | None, step: float, n_channels: int) -> float:
        """Return the level above which one channel spends its part of the share, or one half.

        Any channel raises the alarm, so together they stay within the share.
        """
        levels = smooth(self.probabilities, smoothing, step, self.places)[self.quiet]
        level = np.quantile(levels, 1 - self.share / n_channels, method="higher")
        return float(np.clip(level, MAJORITY, _HIGHEST))


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted classifier. With a calibration it gives probabilities, and without one it votes."""

    classifier: Pipeline
    n_windows: dict[str, int]
    calibration: Calibration | None = None
    notes: tuple[str, ...] = ()

    def evidence(self, X: Floats) -> Floats:
        """Return each row's evidence of a seizure, from 0 to 1."""
        if self.calibration is None:
            return (self.classifier.predict(X) == SEIZURE).astype(np.float64)
        return _probability(self.classifier, X)

    def threshold(self, smoothing: float | None, step: float, n_channels: int) -> float:
        """Return the default threshold."""
        if self.calibration is None:
            return MAJORITY
        return self.calibration.threshold(smoothing, step, n_channels)


def _probability(classifier: Pipeline, X: Floats) -> Floats:
    return classifier.predict_proba(X)[:, list(classifier.classes_).index(SEIZURE)]


def _fit(scanner: Scanner, X: Floats, y: Strings) -> Pipeline:
    return (cached(fitted_model) if scanner.cache else fitted_model)(scanner.classifier, X, y)


def _unseen_probabilities(scanner: Scanner, parts: Sequence[Examples]) -> Floats:
    """Return each window's probability with its patient left out, or its recording if there is
    only one patient. It is NaN where that leaves nothing to train on."""
    X, y, _ = join(parts)
    by_patient = len({part.patient for part in parts}) > 1
    owners = [part.patient if by_patient else part.record for part in parts]
    names, numbers = np.unique(owners, return_inverse=True)
    probabilities = np.full(len(y), np.nan)

    def predict(fold: Fold) -> None:
        if len(fold.test) and len(np.unique(y[fold.train])) > 1:
            model = _fit(scanner, *balance(X[fold.train], y[fold.train], "a fold"))
            probabilities[fold.test] = _probability(model, X[fold.test])

    if len(names) > 1:
        groups = np.repeat(numbers, [len(part.y) for part in parts])
        n_folds = min(_INNER_FOLDS, len(names))
        over_folds(predict, y == SEIZURE, groups=groups, n_folds=n_folds, n_repeats=1)
    return probabilities


def fit_model(scanner: Scanner, parts: Sequence[Examples], source: str) -> Model:
    """Fit the scanner's classifier to an even sample. ``source`` names the data in an error."""
    X, y, places = join(parts)
    X_even, y_even = balance(X, y, source)
    classifier, counts = _fit(scanner, X_even, y_even), dict(Counter(y_even.tolist()))
    if scanner.relative is None:
        return Model(classifier, counts)
    probabilities, quiet, notes = _unseen_probabilities(scanner, parts), y != SEIZURE, []
    if np.isnan(probabilities[quiet]).all():
        probabilities = _probability(classifier, X)
        notes.append(
            "No training recording could be set aside, so the threshold was chosen on windows that "
            "were trained on, and may be too low."
        )
    known = ~np.isnan(probabilities)
    share = scanner.relative.share
    calibration = Calibration(probabilities[known], places[known], quiet[known], share)
    return Model(classifier, counts, calibration, tuple(notes))
