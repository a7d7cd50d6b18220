import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.signal import find_peaks

from epilib.features.quadrature import direct_quadrature, split_amplitude

METHODS = ["angle", "slope", "wu", "hilbert"]
FS = 200
T = np.arange(2000) / FS
AMPLITUDE = 2 + np.sin(2 * np.pi * 0.2 * T)
FREQUENCY = 3 + 0.2 * T
WAVE = AMPLITUDE * np.cos(2 * np.pi * (3 * T + 0.1 * T**2))


def scipy_envelope(x):
    size = np.abs(x)
    knots = np.r_[0, find_peaks(size)[0], len(x) - 1]
    heights = size[knots]
    heights[0], heights[-1] = heights[:2].max(), heights[-2:].max()
    return CubicSpline(knots, heights)(np.arange(len(x)))


@pytest.mark.parametrize("n_passes", [1, 5])
def test_passes_agree_with_scipy(n_passes):
    expected = WAVE
    for _ in range(n_passes):
        expected = expected / scipy_envelope(expected)
    amplitude, carrier = split_amplitude(WAVE, n_passes=n_passes)
    np.testing.assert_allclose(carrier, expected, atol=1e-10)
    np.testing.assert_allclose(amplitude * carrier, WAVE, atol=1e-12)


def test_amplitude_stays_positive_where_the_spline_crosses_zero():
    x = np.sin(np.arange(200) * np.pi / 10)
    x[100:110] *= 50
    assert scipy_envelope(x).min() < 0
    amplitude, carrier = split_amplitude(x)
    assert amplitude.min() > 0
    assert np.abs(carrier).max() < 1.01
    np.testing.assert_array_equal(np.sign(carrier), np.sign(x))


def scipy_wu(x):
    size, t = np.abs(x), np.arange(len(x))
    for _ in range(5):
        peaks = t[1:-1][(size[1:-1] >= size[:-2]) & (size[1:-1] >= size[2:])]
        knots = np.r_[0, peaks, t[-1]]
        heights = size[knots]
        if len(peaks) >= 2:
            for end, two in [(0, peaks[:2]), (-1, peaks[-2:])]:
                heights[end] = max(heights[end], np.polyval(np.polyfit(two, size[two], 1), t[end]))
        size = size / CubicSpline(knots, heights)(t)
    c = np.sign(x) * size
    away = t[1:-1][np.abs(c[1:-1]) < 0.9]
    return CubicSpline(away, np.abs(np.gradient(c)[away]) / np.sqrt(1 - c[away] ** 2))(t)


@pytest.mark.parametrize("x", [WAVE[:500], np.sin(np.linspace(-1, 3, 80))], ids=["chirp", "hump"])
def test_wu_agrees_with_scipy(x):
    frequency = direct_quadrature(x, 2 * np.pi, method="wu")[1]
    np.testing.assert_allclose(frequency, scipy_wu(x), atol=1e-8)


def test_wu_has_no_floor_and_survives_knots_of_height_zero():
    x = np.sin(np.arange(200) * np.pi / 10)
    x[100:110] *= 50
    assert split_amplitude(x, n_passes=1, envelope="wu")[0].min() < 0
    x[20:60] = 0
    assert np.isfinite(direct_quadrature(x, method="wu")).all()
    with pytest.raises(ValueError, match="envelope"):
        split_amplitude(x, envelope="hilbert")


@pytest.mark.parametrize("method", METHODS)
def test_a_modulated_chirp_gives_back_its_laws(method):
    amplitude, frequency = direct_quadrature(WAVE, FS, method=method)
    inner = slice(100, -100)
    np.testing.assert_allclose(amplitude[inner], AMPLITUDE[inner], rtol=0.01)
    assert np.abs(frequency / FREQUENCY - 1)[inner].mean() < 0.03


def test_slope_reads_the_sine_of_the_step_and_angle_the_step():
    x = np.cos(np.pi / 3 * np.arange(600))
    for method, radians in [("slope", np.sin(np.pi / 3)), ("angle", np.pi / 3)]:
        frequency = direct_quadrature(x, method=method)[1]
        np.testing.assert_allclose(2 * np.pi * frequency, radians, rtol=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("level", [0.0, -3.0])
def test_flat_signal(method, level):
    amplitude, frequency = direct_quadrature(np.full(40, level), method=method)
    np.testing.assert_array_equal(amplitude, abs(level))
    np.testing.assert_array_equal(frequency, 0)


@pytest.mark.parametrize("method", METHODS)
def test_batches_scale_and_leave_the_input_alone(method):
    x = np.random.default_rng(0).standard_normal((2, 3, 100))
    original = x.copy()
    amplitude, frequency = direct_quadrature(x, method=method)
    one = direct_quadrature(x[1, 2] * 2.0**-20, method=method)
    np.testing.assert_allclose(one[0] * 2.0**20, amplitude[1, 2])
    np.testing.assert_allclose(one[1], frequency[1, 2], atol=1e-12)
    np.testing.assert_array_equal(x, original)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([0, 1, np.nan, 1], {}, r"x\[2\] is NaN"),
        ([0, 1], {}, "too short"),
        (1.0, {}, "must have shape"),
        (WAVE, {"fs": 0}, "fs"),
        (WAVE, {"n_passes": 0}, "n_passes"),
        (WAVE, {"method": "teager"}, "method must be one of"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises(ValueError, match=message):
        direct_quadrature(x, **options)
