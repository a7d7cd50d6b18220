import numpy as np
import pytest

from epilib.datasets import Bonn
from epilib.decompose import emd
from epilib.evaluation import Predictions, Result, cross_validate
from epilib.papers import abdulhay2017, read_published, replicate
from epilib.papers.abdulhay2017 import _claims, _experiments, _readings, _tasks, _trials
from epilib.papers.abdulhay2017._causes import account_for
from epilib.papers.abdulhay2017._entropies import Entropies
from epilib.papers.abdulhay2017._table1 import RECORDINGS, fingerprint, published_rows, table_1
from epilib.viz._explorers.imf_count import imf_count

FS = 173.61


@pytest.fixture(scope="module")
def tiny(simulated):
    """Three short recordings a set."""
    rows = np.concatenate([np.flatnonzero(simulated.sets == s)[:3] for s in "ABCDE"])
    return Bonn(
        signals=simulated.signals[rows, :520],
        sets=simulated.sets[rows],
        names=simulated.names[rows],
        fs=simulated.fs,
        simulated=True,
    )


@pytest.fixture(autouse=True)
def small_forests(monkeypatch):
    for task in _tasks.PROTOCOLS:
        monkeypatch.setitem(_tasks.PROTOCOLS, task, (3, 2))


@pytest.mark.parametrize("quadrature", ["slope", "angle", "hilbert", "carrier", "none"])
def test_entropies_of_a_tone_follow_from_its_amplitude_and_frequency(quadrature):
    n, cycles = 4000, 1 / 100
    modes = np.zeros((1, 2, n))
    modes[0, 0] = 20 * np.cos(2 * np.pi * cycles * np.arange(n))
    (tone, absent) = Entropies(FS, quadrature, entropy="raw", unit="table")(modes)[0]
    f, a = cycles / FS, 1 if quadrature == "carrier" else 20
    assert tone == pytest.approx([n * f * np.log(f), n * a * np.log(a)], rel=1e-3, abs=1e-6)
    assert np.isnan(absent).all()
    hertz = Entropies(FS, quadrature, entropy="raw", unit="hertz")(modes)[0, 0, 0]
    assert hertz == pytest.approx(n * cycles * FS * np.log(cycles * FS), rel=1e-2)


def test_pipeline_takes_any_labels_short_signals_and_flat_ones():
    signals = np.random.default_rng(0).standard_normal((20, 750))
    signals[10:] *= 30
    labels = np.repeat(["rest", "seizure"], 10)
    pipeline = abdulhay2017.make_pipeline(250).fit(signals[::2], labels[::2])
    assert list(pipeline.predict(signals[1::2])) == list(labels[1::2])
    flat = np.full((1, 750), 5.0)
    assert np.isnan(pipeline["features"].transform(flat)).all()
    assert pipeline.predict(flat)[0] in labels
    assert pipeline["forest"].max_features == 5


@pytest.mark.parametrize(
    "option",
    [
        {"fs": 0},
        {"n_imfs": 0},
        {"max_sifts": 0},
        {"quadrature": "yes"},
        {"n_passes": 0},
        {"entropy": "renyi"},
        {"unit": "rpm"},
        {"n_trees": 0},
    ],
)
def test_bad_settings_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        abdulhay2017.make_pipeline(**option)


def test_every_published_value_gets_a_result(tiny):
    table = replicate("abdulhay2017", tiny, n_repeats=1)
    assert len(table) == len(read_published("abdulhay2017"))
    assert set(table.verdict) == {"not run"}
    assert table.query("metric == 'accuracy'").ours.between(0, 100).all()


def test_the_mistakes_that_the_paper_lists_give_its_table_7():
    y = np.repeat([0, 1, 2], [100, 200, 100])
    said = y.copy()
    said[[0, 100, 101, 102, 300, 301, 302]] = [1, 0, 0, 2, 1, 1, 1]
    predictions = Predictions(y, said[np.newaxis])
    printed = read_published("abdulhay2017").set_index(["table", "row", "metric"]).published
    results = [
        *_experiments._by_class("Table 7", predictions, _experiments._CLASSES),
        *(_experiments._mistakes("A-CD-E", predictions, *pair) for pair in [(1, 0), (2, 1)]),
    ]
    for result in results:
        text = printed[result.table, result.row, result.metric]
        last_digit = 10.0 ** -len(text.partition(".")[2])
        assert result.values[0] == pytest.approx(float(text), abs=0.51 * last_digit)


