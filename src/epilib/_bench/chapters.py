"""Each paper's chapter on one core, with nothing cached but compiled code."""

import sys
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from epilib._bench._measurement import Measurement
from epilib._bench._processes import measure_command
from epilib.datasets import Bonn
from epilib.papers import list_papers

DEFAULT = False

_SECONDS, _MEGABYTES = 60, 600
_NOTEBOOKS = Path(__file__).parents[3] / "notebooks"


def chapter(key: str, data: Bonn) -> Iterator[Measurement]:
    """Run a notebook to its end. The memory is its kernel's, without papermill's own."""
    notebook = _NOTEBOOKS / f"{key}.ipynb"
    if not notebook.is_file() or find_spec("papermill") is None:
        detail = "It needs papermill, and epilib installed from a checkout with pip install -e."
        yield Measurement(f"{key}: wall time", None, "s", at_most=_SECONDS, detail=detail)
        return
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "papermill", str(notebook), str(Path(folder, "out.ipynb"))]
        command += ["--cwd", str(_NOTEBOOKS), "--no-request-save-on-cell-execute"]
        if data.simulated:
            command += ["--parameters", "simulated", "True"]
        yield from measure_command(
            key, command, _SECONDS, _MEGABYTES, one_core=True, children_only=True
        )


PARTS = {key: partial(chapter, key) for key in list_papers()}
