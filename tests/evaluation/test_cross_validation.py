from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn import metrics
from sklearn.compose import make_column_transformer
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import StratifiedKFold
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from epilib.evaluation import (
    Predictions,
    correlated_groups,
    cross_validate,
    over_folds,
    peak_correlations,
    predict_folds,
    seeded,
    select_task,
)
from epilib.features import FeatureStep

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
    y, guess = np.random.default_rng(1).integers(3, size=(2, 200))
    said = np.where(np.arange(200) % 2, y, guess)  # better than chance, so that no score is zero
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


def test_twins_are_linked_at_any_lag_up_to_the_limit():
    x = NOISE.ravel()
    for lag, expected in ((16, [0, 0]), (-174, [0, 0]), (174, [0, 0]), (175, [0, 1])):
        pair = [x[500:4597], -x[500 + lag : 4597 + lag]]
        assert correlated_groups(pair).tolist() == expected
        assert correlated_groups(pair, max_lag=0).tolist() == [0, 1]
    assert correlated_groups([x[:400], x[21:421], x[41:441]]).tolist() == [0, 1, 1]


@pytest.mark.parametrize("max_lag", [0, 1, 7, 99])
def test_peak_correlations_equal_trying_every_lag(max_lag):
    rows = NOISE[:11, :100].cumsum(axis=1)
    unit = stats.zscore(rows, axis=1) / 10
    lags = slice(99 - max_lag, 100 + max_lag)
    expected = [[np.abs(np.correlate(a, b, "full")[lags]).max() for a in unit] for b in unit]
    np.testing.assert_allclose(peak_correlations(rows, max_lag), expected, atol=1e-5)


def test_shifted_twins_of_the_bonn_set_share_a_group(bonn):
    pair = bonn.signals[np.isin(bonn.names, ["S064", "S077"])]
    assert abs(np.corrcoef(pair)[0, 1]) < 0.1
    assert correlated_groups(pair, 0.9).tolist() == [0, 0]


def test_every_repeat_has_its_own_shuffle_and_tests_each_row_once():
    folds = [fold for fold, _ in over_folds(len, Y, n_folds=4, n_repeats=2, first_seed=3)]
    assert [(fold.seed, fold.number) for fold in folds] == [
        (s, k) for s in (3, 4) for k in range(4)
    ]
    for fold, (train, test) in zip(
        folds[4:], StratifiedKFold(4, shuffle=True, random_state=4).split(Y, Y), strict=True
    ):
        assert (fold.train.tolist(), fold.test.tolist()) == (train.tolist(), test.tolist())
    first, second = cross_validate(NEAREST, NOISE[:, :3], Y, n_folds=2, n_repeats=2).predicted
    assert (first != second).any()  # the model has no randomness of its own


def test_a_repeat_seeds_the_model_but_not_its_features():
    def work(fold):
        model = seeded(ExtraTreesClassifier(1), fold.seed)
        return model.fit(NOISE[fold.train, :4], Y[fold.train]).predict(NOISE[fold.test, :4])

    found = cross_validate(ExtraTreesClassifier(1), NOISE[:, :4], Y, n_folds=3, n_repeats=2)
    expected = predict_folds(work, Y, n_folds=3, n_repeats=2)
    np.testing.assert_array_equal(found.predicted, expected.predicted)
    model = seeded(make_pipeline(Noisy(), ExtraTreesClassifier()), 5)
    assert [step.random_state for step in model] == [1, 5]


@dataclass(eq=False, repr=False)
class Noisy(FeatureStep):
    random_state: int = 1


def test_a_data_frame_keeps_its_columns_whatever_its_index():
    frame = pd.DataFrame(
        {"noise": NOISE[:, 0], "label": Y, "text": "a"}, index=np.arange(100)[::-1]
    )
    model = make_pipeline(make_column_transformer(("passthrough", ["label"])), NEAREST)
    assert cross_validate(model, frame, Y, n_repeats=1).accuracy == 100


def test_accuracy_and_confusion_count_each_repeat_and_classes_that_are_only_predicted():
    found = Predictions(np.array([0, 0, 0, 2]), np.array([[0, 0, 1, 2], [2, 2, 2, 2]]))
    assert found.accuracy.tolist() == [75, 25]
    assert found.confusion[:, 0].tolist() == [[2, 1, 0], [0, 0, 3]]


def test_by_default_there_are_five_shuffles_of_ten_folds_with_seeds_from_zero():
    folds = [fold for fold, _ in over_folds(len, np.arange(40) % 2)]
    assert [(fold.seed, fold.number) for fold in folds] == list(np.ndindex(5, 10))


def test_correlations_ignore_the_unit_and_a_flat_recording_is_linked_to_no_signal():
    signals = np.random.default_rng(0).standard_normal((4, 200))
    signals[1] += signals[0]
    signals[2:] = [[0], [7]]
    found = peak_correlations(1e-6 * signals, max_lag=5)
    np.testing.assert_allclose(found[:2, :2], peak_correlations(signals[:2], max_lag=5))
    assert found[0, 1] > 0.5 and found[2:, :2].max() < 0.05
