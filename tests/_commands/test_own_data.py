"""decompose, evaluate and detect, on small files in which a large slow wave is the seizure."""

import shutil
import socket
import sys
from pathlib import Path

import edfio
import numpy as np
import pandas as pd
import pytest

from epilib._commands import _cluster
from epilib._commands._report import print_scores
from epilib._commands._training import find_annotations
from epilib.cli import main
from epilib.datasets import Record
from epilib.evaluation.detection import EventScores
from epilib.evaluation.detection._scores import summarise
from epilib.io import Event, read_events, write_events

FS = 64
SEIZURE = Event(10, 12)
FILE = "bids/sub-1/sub-1_eeg.edf"
SIDECAR = "bids/sub-1/sub-1_events.tsv"
DETECT = f"detect {FILE} --train bids --jobs 1"


def eeg(seed, seconds=30, events=(SEIZURE,)):
    time = np.arange(seconds * FS) / FS
    x = 10 * np.random.default_rng(seed).standard_normal(len(time))
    for event in events:
        x += 200 * np.sin(2 * np.pi * 3 * time) * ((event.onset <= time) & (time < event.end))
    return x


def write_edf(path, seed, annotations=None):
    signals = [
        edfio.EdfSignal(x, FS, label=label, physical_dimension="uV")
        for label, x in (("C3-P3", eeg(seed)), ("C4-P4", eeg(seed, events=())))
    ]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    edfio.Edf(signals, annotations=annotations).write(path)


def write_classes(names):
    for label in ("ictal", "rest"):
        Path("classes", label).mkdir(parents=True)
        for seed, name in enumerate(names):
            events = [Event(0, 20)] if label == "ictal" else []
            path = Path("classes", label, name)
            path.parent.mkdir(exist_ok=True)
            np.savetxt(path, eeg(seed, 20, events))


@pytest.fixture(autouse=True)
def _bids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for n in (1, 2, 3):
        write_edf(f"bids/sub-{n}/sub-{n}_eeg.edf", n)
        write_events(f"bids/sub-{n}/sub-{n}_events.tsv", [SEIZURE], duration=30)


@pytest.fixture
def epilib(capsys):
    def run(line, status=0):
        code = main(line.split())
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else out

    return run


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("method", ["itd", "emd", "eemd", "ceemdan", "vmd", "ewt", "tqwt"])
def test_decompose_finds_the_seizures_rhythm(epilib, method):
    trials = "--option n_trials=4" * (method in ("eemd", "ceemdan"))
    out = epilib(
        f"decompose {FILE} --method {method} --modes 4 --start 10 --stop 20 --out a.svg {trials}"
    )
    assert "of C3-P3, from 10 to 20 s of 30 s at 64 Hz" in out
    modes = [line.split()[-2:] for line in out.splitlines()[3:-1]]
    assert max(modes, key=lambda row: float(row[0]))[1] == "3.00"
    assert "<svg" in Path("a.svg").read_text(encoding="utf-8")


def test_decompose_asks_for_a_rate_and_keeps_earlier_pictures(epilib):
    np.savetxt("$^$.csv", np.c_[eeg(0), eeg(1)], delimiter=",", header="1,0", comments="")
    assert "--fs" in epilib("decompose $^$.csv", 2)
    Path("$^$_itd.png").write_text("mine")
    out = epilib("decompose $^$.csv --fs 64 --channel 1 --method itd --option alpha=0.4")
    assert "ITD of ch2" in out
    assert Path("$^$_itd.png").read_text() == "mine"
    assert Path("$^$_itd-2.png").read_bytes().startswith(b"\x89PNG")


def test_evaluate_goes_by_patient_and_past_a_broken_file(epilib):
    Path("bids/sub-0").mkdir()
    Path("bids/sub-0/sub-0_eeg.edf").write_text("not an EDF file")
    shutil.copy(SIDECAR, "bids/sub-0/sub-0_events.tsv")
    out = epilib("evaluate zhang2022 bids --jobs 1 --out scores.csv")
    for part in ("by patient: 3 patients", "found: 3 of 3", "Left out sub-0/", "too little to"):
        assert part in out
    table = pd.read_csv("scores.csv", index_col="patient")
    assert table.windows.to_dict() == {"sub-1": 30, "sub-2": 30, "sub-3": 30, "all": 90}
    assert table.accuracy["all"] > 90


