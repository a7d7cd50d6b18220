"""The paper's method."""

from functools import partial

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from epilib._types import Floats
from epilib._validation import check_choice, check_real
from epilib.classifiers import FeedforwardClassifier
from epilib.decompose import itd
from epilib.features import ModeFeatures
from epilib.features.statistics import moments
from epilib.features.waves import wave_amplitude, wave_frequency

FEATURES = tuple(
    f"{quantity} {moment}"
    for quantity in ("amplitude", "frequency")
    for moment in ("mean", "std", "skewness", "kurtosis")
)

# The paper gives no settings for the last four. They get the network's inputs, scaled to [-1, 1],
# and the defaults of the tools that it names, MATLAB and LIBSVM, where those have any.
_CLASSIFIERS = {
    "FNN": partial(FeedforwardClassifier, 10, random_state=0),
    "KNN": partial(KNeighborsClassifier, 1),
    "DT": partial(DecisionTreeClassifier, min_samples_split=10, random_state=0),
    "RF": partial(RandomForestClassifier, 50, random_state=0),
    "SVM": partial(SVC, C=1.0, gamma="auto"),
}


def _wave_moments(modes: Floats, fs: float, wrapped: bool) -> Floats:
    frequency = wave_frequency(modes, fs, wrapped=wrapped)
    return np.concatenate([moments(wave_amplitude(modes)), moments(frequency)], axis=-1)


def make_pipeline(
    fs: float = 173.61,
    *,
    alpha: float = 0.5,
    n_modes: int = 5,
    wrapped: bool = True,
    classifier: str = "FNN",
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
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    rate = check_real("fs", fs, 0, open_low=True)
    features = ModeFeatures(
        itd,
        partial(_wave_moments, fs=rate, wrapped=wrapped),
        params={"n_modes": n_modes, "alpha": alpha},
        n_jobs=n_jobs,
        cache=cache,
    )
    model = _CLASSIFIERS[check_choice("classifier", classifier, _CLASSIFIERS)]()
    return Pipeline(
        [("features", features), ("scale", MinMaxScaler((-1, 1))), ("classifier", model)]
    )
