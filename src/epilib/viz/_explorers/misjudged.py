"""For each paper, a scatter of its features in which a point leads to its recording."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epilib._types import Floats, Ints
from epilib.datasets import Bonn
from epilib.evaluation import Predictions, cross_validate, select_task
from epilib.papers import abdulhay2017, bari2020, lu2018, yang2019, zhang2022
from epilib.viz._controls import Choice, Control, Range, recording
from epilib.viz._explorer import Explorer, Source
from epilib.viz._explorers._parts import clock
from epilib.viz._explorers.ceemdan import CHAPTER_TRIALS
from epilib.viz._layout import TIME, Axis, Mark, Panel, Values

# The recording behind each point, the points' features, and their first shuffle's answers.
Scored = tuple[Ints, pd.DataFrame, Predictions]

_SHAPES = {"normal": "triangle", "interictal": "circle", "ictal": "square"}
_LISTED = 25
_LOG = "log₁₀ "


def _table(step: Any, X: Floats) -> pd.DataFrame:
    return pd.DataFrame(X, columns=step.get_feature_names_out())


def _yang(data: Bonn) -> Scored:
    rows, y = select_task("D-E", data.sets)
    pipeline = yang2019.make_pipeline(data.fs, cache=True)
    X = pipeline[0].transform(data.signals[rows])
    return rows, _table(pipeline[0], X), cross_validate(pipeline[1:], X, y, n_repeats=1)


def _abdulhay(data: Bonn) -> Scored:
    rows, y = select_task("A-D-E", data.sets)
    pipeline = abdulhay2017.make_pipeline(data.fs, cache=True)
    X = pipeline[0].transform(data.signals[rows])
    return rows, _table(pipeline[0], X), cross_validate(pipeline[1], X, y, n_repeats=1)


def _lu(data: Bonn) -> Scored:
    rows, y = select_task("CD-E", data.sets)
    pipeline = lu2018.make_pipeline(data.fs, cache=True)
    X = pipeline[0].transform(data.signals)[rows]
    return rows, _table(pipeline[0], X), cross_validate(pipeline[1:], X, y, n_repeats=1)


def _bari(data: Bonn) -> Scored:
    rows, _ = select_task(bari2020.TASK, data.sets)
    pipeline = bari2020.make_pipeline(data.fs, n_trials=CHAPTER_TRIALS, cache=True)
    table = pd.DataFrame(pipeline[:3].fit_transform(data.signals[rows]), columns=bari2020.FEATURES)
    return rows, table, bari2020.evaluate(pipeline, data, n_repeats=1)


def _zhang(data: Bonn) -> Scored:
    X, y, rows = zhang2022.task_windows(data, "D-E")
    best = zhang2022.stored_search().choice("Table 6", "D-E")
    names = [f"{name} of mode {k}" for k in range(1, 5) for name in zhang2022.STATISTICS]
    return (
        rows,
        pd.DataFrame(X, columns=names),
        cross_validate(best.model(), best.pick(X), y, n_repeats=1),
    )


def _points(scored: Scored, data: Bonn, features: list[str], classes: list[str]) -> dict[str, Any]:
    """Return what all states share, with an entry for each point in each array."""
    rows, table, found = scored
    columns = {}
    for name in features:
        column = table[name.removeprefix(_LOG)].to_numpy()
        column = np.log10(np.where(column > 0, column, np.nan)) if _LOG in name else column
        columns[name] = np.array([float(f"{value:.4g}") for value in column])
    numbers = pd.Series(data.sets).groupby(data.sets).cumcount().to_numpy() + 1
    points = {
        "letter": data.sets[rows],
        "number": numbers[rows],
        "second": pd.Series(rows).groupby(rows).cumcount().to_numpy() + 1,
        "truth": found.y,
        "called": found.predicted[0],
    }
    return points | {"features": columns, "classes": classes}


def misjudged(source: Source, *, across: str, up: str, second: int = 0) -> Values:
    points = source.shared
    x, y, classes = points["features"][across], points["features"][up], points["classes"]
    wrong = points["truth"] != points["called"]
    own = (points["letter"] == source.letter) & (points["number"] == source.number)
    chosen = np.flatnonzero(own & (points["second"] == max(second, 1)))[0]
    truth, called = (classes[points[kind][chosen]] for kind in ("truth", "called"))
    culprits = zip(points["letter"][wrong], points["number"][wrong], strict=True)
    counts = pd.Series([f"{letter}{number}" for letter, number in culprits], dtype=str)
    worst = counts.value_counts(sort=False).sort_values(ascending=False, kind="stable")
    listed = [f"{name} ({n})" if second else name for name, n in worst.head(_LISTED).items()]
    values = {
        f"{name}_y": np.where(points["truth"] == k, y, np.nan) for k, name in enumerate(classes)
    }
    return values | {
        "across": across,
        "up": up,
        "x": x,
        "wrong_y": np.where(wrong, y, np.nan),
        "chosen_x": x[chosen],
        "chosen_y": y[chosen],
        "letters": list(map(str, points["letter"])),
        "numbers": points["number"],
        "seconds": points["second"],
        "n_wrong": wrong.sum(),
        "n_points": len(x),
        "listed": ", ".join(listed + ["…"] * (len(worst) > _LISTED)) or "none",
        "verdict": f"is {truth}, "
        + ("and was called so" if truth == called else f"but was called {called}"),
        "time": clock(source.x, source.fs),
        "trace": source.x,
        "second": second,
        "from": max(second - 1, 0) * int(source.fs) / source.fs,
        "to": second * int(source.fs) / source.fs,
    }


def _scatter(
    paper: str,
    score: Callable[[Bonn], Scored],
    sets: str,
    features: list[str],
    *,
    windows: bool = False,
) -> Explorer:
    """Return a paper's explorer. The first two features are the ones that it starts with."""
    classes = list(_SHAPES)[0 if "A" in sets else 1 :]
    controls: dict[str, Control] = {
        "across": Choice("Across", features),
        "up": Choice("Up", features, features[1]),
        **recording(sets=sets),
    }
    picks: Mapping[str, str] = {"letter": "letters", "number": "numbers"}
    if windows:
        controls["second"], picks = Range("Second", 1, 23, 1), {**picks, "second": "seconds"}
    dot = Mark("dots", "x", size=1.5 if windows else 2.6, opacity=0.7, picks=picks)
    shapes: Any = _SHAPES
    marks = [
        *(replace(dot, y=f"{c}_y", colour=c, label=c, shape=shapes[c]) for c in classes),
        Mark(
            "dots",
            "x",
            "wrong_y",
            "signal",
            "misjudged",
            size=dot.size + 2.4,
            shape="ring",
            picks=picks,
        ),
        Mark("dots", "chosen_x", "chosen_y", "accent", "shown below", size=6.5, opacity=0.85),
    ]
    trace = [
        Mark("boxes", "from", None, "accent", x2="to", opacity=0.3),
        Mark("line", "time", "trace", "{colour}", size=1),
    ]
    kind, subject = (
        ("windows", "Second {second} of {name}") if windows else ("recordings", "{name}")
    )
    title = f"In one shuffle, our version misjudges {{n_wrong}} of {{n_points}} {kind}"
    return Explorer(
        f"{paper}_misjudged",
        misjudged,
        controls,
        layout=[
            [
                Panel(Axis("{across}"), Axis("{up}"), marks, title, 340),
                Panel(TIME, Axis("Voltage (µV)"), trace, f"{subject} {{verdict}}", 180),
            ]
        ],
        alt=f"The {kind} on two features, with the misjudged ones ringed, and one of them below.",
        live=True,
        prepare=lambda data: _points(score(data), data, features, classes),
        note=f"Misjudged, by set and number{', with how many windows' * windows}: {{listed}}",
    )


YANG = _scatter(
    "yang2019",
    _yang,
    "DE",
    [
        f"{_LOG}PRC 1 amplitude mean",
        "PRC 1 frequency skewness",
        "PRC 1 amplitude skewness",
        "PRC 1 frequency std",
        f"{_LOG}PRC 3 amplitude mean",
        "PRC 3 frequency skewness",
    ],
)
ABDULHAY = _scatter(
    "abdulhay2017",
    _abdulhay,
    "ADE",
    [f"{_LOG}a1", f"{_LOG}a3", f"{_LOG}a2", f"{_LOG}a4", "f1", "f2", "f3", "f4"],
)
LU = _scatter("lu2018", _lu, "CDE", [lu2018.FEATURES[k] for k in (3, 2, 0, 1, 4, 5)])
BARI = _scatter(
    "bari2020", _bari, "CDE", list(dict.fromkeys(["spread", "kurtosis", *bari2020.FEATURES]))
)
ZHANG = _scatter(
    "zhang2022",
    _zhang,
    "DE",
    [
        f"{_LOG}{name} of mode {k}"
        for name, k in (("Var", 1), ("VI", 3), ("VI", 2), ("VI", 4), ("Var", 4))
    ],
    windows=True,
)
