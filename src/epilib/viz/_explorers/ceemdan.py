"""Explorers of CEEMDAN: its noise, and how many of its IMFs a classifier needs."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import welch

from epilib._cache import cached
from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import select_task
from epilib.papers import bari2020
from epilib.papers.bari2020 import CLASSIFIERS, TASK
from epilib.viz._explorer import RECORDING, Choice, Slider, explorer
from epilib.viz._style import COLOURS

# Far fewer realisations than the paper's 500, so that 300 recordings take a few seconds.
_TRIALS = 20
_COUNTS = range(1, 7)


@explorer(
    controls={
        "noise": Slider("Noise level", [0.05, 0.2, 0.5], 0.2),
        "n_trials": Slider("Realisations", [1, 5, 20, 100], 5),
        "letter": RECORDING,
    },
    alt="Four IMFs of three seconds of EEG, each drawn twice, from two different draws of noise.",
    size=(8, 4.2),
)
def ceemdan_noise(figure: Figure, data: Bonn, *, noise: float, n_trials: int, letter: str) -> None:
    signal = data.pick(letter)[: round(3 * data.fs)]
    time = np.arange(len(signal)) / data.fs
    first, second = (
        bari2020.imfs(signal, n_modes=4, n_trials=n_trials, noise=noise, random_state=seed)[0]
        for seed in (0, 1)
    )
    ax = figure.subplots()
    centred = signal - signal.mean()
    ax.plot(time, 0.48 * centred / np.abs(centred).max(), color=COLOURS[letter], linewidth=0.9)
    for lane, (one, other) in enumerate(zip(first, second, strict=True), 1):
        peak = np.abs([one, other]).max()
        for mode, colour in ((other, "highlight"), (one, "signal")):
            ax.plot(time, 0.48 * mode / peak - lane, color=COLOURS[colour], linewidth=0.9)
        gap = np.linalg.norm(one - other) / np.linalg.norm(one)
        text = f" ±{peak:.0f} µV\n differ by {100 * gap:.0f} %"
        ax.text(1, -lane, text, transform=ax.get_yaxis_transform(), va="center", size=8)
    ax.set_yticks(-np.arange(5), ["signal", *(f"IMF {k}" for k in range(1, 5))])
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set(xlabel="Time (s)", xmargin=0, ylim=(-4.55, 0.55))
    ax.set_title("The same signal with two seeds for the noise (black and orange)")


@dataclass(frozen=True, eq=False)
class _Counts:
    frequency: Floats
    spectra: dict[str, Floats]  # by class: the median spectrum of each IMF
    accuracy: dict[tuple[str, bool], list[float]]  # by classifier and averaging: one a count


@cached
def _median_spectra(signals: Floats, y: Ints, fs: float) -> tuple[Floats, dict[str, Floats]]:
    modes = bari2020.held_imfs(signals, bari2020.Ensemble(n_trials=_TRIALS))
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
                data.fs, n_trials=_TRIALS, average=average, classifier=classifier, cache=True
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
    alt="The median spectra of the IMFs in use for both classes, and accuracy against their count.",
    size=(8, 3.6),
    prepare=_try_each_count,
)
def ceemdan_imf_count(figure: Figure, counts: _Counts, *, n_modes: int, classifier: str) -> None:
    left, right = figure.subplots(1, 2)
    # Plotting logarithms is much quicker than laying out logarithmic axes.
    octave = np.log2(counts.frequency)
    for name, spectra in counts.spectra.items():
        level = 10 * np.log10(spectra)
        left.plot(octave, level[:n_modes].T, color=COLOURS[name], linewidth=0.6, alpha=0.35)
        left.plot(octave, level[n_modes - 1], color=COLOURS[name], linewidth=1.8, label=name)
    top = 10 * np.log10(counts.spectra["ictal"].max())
    left.set_xticks(range(0, 7, 2), ["1", "4", "16", "64"])
    left.set(xlabel="Frequency (Hz)", ylabel="Median power (dB re 1 µV²/Hz)", xmargin=0)
    left.set(ylim=(top - 55, top + 14), title=f"IMF {n_modes} (bold) and those before it")
    left.legend(loc="upper left", ncols=2)

    for average, name in ((True, "averaged"), (False, "individual")):
        values = counts.accuracy[classifier, average]
        right.plot(_COUNTS, values, "o-", ms=4, label=f"{name}: {values[n_modes - 1]:.1f} %")
    right.axvspan(n_modes - 0.3, n_modes + 0.3, color=COLOURS["muted"], alpha=0.2, linewidth=0)
    lowest = min(map(min, counts.accuracy.values()))
    right.set(xlabel="Number of IMFs", ylabel="Accuracy on CD–E (%)", ylim=(lowest - 3, 100.5))
    right.set(xticks=_COUNTS, xlim=(0.5, 6.5), title=f"{classifier}, {_TRIALS} realisations")
    right.legend(loc="lower left")
