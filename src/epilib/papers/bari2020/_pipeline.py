"""The paper's method as a scikit-learn pipeline."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.features import FeaturePipeline, FeatureStep
from epilib.features.normalisation import BY, ORDERS, SCOPES, MaxRescaler
from epilib.papers.bari2020._classifiers import make_classifier
from epilib.papers.bari2020._features import DEGREES, FEATURES, SPECTRA, Reading, trimmed_features
from epilib.papers.bari2020._modes import Ensemble


def average_over_modes(table: ArrayLike) -> Floats:
    """Average each of the eight features over the IMFs."""
    rows = np.asarray(table)
    return rows.reshape(len(rows), -1, len(FEATURES)).mean(axis=1)


def _averaged_names(step: FunctionTransformer, input_features: ArrayLike) -> tuple[str, ...]:
    return FEATURES


def _averaging() -> tuple[str, FunctionTransformer]:
    return "average", FunctionTransformer(average_over_modes, feature_names_out=_averaged_names)


@dataclass(eq=False, repr=False)
class BariFeatures(FeatureStep):
    """Decompose, trim and describe signals; see ``make_pipeline``.

    ``scope`` and ``average`` act in the next two steps, because the maxima have to be fitted.
    """

    fs: float = 173.61
    _: KW_ONLY
    n_modes: int = 6
    n_trials: int = 500
    noise: float = 0.2
    random_state: int = 0
    threshold: float = 0.2
    share: float = 0.05
    by: str = "magnitude"
    order: str = "kept"
    scope: str = "mode"
    spectrum: str = "two-sided"
    average: bool = True
    n_jobs: int | None = 1
    cache: bool = False

    _aliases: ClassVar[Mapping[str, str]] = {"noise_seed": "random_state"}

    def _ensemble(self) -> Ensemble:
        return Ensemble(
            n_modes=check_int("n_modes", self.n_modes, 1),
            n_trials=check_int("n_trials", self.n_trials, 1),
            noise=check_real("noise", self.noise, 0),
            random_state=check_int("random_state", self.random_state, 0),
            threshold=check_real("threshold", self.threshold, 0, open_low=True),
        )

    def _reading(self) -> Reading:
        return Reading(
            share=check_real("share", self.share, 0, 1, open_high=True),
            by=check_choice("by", self.by, BY),
            order=check_choice("order", self.order, ORDERS),
            spectrum=check_choice("spectrum", self.spectrum, SPECTRA),
        )

    def _check(self) -> None:
        check_real("fs", self.fs, 0, open_low=True)
        self._ensemble()
        self._reading()
        check_choice("scope", self.scope, SCOPES)
        check_choice("average", self.average, (True, False))

    def _table(self, signals: Floats) -> Floats:
        ensemble, reading = self._ensemble(), self._reading()
        return trimmed_features(
            signals, float(self.fs), ensemble, reading, n_jobs=self.n_jobs, cache=self.cache
        )

    def _names(self, n_samples: int) -> list[str]:
        return [f"IMF {k + 1} {name}" for k in range(self.n_modes) for name in (*FEATURES, "peak")]

    def _adapt(self, pipeline: Pipeline, changed: set[str]) -> None:
        normalise = pipeline.named_steps.get("normalise")
        if "scope" in changed and isinstance(normalise, MaxRescaler):
            normalise.scope = self.scope
        if "average" in changed and normalise is not None:
            steps = [step for step in pipeline.steps if step[0] != "average"]
            if self.average:
                steps.insert([name for name, _ in steps].index("normalise") + 1, _averaging())
            pipeline.steps = steps


def make_pipeline(
    fs: float = 173.61,
    *,
    n_modes: int = 6,
    n_trials: int = 500,
    noise: float = 0.2,
    random_state: int = 0,
    threshold: float = 0.2,
    share: float = 0.05,
    by: str = "magnitude",
    order: str = "kept",
    scope: str = "mode",
    spectrum: str = "two-sided",
    average: bool = True,
    classifier: str = "QDA",
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the paper's method, from raw signals of shape (signals, samples) to labels.

    The first step, ``"features"``, learns nothing: it gives the eight features and the peak of
    each trimmed IMF. The maxima are fitted in the next step, which scales the features exactly
    as scaling the IMFs would. The defaults follow the text. The trim is by magnitude because a
    trim by value does not separate the classes by kurtosis as the paper says of its Figure 4, and
    the signs stay because the text does not drop them.

    Every argument but ``classifier`` can be set later, or searched, as ``features__NAME``.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz.
    n_modes : int
        The number of IMFs.
    n_trials : int
        The number of noise realisations. The time taken is proportional to it.
    noise : float
        The noise level, which the paper does not give; see :func:`epilib.decompose.ceemdan`.
    random_state : int
        The seed of the noise.
    threshold : float
        The limit of the SD rule that ends sifting, which the paper does not give.
    share : float
        The share of each IMF's samples to discard.
    by : {"magnitude", "value", "rectified"}
    order : {"kept", "sorted"}
        The reading of the trim; see :func:`epilib.features.normalisation.trim`.
    scope : {"mode", "signal", "none"}
        The reading of the maximum; see :class:`epilib.features.normalisation.MaxNormaliser`.
    spectrum : {"two-sided", "one-sided"}
        Whether the spectral features sum over every bin, as printed, or up to ``fs / 2``.
    average : bool
        Whether to average each feature over the IMFs, or to keep ``8 * n_modes`` features.
    classifier : {"QDA", "linear SVM", "weighted KNN"}
    n_jobs : int
        The number of threads that decompose; -1 is every core.
    cache : bool
        Whether to keep the features in ``EPILIB_CACHE``. The latest 128 MiB of IMFs then stay in
        memory, so that another trim or spectrum needs no second decomposition.

    Returns
    -------
    sklearn.pipeline.Pipeline
    """
    features = BariFeatures(
        fs,
        n_modes=n_modes,
        n_trials=n_trials,
        noise=noise,
        random_state=random_state,
        threshold=threshold,
        share=share,
        by=by,
        order=order,
        scope=scope,
        spectrum=spectrum,
        average=average,
        n_jobs=n_jobs,
        cache=cache,
    )
    features._check()
    steps = [("features", features), ("normalise", MaxRescaler(DEGREES, scope=scope))]
    if average:
        steps.append(_averaging())
    return FeaturePipeline([*steps, *make_classifier(classifier).steps])
