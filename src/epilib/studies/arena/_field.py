"""Who competes, and the three settings that each may choose from."""

import inspect
from typing import Any

from sklearn.base import BaseEstimator
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from epilib._validation import check_int
from epilib.classifiers import LSSVC, FeedforwardClassifier, TwinSVC
from epilib.features import FeatureStep
from epilib.papers import get_paper, list_papers
from epilib.studies.arena._book import CLASSIFIERS, Committee, make_pipeline
from epilib.studies.arena._features import Amplitude, BandPowers

Setting = dict[str, Any]


def _baseline(features: FeatureStep) -> Pipeline:
    return Pipeline([("features", features), ("scale", StandardScaler()), ("svm", SVC(C=10))])


def contestants(
    fs: float = 173.61, *, n_trials: int | None = None, n_jobs: int | None = 1, cache: bool = False
) -> dict[str, Pipeline]:
    """Return every paper's pipeline, two baselines and the book's own, by name.

    The baselines are an SVM on the logarithms of the standard deviation and the line length
    (``"amplitude"``), and one on five ``"band powers"``. The last entry is ``"book"``. Any other
    pipeline may be added whose first step turns signals into a table and learns nothing.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz.
    n_trials : int, optional
        The size of the noise ensemble, for the papers that have one; by default their own.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    ensemble = {} if n_trials is None else {"n_trials": check_int("n_trials", n_trials, 1)}
    field = {}
    for key in list_papers():
        build = get_paper(key).make_pipeline
        options = ensemble if "n_trials" in inspect.signature(build).parameters else {}
        field[key] = build(fs, n_jobs=n_jobs, cache=cache, **options)
    return field | {
        "amplitude": _baseline(Amplitude(fs)),
        "band powers": _baseline(BandPowers(fs)),
        "book": make_pipeline(fs, n_jobs=n_jobs, cache=cache),
    }


def _settings_of(part: Any, n_features: int) -> list[Setting]:
    match part:
        case FeedforwardClassifier(n_hidden=n):
            return [{"n_hidden": size} for size in (n, max(1, n // 2), n + n // 2)]
        case RandomForestClassifier(max_features=own):
            return [{"max_features": size} for size in (own, 2, 0.5)]
        case LSSVC():  # given numbers, it skips its own leave-one-out search, which splits groups
            pairs = ((10, 1), (100, 0.2), (1000, 0.2))
            return [{"C": cost, "gamma": gamma / n_features} for cost, gamma in pairs]
        case QuadraticDiscriminantAnalysis():
            shrunk = {"solver": "eigen", "covariance_estimator": None}
            return [{}, shrunk | {"shrinkage": 0.01}, shrunk | {"shrinkage": 0.1}]
        case TwinSVC(c1=cost, ridge=ridge):
            return [{}, {"c1": cost / 10}, {"ridge": 100 * ridge}]
        case SVC(C=cost):
            return [{"C": value} for value in (cost, cost / 10, cost * 10)]
        case Committee(decider=own):
            return [{"decider": name} for name in dict.fromkeys([own, *CLASSIFIERS])]
    return []


def candidate_settings(model: BaseEstimator, n_features: int) -> list[Setting]:
    """Return three settings for the classifier inside a model, its own first.

    They depend on the kind of classifier and not on the paper. An unknown kind is not tuned.
    """
    for path, part in reversed(model.get_params().items()):
        if settings := _settings_of(part, n_features):
            return [{f"{path}__{name}": value for name, value in s.items()} for s in settings]
    return [{}]
