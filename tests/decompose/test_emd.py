"""EMD against PyEMD, Quinn's emd and each stopping rule written out in NumPy."""

import numpy as np
import pytest
from PyEMD import EMD

from epilib.decompose import emd, envelopes
from epilib.decompose._growing import GrowingModes
from epilib.decompose._sift_envelopes import count_crossings, find_extrema
from epilib.decompose._sift_simd import PADDING

RULES = ["pyemd", "sd", "extrema", "fixed", "rilling", "quinn"]


def rough(samples, seed=0):
    noise = np.random.default_rng(seed).normal(size=samples)
    return 20 * (noise + 0.3 * noise.cumsum())


def pyemd_modes(x, n_modes=-1):
    sifter = EMD()
    with np.errstate(divide="ignore", invalid="ignore"):
        sifter.emd(x, max_imf=n_modes)
    return sifter.imfs


def pyemd_envelopes(x):
    return EMD().extract_max_min_spline(np.arange(len(x)), x)[:2]


def extrema(x, round_up=False):
    at = np.empty(len(x), np.int64)
    padded = np.pad(x, (0, PADDING), constant_values=9)
    count, peak_first = find_extrema(padded, len(x), at, round_up)
    return at[:count], peak_first


def counts_agree(h):
    return abs(np.diff(np.diff(h) > 0).sum() - np.diff(h > 0).sum()) <= 1


@pytest.mark.parametrize("samples", [5, 64, 65, 66, 129, 700])
@pytest.mark.parametrize("levels", [2, 40, 10**9])
@pytest.mark.parametrize(("round_up", "rounded"), [(False, np.round), (True, np.ceil)])
def test_extrema_are_the_middles_of_plateaus(samples, levels, round_up, rounded):
    for seed in range(20):
        x = np.random.default_rng(seed).integers(levels, size=samples) / levels
        moves = np.flatnonzero(np.diff(x))
        up = np.diff(x)[moves] > 0
        turns = np.flatnonzero(np.diff(up))
        at, peak_first = extrema(x, round_up)
        np.testing.assert_array_equal(at, rounded((moves[turns] + 1 + moves[turns + 1]) / 2))
        assert len(at) == 0 or peak_first == up[0]


@pytest.mark.parametrize(("plateau", "chosen"), [("even", 20), ("up", 21)])
def test_a_plateau_sifts_like_a_peak_at_the_chosen_sample(plateau, chosen):
    flat = rough(60)
    flat[20:22] = flat.max() + 1
    peaked = flat.copy()
    peaked[41 - chosen] -= 1e-7
    once = {"n_modes": 1, "max_sifts": 1}
    np.testing.assert_allclose(
        emd(flat, plateau=plateau, **once).modes, emd(peaked, **once).modes, atol=1e-6
    )


def test_rounding_error_makes_no_extrema():
    assert len(extrema(0.5 + 1e-16 * np.random.default_rng(0).integers(5, size=200))[0]) == 0


def test_a_run_of_zeros_is_one_crossing():
    assert count_crossings(np.array([0, 0, 1, -1, 0, 0, 0, -1, 1, 0.0]), 10) == 5


def test_envelopes_match_pyemd_at_every_kind_of_end():
    rng = np.random.default_rng(0)
    compared = 0
    for _ in range(300):
        x = rng.normal(size=rng.integers(5, 25)).cumsum()
        if len(extrema(x)[0]) >= 3:
            np.testing.assert_allclose(envelopes(x), pyemd_envelopes(x), atol=1e-11)
            compared += 1
    assert compared > 200


def test_envelopes_of_a_batch_with_a_trend():
    wave, ramp = 3 * np.sin(np.pi * np.arange(81) / 4), np.arange(81.0)
    upper, lower = envelopes([wave, ramp])
    np.testing.assert_allclose(upper, [np.full(81, 3), ramp])
    np.testing.assert_allclose(lower, [np.full(81, -3), ramp])


