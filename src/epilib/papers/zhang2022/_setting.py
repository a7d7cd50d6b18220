"""A setting of statistics and parameters, and the grids that settings are chosen from."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.pipeline import Pipeline

from epilib._types import Floats, Ints
from epilib.evaluation import Fold
from epilib.papers.zhang2022._features import ALL_STATISTICS, columns_of
from epilib.papers.zhang2022._models import N_CENTRES, make_classifier

# "width" is σ as a multiple of the usual choice for standardised features, sqrt(columns / 2).
_GRIDS: dict[str, dict[str, tuple[float, ...]]] = {
    "SVM": {"c1": (1, 10, 100), "width": (0.5, 1, 2)},
    "LTWSVM": {"c1": (0.01, 0.1, 1, 10), "c2": (0.01, 0.1, 1, 10)},
    "NLTWSVM": {"c1": (0.1, 1, 10), "width": (0.5, 1, 2, 4), "ridge": (1e-3, 1e-6)},
}


@dataclass(frozen=True)
class Setting:
    """A classifier, the statistics that it is given, and its parameters."""

    classifier: str
    statistics: str = ALL_STATISTICS
    c1: float = 1.0
    c2: float | None = None
    width: float = 1.0
    ridge: float = 1e-3

    def pick(self, X: Floats) -> Floats:
        """Return the chosen columns of all the features."""
        return X[:, columns_of(self.statistics)]

    def model(self, n_centres: int | None = N_CENTRES, **readings: Any) -> Pipeline:
        """Return the classifier for those columns."""
        return make_classifier(
            self.classifier,
            c1=self.c1,
            c2=self.c2,
            sigma=self.width * math.sqrt(len(columns_of(self.statistics)) / 2),
            ridge=self.ridge,
            n_centres=n_centres,
            **readings,
        )


def count_right(settings: list[Setting], X: Floats, y: Ints, n_centres: int, fold: Fold) -> Ints:
    """Return how many of a fold's test windows each setting labels correctly."""
    right = []
    for setting in settings:
        chosen = setting.pick(X)
        model = setting.model(n_centres).fit(chosen[fold.train], y[fold.train])
        right.append(np.sum(model.predict(chosen[fold.test]) == y[fold.test]))
    return np.array(right)


def grid(classifier: str, statistics: str) -> list[Setting]:
    """Return every setting of the parameters that is tried."""
    axes = _GRIDS[classifier]
    return [
        Setting(classifier, statistics, **dict(zip(axes, map(float, values), strict=True)))
        for values in itertools.product(*axes.values())
    ]
