"""The paper's method, and the two that it is compared with."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from epilib import io
from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real
from epilib.classifiers import LSSVC
from epilib.features import FeaturePipeline, FeatureStep
from epilib.io import check_signals
from epilib.papers.lu2018._features import (
    RATE,
    band_features,
    imf_features,
    wavelet_fourier_features,
)

_NAMES = {
    "envelopes": [f"entropy of envelope {mode}" for mode in (1, 2, 3)],
    "sub-bands": [f"entropy of sub-band {band}" for band in (1, 2, 3)],
    "areas": [f"area of IMF {mode}, window {window}" for mode in (1, 2, 3) for window in (1, 2)],
}
GROUPS = tuple(_NAMES)
FEATURES = tuple(name for names in _NAMES.values() for name in names)
_DEPTHS = {"lu": 3, "patidar": 2}
_SHORTEST = 64  # samples, at the rate of the analysis


def _later_steps(method: str) -> dict[str, Any]:
    if method == "chen":
        return {"scale": "passthrough", "classifier": KNeighborsClassifier(1)}
    return {"scale": StandardScaler(), "classifier": LSSVC()}


@dataclass(eq=False, repr=False)
class LuFeatures(FeatureStep):
    """The features of one of the three methods. The parameters are those of `make_pipeline`."""

    fs: float = 173.61
    _: KW_ONLY
    method: str = "lu"
    groups: Sequence[str] = GROUPS
    resample: bool = True
    k: int = 4
    stop: str = "rilling"
    depth: int | None = None
    count_from: str = "fast"
    reconstruct: bool = False
    log_area: bool = False
    n_jobs: int | None = 1
    cache: bool = False

    def _check(self) -> None:
        check_real("fs", self.fs, 0, open_low=True)
        check_choice("method", self.method, ("lu", "patidar", "chen"))
        groups = self.groups
        if isinstance(groups, str) or not groups or not set(groups) <= set(GROUPS):
            raise ValueError(f"groups must be a list of one or more of {GROUPS}, got {groups!r}")
        check_int("k", self.k, 1)
        if self.depth is not None:
            check_int("depth", self.depth, 2)
        check_choice("count_from", self.count_from, ("fast", "slow"))

    def _rates(self) -> tuple[float, float]:
        """Return the sampling rate of the signals and that of the analysis."""
        return float(self.fs), RATE if self.resample else float(self.fs)

    def _kept(self) -> list[str]:
        wanted = ["sub-bands"] if self.method == "patidar" else self.groups
        return [group for group in GROUPS if group in wanted]

    def _table(self, signals: Floats) -> Floats:
        fs, rate = self._rates()
        check_signals(signals, min_samples=int(np.ceil(_SHORTEST * fs / rate)), name="X")
        if self.method == "chen":  # large, and about as quick to compute as to read from a cache
            return wavelet_fourier_features(signals, fs, rate, self.n_jobs)
        kept, found = self._kept(), {}
        if "envelopes" in kept or "areas" in kept:
            of_imfs = self._recall(imf_features, signals, fs, rate, self.k, self.stop, self.n_jobs)
            found["envelopes"], areas = np.hsplit(of_imfs, [len(_NAMES["envelopes"])])
            found["areas"] = np.log(areas.clip(min=np.finfo(float).eps)) if self.log_area else areas
        if "sub-bands" in kept:
            found["sub-bands"] = self._recall(
                band_features,
                signals,
                fs,
                rate,
                k=self.k,
                depth=self.depth or _DEPTHS[self.method],
                count_from=self.count_from,
                reconstruct=self.reconstruct,
                n_jobs=self.n_jobs,
            )
        return np.hstack([found[group] for group in kept])

    def _names(self, n_samples: int) -> list[str]:
        if self.method == "chen":
            length = len(io.resample(np.zeros(n_samples), *self._rates()))
            return [f"magnitude of bin {number}" for number in range(length // 2 + 1)]
        return [name for group in self._kept() for name in _NAMES[group]]

    def _adapt(self, pipeline: Pipeline, changed: set[str]) -> None:
        # A classifier of the user's own stays, as do the settings of one that still fits.
        of_other_method = LSSVC if self.method == "chen" else KNeighborsClassifier
        if "method" in changed and isinstance(pipeline[-1], of_other_method):
            steps = _later_steps(self.method)
            pipeline.steps = [(name, steps.get(name, step)) for name, step in pipeline.steps]


def make_pipeline(
    fs: float = 173.61,
    *,
    method: str = "lu",
    groups: Sequence[str] = GROUPS,
    resample: bool = True,
    k: int = 4,
    stop: str = "rilling",
    depth: int | None = None,
    count_from: str = "fast",
    reconstruct: bool = False,
    log_area: bool = False,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the pipeline from raw signals to labels: ``features``, ``scale``, ``classifier``.

    The areas' two windows are the paper's for a signal of 23.6 s. They stretch with any other
    length, so that there are always the twelve ``FEATURES``. Every argument can be set later as
    ``features__NAME``; a new `method` brings its own scaler and classifier.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz.
    method : {"lu", "patidar", "chen"}
        The paper's method, or one of the two that it compares with. That of Patidar and Panigrahi
        is taken to be the sub-bands' entropies alone. That of Chen et al. is a nearest neighbour
        on the Fourier magnitudes of undecimated wavelet scales 3 to 6 (here of Daubechies 4); of
        the arguments from `groups` to `log_area` it uses only `resample`.
    groups : sequence of {"envelopes", "sub-bands", "areas"}
        Which features the paper's method keeps. They stay in the order of ``FEATURES``.
    resample : bool
        Whether to resample to 256 Hz, as the paper's window lengths imply.
    k : int
        The neighbour that the Kraskov entropy measures to. The paper gives none.
    stop : str
        The stopping rule of :func:`epilib.decompose.emd`. The default tests both of the paper's
        conditions for an IMF, and comes closest to its count of 10 or 11 IMFs.
    depth : int, optional
        The TQWT's levels. At 2 the third sub-band is the low-pass one; from 3 on the first three
        sub-bands do not change. The paper's own method has 3, since it keeps only some sub-bands.
        For that of Patidar and Panigrahi the paper gives no depth, and it has 2, at which it does
        far better and comes close to its published scores.
    count_from : {"fast", "slow"}
        The end at which the "first three" sub-bands begin. The TQWT makes the fastest first.
    reconstruct : bool
        Whether a sub-band is the signal rebuilt from one level, or that level's coefficients.
    log_area : bool
        Whether to take the areas' logarithms, which the paper does not.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    features = LuFeatures(
        fs,
        method=method,
        groups=groups,
        resample=resample,
        k=k,
        stop=stop,
        depth=depth,
        count_from=count_from,
        reconstruct=reconstruct,
        log_area=log_area,
        n_jobs=n_jobs,
        cache=cache,
    )
    features._check()
    return FeaturePipeline([("features", features), *_later_steps(method).items()])
