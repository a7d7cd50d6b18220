"""A recording is kept out of its own training data."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from epilib.datasets import Corpus, Record
from epilib.evaluation.detection import hold_out
from epilib.io import Recording


def test_a_copy_takes_its_whole_patient_out(records, tmp_path):
    second = Record(tmp_path / "other.npy", "p1")
    corpus = Corpus(tmp_path, "bids", (*records, second))
    (tmp_path / "elsewhere").mkdir()
    copy = shutil.copy(records[0].path, tmp_path / "elsewhere" / "copy.npy")
    for recording in (copy, records[0]):
        assert hold_out(corpus, recording)[0].patients == ["p2", "p3"]
    assert hold_out(corpus, copy, leave_out="p3")[0].patients == ["p2"]
    with pytest.raises(ValueError, match="takes a Corpus with a path or a Record"):
        hold_out(corpus, records[0].open())


def test_a_bonn_recording_is_not_trained_on(simulated, tmp_path):
    signal = simulated.pick("E", 3)
    np.savetxt(tmp_path / "S003.txt", signal)
    for recording in (Recording(signal[None], simulated.fs, ["EEG"]), tmp_path / "S003.txt"):
        rest, (remark,) = hold_out(simulated, recording)
        assert "simulated S003" in remark
        assert "simulated S003" not in rest.names
        assert "E" in rest.sets


def test_a_recordings_relatives_go_with_it_and_are_counted(simulated):
    signals = np.random.default_rng(0).normal(0, 50, simulated.signals.shape)
    signals[[1, 2]] += signals[0]
    recording = Recording(signals[:1], simulated.fs, ["EEG"])
    rest, (remark,) = hold_out(replace(simulated, signals=signals), recording)
    assert rest.names.tolist() == simulated.names[3:].tolist()
    assert "with the 2 that correlate with it" in remark


def test_a_file_of_the_same_size_and_date_is_no_copy(records, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    np.save(other := tmp_path / "elsewhere" / "other.npy", -np.load(records[0].path))
    shutil.copystat(records[0].path, other)
    assert len(hold_out(Corpus(tmp_path, "bids", tuple(records)), other)[0]) == 3


def test_patients_are_told_by_name_where_the_corpus_does_not_list_the_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    records = tuple(Record(tmp_path / "db" / p, p) for p in ("chb01", "chb02", "chb17", "sub-05"))
    corpus = Corpus(tmp_path / "db", "chbmit", records)
    for name, patient in (("chb21_03", "chb01"), ("chb17a_03", "chb17")):
        assert {*corpus.patients} - {*hold_out(corpus, f"db/{name}.edf")[0].patients} == {patient}
    for name, patient in (("chb02_01", "chb02"), ("chb05_01", "sub-05")):
        rest, (remark,) = hold_out(corpus, Path(f"{name}.edf"))
        assert (len(rest), f"give --leave-out {patient}" in remark) == (4, True)
    assert len(hold_out(corpus, "chb02_01.edf", leave_out=["chb02"])[0]) == 3