def planted_table():
    """Table 1's own rows as eight recordings."""
    rows = published_rows()
    return np.array([row.ravel() for row in rows.values()]), np.array(list("AAEECCDD"))


def test_fingerprint_measures_a_known_distortion():
    features, sets = planted_table()
    found = fingerprint(features * np.tile([1.02, 3], 10), sets)
    assert found == pytest.approx({"frequency gap": 2, "amplitude ratio": 3})


def test_a_value_of_table_1_has_no_say_in_its_own_pairing():
    features, sets = planted_table()
    features[1] = features[0]
    features[0, 0] *= 2  # right but for f1
    features[1, 2::2] *= 1.01  # right in f1 alone, and nearer on the whole
    first, second, *_ = table_1(features, sets, np.array(list("abcdefgh")))
    assert (first.metric, first.values) == ("f1", features[0, 0])
    assert "; b is the nearest" in second.note


def test_readings_that_share_a_decomposition_equal_their_pipelines(tiny):
    features = abdulhay2017.features_by_reading(tiny)
    signals = tiny.signals[tiny.sets != "B"]
    assert tuple(features) == _readings.READINGS
    for name, values in features.items():
        option = {} if name == "default" else dict([name.split("=")])
        expected = abdulhay2017.make_pipeline(**option)["features"].transform(signals)
        np.testing.assert_allclose(values, expected, err_msg=name)


def test_readings_are_compared(tiny):
    readings = ["default", "entropy=distinct", "stop=sd"]
    table = abdulhay2017.compare_readings(tiny, n_repeats=1, readings=readings)
    assert list(table.index) == readings
    with pytest.raises(ValueError, match="readings"):
        abdulhay2017.compare_readings(tiny, readings=["entropy"])
    assert table["frequency gap"]["default"] < 100 < table["frequency gap"]["entropy=distinct"]


def test_a_recording_that_fills_its_columns_is_sifted_to_the_end():
    signals = np.random.default_rng(0).standard_normal((2, 500))
    features = np.ones((2, 28))
    features[0, 6:] = np.nan
    counts = _experiments.count_imfs(features, signals, {"stop": "sd"})
    assert list(counts) == [3, emd(signals[1], stop="sd").n_found]


@pytest.mark.parametrize(("option", "count"), [({}, 160), ({"plateau": "even"}, 0)])
def test_the_default_gives_every_value_of_table_1(bonn, option, count):
    rows = abdulhay2017.table_1_recordings(bonn)
    assert tuple(bonn.names[rows]) == RECORDINGS
    features = abdulhay2017.make_pipeline(**option)["features"].transform(bonn.signals[rows])
    assert abdulhay2017.table_1_matches(features) == count


def test_a_match_is_judged_by_the_digits_that_are_printed():
    features, _ = planted_table()
    features[0, 1] += 0.009  # 71368.86
    assert abdulhay2017.table_1_matches(features) == 160
    features[0, 0] += 0.009  # -26.234
    features[1, 0] = np.nan
    assert abdulhay2017.table_1_matches(features) == 158


def test_setting_the_imfs_equals_building_with_them():
    pipeline = abdulhay2017.make_pipeline().set_params(features__n_imfs=3)
    built = abdulhay2017.make_pipeline(n_imfs=3)
    assert pipeline["forest"].get_params() == built["forest"].get_params()
    assert built["forest"].max_features == 3
    signals = np.random.default_rng(0).standard_normal((4, 300))
    pipeline.set_params(features__n_imfs=2, forest__max_features=1).set_output(transform="pandas")
    pipeline.fit(signals, [0, 0, 1, 1])
    assert list(pipeline["forest"].feature_names_in_) == ["f1", "a1", "f2", "a2"]
    assert pipeline["forest"].max_features == 1


