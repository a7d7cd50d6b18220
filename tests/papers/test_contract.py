"""What every paper promises to the command line, the arena and the detector."""

from pathlib import Path

import numpy as np
import pytest
from sklearn.base import clone

from epilib.papers import about, get_paper, in_book_order, list_papers
from epilib.papers._replicate import read_published

PAPERS = list_papers()


def test_the_papers_are_found():
    assert {"abdulhay2017", "lu2018", "yang2019", "bari2020", "zhang2022"} <= set(PAPERS)


@pytest.mark.parametrize("paper", PAPERS)
def test_published_values_are_numbers_with_unique_places(paper):
    published = read_published(paper)
    assert not published.duplicated(["table", "row", "metric"]).any()
    assert set(published.unit) <= {"%", ""}
    percentages = published.query("unit == '%' and published != ''").published.astype(float)
    assert percentages.between(0, 100).all()


@pytest.mark.parametrize("paper", PAPERS)
def test_a_pipeline_goes_from_raw_signals_to_any_labels(paper, simulated):
    keep = np.isin(simulated.sets, ["B", "E"])
    X = simulated.signals[keep, :520]
    y = np.where(simulated.sets[keep] == "E", "seizure", "rest")
    pipeline = clone(get_paper(paper).make_pipeline(fs=simulated.fs))
    assert pipeline.steps[0][0] == "features"
    assert pipeline[0].transform(X[:2]).ndim == 2  # without a fit
    test = np.arange(len(y)) % 4 == 0
    assert pipeline.fit(X[~test], y[~test]).score(X[test], y[test]) >= 0.8
    assert pipeline.predict(np.zeros((1, 520)))[0] in y


@pytest.mark.parametrize("paper", PAPERS)
def test_every_table_has_a_title_and_every_value_a_known_kind(paper):
    published, facts = read_published(paper), about(paper)
    assert set(facts["tables"]) == set(published.table)
    assert set(published.kind) <= {"", "quoted", "repeated", "trivial"}
    assert facts["name"].lower().replace(" ", "") == paper
    assert facts["doi"] == "" or facts["doi"].startswith("10.")


def test_the_papers_come_in_the_books_order():
    contents = (Path(__file__).parents[2] / "_toc.yml").read_text("utf-8")
    assert in_book_order() == sorted(PAPERS, key=lambda paper: contents.index(f"/{paper}\n"))
