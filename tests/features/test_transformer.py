from functools import partial

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError

from epilib.decompose import emd, itd
from epilib.features import ModeFeatures
from epilib.features.statistics import line_length, moments

X = np.random.default_rng(0).standard_normal((40, 2000))


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_columns_run_mode_by_mode_across_blocks(n_jobs):
    step = ModeFeatures(itd, [moments, line_length], params={"n_modes": 2}, n_jobs=n_jobs)
    modes = itd(X, 2).modes
    expected = [np.column_stack([moments(modes[:, k]), line_length(modes[:, k])]) for k in (0, 1)]
    np.testing.assert_allclose(step.fit_transform(X), np.hstack(expected))


def test_a_bad_sample_is_named_by_its_place_in_the_whole_batch():
    bad = X.copy()
    bad[39, 7] = np.inf
    with pytest.raises(ValueError, match=r"X\[39, 7\] is inf"):
        ModeFeatures(itd, moments).transform(bad)


def test_a_feature_of_the_wrong_shape_is_named():
    with pytest.raises(ValueError, match="features must map modes"):
        ModeFeatures(itd, np.mean).transform(X[:2])


def test_columns_are_named_by_mode_and_function():
    step = ModeFeatures(itd, [line_length, partial(moments)], params={"n_modes": 2})
    with pytest.raises(NotFittedError, match="fit or transform"):
        step.get_feature_names_out()
    names = step.fit(X).get_feature_names_out().tolist()
    assert names[:2] + names[-1:] == ["mode 1 line_length", "mode 1 moments 1", "mode 2 moments 4"]
    table = clone(step.set_output(transform="pandas")).fit_transform(X[:2])
    assert table.columns.tolist() == names
    np.testing.assert_array_equal(
        table["mode 2 line_length"], line_length(itd(X[:2], 2).modes[:, 1])
    )


def test_when_the_signals_decide_the_number_of_modes_the_names_follow_them():
    step, slow = ModeFeatures(emd, line_length), np.sin(np.arange(2000) / 50)[None]
    with pytest.raises(NotFittedError, match="n_modes"):
        step.fit(slow).get_feature_names_out()
    assert step.transform(slow).shape[1] == len(step.get_feature_names_out()) < 4
