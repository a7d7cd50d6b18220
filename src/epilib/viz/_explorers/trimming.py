"""An explorer of what trimming does to an IMF and to its features."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from sklearn.metrics import roc_auc_score

from epilib._cache import cached
from epilib._types import Floats, Strings
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.features.normalisation import BY, ORDERS, trim
from epilib.papers import bari2020
from epilib.papers.bari2020 import TASK
from epilib.viz._controls import Choice, Slider
from epilib.viz._explorer import explorer
from epilib.viz._explorers.ceemdan import CHAPTER_TRIALS
from epilib.viz._layout import Axis, Mark, Panel, Values, numbered

_SHARES = {share: f"{100 * share:g} %" for share in (0.0, 0.01, 0.05, 0.2)}
_SETS = ["C", "D", "E"]
_FEATURES = {"spread": "Spectral spread (Hz²)", "kurtosis": "Kurtosis"}


@dataclass(frozen=True, eq=False)
class _Trims:
    example: Floats  # the first IMF of one interictal recording
    sets: Strings
    features: dict[tuple[float, str, str], Floats]  # of the first IMF, by share and reading


@cached
def _describe_each_trim(signals: Floats, fs: float) -> dict[tuple[float, str, str], Floats]:
    first = bari2020.held_imfs(signals, bari2020.Ensemble(n_trials=CHAPTER_TRIALS))[:, 0]
    return {
        (share, by, order): bari2020.describe(trim(first, share, by=by, order=order), fs)
        for share, by, order in product(_SHARES, BY, ORDERS)
    }


def _try_each_trim(data: Bonn) -> _Trims:
    rows, _ = select_task(TASK, data.sets)
    example = bari2020.imfs(data.pick("D"), n_modes=1, n_trials=CHAPTER_TRIALS)[0, 0]
    return _Trims(example, data.sets[rows], _describe_each_trim(data.signals[rows], data.fs))


def _boxes(name: str) -> Panel:
    quartiles = Mark(
        "boxes", "left", f"{name} 25", "{sets}", x2="right", y2=f"{name} 75", opacity=0.3
    )
    marks = [
        Mark("line", "middle", f"{name} reach", "{sets}"),
        quartiles,
        Mark("line", "sides", f"{name} 50", "{sets}", size=2.6),
    ]
    across = Axis("Set", -0.6, 2.6, ticks=numbered(_SETS))
    return Panel(across, Axis(_FEATURES[name]), marks, f"AUC {{{name}:.0f}} %", 190)


@explorer(
    controls={
        "share": Slider("Trimmed share", _SHARES, 0.05),
        "by": Choice("Highest by", BY),
        "order": Choice("Order", ORDERS),
    },
    layout=[
        [
            Panel(
                Axis("Sample"),
                Axis("µV"),
                [
                    Mark("dots", "samples", "before", "muted", "before", size=1.2, opacity=0.5),
                    Mark("dots", "kept", "after", "D", "after the trim", size=0.9),
                ],
                f"IMF 1 of one recording, {CHAPTER_TRIALS} realisations",
                390,
            )
        ],
        [_boxes(name) for name in _FEATURES],
    ],
    alt="An IMF before and after trimming, and box plots of spread and kurtosis for sets C to E.",
    prepare=_try_each_trim,
    note="A box spans the middle half of a set, and its line the middle 90 %.",
)
def trimmed_share(trims: _Trims, *, share: float, by: str, order: str) -> Values:
    after, middle = trim(trims.example, share, by=by, order=order), np.arange(3.0)[:, None]
    values = {
        "samples": np.arange(len(trims.example)),
        "before": trims.example.round(1),
        "kept": np.arange(len(after)),
        "after": after.round(1),
        "sets": _SETS,
        "middle": middle,
        "left": middle - 0.3,
        "right": middle + 0.3,
        "sides": middle + np.array([-0.3, 0.3]),
    }
    for name in _FEATURES:
        feature = trims.features[share, by, order][:, bari2020.FEATURES.index(name)]
        area = roc_auc_score(trims.sets == "E", feature)
        cuts = np.array(
            [np.percentile(feature[trims.sets == s], [5, 95, 25, 50, 75]) for s in _SETS]
        )
        values |= {name: 100 * max(area, 1 - area), f"{name} reach": cuts[:, :2]}
        values |= {f"{name} {p}": cuts[:, [k]] for k, p in enumerate((25, 50, 75), 2)}
    return values
