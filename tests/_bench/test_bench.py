"""The benchmark's machinery. No test here depends on how long anything takes."""

import csv
import itertools
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from epilib._bench import (
    Measurement,
    _runner,
    agreement,
    cache,
    chapters,
    peak_memory,
    sample,
    side_by_side,
    speed,
    threads,
)
from epilib._bench._processes import measure_command
from epilib.cli import main
from epilib.decompose import itd, vmd

NOISE = np.random.default_rng(0).normal(size=(2, 128)) * 50


@pytest.mark.parametrize(
    ("value", "bounds", "target", "met"),
    [
        (40, {"at_least": 40}, "at least 40", True),
        (39.9, {"at_least": 40}, "at least 40", False),
        (0.4, {"at_most": 0.3}, "at most 0.3", False),
        (np.nan, {"at_most": 0.3}, "at most 0.3", False),
        (None, {"at_least": 1}, "at least 1", None),
        (5, {}, "", None),
    ],
)
def test_verdict(value, bounds, target, met):
    measurement = Measurement("x", value, **bounds)
    assert (measurement.target, measurement.met) == (target, met)


def test_calls_take_turns_and_long_ones_run_once():
    costs, order = {"a": [0.5, 0.25, 1.0], "b": [9.0]}, []
    now = [0.0]

    def call(name):
        order.append(name)
        now[0] += costs[name].pop(0)
        return name

    timings = side_by_side(lambda: call("a"), lambda: call("b"), clock=lambda: now[0])
    assert timings == [(0.25, "a"), (9.0, "b")]
    assert order == ["a", "b", "a", "a"]


def test_peak_memory_sees_what_compiled_code_allocates():
    x = np.sin(np.arange(100_000.0))
    itd(x[:10])
    # 1.6 MB of output, and 3.2 MB that the kernel frees before it returns.
    assert peak_memory(lambda: itd(x, 1)) == pytest.approx(4.8, abs=0.2)


def test_sample_takes_from_every_set():
    assert list(sample(np.arange(500), 5)) == [50, 150, 250, 350, 450]
    assert list(sample(np.arange(3), 5)) == [0, 1, 2]


def test_absent_peers_are_reported(monkeypatch):
    monkeypatch.setattr(speed, "peer", lambda name: None)
    rows = [speed.against_quinn(NOISE), speed.against_pysdkit(NOISE)]
    rows.append(speed.against_vmd("noise", NOISE, "vmdrs-py", 20))
    assert all(row.met is None and "is absent" in row.detail for row in rows)


def test_pyemd_is_set_to_the_same_work():
    batch, singly = speed.against_pyemd(NOISE)
    assert "2 of 2 signals agree" in batch.detail and "2 of 2 signals agree" in singly.detail
    x = np.random.default_rng(0).normal(size=(1, 1000))
    assert "1 of 1 signals agree" in speed.against_pyemd_ceemdan(x, n_trials=1).detail


def test_agreement_notices_a_wrong_result(monkeypatch):
    x = np.cumsum(np.cumsum(NOISE[:1], axis=1), axis=1)
    assert agreement.vmd_agreement("walks", x).met
    monkeypatch.setattr(agreement, "vmd", lambda x, **options: vmd(x, alpha=1000, **options))
    assert agreement.vmd_agreement("walks", x).met is False


def test_threads_need_two_idle_cores(monkeypatch):
    monkeypatch.setattr(threads, "machine_is_busy", lambda: False)
    monkeypatch.setattr(threads, "n_workers", lambda n_jobs: 2)
    assert "identical" in threads.two_threads("ITD", itd, NOISE).detail
    monkeypatch.setattr(threads, "machine_is_busy", lambda: True)
    assert "busy" in threads.two_threads("ITD", itd, NOISE).detail
    monkeypatch.setattr(threads, "n_workers", lambda n_jobs: 1)
    assert "one core" in threads.two_threads("ITD", itd, NOISE).detail


def test_two_threads_are_judged_as_a_share_of_the_control(monkeypatch):
    monkeypatch.setattr(threads, "machine_is_busy", lambda: False)
    monkeypatch.setattr(threads, "n_workers", lambda n_jobs: 2)
    timings = [SimpleNamespace(seconds=s, result=itd(NOISE)) for s in (3.0, 2.0, 0.8, 0.5)]
    monkeypatch.setattr(threads, "side_by_side", lambda *calls, **options: timings)
    found = threads.two_threads("ITD", itd, NOISE)
    assert (found.value, found.met) == (pytest.approx(100 * 1.5 / 1.6), False)


