"""An explorer of the twin SVM."""

import numpy as np
from matplotlib.figure import Figure
from sklearn.preprocessing import scale
from sklearn.svm import SVC

from epilib._types import Floats, Ints
from epilib.classifiers import TwinSVC
from epilib.datasets import Bonn
from epilib.decompose import vmd
from epilib.evaluation import select_task
from epilib.features.variation import volatility_index
from epilib.viz._classes import plot_boundary
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS

_NAMES = ("interictal", "ictal")


def _two_features(data: Bonn) -> tuple[Floats, Ints]:
    """Describe the first second of each recording of sets D and E."""
    rows, y = select_task("D-E", data.sets)
    modes = vmd(data.signals[rows, : int(data.fs)]).modes
    return scale(np.log(np.column_stack([modes[:, 0].var(-1), volatility_index(modes[:, 2])]))), y


@explorer(
    controls={
        "sigma": Slider("σ", {0.3: "0.3", 1.0: "1", 3.0: "3", np.inf: "linear"}, np.inf),
        "c": Slider("c", [0.01, 0.1, 1.0, 10.0], 1.0),
    },
    alt="Interictal and ictal windows on two features. On the left, a twin SVM's two surfaces and "
    "the regions that they give; on the right, an SVM's boundary and margins.",
    size=(8, 3.9),
    prepare=_two_features,
)
def twin_surfaces(figure: Figure, data: tuple[Floats, Ints], *, sigma: float, c: float) -> None:
    X, y = data
    if sigma == np.inf:
        twin, svm = TwinSVC(c1=c, kernel="linear"), SVC(C=c, kernel="linear")
    else:
        twin, svm = TwinSVC(c1=c, sigma=sigma, ridge=0.01), SVC(C=c, gamma=0.5 / sigma**2)
    figure.set_layout_engine("none")  # fitting the margins would take as long as all the rest
    margins = {"left": 0.085, "right": 0.99, "bottom": 0.12, "top": 0.92, "wspace": 0.05}
    left, right = figure.subplots(1, 2, sharex=True, sharey=True, gridspec_kw=margins)
    for ax, model, title in ((left, twin, "Twin SVM"), (right, svm, "SVM")):
        plot_boundary(model.fit(X, y), X, y, names=_NAMES, resolution=90, ax=ax)
        ax.set_title(f"{title}: {100 * model.score(X, y):.1f} % of these points")
        ax.set_xlabel("Log Var of mode 1 (standardised)")
    left.set_ylabel("Log VI of mode 3 (standardised)")
    left.get_legend().remove()
    right.legend(loc="upper left", handletextpad=0.1, frameon=True, edgecolor="none")

    x_low, x_high, y_low, y_high = left.axis()
    across, up = np.meshgrid(np.linspace(x_low, x_high, 70), np.linspace(y_low, y_high, 70))
    grid = np.column_stack([across.ravel(), up.ravel()])
    for name, values in zip(_NAMES, twin.surface_values(grid)[:, 0].T, strict=True):
        left.contour(across, up, values.reshape(up.shape), [0], colors=COLOURS[name], linewidths=2)
    right.contour(
        across,
        up,
        svm.decision_function(grid).reshape(up.shape),
        [-1, 0, 1],
        colors=COLOURS["signal"],
        linestyles=[":", "-", ":"],
    )
