"""A hash of the code that a module runs: its own, and that of the epilib modules it imports.

The files on disk are the running code only while they stay as they were when epilib was imported,
so this module notes their state then, and gives no hash for code that has changed since.
"""

import ast
import hashlib
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent


class _ChangedError(Exception):
    """A source file is not as it was when epilib was imported."""


def _state(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size


def _name_of(path: Path) -> str:
    return ".".join(["epilib", *path.relative_to(_PACKAGE).with_suffix("").parts])


_SOURCES = {_name_of(path).removesuffix(".__init__"): path for path in _PACKAGE.rglob("*.py")}
_AT_IMPORT = {module: _state(path) for module, path in _SOURCES.items()}


class _Source(NamedTuple):
    code: str  # without comments or docstrings
    imports: list[tuple[str, str]]  # the module and the name of each import from epilib
    passed_on: dict[str, tuple[str, str]]  # for each name that it only re-exports, the origin


def _check_unchanged(module: str) -> None:
    if module not in _SOURCES or _state(_SOURCES[module]) != _AT_IMPORT[module]:
        raise _ChangedError


@cache
def _parse(module: str) -> _Source:
    _check_unchanged(module)
    path = _SOURCES[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    tree = ast.parse(path.read_bytes())
    imports, defined = [], set()
    origins: dict[str, tuple[str, str]] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            imports += [(origin, alias.name) for alias in node.names]
            origins |= {alias.asname or alias.name: (origin, alias.name) for alias in node.names}
        elif isinstance(node, ast.Import):
            imports += [(alias.name, "*") for alias in node.names]
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            defined.add(getattr(node, "name", "*"))
            if ast.get_docstring(node):
                del node.body[0]
    own = [pair for pair in imports if pair[0].split(".")[0] == "epilib"]
    passed_on = {
        name: pair for name, pair in origins.items() if pair in own and name not in defined
    }
    return _Source(ast.dump(tree), own, passed_on)


def _home(module: str, name: str, read: set[str]) -> str:
    """Follow a name through re-exports to the module that defines it."""
    if f"{module}.{name}" in _SOURCES:
        return f"{module}.{name}"
    read.add(module)
    origin = _parse(module).passed_on.get(name)
    return module if origin is None or origin[0] == module else _home(*origin, read)


class _Closure(NamedTuple):
    digest: str
    modules: frozenset[str]  # whose code runs
    read: frozenset[str]  # those, and the ones that only pass names on


@cache
def _closure(module: str) -> _Closure:
    found: set[str] = set()
    read: set[str] = set()
    waiting = {module}
    while waiting:
        found.add(current := waiting.pop())
        waiting |= {_home(*pair, read) for pair in _parse(current).imports} - found
    code = "\n".join(f"{name}\n{_parse(name).code}" for name in sorted(found))
    digest = hashlib.sha256(code.encode()).hexdigest()
    return _Closure(digest, frozenset(found), frozenset(found | read))


def code_fingerprint(module: str) -> str | None:
    """Hash an epilib module with all that it imports from epilib, directly or not.

    The result is None if one of those files has changed since epilib was imported.
    """
    try:
        closure = _closure(module)
        for name in closure.read:
            _check_unchanged(name)
    except (_ChangedError, SyntaxError):
        return None
    return closure.digest


def modules_used(module: str) -> frozenset[str]:
    """Return the modules that stand behind a fingerprint."""
    return _closure(module).modules
