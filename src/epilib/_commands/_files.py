"""Choose where a command writes, so that nothing of the user's is lost."""

import argparse
import itertools
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from epilib._paths import same_file

PICTURES = (".png", ".svg", ".pdf")
_LONGEST_HEADING = 4096  # characters


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force", action="store_true", help="replace an output that exists, but never an input"
    )


def _check_writable(path: Path, flag: str) -> None:
    if path.is_dir():
        raise ValueError(f"{flag} must name a file, but {path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"{flag} must lie in a folder that exists, but {path.parent} does not")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"{flag} must be writable, but {path} is not")


def _loses_nothing(path: Path, own_tables: Iterable[Sequence[str]]) -> bool:
    if not path.exists():
        return not os.path.lexists(path)
    if path.stat().st_size == 0:
        return True
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        heading = file.readline(_LONGEST_HEADING).strip()
    return heading in (",".join(columns) for columns in own_tables)


def check_output(
    path: Path,
    flag: str,
    endings: Sequence[str] = (),
    *,
    inputs: Iterable[Path] = (),
    force: bool = False,
    own_tables: Iterable[Sequence[str]] = (),
) -> Path:
    """Return a path that the user gave, if it may be written. Ask before the work, not after it.

    An input is never replaced. Another file is replaced if it is empty, if it has exactly the
    columns of one of ``own_tables``, or if the user gave ``--force``.
    """
    path = path.expanduser()
    if path.exists() and any(same_file(path, source) for source in inputs):
        raise ValueError(f"{flag} must not be one of the input files, but {path} is")
    _check_writable(path, flag)
    if endings and path.suffix.lower() not in endings:
        raise ValueError(f"{flag} must end in {' or '.join(endings)}, got {path.name!r}")
    if not force and not _loses_nothing(path, own_tables):
        raise ValueError(f"{path} exists: give another {flag}, or --force to replace it")
    return path


def free_name(folder: Path, stem: str, ending: str, flag: str) -> Path:
    """Return a default output that does not exist yet, numbering it if need be."""
    numbers = itertools.chain([""], (f"-{n}" for n in itertools.count(2)))
    paths = (folder / f"{stem}{number}{ending}" for number in numbers)
    path = next(path for path in paths if not os.path.lexists(path))
    _check_writable(path, flag)
    return path


def as_text(cell: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
