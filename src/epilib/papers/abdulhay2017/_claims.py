"""What the paper asserts, each with its test, and its headline."""

import time
from collections.abc import Sequence

import numpy as np
import pandas as pd

from epilib._types import Floats
from epilib.datasets import Bonn
from epilib.evaluation import Claim, Headline, correlated_groups, select_task
from epilib.papers.abdulhay2017._pipeline import make_pipeline
from epilib.papers.abdulhay2017._tasks import paper_features, run_forest, run_task, without_set_b

# The accuracies of earlier studies as the paper's Table 5 lists them, by its table for that task.
_EARLIER = {
    "Table 4": (85.9, 93, 95, 96.8, 97, 97.1, 98.1, 98.7, 99, 99.2),
    "Table 7": (88.4, 92.8, 95.6, 96.6, 97, 97.7),
}
_GAIN = 1.0  # the points by which a part of the method must help
_FAST = 0.1  # the share of a recording's duration that its processing may take


def _overall(table: pd.DataFrame, name: str, row: str = "overall") -> pd.Series:
    return table[(table.table == name) & (table.row == row) & (table.metric == "accuracy")].iloc[0]


def _outcome(holds: bool, in_part: bool) -> str:
    return "holds" if holds else "holds in part" if in_part else "does not hold here"


def _by_verdict(values: Sequence[pd.Series]) -> str:
    verdicts = {value.verdict for value in values}
    return _outcome(verdicts == {"reproduced"}, in_part=bool(verdicts & {"reproduced", "near"}))


def _by_gain(gains: Floats) -> str:
    return _outcome(gains.mean() >= _GAIN, in_part=gains.min() > 0)


def _accuracy_claims(table: pd.DataFrame) -> list[Claim]:
    two, three, merged = (_overall(table, name) for name in ("Table 2", "Table 4", "Table 7"))
    beaten = {name: np.less(_EARLIER[name], _overall(table, name).ours) for name in _EARLIER}
    best = [wins.all() for wins in beaten.values()]
    counts = [f"{wins.sum()} of {len(wins)}" for wins in beaten.values()]
    return [
        Claim(
            "Normal and ictal EEG are told apart without a mistake.",
            "The accuracy on A–E is reproduced.",
            f"{two.ours:.1f} %.",
            _by_verdict([two]),
        ),
        Claim(
            "With interictal EEG as a third class, the accuracy is 98.3 to 99.7 %.",
            "The accuracies on A–CD–E and A–D–E are reproduced; in part, if one is at least near.",
            f"{merged.ours:.1f} % ({merged.verdict}) and {three.ours:.1f} % ({three.verdict}).",
            _by_verdict([merged, three]),
        ),
        Claim(
            "On three classes it is more accurate than earlier work.",
            "Ours is above every study in the paper's Table 5; in part, if so on one task.",
            f"It is above {counts[0]} on A–D–E, and {counts[1]} on A–CD–E.",
            _outcome(all(best), in_part=any(best)),
        ),
    ]


def _speed_claim(data: Bonn) -> Claim:
    rows, y = select_task("A-E", data.sets)
    few = [0, 1, -2, -1]
    signals = data.signals[rows[few]]
    pipeline = make_pipeline(data.fs).fit(signals, y[few])  # which also compiles the kernels
    start = time.process_time()
    pipeline.predict(signals)
    fast = time.process_time() - start < _FAST * signals.size / data.fs
    return Claim(
        "The method is fast.",
        "Our code classifies four recordings in under a tenth of their duration, on one core.",
        "It does." if fast else "It takes longer.",
        _outcome(fast, in_part=False),
    )


def claims(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> list[Claim]:
    """Test the paper's six claims, given its comparison ``table``."""
    rows, y = select_task("A-D-E", data.sets)
    step = make_pipeline(data.fs, n_jobs=n_jobs, cache=True)["features"]
    features = step.transform(data.signals[rows])
    plain = step.set_params(quadrature="none").transform(data.signals[rows])

    def accuracy(values: Floats) -> Floats:
        n_imfs = values.shape[1] // 2
        found = run_forest("A-D-E", values, y, n_imfs=n_imfs, n_repeats=n_repeats, n_jobs=n_jobs)
        return found.accuracy

    whole, hilbert, four = accuracy(features), accuracy(plain), accuracy(features[:, :8])
    criterion = "by a point on A–D–E; in part, if by less but in every shuffle."
    return [
        *_accuracy_claims(table),
        Claim(
            "Direct quadrature is what raises the accuracy.",
            f"It beats the plain Hilbert frequency {criterion}",
            f"{whole.mean():.1f} % with it and {hilbert.mean():.1f} % without.",
            _by_gain(whole - hilbert),
        ),
        Claim(
            "The IMFs beyond the fourth matter.",
            f"All 14 beat the first four {criterion}",
            f"{whole.mean():.1f} % against {four.mean():.1f} %.",
            _by_gain(whole - four),
        ),
        _speed_claim(data),
    ]


def headline(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> Headline:
    """The accuracy on A-D-E: published, as written, and with correlated recordings together."""
    features, sets = paper_features(data, n_jobs)
    groups = correlated_groups(data.signals)[without_set_b(data)]
    sound = run_task("A-D-E", features, sets, n_repeats=n_repeats, groups=groups, n_jobs=n_jobs)
    three = _overall(table, "Table 4")
    return Headline(
        task="normal, interictal or ictal (A–D–E)",
        claimed=three.published,
        as_written=three.ours,
        sound=float(sound.accuracy.mean()),
        protocol="correlated recordings kept in one fold",
        why="We recover the paper's features, but have not found why its forest misses fewer "
        "recordings than ours.",
    )