def test_evaluate_says_when_there_are_no_patient_ids(epilib):
    write_classes(["a.txt", "b.txt"])
    out = epilib("evaluate zhang2022 classes --fs 64 --folds 2 --jobs 1")
    assert "NOT by patient, since the folder has no patient ids: 4 files" in out


def test_a_patients_name_is_no_formula(epilib):
    write_classes(["=1+1/a.txt", "bo/a.txt"])
    epilib("evaluate zhang2022 classes --fs 64 --jobs 1 --out scores.csv")
    assert pd.read_csv("scores.csv").patient.tolist() == ["'=1+1", "bo", "all"]


def test_detect_leaves_out_the_patient_and_loses_no_file(epilib):
    write_edf("bids/sub-1/sub-1_run-2_eeg.edf", 4)
    shutil.copy(SIDECAR, "bids/sub-1/sub-1_run-2_events.tsv")
    Path("sub-1_eeg_zhang2022_events.tsv").write_text("mine")
    before = contents()
    out = epilib(DETECT)
    for part in ("its patient, sub-1, is left out", "24 seizure and 36 background", "1 of 1"):
        assert part in out
    assert read_events("sub-1_eeg_zhang2022-2_events.tsv") == [SEIZURE]
    assert Path("sub-1_eeg_zhang2022-2_events.png").read_bytes().startswith(b"\x89PNG")
    assert before.items() <= contents().items()


def test_detect_knows_a_copy_and_replaces_only_when_forced(epilib):
    shutil.copy(FILE, "copy.edf")
    Path("events.tsv").write_text("mine")
    out = epilib("detect copy.edf --train bids --jobs 1 --out events.tsv --force")
    assert "sub-1, is left out" in out
    assert "Against the annotations of sub-1/sub-1_eeg.edf" in out
    assert read_events("events.tsv") == [SEIZURE]


def test_detect_trains_on_text_files_in_class_folders(epilib):
    write_classes(["a.txt", "b.txt"])
    write_edf("new.edf", 9)
    line = "detect new.edf --train classes --jobs 1 --out events.tsv"
    assert "--train-fs" in epilib(line, 2)
    out = epilib(f"{line} --train-fs 64")
    for part in ("the channel ch1", "in µV, the training data in no stated unit", "not scored"):
        assert part in out
    assert read_events("events.tsv") == [SEIZURE]


def test_detect_settles_on_a_channel_that_both_sides_have(epilib):
    electrodes = np.c_[eeg(7, events=()), eeg(8), np.zeros(30 * FS)]
    np.savetxt("new.csv", electrodes, delimiter=",", header="Fz,C3,P3", comments="")
    assert "30 s of C3-P3: 1" in epilib("detect new.csv --fs 64 --train bids --jobs 1")


def test_detect_trains_on_bonn(epilib, simulated, monkeypatch):
    monkeypatch.setattr("epilib.datasets.load_bonn", lambda: simulated)
    out = epilib(f"detect {FILE} --train bonn --paper yang2019 --annotations {SIDECAR}")
    assert "20 seizure and 80 background windows of 23.6 s at 173.61 Hz" in out
    assert "Against sub-1_events.tsv" in out


def write_montage(path, focus=("T7",)):
    """Write 90 s of 19 electrodes against a reference, with the seizure at 60 s under a few."""
    names = "Fp1 F7 T7 P7 O1 F3 C3 P3 Fp2 F4 C4 P4 O2 F8 T8 P8 Fz Cz Pz ECG".split()  # noqa: SIM905
    signals = [
        edfio.EdfSignal(
            eeg(seed, 90, [Event(60, 15)] * (name in (*focus, "ECG"))) / 1000,
            FS,
            label=f"{name}-REF",
            physical_dimension="mV",
        )
        for seed, name in enumerate(names)
    ]
    edfio.Edf(signals).write(path)


