import numpy as np
import pytest

from epilib.features.variation import relative_variance, summary_statistics, volatility_index


def test_values_worked_out_by_hand():
    # The deviations from the mean of 3 are -2, 3, -1 and 0. Their squares sum to 14, their cubes
    # to 18 and their fourth powers to 98. The steps are 5, 4 and 1.
    x, variance = [1, 6, 2, 3], 14 / 3
    shape = [18 / 4 / variance**1.5, 98 / 3 / variance**2 - 3]
    expected = [6, 1, 3, variance, *shape, variance / 9, 10 / 4]
    np.testing.assert_allclose(summary_statistics(x), expected)
    assert relative_variance(x) == pytest.approx(variance / 9)
    assert volatility_index(x) == 2.5


@pytest.mark.parametrize("level", [0.0, 0.1, -7e5])
def test_a_flat_signal_has_no_variation(level):
    np.testing.assert_allclose(summary_statistics(np.full(50, level)), [level] * 3 + [0] * 5)


def test_a_mean_of_zero_gives_the_cap():
    assert relative_variance([-1, 1]) == pytest.approx(1e20)


def test_a_batch_equals_its_rows():
    x = np.random.default_rng(0).standard_normal((2, 3, 40))
    np.testing.assert_allclose(summary_statistics(x)[1, 2], summary_statistics(x[1, 2]))


@pytest.mark.parametrize("feature", [relative_variance, summary_statistics, volatility_index])
def test_bad_input_is_named(feature):
    with pytest.raises(ValueError, match="2 samples"):
        feature([1.0])
    with pytest.raises(ValueError, match=r"x\[1\] is NaN"):
        feature([1.0, np.nan, 2.0])
