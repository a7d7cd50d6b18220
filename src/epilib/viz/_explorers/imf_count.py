"""An explorer of how accuracy depends on the number of IMFs."""

from dataclasses import dataclass

import numpy as np

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.papers import read_published
from epilib.papers.abdulhay2017 import N_IMFS, make_pipeline, run_task
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._explorers._scores import confusion
from epilib.viz._layout import Axis, Mark, Panel, Values

_COUNTS = list(range(1, N_IMFS + 1))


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
    layout=[
        [
            Panel(
                Axis("IMFs used", 0.5, N_IMFS + 0.5, ticks={k: str(k) for k in _COUNTS[1::2]}),
                Axis("Accuracy on A–D–E (%)"),
                [
                    Mark("line", "n_imfs", None, "highlight", size=16, opacity=0.35),
                    Mark("line", "counts", "published", "accent", dashed=True),
                    Mark(
                        "dots", "counts", "published", "accent", "{source}", size=3, shape="square"
                    ),
                    Mark("line", "counts", "ours"),
                    Mark("dots", "counts", "ours", "signal", "ours, one shuffle", size=3),
                ],
                "Recordings with an IMF {n_imfs}: {having} of {total}",
                280,
            )
        ],
        [confusion("{accuracy:.1f} % right", 280)],
    ],
    alt="Accuracy against the number of IMFs, and the confusion matrix at the chosen number.",
    prepare=_sweep,
)
def imf_count(sweep: _Sweep, *, n_imfs: int) -> Values:
    total = sweep.confusions[0].sum()
    accuracy = 100 * sweep.confusions.trace(axis1=1, axis2=2) / total
    return {
        "n_imfs": n_imfs,
        "counts": np.array(_COUNTS),
        "ours": accuracy,
        "published": np.full(N_IMFS, np.nan) if sweep.published is None else sweep.published,
        "source": "" if sweep.published is None else "published",
        "having": sweep.having[n_imfs - 1],
        "total": total,
        "accuracy": accuracy[n_imfs - 1],
        "confusion": sweep.confusions[n_imfs - 1],
    }
