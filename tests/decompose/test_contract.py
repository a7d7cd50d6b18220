"""What every decomposition promises, for every method and back end."""

import tracemalloc
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from epilib import decompose
from epilib.decompose import Decomposition, ceemdan, eemd, emd, ewt, itd, tqwt, vmd

COMPILED = {
    "itd": itd,
    "emd": emd,
    "eemd": partial(eemd, n_trials=3),
    "ceemdan": partial(ceemdan, n_trials=3),
    "ceemdan-improved": partial(ceemdan, n_trials=3, variant="improved"),
    "vmd": vmd,
    "vmd-random": partial(vmd, init="random", random_state=3),
    "ewt": ewt,
    "tqwt": tqwt,
}
# Few sifts and a loose tolerance keep the reference libraries quick.
FEW_SIFTS = {"backend": "pyemd", "stop": "fixed", "max_sifts": 2}
REFERENCES = {
    "emd-pyemd": partial(emd, backend="pyemd", max_sifts=3),
    "eemd-pyemd": partial(eemd, n_trials=2, **FEW_SIFTS),
    "ceemdan-pyemd": partial(ceemdan, n_trials=2, **FEW_SIFTS),
    "vmd-vmdpy": partial(vmd, backend="vmdpy", tol=1e-3),
}
METHODS = COMPILED | REFERENCES


@pytest.fixture(params=METHODS, scope="module")
def method(request):
    return METHODS[request.param]