@pytest.mark.parametrize(
    ("published", "ours", "percent", "value", "evidence"),
    [
        (0, [0.01, 0, 0.01], False, 0, "possible"),
        (np.nan, [99, np.nan, 200], False, np.nan, "possible"),
        (np.nan, [99, 200], False, 200, "unexplained"),
        (200, [np.nan, 40, 30], False, 40, "unexplained"),
        (97, [92, 96, 93], True, 96, "possible"),
        (98, [92, 96, 93], True, 96, "unexplained"),  # near is not enough
    ],
)
def test_one_shuffle_is_a_cause_only_if_it_reproduces(published, ours, percent, value, evidence):
    cause = account_for(Result("Table 4", "ictal", "any", ours), published, percent=percent)
    np.testing.assert_equal(cause.mean, value)
    assert cause.evidence == evidence


def test_each_missed_value_gets_a_trial(tiny):
    missed = {("Table 4", "ictal", "sensitivity"), ("Table 1", "Z row 1", "f1")}
    found = abdulhay2017.causes(tiny, missed, n_repeats=1, n_jobs=1)
    assert {(cause.table, cause.row, cause.metric) for cause in found} == missed


def test_claims_follow_from_the_numbers(tiny):
    table = replicate("abdulhay2017", tiny, n_repeats=1)

    def outcomes(shortfall, verdict):
        ours = table.assign(ours=table.published - shortfall, verdict=verdict)
        return [claim.outcome for claim in _claims._accuracy_claims(ours)]

    assert outcomes(0, "reproduced") == ["holds"] * 3
    assert outcomes(0.55, "near") == ["holds in part"] * 3
    assert outcomes(5, "not reproduced") == ["does not hold here"] * 3
    gains = [_claims._by_gain(np.array(gain)) for gain in ([2, 0], [0.3, 0.3], [1, -0.3])]
    assert gains == ["holds", "holds in part", "does not hold here"]
    assert len(abdulhay2017.claims(tiny, table, n_repeats=1, n_jobs=1)) == 6
    assert abdulhay2017.headline(tiny, table, n_repeats=1, n_jobs=1).claimed == 99.7


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (_trials._zeros, [[2, 0], [0, 0], [0, 0], [4, 6]]),
        (_trials._zeros_by_class, [[2, np.nan], [0, np.nan], [0, 0], [4, 6]]),
        (_trials._carried_over, [[2, np.nan], [2, np.nan], [2, np.nan], [4, 6]]),
        (_trials._class_means, [[2, np.nan], [2, np.nan], [4, 6], [4, 6]]),
    ],
)
def test_ways_to_fill_absent_imfs(change, expected):
    features = np.array([[2, np.nan], [np.nan, np.nan], [np.nan, np.nan], [4, 6]])
    np.testing.assert_array_equal(change(features, np.array([0, 0, 1, 1])), expected)


@pytest.mark.parametrize("groups", [None, np.arange(30) // 2])
def test_shuffles_run_one_by_one_equal_cross_validation(groups):
    table, y = np.random.default_rng(0).standard_normal((30, 4)), np.arange(30) % 3
    forest = abdulhay2017.make_pipeline(n_imfs=2, n_trees=3)["forest"]
    expected = cross_validate(forest, table, y, n_folds=2, n_repeats=2, groups=groups)
    found = _tasks.run_forest("A-D-E", table, y, n_imfs=2, n_repeats=2, groups=groups)
    np.testing.assert_array_equal(found.predicted, expected.predicted)


def test_the_trials_start_from_the_experiments(tiny):
    trials = abdulhay2017.compare_trials(tiny)
    features, sets = abdulhay2017.paper_features(tiny)
    five = abdulhay2017.run_task("A-D-E", features, sets, n_imfs=5, n_repeats=1)
    assert trials.loc["no change", "5 IMFs"] == five.accuracy[0]
    assert list(trials.index) == list(_trials.TRIALS)


def test_the_explorer_shows_the_first_shuffle_of_table_6(tiny):
    sweep = imf_count.prepare(tiny)
    table = replicate("abdulhay2017", tiny, n_repeats=1)
    expected = table.query("table == 'Table 6' and metric == 'accuracy'").ours
    np.testing.assert_allclose(100 * sweep.confusions.trace(axis1=1, axis2=2) / 9, expected)
    assert sweep.published is None
