"""Choose where a command writes, so that nothing of the user's is lost."""

import argparse
import itertools
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from epilib._commands._output import check_writable

PICTURES = (".png", ".svg", ".pdf")


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force", action="store_true", help="replace an output that exists, but never an input"
    )


def same_file(a: Path, b: Path) -> bool:
    """Tell whether two paths lead to one file, through any kind of link."""
    try:
        return a.samefile(b)
    except OSError:
        return False


def check_output(
    path: Path, flag: str, endings: Sequence[str], *, inputs: Iterable[Path], force: bool
) -> Path:
    """Return a path that the user gave, if it may be written."""
    path = path.expanduser()
    if path.exists() and any(same_file(path, source) for source in inputs):
        raise ValueError(f"{flag} must not be one of the input files, but {path} is")
    check_writable(path, flag)
    if path.suffix.lower() not in endings:
        raise ValueError(f"{flag} must end in {' or '.join(endings)}, got {path.name!r}")
    if os.path.lexists(path) and not force:
        raise ValueError(f"{path} exists: give another {flag}, or --force to replace it")
    return path


def free_name(folder: Path, stem: str, ending: str, flag: str) -> Path:
    """Return a default output that does not exist yet, numbering it if need be."""
    numbers = itertools.chain([""], (f"-{n}" for n in itertools.count(2)))
    paths = (folder / f"{stem}{number}{ending}" for number in numbers)
    path = next(path for path in paths if not os.path.lexists(path))
    check_writable(path, flag)
    return path


def as_text(cell: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
