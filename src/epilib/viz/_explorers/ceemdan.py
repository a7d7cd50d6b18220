"""Explorers of CEEMDAN: its noise, and how many of its IMFs a classifier needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.signal import welch

from epilib._cache import cached
from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.papers import bari2020
from epilib.papers.bari2020 import CLASSIFIERS, TASK
from epilib.viz._controls import Choice, Range, Slider, recording
from epilib.viz._explorer import Source, explorer
from epilib.viz._explorers._parts import clock, lanes
from epilib.viz._layout import Axis, Mark, Panel, Values, numbered

# As in the chapter: far fewer than the paper's 500, so that 300 recordings take a few seconds.
CHAPTER_TRIALS = 20
_COUNTS = range(1, 7)
_FAINT: dict[str, Any] = {"size": 0.8, "opacity": 0.4}
_BOLD: dict[str, Any] = {"size": 2.4}


@explorer(
    controls={
        "noise": Range("Noise level", 0.01, 1.0, 0.2, log=True),
        "n_trials": Range("Realisations", 1, 500, 5, log=True),
        "n_modes": Range("IMFs", 1, 6, 4),
        **recording(),
    },
    layout=[[lanes(420, "Each IMF is drawn twice, from two seeds for the noise", y2="others")]],
    alt="The IMFs of three seconds of EEG, each drawn twice, from two different draws of noise.",
    live=True,
)
def ceemdan_noise(source: Source, *, noise: float, n_trials: int, n_modes: int) -> Values:
    x = source.x[: round(3 * source.fs)]
    first, second = (
        bari2020.imfs(x, n_modes=n_modes, n_trials=n_trials, noise=noise, random_state=seed)[0]
        for seed in (0, 1)
    )
    gaps = [
        np.linalg.norm(a - b) / (np.linalg.norm(a) or 1) for a, b in zip(first, second, strict=True)
    ]
    names = [f"IMF {k}: they differ by {100 * gap:.0f} %" for k, gap in enumerate(gaps, 1)]
    return {
        "time": clock(x, source.fs),
        "lanes": np.vstack([x, first]),
        "others": np.vstack([np.full_like(x, np.nan), second]),
        "names": [source.name, *names],
        "colours": [source.colour, *["signal"] * n_modes],
    }


@dataclass(frozen=True, eq=False)
class _Counts:
    frequency: Floats
    spectra: dict[str, Floats]  # by class: the median spectrum of each IMF
    accuracy: dict[tuple[str, bool], list[float]]  # by classifier and averaging: one a count


@cached
def _median_spectra(signals: Floats, y: Ints, fs: float) -> tuple[Floats, dict[str, Floats]]:
    modes = bari2020.held_imfs(signals, bari2020.Ensemble(n_trials=CHAPTER_TRIALS))
    each = [welch(stack, fs, nperseg=512, noverlap=0, detrend=False) for stack in modes]
    frequency, density = each[0][0], np.array([power for _, power in each])
    spectra = {
        name: np.median(density[y == label, :, 1:], axis=0)
        for label, name in enumerate(("seizure-free", "ictal"))
    }
    return frequency[1:], spectra


def _try_each_count(data: Bonn) -> _Counts:
    rows, y = select_task(TASK, data.sets)
    frequency, spectra = _median_spectra(data.signals[rows], y, data.fs)
    accuracy = {}
    for classifier in CLASSIFIERS:
        for average in (True, False):
            pipeline = bari2020.make_pipeline(
                data.fs, n_trials=CHAPTER_TRIALS, average=average, classifier=classifier, cache=True
            )
            accuracy[classifier, average] = [
                bari2020.evaluate(pipeline, data, n_modes=count, n_repeats=1).accuracy[0]
                for count in _COUNTS
            ]
    return _Counts(frequency, spectra, accuracy)


@explorer(
    controls={
        "n_modes": Slider("IMFs", list(_COUNTS), 6),
        "classifier": Choice("Classifier", CLASSIFIERS),
    },
    layout=[
        [
            Panel(
                Axis(
                    "Frequency (Hz)",
                    0.33,
                    87,
                    scale="log",
                    ticks={f: str(f) for f in (1, 4, 16, 64)},
                ),
                Axis("Median power (dB re 1 µV²/Hz)", "floor", "ceiling"),
                [
                    Mark("line", "hertz", f"{name} {which}", name, label, **look)
                    for name in ("seizure-free", "ictal")
                    for which, label, look in (("used", "", _FAINT), ("last", name, _BOLD))
                ],
                "IMF {n_modes} (bold) and those before it",
                300,
            )
        ],
        [
            Panel(
                Axis("Number of IMFs", 0.5, 6.5, ticks=numbered(_COUNTS, 1)),
                Axis("Accuracy on CD–E (%)", "lowest", 100.5),
                [
                    Mark("line", "n_modes", None, "muted", size=24, opacity=0.25),
                    Mark("line", "counts", "accuracy", "{tints}", "{scores}"),
                    Mark("dots", "counts", "accuracy", "{tints}", size=3),
                ],
                f"{{classifier}}, {CHAPTER_TRIALS} realisations",
                300,
            )
        ],
    ],
    alt="The median spectra of the IMFs in use for both classes, and accuracy against their count.",
    prepare=_try_each_count,
)
def ceemdan_imf_count(counts: _Counts, *, n_modes: int, classifier: str) -> Values:
    values: Values = {"hertz": counts.frequency, "n_modes": n_modes, "classifier": classifier}
    for name, spectra in counts.spectra.items():
        level = 10 * np.log10(spectra)
        values |= {f"{name} used": level[:n_modes], f"{name} last": level[n_modes - 1]}
    top = 10 * np.log10(counts.spectra["ictal"].max())
    accuracy = np.array([counts.accuracy[classifier, average] for average in (True, False)])
    scores = zip(("averaged", "individual"), accuracy[:, n_modes - 1], strict=True)
    return values | {
        "floor": top - 55,
        "ceiling": top + 4,
        "counts": np.array(_COUNTS),
        "accuracy": accuracy,
        "tints": ["signal", "accent"],
        "scores": [f"{name}: {score:.1f} %" for name, score in scores],
        "lowest": min(map(min, counts.accuracy.values())) - 1,
    }