@pytest.mark.parametrize("method", ["--method relative", "--channel all"])
def test_detect_names_the_channels_of_a_focal_seizure(epilib, method):
    write_montage("night.edf")
    out = epilib(f"detect night.edf --train bids --train-channel 0 --jobs 1 --out a.tsv {method}")
    assert "Detections in 90 s of 18 channels: 1" in out
    assert " s in F7-T7, T7-P7\n" in out
    assert ("Threshold: 0." in out) == ("relative" in method)
    (row,) = pd.read_csv("a.tsv", sep="\t").itertuples()
    assert row.channels == "F7-T7,T7-P7"
    assert (row.onset, row.duration) == pytest.approx((60, 15), abs=5)


def test_detect_passes_over_a_missing_or_flat_channel(epilib):
    np.savetxt("new.csv", np.c_[eeg(8), np.zeros(30 * FS)], delimiter=",", header="C3-P3,C4-P4")
    channels = "--channel 0 --channel C4-P4 --channel O1-O2"
    out = epilib(f"detect new.csv --fs 64 --train bids --jobs 1 {channels}")
    for part in ("of 2 channels: 1", "O1-O2 is missing", "C4-P4 is flat"):
        assert part in out


def test_detect_says_when_it_is_in_alarm_for_long(epilib):
    np.save("long.npy", eeg(5, 600, [Event(100, 300)]))
    out = epilib("detect long.npy --fs 64 --train bids --train-channel C3-P3 --jobs 1 --step 1")
    assert "In alarm for 300 s, 50.0 % of the time" in out
    assert "Note: The detector is in alarm for 50 % of the recording" in out


def test_evaluate_relative_keeps_the_released_columns_first(epilib):
    out = epilib("evaluate relative bids --jobs 1 --option share=0.2 --out scores.csv")
    assert "relative on C3-P3, C4-P4: 2 s windows at 64 Hz" in out
    assert "Pooled: sensitivity 100.0 %\n" in out
    assert "Mean over patients, as SzCORE reports: sensitivity 100.0 %\n" in out
    assert Path("scores.csv").read_text().splitlines()[0] == (
        "patient,recordings,hours,windows,accuracy,sensitivity,specificity,seizures,found,"
        "false_alarms,false_alarms_per_day,seizure_time_in_alarm,other_time_in_alarm,median_delay,"
        "overlapped"
    )


def test_both_f1_scores_are_printed_and_named(capsys):
    patients = [EventScores(8, 8, duration=7200, quiet=7000), EventScores(1, duration=60)]
    print_scores(sum(patients, EventScores()), summarise(patients))
    pooled, mean = capsys.readouterr().out.splitlines()[2:4]
    assert pooled.startswith("  Pooled: sensitivity 88.9 %, precision 100.0 %, F1 94.1 %")
    assert "as SzCORE reports: sensitivity 50.0 %, precision 100.0 %, F1 50.0 %" in mean


def test_running_out_of_memory_is_called_that(epilib, monkeypatch):
    def exhaust(*args):
        raise MemoryError

    monkeypatch.setattr(Record, "open", exhaust)
    assert "not enough memory" in epilib(f"decompose {FILE}", 2)


