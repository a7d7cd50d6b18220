from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from sklearn.base import clone

from epilib.datasets import simulate_bonn
from epilib.decompose import ceemdan
from epilib.features.normalisation import MaxNormaliser, trim
from epilib.papers import bari2020, replicate
from epilib.papers.bari2020 import _leaks, _modes


@pytest.fixture(scope="module")
def small():
    """Twenty simulated recordings a set, cut to three seconds."""
    data = simulate_bonn(20)
    return type(data)(data.signals[:, :520], data.sets, data.names, simulated=True)


def test_imfs_are_those_of_torres_with_the_sd_rule(small):
    expected = ceemdan(small.signals[:25], 6, 3, variant="torres", stop="sd").modes
    assert_allclose(bari2020.imfs(small.signals[:25], n_trials=3), expected)


def test_an_imf_does_not_depend_on_the_later_ones(small):
    few, many = (bari2020.imfs(small.signals[:2], n_modes=n, n_trials=3) for n in (2, 6))
    assert_allclose(few, many[:, :2])


def test_statistical_features_agree_with_scipy():
    x = np.random.default_rng(0).gamma(2, size=200)
    named = dict(zip(bari2020.FEATURES, bari2020.describe(x), strict=True))
    assert named["mean"] == pytest.approx(x.sum() / 200)
    assert named["skewness"] == pytest.approx(stats.skew(x))
    assert named["kurtosis"] == pytest.approx(stats.kurtosis(x, fisher=False))
    assert_array_equal(bari2020.describe(np.zeros(50)), np.zeros(8))


@pytest.mark.parametrize("scope", ["mode", "signal", "none"])
@pytest.mark.parametrize("spectrum", ["two-sided", "one-sided"])
@pytest.mark.parametrize(
    ("by", "order"), [("value", "kept"), ("magnitude", "kept"), ("rectified", "sorted")]
)
def test_the_pipeline_equals_normalising_the_modes(small, by, order, spectrum, scope):
    train, test = small.signals[:4], small.signals[-3:]
    reading = {"by": by, "order": order, "scope": scope}
    normaliser = MaxNormaliser(**reading).fit(bari2020.imfs(train, n_trials=2))
    modes = normaliser.transform(bari2020.imfs(test, n_trials=2))
    expected = bari2020.describe(modes, spectrum=spectrum).mean(axis=1)
    pipeline = bari2020.make_pipeline(n_trials=2, spectrum=spectrum, **reading)
    assert_allclose(pipeline[:3].fit(train).transform(test), expected, rtol=1e-8)


def test_qda_is_the_gaussian_rule():
    rng = np.random.default_rng(0)
    y = np.repeat([0, 1], [40, 20])
    X = rng.normal(size=(60, 3)) * (1 + y[:, None]) * [1e-4, 1, 1e4]
    z = X / X.std(0)
    joint = [
        np.mean(y == k) * stats.multivariate_normal(z[y == k].mean(0), np.cov(z[y == k].T)).pdf(z)
        for k in (0, 1)
    ]
    posterior = bari2020.make_classifier().fit(X, y).predict_proba(X)[:, 1]
    assert_allclose(posterior, joint[1] / sum(joint), atol=1e-7)


def test_knn_weighs_by_the_inverse_square():
    X, y = np.arange(1.0, 11)[:, None], [0] + [1] * 9
    knn = bari2020.make_classifier("weighted KNN").fit(X, y)
    assert_allclose(knn.predict_proba([[0], [1]])[:, 0], [1 / np.sum(1 / X**2), 1])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("average", [True, False])
@pytest.mark.parametrize("classifier", ["QDA", "linear SVM", "weighted KNN"])
def test_any_labels_few_signals_and_a_flat_class(small, classifier, average):
    flat = np.arange(6.0)[:, None] * np.ones(520)
    X = np.vstack([small.signals[:6], small.signals[-6:], flat])
    y = np.repeat(["normal", "ictal", "flat"], 6)
    pipeline = bari2020.make_pipeline(256, n_trials=2, classifier=classifier, average=average)
    assert pipeline["features"].transform(X).shape == (18, 54)
    assert_array_equal(pipeline.fit(X, y).predict(X), y)


