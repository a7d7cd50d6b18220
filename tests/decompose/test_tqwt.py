import numpy as np
import pytest
from numpy.testing import assert_allclose

from epilib.decompose import inverse_tqwt, tqwt, tqwt_coefficients, tqwt_responses


@pytest.mark.parametrize("n", [64, 173, 174, 4097])
@pytest.mark.parametrize(("q", "redundancy"), [(1, 3), (1, 9), (2.5, 1.01), (4, 3)])
def test_keeps_energy_and_inverts_at_full_depth(n, q, redundancy):
    x = np.random.default_rng(n).normal(size=(2, n)) + 3
    settings = {"q": q, "redundancy": redundancy}
    depth = int(tqwt(x[0], 100, **settings).n_found)
    bands = tqwt_coefficients(x, depth, **settings)
    assert_allclose(sum((band**2).sum(axis=1) for band in bands), (x**2).sum(axis=1), rtol=1e-12)
    assert_allclose(inverse_tqwt(bands, n, **settings), x, rtol=0, atol=1e-10)
    assert_allclose((tqwt_responses(n, depth, **settings)[1] ** 2).sum(axis=0), 1)


def test_band_lengths_follow_the_scalings():
    # q = 3 and redundancy 2 keep 1/2 of the samples in the high-pass and 3/4 in the low-pass band.
    bands = tqwt_coefficients(np.ones(256), 3, q=3, redundancy=2)
    assert [len(band) for band in bands] == [128, 96, 72, 108]


@pytest.mark.parametrize(("q", "redundancy"), [(1, 3), (4, 3)])
def test_responses_equal_the_continuous_formula(q, redundancy):
    beta = 2 / (q + 1)
    alpha = 1 - beta / redundancy

    def low_pass(w):
        angle = np.clip((w + (beta - 1) * np.pi) / (alpha + beta - 1), 0, np.pi)
        return 0.5 * (1 + np.cos(angle)) * np.sqrt(2 - np.cos(angle))

    frequencies, responses = tqwt_responses(8192, 4, q=q, redundancy=redundancy)
    passed = np.ones(len(frequencies))
    for level in range(4):
        low = low_pass(2 * np.pi * frequencies / alpha**level)
        assert_allclose(responses[level], passed * np.sqrt(1 - low**2), atol=5e-3)
        passed *= low
    assert_allclose(responses[4], passed, atol=5e-3)


def test_a_mode_is_the_inverse_of_its_band_alone():
    x = np.random.default_rng(0).normal(size=301)
    bands, result = tqwt_coefficients(x, 3, q=2), tqwt(x, 3, q=2)
    for level, expected in enumerate([*result.modes, result.residual]):
        alone = [band * (j == level) for j, band in enumerate(bands)]
        assert_allclose(inverse_tqwt(alone, 301, q=2), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: tqwt(x, q=0.5), "q must"),
        (lambda x: tqwt(x, redundancy=1), "redundancy must"),
        (lambda x: tqwt(x, q=30), "too short.*127 samples, got 100"),
        (lambda x: tqwt_coefficients(x, 7), "n_levels.*from 1 to 6, got 7"),
        (lambda x: inverse_tqwt(tqwt_coefficients(x), 102), r"coefficients\[0\] must have shape"),
        (lambda x: inverse_tqwt([x], 100), "at least 2 bands"),
    ],
)
def test_impossible_parameters(call, message):
    with pytest.raises(ValueError, match=message):
        call(np.arange(100.0))
