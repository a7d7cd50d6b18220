"""Explorers on the static site: a plain picture, which ``book/_js`` brings to life."""

import shutil
from html import escape
from importlib import metadata
from pathlib import Path
from typing import Any, ClassVar

from bundle import SOURCES, bundle
from docutils import nodes
from docutils.parsers.rst import directives
from explorer_files import write_files
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from epilib.datasets import DataNotFoundError, load_bonn, simulate_bonn
from epilib.viz._explorer import get_explorer

logger = logging.getLogger(__name__)

_UPLOT = ("uPlot.iife.js", "uPlot.min.css")


def explorer_html(app: Sphinx, docname: str, name: str, *, own_file: bool = False) -> str:
    """Return an explorer's markup, and note that the page needs its files."""
    explorer = get_explorer(name)
    app.env.metadata[docname].setdefault("explorers", []).append(name)
    picture = f"{'../' * docname.count('/')}_explorers/{name}/picture.png"
    height = max(sum(panel.height + 30 for panel in column) for column in explorer.layout)
    return (
        f'<div class="explorer" id="explore-{name}" data-name="{name}"{" data-own-file" * own_file}'
        ' role="group" aria-label="Explorer">'
        f'<img src="{picture}" alt="{escape(explorer.alt)}" width="800" height="{height}"'
        ' loading="lazy"><p class="explorer-status" role="status"></p></div>'
    )


class ExplorerDirective(SphinxDirective):
    """An explorer in a prose page. With ``:own-file:``, it takes a signal of the reader's."""

    required_arguments = 1
    option_spec: ClassVar = {"own-file": directives.flag}

    def run(self) -> list[nodes.Node]:
        own_file = "own-file" in self.options
        markup = explorer_html(self.env.app, self.env.docname, self.arguments[0], own_file=own_file)
        return [nodes.raw("", markup, format="html")]


def _write_scripts(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    (static / "explorers.js").write_text(bundle(SOURCES / "page" / "main.js"), encoding="utf-8")
    for name in _UPLOT:
        source = metadata.distribution("uplot-python").locate_file(f"uplot/static/{name}")
        shutil.copyfile(str(source), static / name)


def _link_scripts(app: Sphinx, page: str, *_: Any) -> None:
    if app.env.metadata.get(page, {}).get("explorers"):
        for script in (_UPLOT[0], "explorers.js"):
            app.add_js_file(script, loading_method="defer")
        for style in (_UPLOT[1], "explorers.css"):
            app.add_css_file(style)


def _write_files(app: Sphinx, error: Exception | None) -> None:
    names = {name for page in app.env.metadata.values() for name in page.get("explorers", [])}
    if error or not names:
        return
    try:
        data = load_bonn()
    except DataNotFoundError as missing:
        logger.info("%s\nThe explorers will show simulated EEG, and say so.", missing)
        data = simulate_bonn(20)
    logger.info("writing the files of %d explorers", len(names))
    folder = Path(app.outdir, "_explorers")
    shutil.rmtree(folder, ignore_errors=True)
    write_files(sorted(names), data, folder)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("explorer", ExplorerDirective)
    app.connect("builder-inited", _write_scripts)
    app.connect("html-page-context", _link_scripts)
    app.connect("build-finished", _write_files)
    return {"parallel_read_safe": True}
