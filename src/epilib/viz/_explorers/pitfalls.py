"""Explorers of what a score means."""

import numpy as np
from matplotlib.figure import Figure
from scipy.sparse.csgraph import connected_components

from epilib._types import Floats, Strings
from epilib.datasets import Bonn
from epilib.evaluation import peak_correlations
from epilib.viz._explorer import Choice, Slider, explorer
from epilib.viz._style import COLOURS

_THRESHOLDS = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]


def _links(data: Bonn) -> tuple[Floats, Strings]:
    return peak_correlations(data.signals), data.sets


@explorer(
    controls={"threshold": Slider("Threshold", _THRESHOLDS, 0.4)},
    alt="The pairs of recordings that correlate above a threshold, and the sizes of the groups.",
    size=(8, 3.9),
    prepare=_links,
)
def linked_recordings(figure: Figure, links: tuple[Floats, Strings], *, threshold: float) -> None:
    correlation, sets = links
    groups = connected_components(correlation > threshold)[1]
    matrix, sizes = figure.subplots(1, 2)
    first, second = np.nonzero((correlation > threshold) & ~np.eye(len(sets), dtype=bool))
    counts = np.bincount(groups)
    largest = np.argsort(-counts, kind="stable")[:30]
    below = np.zeros(len(largest))
    for letter in "ABCDE":
        own = sets[first] == letter
        matrix.plot(second[own], first[own], ".", color=COLOURS[letter], ms=2.5, mew=0)
        members = np.bincount(groups[sets == letter], minlength=len(counts))[largest]
        edges = np.arange(len(largest) + 1) + 0.5
        style = {"fill": True, "color": COLOURS[letter], "label": letter}
        sizes.stairs(below + members, edges, baseline=below, **style)
        below = below + members
    middles = (np.arange(5) + 0.5) * len(sets) / 5
    matrix.set(xlim=(0, len(sets)), ylim=(len(sets), 0), title=f"{len(first) // 2} linked pairs")
    matrix.set_xticks(middles, list("ABCDE"))
    matrix.set_yticks(middles, list("ABCDE"))
    matrix.set(xlabel="Recording, by set", ylabel="Recording, by set")
    sizes.set(xlabel="The 30 largest groups", ylabel="Recordings", title=f"{len(counts)} groups")
    sizes.locator_params(integer=True)
    sizes.legend(title="Set")


@explorer(
    controls={
        "specificity": Slider("Specificity (%)", [95, 98, 99, 99.5, 99.9, 99.99], 99),
        "window": Choice("Decide every", {23.6: "23.6 s", 1.0: "second"}),
    },
    alt="A day of monitoring, one line an hour, with one seizure among the false alarms.",
    size=(8, 3.8),
    uses_eeg=False,
)
def false_alarms(figure: Figure, data: Bonn, *, specificity: float, window: float) -> None:
    hours = np.arange(0, 24, window / 3600)
    wrong = hours[np.random.default_rng(0).random(len(hours)) > specificity / 100]
    ax = figure.subplots()
    ax.plot(60 * (wrong % 1), wrong // 1, "|", color=COLOURS["signal"], ms=6, label="false alarm")
    ax.plot([31, 32], [14, 14], color=COLOURS["ictal"], linewidth=7, label="a one-minute seizure")
    expected = len(hours) * (1 - specificity / 100)
    ax.set(xlim=(0, 60), ylim=(24, -1), yticks=range(0, 24, 4), xlabel="Minute", ylabel="Hour")
    ax.set_title(f"A made-up day: expect {expected:.{int(expected < 10)}f} false alarms")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 0.98), ncols=2, borderaxespad=0)
