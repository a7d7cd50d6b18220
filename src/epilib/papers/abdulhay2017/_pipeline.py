"""The paper's method as a scikit-learn pipeline."""

from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline

from epilib._validation import check_int
from epilib.features import FeaturePipeline
from epilib.papers.abdulhay2017._features import (
    MAX_SIFTS,
    N_IMFS,
    EntropyFeatures,
    features_a_split,
)


def make_forest(n_imfs: int = N_IMFS, n_trees: int = 30) -> RandomForestClassifier:
    """A forest with the defaults of WEKA, which the paper used: it splits by information gain."""
    return RandomForestClassifier(
        check_int("n_trees", n_trees, 1),
        criterion="entropy",
        max_features=features_a_split(n_imfs),
        random_state=0,
    )


def make_pipeline(
    fs: float = 173.61,
    *,
    n_imfs: int = N_IMFS,
    stop: str = "rilling",
    max_sifts: int = MAX_SIFTS,
    plateau: str = "up",
    quadrature: str = "wu",
    n_passes: int = 5,
    entropy: str = "deviation",
    unit: str = "duration",
    n_trees: int = 30,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the pipeline: EMD, direct quadrature, Shannon entropy and a random forest.

    The defaults give all 160 features of the paper's Table 1 to within the last printed digit.
    The other values are readings of its text.

    Parameters
    ----------
    fs : float
        The sampling rate in hertz.
    n_imfs : int
        The most IMFs that are used. Those that a signal lacks give NaN, which the forest accepts.
        The forest draws 1 + log2(2 ``n_imfs``) features for each split, rounded down.
    stop : str
        The stopping rule of :func:`epilib.decompose.emd`. The paper's text describes ``"pyemd"``
        or ``"extrema"`` as well as it does the default.
    max_sifts : int
        The most sifts that one IMF gets.
    plateau : {"up", "even"}
        Which way :func:`epilib.decompose.emd` rounds the middle of a flat extremum: up as MATLAB
        does, or to the even sample as PyEMD does.
    quadrature : {"wu", "slope", "angle", "hilbert", "carrier", "none"}
        The first four are the methods of :func:`epilib.features.quadrature.direct_quadrature`;
        the text describes ``"hilbert"``. With ``"wu"`` the amplitude is the Hilbert amplitude of
        the IMF itself, less its first and last sample. ``"carrier"`` takes both series from the
        analytic signal of the normalised IMF, and ``"none"`` from that of the IMF.
    n_passes : int
        The number of normalisations.
    entropy : {"deviation", "raw", "histogram", "distinct", "share", "squared"}
        The form of :func:`epilib.features.shannon.shannon_entropy`. The default grows with a
        signal's length and depends on its unit, so keep both the same in training and in use.
    unit : {"duration", "table", "hertz"}
        The unit of frequency. ``"duration"`` is cycles a sample divided by 23.6, the seconds of a
        Bonn recording, whatever the signal's own length. ``"table"`` divides them by ``fs``.
    n_trees : int
        The size of the forest. The paper has 40 for two classes and 30 for three.
    n_jobs : int
        The number of threads for the features; -1 is every core.
    cache : bool
        Whether to keep the features in ``EPILIB_CACHE``.

    Returns
    -------
    Pipeline
        From signals of shape (signals, samples) to labels. The step ``"features"`` needs no fit
        and gives the paper's f1, a1, f2, a2, …; the step ``"forest"`` classifies them.
    """
    features = EntropyFeatures(
        fs,
        n_imfs=n_imfs,
        stop=stop,
        max_sifts=max_sifts,
        plateau=plateau,
        quadrature=quadrature,
        n_passes=n_passes,
        entropy=entropy,
        unit=unit,
        n_jobs=n_jobs,
        cache=cache,
    )
    features._check()
    return FeaturePipeline([("features", features), ("forest", make_forest(n_imfs, n_trees))])
