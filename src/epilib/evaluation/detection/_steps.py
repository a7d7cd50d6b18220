"""The two slow steps of a detector. They stand apart so that other edits keep their cache."""

from typing import Any

import numpy as np
from sklearn.base import clone
from sklearn.pipeline import Pipeline

from epilib._parallel import one_blas_thread
from epilib._types import Floats, Strings


def window_features(features: Any, signals: Floats) -> Floats:
    """Describe a batch of windows. The samples are the cache's key, not their file's name."""
    return np.asarray(features.transform(signals), dtype=np.float64)


def fitted_model(model: Pipeline, X: Floats, y: Strings) -> Pipeline:
    """Fit a copy of the model, on one BLAS thread so that every worker gets the same result."""
    with one_blas_thread():
        return clone(model).fit(X, y)