def test_a_larger_task_stores_only_the_features_of_its_new_recordings(small, tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    features = bari2020.make_pipeline(n_trials=2, cache=True)["features"]
    first = features.transform(small.signals[40:])
    assert len(list(tmp_path.rglob("*.bin"))) == 3
    again = features.set_params(scope="none", average=False).transform(small.signals)
    stored = list(tmp_path.rglob("*.bin"))
    assert len(stored) == 5
    assert sum(file.stat().st_size for file in stored) < 2 * again.nbytes
    assert_array_equal(again[40:], first)
    assert_array_equal(again, features.set_params(cache=False).transform(small.signals))


def test_held_imfs_are_shared_only_by_equal_calls_and_their_memory_is_bounded(small, monkeypatch):
    block, ensemble = small.signals[:2], _modes.Ensemble(n_trials=2)
    first = _modes.held_modes(block, ensemble, 1)
    monkeypatch.setattr(_modes, "_HELD_BYTES", 2 * first.nbytes)
    first = _modes.held_modes(block, ensemble, 1)
    assert _modes.held_modes(block.copy(), ensemble, 2) is first
    assert not first.flags.writeable
    assert not np.allclose(_modes.held_modes(block, replace(ensemble, noise=0.5), 1), first)
    assert not np.allclose(_modes.held_modes(block[::-1], ensemble, 1), first)
    assert _modes.held_modes(block, ensemble, 1) is not first


@pytest.mark.parametrize(
    ("built", "changed"),
    [
        ({}, {"random_state": 3}),
        ({}, {"scope": "signal"}),
        ({}, {"average": False}),
        ({"average": False}, {"average": True}),
    ],
)
def test_setting_an_argument_equals_building_with_it(small, built, changed):
    def table(pipeline):
        return clone(pipeline)[:-2].fit_transform(small.signals[:4])

    pipeline = bari2020.make_pipeline(n_trials=2, **built)
    before = table(pipeline)
    pipeline.set_params(**{f"features__{name}": value for name, value in changed.items()})
    assert_array_equal(table(pipeline), table(bari2020.make_pipeline(n_trials=2, **changed)))
    assert not np.array_equal(table(pipeline), before)


def test_the_seed_and_the_scope_keep_their_other_names(small):
    pipeline = bari2020.make_pipeline(n_trials=2)
    pipeline.set_params(features__noise_seed=7, normalise__scope="signal")
    expected = bari2020.make_pipeline(n_trials=2, random_state=7, scope="signal")
    X = small.signals[:4]
    assert_array_equal(pipeline[:3].fit_transform(X), expected[:3].fit_transform(X))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("average", [True, False])
def test_columns_keep_their_names_up_to_the_classifier(small, average):
    X, y = small.signals[70:90], small.sets[70:90]
    plain = bari2020.make_pipeline(n_modes=2, n_trials=2, average=average).fit(X, y)
    named = clone(plain).set_output(transform="pandas").fit(X, y)
    table = named[:-1].transform(X)
    prefixes = [""] if average else ["IMF 1 ", "IMF 2 "]
    assert list(table) == [prefix + name for prefix in prefixes for name in bari2020.FEATURES]
    assert list(plain[:-1].get_feature_names_out()) == list(table)
    assert_allclose(table, plain[:-1].transform(X), atol=1e-9)
    assert_array_equal(named.predict(X), plain.predict(X))


def test_evaluate_keeps_groups_together(small):
    # Twins with nothing else to go by: only a twin in the training set gives the label away.
    noise = np.random.default_rng(0).normal(size=(50, 200)).repeat(2, axis=0)
    twins = replace(small, signals=noise)
    pipeline = bari2020.make_pipeline(n_modes=1, n_trials=1, classifier="weighted KNN")
    shuffled, grouped = (
        bari2020.evaluate(pipeline, twins, n_repeats=1, groups=groups).accuracy[0]
        for groups in (None, np.arange(60) // 2)
    )
    assert shuffled > 90
    assert grouped < 75


def test_every_published_value_gets_a_result(small):
    table = replicate("bari2020", small, n_repeats=1, options={"n_trials": 2})
    assert len(table) == 48
    assert table.note.str.contains("2 noise realisations").all()
    ours = table.set_index(["row", "metric"]).ours
    assert ours["mean features", "accuracy"] == ours["QDA, 6 IMFs", "accuracy"] > 70
    # The 40 seizure-free recordings are the positives.
    weighted = (2 * ours["1 IMF", "sensitivity"] + ours["1 IMF", "specificity"]) / 3
    assert ours["1 IMF", "accuracy"] == pytest.approx(weighted)


@pytest.mark.parametrize(
    "option",
    [{"scope": "set"}, {"share": 5}, {"n_trials": 0}, {"classifier": "LDA"}, {"spectrum": "half"}],
)
def test_bad_options_are_named_before_any_work(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} must be"):
        bari2020.make_pipeline(**option)


def test_a_limit_by_set_makes_a_recording_depend_on_its_neighbours():
    modes = np.random.default_rng(0).normal(size=(4, 1, 100)) * [[[1]], [[1]], [[1]], [[5]]]
    recipe = _leaks.Recipes(modes, "one-sided").limit
    features = _leaks.set_by_set(recipe, np.array(["loud", "quiet", "quiet", "loud"]))
    limit = np.quantile(np.abs(modes[[0, 3]]), 0.95)
    assert np.abs(modes[0]).max() < limit  # so beside a loud recording it loses no sample
    assert_allclose(features[0], bari2020.describe(modes[0] / limit, 1, spectrum="one-sided"))
    assert features[1, 0, -1] < stats.kurtosis(modes[1, 0], fisher=False)


def test_sorting_across_a_set_turns_recordings_into_order_statistics():
    modes = np.random.default_rng(0).normal(size=(5, 2, 60))
    rows = np.arange(5)
    features = _leaks.Recipes(modes, "two-sided").sorted_across(rows, rows)
    lowest = trim(modes.min(axis=0)) / np.abs(modes).max(axis=(0, 2))[:, None]
    assert_allclose(features[0], bari2020.describe(lowest, 1))


def test_a_leak_is_worth_nothing_when_the_set_is_unknown():
    noise = np.random.default_rng(0).normal(size=(40, 1, 8))
    sets, y = np.repeat(list("DE"), 20), np.repeat([0, 1], 20)

    def recipe(rows, pool):
        return noise[rows] + 100 * y[pool].mean()

    leaked = _leaks.set_by_set(recipe, sets)
    assert _leaks._accuracy(leaked[:, 0], y, 1) == 100
    assert _leaks._set_unknown(recipe, leaked, sets, y, 1) == 50
