import numpy as np
import pytest
from numpy.testing import assert_allclose

from epilib.decompose import itd


def plain_baseline(x, alpha):
    """Frei and Osorio's baseline, one segment at a time."""
    moving = np.flatnonzero(np.diff(x))
    signs = np.sign(np.diff(x)[moving])
    t = np.r_[0, moving[1:][signs[1:] != signs[:-1]], len(x) - 1]
    v = x[t]
    chords = [np.interp(t[k], t[[k - 1, k + 1]], v[[k - 1, k + 1]]) for k in range(1, len(t) - 1)]
    knots = np.r_[v[:2].mean(), alpha * np.array(chords) + (1 - alpha) * v[1:-1], v[-2:].mean()]
    baseline = np.empty(len(x))
    for k in range(len(t) - 1):
        part = slice(t[k], t[k + 1] + 1)
        baseline[part] = knots[k] + (knots[k + 1] - knots[k]) * (x[part] - v[k]) / (v[k + 1] - v[k])
    return baseline


def test_worked_example_with_a_plateau():
    # Extrema at samples 2 (the plateau's right end), 3 and 4, with chords 4/3, 6 and 4.
    x = [0, 4, 4, 2, 8, 6]
    assert_allclose(itd(x, 1).residual, [2, 8 / 3, 8 / 3, 4, 6, 7])


@pytest.mark.parametrize("alpha", [0.1, 0.5, 0.9])
def test_equals_the_equations(alpha):
    x = np.random.default_rng(0).normal(size=600)
    result = itd(x, 3, alpha)
    for mode in result.modes:
        baseline = plain_baseline(x, alpha)
        assert_allclose(mode, x - baseline, atol=1e-9)
        x = baseline


def test_first_component_is_a_proper_rotation():
    x = np.random.default_rng(1).normal(size=500).cumsum()
    mode = itd(x, 1).modes[0]
    turns = np.diff(np.sign(np.diff(x)))
    assert np.all(mode[1:-1][turns < 0] > 0)
    assert np.all(mode[1:-1][turns > 0] < 0)


def test_stops_at_two_extrema():
    t = np.linspace(0, 1, 100)
    assert itd(np.sin(2 * np.pi * t)).n_found == 0
    assert itd(np.sin(3 * np.pi * t)).n_found > 0


def test_ties_in_real_recordings_survive_a_change_of_unit(bonn):
    volts, microvolts = itd(bonn.signals * 1e-6), itd(bonn.signals)
    assert np.abs(volts.modes * 1e6 - microvolts.modes).max() < 1e-6


@pytest.mark.parametrize("alpha", [0, 1, np.nan, "half"])
def test_impossible_alpha(alpha):
    with pytest.raises(ValueError, match=r"alpha must be a number in \(0, 1\)"):
        itd(np.arange(10), alpha=alpha)
