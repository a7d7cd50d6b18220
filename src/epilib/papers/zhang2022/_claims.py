"""What the paper's abstract and conclusion assert, and its headline."""

from collections.abc import Iterable

import pandas as pd

from epilib.datasets import Bonn
from epilib.evaluation import Claim, Headline
from epilib.papers.zhang2022._arithmetic import plain_accuracy, table_6
from epilib.papers.zhang2022._experiments import papers_scores
from epilib.papers.zhang2022._features import ALL_STATISTICS, STATISTICS
from epilib.papers.zhang2022._protocol import sound_predictions
from epilib.papers.zhang2022._search import PUBLISHED_SUBSETS, stored_search
from epilib.papers.zhang2022._windows import TASKS, THREE_CLASSES

# The highest accuracy that each of the paper's Tables 7 to 11 quotes from earlier work.
_BEST_EARLIER = pd.Series([98.50, 98.10, 99.00, 99.40, 99.33], TASKS)
_LEAD = 0.5  # in points: more than shuffles differ by
_BY_VERDICT = {
    "reproduced": "holds",
    "near": "holds in part",
    "not reproduced": "does not hold here",
    "not run": "not tested",
}


def _outcome(passed: Iterable[bool]) -> str:
    tests = list(passed)
    return "holds" if all(tests) else "holds in part" if any(tests) else "does not hold here"


def _accuracies(table: pd.DataFrame, classifier: str = "NLTWSVM") -> pd.DataFrame:
    rows = table_6(table)
    return rows[(rows.metric == "accuracy") & (rows.classifier == classifier)].set_index("task")


def _span(values: pd.Series) -> str:
    return f"{values.min():.1f} to {values.max():.1f}"


def _shortfall(rows: pd.DataFrame) -> float:
    return max(0.0, (rows.published - rows.ours).max())


def _two_classes(table: pd.DataFrame) -> Claim:
    rows = _accuracies(table).drop(THREE_CLASSES)
    return Claim(
        f"One second of EEG tells a seizure from other states at {_span(rows.published)} %.",
        "The four two-class accuracies of the kernel twin SVM. It holds if all are reproduced, "
        "and in part if all are at least near.",
        f"We get {_span(rows.ours)} %, at most {_shortfall(rows):.1f} points short.",
        _BY_VERDICT[max(rows.verdict, key=list(_BY_VERDICT).index)],
    )


def _three_classes(table: pd.DataFrame) -> Claim:
    row = _accuracies(table).loc[THREE_CLASSES]
    return Claim(
        f"It tells normal, interictal and ictal EEG apart at {row.published:g} %.",
        "The mean accuracy of each class against the rest, as we infer that the paper counts. It "
        "holds if reproduced, and in part if near.",
        f"We get {row.ours:.1f} %, which is {plain_accuracy(row.ours):.1f} % of windows right.",
        _BY_VERDICT[row.verdict],
    )


def _best_classifier(table: pd.DataFrame) -> Claim:
    ours = _accuracies(table).ours
    over_linear, over_svm = (ours - _accuracies(table, name).ours for name in ("LTWSVM", "SVM"))
    return Claim(
        "The kernel twin SVM beats the linear twin SVM and an ordinary SVM on every task.",
        f"Each has its best statistics and parameters. It holds with a lead of {_LEAD} points in "
        "all ten comparisons, and in part with that lead in some.",
        f"It has that lead over the linear twin SVM on {(over_linear >= _LEAD).sum()} of 5 tasks, "
        f"and over the SVM on {(over_svm >= _LEAD).sum()}. The SVM is never more than "
        f"{over_svm.abs().max():.1f} points away.",
        _outcome(pd.concat([over_linear, over_svm]) >= _LEAD),
    )


def _beats_earlier_work(table: pd.DataFrame) -> Claim:
    rows = _accuracies(table)
    ahead = rows.ours > _BEST_EARLIER[rows.index]
    return Claim(
        "It is more accurate than earlier methods on all five tasks.",
        "Our accuracy against the best that the paper quotes for each task; those methods are not "
        "run again. It holds if ours is higher on all five, and in part on some.",
        f"Ours is higher on {ahead.sum()} of 5. The paper's own leads are at most "
        f"{(rows.published - _BEST_EARLIER).max():.2f} points.",
        _outcome(ahead),
    )


def _combining_helps() -> Claim:
    scores = stored_search().subsets.filter(like="NLTWSVM").set_axis(TASKS, axis=1)
    theirs = pd.Series({task: scores.at[PUBLISHED_SUBSETS[task], task] for task in TASKS})
    over_one = theirs - scores.loc[list(STATISTICS)].max()
    over_all = theirs - scores.loc[ALL_STATISTICS]
    return Claim(
        "A chosen combination of the statistics improves the accuracy.",
        "The paper's subset against the best single statistic and against all eight, in the stored "
        f"search. It holds with a lead of {_LEAD} points in all ten comparisons, and in part with "
        "that lead in some.",
        f"It has that lead over the best single statistic on {(over_one >= _LEAD).sum()} of 5 "
        f"tasks, and over all eight on {(over_all >= _LEAD).sum()}.",
        _outcome(pd.concat([over_one, over_all]) >= _LEAD),
    )


def _seizure_types(table: pd.DataFrame) -> Claim:
    row = table[table.metric == "weighted_f1"].iloc[0]
    not_run = row.verdict == "not run"
    return Claim(
        f"It tells seven types of seizure apart with a weighted F1 score of {row.published:g}.",
        "Train on TUSZ's training set and test on its development set. It holds if reproduced, "
        "and in part if near.",
        "TUSZ needs a signed agreement." if not_run else f"We get {row.ours:.3f}.",
        _BY_VERDICT[row.verdict],
    )


def claims(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> list[Claim]:
    """Test the paper's claims. Its comparison and the stored search hold all that they need."""
    return [
        _two_classes(table),
        _three_classes(table),
        _best_classifier(table),
        _beats_earlier_work(table),
        _combining_helps(),
        _seizure_types(table),
    ]


def headline(data: Bonn, table: pd.DataFrame, *, n_repeats: int, n_jobs: int | None) -> Headline:
    """Return the paper's highest accuracy beside ours, all counted as we infer that it counts."""
    rows = _accuracies(table)
    sound = papers_scores(sound_predictions(data, THREE_CLASSES, n_repeats, n_jobs))["accuracy"]
    return Headline(
        task="AB–CD–E in single seconds, each class against the rest",
        claimed=float(rows.published[THREE_CLASSES]),
        as_written=float(rows.ours[THREE_CLASSES]),
        sound=float(sound.mean()),
        protocol="correlated recordings in one fold, choices inside the folds",
        why="We found no cause for the gap on three classes; on two we come within "
        f"{_shortfall(rows.drop(THREE_CLASSES)):.1f} points. Shuffled windows have relatives in "
        "the training set.",
    )
