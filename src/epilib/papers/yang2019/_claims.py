"""What the paper asserts, and how each assertion fares."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from epilib.datasets import Bonn
from epilib.evaluation import Claim, Headline, correlated_groups
from epilib.papers.yang2019._experiments import seconds_a_recording
from epilib.papers.yang2019._trials import Bench, Trial

# The best accuracy that Table 9 quotes from earlier work. That of A-C-E is Martis et al.'s (2013).
_BEST_EARLIER = {
    "A-E": 100, "B-E": 100, "AB-E": 100, "C-E": 99.1, "D-E": 99.4, "CD-E": 99.7, "AB-CD": 99.9,
    "AC-E": 99.7, "BC-E": 99.5, "BD-E": 99.6, "BCD-E": 99.3, "ABCD-E": 99.7, "AB-CDE": 99.5,
    "ABC-E": 99.97, "ACD-E": 99.8, "A-C-E": 95.67, "AB-CD-E": 99.1,
}  # fmt: skip


def _outcome(whole: bool, part: bool) -> str:
    return "holds" if whole else "holds in part" if part else "does not hold here"


def _listed(values: Iterable[float]) -> str:
    *first, last = (f"{value:.1f}" for value in values)
    return f"{', '.join(first)} and {last} %"


def _accuracies(table: pd.DataFrame, name: str) -> pd.DataFrame:
    return table[(table.table == name) & (table.metric == "accuracy")].set_index("row")


def _by_task(table: pd.DataFrame, name: str, column: str = "ours") -> pd.DataFrame:
    """Turn rows such as "A-E, KNN" into a row a task and a column a contender."""
    values = _accuracies(table, name)[column]
    return values.set_axis(values.index.str.split(", ", expand=True)).unstack()


def _perfect(table: pd.DataFrame) -> Claim:
    rows = _accuracies(table, "Table 9").loc[["A-E", "B-E", "AB-E"]]
    gaps = rows.published - rows.ours
    svm = _by_task(table, "Table 3").SVM[rows.index]
    return Claim(
        "Normal EEG is told from seizures without error.",
        "The network on A–E, B–E and AB–E. It holds if each is within 1 point of 100 %, and in "
        "part if within 3.",
        f"The network scores {_listed(rows.ours)}. An SVM on the same features scores "
        f"{_listed(svm)}.",
        _outcome((gaps <= 1).all(), (gaps <= 3).all()),
    )


def _earlier_work(table: pd.DataFrame, bench: Bench) -> Claim:
    ours = _accuracies(table, "Table 9").ours.copy()
    ours["A-C-E"] = bench.predictions(Trial("A-C-E")).accuracy.mean()
    behind = pd.Series(_BEST_EARLIER) - ours
    return Claim(
        "Its accuracy is comparable to that of earlier work, or better.",
        "The network against the best figure that Table 9 quotes for each of 17 problems, with "
        "A–C–E as three classes. It holds if it is within 1 point or ahead on most, and in part "
        "if within 3 points on most.",
        f"It is within 1 point or ahead on {(behind <= 1).sum()}, and within 3 on "
        f"{(behind <= 3).sum()}. On A–C–E it scores {ours['A-C-E']:.1f} %, against the "
        f"{_BEST_EARLIER['A-C-E']} % of Martis et al.",
        _outcome((behind <= 1).mean() > 0.5, (behind <= 3).mean() > 0.5),
    )


def _best_classifier(table: pd.DataFrame) -> Claim:
    means = _by_task(table, "Table 3").mean()
    lead = means.FNN - means.drop("FNN").max()
    return Claim(
        "The network is the best of the classifiers.",
        "Mean accuracy over the nine problems of Table 3. It holds if the network leads by half "
        "a point, and in part if it is within half a point of the best of the others.",
        f"The network, SVM, forest and nearest neighbour score "
        f"{_listed(means[['FNN', 'SVM', 'RF', 'KNN']])}.",
        _outcome(lead >= 0.5, lead > -0.5),
    )


def _leads_of_itd(table: pd.DataFrame, column: str) -> tuple[np.ndarray, np.ndarray]:
    same_features, rival = _by_task(table, "Table 6", column), _by_task(table, "Table 8", column)
    return (
        same_features[["ITD"]].to_numpy() - same_features[["EMD", "EWT"]].to_numpy(),
        rival.filter(like="PRC").to_numpy() - rival.filter(like="IMF").to_numpy(),
    )


def _best_decomposition(table: pd.DataFrame) -> Claim:
    same_features, rival = _leads_of_itd(table, "ours")
    printed = [(leads > 0).sum() for leads in _leads_of_itd(table, "published")]
    clear = [leads.mean() >= 1 for leads in (same_features, rival)]
    ahead = [leads.mean() > 0 for leads in (same_features, rival)]
    return Claim(
        "ITD gives better features than EMD or EWT.",
        "The 8 comparisons of Table 6 and the 14 of Table 8. It holds if ITD leads by 1 point on "
        "average in both tables, and in part if it leads at all in both.",
        f"In Table 6 ITD wins {(same_features > 0).sum()} (published: {printed[0]}), with a mean "
        f"lead of {same_features.mean():.1f} points. In Table 8 it wins {(rival > 0).sum()} "
        f"(published: {printed[1]}), with a mean lead of {rival.mean():.1f}.",
        _outcome(all(clear), all(ahead)),
    )


def _combining(bench: Bench) -> Claim:
    methods = ("ITD", "ITD amplitude", "ITD frequency")
    scores = np.array(
        [
            [bench.scores(Trial(task, method=method))["accuracy"].mean() for method in methods]
            for task in ("D-E", "AB-CD")
        ]
    )
    helps = scores[:, 0] > scores[:, 1:].max(axis=1)
    return Claim(
        "Amplitude and frequency tell more together than either alone.",
        "Both, amplitude alone and frequency alone, on two hard problems. It holds if both "
        "together score highest on each, and in part if on one.",
        f"On D–E they score {_listed(scores[0])}, and on AB–CD {_listed(scores[1])}.",
        _outcome(helps.all(), helps.any()),
    )


def _speed(table: pd.DataFrame, data: Bonn) -> Claim:
    quickest = bool((table[table.table == "Table 5"].ours.dropna() > 3).all())
    in_real_time = seconds_a_recording("ITD", data) < data.signals.shape[1] / data.fs / 1000
    return Claim(
        "ITD is fast enough for real time, and much faster than EMD and EWT.",
        "Five modes of recordings from set A. It holds if ITD takes under a thousandth of their "
        "duration and under a third of each rival's time, and in part if one of these is so.",
        f"ITD takes {'under' if in_real_time else 'over'} a thousandth of the duration, and "
        f"{'under a third of each' if quickest else 'over a third of a'} rival's time.",
        _outcome(quickest and in_real_time, quickest or in_real_time),
    )


def claims(
    data: Bonn, table: pd.DataFrame, *, n_repeats: int = 5, n_jobs: int | None = 1
) -> list[Claim]:
    """Test the paper's claims, given its published values beside ours."""
    bench = Bench(data, n_repeats, n_jobs)
    return [
        _perfect(table),
        _earlier_work(table, bench),
        _best_classifier(table),
        _best_decomposition(table),
        _combining(bench),
        _speed(table, data),
    ]


def headline(
    data: Bonn, table: pd.DataFrame, *, n_repeats: int = 5, n_jobs: int | None = 1
) -> Headline:
    """Return the accuracy that the paper's conclusion quotes, beside ours."""
    row = _accuracies(table, "Table 9").loc["A-E"]
    grouped = Bench(data, n_repeats, n_jobs).predictions(
        Trial("A-E"), correlated_groups(data.signals)
    )
    return Headline(
        task="normal against ictal (A–E)",
        claimed=row.published,
        as_written=row.ours,
        sound=grouped.accuracy.mean(),
        protocol="twins kept in one fold",
        why="The features match. The paper does not say how its network was trained, and ours "
        "makes a few more errors.",
    )
