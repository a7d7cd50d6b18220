"""The compiled spline against SciPy's."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from epilib.decompose._spline import cubic_spline


@pytest.mark.parametrize("n_knots", [2, 3, 4, 5, 6, 40, 3000])
@pytest.mark.parametrize("widest", [1, 9, 70])
@pytest.mark.parametrize("overhang", [-5, 0, 30])
def test_matches_scipy_with_knots_inside_or_outside_the_signal(n_knots, widest, overhang):
    rng = np.random.default_rng(n_knots)
    t = np.cumsum(rng.integers(1, widest + 1, n_knots))
    t -= t[0] + overhang
    y = rng.normal(size=n_knots)
    samples = max(3, t[-1] + 1 - overhang)
    reference = CubicSpline(t, y, bc_type="natural" if n_knots == 3 else "not-a-knot")
    expected = reference(np.arange(samples))
    np.testing.assert_allclose(cubic_spline(t, y, samples), expected, rtol=1e-9, atol=1e-10)


def test_equal_knots_give_an_exactly_flat_curve():
    assert (cubic_spline(np.array([-3, 2, 9, 11, 30]), np.full(5, 0.1), 25) == 0.1).all()
    assert (cubic_spline(np.array([4]), np.array([0.1]), 25) == 0.1).all()


@pytest.mark.parametrize(("n_times", "n_values"), [(0, 0), (3, 2)])
def test_knots_need_one_value_each(n_times, n_values):
    with pytest.raises(ValueError, match="same length"):
        cubic_spline(np.arange(n_times), np.ones(n_values), 5)
