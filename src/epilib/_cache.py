"""Results kept on disk, keyed by data, parameters and code.

An entry is the SHA-256 of a pickle followed by that pickle. One that is cut short, altered or
unreadable is computed again, so the folder may be deleted at any time.
"""

import contextlib
import functools
import hashlib
import inspect
import os
import pickle
import uuid
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from epilib._identity import key_of
from epilib._paths import cache_folder

P = ParamSpec("P")
T = TypeVar("T")

_DIGEST_SIZE = hashlib.sha256().digest_size


def _read(entry: Path) -> tuple[Any] | None:
    with contextlib.suppress(Exception):  # a bad pickle can raise anything
        content = memoryview(entry.read_bytes())
        digest, payload = content[:_DIGEST_SIZE], content[_DIGEST_SIZE:]
        if hashlib.sha256(payload).digest() == digest:
            return (pickle.loads(payload),)
    return None


def _write(entry: Path, result: Any) -> None:
    payload = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
    draft = entry.with_name(f"{uuid.uuid4().hex}.part")
    try:
        entry.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.writelines([hashlib.sha256(payload).digest(), payload])
        draft.replace(entry)
    except OSError as error:
        warnings.warn(
            f"Results are not cached, because {cache_folder()} cannot be written "
            f"({os.strerror(error.errno or 0)}). Set EPILIB_CACHE to another folder.",
            stacklevel=3,
        )
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Keep the results of a pure, module-level epilib function on disk.

    A call is computed and not stored if it involves code from outside epilib and its libraries, or
    code of epilib that was edited or patched since it was imported.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        key = key_of(function, call.arguments)
        if key is None:
            return function(*args, **kwargs)
        entry = cache_folder() / function.__name__.strip("_") / f"{key}.bin"
        if stored := _read(entry):
            return stored[0]
        result = function(*args, **kwargs)
        # A worker process may have imported a file that was edited meanwhile.
        if key_of(function, call.arguments) == key:
            _write(entry, result)
        return result

    recall.uncached = function  # type: ignore[attr-defined]
    return recall
