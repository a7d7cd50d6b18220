import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from sklearn.svm import SVC

import epilib
from epilib import _cache
from epilib.decompose import itd
from epilib.features import ModeFeatures, _transformer
from epilib.features.statistics import std

X = np.random.default_rng(0).standard_normal((3, 200))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    return tmp_path


@pytest.fixture
def runs(monkeypatch):
    """A list that grows whenever features are really computed."""
    calls, original = [], _transformer.run_blocks
    monkeypatch.setattr(
        _transformer, "run_blocks", lambda *a, **k: calls.append(1) or original(*a, **k)
    )
    return calls


def features(x=X, feature=std, n_jobs=1, **params):
    return ModeFeatures(itd, feature, params=params, n_jobs=n_jobs, cache=True).transform(x)


def test_a_second_call_is_read_from_disk_whatever_the_number_of_jobs(folder, runs):
    np.testing.assert_array_equal(features(), features(n_jobs=2))
    assert len(runs) == 1


def test_data_and_parameters_are_part_of_the_key(folder, runs):
    features(), features(X + 1e-9), features(alpha=0.4), features(feature=partial(std, ddof=0))
    assert len(runs) == 4


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-9], lambda b: b[:-60] + bytes(60)])
def test_a_damaged_entry_is_computed_again_and_mended(folder, runs, damage):
    expected = features()
    (entry,) = folder.rglob("*.bin")
    entry.write_bytes(damage(entry.read_bytes()))
    np.testing.assert_array_equal(features(), expected)
    features()
    assert len(runs) == 2


def test_a_readers_own_function_is_never_cached(folder):
    assert features(feature=lambda m: m.max(-1)).sum() > features(feature=lambda m: m.min(-1)).sum()
    assert not list(folder.iterdir())


def test_a_cache_that_cannot_be_written_only_warns(folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("EPILIB_CACHE", str(folder / "file"))
    with pytest.warns(UserWarning, match="Set EPILIB_CACHE"):
        assert features().shape == (3, 5)


def test_estimators_differ_by_their_parameters():
    keys = [repr(_cache._describe(model)) for model in (SVC(), SVC(), SVC(C=2.0))]
    assert keys[0] == keys[1] != keys[2]


def test_the_key_follows_imported_code_but_not_comments_or_other_modules(tmp_path):
    copy = tmp_path / "epilib"
    shutil.copytree(Path(epilib.__file__).parent, copy, ignore=shutil.ignore_patterns("__pyc*"))
    script = (
        "from epilib._fingerprint import code_fingerprint as f;"
        "print(f('epilib.papers.yang2019._pipeline'))"
    )

    def after_adding(line, file):
        with (copy / file).open("a") as source:
            source.write(line)
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path)

    before = after_adding("", "cli.py")
    assert after_adding("# a comment\n", "decompose/_itd.py") == before
    assert after_adding("changed = 1\n", "decompose/_vmd.py") == before
    assert after_adding("changed = 1\n", "decompose/_itd.py") != before
