"""Published values against ours, as a table and as figures."""

from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from epilib.evaluation import VERDICTS, count_verdicts, readable
from epilib.viz._style import axes_or_new

# Verdicts are no classes, so they take none of the classes' colours.
_LOOKS = {
    "reproduced": ("#5D3A9B", "o", "✓"),
    "near": ("#E69F00", "D", "≈"),
    "not reproduced": ("#2B2B2B", "X", "✗"),
    "not run": ("#C8C8C8", "", "–"),
}
_LONG = 24  # rows, beyond which a table scrolls


def _cells(tag: str, texts: list[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def _badge(verdict: str, count: str = "") -> str:
    text = f"{_LOOKS[verdict][2]} {count}{verdict}"
    return f'<span class="verdict {verdict.replace(" ", "-")}">{text}</span>'


@dataclass(frozen=True, eq=False)
class _Table:
    """A comparison as a notebook shows it: HTML to read, and CSV to download from the site."""

    comparison: pd.DataFrame
    folded: bool

    def __repr__(self) -> str:
        return readable(self.comparison).to_string(index=False)

    def _html(self) -> str:
        text = readable(self.comparison)
        constant = [c for c in ("table", "range") if text[c].nunique() == 1 and len(text) > 1]
        text = text.drop(columns=[c for c in constant if c == "table" or not text[c].iloc[0]])
        remarks = self.comparison.filter(["note", "flag"]).fillna("").to_numpy()
        notes: dict[str, int] = {}
        body = []
        for (*cells, verdict), row in zip(text.to_numpy().tolist(), remarks, strict=True):
            marks = ",".join(str(notes.setdefault(note, len(notes) + 1)) for note in row if note)
            last = f"<td>{_badge(verdict)}<sup> {marks}</sup></td>"
            body.append(f"<tr>{_cells('td', cells)}{last}</tr>\n")
        head = _cells("th", list(text.columns))
        footnotes = f"<ol>{_cells('li', list(notes))}</ol>" if notes else ""
        if len(notes) > 3:
            footnotes = f"<details><summary>Notes</summary>{footnotes}</details>"
        if len(text) > _LONG:
            footnotes = f"<p>Scroll for all {len(text)} rows.</p>{footnotes}"
        html = (
            f'<div class="comparison{" long" * (len(text) > _LONG)}"><div tabindex="0"><table>'
            f"<thead><tr>{head}</tr></thead><tbody>\n{''.join(body)}</tbody></table></div>"
            f"{footnotes}</div>"
        )
        if not self.folded:
            return html
        title = escape(", ".join(self.comparison.table.unique()))
        counts = self.comparison.verdict.value_counts()
        marks = " ".join(_badge(name, f"{counts[name]} ") for name in VERDICTS if name in counts)
        summary = f'<summary><b>{title}</b>\n<span class="counts">{marks}</span>\n</summary>'
        return f'<details class="folded">{summary}{html}</details>'

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, str]:
        csv = self.comparison.to_csv(index=False, float_format="%.7g", lineterminator="\n")
        return {
            "text/html": self._html(),
            "text/csv": csv,
            "text/plain": f"{len(self.comparison)} published values beside ours",
        }


def comparison_table(comparison: pd.DataFrame, *tables: str, folded: bool = False) -> object:
    """Show rows of :func:`epilib.papers.replicate` in a notebook, with verdicts and notes.

    Parameters
    ----------
    comparison : DataFrame
    *tables : str
        The paper's tables to show, such as ``"Table 3"``; by default all.
    folded : bool
        Whether to show only the counts of the verdicts until the reader asks for more.
    """
    if unknown := set(tables) - set(comparison.table):
        known = ", ".join(comparison.table.unique())
        raise ValueError(f"tables must be among {known}, got {sorted(unknown)}")
    return _Table(comparison[comparison.table.isin(tables)] if tables else comparison, folded)


def plot_comparison(comparison: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """Plot our percentages, with their ranges, against the published ones.

    The bands are 1 and 3 points to each side of equality. Other quantities are left out.
    """
    rows = comparison[comparison.unit == "%"].dropna(subset=["published", "ours"])
    ax = axes_or_new(ax, (7, 4.2))
    lowest = rows[["published", "low"]].min().fillna(90)
    line = np.array([0.0, 104.0])
    for width, shade in ((3, "#ECECEC"), (1, "#D4D4D4")):
        ax.fill_between(line, line - width, line + width, color=shade, linewidth=0)
    ax.plot(line, line, color="#999999", linewidth=0.8)
    for verdict, (colour, marker, _) in _LOOKS.items():
        chosen = rows[rows.verdict == verdict]
        if len(chosen):
            ax.vlines(chosen.published, chosen.low, chosen.high, colour, linewidth=0.6, alpha=0.4)
            label = f"{verdict} ({len(chosen)})"
            ax.plot(chosen.published, chosen.ours, marker or ".", c=colour, ms=4.5, label=label)
    ax.set(xlim=(lowest.published - 1, 100.6), ylim=(lowest.low - 1, 101))
    ax.set(xlabel="Published (%)", ylabel="Ours (%)")
    if len(rows):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def plot_verdicts(comparison: pd.DataFrame, *, by: str = "paper", ax: Axes | None = None) -> Axes:
    """Draw the share of each verdict, with a bar for each paper or each value of column ``by``."""
    counts = count_verdicts(comparison, by)
    shares = 100 * counts.div(counts.sum(axis=1), axis=0)
    ax = axes_or_new(ax, (8, 1.1 + 0.42 * len(counts)))
    starts = shares.cumsum(axis=1) - shares
    for verdict in VERDICTS:
        colour = _LOOKS[verdict][0]
        bars = ax.barh(
            counts.index, shares[verdict], 0.7, starts[verdict], color=colour, label=verdict
        )
        labels = counts[verdict].astype(str).where(shares[verdict] > 1.5, "")
        ink = "black" if verdict in ("near", "not run") else "white"
        ax.bar_label(bars, labels, label_type="center", color=ink, size=9)
    ax.invert_yaxis()
    ax.set(xlim=(0, 100), xlabel="Share of the published values (%); the bars show counts")
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.legend(ncols=4, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2)
    return ax
