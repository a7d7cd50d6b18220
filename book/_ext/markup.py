"""Turn the plain Markdown that reads well in Jupyter and on GitHub into MyST for the site."""

import json
import re
import textwrap
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

Cell = dict[str, Any]

_CAPTION = "**Figure.** "
_TERM = re.compile(r"\[([^\[\]]+)\]\(\.\./book/glossary\.md#([\w-]+)\)")
_CITATION = re.compile(r"\[([^\[\]]+)\]\(\.\./book/bibliography\.md#([\w-]+)\)")
_VALUE = re.compile(r'<span data-value="[\w:]+">(.*?)</span>', re.DOTALL)
_BOX = re.compile(r"^> \*\*([^*\n]+)\*\*\n>\n((?:>.*\n?)+)", re.MULTILINE)
# A phone shows these figures whole at first, because half of one would mislead.
_VERDICTS = re.compile(r"\bplot_(verdicts|comparison)\(")
_ENTRY = re.compile(r"^### (?:<span .*?>)?([^<\n]+).*\n\n((?:.+\n)+)", re.MULTILINE)


def terms_of(glossary: str) -> dict[str, str]:
    """Return the glossary's terms by the anchors of their headings."""
    return {term.lower().replace(" ", "-"): term for term, _ in _ENTRY.findall(glossary)}


def meanings_of(glossary: str) -> dict[str, str]:
    """Return what each term means, as plain text."""
    plain = (re.sub(r"\]\(.*?\)|[\[*$`]", "", text) for _, text in _ENTRY.findall(glossary))
    terms = terms_of(glossary).values()
    return {term: " ".join(text.split()) for term, text in zip(terms, plain, strict=True)}


def _admonition(box: re.Match[str]) -> str:
    title, body = box[1], re.sub(r"^> ?", "", box[2], flags=re.MULTILINE)
    is_standard = title in ("Note", "Tip", "Warning")
    directive = f"{{{title.lower()}}}" if is_standard else f"{{admonition}} {title}"
    return f":::{directive}\n{body.rstrip()}\n:::\n"


def to_myst(text: str, terms: dict[str, str]) -> str:
    """Rewrite links to terms and references as roles, and titled quotations as admonitions."""
    # An unknown term or key is passed on, so that Sphinx warns of it.
    text = _TERM.sub(lambda link: f"{{term}}`{link[1]} <{terms.get(link[2], link[2])}>`", text)
    text = _CITATION.sub(
        lambda link: f"{{cite:{'alp' if ',' in link[1] else 't'}}}`{link[2]}`", text
    )
    text = _BOX.sub(_admonition, _VALUE.sub(r"\1", text))
    return re.sub(r"(?<=\d)\s%", "\N{NO-BREAK SPACE}%", text)


def _glossary(page: str, terms: dict[str, str]) -> str:
    page = to_myst(page.replace("](#", "](../book/glossary.md#"), terms)
    entries = (f"{term}\n{textwrap.indent(text, '  ')}\n" for term, text in _ENTRY.findall(page))
    return f"{page.partition('### ')[0]}```{{glossary}}\n:sorted:\n\n{''.join(entries)}```\n"


def _is_glue(output: dict[str, Any]) -> bool:
    """Say whether an output only holds values that the prose has already."""
    html = "".join(output.get("data", {}).get("text/html", ""))
    return "scrapbook" in output.get("metadata", {}) or "values for the text</small>" in html


def _site_cells(cells: list[Cell], terms: dict[str, str]) -> list[Cell]:
    kept: list[Cell] = []
    for cell in cells:
        before = kept[-1]["metadata"] if kept else {}
        if cell["cell_type"] == "markdown":
            cell["source"] = to_myst("".join(cell["source"]), terms)
            if "alt" in before and cell["source"].startswith(_CAPTION):
                caption = " ".join(cell["source"].removeprefix(_CAPTION).split("\n"))
                before["mystnb"]["figure"] = {"caption": caption}
                before["mystnb"]["image"] = {"alt": before["alt"]}
                if _VERDICTS.search("".join(kept[-1]["source"])):
                    before["mystnb"]["image"]["classes"] = "whole"
                continue
        else:
            tags = cell["metadata"].get("tags", [])
            what = "this chapter's parameters" if "parameters" in tags else "the code"
            prompts = {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}
            cell["metadata"]["mystnb"] = prompts
            cell["outputs"] = [output for output in cell["outputs"] if not _is_glue(output)]
            if "exercise" in before.get("tags", []):  # a check has nothing to say of a stub
                cell["outputs"] = []
        kept.append(cell)
    return kept


def _rewrite(app: Sphinx, docname: str, source: list[str]) -> None:
    terms = terms_of(Path(app.srcdir, "book", "glossary.md").read_text(encoding="utf-8"))
    if docname == "book/glossary":
        source[0] = _glossary(source[0], terms)
    elif docname == "book/bibliography":
        source[0] = "# Bibliography\n\n```{bibliography}\n```\n"
    elif str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        source[0] = json.dumps(notebook | {"cells": _site_cells(notebook["cells"], terms)})


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _rewrite)
    return {"parallel_read_safe": True}
