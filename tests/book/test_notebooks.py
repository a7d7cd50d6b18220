"""The stored notebooks are whole, come from real EEG, and agree with the package and the README."""

import ast
import io
import json
import re
from itertools import pairwise

import pandas as pd
import pytest
from IPython.core.inputtransformer2 import TransformerManager
from nbformat.v4 import new_markdown_cell

from epilib.exercises._exercise import exercises_of
from epilib.papers import list_papers
from epilib.papers._replicate import read_published
from tools import prose, references
from tools.notebooks import ROOT, all_notebooks, read

NOTEBOOKS = all_notebooks()
EXECUTED = [name for name in NOTEBOOKS if name != "start"]
TEACHING = [name for name in EXECUTED if name != "scoreboard" and not name.endswith("_audit")]
TOC = re.findall(r"file: notebooks/(\w+)", (ROOT / "_toc.yml").read_text())
CODE = re.compile(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", re.DOTALL)


def cells_of(name, kind="code"):
    return [cell for cell in read(NOTEBOOKS[name]).cells if cell.cell_type == kind]


def text_of(name):
    return "\n\n".join(cell.source for cell in cells_of(name, "markdown"))


def anchors_of(path):
    headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"<.*?>|[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", EXECUTED)
def test_a_notebook_is_stored_as_one_clean_run_on_real_eeg(name):
    cells = cells_of(name)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert "parameters" in cells[0].metadata.tags
    assert "begin(simulated)" in cells[1].source
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        data = {kind: text for kind, text in output.get("data", {}).items() if kind != "image/png"}
        text = json.dumps([data, output.get("text")])
        assert not re.search(r"SIMULATED EEG|/(home|root|tmp|work|Users)/", text)


@pytest.mark.parametrize("name", EXECUTED)
def test_each_figure_has_alt_text_and_a_caption_under_it(name):
    for cell, after in pairwise([*read(NOTEBOOKS[name]).cells, new_markdown_cell()]):
        pictures = [o for o in cell.get("outputs", []) if "image/png" in o.get("data", {})]
        n_figures = sum("epilib" not in picture.metadata for picture in pictures)
        has_caption = after.source.startswith("**Figure.** ")
        assert n_figures == has_caption == bool(cell.metadata.get("alt")), cell.source


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_prose_has_the_stored_results(name):
    stored, filled = read(NOTEBOOKS[name]), read(NOTEBOOKS[name])
    assert prose.fill(filled, NOTEBOOKS[name].parent) == []
    for before, after in zip(stored.cells, filled.cells, strict=True):
        assert before == after, f"run python -m tools.prose {name}"


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_prose_is_plain_markdown_whose_links_lead_somewhere(name):
    text = text_of(name)
    assert not re.findall(r"\{[a-z:]+\}`|^(?:```+\{|:::).*|^\(.*\)=$", text, re.MULTILINE)
    assert not [code for code in CODE.findall(text.replace(r"\$", "")) if "data-value" in code]
    for file, anchor in re.findall(r"\]\((?!https?:)([\w./]+)#?([\w-]*)\)", CODE.sub("", text)):
        path = NOTEBOOKS[name].parent / file
        assert path.exists(), file
        assert not anchor or path.suffix != ".md" or anchor in anchors_of(path), anchor


def test_the_first_notebook_and_the_site_list_every_notebook_in_one_order():
    assert re.findall(r"\]\((\w+)\.ipynb\)", text_of("start")) == TOC
    assert sorted(TOC) == sorted(EXECUTED)
    assert {f"{paper}_audit" for paper in list_papers()} <= set(TOC)


def test_the_bibliography_has_the_references():
    assert references.BIBLIOGRAPHY.read_text(encoding="utf-8") == references.bibliography()


def test_the_glossary_is_sorted_and_its_links_lead_somewhere():
    path = ROOT / "book" / "glossary.md"
    text = path.read_text(encoding="utf-8")
    headings = re.findall(r"^### (.+)", text, re.MULTILINE)
    terms = [re.sub("<.*?>", "", heading) for heading in headings]
    for term, heading in zip(terms, headings, strict=True):
        assert term.islower() or f'id="{term.lower().replace(" ", "-")}"' in heading
    assert terms == sorted(set(terms), key=str.lower)
    assert set(re.findall(r"\]\(#([\w-]+)\)", text)) <= anchors_of(path)


@pytest.mark.parametrize("name", TEACHING)
def test_a_chapter_has_checked_exercises_that_nothing_depends_on(name):
    stubs = set()
    for cell in cells_of(name):
        tags = cell.metadata.get("tags", [])
        assert "hide-cell" not in tags, "Jupyter and GitHub would show this solution"
        tree = ast.parse(TransformerManager().transform_cell(cell.source))
        if "exercise" in tags:
            stubs |= {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
        elif not cell.source.startswith("check("):
            used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
            assert not used & stubs, cell.source
    assert len(exercises_of(name)) >= (3 if name in list_papers() else 2)


@pytest.fixture(scope="module")
def scoreboard():
    outputs = [output for cell in cells_of("scoreboard") for output in cell["outputs"]]
    tables = ["".join(o["data"]["text/csv"]) for o in outputs if "text/csv" in o.get("data", {})]
    rows = pd.concat(pd.read_csv(io.StringIO(table)) for table in tables)
    return rows.drop_duplicates(["paper", "table", "row", "metric"])


@pytest.mark.parametrize("paper", list_papers())
def test_every_published_value_has_a_row_on_the_scoreboard(scoreboard, paper):
    assert paper in NOTEBOOKS
    rows = scoreboard[scoreboard.paper == paper].astype({"row": str})
    both = read_published(paper).merge(rows, "outer", ["table", "row", "metric"], indicator=True)
    assert (both["_merge"] == "both").all()
    assert both.published_y.tolist() == pytest.approx(
        pd.to_numeric(both.published_x).tolist(), nan_ok=True
    )


@pytest.mark.parametrize("path", prose.PAGES, ids=lambda path: path.name)
def test_the_front_pages_lead_with_the_stored_headlines(path):
    text = path.read_text(encoding="utf-8")
    assert prose.glued(read(NOTEBOOKS["scoreboard"]))["headlines"] in text
    assert prose.filled_page(path) == (text, [])
