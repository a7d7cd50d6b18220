"""A key that is equal for two calls only if they are sure to give the same result."""

import hashlib
import inspect
import site
import sys
import sysconfig
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from importlib import metadata
from os import PathLike
from pathlib import Path
from random import Random
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from epilib._fingerprint import code_fingerprint, modules_used

# Arguments, and attributes of estimators, that change no result.
_WITHOUT_EFFECT = frozenset({"n_jobs", "progress", "cache", "_last_shape"})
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
_PLAIN = (type(None), bool, int, float, complex, str, bytes)
# A path is not what its file holds, and using a random generator changes it.
_NEVER = (PathLike, Random, np.random.Generator, np.random.RandomState)
_INSTALLED = (
    *site.getsitepackages(),
    site.getusersitepackages(),
    sysconfig.get_path("stdlib"),
    str(Path(__file__).parent),
)


class _UnknownError(Exception):
    """Something cannot be identified with certainty, such as a notebook's function."""


@cache
def _installed_versions() -> list[str]:
    return [metadata.version(name) for name in _LIBRARIES.values()]


def _environment() -> Any:
    """Describe what every result depends on besides its arguments."""
    versions = _installed_versions()
    for name, version in zip(_LIBRARIES, versions, strict=True):
        running = getattr(sys.modules.get(name), "__version__", version)
        if running != version and name != "PyEMD":  # whose own number lags its releases
            raise _UnknownError  # it was upgraded while this process ran
    sklearn = sys.modules.get("sklearn")
    output = "default" if sklearn is None else sklearn.get_config()["transform_output"]
    return sys.version_info[:3], versions, output


def _is_users(value: Any) -> bool:
    """Say whether a function was written in a notebook or a script, whatever it calls itself."""
    if not isinstance(value, FunctionType):
        return False
    home = value.__globals__
    file = home.get("__file__")
    return home.get("__name__") == "__main__" or bool(file and not file.startswith(_INSTALLED))


def _is_patched(value: Any) -> bool:
    members = vars(value).values() if isinstance(value, type) else ()
    return _is_users(value) or any(map(_is_users, members))


def _is_constant(value: Any) -> bool:
    return type(value) in _PLAIN or (type(value) is tuple and all(map(_is_constant, value)))


def _running_code(modules: set[str]) -> Iterator[Any]:
    """Describe epilib's modules as they run: their files, and their constants as they are set."""
    for module in sorted(modules):
        if (fingerprint := code_fingerprint(module)) is None:
            raise _UnknownError
        yield module, fingerprint
    for module in sorted(set().union(*map(modules_used, modules)) & sys.modules.keys()):
        for name, value in list(vars(sys.modules[module]).items()):
            if _is_patched(value):
                raise _UnknownError
            if name.isupper() and module != __name__ and _is_constant(value):
                yield module, name, value


def _look_up(module: str, name: str) -> Any:
    found = sys.modules.get(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    return found


class _Describer:
    """Reduces values to nested tuples whose ``repr`` is equal only for equal values."""

    def __init__(self) -> None:
        self.modules: set[str] = set()  # of epilib, whose code was met

    def code(self, code: Any) -> Any:
        name = getattr(code, "__qualname__", code.__name__)
        # Some ufuncs name no module.
        module = getattr(code, "__module__", None) or (
            "numpy" if _look_up("numpy", name) is code else "scipy.special"
        )
        found = _look_up(module, name)
        # A wrapper may carry the name of what it wraps, so the name must lead back to the object.
        if code is not found and code is not getattr(found, "uncached", None):
            raise _UnknownError
        package = module.split(".")[0]
        file = getattr(sys.modules[module], "__file__", None)
        if package == "epilib":
            self.modules.add(module)
        elif package not in _LIBRARIES and package not in sys.stdlib_module_names:
            raise _UnknownError
        if _is_patched(code) or (file and not file.startswith(_INSTALLED)):
            raise _UnknownError
        return module, name

    def settings(self, settings: Mapping[str, Any]) -> Any:
        return self([item for item in settings.items() if item[0] not in _WITHOUT_EFFECT])

    def array(self, array: np.ndarray) -> Any:
        if array.dtype.hasobject:
            return array.shape, repr(array.dtype), self(array.tolist())
        return array.shape, repr(array.dtype), hashlib.sha256(array.tobytes()).hexdigest()

    def frame(self, frame: Any) -> Any:
        columns = [(name, str(column.dtype), column.to_numpy()) for name, column in frame.items()]
        if any(kind == "category" for _, kind, _ in columns):
            raise _UnknownError  # the values do not show the categories or their order
        return self([frame.index.to_numpy(), columns])

    def __call__(self, value: Any) -> Any:
        kind = type(value)
        if kind in _PLAIN:
            return repr(value)
        if kind is np.ndarray or isinstance(value, np.generic):
            return kind.__name__, self.array(np.asarray(value))
        if kind in (list, tuple):
            return kind.__name__, *map(self, value)
        if kind in (set, frozenset):
            return kind.__name__, sorted(repr(self(item)) for item in value)
        if kind is _look_up("pandas", "DataFrame"):
            return "DataFrame", self.frame(value)
        if isinstance(value, _NEVER) or (kind is dict and value.get("random_state", 0) is None):
            raise _UnknownError
        if kind is dict:
            return "dict", self(list(value.items()))
        if callable(value) and hasattr(value, "__name__"):
            owner = getattr(value, "__self__", None)
            if owner is None or isinstance(owner, ModuleType):
                return self.code(value)
            function = self.code(value.__func__) if inspect.ismethod(value) else value.__name__
            return "method", function, self(owner)
        if hasattr(value, "get_params") and hasattr(value, "__dict__"):
            return self.code(kind), self.settings(vars(value))
        try:
            parts = value.__reduce_ex__(2)
        except Exception:
            raise _UnknownError from None
        listed = [list(part) if isinstance(part, Iterator) else part for part in parts[1:]]
        return self.code(kind), self(parts if isinstance(parts, str) else listed)


def key_of(function: Callable[..., Any], arguments: Mapping[str, Any]) -> str | None:
    """Return the key of a call, or None if any part of it cannot be identified with certainty."""
    describe = _Describer()
    try:
        call = describe(function), describe.settings(arguments)
        text = repr((call, list(_running_code(describe.modules)), _environment()))
    except (_UnknownError, RecursionError):
        return None
    return hashlib.sha256(text.encode()).hexdigest()[:32]
