"""BIDS as mne-bids writes it, and as the specification allows beyond that."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

from epilib.datasets import annotation_files, load_windows, open_corpus
from epilib.io import Event, write_events

X = np.random.default_rng(0).normal(0, 50, (2, 1000))
FORMATS = {"01": "EDF", "02": "BrainVision", "03": "EEGLAB"}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Three patients in three formats. Each has a run with a seizure, and a run without events."""
    mne, mne_bids = pytest.importorskip("mne"), pytest.importorskip("mne_bids")
    root = tmp_path_factory.mktemp("bids")
    for subject, kind in FORMATS.items():
        for run in (1, 2):
            info = mne.create_info(["C3", "P3"], 100, "eeg")
            raw = mne.io.RawArray(X * 1e-6, info, verbose="error")
            if run == 1:
                raw.set_annotations(mne.Annotations([2, 5], [0, 0], ["sz onset", "sz offset"]))
            path = mne_bids.BIDSPath(subject, "1", "rest", run=run, root=root, datatype="eeg")
            mne_bids.write_raw_bids(raw, path, format=kind, allow_preload=True, verbose="error")
    return root


@pytest.fixture
def bids(written, tmp_path):
    return shutil.copytree(written, tmp_path / "bids")


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def test_every_recording_in_every_format_is_read(bids):
    with pytest.warns(UserWarning, match="3 of 6 recordings have no events file"):
        corpus = open_corpus(bids.parent)
    assert (corpus.layout, corpus.failures) == ("bids", {})
    assert corpus.notes[0].startswith("3 of 6")
    assert [(r.patient, r.events) for r in corpus] == [
        (f"sub-{subject}", events) for subject in FORMATS for events in [(Event(2, 3),), ()]
    ]
    windows = load_windows(corpus, window=1, channel="P3")
    assert_allclose(windows.signals.reshape(6, -1), np.tile(X[1], (6, 1)), atol=0.01)
    assert list(windows.starts[windows.labels == "seizure"]) == [2, 3, 4] * 3


def test_without_an_events_file_the_recordings_own_markers_count(bids):
    next(bids.glob("sub-01/**/*_events.tsv")).unlink()
    assert open_corpus(bids / "sub-01")[0].events == (Event(2, 3),)


def test_what_cannot_be_read_is_listed(bids):
    next(bids.glob("sub-01/**/*run-1_eeg.edf")).unlink()
    next(bids.glob("sub-02/**/*run-1_eeg.vhdr")).unlink()
    touch(bids, "sub-04/ieeg/sub-04_ieeg.nwb", "sub-05/ieeg/sub-05_ieeg.mefd/C3.timd")
    with pytest.warns(UserWarning, match="left out"):
        windows = load_windows(open_corpus(bids), window=1, channel="P3")
    assert sorted(name[:6] for name in windows.failures) == ["sub-01", "sub-02", "sub-04", "sub-05"]
    assert len(set(windows.records)) == 4


def test_the_nearest_events_file_that_applies_is_inherited(tmp_path):
    root = tmp_path / "set"
    runs = ["a_task-x_run-1", "a_task-x_run-2", "a_task-y_run-1", "b_task-x", "b_task-z"]
    touch(root, *(f"sub-{run[0]}/eeg/sub-{run}_eeg.edf" for run in runs), "sub-a/sub-a_eeg.json")
    touch(root, "derivatives/sub-a/eeg/sub-a_eeg.edf", "sub-a/eeg/._sub-a_run-1_eeg.edf")
    files = ["sub-a/eeg/sub-a_task-x_run-01", "sub-a/sub-a_task-x", "task-y", "task-x", "../task-z"]
    for onset, name in enumerate(files):
        write_events(root / f"{name}_events.tsv", [Event(onset, 1)], duration=9)
    with pytest.warns(UserWarning, match="1 of 5 recordings have no events file"):
        corpus = open_corpus(root)
    assert [[event.onset for event in r.events] for r in corpus] == [[0], [1], [2], [3], []]
    assert annotation_files(corpus[3].path) == [root / "task-x_events.tsv"]
    assert open_corpus(root / "sub-b")[0].events == (Event(3, 1),)


def test_a_seizure_without_an_end_is_a_failure_and_not_background(tmp_path):
    touch(tmp_path, "sub-a/sub-a_eeg.edf", "sub-b/sub-b_eeg.edf")
    write_events(tmp_path / "sub-a/sub-a_events.tsv", [Event(1, 2)], duration=9)
    (tmp_path / "sub-b/sub-b_events.tsv").write_text(
        "onset\tduration\ttrial_type\n6\t0\tsz onset\n"
    )
    with pytest.warns(UserWarning, match="no end"):
        assert list(open_corpus(tmp_path).failures) == ["sub-b/sub-b_eeg.edf"]
