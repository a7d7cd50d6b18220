"""The book's tables of the benchmark."""

import re
from pathlib import Path

from book._ext.speed import to_html
from epilib._bench import COLUMNS, list_suites, read_rows

BOOK = Path(__file__).parents[2] / "book"


def row(**values):
    return dict.fromkeys(COLUMNS, "") | values


def test_a_miss_stands_out_and_text_stays_text():
    missed = row(measurement="<b>", value="1234.5", unit="×", target="at least 2000", met="no")
    html = to_html([missed, row(measurement="absent", detail="a & b")])
    for part in ("&lt;b&gt;", "1,234×", "<strong>missed</strong>", "not measured", "a &amp; b"):
        assert part in html


def test_rows_from_two_machines_each_name_their_own():
    rows = [row(measurement=name, machine=f"{name} chip; numpy 2") for name in ("old", "new")]
    assert to_html(rows[:1]).count("old chip") == 1
    html = to_html(rows)
    assert html.index("old chip") < html.index("<td>new") < html.index("new chip")
    assert "Measured on old chip" in html and "Measured on new chip" in html


def test_grid():
    rows = [row(measurement=name, value="1") for name in ("a: time", "a: memory", "b: memory")]
    assert "<tr><td>b</td><td></td><td>1</td></tr>" in to_html(rows, grid=True)


def test_stored_rows_are_real_and_all_shown():
    rows = read_rows(BOOK / "speed.csv")
    shown = re.findall(r"\{benchmark\} (\w+)", (BOOK / "speed.md").read_text(encoding="utf-8"))
    assert {row["suite"] for row in rows} <= set(shown) == set(list_suites())
    assert not any("Simulated EEG" in row["detail"] for row in rows)
