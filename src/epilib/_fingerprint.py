"""A hash of the code that a module runs: its own, and that of the epilib modules it imports."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent.parent


def _source_of(module: str) -> Path | None:
    stem = _ROOT.joinpath(*module.split("."))
    candidates = (stem / "__init__.py", stem.with_suffix(".py"))
    return next((path for path in candidates if path.is_file()), None)


@cache
def _parse(module: str) -> tuple[str, tuple[tuple[str, str], ...]]:
    """Return a module's code without comments or docstrings, and its (module, name) imports."""
    source = _source_of(module)
    if source is None:
        return "", ()
    tree = ast.parse(source.read_bytes())
    imports: list[tuple[str, str]] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module:
            imports += [(node.module, alias.name) for alias in node.names]
        elif isinstance(node, ast.Import):
            imports += [(alias.name, "*") for alias in node.names]
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
            node
        ):
            del node.body[0]
    return ast.dump(tree), tuple(pair for pair in imports if pair[0].split(".")[0] == "epilib")


def _home(module: str, name: str) -> str:
    """Follow a name through re-exports to the module that defines it."""
    if _source_of(f"{module}.{name}"):
        return f"{module}.{name}"
    origins = [origin for origin, imported in _parse(module)[1] if imported == name != "*"]
    return _home(origins[0], name) if origins and origins[0] != module else module


def _closure(module: str, seen: set[str]) -> Iterator[str]:
    if module not in seen:
        seen.add(module)
        yield module
        for origin, name in _parse(module)[1]:
            yield from _closure(_home(origin, name), seen)


@cache
def code_fingerprint(module: str) -> str:
    """Hash an epilib module with all that it imports from epilib, directly or not."""
    code = [f"{name}\n{_parse(name)[0]}" for name in sorted(_closure(module, set()))]
    return hashlib.sha256("\n".join(code).encode()).hexdigest()
