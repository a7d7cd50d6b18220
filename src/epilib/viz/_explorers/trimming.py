"""An explorer of what trimming does to an IMF and to its features."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from matplotlib.figure import Figure
from sklearn.metrics import roc_auc_score

from epilib._cache import cached
from epilib._types import Floats, Strings
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.features.normalisation import BY, ORDERS, trim
from epilib.papers import bari2020
from epilib.papers.bari2020 import TASK
from epilib.viz._classes import plot_boxes
from epilib.viz._explorer import Choice, Slider, explorer
from epilib.viz._style import COLOURS

_TRIALS = 20  # as in the chapter, whose decomposition it then shares
_SHARES = {share: f"{100 * share:g} %" for share in (0.0, 0.01, 0.05, 0.2)}


@dataclass(frozen=True, eq=False)
class _Trims:
    example: Floats  # the first IMF of one interictal recording
    sets: Strings
    features: dict[tuple[float, str, str], Floats]  # of the first IMF, by share and reading


@cached
def _describe_each_trim(signals: Floats, fs: float) -> dict[tuple[float, str, str], Floats]:
    first = bari2020.held_imfs(signals, bari2020.Ensemble(n_trials=_TRIALS))[:, 0]
    return {
        (share, by, order): bari2020.describe(trim(first, share, by=by, order=order), fs)
        for share, by, order in product(_SHARES, BY, ORDERS)
    }


def _try_each_trim(data: Bonn) -> _Trims:
    rows, _ = select_task(TASK, data.sets)
    example = bari2020.imfs(data.pick("D"), n_modes=1, n_trials=_TRIALS)[0, 0]
    return _Trims(example, data.sets[rows], _describe_each_trim(data.signals[rows], data.fs))


@explorer(
    controls={
        "share": Slider("Trimmed share", _SHARES, 0.05),
        "by": Choice("Highest by", BY),
        "order": Choice("Order", ORDERS),
    },
    alt="An IMF before and after trimming, and box plots of spread and kurtosis for sets C to E.",
    size=(8, 4.6),
    prepare=_try_each_trim,
)
def trimmed_share(figure: Figure, trims: _Trims, *, share: float, by: str, order: str) -> None:
    figure.set_layout_engine("none")  # fixed margins make a redraw much quicker
    margins = {"left": 0.1, "right": 0.98, "bottom": 0.06, "top": 0.93, "hspace": 0.5}
    axes = figure.subplot_mosaic([["trace", "trace"], ["spread", "kurtosis"]], gridspec_kw=margins)
    trace, reach = axes["trace"], 1.05 * np.abs(trims.example).max()
    trace.plot(trims.example, ".", color="#BBBBBB", ms=3, mew=0)
    trace.plot(trim(trims.example, share, by=by, order=order), ".", color=COLOURS["D"], ms=2, mew=0)
    trace.set(xlabel="Sample", ylabel="µV", xmargin=0, ylim=(-reach, reach))
    trace.set_title(f"IMF 1 ({_TRIALS} realisations) before, in grey, and after the trim")
    for name, label in (("spread", "Spectral spread (Hz²)"), ("kurtosis", "Kurtosis")):
        values = trims.features[share, by, order][:, bari2020.FEATURES.index(name)]
        area = roc_auc_score(trims.sets == "E", values)
        plot_boxes(values, trims.sets, ax=axes[name])
        axes[name].set(ylabel=label, title=f"AUC {100 * max(area, 1 - area):.0f} %")
        # A few recordings with spikes would otherwise flatten the boxes.
        low, high = values.min(), min(values.max(), 2 * np.quantile(values, 0.9))
        axes[name].set_ylim(low - 0.04 * (high - low), high + 0.04 * (high - low))
