"""Run chapters through papermill and store them with their new outputs.

Usage: python -m tools.reproduce [CHAPTER ...]
"""

import os
import sys
import time
from pathlib import Path

import nbformat
import papermill
from nbformat import NotebookNode

from tools import prose
from tools.notebooks import METADATA, NOTEBOOKS, all_notebooks, read, store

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


def reproduce(path: Path) -> None:
    """Execute a notebook and replace it. If it fails, the stored one stays as it was."""
    notebook = papermill.execute_notebook(
        path, None, cwd=path.parent, progress_bar=sys.stderr.isatty()
    )
    _check_widgets(notebook)
    _tidy(notebook)
    store(notebook, path)


def main() -> int:
    from epilib.datasets import DataNotFoundError, load_bonn, open_excerpt

    chosen = prose.choose(__doc__)
    if os.environ.get("EPILIB_SIMULATE"):
        sys.exit("Stored outputs must come from real EEG, but EPILIB_SIMULATE is set")
    try:
        load_bonn()
    except (DataNotFoundError, ValueError) as error:
        sys.exit(str(error))
    for name in sorted(chosen, key=lambda name: name == "scoreboard"):
        if '"needs-excerpt"' in chosen[name].read_text(encoding="utf-8"):
            try:
                open_excerpt()
            except DataNotFoundError as error:
                # Storing this run would wipe out the results on the excerpt.
                papermill.execute_notebook(chosen[name], None, cwd=NOTEBOOKS)
                print(f"{name}: ran, but its stored outputs are kept. {error}")
                continue
        started = time.perf_counter()
        reproduce(chosen[name])
        print(f"{name}: {time.perf_counter() - started:.0f} s")
    affected = [
        path
        for name, path in all_notebooks().items()
        if name in chosen or prose.quoted_notebooks(read(path)) & chosen.keys()
    ]
    return 0 if prose.refresh(affected) else 1


if __name__ == "__main__":
    sys.exit(main())
