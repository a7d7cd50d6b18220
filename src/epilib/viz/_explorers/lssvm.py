"""An explorer of the least-squares support vector machine."""

import numpy as np
from sklearn.preprocessing import scale

from epilib._types import Floats
from epilib.classifiers import LSSVC
from epilib.datasets import Bonn
from epilib.papers import lu2018
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._explorers._scores import Plane, plane
from epilib.viz._layout import Axis, Mark, Panel, Values

_SHOWN = ("entropy of sub-band 1", "entropy of envelope 3")
_COSTS = [0.01, 0.1, 1, 10, 100, 1000, 10_000]
_GAMMAS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100]


def _two_features(data: Bonn) -> tuple[Floats, Floats, Floats]:
    """Return two scaled features, which are ictal, and the leave-one-out error of every state."""
    rows = np.isin(data.sets, list("CDE"))
    features = lu2018.make_pipeline(data.fs, cache=True)[0]
    columns = [lu2018.FEATURES.index(name) for name in _SHOWN]
    X = scale(features.transform(data.signals)[rows][:, columns])
    y = data.sets[rows] == "E"
    return X, y, LSSVC(C=_COSTS, gamma=_GAMMAS).fit(X, y).loo_error_


@explorer(
    controls={"cost": Slider("C", _COSTS, 1), "gamma": Slider("γ", _GAMMAS, 1)},
    layout=[
        [
            plane(
                "model",
                [f"{name.capitalize()} (standardised)" for name in _SHOWN],
                "{score:.1f} % right on the training rows",
            )
        ],
        [
            Panel(
                Axis("γ", 0.008, 125, scale="log", ticks={g: f"{g:g}" for g in _GAMMAS[::2]}),
                Axis(
                    "Leave-one-out error",
                    scale="log",
                    ticks={e: f"{e:g}" for e in (0.1, 0.2, 0.5, 1, 2)},
                ),
                [
                    Mark("line", "gammas", "errors", "muted", "each other C", size=0.8),
                    Mark("line", "gammas", "curve", "signal", "this C", size=2.4),
                    Mark("dots", "gamma", "error", "accent", size=5.5),
                ],
                "Leave-one-out error: {error:.3f}",
                330,
            )
        ],
    ],
    alt="The LS-SVM's boundary between interictal and ictal recordings on two entropies, and its "
    "leave-one-out error against the kernel's parameter.",
    prepare=_two_features,
)
def lssvm_parameters(
    prepared: tuple[Floats, Floats, Floats], *, cost: float, gamma: float
) -> Values:
    X, y, errors = prepared
    model, points = LSSVC(C=cost, gamma=gamma).fit(X, y), Plane(X, y)
    curve = errors[:, _COSTS.index(cost)]
    return {
        **points.values,
        **points.regions("model", model.decision_function(points.grid)),
        "score": 100 * model.score(X, y),
        "gammas": np.array(_GAMMAS),
        "errors": errors.T,
        "curve": curve,
        "gamma": gamma,
        "error": curve[_GAMMAS.index(gamma)],
    }
