"""Windows: their samples, labels and times, failures, and the memory that they take."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import butter, sosfiltfilt

from epilib.datasets import Record, _load_windows, iter_windows, load_windows
from epilib.io import Event, Recording, resample

INF = np.inf


@pytest.fixture
def record(tmp_path):
    """Twenty seconds at 10 Hz whose samples are their own times."""
    np.save(tmp_path / "a.npy", np.arange(200) / 10)
    events = (Event(5.5, 4.5, "fnsz"), Event(10, 4, "tcsz"))
    return Record(tmp_path / "a.npy", "anna", events, "train", "a", fs=10)


@pytest.mark.parametrize(
    ("options", "starts", "initials"),
    [
        ({}, [0, 6, 9, 15], "bssb"),
        ({"labels": "type"}, [0, 6, 15], "bfb"),
        ({"edges": "majority"}, [0, 3, 6, 9, 12, 15], "bbsssb"),
        ({"edges": "majority", "step": 4, "labels": "type"}, [0, 4, 8, 12, 16], "bfftb"),
        ({"edges": "restart"}, [0, 5.5, 8.5, 14, 17], "bssbb"),
        ({"select": lambda w: w.labels == "seizure"}, [6, 9], "ss"),
    ],
)
def test_where_windows_lie_and_how_they_are_labelled(record, options, starts, initials):
    windows = load_windows(record, window=3, **options)
    assert list(windows.starts) == starts
    assert "".join(label[0] for label in windows.labels) == initials
    assert_allclose(windows.signals, np.add.outer(starts, np.arange(30) / 10))
    assert {*windows.patients, *windows.splits, *windows.records} == {"anna", "train", "a"}


def test_times_to_and_from_seizures(record):
    windows = load_windows(record, window=3, edges="majority")
    assert list(windows.to_onset) == [2.5, 0, 0, 0, 0, INF]
    assert list(windows.since_seizure) == [INF, 0, 0, 0, 0, 1]
    windows = load_windows(replace(record, previous_end=-50, next_onset=100), window=3)
    assert (windows.since_seizure[0], windows.to_onset[-1]) == (50, 82)


def test_pieces_join_as_if_the_whole_were_resampled_and_filtered():
    x = np.random.default_rng(0).normal(size=1900 * 25)

    def band(signal, fs):
        return sosfiltfilt(butter(4, (0.35, 12), "bandpass", fs=fs, output="sos"), signal)

    windows = load_windows(Recording(x[None], 25, ["C3"]), window=7, fs=32, preprocess=band)
    whole = band(resample(x, 25, 32), 32)
    assert len(windows) == 1900 // 7
    assert_allclose(windows.signals.ravel(), whole[: windows.signals.size], atol=1e-8)


def test_the_grid_does_not_drift_at_a_fractional_rate():
    windows = load_windows(Recording(np.zeros((1, 225_700)), 173.61, ["C3"]), window=1)
    assert_allclose(windows.starts, np.arange(1300), atol=0.5 / 173.61 + 1e-9)


def test_pieces_with_nothing_selected_are_not_read():
    x = np.r_[np.full(6000, np.nan), np.ones(6000)]
    windows = load_windows(
        Recording(x[None], 10, ["C3"]), window=1, select=lambda w: w.starts > 900
    )
    assert windows.signals.sum() == 2990


def test_a_recording_shorter_than_a_window_gives_none(record):
    assert load_windows(record, window=30).signals.shape == (0, 300)
    assert list(iter_windows(record, window=30)) == []


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_an_unreadable_file_is_reported_and_other_rates_are_resampled(record, tmp_path, n_jobs):
    (tmp_path / "bad.edf").write_text("oops")
    bad = Record(tmp_path / "bad.edf", "ben", name="bad")
    slow = Record(record.path, "cleo", fs=5)
    with pytest.warns(UserWarning, match="1 of 3 recordings left out"):
        windows = load_windows([bad, record, slow], window=3, n_jobs=n_jobs)
    assert "not an EDF" in windows.failures["bad"]
    assert_array_equal(windows.patients, ["anna"] * 4 + ["cleo"] * 13)
    assert windows.signals.shape == (17, 30)
    with pytest.raises(ValueError, match="none of the 1 recordings can be read"):
        load_windows([bad], window=3, fs=10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": 0}, "window must be"),
        ({"step": 0.01}, "step must be at least one sample"),
        ({"edges": "keep"}, "edges must be one of"),
        ({"labels": "class"}, "labels must be one of"),
        ({"preprocess": lambda x, fs: x[::2]}, "must keep the shape"),
        ({"select": lambda w: [0]}, "select must return"),
        ({"channel": "Cz"}, "no channel 'Cz'"),
    ],
)
def test_bad_settings(record, options, message):
    with pytest.raises(ValueError, match=message):
        load_windows([record], **{"window": 3} | options)


def test_a_channel_must_be_chosen_among_several():
    with pytest.raises(ValueError, match=r"channel must name one of .* C3, C4"):
        load_windows(Recording(np.zeros((2, 50)), 10, ["C3", "C4"]), window=1)


def test_too_many_windows_for_memory(record, monkeypatch):
    monkeypatch.setattr(_load_windows, "MAX_VALUES", 200)
    with pytest.raises(ValueError, match="iter_windows"):
        load_windows([record, record], window=3)


PEAKS = """
import re, sys
from pathlib import Path
from epilib.datasets import iter_windows
for path in sys.argv[1:]:
    count = sum(len(batch) for batch in iter_windows(path, window=1, channel=0))
    print(count, re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
"""


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads Linux's peak memory")
def test_ten_hours_take_no_more_memory_than_one(tmp_path):
    edfio.Edf([edfio.EdfSignal(np.arange(256.0), 256, label=c) for c in "ABCD"]).write(
        tmp_path / "x"
    )
    header = bytearray((tmp_path / "x").read_bytes()[: 5 * 256])
    paths = [tmp_path / "1.edf", tmp_path / "10.edf"]
    for path in paths:
        seconds = int(path.stem) * 3600
        header[236:244] = f"{seconds:<8}".encode()
        with path.open("wb") as file:
            file.write(header)
            file.truncate(len(header) + seconds * 4 * 512)
    output = subprocess.check_output([sys.executable, "-c", PEAKS, *paths])
    short, short_peak, long, long_peak = map(int, output.split())
    assert (short, long) == (3600, 36_000)
    assert long_peak < 1.2 * short_peak
