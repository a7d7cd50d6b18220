"""The paper's method, from raw signals to labels."""

from collections.abc import Sequence

from sklearn.pipeline import Pipeline

from epilib.features import FeaturePipeline
from epilib.papers.zhang2022._features import ALL_STATISTICS, WindowFeatures
from epilib.papers.zhang2022._models import N_CENTRES, make_classifier
from epilib.papers.zhang2022._vote import WindowVote


def make_pipeline(
    fs: float = 173.61,
    *,
    n_modes: int = 4,
    alpha: float = 2000,
    statistics: str | Sequence[str] = ALL_STATISTICS,
    classifier: str = "NLTWSVM",
    scaling: str = "standard",
    n_centres: int | None = N_CENTRES,
    distance: str | None = None,
    n_jobs: int | None = 1,
    cache: bool = False,
) -> Pipeline:
    """Return the pipeline: VMD of one-second windows, eight statistics a mode, twin SVM.

    The paper classifies single seconds. A longer signal is cut into seconds, every one of which is
    trained on, and it gets the class that the median of their decision values favours.

    Parameters
    ----------
    fs : float
        The sampling rate in Hz, 40 or more.
    n_modes, alpha
        VMD's K and α, as :func:`epilib.decompose.vmd` takes them. The 2α of the paper's eq. 11,
        taken literally, is ``alpha=4000``.
    statistics : str or sequence of str
        Some of ``STATISTICS``, such as ``"Max+Min+VI"``.
    classifier, scaling, n_centres, distance
        See :func:`make_classifier`.
    n_jobs : int
        The number of threads that compute features; -1 is every core.
    cache : bool
        Whether to keep the features in ``EPILIB_CACHE``.

    Returns
    -------
    Pipeline
        The steps ``"features"`` and ``"classifier"``, from signals of shape (n, samples) to labels.
        ``fs``, ``n_modes``, ``alpha`` and ``statistics`` can be set as ``features__NAME``.
    """
    features = WindowFeatures(
        fs, n_modes=n_modes, alpha=alpha, statistics=statistics, n_jobs=n_jobs, cache=cache
    )
    features._check()
    model = make_classifier(classifier, scaling=scaling, n_centres=n_centres, distance=distance)
    vote = WindowVote(model, width=features.width)
    return FeaturePipeline([("features", features), ("classifier", vote)])
