import numpy as np
import pytest
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.svm import LinearSVC

from epilib.decompose import vmd
from epilib.features.variation import summary_statistics
from epilib.papers import zhang2022
from epilib.papers.zhang2022._vote import WindowVote


def tones(fs, seconds, hertz, seed=0):
    random = np.random.default_rng(seed)
    t = np.arange(round(fs * seconds)) / fs
    phases = random.uniform(0, 7, (len(hertz), 1))
    return np.sin(2 * np.pi * np.outer(hertz, t) + phases) + 0.1 * random.normal(
        size=(len(hertz), len(t))
    )


def test_a_recording_gives_23_windows_of_32_features(simulated):
    x = simulated.pick("E")
    features = zhang2022.make_pipeline()["features"].transform(x[None]).reshape(23, 4, 8)
    last = vmd(x[22 * 173 : 23 * 173], 4, 2000).modes
    np.testing.assert_allclose(features[22], summary_statistics(last), rtol=1e-6)
    some = zhang2022.make_pipeline(statistics="VI+Max")["features"].transform(x[None])
    np.testing.assert_array_equal(some.reshape(23, 4, 2), features[..., [0, 7]])


@pytest.mark.parametrize("classifier", ["NLTWSVM", "SVM"])
@pytest.mark.parametrize("fs", [173.61, 256])
def test_any_rate_labels_and_length(fs, classifier):
    hertz, labels = [3, 12, 30] * 8, ["slow", "middle", "fast"] * 8
    model = zhang2022.make_pipeline(fs, classifier=classifier).fit(tones(fs, 3, hertz), labels)
    assert model.score(tones(fs, 1, hertz, seed=1), labels) > 0.75
    assert np.isfinite(model.decision_function(np.zeros((1, 300)))).all()


def test_the_majority_of_windows_decides():
    vote = WindowVote(LinearSVC(), width=1).fit([[-1, -2], [1, 2]], ["no", "yes"])
    assert vote.predict([[1, 1, -100], [-1, 100, -1]]).tolist() == ["yes", "no"]
    with pytest.raises(ValueError, match="2 features for each window"):
        WindowVote(LinearSVC(), width=2).fit(np.eye(3), [0, 1, 1])


def test_less_than_a_second_is_too_short():
    with pytest.raises(ValueError, match="needs 173 samples"):
        zhang2022.make_pipeline()["features"].transform(np.zeros((2, 100)))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("statistics", "Max+Mean"),
        ("statistics", []),
        ("classifier", "KNN"),
        ("scaling", "log"),
        ("distance", "near"),
        ("n_modes", 0),
        ("alpha", 0),
        ("fs", 10),
    ],
)
def test_an_unknown_reading_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        zhang2022.make_pipeline(**{name: value})


LABELS = ["slow", "fast"] * 6
SIGNALS = tones(173.61, 2, [3, 30] * 6)


def test_a_grid_search_reaches_every_number_of_modes():
    grid = {"features__n_modes": [2, 3, 4, 5, 6]}
    search = GridSearchCV(zhang2022.make_pipeline(), grid, cv=2, error_score="raise")
    assert search.fit(SIGNALS, LABELS).cv_results_["mean_test_score"].min() > 0.8


def prefixed(change):
    return {f"features__{name}": value for name, value in change.items()}


def by_name(model, change):
    return model.set_params(**prefixed(change))


def on_the_step(model, change):
    vars(model["features"]).update(change)
    return model


def by_a_new_step(model, change):
    return model.set_params(features=zhang2022.make_pipeline(**change)["features"])


def in_a_plain_pipeline(model, change):
    return clone(by_name(Pipeline(model.steps), change))


def in_a_plain_pipeline_of_frames(model, change):
    return in_a_plain_pipeline(model, change).set_output(transform="pandas")


WAYS = [by_name, on_the_step, by_a_new_step, in_a_plain_pipeline, in_a_plain_pipeline_of_frames]


# Both changes leave a number of columns that the default width of 32 divides.
@pytest.mark.parametrize("change", [{"n_modes": 8}, {"statistics": "Max+Min+Var+VI"}])
@pytest.mark.parametrize("way", WAYS)
def test_no_way_of_changing_the_features_scrambles_the_windows(way, change):
    built = zhang2022.make_pipeline(**change).fit(SIGNALS, LABELS)
    changed = way(zhang2022.make_pipeline(), change).fit(SIGNALS, LABELS)
    np.testing.assert_allclose(changed.decision_function(SIGNALS), built.decision_function(SIGNALS))


def test_the_classifier_follows_the_features_when_it_is_fitted_apart():
    model = by_name(zhang2022.make_pipeline(), {"n_modes": 8})
    table = model["features"].transform(SIGNALS).copy()
    assert model["classifier"].fit(table, LABELS).estimator_.n_features_in_ == 64


@pytest.mark.parametrize("way", [by_name, on_the_step])
def test_a_change_after_fitting_asks_for_a_new_fit(way):
    model = way(zhang2022.make_pipeline().fit(SIGNALS, LABELS), {"n_modes": 8})
    with pytest.raises(ValueError, match="fitted to 32 features for each window, but there are 64"):
        model.predict(SIGNALS)


def test_a_column_holds_what_its_name_says():
    step = zhang2022.make_pipeline(statistics="VI+Max")["features"].set_output(transform="pandas")
    mode = vmd(SIGNALS[0, 173:346]).modes[2]
    assert step.transform(SIGNALS).at[0, "second 2 mode 3 Max"] == pytest.approx(mode.max())


@pytest.mark.parametrize(("distance", "divided"), [(None, False), ("perpendicular", True)])
def test_planes_are_compared_as_equation_22_is_printed(distance, divided):
    model = zhang2022.make_pipeline(classifier="LTWSVM", statistics="VI", distance=distance)
    scaler, twin = model.fit(SIGNALS, LABELS)["classifier"].estimator_
    second = tones(173.61, 1.0, [5, 12, 25])
    sizes = np.abs(scaler.transform(model[0].transform(second)) @ twin.coef_[0].T + twin.intercept_)
    sizes /= np.linalg.norm(twin.coef_[0], axis=1) if divided else 1
    np.testing.assert_allclose(model.decision_function(second), sizes[:, 0] - sizes[:, 1])
