"""Explorers of what a score means."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from epilib._types import Floats, Strings
from epilib.datasets import Bonn
from epilib.evaluation import peak_correlations
from epilib.viz._controls import Choice, Slider
from epilib.viz._explorer import explorer
from epilib.viz._layout import Axis, Mark, Panel, Values, numbered

_THRESHOLDS = [0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9]
_SETS = list("ABCDE")


def _links(data: Bonn) -> tuple[Floats, Strings]:
    return peak_correlations(data.signals), data.sets


@explorer(
    controls={"threshold": Slider("Threshold", _THRESHOLDS, 0.4)},
    layout=[
        [
            Panel(
                Axis("Recording, by set", 0, 5, ticks=numbered(_SETS, 0.5)),
                Axis("Recording, by set", 5, 0, ticks=numbered(_SETS, 0.5)),
                [Mark("dots", f"{s} x", f"{s} y", s, size=0.9, shape="square") for s in _SETS],
                "{pairs} linked pairs",
                350,
            )
        ],
        [
            Panel(
                Axis("The 30 largest groups"),
                Axis("Recordings", 0),
                [Mark("boxes", "from", "below", "{sets}", "{sets}", x2="to", y2="above")],
                "{groups} groups, coloured by set",
                330,
            )
        ],
    ],
    alt="The pairs of recordings that correlate above a threshold, and the sizes of the groups.",
    prepare=_links,
)
def linked_recordings(links: tuple[Floats, Strings], *, threshold: float) -> Values:
    correlation, sets = links
    count, groups = connected_components(correlation > threshold)
    first, second = np.nonzero((correlation > threshold) & ~np.eye(len(sets), dtype=bool))
    largest = np.argsort(-np.bincount(groups), kind="stable")[:30]
    members = np.array([np.bincount(groups[sets == s], minlength=count)[largest] for s in _SETS])
    values = {"pairs": len(first) // 2, "groups": count, "sets": _SETS}
    for letter in _SETS:
        own, each = sets[first] == letter, len(sets) / len(_SETS)
        values |= {f"{letter} x": second[own] / each, f"{letter} y": first[own] / each}
    ranks, above = np.arange(1, len(largest) + 1), members.cumsum(axis=0)
    return values | {
        "from": ranks - 0.45,
        "to": ranks + 0.45,
        "below": above - members,
        "above": above,
    }


@explorer(
    controls={
        "specificity": Slider("Specificity (%)", [95, 98, 99, 99.5, 99.8, 99.9, 99.95, 99.99], 99),
        "window": Choice("Decide every", {23.6: "23.6 s", 1.0: "second"}),
    },
    layout=[
        [
            Panel(
                Axis("Minute", 0, 60),
                Axis("Hour", 24, -1, ticks={hour: str(hour) for hour in range(0, 24, 4)}),
                [
                    Mark("dots", "minutes", "hours", "signal", "false alarm", size=4, shape="tick"),
                    Mark("boxes", 31, 13.5, "ictal", "a one-minute seizure", x2=32, y2=14.5),
                ],
                "A made-up day: expect {expected} false alarms",
                340,
            )
        ]
    ],
    alt="A day of monitoring, one line an hour, with one seizure among the false alarms.",
    uses_eeg=False,
)
def false_alarms(_: None, *, specificity: float, window: float) -> Values:
    hours = np.arange(0, 24, window / 3600)
    wrong = hours[np.random.default_rng(0).random(len(hours)) > specificity / 100]
    expected = len(hours) * (1 - specificity / 100)
    text = f"{expected:.{int(expected < 10)}f}"
    return {"minutes": (60 * (wrong % 1)).round(2), "hours": wrong // 1, "expected": text}
