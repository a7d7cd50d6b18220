import numpy as np
import pandas as pd
import pytest

from epilib.datasets import Bonn
from epilib.evaluation import Predictions, compare, explain, select_task
from epilib.papers import read_published, yang2019
from epilib.papers.yang2019._rivals import rival_features
from epilib.papers.yang2019._scale_space import lasting_minima, scale_space_ewt
from epilib.papers.yang2019._shortcuts import SHORTCUTS, shortcut_scores
from epilib.papers.yang2019._trials import Bench, Trial, published_trials


@pytest.mark.parametrize("wrapped", [True, False])
def test_only_the_wrapped_phase_gives_all_of_table_2(bonn, wrapped):
    published = read_published("yang2019").query("metric == 'F'").published.astype(float)
    features = yang2019.make_pipeline(wrapped=wrapped)[0].transform(bonn.signals)
    close = np.isclose(yang2019.anova(features, bonn.sets).F, published, rtol=0.05)
    assert close.tolist() == [True] * 4 + [wrapped] * 4


@pytest.mark.parametrize("classifier", ["FNN", "KNN", "DT", "RF", "SVM"])
def test_each_classifier_tells_simulated_seizures_from_normal_eeg(simulated, classifier):
    keep = np.isin(simulated.sets, ["A", "E"])
    X, y = simulated.signals[keep], simulated.sets[keep]
    model = yang2019.make_pipeline(classifier=classifier).fit(X[::2], y[::2])
    assert model[-1].n_features_in_ == 40
    assert model.score(X[1::2], y[1::2]) >= 0.9


def test_the_rivals_features_of_a_tone():
    tone = 3 * np.sin(2 * np.pi * (np.arange(1024) + 0.5) / 32)[None]
    segments = rival_features("Djemili", tone, 1)
    assert segments.shape == (1, 4, 4, 4)
    np.testing.assert_allclose(segments[0, 1, 0], [-3, 3, 3 / np.sqrt(2), 6 / np.pi], rtol=0.02)
    expected = [np.sqrt(np.pi**2 / 8 - 1), 4 * 3 / 32]
    np.testing.assert_allclose(rival_features("Li", tone, 1)[0, 0, 0], expected, rtol=0.02)
    np.testing.assert_allclose(rival_features("EMD", tone, 1)[0, 0, 0, ::4], [3, 1 / 32], rtol=0.02)


def test_no_seed_is_near_chance_on_every_fourth_recording(bonn):
    rows, y = select_task("D-E", bonn.sets)
    pipeline = yang2019.make_pipeline()
    X, model = pipeline[0].transform(bonn.signals[rows]), pipeline[1:]
    train = np.arange(len(y)) % 4 == 0
    for seed in range(20):
        model.set_params(classifier__random_state=seed).fit(X[train], y[train])
        assert model.score(X[~train], y[~train]) >= 0.8


def test_early_stopping_is_the_networks_own_default():
    network = yang2019.make_pipeline(training="early stopping")[-1]
    assert network.get_params() == type(network)(random_state=0).get_params()


