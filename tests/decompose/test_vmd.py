import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vmdpy import VMD

from epilib.decompose import vmd

T = np.arange(300)
FREQUENCIES = [0.02, 0.15, 0.35]
TONES = np.cos(2 * np.pi * np.outer(FREQUENCIES, T + 0.5)) * [[1], [0.5], [0.25]]
X = TONES.sum(axis=0)
NOISY = X[:120] + 0.1 * np.random.default_rng(0).normal(size=120)


def test_recovers_tones():
    result = vmd(X, 3)
    assert result.converged
    assert_allclose(result.centre_frequencies, FREQUENCIES, atol=1e-6)
    assert_allclose(result.modes, TONES, atol=1e-5)


@pytest.mark.parametrize(
    ("options", "tau", "dc", "init"),
    [
        ({}, 0, 0, 1),
        ({"tau": 0.3}, 0.3, 0, 1),
        ({"dc": True}, 0, 1, 1),
        ({"init": "zero"}, 0, 0, 0),
    ],
)
def test_follows_vmdpy_iteration_by_iteration(options, tau, dc, init):
    modes, _, centres = VMD(NOISY, 500, tau, 3, dc, init, 1e-4)
    for count in (1, 2, len(centres) - 1):
        result = vmd(NOISY, 3, 500, tol=0, max_iter=count, **options)
        assert result.n_iter == count
        assert not result.converged
        assert_allclose(result.centre_frequencies, centres[count], atol=1e-12)
    # vmdpy also copies the highest bin to the Nyquist frequency, which adds one alternating term.
    extra = (modes - result.modes) * (-1) ** T[:120]
    assert np.ptp(extra, axis=1).max() < 1e-10


@pytest.mark.parametrize("n", [120, 250, 500])
def test_back_end_is_vmdpy(n):
    """With 250 and 500 samples, other arrays in vmdpy are as long as its histories."""
    x = np.resize(NOISY, n)
    modes, _, centres = VMD(x, 500, 0.1, 3, 0, 1, 1e-5 * np.var(x) * n)
    result = vmd(x, 3, 500, "vmdpy", tau=0.1, tol=1e-5)
    assert result.n_iter == len(centres)
    assert_allclose(result.modes, modes, atol=1e-10)
    assert_allclose(result.centre_frequencies, centres[-1])


def test_back_ends_agree_on_an_odd_length():
    ours, theirs = vmd(NOISY[:-1], 3), vmd(NOISY[:-1], 3, backend="vmdpy")
    assert ours.n_iter == theirs.n_iter
    assert_allclose(ours.modes, theirs.modes, atol=1e-5)


def test_agrees_with_vmdpy_on_real_windows(bonn):
    windows = bonn.signals[12::25, 1000:1174]
    errors = [
        np.abs(VMD(x, 2000, 0, 4, 0, 1, 1e-7)[0] - modes).max() / np.ptp(x)
        for x, modes in zip(windows, vmd(windows).modes, strict=True)
    ]
    assert np.mean(np.array(errors) < 1e-3) >= 0.95


def test_agrees_with_vmdpy_on_a_real_recording(bonn):
    x = bonn.pick("E", 1)[:4096]
    assert_allclose(vmd(x).modes, VMD(x, 2000, 0, 4, 0, 1, 1e-7)[0], atol=1e-3 * np.ptp(x))


def test_multiplier_drives_the_residual_to_zero():
    loose, strict = vmd(NOISY, 3, 50), vmd(NOISY, 3, 50, tau=1)
    assert np.std(strict.residual) < 1e-3 * np.std(loose.residual)


def test_given_start_sets_the_order_and_is_untouched():
    start = np.array([0.36, 0.01, 0.14])
    assert_allclose(vmd(X, 3, init=start).centre_frequencies, [0.35, 0.02, 0.15], atol=1e-6)
    vmd(X, 3, init=start, dc=True)
    assert_array_equal(start, [0.36, 0.01, 0.14])


def test_random_start_follows_the_seed():
    a, b, c = (vmd(X, init="random", random_state=s, max_iter=1).modes for s in (0, 0, 1))
    assert_array_equal(a, b)
    assert not np.allclose(a, c)


def test_empty_modes_become_padding():
    result = vmd(TONES[1], 3, init=[0.15, 0.3, 0.4])
    assert result.n_found == 1
    assert_allclose(result.centre_frequencies, [0.15, 0, 0])
    assert not result.modes[1:].any()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 0}, "alpha"),
        ({"tau": -1}, "tau"),
        ({"tau": 5}, "tau"),
        ({"tol": -1}, "tol"),
        ({"max_iter": 0}, "max_iter"),
        ({"dc": "yes"}, "dc"),
        ({"init": 1}, "init must be 'uniform'"),
        ({"init": "peaks"}, "init"),
        ({"init": [1, 8, 20, 40]}, "cycles a sample"),
        ({"backend": "matlab"}, "backend"),
        ({"backend": "vmdpy", "init": "random"}, "init.*vmdpy"),
        ({"backend": "vmdpy", "max_iter": 5}, "max_iter.*vmdpy"),
        ({"backend": "vmdpy", "alpha": 1e-30}, "empty mode"),
    ],
)
def test_impossible_parameters(options, message):
    with pytest.raises(ValueError, match=message):
        vmd(X, **options)
