"""Compiled code follows an edit to any file that it was built from."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import epilib

CALLEE = """
from epilib._kernel import kernel

@kernel()
def number():
    return {}
"""
CALLER = """
from epilib._callee import number
from epilib._kernel import kernel

@kernel()
def twice():
    return 2 * number()
"""
CALL = "from epilib._caller import twice; print(twice(), sum(twice.stats.cache_hits.values()))"


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "epilib"
    folder.mkdir()
    for source in Path(epilib.__file__).parent.glob("*.py"):
        shutil.copy(source, folder)
    (folder / "_callee.py").write_text(CALLEE.format(1))
    (folder / "_caller.py").write_text(CALLER)
    return folder


def run(package, code):
    """Return the kernel's result in a new process, and whether it came from the cache."""
    env = os.environ | {"PYTHONPATH": str(package.parent), "PYTHONDONTWRITEBYTECODE": "1"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=env, text=True)
    return tuple(map(int, printed.split()))


def test_an_edit_to_a_callee_in_another_file_reaches_the_caller(package):
    assert run(package, CALL) == (2, False)
    assert run(package, CALL) == (2, True)
    (package / "_callee.py").write_text(CALLEE.format(30))
    assert run(package, CALL) == (60, False)


def test_code_loaded_before_an_edit_is_not_stored_as_the_new_code(package):
    edit = f"import epilib._callee as c; open(c.__file__, 'w').write({CALLEE.format(30)!r}); "
    assert run(package, edit + CALL) == (2, False)
    assert run(package, CALL) == (60, False)


def test_no_module_uses_numbas_own_cache():
    root = Path(epilib.__file__).parent
    sources = [path for path in root.rglob("*.py") if path.name != "_kernel.py"]
    assert [path.name for path in sources if "jit(cache=True" in path.read_text("utf-8")] == []
