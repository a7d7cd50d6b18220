"""An explorer of the Kraskov entropy."""

import numpy as np
from matplotlib.figure import Figure
from scipy.special import digamma
from scipy.stats import norm

from epilib.datasets import Bonn
from epilib.features.kraskov import kraskov_entropy
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS

_DRAWS = 200


@explorer(
    controls={
        "k": Slider("Neighbour k", [1, 2, 4, 16, 64], 4),
        "n": Slider("Samples N", [100, 300, 1000], 100),
    },
    alt="The density that each sample's neighbours imply, scattered about a Gaussian curve, and a "
    "histogram of entropy estimates about the true value.",
    size=(8, 3.3),
    uses_eeg=False,
)
def kraskov_neighbours(figure: Figure, data: Bonn, *, k: int, n: int) -> None:
    draws = np.random.default_rng(0).standard_normal((_DRAWS, n))
    x = draws[0]
    distance = np.partition(np.abs(x[:, None] - x), k, axis=1)[:, k]
    density = np.exp(digamma(k) - digamma(n)) / (2 * distance)
    left, right = figure.subplots(1, 2)
    grid = np.linspace(-3.5, 3.5, 200)
    left.plot(x, density, ".", color=COLOURS["accent"], markersize=3.5, label="estimate")
    left.plot(grid, norm.pdf(grid), color=COLOURS["signal"], label="truth")
    left.set(xlabel="Value", ylabel="Density", xlim=(-3.5, 3.5), ylim=(0, 1), title="One draw")
    left.legend(loc="upper right")

    estimates, truth = kraskov_entropy(draws, k=k), norm.entropy()
    bins = truth + np.linspace(-0.5, 0.5, 51)
    right.hist(estimates, bins.tolist(), histtype="stepfilled", color=COLOURS["accent"])
    right.axvline(truth, color=COLOURS["signal"])
    summary = f"{_DRAWS} draws: bias {estimates.mean() - truth:+.3f}, spread {estimates.std():.3f}"
    right.set(xlabel="Entropy (nats)", ylabel="Draws", title=summary, xlim=bins[[0, -1]])
