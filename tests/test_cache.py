import functools
import shutil
import subprocess
import sys
import textwrap
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sklearn
from scipy import special, stats
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.svm import SVC

import epilib
from epilib import _cache, _identity
from epilib.classifiers import LSSVC
from epilib.decompose import itd
from epilib.evaluation import cross_validate
from epilib.features import ModeFeatures, _transformer, statistics
from epilib.features.statistics import std

X = np.random.default_rng(0).standard_normal((3, 200))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    return tmp_path


@pytest.fixture
def writes(monkeypatch):
    """A list that grows whenever a result is computed and stored."""
    calls, original = [], _cache._write
    monkeypatch.setattr(_cache, "_write", lambda *a: calls.append(1) or original(*a))
    # The spy is itself a patch, which would make the cache step aside.
    monkeypatch.setattr(_identity, "_is_patched", lambda value: False)
    return calls


def features(x=X, feature=std, n_jobs=1, **params):
    return ModeFeatures(itd, feature, params=params, n_jobs=n_jobs, cache=True).transform(x)


def key(value):
    return _identity.key_of(std, {"value": value})


def test_a_second_call_is_read_from_disk_whatever_the_number_of_jobs(folder, writes):
    np.testing.assert_array_equal(features(), features(n_jobs=2))
    assert len(writes) == 1


def test_data_and_parameters_are_part_of_the_key(folder):
    features(), features(X + 1e-9), features(alpha=0.4), features(feature=partial(std, ddof=0))
    assert len(list(folder.rglob("*.bin"))) == 4


def test_a_default_is_the_same_call_as_its_value_and_another_function_is_not(folder):
    _cache.cached(std)(X), _cache.cached(std)(X, ddof=1)
    assert len(list(folder.rglob("*.bin"))) == 1
    assert _identity.key_of(std, {}) != _identity.key_of(statistics.moments, {})


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-9], lambda b: b[:-60] + bytes(60)])
def test_a_damaged_entry_is_computed_again_and_mended(folder, writes, damage):
    expected = features()
    (entry,) = folder.rglob("*.bin")
    entry.write_bytes(damage(entry.read_bytes()))
    np.testing.assert_array_equal(features(), expected)
    features()
    assert len(writes) == 2


def test_an_entry_with_one_altered_sample_is_not_believed(folder):
    expected = features()
    (entry,) = folder.rglob("*.bin")
    entry.write_bytes(entry.read_bytes().replace(expected[0, 0].tobytes(), bytes(8)))
    np.testing.assert_array_equal(features(), expected)


