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
import sys
import uuid
import warnings
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from epilib._fingerprint import code_fingerprint
from epilib._paths import cache_folder

P = ParamSpec("P")
T = TypeVar("T")

_WITHOUT_EFFECT = frozenset({"n_jobs", "progress", "cache"})
# Libraries whose version stands for their code. Any other code could change unseen.
_LIBRARIES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "sklearn": "scikit-learn",
    "numba": "numba",
    "pandas": "pandas",
    "PyEMD": "EMD-signal",
    "vmdpy": "vmdpy",
    "edfio": "edfio",
}
_DIGEST_SIZE = hashlib.sha256().digest_size


class _NoKeyError(Exception):
    """An argument holds code whose changes cannot be tracked, such as a notebook's function."""


@functools.cache
def _versions() -> list[str]:
    return [metadata.version(name) for name in _LIBRARIES.values()]


def _describe_code(code: Any) -> Any:
    module = getattr(code, "__module__", None) or "numpy"  # some ufuncs name no module
    name = getattr(code, "__qualname__", code.__name__)
    package = module.split(".")[0]
    if "<" not in name:  # a lambda or a closure is more than its name
        if package == "epilib":
            return module, name, code_fingerprint(module)
        if package in _LIBRARIES or package in sys.stdlib_module_names:
            return module, name
    raise _NoKeyError


def _describe(value: Any) -> Any:
    """Reduce a value to nested tuples whose ``repr`` is equal only for equal values."""
    if value is None or isinstance(value, str | bytes | int | float | complex | np.generic):
        return repr(value)
    if isinstance(value, np.ndarray):
        if value.dtype.hasobject:
            return value.shape, _describe(value.tolist())
        return value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, dict):
        kept = [item for item in value.items() if item[0] not in _WITHOUT_EFFECT]
        return "dict", _describe(kept)
    if isinstance(value, set | frozenset):
        return "set", sorted(repr(_describe(item)) for item in value)
    if type(value) in (list, tuple):
        return type(value).__name__, *map(_describe, value)
    if inspect.ismethod(value):
        return value.__name__, _describe(value.__self__)
    if callable(value) and hasattr(value, "__name__"):
        return _describe_code(value)
    kind = _describe_code(type(value))
    if hasattr(value, "get_params") and not hasattr(value, "n_features_in_"):
        return kind, _describe(value.get_params(deep=False))
    try:
        parts = value.__reduce_ex__(2)
    except TypeError:
        raise _NoKeyError from None
    return kind, _describe([list(p) if hasattr(p, "__next__") else p for p in parts[1:]])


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

    A call whose arguments hold code from outside epilib and its libraries is never cached.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        try:
            key = repr((_describe(function), _describe(dict(call.arguments)), _versions()))
        except _NoKeyError:
            return function(*args, **kwargs)
        name = hashlib.sha256(key.encode()).hexdigest()[:32]
        entry = cache_folder() / function.__name__.strip("_") / f"{name}.bin"
        if stored := _read(entry):
            return stored[0]
        result = function(*args, **kwargs)
        _write(entry, result)
        return result

    return recall
