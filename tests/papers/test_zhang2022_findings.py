import dataclasses

import numpy as np
import pandas as pd
import pytest

from epilib.evaluation import Predictions, Result, compare, consistency_flags
from epilib.papers import zhang2022
from epilib.papers._replicate import read_published
from epilib.papers.zhang2022 import _arithmetic, _claims, _experiments, _three_classes

PUBLISHED = read_published("zhang2022")


def comparison(change=lambda row: 0.0):
    """Ours as the published values plus a change, which is given each value's row."""
    results = [
        Result(e.table, e.row, e.metric, float(e.published) + change(e.row))
        if e.unit == "%"
        else Result(e.table, e.row, e.metric, None, "No corpus")
        for e in PUBLISHED.itertuples()
    ]
    return compare(PUBLISHED, results)


def outcomes(table):
    return [claim.outcome for claim in zhang2022.claims(None, table, n_repeats=1, n_jobs=1)]


@pytest.fixture(scope="module")
def short(simulated):
    return dataclasses.replace(simulated, signals=simulated.signals[:, :346])


def test_the_papers_own_values_would_uphold_its_claims():
    found = outcomes(comparison())
    assert found[:4] == ["holds"] * 4
    assert found[5] == "not tested"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"NLTWSVM D-E": -2}, ["holds in part", "holds", "holds in part", "holds in part"]),
        (
            {"NLTWSVM AB-CD-E": -4},
            ["holds", "does not hold here", "holds in part", "holds in part"],
        ),
        ({"SVM C-E": 3.2}, ["holds", "holds", "holds in part", "holds"]),
        ({f"NLTWSVM {task}": -8 for task in zhang2022.TASKS}, ["does not hold here"] * 4),
    ],
)
def test_outcomes_follow_the_values(changes, expected):
    assert outcomes(comparison(lambda row: changes.get(row, 0)))[:4] == expected


@pytest.mark.parametrize(
    ("single", "all_eight", "expected"),
    [(80, 80, "holds"), (80, 90, "holds in part"), (89.8, 95, "does not hold here")],
)
def test_a_combination_must_beat_one_statistic_and_all(single, all_eight, expected, monkeypatch):
    search = zhang2022.stored_search()
    search.subsets.loc[:] = 90.0
    search.subsets.loc[list(zhang2022.STATISTICS)] = single
    search.subsets.iloc[-1] = all_eight
    monkeypatch.setattr(_claims, "stored_search", lambda: search)
    assert outcomes(comparison())[4] == expected


def test_the_headline_counts_all_three_figures_alike(monkeypatch):
    one_wrong = Predictions(np.array([0, 0, 1, 1, 2]), np.array([[0, 1, 1, 1, 2]]))
    monkeypatch.setattr(_claims, "sound_predictions", lambda *arguments: one_wrong)
    found = zhang2022.headline(None, comparison(lambda row: -2), n_repeats=1, n_jobs=1)
    expected = (99.57, 97.57, 100 - 2 / 3 * 20)
    assert (found.claimed, found.as_written, found.sound) == pytest.approx(expected)


def test_the_plain_accuracy_follows_from_the_mean_against_the_rest():
    random = np.random.default_rng(0)
    found = Predictions(random.integers(3, size=50), random.integers(3, size=(1, 50)))
    mean = _experiments.papers_scores(found)["accuracy"]
    assert _arithmetic.plain_accuracy(mean) == pytest.approx(found.accuracy)
    counting = zhang2022.three_class_counting(comparison())
    assert counting["implied specificity"].tolist() == pytest.approx([94.9975, 97.66, 99.6775])


def test_two_classifiers_rates_are_whole_counts_of_four_fifths():
    counts = zhang2022.whole_counts(comparison())
    assert counts["80 %"].to_dict() == {"SVM": 8, "LTWSVM": 4, "NLTWSVM": 8}
    assert counts["100 %"].max() == 4


def test_a_flag_is_explained_just_where_four_fifths_of_the_windows_lift_it():
    counts = PUBLISHED[["positives", "negatives"]].map(lambda n: n and str(int(n) * 4 // 5))
    flagged = np.array(consistency_flags(PUBLISHED)) != ""
    still = np.array(consistency_flags(PUBLISHED.assign(**counts))) != ""
    np.testing.assert_array_equal(PUBLISHED.explanation != "", flagged & ~still)


def test_the_values_marked_as_repeated_are_those_of_table_6():
    repeated = PUBLISHED[PUBLISHED.kind == "repeated"]
    originals = PUBLISHED[PUBLISHED.row.str.startswith("NLTWSVM")]
    assert repeated.published.tolist() == originals.published.tolist()


def test_only_missed_rows_get_trials_and_the_leak_is_never_a_cause(short):
    rows = [("Table 6", "SVM D-E"), ("Table 5", "AB-CD-E"), ("Table 6", "LTWSVM CD-E")]
    missed = {(*row, "sensitivity") for row in rows} | {("Figure 5", "FNSZ", "share_correct")}
    trials = list(zhang2022.causes(short, missed, n_repeats=1, n_jobs=1))
    grades = {(trial.table, trial.row, trial.evidence) for trial in trials}
    assert grades == {(*rows[0], "possible"), (*rows[1], "unexplained"), (*rows[2], "possible")}


def test_each_part_is_scaled_by_its_own_range():
    X = np.array([[1.0], [10], [2], [50], [5]])
    scaled = _three_classes.scaled_apart(X, np.array(list("ababa")))
    assert scaled.ravel().tolist() == [0, 0, 0.25, 1, 1]


def test_the_trials_keep_the_order_of_the_windows(short):
    X = zhang2022.task_windows(short, "A-B-C-D-E").X
    np.testing.assert_allclose(
        _three_classes._cut_after_vmd(short.signals[:, :173], 173, 1), X[::2]
    )
    one_loud = short.signals[:1] * np.repeat([1, 100], 173)
    quiet, loud = _three_classes._cut_after_vmd(one_loud, 173, 1)[:, 3::8]
    assert (loud > quiet).all()


def test_a_trial_changes_only_what_it_names(short):
    trials = zhang2022.three_class_trials(short)
    two_classes = trials.filter(like=", D-E")
    pd.testing.assert_series_equal(
        two_classes.loc["each set scaled by its own range"],
        two_classes.loc["each class scaled by its own range"],
        check_names=False,
    )
    kernel = trials["kernel, AB-CD-E"]
    assert kernel["scored on the training windows"] > kernel["no change"]
