"""Class folders, CHB-MIT and TUSZ all give records with patients and seizures."""

import contextlib
import math
import shutil

import numpy as np
import pytest

from epilib.datasets import DataNotFoundError, load_windows, open_corpus, patient_in, simulate_tusz
from epilib.datasets._tusz_simulation import _RHYTHMS
from epilib.io import Event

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


def test_class_folders_take_patients_from_subfolders_or_names(tmp_path):
    touch(tmp_path, "ictal/anna/1.txt", "ictal/P07_a.txt", "rest/anna/2.csv", "rest/p07-b.txt")
    touch(tmp_path, "rest/rest/Z001.TXT", "rest/README.txt", "rest/plot.png", "notes.txt")
    with contextlib.suppress(OSError):  # Windows lets only administrators make links
        (tmp_path / "rest" / "loop").symlink_to(tmp_path, target_is_directory=True)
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


@pytest.mark.parametrize(
    "pattern",
    [
        "{kind}/{who}/1.txt",
        "download/Epilepsy data/{kind}/{who}/1.txt",
        "{who}/{kind}/1.txt",
        "data/{who}/{kind}/1.txt",
        "train/{kind}/{who}_1.txt",
    ],
)
def test_classes_and_patients_are_found_through_wrappers_and_in_either_order(tmp_path, pattern):
    pairs = {(kind, who) for kind in ("ictal", "rest") for who in ("p01", "p02")}
    touch(tmp_path, *(pattern.format(kind=kind, who=who) for kind, who in pairs))
    touch(tmp_path, "__MACOSX/ictal/1.txt", "about.txt")
    corpus = open_corpus(tmp_path, fs=2)
    assert {(record.label, record.patient) for record in corpus} == pairs
    assert corpus.names_patients


def test_folders_that_divide_the_data_are_splits(tmp_path):
    touch(tmp_path, "Train/a/1.txt", "Train/b/1.txt", "test/a/1.txt")
    found = {(record.split, record.label) for record in open_corpus(tmp_path)}
    assert found == {("train", "a"), ("train", "b"), ("eval", "a")}
    with pytest.raises(ValueError, match="divide the data, and are no classes"):
        open_corpus(touch(tmp_path, "val/1.txt"))


@pytest.mark.parametrize(
    "files",
    [
        "PN01/PN01-1.edf PN02/PN02-1.edf",
        "siena-1.0.0/PN00/a.edf siena-1.0.0/PN01/a.edf",
        "Patient_1/a.mat Patient_2/a.mat",
        "S1/day1/a.edf S2/day1/a.edf",
        "sub-a/a.edf sub-b/a.edf",
        "0012/a.edf 0345/a.edf",
        "anna/a.edf anna/Seizures-list.txt ben/a.edf ben/a_events.tsv",
    ],
)
def test_folders_of_patients_are_not_classes(tmp_path, files):
    with pytest.raises(ValueError, match=r"look like patients, not classes.*CLASS/PATIENT/FILE"):
        open_corpus(touch(tmp_path, *files.split()))


@pytest.mark.parametrize(
    "classes", ["0 1", "Z S", "class_01 class_02", "N1 N2", "ictal", "set_A set_E"]
)
def test_folders_of_classes_are_not_patients(tmp_path, classes):
    touch(tmp_path, *(f"{name}/{who}/1.txt" for name in classes.split() for who in ("anna", "ben")))
    assert {record.label for record in open_corpus(tmp_path)} == set(classes.split())


@pytest.mark.parametrize(
    ("name", "patient"),
    [
        ("sub-A1_eeg.edf", "sub-A1"),
        ("chb21_02.edf", "chb01"),
        ("P07 b.csv", "p07"),
        ("a.edf", None),
    ],
)
def test_the_patient_in_a_name(name, patient):
    assert patient_in(name) == patient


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
