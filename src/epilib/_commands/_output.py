"""Checks on the files that commands write."""

import os
from pathlib import Path


def check_writable(path: Path | None, flag: str = "--out") -> None:
    """Refuse an output path before a long computation, and not after it."""
    if path is None:
        return
    if path.is_dir():
        raise ValueError(f"{flag} must name a file, but {path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"{flag} must lie in a folder that exists, but {path.parent} does not")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"{flag} must be writable, but {path} is not")
