"""The paper's method, and the two that it is compared with."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from epilib._cache import cached
from epilib._types import Floats
from epilib._validation import check_choice, check_int, check_real, check_signals
from epilib.classifiers import LSSVC
from epilib.papers.lu2018._features import (
    RATE,
    band_features,
    imf_features,
    wavelet_fourier_features,
)

FEATURES = (
    *(f"entropy of envelope {mode}" for mode in (1, 2, 3)),
    *(f"entropy of sub-band {band}" for band in (1, 2, 3)),
    *(f"area of IMF {mode}, window {window}" for mode in (1, 2, 3) for window in (1, 2)),
)
_GROUPS = ("envelopes", "sub-bands", "areas")
_SHORTEST = 64  # samples, at the rate of the analysis


def _signals(X: ArrayLike, fs: float, rate: float) -> Floats:
    return np.atleast_2d(
        check_signals(X, min_samples=int(np.ceil(_SHORTEST * fs / rate)), name="X")
    )


def _hybrid(
    X: ArrayLike,
    *,
    fs: float,
    rate: float,
    groups: Sequence[str],
    k: int,
    stop: str,
    depth: int,
    count_from: str,
    reconstruct: bool,
    log_area: bool,
    n_jobs: int | None,
    cache: bool,
) -> Floats:
    signals, found = _signals(X, fs, rate), {}
    if "envelopes" in groups or "areas" in groups:
        of_imfs = cached(imf_features) if cache else imf_features
        found["envelopes"], areas = np.hsplit(of_imfs(signals, fs, rate, k, stop, n_jobs), [3])
        found["areas"] = np.log(areas.clip(min=np.finfo(float).eps)) if log_area else areas
    if "sub-bands" in groups:
        of_bands = cached(band_features) if cache else band_features
        found["sub-bands"] = of_bands(signals, fs, rate, k, depth, count_from, reconstruct, n_jobs)
    return np.hstack([found[group] for group in _GROUPS if group in groups])


def _spectra(X: ArrayLike, *, fs: float, rate: float, n_jobs: int | None, cache: bool) -> Floats:
    compute = cached(wavelet_fourier_features) if cache else wavelet_fourier_features
    return compute(_signals(X, fs, rate), fs, rate, n_jobs)


def make_pipeline(
    fs: float = 173.61,
    *,
    method: str = "lu",
    groups: Sequence[str] = _GROUPS,
    resample: bool = True,
    k: int = 4,
    stop: str = "rilling",
    depth: int = 3,
    count_from: str = "fast",
    reconstruct: bool = False,
    log_area: bool = False,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the pipeline from raw signals to labels: ``features``, ``scale``, ``classifier``.

    The areas' two windows are the paper's for a signal of 23.6 s. They stretch with any other
    length, so that there are always the twelve ``FEATURES``.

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
    depth : int
        The TQWT's levels. At 2 the third sub-band is the low-pass one; from 3 on the first three
        sub-bands do not change. The paper says that it keeps only some, which rules out 2.
    count_from : {"fast", "slow"}
        The end at which the "first three" sub-bands begin. The TQWT makes the fastest first.
    reconstruct : bool
        Whether a sub-band is the signal rebuilt from one level, or that level's coefficients.
    log_area : bool
        Whether to take the areas' logarithms, which the paper does not.
    n_jobs, cache
        As in :class:`epilib.features.ModeFeatures`.
    """
    fs = check_real("fs", fs, 0, open_low=True)
    shared = {"fs": fs, "rate": RATE if resample else fs, "n_jobs": n_jobs, "cache": cache}
    if check_choice("method", method, ("lu", "patidar", "chen")) == "chen":
        features = FunctionTransformer(_spectra, kw_args=shared)
        nearest = KNeighborsClassifier(1)
        return Pipeline([("features", features), ("scale", "passthrough"), ("classifier", nearest)])

    if isinstance(groups, str) or not groups or not set(groups) <= set(_GROUPS):
        raise ValueError(f"groups must be a list of one or more of {_GROUPS}, got {groups!r}")
    readings = {
        "groups": ("sub-bands",) if method == "patidar" else tuple(groups),
        "k": check_int("k", k, 1),
        "stop": stop,
        "depth": check_int("depth", depth, 2),
        "count_from": check_choice("count_from", count_from, ("fast", "slow")),
        "reconstruct": reconstruct,
        "log_area": log_area,
    }
    features = FunctionTransformer(_hybrid, kw_args=shared | readings)
    return Pipeline([("features", features), ("scale", StandardScaler()), ("classifier", LSSVC())])
