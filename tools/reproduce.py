"""Run notebooks through papermill, store their new outputs, and write these into the prose.

Usage: python -m tools.reproduce [NOTEBOOK ...]
"""

import os
import sys
import time
from pathlib import Path

import nbformat
import papermill
from nbformat import NotebookNode

from epilib.datasets import DataNotFoundError, load_bonn
from tools import prose
from tools.notebooks import METADATA, NOTEBOOKS, all_notebooks, missing_excerpt, read, store
from tools.schedule import in_order, run_all

_WIDGET = "application/vnd.jupyter.widget-view+json"


def _check_widgets(notebook: NotebookNode) -> None:
    """Raise an error that an Output widget caught, which papermill takes for success."""
    for bundle in notebook.metadata.get("widgets", {}).values():
        for widget in bundle["state"].values():
            for output in widget["state"].get("outputs", []):
                if output["output_type"] == "error":
                    raise RuntimeError(f"A widget raised {output['ename']}: {output['evalue']}")


def _tidy(notebook: NotebookNode) -> None:
    """Drop what differs from run to run, so that a notebook changes only when a result does."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for key in ("papermill", "execution"):
            cell.metadata.pop(key, None)
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        outputs: list[NotebookNode] = []
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(_WIDGET, None)
            if outputs and "name" in output and outputs[-1].get("name") == output.name:
                outputs[-1].text += output.text
            else:
                outputs.append(output)
        if cell.cell_type == "code":
            cell.outputs = outputs


def _execute(path: Path) -> NotebookNode:
    notebook = papermill.execute_notebook(path, None, cwd=path.parent, progress_bar=False)
    _check_widgets(notebook)
    return notebook


def reproduce(path: Path) -> None:
    """Execute a notebook and replace it. If it fails, the stored one stays as it was."""
    notebook = _execute(path)
    _tidy(notebook)
    store(notebook, path)


def _run(name: str) -> str:
    """Reproduce one notebook, and return a line about it."""
    path, started = NOTEBOOKS / f"{name}.ipynb", time.perf_counter()
    try:
        if '"needs-excerpt"' in path.read_text(encoding="utf-8") and (why := missing_excerpt()):
            _execute(path)  # storing this run would wipe out the results on the excerpt
            return f"ran, but its stored outputs are kept. {why}"
        reproduce(path)
    except papermill.PapermillExecutionError as error:
        raise RuntimeError(str(error)) from None  # plain text can pass between processes
    return f"{time.perf_counter() - started:.0f} s"


def main() -> int:
    chosen = prose.choose(__doc__)
    if os.environ.get("EPILIB_SIMULATE"):
        sys.exit("Stored outputs must come from real EEG, but EPILIB_SIMULATE is set")
    try:
        load_bonn()
    except (DataNotFoundError, ValueError) as error:
        sys.exit(str(error))
    print(f"Running {', '.join(in_order(chosen))}", flush=True)
    failed = []
    for name, result in run_all(_run, chosen):
        if result.exception():
            failed.append(name)
        print(f"{name}: {result.exception() or result.result()}", flush=True)
    affected = [
        path
        for name, path in all_notebooks().items()
        if name in chosen or prose.quoted_notebooks(read(path)) & chosen.keys()
    ]
    complete = prose.refresh(affected)
    if failed:
        print(f"These failed, and keep their stored outputs: {', '.join(failed)}", file=sys.stderr)
    return 0 if complete and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
