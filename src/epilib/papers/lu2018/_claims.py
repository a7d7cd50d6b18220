"""What the paper asserts, each with its test."""

import time
from collections.abc import Iterable
from functools import partial
from timeit import repeat

import pandas as pd

from epilib.datasets import Bonn
from epilib.evaluation import Claim, Headline
from epilib.papers.lu2018._data import data_a
from epilib.papers.lu2018._experiments import METHODS, ONLY_A_PART, evaluate
from epilib.papers.lu2018._pipeline import make_pipeline
from epilib.papers.lu2018._readings import feature_groups

_OWN = METHODS["lu"]
_POINT = 1.0  # the least difference in accuracy that counts
_SIMILAR = 2.0  # times within this factor of each other are similar
_TIMED_RECORDINGS = 10


def _outcome(tests: Iterable[bool]) -> str:
    passed = list(tests)
    return "holds" if all(passed) else "holds in part" if any(passed) else "does not hold here"


def _listed(values: Iterable[float], form: str = ".1f") -> str:
    *others, last = (format(value, form).replace("-", "−") for value in values)
    return f"{', '.join(others)} and {last}"


def _accuracies(table: pd.DataFrame, name: str, column: str) -> pd.DataFrame:
    """Return a column of one table's accuracies, with a row a problem and a column a method."""
    rows = table[(table.table == name) & (table.metric == "accuracy")]
    places = pd.MultiIndex.from_tuples([tuple(row.split(": ")) for row in rows.row])
    return rows[column].set_axis(places).unstack()


def _leads(table: pd.DataFrame, name: str, column: str) -> pd.Series:
    """Return by how many points the paper's method leads the better rival on each problem."""
    accuracies = _accuracies(table, name, column).astype(float)
    return accuracies[_OWN] - accuracies.drop(columns=_OWN).max(axis=1)


def _on_bonn(table: pd.DataFrame) -> Claim:
    ours, published, verdicts = (
        _accuracies(table, "Table 1", column)[_OWN] for column in ("ours", "published", "verdict")
    )
    return Claim(
        "Twelve features and an LS-SVM detect Bonn's seizures well.",
        "The accuracies on CP-1, CP-2 and CP-3 are reproduced.",
        f"{_listed(ours)} %, against the published {_listed(published)} %.",
        _outcome(verdicts == "reproduced"),
    )


def _beats_on_bonn(table: pd.DataFrame) -> Claim:
    ours, published = (_leads(table, "Table 1", column) for column in ("ours", "published"))
    return Claim(
        "The method beats two earlier ones, Chen's and Patidar's.",
        "On Bonn it has the best accuracy on each problem. The paper's discussion claims only "
        "that all three do well there.",
        f"On Bonn its lead over the better rival is {_listed(ours, '+.1f')} points; in the "
        f"paper's own Table 1 it is {_listed(published, '+.1f')}.",
        _outcome(ours > 0),
    )


def _beats_on_mixture(table: pd.DataFrame) -> Claim:
    claim = "Its lead is clearest on data from several sources. This is the paper's main claim."
    test = "On Bonn mixed with all of CHB-MIT it leads both rivals by over a point on each problem."
    rows = table[table.table == "Table 3"]
    if rows.ours.isna().any() or rows.note.str.contains(ONLY_A_PART).any():
        why = "It needs a full copy of CHB-MIT, and the paper does not say which segments it mixed."
        return Claim(claim, test, why, "not tested")
    leads = _leads(table, "Table 3", "ours")
    finding = f"On our mixture its lead is {_listed(leads, '+.1f')} points."
    return Claim(claim, test, finding, _outcome(leads > _POINT))


def _of_groups(groups: pd.DataFrame) -> list[Claim]:
    twelve, single = groups.loc["all twelve"], groups.drop(index="all twelve")
    envelopes, gains = single.loc["envelopes"], twelve - single.max()
    return [
        Claim(
            "The new feature, the entropy of an IMF's envelope, characterises seizures.",
            "On Bonn those three entropies alone come within 3 points of all twelve features.",
            f"Alone it scores {_listed(envelopes)} %, and all twelve {_listed(twelve)} %.",
            _outcome(twelve - envelopes <= 3 * _POINT),
        ),
        Claim(
            "Combining the three groups of features helps.",
            "On Bonn all twelve beat the best single group by over a point. There is little room "
            "for that, and scalp EEG may leave more.",
            f"On Bonn the gains over the best single group are {_listed(gains, '+.1f')} points.",
            _outcome(gains > _POINT),
        ),
    ]


def _seconds(data: Bonn) -> dict[str, float]:
    """Return the least processor time that each method's features took, on a few recordings."""
    signals = data.signals[:: max(1, len(data.signals) // _TIMED_RECORDINGS)]
    steps = {method: make_pipeline(data.fs, method=method)["features"] for method in METHODS}
    return {
        method: min(repeat(partial(step.transform, signals), timer=time.thread_time, number=2))
        for method, step in steps.items()
    }


def _cost(seconds: dict[str, float]) -> Claim:
    slower = {m: seconds["lu"] > _SIMILAR * seconds[m] for m in ("patidar", "chen")}
    words = {True: "more than", False: "at most"}
    return Claim(
        "It takes about as long as Patidar's method, and several times as long as Chen's.",
        "Its features take at most twice the time of Patidar's, and over twice that of Chen's. "
        "This times our code, not the authors'.",
        f"In our code it takes {words[slower['patidar']]} twice the time of Patidar's, and "
        f"{words[slower['chen']]} twice that of Chen's.",
        _outcome([not slower["patidar"], slower["chen"]]),
    )


def claims(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> list[Claim]:
    """Test the paper's claims, given its comparison."""
    return [
        _on_bonn(table),
        _beats_on_bonn(table),
        _beats_on_mixture(table),
        *_of_groups(feature_groups(data_a(data), n_repeats=n_repeats, n_jobs=n_jobs)),
        _cost(_seconds(data)),
    ]


def headline(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> Headline:
    """Return the accuracy on CP-3 of Bonn, the widest problem that needs no CHB-MIT."""
    claimed, ours = (
        float(_accuracies(table, "Table 1", column).loc["CP-3", _OWN])
        for column in ("published", "ours")
    )
    pipeline = make_pipeline(data.fs, n_jobs=n_jobs, cache=True)
    grouped = evaluate(
        pipeline, data_a(data), "CP-3", grouped=True, n_repeats=n_repeats, n_jobs=n_jobs
    )
    return Headline(
        task="ictal against all others (ABCD–E)",
        claimed=claimed,
        as_written=ours,
        sound=float(grouped.accuracy.mean()),
        protocol="correlated recordings kept in one fold",
        why="The Bonn result stands. The main claim, on mixed data, needs all of CHB-MIT.",
    )
