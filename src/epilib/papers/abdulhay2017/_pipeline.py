"""The paper's method as a scikit-learn pipeline."""

from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import Pipeline

from epilib._validation import check_int
from epilib.decompose import emd
from epilib.features import ModeFeatures
from epilib.papers.abdulhay2017._entropies import Entropies

N_IMFS = 14
MAX_SIFTS = 2000


def make_forest(n_imfs: int = N_IMFS, n_trees: int = 30) -> RandomForestClassifier:
    """A forest with the defaults of WEKA, which the paper used.

    Splits are chosen by information gain among 1 + log2 of the features, rounded down. That is
    five of 28, as the paper states.
    """
    return RandomForestClassifier(
        n_trees, criterion="entropy", max_features=(2 * n_imfs).bit_length(), random_state=0
    )


def make_pipeline(
    fs: float = 173.61,
    *,
    n_imfs: int = N_IMFS,
    stop: str = "rilling",
    max_sifts: int = MAX_SIFTS,
    quadrature: str = "slope",
    n_passes: int = 5,
    entropy: str = "raw",
    unit: str = "table",
    n_trees: int = 30,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Build the pipeline: EMD, direct quadrature, Shannon entropy and a random forest.

    Where the paper's text allows several readings or disagrees with its Table 1, the default is
    the reading that comes closest to that table.

    Parameters
    ----------
    fs : float
        The sampling rate in hertz.
    n_imfs : int
        The most IMFs that are used. Those that a signal lacks give NaN, which the forest accepts.
    stop : str
        The stopping rule of :func:`epilib.decompose.emd`. The paper's text describes ``"pyemd"``
        or ``"extrema"`` as well as it does the default.
    max_sifts : int
        The most sifts that one IMF gets.
    quadrature : {"slope", "angle", "hilbert", "carrier", "none"}
        The first three are the methods of :func:`epilib.features.quadrature.direct_quadrature`;
        the text describes ``"hilbert"``. ``"carrier"`` takes the amplitude too from the analytic
        signal of the normalised IMF. ``"none"`` is the plain Hilbert transform of the IMF.
    n_passes : int
        The number of normalisations.
    entropy : {"raw", "histogram", "distinct", "share", "squared"}
        The form of :func:`epilib.features.shannon.shannon_entropy`. The default grows with a
        signal's length and depends on its unit, so keep both the same in training and in use.
    unit : {"table", "hertz"}
        The unit of frequency. ``"table"`` is cycles a sample divided by ``fs``, which gives
        values of the size of Table 1's.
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
    n_imfs = check_int("n_imfs", n_imfs, 1)
    features = ModeFeatures(
        emd,
        Entropies(fs, quadrature, n_passes, entropy, unit),
        params={"n_modes": n_imfs, "stop": stop, "max_sifts": check_int("max_sifts", max_sifts, 1)},
        n_jobs=n_jobs,
        cache=cache,
    )
    forest = make_forest(n_imfs, check_int("n_trees", n_trees, 1))
    return Pipeline([("features", features), ("forest", forest)])
