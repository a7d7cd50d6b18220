"""The stored notebooks are whole, come from real EEG, and agree with the package and the README."""

import io
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from epilib.evaluation._report import count_verdicts
from epilib.papers import list_papers
from epilib.papers._replicate import read_published

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {path.stem: path for path in sorted(ROOT.glob("notebooks/*.ipynb"))}


def cells_of(name):
    cells = json.loads(NOTEBOOKS[name].read_text(encoding="utf-8"))["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_is_stored_as_one_clean_run_on_real_eeg(name):
    cells = cells_of(name)
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    assert "parameters" in cells[0]["metadata"]["tags"]
    assert "begin(simulated)" in "".join(cells[1]["source"])
    assert f"notebooks/{name}\n" in (ROOT / "_toc.yml").read_text()
    for cell in cells:
        for output in cell["outputs"]:
            assert output["output_type"] != "error" and output.get("name") != "stderr"
            data = dict(output.get("data", {}))
            if data.pop("image/png", None) and "epilib" not in output["metadata"]:
                assert cell["metadata"]["alt"]
            text = json.dumps([data, output.get("text")])
            assert not re.search(r"SIMULATED EEG|/(home|root|tmp|work|Users)/", text)


@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if name != "scoreboard"])
def test_a_chapter_has_three_solved_exercises(name):
    assert sum("hide-cell" in cell["metadata"].get("tags", []) for cell in cells_of(name)) >= 3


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


def test_the_readme_has_the_scoreboards_counts(scoreboard):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for paper, counts in count_verdicts(scoreboard).iterrows():
        line = re.search(rf"^\| \[{paper}\].*$", readme, re.MULTILINE)[0]
        assert line.endswith(f"| {' | '.join(map(str, counts))} |"), counts
