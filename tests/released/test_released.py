"""A program written against the first release keeps working.

``interface.json`` lists what that release offered: each name with its arguments, where ``*`` marks
a keyword-only one and ``=`` an optional one, each command's flags and each notebook's parameters.
"""

import doctest
import inspect
import json
import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest
from edfio import Edf, EdfAnnotation, EdfSignal
from sklearn.base import clone

from epilib.cli import main
from epilib.datasets import load_windows, open_corpus
from epilib.io import read_events, read_recording
from epilib.papers import get_paper

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text(encoding="utf-8"))
SCORES = "patient,recordings,hours,windows,accuracy,sensitivity,specificity,seizures,found,"
NAMES = [name for name in RELEASED if " " not in name]


def words_by_owner(separator):
    found = {}
    for owner, _, word in (name.partition(separator) for name in RELEASED if separator in name):
        found.setdefault(owner, set()).add(word)
    return found


def test_every_name_still_takes_its_arguments():
    for name in NAMES:
        home, _, last = name.rpartition(".")
        owner = pkgutil.resolve_name(home)
        if last in getattr(owner, "__dataclass_fields__", ()):
            continue
        assert last in getattr(owner, "__all__", dir(owner)), name
        if not (arguments := RELEASED[name]):
            continue
        signature = inspect.signature(getattr(owner, last))
        positional = [argument.strip("=") for argument in arguments if argument[0] != "*"]
        ordered = [p.name for p in signature.parameters.values() if p.kind < p.VAR_POSITIONAL]
        assert ordered[: len(positional)] == positional, name
        for given in (arguments, [argument for argument in arguments if argument[-1] != "="]):
            signature.bind(**dict.fromkeys(argument.strip("*=") for argument in given))


@pytest.mark.parametrize(("command", "flags"), words_by_owner(" --").items())
def test_every_command_still_has_its_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command.split()[1], "--help"])
    assert flags <= set(re.findall(r"--([a-z-]+)", capsys.readouterr().out))


@pytest.mark.parametrize(("notebook", "parameters"), words_by_owner(" -p ").items())
def test_every_notebook_still_has_its_parameters(notebook, parameters):
    cells = json.loads((HERE.parents[1] / "notebooks" / notebook).read_text("utf-8"))["cells"]
    (cell,) = [cell for cell in cells if "parameters" in cell["metadata"].get("tags", [])]
    assert parameters <= set(re.findall(r"^(\w+)\s*[:=]", "".join(cell["source"]), re.MULTILINE))


def test_the_examples_of_the_docstrings():
    failed, tried = doctest.testfile(str(HERE / "docstrings.txt"), module_relative=False)
    assert tried and not failed


@pytest.mark.parametrize(
    ("paper", "released", "named"),
    [
        ("yang2019", {"params": {"n_modes": 3, "alpha": 0.4}}, {"n_modes": 3, "alpha": 0.4}),
        ("abdulhay2017", {"params": {"n_modes": 3, "stop": "sd"}}, {"n_imfs": 3, "stop": "sd"}),
        ("bari2020", {"noise_seed": 3}, {"random_state": 3}),
    ],
)
def test_the_released_ways_to_tune_the_features(paper, released, named):
    build = get_paper(paper).make_pipeline
    tuned = clone(build()).set_params(**{f"features__{k}": v for k, v in released.items()})
    assert tuned[0].get_params() == build(**named)[0].get_params()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The files that the manual's examples name, with a seizure from 20 to 40 s in each."""
    monkeypatch.chdir(tmp_path)
    rng, t = np.random.default_rng(0), np.arange(60 * 128) / 128
    seizure = 200 * np.sin(2 * np.pi * 4 * t) * ((t >= 20) & (t < 40))
    for name in ("night", *(f"my_corpus/sub-0{k}/eeg/sub-0{k}_task-a_eeg" for k in (1, 2, 3))):
        path = tmp_path / f"{name}.edf"
        path.parent.mkdir(parents=True, exist_ok=True)
        signals = [
            EdfSignal(
                seizure + rng.normal(0, 20, len(t)), 128, label=label, physical_dimension="uV"
            )
            for label in ("C3-P3", "C4-P4")
        ]
        Edf(signals, annotations=[EdfAnnotation(20, 20, "seizure")]).write(path)
    np.savetxt("Z001.txt", rng.normal(0, 20, 600))
    return tmp_path


def test_the_examples_of_the_manual(folder):
    recording = read_recording("night.edf", channels=["C3-P3", "C4-P4"], start=10, stop=20)
    assert (recording.signals.shape, recording.fs) == ((2, 1280), 128)
    windows = load_windows(open_corpus("my_corpus"), channel="C3-P3", window=4, fs=256)
    assert windows.signals.shape == (45, 1024) and np.sum(windows.labels == "seizure") == 15
    for line in (
        "decompose night.edf --channel C3-P3 --start 10 --stop 20 --method vmd --modes 5",
        "decompose Z001.txt --fs 173.61 --out modes.svg",
        "evaluate zhang2022 my_corpus --channel C3-P3 --out scores.csv",
        "detect night.edf --train my_corpus --channel C3-P3 --out events.tsv",
    ):
        assert main(line.split()) == 0, line
    (event,) = read_events("events.tsv")
    assert (event.onset, event.duration) == pytest.approx((20, 20), abs=2)
    assert (folder / "scores.csv").read_text("utf-8").startswith(SCORES) and Path(
        "modes.svg"
    ).exists()