def test_annotations_are_found_beside_or_in_the_recording():
    write_edf("plus.edf", 1, [edfio.EdfAnnotation(10, 12, "sz")])
    assert find_annotations(Path("plus.edf"), [])[0] == [SEIZURE]
    Path("chb01-summary.txt").write_text(
        "File Name: chb01_03.edf\nNumber of Seizures in File: 1\n"
        "Seizure Start Time: 10 seconds\nSeizure End Time: 22 seconds\n"
    )
    assert find_annotations(Path("chb01_03.edf"), []) == ([SEIZURE], "chb01-summary.txt")
    with pytest.warns(UserWarning, match="not scored.*does not list chb01_04"):
        assert find_annotations(Path("chb01_04.edf"), []) is None


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{DETECT} --out {SIDECAR} --force", "must not be one of the input files"),
        (f"{DETECT} --out bids/sub-2/sub-2_events.tsv --force", "one of the input files"),
        (f"{DETECT} --annotations old.tsv --out old.tsv --force", "one of the input files"),
        (f"{DETECT} --picture {FILE} --force", "one of the input files"),
        (f"{DETECT} --out old.tsv", "or --force to replace it"),
        (f"{DETECT} --window 40", "less than one window of 40 s"),
        (f"{DETECT} --window 0.5", "fails on a window of 0.5 s at 64 Hz: X is too short"),
        (f"{DETECT} --leave-out sub-9", "--leave-out must be one of 'sub-1'"),
        (f"{DETECT} --train-channel Cz", "--train-channel picks another"),
        (f"{DETECT} --option fs=3", "--option must be NAME=VALUE (names: alpha,"),
        (f"detect {FILE} --train bids/sub-1", "nothing is left to train on without sub-1"),
        (f"decompose {FILE} --out {FILE} --force", "one of the input files"),
        (f"decompose {FILE} --out modes.doc", "must end in .png or .svg or .pdf"),
        (f"decompose {FILE} --start 31", "start must be a number in [0, 30)"),
        (f"decompose {FILE} --channel Cz", "It has C3-P3, C4-P4"),
        (f"{DETECT} --method mine", "--method must be one of"),
        (f"{DETECT} --method relative --option span=-1", "span must be a number in [0,"),
        (f"{DETECT} --channel all --channel C3-P3", "either all or channels by name"),
        (f"{DETECT} --channel Cz --channel Pz", "has no channel 'Cz' or 'Pz'. It has C3-P3"),
        ("evaluate smith1999 bids", "paper must be one of"),
        ("evaluate zhang2022 bids/sub-1", "two or more patients"),
    ],
)
def test_bad_input_gets_a_message_and_changes_nothing(epilib, line, message):
    shutil.copy(SIDECAR, "old.tsv")
    before = contents()
    assert message in epilib(line, 2)
    assert contents() == before


def test_a_scheduler_needs_dask(epilib, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install" in epilib("evaluate zhang2022 bids --scheduler unused", 2)


@pytest.mark.slow
def test_a_scheduler_that_does_not_answer(epilib, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(_cluster, "PATIENCE", 0.2)
    with socket.socket() as deaf:  # holds a port without listening on it
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        error = epilib(f"evaluate zhang2022 bids --scheduler {address}", 2)
    assert f"no Dask scheduler answers at {address}" in error


@pytest.mark.slow
def test_two_dask_workers_give_the_same_results(epilib, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    Path("bids/sub-3/sub-3_run-2_eeg.edf").write_text("not an EDF file")
    shutil.copy(SIDECAR, "bids/sub-3/sub-3_run-2_events.tsv")
    # The quiet channel holds no seizure, so its errors depend on every detail of the models.
    evaluate = "evaluate zhang2022 bids --channel C4-P4 --out scores.csv --force"
    detect = f"detect {FILE} --train bids --channel C4-P4 --smoothing 0 --out events.tsv --force"

    def results(where):
        printed = [epilib(f"{line} {where}").splitlines() for line in (evaluate, detect)]
        lines = [line for line in printed[0] + printed[1] if not line.startswith("Dask")]
        return lines, Path("scores.csv").read_text(), Path("events.tsv").read_text()

    alone = results("--jobs 1")
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path / "client"))
    with distributed.LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path / "dask"),
        env={"EPILIB_CACHE": str(tmp_path / "workers")},
    ) as cluster:
        where = f"--scheduler {cluster.scheduler_address}"
        with monkeypatch.context() as patch:
            patch.setattr(_cluster, "PATIENCE", 2)
            assert "has no workers" in epilib(f"{evaluate} {where}", 2)
        cluster.scale(2)
        cluster.wait_for_workers(2)
        monkeypatch.setenv("EPILIB_CACHE", str(tmp_path / "client"))  # Dask changes os.environ
        assert results(where) == alone
    # The workers described the three recordings, and the client only the one to search.
    described = [len(list(Path(who).glob("window_features/*"))) for who in ("workers", "client")]
    assert described == [3, 1]
