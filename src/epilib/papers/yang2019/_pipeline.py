"""The paper's method."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.classifiers import FeedforwardClassifier
from epilib.decompose import itd
from epilib.features import FeaturePipeline, FeatureStep, mode_features
from epilib.features.statistics import moments
from epilib.features.waves import wave_amplitude, wave_frequency

FEATURES = tuple(
    f"{quantity} {moment}"
    for quantity in ("amplitude", "frequency")
    for moment in ("mean", "std", "skewness", "kurtosis")
)

# The paper does not say how its network was trained. Weight decay is steady on few recordings;
# early stopping is what MATLAB's toolbox does unless told otherwise.
_TRAININGS: dict[str, dict[str, Any]] = {
    "decay": {
        "weight_decay": 1.0,
        "scaling": "standard",
        "damping": 1.0,
        "validation_fraction": 0.0,
        "tol": 1e-3,
        "patience": 1,
    },
    "early stopping": {},
}

# Nor does it give settings for the other four. They get the defaults of the tools that it names,
# so KNN sees raw features. The exception is LIBSVM's C = 1, which underfits scaled features.
_CLASSIFIERS = {
    "FNN": partial(FeedforwardClassifier, 10, random_state=0),
    "KNN": partial(KNeighborsClassifier, 1),
    "DT": partial(DecisionTreeClassifier, min_samples_split=10, random_state=0),
    "RF": partial(RandomForestClassifier, 50, random_state=0),
    "SVM": partial(SVC, C=100.0, gamma="auto"),
}


def _wave_moments(modes: Floats, fs: float, wrapped: bool) -> Floats:
    frequency = wave_frequency(modes, fs, wrapped=wrapped)
    return np.concatenate([moments(wave_amplitude(modes)), moments(frequency)], axis=-1)


@dataclass(eq=False, repr=False)
class WaveFeatures(FeatureStep):
    """The eight ``FEATURES`` of each ITD component. :func:`make_pipeline` lists the parameters."""

    fs: float = 173.61
    _: KW_ONLY
    alpha: float = 0.5
    n_modes: int = 5
    wrapped: bool = True
    n_jobs: int | None = 1
    cache: bool = False

    def _check(self) -> None:
        check_real("fs", self.fs, 0, open_low=True)
        check_real("alpha", self.alpha, 0, 1, open_low=True, open_high=True)
        check_int("n_modes", self.n_modes, 1)
        check_choice("wrapped", self.wrapped, (True, False))

    def _table(self, signals: Floats) -> Floats:
        params = {"n_modes": self.n_modes, "alpha": self.alpha}
        describe = partial(_wave_moments, fs=self.fs, wrapped=self.wrapped)
        return self._recall(mode_features, signals, itd, params, [describe], self.n_jobs)

    def _names(self, n_samples: int) -> list[str]:
        return [f"PRC {k + 1} {name}" for k in range(self.n_modes) for name in FEATURES]


def make_pipeline(
    fs: float = 173.61,
    *,
    alpha: float = 0.5,
    n_modes: int = 5,
    wrapped: bool = True,
    classifier: str = "FNN",
    training: str = "decay",
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the pipeline from raw signals to labels: ``features``, ``scale``, ``classifier``.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz.
    alpha, n_modes
        ITD's parameter and the number of components, each described by the eight ``FEATURES``.
    wrapped : bool
        Whether frequency is the difference of the wrapped phase, which the paper's Table 2
        implies, or of the unwrapped one.
    classifier : {"FNN", "KNN", "DT", "RF", "SVM"}
        The paper's network, or one of the four that it compares with it.
    training : {"decay", "early stopping"}
        What keeps the network from overfitting: a penalty on its weights, or the early stopping
        of MATLAB's toolbox, which on a few dozen recordings can end at chance.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    features = WaveFeatures(
        fs, alpha=alpha, n_modes=n_modes, wrapped=wrapped, n_jobs=n_jobs, cache=cache
    )
    features._check()
    model = _CLASSIFIERS[check_choice("classifier", classifier, _CLASSIFIERS)]()
    settings = _TRAININGS[check_choice("training", training, _TRAININGS)]
    if classifier == "FNN":
        model.set_params(**settings)
    scale = "passthrough" if classifier == "KNN" else MinMaxScaler((-1, 1))
    return FeaturePipeline([("features", features), ("scale", scale), ("classifier", model)])
