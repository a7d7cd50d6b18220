import numpy as np
import pytest
from sklearn.datasets import load_iris, load_wine
from sklearn.metrics import normalized_mutual_info_score
from sklearn.utils.estimator_checks import parametrize_with_checks

from epilib.features._discretise import discretise, symmetrical_uncertainty
from epilib.features.selection import CorrelationSelector


@parametrize_with_checks([CorrelationSelector(n_generations=2)])
def test_scikit_learn_contract(estimator, check):
    check(estimator)


def wine_with_gaps():
    X, y = load_wine(return_X_y=True)
    X[(y == 0) & (np.arange(len(y)) % 3 > 0), 2] = np.nan
    X[::4, 6] = np.nan
    return X, y


# From WEKA 3.6.14: CfsSubsetEval -M with ExhaustiveSearch, with and without -L. Columns from 1.
@pytest.mark.parametrize(
    ("data", "merit", "best", "added"),
    [
        (load_iris(return_X_y=True), 0.887, [3, 4], []),
        (load_wine(return_X_y=True), 0.809, [1, 5, 6, 7, 10, 11, 12, 13], [2, 3, 4]),
        (wine_with_gaps(), 0.804, [1, 3, 5, 6, 7, 10, 11, 12, 13], [2, 4]),
    ],
    ids=["iris", "wine", "missing"],
)
def test_a_long_search_agrees_with_weka(data, merit, best, added):
    for local, expected in [(False, best), (True, sorted(best + added))]:
        selector = CorrelationSelector(population=100, n_generations=100, locally_predictive=local)
        assert list(selector.fit(*data).get_support(indices=True) + 1) == expected
        assert selector.merit_ == pytest.approx(merit, abs=5e-4)


def test_symmetrical_uncertainty_is_normalised_mutual_information():
    a, noise = np.random.default_rng(0).integers(3, size=(2, 200))
    expected = normalized_mutual_info_score(a, a + noise)
    assert symmetrical_uncertainty([a, noise, a + noise])[0, 2] == pytest.approx(expected)


def test_cuts_fall_between_classes_and_nan_stands_apart():
    classes = np.repeat([0, 1, 0], 20)
    values = np.arange(60.0)
    values[0] = np.nan
    assert list(discretise(values, classes)) == [3] + [0] * 19 + [1] * 20 + [2] * 20
    assert not discretise(np.arange(60.0), np.arange(60) % 2).any()


def test_breeding_improves_on_the_first_generation_and_follows_the_seed():
    data = load_wine(return_X_y=True)
    first, bred, again = (CorrelationSelector(n_generations=n).fit(*data) for n in (0, 20, 20))
    assert first.merit_ < bred.merit_ == again.merit_


def test_flat_and_empty_columns_are_dropped_but_one_feature_always_stays():
    y = np.repeat(["rest", "seizure"], 20)
    X = np.c_[np.ones(40), np.full(40, np.nan), np.arange(40)]
    assert list(CorrelationSelector().fit(X, y).get_support()) == [False, False, True]
    assert CorrelationSelector().fit_transform(X[:, :2], y).shape == (40, 1)


@pytest.mark.parametrize(
    "option",
    [
        {"population": 1},
        {"n_generations": -1},
        {"crossover": 2},
        {"mutation": "low"},
        {"locally_predictive": "no"},
    ],
)
def test_bad_parameters_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        CorrelationSelector(**option).fit(*load_iris(return_X_y=True))
