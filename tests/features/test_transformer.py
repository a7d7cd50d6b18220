import numpy as np
import pytest

from epilib.decompose import itd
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
