from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, StratifiedGroupKFold
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.svm import SVC

from epilib.datasets import open_corpus
from epilib.evaluation import correlated_groups, cross_validate
from epilib.papers import list_papers
from epilib.studies import arena
from epilib.studies.arena import _field
from epilib.studies.arena._contest import _unaided
from epilib.studies.arena._folds import nested


@pytest.fixture(scope="module")
def task():
    """Noise of two overlapping sizes, in 24 groups of three."""
    rng = np.random.default_rng(0)
    groups = np.repeat(np.arange(24), 3)
    y = groups % 2
    sizes = np.exp(y + 0.4 * rng.standard_normal(len(y)))
    return arena.Task(sizes[:, None] * rng.standard_normal((len(y), 200)), 100, y, groups, 3)


@pytest.fixture(scope="module")
def plain():
    return {"amplitude": arena.contestants(100)["amplitude"]}


def test_the_field_is_every_paper_two_baselines_and_the_book():
    field = arena.contestants(n_trials=7)
    assert list(field) == [*list_papers(), "amplitude", "band powers", "book"]
    assert field["bari2020"][0].n_trials == 7


def test_a_new_paper_joins_and_an_unknown_classifier_runs_untuned(monkeypatch, task):
    def build(fs, *, n_jobs, cache):
        return make_pipeline(FunctionTransformer(np.abs), KNeighborsClassifier(1))

    monkeypatch.setattr(_field, "list_papers", lambda: ["new2030"])
    monkeypatch.setattr(_field, "get_paper", lambda _: SimpleNamespace(make_pipeline=build))
    new = arena.contestants(100, n_trials=3)["new2030"]
    contest = arena.compete({"new": new}, task, n_repeats=2)
    expected = cross_validate(new, task.signals, task.y, groups=task.groups, n_folds=3, n_repeats=2)
    np.testing.assert_array_equal(contest.predictions["new"].predicted, expected.predicted)
    assert not contest.chosen["new"].any()


@pytest.mark.parametrize("name", arena.contestants())
def test_each_contestant_has_three_different_settings_that_learn(name, simulated):
    pipeline = arena.contestants(simulated.fs, n_trials=2)[name]
    rows = np.r_[0:20, 80:100]
    table, y = pipeline[0].transform(simulated.signals[rows, :700]), simulated.sets[rows]
    settings = _field.candidate_settings(pipeline[1:], table.shape[1])
    assert len({repr(setting) for setting in settings}) == 3
    for setting in settings:
        assert clone(pipeline[1:]).set_params(**setting).fit(table, y).score(table, y) > 0.8


def test_nested_folds_agree_with_a_grid_search(task, plain):
    contest = arena.compete(plain, task)
    table = plain["amplitude"][0].transform(task.signals)
    folds = StratifiedGroupKFold(3, shuffle=True, random_state=0)
    search = GridSearchCV(
        make_pipeline(StandardScaler(), SVC()),
        {"svc__C": [10, 1, 100]},
        scoring=lambda model, X, y: np.sum(model.predict(X) == y),
        cv=folds,
    )
    for fold, (train, test) in enumerate(folds.split(table, task.y, task.groups)):
        search.fit(table[train], task.y[train], groups=task.groups[train])
        assert contest.chosen["amplitude"][0, fold] == search.best_index_
        ours = contest.predictions["amplitude"].predicted[0, test]
        np.testing.assert_array_equal(ours, search.predict(table[test]))
    assert contest.chosen["amplitude"].any()  # so the choice was put to the test


def test_no_group_is_on_both_sides_of_an_inner_or_an_outer_split(task):
    overlaps = []

    class Spy(ClassifierMixin, BaseEstimator):
        def fit(self, X, y):
            self.seen_ = set(X[:, 0])
            return self

        def predict(self, X):
            overlaps.append(self.seen_ & set(X[:, 0]))
            return np.zeros(len(X), dtype=int)

    _, chosen = nested([Spy(), Spy()], task.groups[:, None], task.y, task.groups, 4, 0, 1)
    assert overlaps == [set()] * 4 * (2 * 3 + 1)
    assert not chosen.any()  # a tie goes to the first


