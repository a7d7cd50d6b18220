"""An explorer of the Kraskov entropy."""

import numpy as np
from scipy.special import digamma
from scipy.stats import norm

from epilib.features.kraskov import kraskov_entropy
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._layout import Axis, Mark, Panel, Values

_DRAWS = 200
_TRUTH = float(norm.entropy())


@explorer(
    controls={
        "k": Slider("Neighbour k", [1, 2, 3, 4, 8, 16, 32, 64], 4),
        "n": Slider("Samples N", [100, 300, 1000], 100),
    },
    layout=[
        [
            Panel(
                Axis("Value", -3.5, 3.5),
                Axis("Density", 0, 1),
                [
                    Mark("dots", "x", "density", "accent", "estimate", size=2),
                    Mark("line", "grid", "gaussian", "signal", "truth"),
                ],
                "One draw",
                270,
            )
        ],
        [
            Panel(
                Axis("Entropy (nats)", _TRUTH - 0.5, _TRUTH + 0.5),
                Axis("Draws", 0),
                [
                    Mark("boxes", "from", 0, "accent", "estimates", x2="to", y2="counts"),
                    Mark("line", _TRUTH, None, "signal", "truth"),
                ],
                f"{_DRAWS} draws: bias {{bias}}, spread {{spread:.3f}}",
                270,
            )
        ],
    ],
    alt="The density that each sample's neighbours imply, scattered about a Gaussian curve, and a "
    "histogram of entropy estimates about the true value.",
    uses_eeg=False,
)
def kraskov_neighbours(_: None, *, k: int, n: int) -> Values:
    draws = np.random.default_rng(0).standard_normal((_DRAWS, n))
    x, grid = draws[0], np.linspace(-3.5, 3.5, 200)
    distance = np.partition(np.abs(x[:, None] - x), k, axis=1)[:, k]
    estimates = kraskov_entropy(draws, k=k)
    counts, edges = np.histogram(estimates, _TRUTH + np.linspace(-0.5, 0.5, 51))
    return {
        "x": x,
        "density": np.exp(digamma(k) - digamma(n)) / (2 * distance),
        "grid": grid,
        "gaussian": norm.pdf(grid),
        "from": edges[:-1],
        "to": edges[1:],
        "counts": counts,
        "bias": f"{estimates.mean() - _TRUTH:+.3f}",
        "spread": estimates.std(),
    }
