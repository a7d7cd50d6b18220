"""What would give each value that we do not reproduce.

A change is a *possible* cause only if it leaves no rate of the row missed. None is graded *likely*,
since different changes fit the same rows.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from epilib.datasets import Bonn
from epilib.evaluation import Cause, verdict
from epilib.papers import read_published
from epilib.papers.yang2019._experiments import anova, seconds_a_recording
from epilib.papers.yang2019._shortcuts import SHORTCUTS, shortcut_scores
from epilib.papers.yang2019._trials import ALL_SETS, Bench, Scores, Trial, published_trials

Key = tuple[str, str, str]

_OTHER_SETTINGS = {
    "KNN": ("Five neighbours in place of one", "classifier__n_neighbors", 5),
    "RF": ("A forest of 20 trees in place of 50", "classifier__n_estimators", 20),
    "DT": ("A tree that splits down to single recordings", "classifier__min_samples_split", 2),
    "SVM": ("An SVM with C = 1000 in place of 100", "classifier__C", 1000.0),
}


def _attempts(bench: Bench, trial: Trial) -> Iterator[tuple[str, Scores]]:
    """Yield each change that is tried on a row, with its rates. The sound ones come first."""
    if trial.family == "Li":
        in_segments = replace(trial, method="Li in segments")
        yield "Each recording is cut into four segments", bench.scores(in_segments)
        return
    if trial.classifier != "FNN":
        change, parameter, value = _OTHER_SETTINGS[trial.classifier]
        yield change, bench.scores(replace(trial, changes=((parameter, value),)))
        return
    toolbox = replace(trial, training="early stopping")
    yield "The network is trained by early stopping, as in MATLAB", bench.scores(toolbox)
    if trial.family == "EWT":
        yield (
            "The slowest five of the EWT's scale-space bands, and MATLAB's training",
            bench.scores(replace(toolbox, method="EWT by scale space")),
        )
    if trial.family != "Djemili" and trial.task.count("-") == 1:
        for shortcut, change in SHORTCUTS.items():
            if shortcut != "best of ten" or trial.family == "ITD":  # it is ten times the work
                yield change, shortcut_scores(bench, trial, shortcut)


def _of_features_and_speed(bench: Bench, missed: Collection[Key]) -> Iterator[Cause]:
    for table, row, metric in sorted(missed):
        if table == "Table 2":
            features, sets, _ = bench.cases(Trial(ALL_SETS, method="ITD unwrapped"))
            value = anova(features, sets)[metric][row]
            yield Cause(table, row, metric, value, "The phase is unwrapped", "unexplained")
        elif table == "Table 5":
            method = "EWT by scale space" if row.startswith("EWT") else "EMD by PyEMD's rule"
            ratio = seconds_a_recording(method, bench.data) / seconds_a_recording("ITD", bench.data)
            yield Cause(table, row, metric, ratio, f"{method}, in our own code", "unexplained")


def causes(
    data: Bonn, missed: Collection[Key], *, n_repeats: int = 5, n_jobs: int | None = 1
) -> Iterator[Cause]:
    """Yield our value under each change tried on a missed one, from two shuffles at most."""
    bench = Bench(data, min(n_repeats, 2), n_jobs)
    yield from _of_features_and_speed(bench, missed)
    published = read_published("yang2019").set_index(["table", "row", "metric"]).published
    for table, row, trial, rates in published_trials():
        if not any((table, row, rate) in missed for rate in rates):
            continue
        for change, scores in _attempts(bench, trial):
            verdicts = [verdict(float(published[table, row, rate]), scores[rate]) for rate in rates]
            evidence = "unexplained" if "not reproduced" in verdicts else "possible"
            yield from (Cause(table, row, rate, scores[rate], change, evidence) for rate in rates)