def test_a_first_step_that_learns_is_refused_even_if_fitted(task):
    leaky = make_pipeline(StandardScaler(), SVC()).fit(task.signals, task.y)
    with pytest.raises(NotFittedError):
        arena.compete({"leaky": leaky}, task)


def test_robustness_starts_from_the_contest_and_noise_does_harm(task, plain):
    table = arena.robustness(plain, task, noise=[1e-9, 100], seconds=[0.2])
    accuracy = table.set_index(["training", "noise", "seconds"]).accuracy.sort_index()
    clean = arena.compete(plain, task).scores().accuracy["amplitude"]
    assert len(table) == 8 and clean > 80
    for training in ("original", "matched"):
        assert accuracy[training, 0, 2] == accuracy[training, 1e-9, 2] == pytest.approx(clean)
        assert accuracy[training, 100, 2] < 70
        assert accuracy[training, 0, 0.2] > 70


def test_matched_training_adapts_where_the_original_cannot(task):
    total = FunctionTransformer(lambda x: np.log(np.abs(x).sum(axis=1, keepdims=True)))
    field = {"grows with length": make_pipeline(total, KNeighborsClassifier())}
    table = arena.robustness(field, task, noise=[], seconds=[0.3])
    short = table[table.seconds == 0.3].set_index("training").accuracy
    assert short["original"] < 60 < 75 < short["matched"]


def test_cost_has_a_row_each_and_bypasses_the_cache(task, plain, simulated, monkeypatch, tmp_path):
    table = arena.cost(plain, task, n_signals=1000)
    assert table.index.tolist() == ["amplitude"]
    assert table.columns.tolist() == ["features", "classify", "train"]
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    x = simulated.signals[:1, :600]
    field = arena.contestants(n_trials=2, cache=True)
    for pipeline in field.values():
        _unaided(pipeline[0]).transform(x)
    assert not list(tmp_path.rglob("*.bin"))
    field["book"][0].transform(x)
    assert list(tmp_path.rglob("*.bin"))


def test_a_bonn_task_takes_its_rows_and_the_groups_of_the_whole_set(simulated):
    signals = simulated.signals.copy()
    signals[61] = -signals[60]
    task = arena.bonn_task(replace(simulated, signals=signals), "D-E")
    assert task.take(simulated.sets).tolist() == ["D"] * 20 + ["E"] * 20
    assert task.groups[0] == task.groups[1]
    np.testing.assert_array_equal(task.groups, correlated_groups(signals)[60:])


def test_a_patient_task_leaves_out_each_patient(data_dir, plain):
    corpus = open_corpus(data_dir("chbmit-excerpt"))
    corpus = corpus.subset(patients=sorted(corpus.patients)[:6])
    task = arena.patient_task(corpus, channel="C3-P3", window=20, fs=50)
    assert task.signals.shape[1] == 1000
    assert set(task.y) == {"seizure", "background"} and set(task.groups) == set(corpus.patients)
    assert arena.compete(plain, task).chosen["amplitude"].shape == (1, 6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"y": [0, 1]}, "y must have one value for each of 72"),
        ({"y": np.zeros(72)}, "two or more classes"),
        ({"groups": np.arange(72) % 5}, "6 or more groups.*got 5"),
        ({"n_folds": 25}, "n_folds"),
        ({"fs": 0}, "fs"),
    ],
)
def test_a_bad_task_is_refused(task, change, message):
    with pytest.raises(ValueError, match=message):
        replace(task, **change)


def test_bad_options_are_refused(task, plain):
    for field in ({}, [plain["amplitude"]], {"bare": SVC()}):
        with pytest.raises(ValueError, match="field"):
            arena.compete(field, task)
    with pytest.raises(ValueError, match="seconds"):
        arena.robustness(plain, task, seconds=[3])
    with pytest.raises(ValueError, match="noise"):
        arena.robustness(plain, task, noise=[-1], seconds=[])
