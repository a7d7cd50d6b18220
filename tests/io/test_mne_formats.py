"""BrainVision, EEGLAB, FIF and Nihon Kohden, which are read through MNE."""

import struct
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from epilib.datasets import find_events, open_corpus
from epilib.io import Event, _matlab_size, read_events, read_recording

mne = pytest.importorskip("mne")

X = np.random.default_rng(0).normal(0, 50, (2, 500))


def write(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    raw = mne.io.RawArray(X * 1e-6, mne.create_info(["C3", "P3"], 50, "eeg"), verbose="error")
    raw.set_annotations(mne.Annotations([2, 5], [0, 0], ["sz onset", "sz offset"]))
    if path.suffix == ".fif":
        raw.save(path, verbose="error")
    else:
        raw.export(path, verbose="error")
    return path


@pytest.mark.parametrize("name", ["a.vhdr", "a.set", "a.fif"])
def test_samples_names_and_seizures(tmp_path, name):
    path = write(tmp_path / name)
    recording = read_recording(path, channels=[0, "C3-P3"], start=1)
    assert (recording.fs, recording.channels, recording.units) == (50, ["C3", "C3-P3"], ["µV"] * 2)
    assert_allclose(recording.signals, [X[0, 50:], (X[0] - X[1])[50:]], atol=1e-3)
    assert read_events(path) == find_events(path)[0] == [Event(2, 3)]


def test_nihon_kohden(tmp_path):
    data = bytearray(0x1800)
    data[:16] = data[0x81:0x91] = b"EEG-1100A V01.00"
    data[0x40:0x4E] = b"20200102030405"
    data[0x91] = data[0x400 + 17] = data[0x17FE] = 1  # one block of control, and one of samples
    struct.pack_into("<I", data, 0x92, 0x400)
    struct.pack_into("<I", data, 0x400 + 18, 0x17FE)
    data += bytes(0x27 + 20 - 2)
    struct.pack_into("<HI", data, 0x17FE + 0x1A, 100, 50)  # hertz, and tenths of a second
    data[0x17FE + 0x26], data[0x17FE + 0x27], data[0x17FE + 0x27 + 10] = 2, 4, 6  # C3 and P3
    counts = np.vstack([X.round(), np.zeros(500)])
    (tmp_path / "A.EEG").write_bytes(data + (counts.T + 32768).astype("<u2").tobytes())
    recording = read_recording(tmp_path / "A.EEG", channels=["C3", "P3"])
    assert recording.fs == 100
    assert_allclose(recording.signals, counts[:2] * 3200 / 32768, atol=0.01)


def test_a_recording_in_several_files_is_one_record(tmp_path):
    for name in ("ictal/a.vhdr", "rest/b.set", "rest/c_raw.fif"):
        write(tmp_path / name)
    corpus = open_corpus(tmp_path, fs=999)
    assert [record.name for record in corpus] == ["ictal/a.vhdr", "rest/b.set", "rest/c_raw.fif"]
    assert {record.open().fs for record in corpus} == {50}
    assert read_recording(tmp_path / "ictal" / "a.eeg").channels == ["C3", "P3"]


def test_a_header_without_its_samples(tmp_path):
    write(tmp_path / "a.vhdr").with_suffix(".eeg").unlink()
    with pytest.raises(ValueError, match=r"not a complete BrainVision file: .*a\.eeg"):
        read_recording(tmp_path / "a.vhdr")


def test_the_limit_holds_for_eeglab(tmp_path, monkeypatch):
    monkeypatch.setattr(_matlab_size, "MAX_VALUES", 999)
    with pytest.raises(ValueError, match="the limit is 999"):
        read_recording(write(tmp_path / "a.set"))


def test_without_mne_the_install_command_is_given(tmp_path, monkeypatch):
    path = write(tmp_path / "a.vhdr")
    monkeypatch.setitem(sys.modules, "mne", None)
    with pytest.raises(ValueError, match=r'BrainVision .* pip install "epilib\[formats\]"'):
        read_recording(path)
