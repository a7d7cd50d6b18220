"""Call the libraries that decode files, and say plainly what went wrong in them."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType


def optional_library(module: str, path: Path, kind: str) -> ModuleType:
    """Import a library of the extra ``formats``, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        # A ValueError, so that a corpus lists the file among its failures and reads the others.
        raise ValueError(
            f'{path}: {kind} files are read with {module}. Run: pip install "epilib[formats]"'
        ) from error


@contextmanager
def blame_file(name: object, problem: str) -> Iterator[None]:
    """Report the many kinds of error that a library raises on a damaged file as one kind.

    Running out of memory is no fault of the file's.
    """
    try:
        yield
    except MemoryError as error:
        raise MemoryError(f"there is not enough memory to read {name}") from error
    except Exception as error:
        raise ValueError(f"{name} {problem}: {str(error) or repr(error)}") from error
