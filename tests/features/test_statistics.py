import numpy as np
import pytest
from scipy import stats

from epilib.features import statistics as s

X = np.random.default_rng(0).gamma(2, size=(2, 3, 50))


def test_moments_agree_with_scipy():
    expected = [X.mean(-1), X.std(-1), stats.skew(X, -1), stats.kurtosis(X, -1, fisher=False)]
    np.testing.assert_allclose(s.moments(X, ddof=0), np.stack(expected, -1))
    np.testing.assert_allclose(s.kurtosis(X, ddof=0, excess=True), stats.kurtosis(X, -1))


def test_values_worked_out_by_hand():
    x = [0, 0, 0, 4]  # deviations -1, -1, -1, 3
    found = s.mean(x), s.std(x), s.skewness(x), s.kurtosis(x), s.line_length(x)
    assert found == pytest.approx((1, 2, 24 / 4 / 8, 84 / 4 / 16, 4 / 3))


@pytest.mark.parametrize("level", [0.0, 0.1, -1e9 / 3])
def test_a_flat_signal_has_no_shape(level):
    flat = np.full(4097, level)
    assert s.moments(flat)[1:].tolist() == [0, 0, 0]
    assert s.kurtosis(flat, excess=True) == s.line_length(flat) == 0


def test_bad_input_is_named():
    with pytest.raises(ValueError, match=r"x\[1\] is NaN"):
        s.moments([1, np.nan])
    with pytest.raises(ValueError, match="needs 2 samples"):
        s.std([1])