@pytest.mark.parametrize(
    "wrong", [{"alpha": 1}, {"n_modes": 0}, {"wrapped": "no"}, {"training": "lm"}, {"fs": 0}]
)
def test_a_wrong_argument_is_named_at_once(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        yang2019.make_pipeline(**wrong)


def test_the_columns_are_named_after_what_they_hold():
    tone = 3 * np.sin(2 * np.pi * (np.arange(1024) + 0.5) / 32)[None]
    step = yang2019.make_pipeline(64, n_modes=2, wrapped=False)[0].set_output(transform="pandas")
    row = step.transform(tone).iloc[0]
    assert len(row) == 16
    assert row["PRC 1 amplitude mean"] == pytest.approx(3, rel=0.05)
    assert row["PRC 1 frequency mean"] == pytest.approx(2, rel=0.05)


def test_each_row_takes_its_own_class_as_positive(monkeypatch, simulated):
    def never_wrong_on_the_first_group(self, trial):
        y = self.cases(Trial(trial.task))[1]
        predicted = np.where(np.arange(len(y)) % 4 == 0, 0, y)
        return Predictions(y, predicted[None])

    monkeypatch.setattr(Bench, "predictions", never_wrong_on_the_first_group)
    table = compare(read_published("yang2019"), yang2019.experiments(simulated))
    ours = table.set_index(["table", "row", "metric"]).ours
    for key, rates in {
        ("Table 3", "D-E, FNN"): (100, 75),
        ("Table 3", "ABCD-E, SVM"): (100, 75),
        ("Table 3", "ABCD-E, FNN"): (75, 100),
        ("Table 6", "ABCD-E, EMD"): (100, 75),
        ("Table 7", "A-E, PRC 1"): (100, 75),
        ("Table 7", "A-E, IMF 1"): (75, 100),
        ("Table 8", "D-E, PRC 1"): (100, 75),
        ("Table 8", "D-E, IMF 1"): (75, 100),
    }.items():
        assert (ours[(*key, "sensitivity")], ours[(*key, "specificity")]) == rates


def test_the_published_counts_follow_each_rows_positive_class():
    published = read_published("yang2019").set_index(["table", "row", "metric"])
    for table, row, trial, rates in published_trials():
        count = published.positives[table, row, rates[0]]
        if count and "sensitivity" in rates:
            assert int(count) == 100 * len(trial.task.split("-")[trial.positive]), row


def test_a_value_is_marked_as_repeated_if_its_trial_came_before():
    published = read_published("yang2019").set_index(["table", "row", "metric"])
    first = {}
    for table, row, trial, rates in published_trials():
        for rate in rates:
            entry = published.loc[table, row, rate]
            assert (entry.kind == "repeated") == ((trial, rate) in first), row
            assert first.setdefault((trial, rate), entry.published) == entry.published


def test_cases_keep_their_recordings_and_components(simulated):
    X, y, rows = Bench(simulated).cases(Trial("E-B", span="2"))
    expected = yang2019.make_pipeline(simulated.fs)[0].transform(simulated.signals[rows])
    np.testing.assert_allclose(X, expected[:, 8:16])
    assert (simulated.sets[rows] == np.array(["E", "B"])[y]).all()


@pytest.fixture(scope="module")
def noise():
    """Two sets with nothing to tell them apart."""
    signals = np.random.default_rng(0).standard_normal((60, 400))
    return Bench(Bonn(signals, np.repeat(["D", "E"], 30), np.arange(60).astype(str)), 1)


@pytest.mark.parametrize("shortcut", SHORTCUTS)
def test_a_shortcut_finds_classes_in_noise_and_sound_training_does_not(noise, shortcut):
    sound = noise.scores(Trial("D-E", training="early stopping"))["accuracy"]
    assert sound < 60
    assert shortcut_scores(noise, Trial("D-E"), shortcut)["accuracy"] > sound + 8


def test_a_change_that_misses_part_of_its_row_is_no_cause(monkeypatch, simulated):
    published = read_published("yang2019").query("table == 'Table 3' and row == 'D-E, KNN'")
    missed = pd.DataFrame(published).assign(
        published=published.published.astype(float), verdict="not reproduced"
    )
    for specificity, evidence in ((94, "possible"), (80, "unexplained")):
        rates = {"sensitivity": 95, "specificity": specificity, "accuracy": 94.5}
        monkeypatch.setattr(Bench, "scores", lambda self, trial, rates=rates: rates)
        found = yang2019.causes(simulated, {("Table 3", "D-E, KNN", "sensitivity")})
        assert explain(missed, found).evidence.iloc[0] == evidence


def test_scale_space_keeps_the_valleys_between_broad_peaks():
    frequency = np.arange(1025) / 2048
    rng = np.random.default_rng(0)
    shape = np.sin(np.pi * frequency / 0.1) ** 2 + 0.1 * rng.random(1025)
    signal = np.fft.irfft(shape * np.exp(2j * np.pi * rng.random(1025)))
    np.testing.assert_allclose(lasting_minima(signal), [0.1, 0.2, 0.3, 0.4], atol=0.01)
    result = scale_space_ewt(np.array([signal, 0 * signal]), 2)
    assert np.abs(np.fft.rfft(result.modes[0].sum(0)))[frequency > 0.25].max() < 0.15
    assert not result.modes[1].any()


def test_the_claims_follow_the_numbers(simulated):
    table = read_published("yang2019")
    table = table.assign(published=table.published.astype(float))

    def outcomes(ours):
        found = yang2019.claims(simulated, table.assign(ours=ours), n_repeats=1)
        return [found[k].outcome for k in (0, 1, 2, 3, 5)]

    assert outcomes(table.published) == ["holds"] * 5
    own = table.row.str.contains("FNN|ITD|PRC") | (table.table == "Table 9")
    worse = table.published.where(~own, table.published - 10).where(table.table != "Table 5", 1)
    assert outcomes(worse) == ["does not hold here"] * 4 + ["holds in part"]
