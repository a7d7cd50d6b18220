"""Explorers on the static site: native controls that swap pictures drawn at build time."""

import json
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from explorer_states import draw_states, file_name
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from epilib.datasets import DataNotFoundError, load_bonn, simulate_bonn
from epilib.viz._explorer import Choice, Slider, get_explorer
from epilib.viz._style import STYLE

logger = logging.getLogger(__name__)


def _control(control: Choice) -> str:
    label = escape(control.label)
    if isinstance(control, Slider):
        field = (
            f'<input type="range" min="0" max="{len(control.values) - 1}" value="{control.start}"'
            f' aria-label="{label}" data-texts="{escape(json.dumps(control.texts))}">'
            f"<output>{escape(control.texts[control.start])}</output>"
        )
    else:
        options = "".join(
            f'<option value="{i}"{" selected" * (i == control.start)}>{escape(text)}</option>'
            for i, text in enumerate(control.texts)
        )
        field = f'<select aria-label="{label}">{options}</select>'
    return f"<label><span>{label}</span>{field}</label>"


def explorer_html(app: Sphinx, docname: str, name: str) -> str:
    """Return an explorer's markup, and note that the page needs its states."""
    explorer = get_explorer(name)
    app.env.metadata[docname].setdefault("explorers", []).append(name)
    folder = f"{'../' * docname.count('/')}_explorers/{name}/"
    width, height = (round(inches * STYLE["figure.dpi"]) for inches in explorer.size)
    controls = "".join(map(_control, explorer.controls.values()))
    return (
        f'<div class="explorer" data-states="{folder}">'
        f'<form class="explorer-controls" autocomplete="off" hidden>{controls}</form>'
        f'<img src="{folder}{file_name(explorer.start)}" alt="{escape(explorer.alt)}"'
        f' width="{width}" height="{height}" loading="lazy">'
        '<p class="explorer-status" role="status"></p></div>'
    )


class ExplorerDirective(SphinxDirective):
    """An explorer in a prose page."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        markup = explorer_html(self.env.app, self.env.docname, self.arguments[0])
        return [nodes.raw("", markup, format="html")]


def _draw(app: Sphinx, error: Exception | None) -> None:
    names = {name for page in app.env.metadata.values() for name in page.get("explorers", [])}
    if error or not names:
        return
    try:
        data = load_bonn()
    except DataNotFoundError as missing:
        logger.info("%s\nThe explorers will show simulated EEG, and say so.", missing)
        data = simulate_bonn(20)
    logger.info("drawing the states of %d explorers", len(names))
    draw_states(sorted(names), data, Path(app.outdir, "_explorers"))


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("explorer", ExplorerDirective)
    app.connect("build-finished", _draw)
    return {"parallel_read_safe": True}
