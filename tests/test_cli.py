import pandas as pd
import pytest

from epilib.cli import main
from epilib.evaluation import Result
from epilib.papers import get_paper, list_papers
from epilib.papers._replicate import read_published


@pytest.fixture
def calls(monkeypatch):
    """Put quick experiments, which note their options, in the place of every paper's."""
    seen = []
    for paper in list_papers():

        def experiments(data, *, n_repeats=5, n_jobs=1, depth=3, paper=paper):
            seen.append((paper, n_repeats, depth))
            for row in read_published(paper).itertuples():
                yield Result(row.table, row.row, row.metric, 50.0)

        monkeypatch.setattr(get_paper(paper), "experiments", experiments)
    return seen


def test_replicate_all_writes_a_row_for_each_published_value(calls, tmp_path, capsys):
    out = tmp_path / "all.csv"
    arguments = ["--simulated", "--repeats", "2", "--option", "depth=7", "--out", str(out)]
    assert main(["replicate", "all", *arguments]) == 0
    table = pd.read_csv(out)
    assert {"paper", "table", "row", "metric", "published", "ours", "verdict"} <= set(table)
    assert len(table) == sum(len(read_published(paper)) for paper in list_papers())
    assert set(table.verdict) == {"not run"} and "simulated EEG" in capsys.readouterr().out
    assert calls == [(paper, 2, 7) for paper in list_papers()]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["yang"], "PAPER must be one of .*'yang2019'"),
        (["yang2019", "--option", "width=1"], "names: depth"),
        (["yang2019", "--option", "depth=x"], "depth must be a whole number"),
        (["yang2019", "--out", "no/such/folder.csv"], "--out must lie in a folder that exists"),
        (["yang2019"], "The Bonn EEG set is not in"),
    ],
)
def test_bad_input_is_refused_before_any_work(
    calls, arguments, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    monkeypatch.setenv("EPILIB_OFFLINE", "1")
    assert main(["replicate", *arguments]) == 2
    assert pd.Series(capsys.readouterr().err).str.contains(message).all()
    assert not calls
