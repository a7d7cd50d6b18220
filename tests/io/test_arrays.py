"""NumPy and MATLAB files, MNE's Raw, and resampling."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

from epilib.datasets import load_windows
from epilib.io import open_recording, read_recording, resample

X = np.random.default_rng(0).normal(0, 50, (2, 500))


@pytest.mark.parametrize("array", [X, X.T, X[None], X.astype(">f8")])
def test_time_is_the_longer_axis_of_a_npy_file(tmp_path, array):
    np.save(tmp_path / "x.npy", array)
    assert_array_equal(read_recording(tmp_path / "x.npy", 100, start=1).signals, X[:, 100:])


@pytest.mark.parametrize(
    ("array", "fs", "message"),
    [
        (X, None, "give fs"),
        (X, -1, "fs must be"),
        (X + 1j, 100, "real numbers"),
        (np.zeros((2, 3, 4)), 100, r"shape \(2, 3, 4\)"),
        (np.zeros(0), 100, r"shape \(0,\)"),
        (np.array([{}, {}]), 100, "not a complete .npy file of numbers"),
        (np.array([1, 2, np.nan]), 100, "sample 2 is nan"),
    ],
)
def test_bad_npy_files(tmp_path, array, fs, message):
    np.save(tmp_path / "x.npy", array)
    with pytest.raises(ValueError, match=message):
        read_recording(tmp_path / "x.npy", fs)


@pytest.mark.parametrize(
    "variables",
    [
        {"trace": X.T, "t": np.arange(500), "Fs": 100, "channels": ["C3", "Fp1"], "unit": "mV"},
        {
            "EEG": {
                "data": X * 1000,
                "icaweights": np.eye(2),
                "srate": 100.0,
                "chanlocs": np.array([("C3",), ("Fp1",)], dtype=[("labels", object)]),
            }
        },
    ],
    ids=["variables", "eeglab"],
)
def test_mat_files_bring_their_rate_and_names(tmp_path, variables):
    savemat(tmp_path / "x.mat", variables)
    recording = read_recording(tmp_path / "x.mat")
    assert (recording.fs, recording.channels) == (100, ["C3", "Fp1"])
    assert_allclose(recording.signals, X * 1000)


@pytest.mark.parametrize("first", [np.arange(500) % 256, 1.6e9 + np.arange(500) / 100])
def test_a_leading_counter_or_clock_in_an_array_goes_last(tmp_path, first):
    np.save(tmp_path / "x.npy", np.vstack([first, X]))
    with pytest.warns(UserWarning, match="ch1 only counts or rises"):
        recording = read_recording(tmp_path / "x.npy", 100)
    assert recording.channels == ["ch2", "ch3", "ch1"]
    assert_array_equal(recording.signals[:2], X)


def test_a_mat_file_with_two_candidates_is_refused(tmp_path):
    savemat(tmp_path / "x.mat", {"left": X, "right": X})
    with pytest.raises(ValueError, match="found left, right"):
        read_recording(tmp_path / "x.mat", 100)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("x.set", b"junk" * 50, "not a complete MATLAB file"),
        ("x.vhdr", b"junk", "not a complete BrainVision file"),
        ("x.fif", b"junk" * 50, "not a complete FIF file"),
        ("x.eeg", b"junk" * 50, "not a complete Nihon Kohden file, nor has it the .vhdr"),
        ("x.mat", b"junk" * 50, "not a complete MATLAB file"),
        ("x.npy", b"", "not a complete .npy"),
        ("x.edf", b"", "not an EDF"),
        ("x.xlsx", b"PK", "Save a spreadsheet as CSV"),
    ],
)
def test_wrong_files(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=message):
        read_recording(tmp_path / name, 100)


def test_a_raw_gives_microvolts_and_its_seizures():
    mne = pytest.importorskip("mne")
    info = mne.create_info(["C3", "P3", "STI"], 100, ["eeg", "eeg", "stim"])
    raw = mne.io.RawArray(np.vstack([X * 1e-6, np.ones(500)]), info, first_samp=700, verbose=False)
    raw.set_annotations(mne.Annotations([2], [1], ["seizure"]))
    recording = read_recording(raw, channels=["C3-P3", "STI"], start=1)
    assert_allclose(recording.signals, [(X[0] - X[1])[100:], np.ones(400)])
    windows = load_windows(open_recording(raw), window=1, channel="P3")
    assert_allclose(windows.signals.ravel(), X[1])
    windows = load_windows(raw, window=1, channel="P3")
    assert list(windows.starts[windows.labels == "seizure"]) == [2]


def test_importing_the_readers_loads_no_heavy_library():
    code = "import sys, epilib.io; print({'mne', 'scipy', 'pandas', 'edfio'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(("fs", "new_fs"), [(173.61, 256), (256, 250), (400, 100), (100, 100)])
def test_resampling_keeps_a_slow_wave_on_a_large_offset(fs, new_fs):
    def wave(n, rate):
        return 1e5 + np.sin(2 * np.pi * 5 * np.arange(n) / rate)

    y = resample(wave(2000, fs), fs, new_fs)
    assert len(y) == np.ceil(2000 * new_fs / fs)
    assert_allclose(y[30:-30], wave(len(y), new_fs)[30:-30], rtol=0, atol=0.005)


def test_resampling_removes_what_would_alias():
    hum = np.sin(2 * np.pi * 70 * np.arange(2000) / 400)
    assert np.abs(resample(hum, 400, 100)[30:-30]).max() < 0.005
