"""Run chapters through papermill and store them with their new outputs.

Usage: python -m tools.reproduce [CHAPTER ...]
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import papermill
from nbformat import NotebookNode

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
_WIDGET = "application/vnd.jupyter.widget-view+json"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def _check_widgets(notebook: NotebookNode) -> None:
    """Raise an error that an Output widget caught, which papermill takes for success."""
    for bundle in notebook.metadata.get("widgets", {}).values():
        for widget in bundle["state"].values():
            for output in widget["state"].get("outputs", []):
                if output["output_type"] == "error":
                    raise RuntimeError(f"A widget raised {output['ename']}: {output['evalue']}")


def _tidy(notebook: NotebookNode) -> None:
    """Drop what differs from run to run, so that a notebook changes only when a result does."""
    notebook.metadata = nbformat.from_dict(_METADATA)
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
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".run-") as scratch:
        notebook = papermill.execute_notebook(
            path, None, cwd=path.parent, progress_bar=sys.stderr.isatty()
        )
        _check_widgets(notebook)
        _tidy(notebook)
        draft = Path(scratch, path.name)
        draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
        draft.replace(path)


def main() -> int:
    from epilib.datasets import DataNotFoundError, load_bonn, open_excerpt

    # The scoreboard gathers the other chapters' results, so it comes last.
    paths = sorted(NOTEBOOKS.glob("*.ipynb"), key=lambda path: (path.stem == "scoreboard", path))
    chapters = {path.stem: path for path in paths}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", help=f"any of {', '.join(chapters)}; default: all")
    chosen = parser.parse_args().chapters or list(chapters)
    if unknown := set(chosen) - chapters.keys():
        parser.error(f"the chapters are {', '.join(chapters)}, got {', '.join(sorted(unknown))}")
    if os.environ.get("EPILIB_SIMULATE"):
        parser.error("stored outputs must come from real EEG, but EPILIB_SIMULATE is set")
    try:
        load_bonn()
    except (DataNotFoundError, ValueError) as error:
        parser.exit(2, f"{error}\n")
    for name in chosen:
        if '"needs-excerpt"' in chapters[name].read_text(encoding="utf-8"):
            try:
                open_excerpt()
            except DataNotFoundError as error:
                # Storing this run would wipe out the results on the excerpt.
                papermill.execute_notebook(chapters[name], None, cwd=NOTEBOOKS)
                print(f"{name}: ran, but its stored outputs are kept. {error}")
                continue
        started = time.perf_counter()
        reproduce(chapters[name])
        print(f"{name}: {time.perf_counter() - started:.0f} s")
    return 0


if __name__ == "__main__":
    sys.exit(main())
