import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.exceptions import NotFittedError

from epilib.features.normalisation import MaxNormaliser, MaxRescaler, trim


@pytest.mark.parametrize(
    ("by", "order", "expected"),
    [
        ("value", "kept", [3, -9, -2, 1]),
        ("value", "sorted", [-9, -2, 1, 3]),
        ("magnitude", "kept", [3, 5, -2, 1]),
        ("magnitude", "sorted", [1, -2, 3, 5]),
        ("rectified", "kept", [3, 5, 2, 1]),
        ("rectified", "sorted", [1, 2, 3, 5]),
    ],
)
def test_each_reading_of_the_trim(by, order, expected):
    x = np.array([3.0, -9, 5, -2, 1])
    assert_array_equal(trim(x, 0.2, by=by, order=order), expected)
    assert_array_equal(x, [3, -9, 5, -2, 1])


def test_of_equal_samples_the_later_go():
    x = np.random.default_rng(0).integers(-3, 4, size=(5, 40))
    kept = np.sort(np.argsort(np.abs(x), kind="stable")[:, :30])
    assert_array_equal(trim(x, 0.25, by="magnitude"), np.take_along_axis(x, kept, axis=1))


def test_extreme_shares():
    assert_array_equal(trim([2, 1, 3], 0), [2, 1, 3])
    assert_array_equal(trim([2, 1, 3], 0.99), [1])


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ("mode", [[2, -1], [0.1, 0.5]]),
        ("signal", [[1, -0.5], [0.2, 1]]),
        ("none", [[8, -4], [1, 5]]),
    ],
)
def test_maxima_come_from_the_training_signals(scope, expected):
    train = [[[1, -4, 99], [10, 99, 2]], [[2, 3, 99], [1, 1, 99]]]
    fitted = MaxNormaliser(scope=scope, share=1 / 3).fit(train)
    assert_array_equal(fitted.maxima_, [4, 10])
    assert_allclose(fitted.transform([[[8, 99, -4], [1, 5, 99]]]), [expected])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scope", ["mode", "signal"])
def test_flat_modes(scope):
    modes = np.zeros((3, 2, 20))
    modes[:, 1] = 7
    assert_allclose(MaxNormaliser(scope=scope).fit_transform(modes), modes[..., :19] / 7)
    assert_array_equal(MaxRescaler([1], scope=scope).fit_transform(np.zeros((3, 4))), 0)


@pytest.mark.parametrize("scope", ["mode", "signal", "none"])
def test_rescaling_features_equals_normalising_modes(scope):
    def features(m):
        return np.stack([(m > 0).mean(-1), m.mean(-1), m.var(-1), np.abs(m).max(-1)], axis=-1)

    rng = np.random.default_rng(0)
    modes = rng.normal(size=(8, 3, 60)) * rng.uniform(1, 50, size=(8, 3, 1))
    table = features(trim(modes)).reshape(8, -1)
    short = clone(MaxRescaler((0, 1, 2), scope=scope)).fit(table[:4]).transform(table[4:])
    long = features(MaxNormaliser(scope=scope).fit(modes[:4]).transform(modes[4:]))
    assert_allclose(short, long[..., :3].reshape(4, -1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: trim([1, 2], 5), r"share must be a number in \[0, 1\), got 5"),
        (lambda: trim([1, 2], by="size"), "by must be one of"),
        (lambda: trim([1, 2], order="up"), "order must be one of"),
        (lambda: trim([]), "at least 1 sample"),
        (lambda: MaxNormaliser(scope="set").fit(np.ones((2, 2, 9))), "scope must be one of"),
        (lambda: MaxNormaliser().fit(np.ones((2, 9))), "signals, modes, samples"),
        (lambda: MaxRescaler([0, 1]).fit(np.ones((2, 4))), "3 columns a mode"),
        (lambda: MaxRescaler([1]).fit([[1, -1]]), "peak of at least 0"),
        (lambda: MaxRescaler([1]).fit([[1, 1]]).transform([[1, 1, 1, 1]]), "1 modes, as in fit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_transform_needs_fit():
    with pytest.raises(NotFittedError):
        MaxNormaliser().transform(np.ones((2, 2, 9)))


def test_the_rescaler_names_all_columns_but_the_peaks():
    rescaler = MaxRescaler([0, 1]).fit(np.ones((2, 6)))
    assert rescaler.get_feature_names_out().tolist() == ["x0", "x1", "x3", "x4"]
    assert rescaler.get_feature_names_out(list("abpcdq")).tolist() == list("abcd")
    with pytest.raises(ValueError, match="must hold 6 names"):
        rescaler.get_feature_names_out(["a", "b"])
