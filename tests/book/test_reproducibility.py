"""The checks on notebooks can fail."""

import os
import subprocess
import sys

import nbformat
import papermill
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tools.notebooks import METADATA
from tools.outputs import Tolerance, agrees
from tools.reproduce import reproduce

START = "from epilib.viz import begin, glue\ndata = begin(simulated)"
BROKEN_EXPLORER = """
from epilib.viz._controls import Slider
from epilib.viz._explorer import explorer
from epilib.viz._widgets import build_widget

@explorer(controls={"n": Slider("n", [1, 0])}, layout=[[]], alt="")
def broken(shared, *, n):
    return {"x": 1 / n}

build_widget(broken, data)
"""


@pytest.mark.parametrize(
    ("stored", "new", "tags", "same"),
    [
        ("accuracy 99.5", "accuracy 99.4", [], False),
        ("accuracy 100.0", "accuracy  99.5", ["tolerance:0.5"], True),
        ("accuracy 99.5", "accuracy 98.9", ["tolerance:0.5"], False),
        ("accuracy 99.5", "accuracy nan", ["tolerance:0.5"], False),
        ("accuracy 99.5", "recall 99.5", ["tolerance:0.5"], False),
        ("Z001", "Z002", ["tolerance:1"], False),
        ("1\n2", "1", ["tolerance:1"], False),
        ("p,1.03e-52", "p,1.035e-52", ["tolerance:1%"], True),
        ("p,1.03e-52", "p,1.03e-51", ["tolerance:1%"], False),
        ("99.0,reproduced", "98.9,near", ["tolerance:0.5"], True),
        ("99.0,reproduced", "99.0,near", ["tolerance:0.5"], False),
        ("took 3 s", "took 41.5 s", ["timing"], True),
    ],
)
def test_only_numbers_may_move_and_only_as_far_as_stated(stored, new, tags, same):
    assert agrees(stored, new, Tolerance.from_tags(tags)) is same


def write(folder, *sources, tags=()):
    cells = [new_code_cell(source, metadata={"tags": list(tags)}) for source in sources]
    cells.insert(0, new_code_cell("simulated = True", metadata={"tags": ["parameters"]}))
    path = folder / "chapter.ipynb"
    nbformat.write(new_notebook(cells=cells, metadata=nbformat.from_dict(METADATA)), path)
    return path


def nbval(config, path, **variables):
    clean = {k: v for k, v in os.environ.items() if k not in ("EPILIB_NO_SKIPS", "EPILIB_SIMULATE")}
    command = [sys.executable, "-m", "pytest", "-p", "tools.checks", "--nbval", str(path)]
    environment = clean | {"PYTHONPATH": str(config.rootpath)} | variables
    return subprocess.run(
        [*command, "--nbval-current-env"],
        cwd=path.parent,
        env=environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.slow
def test_nbval_fails_when_a_result_changes(tmp_path, pytestconfig, bonn, monkeypatch):
    source = "import os\nfrom epilib.viz import glue\nglue(accuracy=os.environ['SCORE'])"
    path = write(tmp_path, source, "object();", tags=["tolerance:0.5"])
    monkeypatch.setenv("SCORE", "99.5")
    reproduce(path)
    assert nbval(pytestconfig, path, SCORE="99.3").returncode == 0
    changed = nbval(pytestconfig, path, SCORE="98.5")
    assert changed.returncode == 1 and "Cell outputs differ" in changed.stdout


@pytest.mark.slow
def test_without_data_cells_run_uncompared_which_strict_mode_refuses(tmp_path, pytestconfig):
    path = write(tmp_path, "simulated = False", START, "assert data.simulated")
    offline = {"EPILIB_DATA": str(tmp_path), "EPILIB_OFFLINE": "1"}
    run = nbval(pytestconfig, path, **offline)
    assert run.returncode == 0 and "4 cells, because they ran on simulated EEG" in run.stdout
    assert nbval(pytestconfig, path, EPILIB_NO_SKIPS="1", **offline).returncode == 1


@pytest.mark.slow
def test_an_unknown_parameter_fails_the_run(tmp_path):
    path = write(tmp_path, START)
    papermill.execute_notebook(path, None, {"simulated": True})
    with pytest.raises(papermill.PapermillExecutionError, match=r"got \['alhpa'\]"):
        papermill.execute_notebook(path, None, {"alhpa": 0.3})


@pytest.mark.slow
@pytest.mark.parametrize(
    "source", [BROKEN_EXPLORER, "import ipywidgets\nipywidgets.interact(lambda n=0: 1 / n)"]
)
def test_an_error_in_a_callback_fails_the_run_and_keeps_the_notebook(tmp_path, source):
    path = write(tmp_path, START, source)
    before = path.read_bytes()
    with pytest.raises((RuntimeError, papermill.PapermillExecutionError), match="ZeroDivision"):
        reproduce(path)
    assert path.read_bytes() == before
