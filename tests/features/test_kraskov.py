import numpy as np
import pytest
from scipy import stats
from scipy.special import digamma

from epilib.features.kraskov import kraskov_entropy


def test_a_value_worked_out_by_hand():
    # The nearest neighbours of 0, 1, 3, 7 are 1, 1, 2, 4 away; ψ(4) − ψ(1) = 1 + 1/2 + 1/3.
    assert kraskov_entropy([3, 0, 7, 1], k=1) == pytest.approx(11 / 6 + np.log(2 * 2 * 4 * 8) / 4)


@pytest.mark.parametrize("k", [1, 2, 5, 39])
def test_agrees_with_a_search_of_all_pairs(k):
    x = np.random.default_rng(k).normal(size=40)
    distance = np.sort(np.abs(x[:, None] - x), axis=1)[:, k]
    expected = digamma(40) - digamma(k) + np.log(2 * distance).mean()
    assert kraskov_entropy(x, k=k) == pytest.approx(expected)


@pytest.mark.parametrize("law", [stats.norm(3, 20), stats.uniform(0, 0.1), stats.rayleigh()])
def test_recovers_known_entropies(law):
    assert kraskov_entropy(law.rvs(20_000, random_state=0)) == pytest.approx(
        law.entropy(), abs=0.02
    )


@pytest.mark.parametrize("spread", [3, 40, 400])
def test_rounded_samples_keep_their_entropy(spread):
    law = stats.norm(0, spread)
    rounded = law.rvs(4097, random_state=0).round()
    assert kraskov_entropy(rounded) == pytest.approx(law.entropy(), abs=0.1)


def test_two_levels_fill_two_cells():
    assert kraskov_entropy([0, 3] * 10) == pytest.approx(np.log(6))


def test_scale_adds_its_logarithm_even_with_a_flat_stretch():
    x = np.append(np.random.default_rng(0).normal(size=200), np.zeros(50))
    assert kraskov_entropy(-1e-6 * x) == pytest.approx(kraskov_entropy(x) + np.log(1e-6))


def test_a_batch_equals_its_rows_and_a_flat_row_is_finite():
    x = np.random.default_rng(0).normal(size=(2, 3, 50))
    x[1, 2] = 7
    before = x.copy()
    entropies = kraskov_entropy(x)
    assert entropies.shape == (2, 3)
    assert entropies[0, 1] == kraskov_entropy(x[0, 1])
    assert entropies[1, 2] == pytest.approx(-52 * np.log(2))
    np.testing.assert_array_equal(x, before)


@pytest.mark.parametrize(
    ("x", "k", "message"),
    [([1, 2, 3], 3, "too short"), ([1, 2, 3], 0, "k must"), ([1, np.nan, 3], 1, r"x\[1\] is NaN")],
)
def test_bad_input(x, k, message):
    with pytest.raises(ValueError, match=message):
        kraskov_entropy(x, k=k)
