import tracemalloc

import numpy as np
import pytest
from sklearn.datasets import make_blobs, make_moons
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.utils.estimator_checks import parametrize_with_checks

from epilib.classifiers._lssvc import LSSVC

X, Y = make_moons(40, noise=0.25, random_state=0)


@parametrize_with_checks([LSSVC()])
def test_estimator_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("weight", [1, 4])
def test_solves_the_system_of_suykens_and_vandewalle(weight):
    sign = 2.0 * Y - 1
    omega = np.outer(sign, sign) * rbf_kernel(X, gamma=0.7)
    ridge = np.diag(1 / (5 * np.where(Y, weight, 1)))
    system = np.block([[np.zeros((1, 1)), sign[None]], [sign[:, None], omega + ridge]])
    bias, *alpha = np.linalg.solve(system, np.append(0, np.ones(len(Y))))
    model = LSSVC(C=5, gamma=0.7, class_weight={0: 1, 1: weight}).fit(X, Y)
    expected = rbf_kernel(X + 0.1, X, gamma=0.7) @ (alpha * sign) + bias
    np.testing.assert_allclose(model.decision_function(X + 0.1), expected, atol=1e-9)


@pytest.mark.parametrize("class_weight", [None, {0: 1, 1: 3}])
def test_tuning_equals_refitting_without_each_row(class_weight):
    costs, gammas = [0.1, 30], [0.05, 2]

    def refitted(C, gamma):
        model = LSSVC(C=C, gamma=gamma, class_weight=class_weight)
        scores = [
            model.fit(np.delete(X, i, 0), np.delete(Y, i)).decision_function(X[[i]])[0]
            for i in range(len(Y))
        ]
        return np.average((scores - (2 * Y - 1)) ** 2, weights=1 + 2 * Y if class_weight else None)

    errors = [[refitted(C, gamma) for C in costs] for gamma in gammas]
    model = LSSVC(C=costs, gamma=gammas, class_weight=class_weight).fit(X, Y)
    np.testing.assert_allclose(model.loo_error_, errors)
    assert refitted(model.C_, model.gamma_) == np.min(errors)


def test_each_of_three_named_classes_is_fitted_against_the_rest():
    rows, codes = make_blobs(60, centers=3, random_state=1)
    names = np.array(["normal", "interictal", "ictal"])[codes]
    model = LSSVC(C=3, gamma=0.1).fit(rows, names)
    alone = LSSVC(C=3, gamma=0.1).fit(rows, names == model.classes_[1])
    np.testing.assert_allclose(model.decision_function(rows)[:, 1], alone.decision_function(rows))
    np.testing.assert_array_equal(model.predict(rows), names)


def test_fewer_centres_come_close_to_the_exact_solution():
    rows, y = make_moons(400, noise=0.25, random_state=0)
    options = {"C": 10, "gamma": 0.5, "class_weight": {0: 1, 1: 2}}
    exact = LSSVC(**options).fit(rows, y)
    reduced = LSSVC(**options, max_centres=80).fit(rows, y)
    assert (len(exact.centres_), len(reduced.centres_)) == (400, 80)
    np.testing.assert_allclose(reduced.decision_function(X), exact.decision_function(X), atol=1e-3)


def test_many_rows_need_little_memory_and_a_rare_class_is_kept():
    rows, y = make_blobs([30_000, 20], centers=[[0, 0], [6, 6]], random_state=0)
    tracemalloc.start()
    try:
        model = LSSVC(max_centres=100).fit(rows, y)
        predicted = model.predict(rows)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 30_000 * 100 * 8 / 2
    assert predicted[y == 1].mean() >= 0.9
    assert not predicted[y == 0].any()


def test_identical_rows_give_the_commoner_class():
    assert LSSVC().fit(np.ones((5, 2)), list("abbba")).predict([[1, 1]]) == ["b"]


@pytest.mark.parametrize(
    "options",
    [
        {"C": 0},
        {"C": []},
        {"C": None},
        {"gamma": "scale"},
        {"gamma": [1, -1]},
        {"max_centres": 1},
        {"class_weight": {0: 0, 1: 1}},
    ],
)
def test_errors_name_the_parameter(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must"):
        LSSVC(**options).fit(X, Y)
