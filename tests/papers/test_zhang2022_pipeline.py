import numpy as np
import pytest
from sklearn.svm import LinearSVC

from epilib.decompose import vmd
from epilib.features.variation import summary_statistics
from epilib.papers import zhang2022
from epilib.papers.zhang2022._pipeline import WindowVote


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
    [("statistics", "Max+Mean"), ("statistics", []), ("classifier", "KNN"), ("scaling", "log")],
)
def test_an_unknown_reading_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        zhang2022.make_pipeline(**{name: value})
