"""Ease reading on the site: terms carry their meanings, and equations can wrap on a phone."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from markup import meanings_of
from sphinx.application import Sphinx


def split_equation(tex: str) -> list[str]:
    r"""Split at each ``\qquad`` that no brace, bracket or environment encloses."""
    parts, depth, start = [], 0, 0
    for token in re.finditer(r"\\[a-zA-Z]+|\\.|[{}]", tex):
        depth += token[0] in ("{", r"\left", r"\begin")
        depth -= token[0] in ("}", r"\right", r"\end")
        if token[0] == r"\qquad" and depth == 0:
            parts.append(tex[start : token.start()])
            start = token.end()
    return [part.strip() for part in (*parts, tex[start:]) if part.strip()]


def _wrap_equations(app: Sphinx, doctree: nodes.document) -> None:
    for block in list(doctree.findall(nodes.math_block)):
        parts = split_equation(block.astext())
        if len(parts) > 1 and not (block.get("nowrap") or block.get("number")):
            blocks = [nodes.math_block(part, part, nowrap=False, number=None) for part in parts]
            block.replace_self(nodes.container("", *blocks, classes=["equations"]))


def _explain_terms(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    meanings = meanings_of(Path(app.srcdir, "book", "glossary.md").read_text(encoding="utf-8"))
    by_anchor = {f"term-{term.replace(' ', '-')}": text for term, text in meanings.items()}
    for link in doctree.findall(nodes.reference):
        anchor = link.get("refid") or link.get("refuri", "").partition("#")[2]
        if anchor in by_anchor:
            link["reftitle"] = by_anchor[anchor]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", _wrap_equations)
    app.connect("doctree-resolved", _explain_terms)
    return {"parallel_read_safe": True}
