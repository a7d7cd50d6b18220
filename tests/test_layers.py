"""Imports run one way, and reach another package only through what it exports."""

import ast
from pathlib import Path

import pytest

import epilib

PACKAGE = Path(epilib.__file__).parent
LAYERS = "io datasets decompose features classifiers evaluation papers studies viz".split()  # noqa: SIM905
LAYERS += ["exercises", "_bench", "_commands", "cli", "__main__"]
DRAWING = ("matplotlib", "ipywidgets")


def imports(source, place):
    """Yield the dotted path of all that a module imports, by statement or by a call."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = ["epilib", *place][: -node.level] if node.level else []
            module = start + (node.module.split(".") if node.module else [])
            yield from ([*module, alias.name] for alias in node.names)
        elif isinstance(node, ast.Call) and node.args:
            called, name = ast.unparse(node.func).split(".")[-1], node.args[0]
            if isinstance(name, ast.JoinedStr):
                name = name.values[0]
            if called in ("import_module", "__import__") and isinstance(name, ast.Constant):
                yield name.value.strip(".").split(".")


def breaches(source, place):
    """List what is wrong with the imports of the module at a place, such as ("io", "_edf")."""
    above = LAYERS[LAYERS.index(place[0]) + 1 :] if place[0] in LAYERS else LAYERS
    found = []
    for library, *path in imports(source, place):
        if library in DRAWING and place[0] != "viz":
            found.append(f"draws with {library}")
        if library != "epilib" or not path:
            continue
        if path[0] in above:
            found.append(f"looks up to {path[0]}")
        # A private name belongs to the package that holds it, and epilib's own serve everyone.
        private = [k for k, name in enumerate(path) if name[0] == "_"]
        homes = [path[: k if PACKAGE.joinpath(*path[:k]).is_dir() else k - 1] for k in private]
        if any(tuple(home) != place[: len(home)] for home in homes):
            found.append(f"reaches into {'.'.join(path)}")
    return found


def test_the_package_keeps_its_layers():
    found = {
        str(place): wrong
        for path in PACKAGE.rglob("*.py")
        if (
            wrong := breaches(
                path.read_bytes(), (place := path.relative_to(PACKAGE)).with_suffix("").parts
            )
        )
    }
    assert not found


@pytest.mark.parametrize(
    ("place", "source"),
    [
        (("_validation",), "import_module('epilib.io')"),
        (("io", "_edf"), "importlib.import_module(f'epilib.papers.{name}')"),
        (("io", "_edf"), "from ..datasets import Bonn"),
        (("io", "_edf"), "def f(): import matplotlib.pyplot"),
        (("datasets", "_corpus"), "from epilib.io._edf import open_edf"),
        (("datasets", "_corpus"), "from epilib.io import _edf"),
        (("papers", "lu2018", "_data"), "from epilib.papers.yang2019._pipeline import FEATURES"),
    ],
)
def test_a_breach_is_seen(place, source):
    assert breaches(source, place)
