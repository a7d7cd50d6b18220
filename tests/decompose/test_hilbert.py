import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import hilbert

from epilib.decompose import hilbert_amplitude, hilbert_frequency, hilbert_spectrum

T = np.arange(400) / 100


@pytest.mark.parametrize("n", [64, 65])
def test_equals_scipy(n):
    x = np.random.default_rng(0).normal(size=(2, 3, n)) + 0.5
    analytic = hilbert(x)
    assert_allclose(hilbert_amplitude(x), np.abs(analytic))
    turning = np.gradient(np.unwrap(np.angle(analytic)), axis=-1)
    assert_allclose(hilbert_frequency(x), turning / (2 * np.pi), atol=1e-12)


@pytest.mark.parametrize("scale", [1, 1e-170, 1e170])
def test_recovers_both_modulations(scale):
    amplitude = scale * (2 + np.cos(2 * np.pi * T))
    x = amplitude * np.cos(2 * np.pi * 20 * T + 4 * np.sin(np.pi * T))
    assert_allclose(hilbert_amplitude(x), amplitude, rtol=1e-6)
    assert_allclose(hilbert_frequency(x, 100), 20 + 2 * np.cos(np.pi * T), atol=2e-3)


@pytest.mark.parametrize("level", [0.0, -3.0])
def test_flat_signal(level):
    x = np.full(33, level)
    assert_array_equal(hilbert_amplitude(x), abs(x))
    assert_array_equal(hilbert_frequency(x), np.zeros(33))


def test_fastest_oscillation():
    assert_allclose(hilbert_frequency([1, -1] * 8), 0.5)


def test_spectrum_puts_each_tone_in_its_bin():
    modes = np.cos(2 * np.pi * np.outer([7, 8, 32], T)) * [[1], [2], [3]]
    frequencies, energy = hilbert_spectrum([modes, 2 * modes], 100, n_bins=5)
    assert_allclose(frequencies, [5, 15, 25, 35, 45])
    assert_allclose(energy[0], np.outer([5, 0, 0, 9, 0], np.ones(400)))
    assert_allclose(energy[1], 4 * energy[0])
    below = hilbert_spectrum(modes, 100, n_bins=2, max_frequency=20)[1]
    assert_allclose(below, np.outer([5, 0], np.ones(400)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hilbert_amplitude([[[1, 2, np.nan, 4]]]), r"x\[0, 0, 2\] is NaN"),
        (lambda: hilbert_amplitude(np.ones((500, 3))), "transposed"),
        (lambda: hilbert_amplitude(1.0), "shape"),
        (lambda: hilbert_frequency([1, 2]), "too short"),
        (lambda: hilbert_frequency(T, fs=0), "fs"),
        (lambda: hilbert_spectrum(T, n_bins=0), "n_bins"),
        (lambda: hilbert_spectrum(T, 100, max_frequency=60), "max_frequency"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