def test_a_cache_that_cannot_be_written_only_warns(folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("EPILIB_CACHE", str(folder / "file"))
    with pytest.warns(UserWarning, match="Set EPILIB_CACHE"):
        assert features().shape == (3, 5)


def test_a_readers_own_function_is_never_cached(folder):
    assert features(feature=lambda m: m.max(-1)).sum() > features(feature=lambda m: m.min(-1)).sum()
    assert not list(folder.iterdir())


@functools.wraps(std)
def doubled(modes):
    return 2 * std(modes)


def test_a_wrapper_does_not_take_the_result_of_what_it_wraps(folder):
    plain = features()
    np.testing.assert_array_equal(features(feature=doubled), 2 * plain)
    np.testing.assert_array_equal(features(), plain)


def test_a_bound_method_keeps_its_object(folder):
    y = np.arange(60) % 2
    noise = np.random.default_rng(0).standard_normal((60, 1))

    def accuracy(table):
        model = make_pipeline(FunctionTransformer(table.take), KNeighborsClassifier(1))
        return cross_validate(model, np.arange(60)[:, None], y, n_repeats=1).accuracy

    assert accuracy(y.astype(float)) == 100
    assert accuracy(noise) < 75


class Text(str):
    pass


@pytest.mark.parametrize(
    "value",
    [
        doubled,
        functools.wraps(np.mean)(lambda x: 0),
        functools.wraps(std)(functools.partial(np.mean)),
        functools.lru_cache(std),
        np.vectorize(abs),
        np.frompyfunc(abs, 1, 1),
        Text("a"),
        Path("a.csv"),
        np.random.default_rng(0),
        np.random.default_rng(0).standard_normal,
        {"random_state": None},
        (n for n in range(3)),
        pd.testing,
        pd.DataFrame({"a": ["x"]}, dtype="category"),
    ],
)
def test_what_cannot_be_identified_gets_no_key(value):
    assert key(value) is None


def test_a_value_that_holds_itself_gets_no_key():
    loop = []
    loop.append(loop)
    assert key(loop) is None


def test_different_values_get_different_keys():
    zeros, frame = np.zeros(4), pd.DataFrame({"a": [1.0, 2.0], "b": ["x", "y"]})
    values = [
        *(zeros, zeros.reshape(2, 2), zeros.astype(np.int64), np.zeros(8, np.float32)),
        *(np.ma.array(zeros, mask=mask) for mask in ([0, 0, 0, 1], [1, 0, 0, 0])),
        *(zeros.view([(name, float)]) for name in "ab"),
        *(np.array([item], dtype=object) for item in ("a", "b")),
        *(1, 1.0, True, "1", np.float32(1), np.float64(1), None, [1], (1,), {1}, {2}),
        *(Fraction(1, 3), Fraction(1, 4), range(3), range(4)),
        *({"cache": 1}, {"cache": 2}, {"random_state": 0}),
        *(frame, frame[["b", "a"]], frame.rename(columns={"a": "c"}), frame.set_axis([1, 0])),
        *(frame.assign(a=2.0), frame.astype({"a": int})),
        *(zeros.dot, zeros.take, np.ones(4).dot, zeros.__add__, np.ones(4).__add__),
        *(np.abs, np.log, special.entr, stats.skew, std, partial(std, ddof=0)),
        *(SVC(), SVC(C=2.0), StandardScaler(), StandardScaler().set_output(transform="pandas")),
        *(StandardScaler().fit(rows).transform for rows in (X, 2 * X)),
    ]
    keys = [key(value) for value in values]
    assert None not in keys and len(set(keys)) == len(keys)
    assert key(SVC()) == key(SVC()) and key(frame) == key(frame.copy())
    lists = [np.array([[1.5] * 2, None], dtype=object) for _ in range(2)]
    assert key(lists[0]) == key(lists[1])


def test_library_versions_and_settings_are_part_of_the_key(monkeypatch):
    before, versions = key(1), _identity._installed_versions()
    with sklearn.config_context(transform_output="pandas"):
        assert key(1) not in (before, None)
    monkeypatch.setattr(_identity, "_installed_versions", lambda: ["0.1", *versions[1:]])
    assert key(1) is None  # NumPy was upgraded under a running kernel
    monkeypatch.setattr(np, "__version__", "0.1")
    assert key(1) not in (before, None)


def test_patched_code_is_not_cached_and_a_changed_constant_is_seen(folder, monkeypatch):
    before = key(ModeFeatures)
    monkeypatch.setattr(_transformer, "_BLOCK_SAMPLES", 7)
    assert key(ModeFeatures) not in (before, None)
    monkeypatch.setattr(_transformer, "_apply", lambda feature, modes: 0 * feature(modes))
    assert not features().any() and not list(folder.iterdir())
    monkeypatch.setattr(LSSVC, "predict", lambda self, X: 0)
    monkeypatch.setattr(SVC, "predict", lambda self, X: 0)
    assert key(LSSVC()) is None and key(SVC()) is None


def test_cross_validation_can_leave_the_cache_alone(folder):
    y = np.arange(200) % 2
    plain = cross_validate(SVC(), X.T, y, n_repeats=1, cache=False)
    assert not list(folder.iterdir())
    np.testing.assert_array_equal(
        cross_validate(SVC(), X.T, y, n_repeats=1).predicted, plain.predicted
    )
    assert len(list(folder.rglob("*.bin"))) == 1


@pytest.fixture
def run_in_copy(tmp_path, folder):
    """Run a script on a copy of the package, where ``add(file, line)`` edits that copy."""
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(epilib.__file__).parent, tmp_path / "epilib", ignore=ignore)
    prelude = "def add(file, line): print(line, file=open('epilib/' + file, 'a'), flush=True)\n"

    def run(script):
        command = [sys.executable, "-B", "-c", prelude + textwrap.dedent(script)]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    return run


def test_the_key_follows_imported_code_but_not_comments_or_other_modules(run_in_copy):
    def after_adding(line, file):
        return run_in_copy(f"""
            add({file!r}, {line!r})
            from epilib._fingerprint import code_fingerprint
            print(code_fingerprint('epilib.papers.yang2019._pipeline'))
        """)

    before = after_adding("", "cli.py")
    assert after_adding("# a comment", "decompose/_itd.py") == before
    assert after_adding("changed = 1", "decompose/_vmd.py") == before
    assert after_adding("from ._vmd import vmd", "decompose/_itd.py") != before
    seen = [before, after_adding("", "cli.py")]
    for line, file in [
        ("changed = 2", "decompose/_vmd.py"),  # which is now imported
        ("from epilib.decompose._emd import emd as itd", "decompose/__init__.py"),
        ("def itd(): pass", "decompose/__init__.py"),
    ]:
        seen.append(after_adding(line, file))
    assert len(set(map(tuple, seen))) == len(seen) and ["None"] not in seen


@pytest.mark.parametrize("warm", [False, True])
def test_an_edit_under_an_open_kernel_poisons_nothing(run_in_copy, tmp_path, warm):
    (tmp_path / "epilib" / "_answer.py").write_text("def answer(x): return 1\n")
    start = "from epilib._cache import cached; from epilib._answer import answer\n"
    edit = "add('_answer.py', 'def answer(x): return 2')\n"
    ask = "print(cached(answer)(0))\n"
    reload = "import importlib, epilib._answer as m; answer = importlib.reload(m).answer\n"
    assert run_in_copy(start + warm * ask + edit + ask + reload + ask)[-2:] == ["1", "2"]
    assert run_in_copy(start + ask) == ["2"]


def test_an_edit_to_a_module_that_only_passes_a_name_on_is_noticed(run_in_copy):
    script = """
        from epilib._fingerprint import code_fingerprint
        print(code_fingerprint('epilib.papers.yang2019._pipeline') is None)
        add('decompose/__init__.py', 'from ._emd import emd as itd')
        print(code_fingerprint('epilib.papers.yang2019._pipeline') is None)
    """
    assert run_in_copy(script) == ["False", "True"]
