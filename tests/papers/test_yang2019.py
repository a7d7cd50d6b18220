import numpy as np
import pytest

from epilib.evaluation import select_task
from epilib.papers import yang2019
from epilib.papers._replicate import read_published
from epilib.papers.yang2019._rivals import rival_features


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


@pytest.mark.parametrize("first", range(4))
def test_no_seed_is_near_chance_on_every_fourth_recording(bonn, first):
    rows, y = select_task("D-E", bonn.sets)
    pipeline = yang2019.make_pipeline()
    X, train = pipeline[0].transform(bonn.signals[rows]), np.arange(len(y)) % 4 == first
    models = [pipeline[1:].set_params(classifier__random_state=0)]
    scores = [
        models[0]
        .set_params(classifier__random_state=seed)
        .fit(X[train], y[train])
        .score(X[~train], y[~train])
        for seed in range(20)
    ]
    assert min(scores) >= 0.8
