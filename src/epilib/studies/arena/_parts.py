"""The book's decompositions, features and classifiers as parts that fit together."""

from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import QuantileTransformer, StandardScaler
from sklearn.svm import SVC

from epilib._types import Floats
from epilib._validation import check_choice, check_int
from epilib.classifiers import LSSVC, TwinSVC
from epilib.decompose import Decomposition, ceemdan, eemd, emd, ewt, itd, tqwt, vmd
from epilib.features import ModeFeatures
from epilib.features.kraskov import kraskov_entropy
from epilib.features.quadrature import direct_quadrature
from epilib.features.shannon import shannon_entropy
from epilib.features.spectral import spectral_shape
from epilib.features.statistics import moments
from epilib.features.variation import summary_statistics
from epilib.features.waves import wave_amplitude, wave_frequency
from epilib.papers import yang2019


def _whole(x: Floats, n_modes: int) -> Decomposition:
    return Decomposition(x[:, None], np.zeros_like(x), np.ones(len(x), dtype=np.int64))


def _wave_moments(modes: Floats) -> Floats:
    return np.dstack([moments(wave_amplitude(modes)), moments(wave_frequency(modes))])


def _quadrature_entropies(modes: Floats) -> Floats:
    return np.dstack([shannon_entropy(values) for values in direct_quadrature(modes)])


_DECOMPOSITIONS: dict[str, Callable[..., Decomposition]] = {
    "none": _whole,
    "ITD": itd,
    "EMD": partial(emd, stop="sd"),
    "EEMD": partial(eemd, n_trials=10, stop="sd"),
    "CEEMDAN": partial(ceemdan, n_trials=10, stop="sd"),
    "VMD": partial(vmd, tol=1e-6),
    "EWT": ewt,
    "TQWT": tqwt,
}
_FEATURES: dict[str, Callable[[Floats], Floats]] = {
    "wave moments": _wave_moments,
    "Shannon entropy": _quadrature_entropies,
    "Kraskov entropy": kraskov_entropy,
    "spectral shape": spectral_shape,
    "eight statistics": summary_statistics,
}
_CLASSIFIERS: dict[str, Callable[[], BaseEstimator]] = {
    "network": lambda: yang2019.make_pipeline()[-1],
    "forest": partial(RandomForestClassifier, 30, random_state=0),
    "LS-SVM": partial(LSSVC, C=10, gamma=0.03),
    "QDA": partial(QuadraticDiscriminantAnalysis, solver="eigen", shrinkage=0.01),
    "twin SVM": partial(TwinSVC, n_centres=100),
    "SVM": partial(SVC, C=10),
}


def combine(
    decomposition: str,
    features: str,
    classifier: str,
    *,
    n_modes: int = 4,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Join any decomposition, set of features and classifier into a pipeline.

    Features are replaced by their ranks in the training set, so that a heavy tail puts no set at
    a disadvantage. The EMD family sifts by the SD rule, with ensembles of ten.

    Parameters
    ----------
    decomposition : {"none", "ITD", "EMD", "EEMD", "CEEMDAN", "VMD", "EWT", "TQWT"}
        With ``"none"`` the signal itself is the only mode.
    features : str
        Of each mode: ``"wave moments"`` (of its half-waves' amplitude and frequency),
        ``"Shannon entropy"`` (of its amplitude and frequency by direct quadrature),
        ``"Kraskov entropy"``, ``"spectral shape"`` or ``"eight statistics"``.
    classifier : {"network", "forest", "LS-SVM", "QDA", "twin SVM", "SVM"}
    n_modes : int
        The number of modes.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    describe = ModeFeatures(
        _DECOMPOSITIONS[check_choice("decomposition", decomposition, _DECOMPOSITIONS)],
        _FEATURES[check_choice("features", features, _FEATURES)],
        params={"n_modes": check_int("n_modes", n_modes, 1)},
        n_jobs=n_jobs,
        cache=cache,
    )
    return Pipeline(
        [
            ("features", describe),
            ("rank", QuantileTransformer(n_quantiles=10, random_state=0)),
            ("scale", StandardScaler()),
            ("classifier", _CLASSIFIERS[check_choice("classifier", classifier, _CLASSIFIERS)]()),
        ]
    )
