"""Results reach the prose, and the site reads the plain Markdown back."""

import runpy

import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from epilib.viz import glue
from tools import prose
from tools.notebooks import ROOT, read, store

MARKUP = runpy.run_path(str(ROOT / "book" / "_ext" / "markup.py"))
CITE = "../book/bibliography.md#"


@pytest.fixture
def gluing(monkeypatch):
    """Return a function that makes a cell with the outputs of ``glue``."""

    def cell(**values):
        outputs = []

        def display(bundle, raw=False, metadata=None):
            data = bundle if raw else {"text/html": bundle._repr_html_()}
            outputs.append(new_output("display_data", data, metadata=metadata or {}))

        monkeypatch.setattr("IPython.display.display", display)
        glue(**values)
        return new_code_cell(outputs=outputs)

    return cell


def filled(text, *cells, folder=None):
    notebook = new_notebook(cells=[new_markdown_cell(text), *cells])
    problems = prose.fill(notebook, folder)
    return notebook.cells[0].source, problems


@pytest.mark.parametrize(
    ("value", "shown"), [("+1.00", "+1.00"), (313, "313"), ("<b> *a* $1", r"\<b> \*a\* \$1")]
)
def test_a_stale_value_is_replaced_by_plain_text(gluing, value, shown):
    text, problems = filled('by <span data-value="gap">0.5</span> %', gluing(gap=value))
    assert (text, problems) == (f'by <span data-value="gap">{shown}</span> %', [])


def test_a_chapter_quotes_a_table_from_its_audit(gluing, tmp_path):
    table = pd.DataFrame({"claim": ["a | b", None], "ours": [99.5, 7]}, index=["A-E", "D-E"])
    store(new_notebook(cells=[gluing(claims=table)]), tmp_path / "audit.ipynb")
    chapter = tmp_path / "chapter.ipynb"
    store(new_notebook(cells=[new_markdown_cell('<div data-value="audit:claims"></div>')]), chapter)
    notebook = read(chapter)
    assert prose.quoted_notebooks(notebook) == {"audit"}
    assert prose.fill(notebook, tmp_path) == []
    assert notebook.cells[0].source.splitlines()[2:-2] == [
        "|  | claim | ours |",
        "| :-- | :-- | --: |",
        r"| A-E | a \| b | 99.5 |",
        "| D-E |  | 7.0 |",
    ]


def test_what_cannot_be_filled_in_is_named_and_left(tmp_path):
    text = f'<span data-value="a">1</span> <span data-value="gone:b">2</span> []({CITE}nobody)'
    same, problems = filled(text, folder=tmp_path)
    assert same == text
    for problem, name in zip(problems, ["glue(a=", "gone has", "nobody"], strict=True):
        assert name in problem


def test_citations_get_their_authors_and_become_roles():
    text, _ = filled(f"[]({CITE}frei2007) ([,]({CITE}huang1998))")
    assert (
        text == f"[Frei and Osorio (2007)]({CITE}frei2007) ([Huang et al., 1998]({CITE}huang1998))"
    )
    assert MARKUP["to_myst"](text, {}) == "{cite:t}`frei2007` ({cite:alp}`huang1998`)"


@pytest.mark.parametrize(
    ("plain", "myst"),
    [
        ("[twins](../book/glossary.md#twin-svm)", "{term}`twins <twin SVM>`"),
        ('<span data-value="audit:a">99</span> %', "99\N{NO-BREAK SPACE}%"),
        ("> **Aims**\n>\n> One.\n>\n> Two.", ":::{admonition} Aims\nOne.\n\nTwo.\n:::\n"),
        ("> **Warning**\n>\n> Hot.\n\nText", ":::{warning}\nHot.\n:::\n\nText"),
        ("> **Bold** start of a quotation", "> **Bold** start of a quotation"),
    ],
)
def test_the_site_gets_myst(plain, myst):
    terms = MARKUP["terms_of"]('### <span id="twin-svm">twin SVM</span>\n\nTwo planes.\n')
    assert MARKUP["to_myst"](plain, terms) == myst


def test_the_site_joins_a_caption_to_its_figure():
    cells = [
        new_code_cell(metadata={"alt": "A line."}),
        new_markdown_cell("**Figure.** It\nrises."),
    ]
    (figure,) = MARKUP["_site_cells"](cells, {})
    assert figure.metadata.mystnb.figure == {"caption": "It rises."}
    assert figure.metadata.mystnb.image == {"alt": "A line."}


def test_glue_lists_its_values_and_refuses_a_float(capsys):
    glue(gap="2.2", count=3)
    assert capsys.readouterr().out.endswith("gap = 2.2\ncount = 3\n")
    with pytest.raises(ValueError, match="gap must be formatted"):
        glue(gap=2.2)


def test_the_site_drops_glued_values_and_keeps_other_outputs(gluing):
    cell, printed = gluing(gap="2.2"), new_output("stream", text="2.2")
    cell.outputs.append(printed)
    assert MARKUP["_site_cells"]([cell], {})[0].outputs == [printed]
