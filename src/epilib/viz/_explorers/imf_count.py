"""An explorer of how accuracy depends on the number of IMFs."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.papers import read_published
from epilib.papers.abdulhay2017 import N_IMFS, make_pipeline, run_task
from epilib.viz._explorer import Slider, explorer
from epilib.viz._style import COLOURS

_COUNTS = list(range(1, N_IMFS + 1))
_CLASSES = ["normal", "interictal", "ictal"]


@dataclass(frozen=True, eq=False)
class _Sweep:
    """Results on A-D-E for each number of IMFs. Simulated data has no published values."""

    confusions: Ints
    having: Ints  # how many recordings have that many IMFs
    published: Floats | None


def _sweep(data: Bonn) -> _Sweep:
    used, _ = select_task("A-D-E", data.sets)
    features = make_pipeline(data.fs, cache=True)["features"].transform(data.signals[used])
    sets = data.sets[used]
    runs = [run_task("A-D-E", features, sets, n_imfs=k, n_repeats=1) for k in _COUNTS]
    table = read_published("abdulhay2017").query("table == 'Table 6' and metric == 'accuracy'")
    return _Sweep(
        confusions=np.array([run.confusion[0] for run in runs]),
        having=np.isfinite(features[:, ::2]).sum(axis=0),
        published=None if data.simulated else table["published"].to_numpy(dtype=np.float64),
    )


@explorer(
    controls={"n_imfs": Slider("IMFs", _COUNTS, 5)},
    alt="Accuracy against the number of IMFs, and the confusion matrix at the chosen number.",
    size=(8, 3.4),
    prepare=_sweep,
)
def imf_count(figure: Figure, sweep: _Sweep, *, n_imfs: int) -> None:
    figure.set_layout_engine("none")  # fixed margins are drawn twice as fast
    margins = {"left": 0.09, "right": 0.99, "bottom": 0.14, "top": 0.91, "wspace": 0.2}
    curve, matrix = figure.subplots(1, 2, width_ratios=[5, 3], gridspec_kw=margins)
    total = sweep.confusions[0].sum()
    accuracy = 100 * sweep.confusions.trace(axis1=1, axis2=2) / total
    curve.axvspan(n_imfs - 0.4, n_imfs + 0.4, color=COLOURS["highlight"], alpha=0.3, linewidth=0)
    if sweep.published is not None:
        curve.plot(_COUNTS, sweep.published, "s--", color=COLOURS["accent"], label="published")
    curve.plot(_COUNTS, accuracy, "o-", color=COLOURS["signal"], label="ours, one shuffle")
    curve.set(xlabel="IMFs used", ylabel="Accuracy on A–D–E (%)", xticks=_COUNTS, xlim=(0.5, 14.5))
    curve.set_title(f"Recordings with an IMF {n_imfs}: {sweep.having[n_imfs - 1]} of {total}")
    curve.legend(loc="lower right")

    confusion = sweep.confusions[n_imfs - 1]
    mistakes = ~np.eye(3, dtype=bool)
    worst = max(1, sweep.confusions[:, mistakes].max())
    matrix.imshow(confusion * mistakes, cmap="Greys", vmin=0, vmax=2 * worst, aspect="auto")
    for (true, called), count in np.ndenumerate(confusion):
        weight = "bold" if true == called else "normal"
        matrix.text(called, true, str(count), ha="center", va="center", weight=weight)
    matrix.set_xticks(range(3), _CLASSES)
    matrix.set_yticks(range(3), _CLASSES, rotation=90, va="center")
    matrix.set(xlabel="Called", ylabel="True class", title=f"{accuracy[n_imfs - 1]:.1f} % right")
