"""A directive that shows one suite of the benchmark's CSV file, which lies beside the page.

With ``:grid:``, a measurement named "row: column" becomes one cell of a grid; a word after the
option keeps only the columns that start with it. A suite that the file lacks is an error, unless it
is ``:optional:``.
"""

import csv
from html import escape
from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

Row = dict[str, str]


def _with_unit(number: str, unit: str) -> str:
    return escape(number + (unit if unit in ("×", "") else f"\N{NO-BREAK SPACE}{unit}"))


def _value(row: Row) -> str:
    if not row["value"]:
        return "not measured"
    value = float(row["value"])
    return _with_unit(f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}", row["unit"])


def _target(row: Row) -> str:
    if not row["target"]:
        return ""
    verdict = {"yes": ": met", "no": ": <strong>missed</strong>"}.get(row["met"], "")
    return _with_unit(row["target"], row["unit"]) + verdict


def _small(html: str) -> str:
    return f'<br><small style="color: var(--pst-color-text-muted)">{html}</small>' if html else ""


def _as_list(rows: list[Row]) -> list[list[str]]:
    body = [
        [
            escape(row["measurement"]) + _small(escape(row["detail"])),
            f"<strong>{_value(row)}</strong>",
            _target(row),
        ]
        for row in rows
    ]
    return [["Measurement", "Result", "Target"], *body]


def _as_grid(rows: list[Row]) -> list[list[str]]:
    cells: dict[str, dict[str, str]] = {}
    for row in rows:
        name, _, column = row["measurement"].partition(": ")
        remarks = _small(_target(row)) + _small(escape(row["detail"]))
        cells.setdefault(escape(name), {})[escape(column.capitalize())] = _value(row) + remarks
    columns = list(dict.fromkeys(column for line in cells.values() for column in line))
    body = [[name, *(line.get(column, "") for column in columns)] for name, line in cells.items()]
    return [["", *columns], *body]


def _processor(row: Row) -> str:
    return row["machine"].partition("; ")[0]


def _machine(description: str) -> str:
    processor, _, versions = escape(description).partition("; ")
    return (
        f'<details style="font-size: 0.8rem"><summary>Measured on {processor}</summary>'
        f"<p>{versions}</p></details>"
    )


def to_html(rows: list[Row], *, grid: bool = False) -> str:
    """Return the rows as a table, with the machines that measured them folded beneath it.

    Where the processors differ, each row names its own.
    """
    machines = dict.fromkeys(row["machine"] for row in rows if row["machine"])
    if len({_processor(row) for row in rows if row["machine"]}) > 1:
        rows = [row | {"detail": f"{row['detail']} {_processor(row)}".strip()} for row in rows]
    head, *body = _as_grid(rows) if grid else _as_list(rows)
    header = "".join(f'<th scope="col">{cell}</th>' for cell in head)
    lines = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in line)}</tr>" for line in body)
    return (
        '<div class="pst-scrollable-table-container" style="font-size: 0.9rem">'
        f'<table class="table"><thead><tr>{header}</tr></thead><tbody>{lines}</tbody></table></div>'
        + "".join(map(_machine, machines))
    )


class Benchmark(SphinxDirective):
    required_arguments = 1
    option_spec: ClassVar = {"grid": directives.unchanged, "optional": directives.flag}

    def run(self) -> list[nodes.Node]:
        (suite,) = self.arguments
        _, path = self.env.relfn2path("speed.csv")
        self.env.note_dependency(path)
        with Path(path).open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["suite"] == suite]
        if word := self.options.get("grid"):
            rows = [row for row in rows if f": {word}" in row["measurement"]]
        if not rows and "optional" in self.options:
            return [nodes.paragraph("", "The stored results do not include this suite.")]
        if not rows:
            raise self.error(f"{path} lacks a suite: run `epilib bench {suite} --out {path}`")
        return [nodes.raw("", to_html(rows, grid="grid" in self.options), format="html")]


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("benchmark", Benchmark)
    return {"parallel_read_safe": True}
