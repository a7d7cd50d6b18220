import math

import numpy as np
import pytest
from scipy import stats

from epilib.features.shannon import shannon_entropy

FORMS = ["histogram", "distinct", "share", "raw", "squared"]
LN2, LN3 = math.log(2), math.log(3)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("histogram", 2 * LN2 - 0.75 * LN3),  # bins of 3 and 1
        ("distinct", 1.5 * LN2),  # 1/2, 1/4, 1/4
        ("share", 1.75 * LN2),  # 1/8, 1/8, 1/4, 1/2
        ("raw", 10 * LN2),  # 2 ln 2 + 4 ln 4
        ("squared", -72 * LN2),  # -4 ln 4 - 16 ln 16
    ],
)
def test_values_worked_out_by_hand(form, expected):
    assert shannon_entropy([1, 4, 2, 1], form=form, n_bins=2) == pytest.approx(expected)


def test_histogram_agrees_with_numpy_and_scipy():
    x = np.random.default_rng(0).standard_normal(1000)
    assert shannon_entropy(x) == pytest.approx(stats.entropy(np.histogram(x, 64)[0]))


def test_raw_form_is_negative_below_one_and_ignores_the_sign():
    assert shannon_entropy([0.5, -0.5, 0], form="raw") == pytest.approx(-LN2)


@pytest.mark.parametrize("form", FORMS[:3])
def test_true_entropies_ignore_the_unit(form):
    x = np.random.default_rng(0).standard_normal(300)
    assert shannon_entropy(1e-6 * x, form=form) == pytest.approx(shannon_entropy(x, form=form))


@pytest.mark.parametrize("form", FORMS)
def test_flat_signals_and_batches(form):
    x = np.random.default_rng(0).standard_normal((2, 3, 50))
    x[0, 0], x[0, 1] = 0, 7
    values = shannon_entropy(x, form=form)
    assert values.shape == (2, 3)
    assert values[0, 0] == 0
    assert np.isfinite(values).all()
    assert values[1, 2] == pytest.approx(shannon_entropy(x[1, 2], form=form))


def test_rounding_error_does_not_fill_a_histogram():
    assert shannon_entropy(1 + np.arange(10) * 2e-16) == 0


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([1, np.nan], {}, r"x\[1\] is NaN"),
        ([], {}, "not be empty"),
        (3.0, {}, "must have shape"),
        ([1, 2], {"form": "renyi"}, "form must be one of"),
        ([1, 2], {"n_bins": 0}, "n_bins"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises(ValueError, match=message):
        shannon_entropy(x, **options)


def test_deviation_follows_the_spread_and_not_the_level():
    x = np.array([[-10.0, 0, 10], [990, 1000, 1010], [-100, 0, 100], [7, 7, 7]])
    np.testing.assert_allclose(shannon_entropy(x, form="deviation"), [20, 20, 400, 0])
