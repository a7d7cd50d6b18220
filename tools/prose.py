"""Write stored results and the names of cited authors into the notebooks, the README and the index.

Usage: python -m tools.prose [NOTEBOOK ...]

It runs no notebook. book/contributing.md describes the markup.
"""

import argparse
import ast
import re
import sys
from copy import deepcopy
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from tools import references
from tools.notebooks import NOTEBOOKS, ROOT, all_notebooks, read, store

PAGES = (ROOT / "README.md", ROOT / "book" / "index.md")  # which quote the notebooks
_VALUE = re.compile(r'<(span|div) data-value="(?:(\w+):)?(\w+)">.*?</\1>', re.DOTALL)
_CITATION = re.compile(r"\[([^\[\]]*)\]\(\.\./book/bibliography\.md#([\w-]+)\)")
# What Markdown or MathJax would act on. An underscore inside a word is safe.
_MARKUP = re.compile(r"[\\`*\[\]<$|&~]|(?<!\w)_|_(?!\w)")


def glued(notebook: NotebookNode) -> dict[str, str]:
    """Return what a notebook's stored outputs hand to the prose, by name."""
    values = {}
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if record := output.get("metadata", {}).get("scrapbook"):
            text = output.data[f"{record['mime_prefix']}text/plain"]
            values[record["name"]] = ast.literal_eval(text)
    return values


def quoted_notebooks(notebook: NotebookNode) -> set[str]:
    """Return the names of the other notebooks whose results this one quotes."""
    texts = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return {found[2] for text in texts for found in _VALUE.finditer(text) if found[2]}


def _fold(cell: NotebookNode) -> None:
    """Fold in Jupyter the code that the site folds or leaves out, but for the parameters."""
    tags = set(cell.metadata.get("tags", []))
    cell.metadata.pop("jupyter", None)
    if tags & {"hide-input", "remove-cell"} and "parameters" not in tags:
        cell.metadata["jupyter"] = {"source_hidden": True}


def fill(notebook: NotebookNode, folder: Path) -> list[str]:
    """Bring a notebook's prose up to date, in place. Return what could not be filled in."""
    results = {None: glued(notebook)}
    for other in quoted_notebooks(notebook):
        path = folder / f"{other}.ipynb"
        results[other] = glued(read(path)) if path.exists() else {}
    problems = []

    def value(found: re.Match[str]) -> str:
        element, other, name = found.groups()
        if name not in results[other]:
            problems.append(f"{other or 'this notebook'} has no stored glue({name}=...)")
            return found[0]
        text = results[other][name]
        text = f"\n\n{text}\n\n" if element == "div" else _MARKUP.sub(r"\\\g<0>", text)
        return f"{found[0].partition('>')[0]}>{text}</{element}>"

    def citation(found: re.Match[str]) -> str:
        text, key = found.groups()
        if key not in references.entries():
            problems.append(f"references.bib has no entry {key}")
            return found[0]
        return f"[{references.label(key, narrative=',' not in text)}]{found[0].partition(']')[2]}"

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _CITATION.sub(citation, _VALUE.sub(value, cell.source))
        else:
            _fold(cell)
    return problems


def filled_page(path: Path) -> tuple[str, list[str]]:
    """Return a Markdown page with the notebooks' results written in, and what could not be."""
    page = new_notebook(cells=[new_markdown_cell(path.read_text(encoding="utf-8"))])
    problems = fill(page, NOTEBOOKS)
    return page.cells[0].source, problems


def refresh(paths: list[Path]) -> bool:
    """Fill in stored notebooks. Print what could not be filled in, and say whether all was."""
    complete = True
    for path in paths:
        notebook = read(path)
        before = deepcopy(notebook)
        for problem in fill(notebook, path.parent):
            print(f"{path.stem}: {problem}", file=sys.stderr)
            complete = False
        if notebook != before:
            store(notebook, path)
    for path in PAGES:
        text, problems = filled_page(path)
        for problem in problems:
            print(f"{path.name}: {problem}", file=sys.stderr)
            complete = False
        path.write_text(text, encoding="utf-8", newline="\n")
    references.BIBLIOGRAPHY.write_text(references.bibliography(), encoding="utf-8", newline="\n")
    return complete


def choose(description: str) -> dict[str, Path]:
    """Return the notebooks that the command line names, or else all of them."""
    paths = all_notebooks()
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("notebooks", nargs="*", help=f"any of {', '.join(paths)}; default: all")
    chosen = parser.parse_args().notebooks or list(paths)
    if unknown := set(chosen) - paths.keys():
        parser.error(f"the notebooks are {', '.join(paths)}, got {', '.join(sorted(unknown))}")
    return {name: paths[name] for name in chosen}


if __name__ == "__main__":
    sys.exit(not refresh(list(choose(__doc__).values())))
