import numpy as np
import pytest
from sklearn import metrics
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.feature_selection import SelectKBest
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from epilib.evaluation import Predictions, correlated_groups, cross_validate, select_task

NEAREST = KNeighborsClassifier(1)
RNG = np.random.default_rng(0)
NOISE, Y = RNG.standard_normal((100, 2000)), np.arange(100) % 2


def test_a_task_labels_its_groups_in_the_order_named():
    rows, y = select_task("e–AB", list("ABCDEA"))
    assert (rows.tolist(), y.tolist()) == ([0, 1, 4, 5], [1, 1, 0, 1])


@pytest.mark.parametrize("task", ["A", "A-", "A-X", "AB-B", ""])
def test_a_bad_task_is_named(task):
    with pytest.raises(ValueError, match=f"task must .* got {task!r}"):
        select_task(task, list("ABCDE"))


def test_selection_is_fitted_inside_the_folds():
    inside = cross_validate(make_pipeline(SelectKBest(k=30), NEAREST), NOISE, Y, n_repeats=1)
    outside = cross_validate(NEAREST, SelectKBest(k=30).fit_transform(NOISE, Y), Y, n_repeats=1)
    assert inside.accuracy < 65 < outside.accuracy


@pytest.mark.parametrize("n_folds", [5, "groups"])
def test_groups_keep_copies_on_one_side(n_folds):
    X, y, groups = np.repeat(NOISE[:40, :5], 3, 0), np.repeat(Y[:40], 3), np.repeat(range(40), 3)
    assert cross_validate(NEAREST, X, y, n_repeats=1).accuracy > 95
    assert cross_validate(NEAREST, X, y, n_folds=n_folds, n_repeats=1, groups=groups).accuracy < 70


def test_repeats_differ_but_do_not_depend_on_jobs_or_the_models_own_seed():
    y = np.array(["no", "yes"])[Y]
    one, two = (
        cross_validate(
            ExtraTreesClassifier(2, random_state=n), NOISE[:, :4], y, n_repeats=2, n_jobs=n
        )
        for n in (1, 2)
    )
    np.testing.assert_array_equal(one.predicted, two.predicted)
    assert (one.predicted[0] != one.predicted[1]).any()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"y": Y[:5]}, "y must have one value for each row"),
        ({"y": 0 * Y}, "two or more classes"),
        ({"n_folds": "groups"}, "needs groups"),
        ({"groups": Y}, "n_folds must be a whole number from 2 to 2, got 10"),
        ({"n_jobs": 0}, "n_jobs"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        cross_validate(NEAREST, NOISE[:, :2], **{"y": Y} | options)


def test_scores_agree_with_scikit_learn():
    y, said = np.random.default_rng(1).integers(3, size=(2, 200))
    predictions = Predictions(y, said[None])
    np.testing.assert_array_equal(predictions.confusion[0], metrics.confusion_matrix(y, said))
    t, p = y == 2, said == 2
    expected = [
        metrics.accuracy_score(t, p),
        metrics.recall_score(t, p),
        metrics.recall_score(~t, ~p),
        metrics.precision_score(t, p),
        metrics.precision_score(~t, ~p),
        metrics.matthews_corrcoef(t, p),
        t.mean(),
    ]
    found = np.ravel(list(predictions.scores(2).values()))
    np.testing.assert_allclose(found[:7], 100 * np.array(expected))
    np.testing.assert_allclose(found[7:], metrics.class_likelihood_ratios(t, p))


def test_a_likelihood_ratio_without_false_positives_is_undefined():
    assert np.isnan(Predictions(Y, Y[None]).scores(1)["positive_likelihood_ratio"]).all()


def test_correlations_link_recordings_in_chains_of_either_sign():
    a, b, c = NOISE[:3]
    assert correlated_groups([a, -(a + b), b, c, 0 * c]).tolist() == [0, 0, 0, 1, 2]
