"""Turn the notebooks' stored outputs into explorers and downloads."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from explorers import explorer_html
from sphinx.application import Sphinx


def _publish(app: Sphinx, docname: str, name: str, content: bytes) -> str:
    """Write a file into the site, and return its address from the page."""
    path = Path(app.outdir, "_results", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return f"{'../' * docname.count('/')}_results/{name}"


def _csv_name(docname: str, csv: str, taken: set[str]) -> str:
    rows = [line.split(",")[:2] for line in csv.splitlines()[1:]]
    shared = [column[0] for column in zip(*rows, strict=False) if len(set(column)) == 1]
    words = dict.fromkeys([Path(docname).name, *shared])
    name = re.sub(r"\W+", "-", " ".join(words).lower())
    while name in taken:
        name += "-more"
    taken.add(name)
    return f"{name}.csv"


def _rewrite(app: Sphinx, docname: str, source: list[str]) -> None:
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    taken: set[str] = set()
    for output in (output for cell in notebook["cells"] for output in cell.get("outputs", [])):
        data = output.get("data", {})
        if name := output.get("metadata", {}).get("epilib", {}).get("explorer"):
            output["data"] = {"text/html": explorer_html(app, docname, name)}
        elif csv := "".join(data.pop("text/csv", "")):
            address = _publish(app, docname, _csv_name(docname, csv, taken), csv.encode())
            link = f'<p class="download"><a href="{address}" download>Download as CSV</a></p>'
            # Inside the table's own box, so that the link folds away with it.
            data["text/html"] = f"{link}</div>".join("".join(data["text/html"]).rsplit("</div>", 1))
    source[0] = json.dumps(notebook)


def _load_images_lazily(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for image in doctree.findall(nodes.image):
        image["loading"] = "lazy"


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _rewrite)
    app.connect("doctree-resolved", _load_images_lazily)
    return {"parallel_read_safe": True}