def test_a_chapter_gets_one_core_and_an_empty_cache(monkeypatch, tmp_path):
    pytest.importorskip("psutil")
    nbformat = pytest.importorskip("nbformat")
    monkeypatch.setattr(chapters, "_NOTEBOOKS", tmp_path)
    real = SimpleNamespace(simulated=False)
    assert [row.value for row in chapters.chapter("toy", real)] == [None]
    code = (
        "import os, time, joblib; assert joblib.cpu_count() == 1;"
        "assert not os.listdir(os.environ['EPILIB_CACHE']); x = b'1' * 200_000_000; time.sleep(0.5)"
    )
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(code)], metadata={"kernelspec": kernel}
    )
    nbformat.write(notebook, tmp_path / "toy.ipynb")
    seconds, memory = chapters.chapter("toy", real)
    assert (seconds.target, memory.target) == ("at most 60", "at most 600")
    assert 200 < memory.value < 400


def test_the_cache_is_added_up_and_an_empty_one_gets_no_verdict(monkeypatch, tmp_path):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    assert next(cache.run(None)).met is None
    (tmp_path / "inner").mkdir()
    for name in ("a", "inner/b"):
        (tmp_path / name).write_bytes(bytes(250_000))
    assert next(cache.run(None)).value == 0.5


def test_memory_of_a_command_includes_its_children():
    pytest.importorskip("psutil")
    child = "import time; x = b'1' * 80_000_000; time.sleep(0.7)"
    parent = (
        "import os, subprocess, sys; assert not os.listdir(os.environ['EPILIB_CACHE']);"
        f"subprocess.run([sys.executable, '-c', {child!r}])"
    )
    _, memory = measure_command("tree", [sys.executable, "-c", parent], None, 200)
    assert 80 < memory.value < 200


def test_a_failed_command_is_an_error():
    with pytest.raises(ChildProcessError, match="status 1: no data"):
        list(measure_command("x", [sys.executable, "-c", "exit('no data')"], None, 200))


def test_suites_are_found():
    quick = _runner.default_suites()
    assert {"speed", "scaling", "threads", "waiting"} <= set(quick)
    assert {"papers", "agreement"} <= set(_runner.list_suites()) - set(quick)


@pytest.fixture
def toy_suites(monkeypatch):
    """Two suites whose value counts the runs, on data that passes for real."""
    runs = itertools.count(1)
    suite = SimpleNamespace(run=lambda data: [Measurement("α", next(runs), "×", at_least=2)])
    monkeypatch.setattr(_runner, "list_suites", lambda: ["one", "two"])
    monkeypatch.setattr(_runner, "_load", lambda name: suite)
    monkeypatch.setattr("epilib.datasets.load_bonn", lambda: SimpleNamespace(simulated=False))
    monkeypatch.setattr("epilib.datasets.simulate_bonn", lambda n: SimpleNamespace(simulated=True))


def read(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_a_run_replaces_only_its_own_suites(toy_suites, tmp_path, capsys):
    out = tmp_path / "speed.csv"
    assert main(["bench", "--out", str(out)]) == 0
    assert "Targets met: 1; missed: 1." in capsys.readouterr().out
    assert [(row["value"], row["met"]) for row in read(out)] == [("1", "no"), ("2", "yes")]
    main(["bench", "one", "--out", str(out)])
    assert [(row["suite"], row["value"]) for row in read(out)] == [("one", "3"), ("two", "2")]
    assert f"numpy {np.__version__}" in read(out)[0]["machine"]


def test_a_part_replaces_only_its_own_rows(toy_suites, monkeypatch, tmp_path, capsys):
    runs = itertools.count(1)
    parts = {name: lambda data, name=name: [Measurement(name, next(runs))] for name in "abc"}
    monkeypatch.setattr(_runner, "_load", lambda name: SimpleNamespace(PARTS=parts))
    out = tmp_path / "speed.csv"
    for machine, name in (("first", "one"), ("second", "one:b")):
        monkeypatch.setattr(_runner, "describe_machine", lambda machine=machine: machine)
        assert main(["bench", name, "--out", str(out)]) == 0
    found = [(row["measurement"], row["value"], row["machine"]) for row in read(out)]
    assert found == [("a", "1", "first"), ("b", "4", "second"), ("c", "3", "first")]
    assert main(["bench", "one:d"]) == 2
    assert "The part of one must be one of 'a', 'b', 'c', got 'd'" in capsys.readouterr().err


def test_simulated_data_is_labelled_and_gets_no_verdict(toy_suites, tmp_path):
    main(["bench", "--simulated", "--out", str(tmp_path / "out.csv")])
    assert {(r["met"], r["detail"]) for r in read(tmp_path / "out.csv")} == {("", "Simulated EEG.")}


def test_bad_arguments_lose_nothing(toy_suites, tmp_path, capsys):
    other = tmp_path / "other.csv"
    other.write_text("my,results\n")
    assert main(["bench", "--out", str(other)]) == 2
    assert other.read_text() == "my,results\n"
    assert main(["bench", "three"]) == 2
    assert "SUITE must be one of 'one', 'two', got 'three'" in capsys.readouterr().err
    assert main(["bench", "one:a"]) == 2
    assert "one has no parts" in capsys.readouterr().err
    assert main(["bench", "--out", str(other), "--force"]) == 0
    assert [row["suite"] for row in read(other)] == ["one", "two"]
