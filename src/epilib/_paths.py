"""Where recordings and computed results are kept."""

import os
from pathlib import Path

from platformdirs import user_cache_path


class DataNotFoundError(FileNotFoundError):
    """A data set is not on this machine. The message says how to get it."""


def _folder(variable: str, default: str) -> Path:
    chosen = os.environ.get(variable)
    return Path(chosen).expanduser() if chosen else user_cache_path("epilib") / default


def data_folder() -> Path:
    """Return the folder of recordings, ``EPILIB_DATA``. It may be read-only or absent."""
    return _folder("EPILIB_DATA", "data")


def cache_folder() -> Path:
    """Return the folder of computed results, ``EPILIB_CACHE``. It is safe to delete."""
    return _folder("EPILIB_CACHE", "computed")


def same_file(a: Path, b: Path) -> bool:
    """Tell whether two paths lead to one file, through any kind of link."""
    try:
        return a.samefile(b)
    except OSError:
        return False
