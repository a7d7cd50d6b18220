"""An explorer of the least-squares support vector machine."""

import numpy as np
from matplotlib.figure import Figure
from sklearn.preprocessing import scale

from epilib._types import Floats, Strings
from epilib.classifiers import LSSVC
from epilib.datasets import Bonn
from epilib.papers import lu2018
from epilib.viz._classes import plot_boundary
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS

_SHOWN = ("entropy of sub-band 1", "entropy of envelope 3")
_COSTS = [0.01, 1, 100, 10_000]
_GAMMAS = [0.01, 0.1, 1, 10, 100]


def _two_features(data: Bonn) -> tuple[Floats, Strings, Floats]:
    """Return two scaled features, the classes, and the leave-one-out error of every state."""
    rows = np.isin(data.sets, list("CDE"))
    features = lu2018.make_pipeline(data.fs, cache=True)[0]
    columns = [lu2018.FEATURES.index(name) for name in _SHOWN]
    X = scale(features.transform(data.signals)[rows][:, columns])
    y = np.where(data.sets[rows] == "E", "ictal", "interictal")
    return X, y, LSSVC(C=_COSTS, gamma=_GAMMAS).fit(X, y).loo_error_


@explorer(
    controls={"cost": Slider("C", _COSTS, 1), "gamma": Slider("γ", _GAMMAS, 1)},
    alt="The LS-SVM's boundary between interictal and ictal recordings on two entropies, and its "
    "leave-one-out error against the kernel's parameter.",
    size=(8, 3.8),
    prepare=_two_features,
)
def lssvm_parameters(
    figure: Figure, prepared: tuple[Floats, Strings, Floats], *, cost: float, gamma: float
) -> None:
    X, y, errors = prepared
    model = LSSVC(C=cost, gamma=gamma).fit(X, y)
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    plot_boundary(model, X, y, resolution=90, ax=left)
    left.legend(loc="upper left", handletextpad=0.1)
    left.set(
        xlabel=f"{_SHOWN[0].capitalize()} (standardised)",
        ylabel=f"{_SHOWN[1].capitalize()} (standardised)",
        title=f"{100 * model.score(X, y):.1f} % right on the training rows",
    )
    curve, position = errors[:, _COSTS.index(cost)], _GAMMAS.index(gamma)
    right.plot(errors, color=COLOURS["muted"], linewidth=0.6)
    right.plot(curve, color=COLOURS["signal"], linewidth=1.8)
    right.plot(position, curve[position], "o", color=COLOURS["accent"], markersize=8)
    right.set_xticks(range(len(_GAMMAS)), [f"{value:g}" for value in _GAMMAS])
    right.set(xlabel="γ (one curve for each C)", ylabel="Leave-one-out error", yscale="log")
    right.set_yticks([0.1, 0.2, 0.5, 1], ["0.1", "0.2", "0.5", "1"])
    right.minorticks_off()