@pytest.mark.parametrize("samples", [30, 174, 600])
@pytest.mark.parametrize("backend", ["epilib", "pyemd"])
def test_default_matches_pyemd(samples, backend):
    x = rough(samples)
    np.testing.assert_allclose(emd(x, backend=backend).modes, pyemd_modes(x), atol=1e-9)


def test_agrees_with_pyemd_on_bonn_unless_the_signal_starts_on_a_plateau(bonn):
    windows = bonn.signals[::10, :174]
    signals = [x for x in [*windows, *bonn.signals[:300:200]] if np.diff(x[:3]).all()]
    assert len(signals) > 40
    for x in signals:
        expected = pyemd_modes(x)[:5]
        np.testing.assert_allclose(emd(x).modes[:5], expected, rtol=0, atol=1e-9 * np.ptp(x))


@pytest.mark.parametrize("start", [[0, 5, 5], [5, 5, 2]])
def test_pyemd_alone_misreads_a_plateau_at_the_start(start):
    """It misses one that begins at sample 1, and compares one at sample 0 with the far end."""
    x = np.array([*start, 0, 3, 1, 4, 0, 2.0])
    theirs = len(EMD().find_extrema(np.arange(len(x)), x)[0])
    ours = extrema(x)[0]
    maxima = (x[ours] > 1).sum()
    assert (maxima, theirs) == ((3, 2) if start[0] == 0 else (2, 3))


def test_default_limit_on_sifts_is_pyemds():
    x = rough(300)
    never = {"n_modes": 1, "threshold": 1e-300}
    np.testing.assert_array_equal(
        emd(x, **never).modes, emd(x, 1, stop="fixed", max_sifts=EMD().MAX_ITERATION - 1).modes
    )


def first_mode(h, stop, threshold):
    for sifts in range(1, 1000):
        upper, lower = pyemd_envelopes(h)
        mean = (upper + lower) / 2
        ratio = np.abs(mean) / np.abs((upper - lower) / 2)
        if stop == "rilling":
            symmetric = np.mean(ratio > threshold) <= 0.05 and ratio.max() <= 10 * threshold
            if symmetric and counts_agree(h):
                return h
        old, h = h, h - mean
        if (
            (stop == "sd" and mean @ mean / (old @ old) < threshold)
            or (stop == "quinn" and mean @ mean / (h @ h) < threshold)
            or (stop == "extrema" and counts_agree(h))
            or (stop == "fixed" and sifts == 10)
        ):
            return h
    raise AssertionError("the rule never held")


@pytest.mark.parametrize(
    ("stop", "given", "meant"),
    [
        ("sd", None, 0.2),
        ("sd", 1e-3, 1e-3),
        ("quinn", None, 0.1),
        ("quinn", 0.9, 0.9),
        ("rilling", None, 0.05),
        ("rilling", 0.2, 0.2),
        ("extrema", None, None),
        ("fixed", None, None),
    ],
)
def test_stopping_rules_follow_their_definitions(stop, given, meant):
    rest = rough(250)
    for mode in emd(rest, 3, stop=stop, threshold=given).modes:
        np.testing.assert_allclose(mode, first_mode(rest, stop, meant), atol=1e-9)
        rest = rest - mode


def test_quinns_rule_matches_his_package_away_from_the_ends():
    sift = pytest.importorskip("emd.sift")
    x = rough(2000)
    theirs = sift.get_next_imf(x)[0][:, 0]
    np.testing.assert_allclose(emd(x, 1, stop="quinn").modes[0, 150:-150], theirs[150:-150], 1e-6)


@pytest.mark.parametrize("stop", RULES)
def test_max_sifts_ends_every_rule(stop):
    x = rough(300)
    once = x - np.mean(envelopes(x), axis=0)
    np.testing.assert_allclose(emd(x, 1, stop=stop, max_sifts=1).modes[0], once, atol=1e-11)


@pytest.mark.parametrize("options", [{"stop": "fixed", "max_sifts": 3}, {"max_sifts": 2}])
def test_back_ends_count_sifts_alike(options):
    x = rough(200)
    np.testing.assert_allclose(
        emd(x, 3, **options).modes, emd(x, 3, "pyemd", **options).modes, atol=1e-9
    )


