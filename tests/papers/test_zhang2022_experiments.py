import dataclasses
from functools import partial

import numpy as np
import pandas as pd
import pytest

from epilib.evaluation import Predictions, cross_validate
from epilib.papers import replicate, zhang2022
from epilib.papers.zhang2022 import _experiments, _protocol, _search, _setting


@pytest.fixture(scope="module")
def short(simulated):
    """Ten recordings a set, of two seconds each."""
    return dataclasses.replace(
        simulated,
        signals=simulated.signals[::2, :346],
        sets=simulated.sets[::2],
        names=simulated.names[::2],
    )


def test_three_classes_are_scored_as_the_mean_of_each_against_the_rest():
    found = Predictions(np.array([0, 0, 1, 1, 2]), np.array([[0, 1, 1, 1, 2]]))
    scores = _experiments.papers_scores(found)
    assert scores["accuracy"] == pytest.approx([100 - 2 / 3 * 20])
    assert scores["sensitivity"] == pytest.approx([100 * (1 / 2 + 1 + 1) / 3])
    assert scores["specificity"] == pytest.approx([100 * (1 + 2 / 3 + 1) / 3])


def test_ictal_is_the_positive_of_two_classes():
    scores = _experiments.papers_scores(Predictions(np.array([0, 1, 1]), np.array([[0, 0, 1]])))
    assert (scores["sensitivity"], scores["specificity"]) == ([50], [100])


def test_every_published_value_has_a_result(short, monkeypatch):
    monkeypatch.setattr(_experiments, "cross_validate", partial(cross_validate, n_folds=2))
    table = replicate("zhang2022", short, n_repeats=1)
    on_bonn = table.table.isin(["Table 5", "Table 6"])
    assert on_bonn.sum() == 60
    assert table.ours.notna().equals(on_bonn)
    assert table.note[on_bonn & table.row.str.contains("AB-CD")].str.contains("plain").all()


def test_windows_keep_their_recording_and_class(simulated):
    X, y, recordings = zhang2022.task_windows(simulated, "C-E")
    assert X.shape == (40 * 23, 32)
    np.testing.assert_array_equal(simulated.sets[recordings], np.array(["C", "E"])[y])
    alone = zhang2022.make_pipeline()["features"].transform(simulated.signals[recordings[-1]])
    np.testing.assert_allclose(X[-23:].ravel(), alone[0])


def test_the_stored_search_is_complete_and_its_choices_follow_from_it():
    search = zhang2022.stored_search()
    assert search.subsets.shape == (255, 15)
    assert search.subsets.index.is_unique
    for column, scores in search.subsets.items():
        name, task = column.split()
        assert search.choice("Table 6", task, name).statistics == scores.idxmax()
        assert search.choice("Table 5", task).statistics == zhang2022.PUBLISHED_SUBSETS[task]


def test_the_stored_search_can_be_recomputed(bonn, monkeypatch):
    monkeypatch.setattr(_search, "TASKS", ("D-E",))
    sample = zhang2022.check_search(bonn, n_subsets=1)
    np.testing.assert_allclose(sample.recomputed, sample.stored, atol=0.3)


def test_a_search_is_stored_with_its_command(short, monkeypatch, tmp_path):
    monkeypatch.setattr(_search, "TASKS", ("D-E",))
    monkeypatch.setattr(_search, "SUBSETS", ("Skew", "VI"))
    monkeypatch.setattr(_setting, "_GRIDS", {name: {"c1": (1, 2)} for name in _setting._GRIDS})
    search = zhang2022.run_search(short)
    assert search.choice("Table 6", "D-E").statistics == "VI"
    search.write(tmp_path)
    file = tmp_path / "search_subsets.csv"
    assert file.read_text().startswith("# Made by: python -m epilib.papers.zhang2022")
    pd.testing.assert_frame_equal(pd.read_csv(file, comment="#", index_col=0), search.subsets)


def test_choices_are_judged_on_unseen_groups_and_never_use_the_group(monkeypatch):
    random = np.random.default_rng(0)
    groups = np.repeat(np.arange(30), 5)
    y = groups % 2
    X = np.column_stack([random.normal(size=(150, 32)), groups])
    X[:, 7:32:8] += 3 * y[:, None]  # only VI tells the classes apart

    def watched(settings, X, y, n_centres, fold):
        assert not set(groups[fold.train]) & set(groups[fold.test])
        return _setting.count_right(settings, X, y, n_centres, fold)

    monkeypatch.setattr(_protocol, "count_right", watched)
    model = _protocol.ChosenInside().fit(X, y)
    assert "VI" in model.setting_.statistics
    np.testing.assert_array_equal(model.predict(X), model.predict(X * [*[1] * 32, -99]))


def test_the_protocol_closes_one_leak_after_another(simulated, monkeypatch):
    seen = []

    def wrong_in_places(model, X, y, *, groups, n_repeats, n_jobs):
        seen.append(None if groups is None else len(np.unique(groups)))
        predicted = y.copy()
        predicted[:12] = predicted[23:30] = 1  # most of one recording, and less of another
        return Predictions(y, predicted[None])

    monkeypatch.setattr(_protocol, "cross_validate", wrong_in_places)
    monkeypatch.setattr(_protocol, "correlated_groups", lambda x: np.arange(len(x)) // 2)
    steps = zhang2022.protocol_steps(simulated, "D-E")
    assert seen == [None, 40, 20, 20]
    assert steps[0].tolist() == pytest.approx([100 - 1900 / 920] * 4 + [100 * 39 / 40])
