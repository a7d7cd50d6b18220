"""The API reference: every name in the ``__all__`` of every public module."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

# scikit-learn writes these into each estimator's class.
_INHERITED = "   :exclude-members: set_fit_request, set_score_request, set_transform_request"


def public_modules(name: str) -> Iterator[ModuleType]:
    """Yield a module and the public modules below it."""
    module = importlib.import_module(name)
    yield module
    for found in pkgutil.iter_modules(getattr(module, "__path__", [])):
        if not found.name.startswith("_"):
            yield from public_modules(f"{name}.{found.name}")


def _entries(module: ModuleType) -> Iterator[str]:
    yield from (f".. rubric:: {module.__name__}", "", f".. automodule:: {module.__name__}", "")
    for name in getattr(module, "__all__", []):
        value = getattr(module, name)
        if inspect.isclass(value):
            yield from (f".. autoclass:: {name}", "   :members:", _INHERITED, "")
        elif callable(value):
            yield from (f".. autofunction:: {name}", "")
        else:
            yield from (f".. py:data:: {name}", "", f"   ``{value!r}``", "")


class Api(SphinxDirective):
    """Document a package and its public modules. Use it inside ``eval-rst``."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        lines = [line for module in public_modules(self.arguments[0]) for line in _entries(module)]
        holder = nodes.container()
        self.state.nested_parse(StringList(lines, "api"), 0, holder)
        return holder.children


def _lighten(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Sphinx wraps every word of code in a span, which makes this long page too heavy."""
    if page == "book/api":
        context["body"] = re.sub(r'<span class="pre">([^<]*)</span>', r"\1", context["body"])


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _lighten)
    app.add_directive("api", Api)
    return {"parallel_read_safe": True}
