"""Where the notebooks are, and how one is read and stored."""

import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode

ROOT = Path(__file__).parent.parent
NOTEBOOKS = ROOT / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def all_notebooks() -> dict[str, Path]:
    """Return the path of every notebook by its name."""
    return {path.stem: path for path in sorted(NOTEBOOKS.glob("*.ipynb"))}


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def store(notebook: NotebookNode, path: Path) -> None:
    """Replace a file in one step, so that a failure or a reader never meets half of it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".run-") as scratch:
        draft = Path(scratch, path.name)
        draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
        draft.replace(path)


def missing_excerpt() -> str:
    """Say what the cells tagged ``needs-excerpt`` lack, or return "" if they lack nothing."""
    from epilib.datasets import DataNotFoundError, open_excerpt, open_hour

    try:
        open_excerpt()
        open_hour()
    except DataNotFoundError as error:
        return str(error)
    return ""
