"""BIDS, class folders, CHB-MIT and TUSZ all give records with patients and seizures."""

import math
import shutil

import numpy as np
import pytest

from epilib.datasets import DataNotFoundError, load_windows, open_corpus, simulate_tusz
from epilib.datasets._tusz_simulation import _RHYTHMS
from epilib.io import Event, write_events

SUMMARY = """Data Sampling Rate: 256 Hz

File Name: chb21_01.edf
File Start Time: 23:00:00
Number of Seizures in File: 1
Seizure Start Time: 100 seconds
Seizure End Time:  130 seconds

File Name: chb21_02.edf
File Start Time: 24:00:00
Number of Seizures in File: 0

File Name: chb21_03.edf
File Start Time: 1:00:00
Number of Seizures in File: 2
Seizure 1 Start Time: 10 seconds
Seizure 1 End Time: 20 seconds
Seizure 2 Start Time: 50 seconds
Seizure 1 End Time: 55 seconds
"""


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("1\n2\n3\n4\n")
    return folder


def test_bids(tmp_path):
    touch(tmp_path, "sub-a/eeg/sub-a_run-1_eeg.edf", "sub-a/eeg/._sub-a_run-1_eeg.edf")
    touch(tmp_path, "sub-b/sub-b_eeg.edf", "derivatives/sub-a/sub-a_eeg.edf")
    write_events(tmp_path / "sub-a/eeg/sub-a_run-1_events.tsv", [Event(1, 2)], duration=9)
    with pytest.warns(UserWarning, match="has no sub-b_events.tsv"):
        corpus = open_corpus(tmp_path)
    assert corpus.layout == "bids"
    assert [(r.patient, r.events) for r in corpus] == [("sub-a", (Event(1, 2),))]
    assert list(corpus.failures) == ["sub-b/sub-b_eeg.edf"]


def test_class_folders_take_patients_from_subfolders_or_names(tmp_path):
    touch(tmp_path, "ictal/anna/1.txt", "ictal/P07_a.txt", "rest/anna/2.csv", "rest/p07-b.txt")
    touch(tmp_path, "rest/rest/Z001.TXT", "rest/README.txt", "rest/plot.png", "notes.txt")
    (tmp_path / "rest" / "loop").symlink_to(tmp_path)
    corpus = open_corpus(tmp_path, fs=2)
    assert [(r.label, r.patient) for r in corpus] == [
        ("ictal", "p07"),
        ("ictal", "anna"),
        ("rest", "anna"),
        ("rest", "p07"),
        ("rest", "rest/rest/Z001.TXT"),
    ]
    assert "1 of 5 files name no patient" in corpus.notes[0]
    windows = load_windows(corpus.subset(patients="anna"), window=1)
    assert list(windows.labels) == ["ictal", "ictal", "rest", "rest"]
    with pytest.raises(ValueError, match="give fs"):
        load_windows(tmp_path, window=1)
    with pytest.raises(ValueError, match="patients must be one of"):
        corpus.subset(patients=["ben"])


def test_a_folder_without_recordings(tmp_path):
    with pytest.raises(DataNotFoundError, match="holds no corpus"):
        open_corpus(tmp_path)
    with pytest.raises(DataNotFoundError, match="no folder"):
        open_corpus(tmp_path / "absent")


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
def test_chbmit_looks_across_files_and_midnight(tmp_path, encoding):
    touch(tmp_path, "chb21/chb21_02.edf", "chb21/chb21_03.edf", "chb21/chb21_04.edf")
    (tmp_path / "chb21/chb21-summary.txt").write_text(SUMMARY, encoding=encoding, newline="\r\n")
    with pytest.warns(UserWarning, match="does not list chb21_04.edf"):
        quiet, busy = open_corpus(tmp_path)
    assert quiet.patient == "chb01"
    assert (quiet.events, quiet.previous_end, quiet.next_onset) == ((), 130 - 3600, 3610)
    assert (busy.events, busy.next_onset) == ((Event(10, 10), Event(50, 5)), math.inf)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("File: 2", "File: 3", "is 3, but it has 2 start times"),
        ("55 seconds", "45 seconds", "does not end after it starts"),
        ("55 seconds", "later", "line 19 must be a number of seconds"),
        ("chb21_03", "chb21_02", "listed twice"),
    ],
)
def test_a_damaged_summary_is_never_taken_for_no_seizures(tmp_path, old, new, message):
    touch(tmp_path, "chb21_03.edf")
    (tmp_path / "chb21-summary.txt").write_text(SUMMARY.replace(old, new))
    with pytest.raises(ValueError, match=message):
        open_corpus(tmp_path)


def test_the_real_summaries_give_198_seizures(data_dir, tmp_path):
    meta = data_dir("chbmit-meta")
    touch(tmp_path, *(meta / "RECORDS").read_text().split())
    for summary in meta.glob("*/*-summary.txt"):
        shutil.copyfile(summary, tmp_path / summary.relative_to(meta))
    corpus = open_corpus(tmp_path)
    durations = [event.duration for record in corpus for event in record.events]
    assert (len(durations), sum(durations)) == (198, 11_611)
    assert (len(corpus), len(corpus.patients), corpus.failures) == (686, 23, {})
    with_seizures = {record.path.stem for record in corpus if record.events}
    assert len(with_seizures) == 141
    assert "chb07_19" in with_seizures


@pytest.mark.parametrize(
    ("version", "example", "splits"),
    [
        ("1.5.2", "edf/train/01_tcp_ar/999/00099901/s001_2000_01_01/00099901_s001_t000.tse", 2),
        ("2", "edf/train/simulata/s001_2000/01_tcp_ar/simulata_s001_t000.csv", 3),
    ],
)
def test_simulated_tusz_keeps_types_and_samples_together(tmp_path, version, example, splits):
    corpus = simulate_tusz(tmp_path, version=version)
    assert (tmp_path / example).is_file()
    assert (corpus.layout, len({record.split for record in corpus})) == ("tusz", splits)
    part = open_corpus(tmp_path / "edf" / "dev")
    assert part.simulated
    assert part.patients == corpus.subset(split="dev").patients
    assert not set(part.patients) & set(corpus.subset(split="train").patients)

    windows = load_windows(
        corpus, window=4, channel="Fp1-Fp2", fs=100, labels="type", edges="restart"
    )
    peaks = np.abs(np.fft.rfft(windows.signals)).argmax(axis=1) / 4
    for label, (frequency, _) in _RHYTHMS.items():
        found = peaks[windows.labels == label]
        assert len(found) == 2 * len(corpus.patients)
        assert np.abs(found - frequency).max() <= 0.07 * frequency + 0.25

    (tmp_path / example).unlink()  # the file without types is the next choice
    record = next(r for r in open_corpus(tmp_path) if r.path.stem == (tmp_path / example).stem)
    assert [event.label for event in record.events] == ["seiz"] * 5


def test_the_simulation_does_not_write_among_other_files(tmp_path):
    with pytest.raises(FileExistsError, match="not empty"):
        simulate_tusz(touch(tmp_path, "mine.txt"))