@pytest.mark.parametrize("backend", ["epilib", "pyemd"])
def test_a_mode_does_not_depend_on_how_many_are_asked_for(backend):
    for seed in range(25):
        x = rough(20, seed)
        whole = emd(x, backend=backend)
        np.testing.assert_array_equal(emd(x, int(whole.n_found), backend).modes, whole.modes)


def test_separates_two_tones():
    t = np.arange(3000)
    tones = np.array([np.sin(t / 4), 2 * np.sin(t / 30)])
    modes = emd(tones.sum(axis=0), 2).modes
    np.testing.assert_allclose(modes[:, 800:-800], tones[:, 800:-800], atol=0.05)


def test_without_n_modes_the_richest_signal_sets_the_shape():
    result = emd([rough(300), np.arange(300)])
    assert result.n_found[1] == 0
    assert result.modes.shape == (2, result.n_found[0], 300)
    assert len(extrema(result.residual[0])[0]) < 3
    assert emd(np.ones(9)).modes.shape == (1, 9)


def test_without_n_modes_very_long_sifting_still_gives_every_mode():
    x = np.random.default_rng(0).normal(size=500)
    options = {"stop": "fixed", "max_sifts": 5000}
    assert emd(x, **options).n_found == emd(x, 60, **options).n_found > np.log2(500) + 4


@pytest.mark.parametrize("stop", RULES)
@pytest.mark.parametrize("unit", [1e-200, 1.37e-6, -3.0, 1e200])
def test_ties_and_steps_scale_with_the_input(stop, unit):
    rng = np.random.default_rng(0)
    x = np.array([np.repeat(rng.integers(4, size=40), 5), np.sin(np.pi * np.arange(200) / 5)])
    scaled = emd(unit * x, stop=stop).modes / unit
    np.testing.assert_allclose(scaled, emd(x, stop=stop).modes, atol=1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stop": "cauchy"}, "stop must be one of 'pyemd', 'sd'.*'cauchy'"),
        ({"backend": "matlab"}, "backend must be one of"),
        ({"backend": "pyemd", "stop": "sd"}, "backend='pyemd', stop must be one of"),
        ({"plateau": "down"}, "plateau must be one of 'even', 'up'"),
        ({"backend": "pyemd", "plateau": "up"}, "backend='pyemd', plateau must be one of 'even'"),
        ({"threshold": 0}, "threshold must be a number"),
        ({"stop": "fixed", "threshold": 0.1}, "threshold must be None with stop='fixed'"),
        ({"max_sifts": 0}, "max_sifts"),
        ({"n_modes": 0}, "n_modes"),
        ({"n_jobs": 0}, "n_jobs"),
    ],
)
def test_impossible_settings_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        emd(rough(50), **options)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 0, 2, 1], [1, 3, 2, 0]])
def test_growing_modes_keep_every_block_whatever_the_order(order):
    blocks = [np.random.default_rng(width).normal(size=(2, width, 5)) for width in (2, 0, 3, 6)]
    growing = GrowingModes(8, 9, 5)
    for i in order:
        growing.put(2 * i, blocks[i])
    padded = [np.pad(block, [(0, 0), (0, 6 - block.shape[1]), (0, 0)]) for block in blocks]
    np.testing.assert_array_equal(growing.finish(), np.concatenate(padded))


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_without_n_modes_a_batch_of_many_blocks_equals_the_padded_one(n_jobs):
    t = np.arange(20_000)
    x = np.array([t, np.sin(t / 9), rough(len(t)), np.sin(t / 9) + np.sin(t / 200)])
    ragged = emd(x, stop="sd", n_jobs=n_jobs)
    padded = emd(x, int(ragged.n_found.max()), stop="sd")
    np.testing.assert_array_equal(ragged.modes, padded.modes)
    np.testing.assert_array_equal(ragged.residual, padded.residual)
