"""EEMD and CEEMDAN against their equations, and what they promise about noise and memory."""

import tracemalloc

import numpy as np
import pytest
from PyEMD import CEEMDAN

from epilib.decompose import _sift_ensemble, ceemdan, eemd, emd
from epilib.decompose._sift_ensemble import NoiseModes, white_noise

X = 20 * np.random.default_rng(5).normal(size=300).cumsum()
TRIALS = 4
WHITE = white_noise(0, len(X), range(TRIALS))


@pytest.fixture(autouse=True)
def _empty_bank():
    _sift_ensemble._bank.clear()


def first_modes(signals):
    return emd(signals, 1).modes[:, 0]


def unit(noise):
    return noise / noise.std(axis=1, keepdims=True)


def test_noise_is_white_and_a_trial_keeps_its_own():
    noise = white_noise(3, 20_000, range(3))
    np.testing.assert_allclose(np.cov(noise), np.eye(3), atol=0.05)  # five standard errors
    np.testing.assert_array_equal(white_noise(3, 20_000, range(2, 3))[0], noise[2])


@pytest.mark.parametrize("backend", ["epilib", "pyemd"])
def test_eemd_is_the_mean_of_noisy_emds(backend):
    expected = emd(X + 0.3 * X.std() * WHITE, 3).modes.mean(axis=0)
    np.testing.assert_allclose(eemd(X, 3, TRIALS, 0.3, 0, backend).modes, expected, atol=1e-9)


@pytest.mark.parametrize("backend", ["epilib", "pyemd"])
def test_ceemdan_follows_torres(backend):
    noises = [WHITE, *emd(WHITE, 2).modes.swapaxes(0, 1)]
    rest = X
    for mode, noise in zip(ceemdan(X, 3, TRIALS, 0.3, 0, backend).modes, noises, strict=True):
        expected = first_modes(rest + 0.3 * rest.std() * unit(noise)).mean(axis=0)
        np.testing.assert_allclose(mode, expected, atol=1e-9)
        rest = rest - expected


@pytest.mark.parametrize("backend", ["epilib", "pyemd"])
def test_improved_ceemdan_follows_colominas(backend):
    noises = emd(WHITE, 3).modes.swapaxes(0, 1)
    noises[0] = unit(noises[0])
    result = ceemdan(X, 3, TRIALS, 0.3, 0, backend, variant="improved")
    rest = X
    for mode, noise in zip(result.modes, noises, strict=True):
        noisy = rest + 0.3 * rest.std() * noise
        local_mean = (noisy - first_modes(noisy)).mean(axis=0)
        np.testing.assert_allclose(mode, rest - local_mean, atol=1e-9)
        rest = local_mean


def test_pyemds_first_mode_is_the_improved_one_plus_the_mean_noise():
    theirs = CEEMDAN(TRIALS, 0.2, parallel=False)
    theirs.generate_noise = lambda *_: WHITE
    ours = ceemdan(X, 1, TRIALS, variant="improved").modes[0]
    mean_noise = 0.2 * X.std() * unit(first_modes(WHITE)).mean(axis=0)
    np.testing.assert_allclose(ours + mean_noise, theirs(X, max_imf=1)[0], atol=1e-9)


@pytest.mark.parametrize("method", [eemd, ceemdan])
def test_without_noise_it_is_emd(method):
    result, plain = method(X, None, 2, 0.0), emd(X)
    assert result.n_found == plain.n_found
    np.testing.assert_allclose(result.modes, plain.modes, atol=1e-9)


@pytest.mark.parametrize("method", [eemd, ceemdan])
def test_noise_keeps_a_slow_wave_out_of_the_mode_of_a_burst(method):
    t = np.arange(600)
    slow = np.sin(t / 12)
    x = slow + 0.3 * np.sin(1.8 * t) * (np.abs(t - 300) < 40)
    assert emd(x, 1).modes[0] @ slow > 0.5 * slow @ slow
    assert abs(method(x, 1, 30).modes[0] @ slow) < 0.05 * slow @ slow


@pytest.mark.parametrize("method", [eemd, ceemdan])
def test_the_seed_decides_the_noise(method):
    runs = [method(X, 2, 3, random_state=seed).modes for seed in (0, 1, None, None)]
    assert len({run.tobytes() for run in runs}) == 4


@pytest.mark.parametrize("method", [eemd, ceemdan])
@pytest.mark.parametrize("n_jobs", [1, 2, 5])
def test_groups_threads_and_the_bank_change_no_bit(method, n_jobs, monkeypatch):
    batch = np.array([X, np.ones_like(X), X[::-1]])
    expected = [method(x, 3, 7, stop="sd").modes for x in batch]
    monkeypatch.setattr(_sift_ensemble, "_GROUP_SIZE", 3 * len(X))
    monkeypatch.setattr(_sift_ensemble, "_BANK_BYTES", 0)
    np.testing.assert_array_equal(method(batch, 3, 7, stop="sd", n_jobs=n_jobs).modes, expected)


def test_only_the_latest_noise_modes_are_kept(monkeypatch):
    computed, compute = [], NoiseModes._compute

    def spy(self, *args):
        computed.append(self.seed)
        return compute(self, *args)

    monkeypatch.setattr(NoiseModes, "_compute", spy)
    for x, seed in [(X, 0), (X[::-1], 0), (X, 1), (X, 0)]:
        ceemdan(x, 3, 3, random_state=seed)
    assert computed == [0, 1, 0]


@pytest.mark.parametrize(
    "change",
    [{"stop": "sd"}, {"variant": "improved"}, {"n_trials": 2}, {"n_modes": 4}, {"max_sifts": 1}],
)
def test_kept_noise_is_not_used_for_other_settings(change):
    settings = {"n_modes": 3, "n_trials": 3}
    expected = ceemdan(X, **settings | change).modes
    _sift_ensemble._bank.clear()
    ceemdan(X, **settings)
    np.testing.assert_array_equal(ceemdan(X, **settings | change).modes, expected)


@pytest.mark.parametrize("method", [eemd, ceemdan])
def test_memory_does_not_grow_with_the_trials_on_a_long_signal(method, monkeypatch):
    monkeypatch.setattr(_sift_ensemble, "_GROUP_SIZE", 2**16)
    x = np.random.default_rng(0).normal(size=40_000)
    method(X, 2, 2)
    peaks = []
    for n_trials in (4, 16):
        tracemalloc.start()
        method(x, 2, n_trials, stop="fixed", max_sifts=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


@pytest.mark.parametrize("method", [eemd, ceemdan])
@pytest.mark.parametrize(
    "options", [{"n_modes": 0}, {"n_trials": 0}, {"noise": -0.1}, {"random_state": -1}]
)
def test_impossible_settings_are_named(method, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must be"):
        method(X, **options)


def test_unknown_variant_is_named():
    with pytest.raises(ValueError, match="variant must be one of 'torres', 'improved'"):
        ceemdan(X, variant="best")
