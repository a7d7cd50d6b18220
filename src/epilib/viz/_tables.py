"""Published values and claims beside our findings, as tables for a notebook and for the site."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from epilib.evaluation import OUTCOMES, VERDICTS, counted, number, readable
from epilib.papers import about, list_papers

_SIGNS = dict(zip(VERDICTS, "✓≈✗–", strict=True))
_LOOKS_LIKE = dict(zip(OUTCOMES, VERDICTS, strict=True))
_LONG = 24  # rows, beyond which a table scrolls


def paper_name(key: str) -> str:
    """Return "Yang 2019" for "yang2019", and any other text as it is."""
    return about(key)["name"] if key in list_papers() else key


def _cells(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def _badge(text: str, count: str = "") -> str:
    verdict = _LOOKS_LIKE.get(text, text)
    return (
        f'<span class="verdict {verdict.replace(" ", "-")}">{_SIGNS[verdict]} {count}{text}</span>'
    )


def _titles(comparison: pd.DataFrame) -> str:
    papers = comparison.paper.unique() if "paper" in comparison else []
    known = about(papers[0])["tables"] if len(papers) == 1 and papers[0] in list_papers() else {}
    names = comparison.table.unique()
    if len(names) == 1 and names[0] in known:
        return f"<b>{escape(names[0])}</b> {escape(known[names[0]])}"
    return f"<b>{escape(', '.join(names))}</b>"


def _causes(comparison: pd.DataFrame, marks: list[str]) -> list[str]:
    """Return a cell a row: the grade, with the mark of its note, and our value under the cause."""
    cells = []
    for row, mark in zip(comparison.itertuples(), marks, strict=True):
        explained = row.evidence in ("likely", "possible") and not np.isnan(row.with_cause)
        value = f": {number(row.with_cause, row.unit)}" if explained else ""
        cells.append(f"<td>{escape(row.evidence)}{value}<sup> {mark}</sup></td>")
    return cells


def _values(comparison: pd.DataFrame) -> str:
    text = readable(comparison)
    constant = [c for c in ("table", "range") if text[c].nunique() == 1 and len(text) > 1]
    text = text.drop(columns=[c for c in constant if c == "table" or not text[c].iloc[0]])
    optional = ["note", "flag", "cause", "evidence", "kind"]
    extra = comparison.reindex(columns=optional).astype(object).fillna("")
    notes: dict[str, int] = {}

    def marks(*columns: str) -> list[str]:
        return [
            ",".join(str(notes.setdefault(note, len(notes) + 1)) for note in row if note)
            for row in extra[list(columns)].to_numpy()
        ]

    remarks, head = marks("note", "flag"), list(text.columns)
    causes = [""] * len(text)
    if (extra.evidence != "").any():
        causes = _causes(comparison.assign(evidence=extra.evidence), marks("cause"))
        head.append("cause")
    body = []
    for (*cells, verdict), kind, remark, cause in zip(
        text.to_numpy().tolist(), extra.kind, remarks, causes, strict=True
    ):
        aside = f" <i>{escape(kind)}</i>" if kind else ""
        last = f"<td>{_badge(verdict)}{aside}<sup> {remark}</sup></td>{cause}"
        body.append(f"<tr>{_cells('td', cells)}{last}</tr>\n")
    footnotes = f"<ol>{_cells('li', notes)}</ol>" if notes else ""
    if len(notes) > 3:
        footnotes = f"<details><summary>Notes</summary>{footnotes}</details>"
    if len(text) > _LONG:
        footnotes = f"<p>Scroll for all {len(text)} rows.</p>{footnotes}"
    return (
        f'<div class="comparison{" long" * (len(text) > _LONG)}"><div tabindex="0"><table>'
        f"<thead><tr>{_cells('th', head)}</tr></thead><tbody>\n{''.join(body)}</tbody></table>"
        f"</div>{footnotes}</div>"
    )


def _fold(comparison: pd.DataFrame, html: str) -> str:
    counts = counted(comparison).verdict.value_counts()
    marks = [_badge(name, f"{counts[name]} ") for name in VERDICTS if name in counts]
    if aside := len(comparison) - counts.sum():
        marks.append(f"<i>{aside} not counted</i>")
    summary = f'{_titles(comparison)}\n<span class="counts">{" ".join(marks)}</span>\n'
    return f'<details class="folded"><summary>{summary}</summary>{html}</details>'


def _claims(claims: pd.DataFrame) -> str:
    items = [
        f"<li><p><b>{escape(row.claim)}</b> {_badge(row.outcome)}</p>\n"
        f"<p><i>Test.</i> {escape(row.test)}</p>\n"
        f"<p><i>Finding.</i> {escape(row.finding)}</p></li>\n"
        for row in claims.itertuples()
    ]
    return f'<div class="claims"><ol>\n{"".join(items)}</ol></div>'


@dataclass(frozen=True, eq=False)
class _Table:
    """A table as a notebook shows it: HTML to read, and CSV to download from the site."""

    rows: pd.DataFrame
    folded: bool

    def __repr__(self) -> str:
        return (self.rows if "claim" in self.rows else readable(self.rows)).to_string(index=False)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, str]:
        if "claim" in self.rows:
            return {"text/html": _claims(self.rows), "text/plain": f"{len(self.rows)} claims"}
        html = _values(self.rows)
        return {
            "text/html": _fold(self.rows, html) if self.folded else html,
            "text/csv": self.rows.to_csv(index=False, float_format="%.7g", lineterminator="\n"),
            "text/plain": f"{len(self.rows)} published values beside ours",
        }


def comparison_table(comparison: pd.DataFrame, *tables: str, folded: bool = False) -> object:
    """Show rows of :func:`epilib.papers.replicate` or :func:`epilib.papers.claims` in a notebook.

    Parameters
    ----------
    comparison : DataFrame
    *tables : str
        The paper's tables to show, such as ``"Table 3"``; by default all.
    folded : bool
        Whether to show only the title and the counts of the verdicts until the reader asks for
        more.
    """
    known = list(comparison.table.unique()) if "table" in comparison else []
    if unknown := set(tables) - set(known):
        raise ValueError(f"tables must be among {', '.join(known)}, got {sorted(unknown)}")
    return _Table(comparison[comparison.table.isin(tables)] if tables else comparison, folded)
