"""Held-out predictions and the metrics that follow from them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from epilib._types import Floats, Ints, Labels
from epilib._validation import check_choice


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom > 0)


@dataclass(frozen=True, eq=False)
class Predictions:
    """Each sample's prediction from the fold that left it out, in each repeat.

    Attributes
    ----------
    y : ndarray of shape (samples,)
        The true labels.
    predicted : ndarray of shape (repeats, samples)
        The predicted labels.
    """

    y: Labels
    predicted: Labels

    @property
    def classes(self) -> Labels:
        """The labels, sorted."""
        return np.union1d(self.y, self.predicted)

    @property
    def confusion(self) -> Ints:
        """Counts of shape (repeats, true class, predicted class)."""
        classes = self.classes
        k = len(classes)
        cells = k * np.searchsorted(classes, self.y) + np.searchsorted(classes, self.predicted)
        return np.stack([np.bincount(row, minlength=k * k).reshape(k, k) for row in cells])

    @property
    def accuracy(self) -> Floats:
        """The percentage of right answers in each repeat."""
        return 100 * (self.predicted == self.y).mean(1)

    def scores(self, positive: Any) -> dict[str, Floats]:
        """Score one class against all the others, with one value a repeat.

        Returns
        -------
        dict
            ``accuracy``, ``sensitivity``, ``specificity``, ``ppv``, ``npv``, ``mcc`` and
            ``prevalence`` in percent, and ``positive_likelihood_ratio`` and
            ``negative_likelihood_ratio``. A value that is undefined is NaN.
        """
        check_choice("positive", positive, self.classes.tolist())
        truth, said = self.y == positive, self.predicted == positive
        tp, fn, fp, tn = (
            (a & b).sum(1).astype(np.float64) for a in (truth, ~truth) for b in (said, ~said)
        )
        sensitivity, specificity = _ratio(tp, tp + fn), _ratio(tn, tn + fp)
        margins = np.sqrt((tp + fp) * (tp + fn) * (tn + fp) * (tn + fn))
        return {
            "accuracy": 100 * (tp + tn) / len(self.y),
            "sensitivity": 100 * sensitivity,
            "specificity": 100 * specificity,
            "ppv": 100 * _ratio(tp, tp + fp),
            "npv": 100 * _ratio(tn, tn + fn),
            "mcc": 100 * _ratio(tp * tn - fp * fn, margins),
            "prevalence": 100 * (tp + fn) / len(self.y),
            "positive_likelihood_ratio": _ratio(sensitivity, 1 - specificity),
            "negative_likelihood_ratio": _ratio(1 - sensitivity, specificity),
        }
