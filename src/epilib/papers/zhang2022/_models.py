"""The paper's three classifiers, each behind a scaling of the features."""

from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler, StandardScaler
from sklearn.svm import SVC

from epilib._validation import check_choice, check_real
from epilib.classifiers import TwinSVC

CLASSIFIERS = ("SVM", "LTWSVM", "NLTWSVM")
N_CENTRES = 500


def make_classifier(
    classifier: str = "NLTWSVM",
    *,
    scaling: str = "standard",
    c1: float = 1.0,
    c2: float | None = None,
    sigma: float | None = None,
    ridge: float = 1e-3,
    n_centres: int | None = N_CENTRES,
    distance: str | None = None,
) -> Pipeline:
    """Return one of the paper's classifiers, for the features of single windows.

    Parameters
    ----------
    classifier : {"NLTWSVM", "LTWSVM", "SVM"}
        The twin SVM with a Gaussian kernel, the linear twin SVM, or an ordinary SVM, to which the
        paper gives no kernel and we give the same Gaussian one.
    scaling : {"standard", "range", "none"}
        Each feature is brought to unit variance, or to the range from 0 to 1, or left alone. The
        paper does not say. Unscaled, CV swamps the other statistics.
    c1, c2 : float
        The twin SVM's penalties; ``c2=None`` follows ``c1``. The SVM's C is ``c1``.
    sigma : float, optional
        The kernel's width. By default it follows the spread of the scaled features.
    ridge : float
        The twin SVM's ridge term. The paper prints none, but eq. 26 has no inverse without one.
    n_centres : int or None
        The columns of the twin SVM's reduced kernel. None is the paper's exact kernel.
    distance : {"value", "perpendicular"}, optional
        How near a surface is. The default is the size of its value, as eqs. 22 and 29 are printed.
        The text under eq. 22 calls that the perpendicular distance, which it is only after
        dividing by the length of the normal.
    """
    scalers = {"standard": StandardScaler(), "range": MinMaxScaler(), "none": "passthrough"}
    scaler = scalers[check_choice("scaling", scaling, scalers)]
    rule = check_choice("distance", distance or "value", ("value", "perpendicular"))
    if sigma is not None:
        check_real("sigma", sigma, 0, open_low=True)
    if check_choice("classifier", classifier, CLASSIFIERS) == "SVM":
        model = SVC(C=c1, gamma="scale" if sigma is None else 0.5 / sigma**2)
    elif classifier == "LTWSVM":
        model = TwinSVC(kernel="linear")
    else:
        model = TwinSVC(sigma=sigma or "scale", n_centres=n_centres)
    if classifier != "SVM":
        model.set_params(c1=c1, c2=c2, ridge=ridge, distance=rule)
    return Pipeline([("scale", scaler), ("model", model)])
