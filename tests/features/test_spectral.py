import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from epilib.features.spectral import band_powers, spectral_shape

# Its transform has the magnitudes 8, 4, 2, 4.
FOUR = [4.5, 1.5, 0.5, 1.5]


def test_one_sided_shape_worked_by_hand():
    decrease = (-4 - 6 / 2) / (4 + 2 / 2)
    flatness = 4 / (14 / 3)
    assert_allclose(spectral_shape(FOUR, fs=4), [decrease, flatness, 4 / 7, 26 / 49, -3])


def test_two_sided_shape_worked_by_hand():
    decrease = (-4 - 6 / 2 - 4 / 3) / (4 + 2 / 2 + 4 / 3)
    expected = [decrease, 4 / 4.5, 10 / 9, 48 / 18 - 100 / 81, -1.4]
    assert_allclose(spectral_shape(FOUR, fs=4, two_sided=True), expected)


@pytest.mark.parametrize(("two_sided", "n_bins"), [(False, 26), (True, 51)])
def test_shape_agrees_with_a_plain_fourier_sum(two_sided, n_bins):
    x = np.random.default_rng(0).normal(size=51)
    k = np.arange(n_bins)
    magnitude = np.abs(np.exp(-2j * np.pi * np.outer(k, np.arange(51)) / 51) @ x)
    f = k * 10 / 51
    expected = [
        np.average(1 - magnitude[0] / magnitude[1:], weights=magnitude[1:] / k[1:]),
        stats.gmean(magnitude) / magnitude.mean(),
        np.average(f, weights=magnitude),
        np.cov(f, aweights=magnitude, ddof=0),
        stats.linregress(f, magnitude).slope,
    ]
    assert_allclose(spectral_shape(x, 10, two_sided=two_sided), expected)


def test_only_the_slope_follows_the_scale():
    x = np.random.default_rng(0).normal(size=(2, 3, 64))
    assert_allclose(spectral_shape(1e-6 * x), spectral_shape(x) * [1, 1, 1, 1, 1e-6])
    assert_allclose(spectral_shape(x)[1, 2], spectral_shape(x[1, 2]))


@pytest.mark.filterwarnings("error")
def test_flat_signals():
    assert_array_equal(spectral_shape(np.zeros(101)), np.zeros(5))
    constant = spectral_shape(np.full(101, 0.1))
    assert_array_equal(constant[:4], np.zeros(4))
    assert constant[4] < 0
    assert_array_equal(band_powers([np.zeros(600), np.full(600, 0.1)], 173.61), -30)


def test_a_tone_in_each_band_has_half_its_squared_amplitude():
    t = np.arange(2000) / 200
    amplitudes = np.array([5, 4, 3, 2, 1])
    x = amplitudes @ np.sin(2 * np.pi * np.outer([2, 6, 10, 20, 40], t))
    assert_allclose(band_powers(x + 100, 200), np.log10(amplitudes**2 / 2), atol=1e-9)


def test_band_powers_of_short_slow_signals():
    powers = band_powers(np.random.default_rng(0).normal(size=(2, 3, 50)), 50)
    assert powers.shape == (2, 3, 5)
    assert (powers[..., :4] > -5).all()
    assert_array_equal(powers[..., 4], -30)


@pytest.mark.parametrize("feature", [spectral_shape, band_powers])
@pytest.mark.parametrize(
    ("x", "fs", "message"),
    [([1.0], 1, "2 samples"), ([1, np.nan], 1, r"x\[1\] is NaN"), ([1, 2], 0, "fs must")],
)
def test_bad_input(feature, x, fs, message):
    with pytest.raises(ValueError, match=message):
        feature(x, fs)


@pytest.mark.parametrize("n", [64, 75])
def test_the_two_sided_centroid_and_slope_compare_only_the_first_bin_with_the_sum(n):
    x, fs = np.abs(np.random.default_rng(0).normal(size=n)), 173.61
    X = np.abs(np.fft.fft(x))
    _, _, centroid, _, slope = spectral_shape(x, fs, two_sided=True)
    assert centroid == pytest.approx(fs / 2 * (1 - X[0] / X.sum()))
    assert slope == pytest.approx(6 * n * (X.mean() - X[0]) / (fs * (n**2 - 1)))
