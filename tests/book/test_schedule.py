import os
from functools import partial
from pathlib import Path

from tools import schedule


def note(folder, name):
    """Return the notebooks that ended before this one began, and its share of the cores."""
    before = {path.name for path in Path(folder).iterdir()}
    Path(folder, name).touch()
    if name == "eeg":
        raise RuntimeError("broken")
    return before, os.environ["LOKY_MAX_CPU_COUNT"]


def test_audits_come_first_and_one_failure_stops_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(schedule, "cpu_count", lambda: 4)
    names = ["scoreboard", "a", "a_audit", "b", "b_audit", "eeg"]
    assert schedule.in_order(names) == ["a_audit", "b_audit", "a", "b", "eeg", "scoreboard"]
    results = dict(schedule.run_all(partial(note, tmp_path), names))
    assert str(results.pop("eeg").exception()) == "broken"
    assert "a_audit" in results["a"].result()[0]
    assert {"a_audit", "b_audit"} <= results["scoreboard"].result()[0]
    assert [result.result()[1] for result in results.values()] == ["2"] * 5
