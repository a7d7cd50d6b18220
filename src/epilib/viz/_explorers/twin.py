"""An explorer of the twin SVM."""

import numpy as np
from sklearn.preprocessing import scale
from sklearn.svm import SVC

from epilib._types import Floats, Ints
from epilib.classifiers import TwinSVC
from epilib.datasets import Bonn
from epilib.decompose import vmd
from epilib.evaluation import select_task
from epilib.features.variation import volatility_index
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._explorers._scores import STATES, Plane, plane
from epilib.viz._layout import Mark, Values

_NAMES = STATES[1:]
_LABELS = ("Log Var of mode 1 (standardised)", "Log VI of mode 3 (standardised)")
_LEVELS = (-1, 0, 1)


def _two_features(data: Bonn) -> tuple[Floats, Ints]:
    """Describe the first second of each recording of sets D and E."""
    rows, y = select_task("D-E", data.sets)
    modes = vmd(data.signals[rows, : int(data.fs)]).modes
    return scale(np.log(np.column_stack([modes[:, 0].var(-1), volatility_index(modes[:, 2])]))), y


@explorer(
    controls={
        "sigma": Slider(
            "σ", {0.3: "0.3", 0.5: "0.5", 1.0: "1", 3.0: "3", np.inf: "linear"}, np.inf
        ),
        "c": Slider("c", [0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0], 1.0),
    },
    layout=[
        [
            plane(
                "twin",
                _LABELS,
                "Twin SVM: {twin:.1f} % of these points",
                [Mark("line", f"{n} surface x", f"{n} surface y", n, size=2.8) for n in _NAMES],
            )
        ],
        [
            plane(
                "svm",
                _LABELS,
                "SVM: {svm:.1f} % of these points",
                [Mark("line", f"level {k} x", f"level {k} y", dashed=k != 0) for k in _LEVELS],
            )
        ],
    ],
    alt="Interictal and ictal windows on two features. First a twin SVM's two surfaces and the "
    "regions that they give; then an SVM's boundary and margins.",
    prepare=_two_features,
)
def twin_surfaces(data: tuple[Floats, Ints], *, sigma: float, c: float) -> Values:
    X, y = data
    if sigma == np.inf:
        twin, svm = TwinSVC(c1=c, kernel="linear"), SVC(C=c, kernel="linear")
    else:
        twin, svm = TwinSVC(c1=c, sigma=sigma, ridge=0.01), SVC(C=c, gamma=0.5 / sigma**2)
    points = Plane(X, y == 1)
    values = dict(points.values)
    for name, model in (("twin", twin), ("svm", svm)):
        decision = model.fit(X, y).decision_function(points.grid)
        values |= points.regions(name, decision) | {name: 100 * model.score(X, y)}
    for name, heights in zip(_NAMES, twin.surface_values(points.grid)[:, 0].T, strict=True):
        values |= points.contour(f"{name} surface", heights, 0)
    for level in _LEVELS:
        values |= points.contour(f"level {level}", decision, level)
    return values