def make_signal(kind, n, rng):
    t = np.arange(n)
    if kind == "noise":
        return rng.normal(size=n)
    if kind == "walk":
        return rng.normal(size=n).cumsum() + 100
    if kind == "tones":
        return np.sin(rng.uniform(0.05, 2, (3, 1)) * t + rng.uniform(0, 6, (3, 1))).sum(axis=0)
    if kind == "integers":  # plateaus and ties, as from a converter
        return np.round(rng.normal(size=n).cumsum() + 2 * np.sin(t))
    if kind == "steps":
        return rng.normal(size=4)[np.sort(rng.integers(0, 4, n))]
    if kind == "square":
        return np.where(t // rng.integers(1, 8) % 2, 1.0, -1.0)
    if kind == "spike":
        return (t == rng.integers(n)) * 5.0
    if kind == "ramp":
        return t * rng.normal()
    return np.full(n, {"constant": rng.normal(), "zeros": 0.0}[kind])


KINDS = "noise walk tones integers steps square spike ramp constant zeros".split()  # noqa: SIM905


@st.composite
def batches(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = draw(st.integers(12, 200))
    kinds = draw(st.lists(st.sampled_from(KINDS), min_size=2, max_size=3))
    return np.array([make_signal(kind, n, rng) for kind in kinds])


def check_whole(result, x, n_modes):
    """The result has the shape asked for, adds up to x, and counts its modes truly."""
    assert isinstance(result, Decomposition)
    assert result.modes.shape == (*x.shape[:-1], n_modes, x.shape[-1])
    assert result.residual.shape == x.shape
    assert result.n_found.shape == x.shape[:-1]
    assert np.isfinite(result.modes).all()
    assert_allclose(result.modes.sum(-2) + result.residual, x, rtol=0, atol=1e-11 * np.abs(x).max())
    assert np.all((result.n_found >= 0) & (result.n_found <= n_modes))
    assert not result.modes[np.arange(n_modes) >= result.n_found[..., None]].any()


@pytest.mark.parametrize("name", METHODS)
def test_contract(name):
    method = METHODS[name]

    @settings(
        max_examples=30 if name in COMPILED else 4, derandomize=True, database=None, deadline=None
    )
    @given(batches(), st.integers(1, 5), st.sampled_from([1e-6, 1e6, 3.7, 1e-170, 1e170]))
    def check(x, n_modes, scale):
        before = x.copy()
        result = method(x, n_modes)
        check_whole(result, x, n_modes)
        assert_array_equal(x, before)
        assert not np.shares_memory(result.residual, x)

        threaded = method(x, n_modes, n_jobs=2)
        for field, value in vars(result).items():
            assert_array_equal(getattr(threaded, field), value)

        scaled = method(x * scale, n_modes)
        assert_array_equal(scaled.n_found, result.n_found)
        for i, row in enumerate(x):
            peak = np.abs(row).max()
            assert_allclose(scaled.modes[i] / scale, result.modes[i], rtol=0, atol=1e-7 * peak)
            alone = method(row, n_modes)
            check_whole(alone, row, n_modes)
            assert alone.n_found == result.n_found[i]
            assert_allclose(alone.modes, result.modes[i], rtol=0, atol=1e-12 * peak)

    check()


def test_every_public_method_is_under_contract():
    covered = {getattr(method, "func", method) for method in METHODS.values()}
    public = [getattr(decompose, name) for name in decompose.__all__]
    returns = {f: f.__annotations__.get("return") for f in public}
    methods = {
        f for f, r in returns.items() if isinstance(r, type) and issubclass(r, Decomposition)
    }
    assert methods == covered


def test_odd_length_comes_back_whole(method):
    x = np.sin(1.7 * np.arange(4097))
    result = method(x, 2)
    check_whole(result, x, 2)
    assert np.var(result.residual) < 0.9 * np.var(x)
    assert result.modes[:, -1].any()


@pytest.mark.parametrize("level", [0.0, 0.1, -2047.0])
def test_constant_has_no_modes(method, level):
    result = method(np.full(65, level), 3)
    assert result.n_found == 0
    assert_array_equal(result.modes, np.zeros((3, 65)))
    assert_array_equal(result.residual, np.full(65, level))


@pytest.mark.parametrize("levels", [[0, 1], [0, 1, 0, 1, 0, 1], [3, 1, 4, 1, 5, 9, 2, 6]])
def test_steps_give_bounded_modes(method, levels):
    x = np.repeat(levels, 12).astype(float)
    result = method(x, 3)
    check_whole(result, x, 3)
    assert np.abs(result.modes).max() < 3 * x.max()


@pytest.mark.parametrize("name", [name for name in METHODS if not name.startswith("vmd")])
def test_missing_modes_are_counted_and_padded(name):
    """VMD is left out: it shares any signal among as many modes as it is given."""
    x = np.random.default_rng(0).normal(size=24)
    result = METHODS[name](x, 20)
    check_whole(result, x, 20)
    assert 0 < result.n_found < 20
    assert result.modes[: result.n_found].any(axis=1).all()


def test_any_real_array_gives_the_same(method):
    x = np.random.default_rng(0).integers(-32000, 32000, (2, 40))
    frozen = x.astype(float)
    frozen.flags.writeable = False
    expected = method(x.tolist(), 2).modes
    for other in (x.astype(np.int16), np.asfortranarray(x, dtype=np.float32), frozen):
        assert_array_equal(method(other, 2).modes, expected)


def with_value(value):
    x = np.ones((2, 50))
    x[1, 17] = value
    return x


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (with_value(np.nan), {}, r"x\[1, 17\] is NaN"),
        (with_value(np.inf)[1], {}, r"x\[17\] is inf"),
        (np.ones(2), {}, "too short"),
        (np.ones((4097, 3)), {}, "transposed"),
        (np.ones((4097, 23)), {}, "transposed"),
        (np.ones((2, 2, 50)), {}, "shape"),
        (np.ones(50, complex), {}, "real numbers"),
        (np.ones(50), {"n_modes": 0}, "n_modes.*got 0"),
        (np.ones(50), {"n_modes": 2.5}, "n_modes.*got 2.5"),
        (np.ones(50), {"n_jobs": 0}, "n_jobs.*got 0"),
    ],
)
def test_bad_input_is_named(method, x, options, message):
    with pytest.raises(ValueError, match=message):
        method(x, **options)


@pytest.mark.parametrize("name", METHODS)
def test_memory_is_a_small_multiple_of_the_output(name):
    x = np.sin(np.arange(20_000) / 10) + np.sin(np.arange(20_000) / 47)
    METHODS[name](x[:100], 4)
    tracemalloc.start()
    try:
        result = METHODS[name](x, 4)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # The reference libraries have temporary arrays of their own, which in vmdpy are complex.
    assert peak < (8 if name in COMPILED else 20) * (result.modes.nbytes + result.residual.nbytes)
