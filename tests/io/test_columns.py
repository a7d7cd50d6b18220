"""Which columns of a table are signals, and what its times say."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from epilib.io import read_recording

N = 1200
RANDOM = np.random.default_rng(0)
X = RANDOM.normal(0, 90, (2, N)).round(2)
ROW = np.arange(N)
SECONDS = ROW / 250
UNIX = 1.6e9 + SECONDS


@pytest.fixture
def read(tmp_path):
    def read(table, fs=None, **options):
        text = table if isinstance(table, str) else pd.DataFrame(table).to_csv(index=False)
        (tmp_path / "eeg.csv").write_text(text, encoding="utf-8")
        return read_recording(tmp_path / "eeg.csv", fs, **options)

    return read


def clock(pattern, start="2020-01-01 11:59:58"):
    return (pd.Timestamp(start) + pd.to_timedelta(4 * ROW, "ms")).strftime(pattern)


@pytest.mark.parametrize(
    "before",
    [
        {"Sample Index": ROW % 256},
        {"sample #": ROW},
        {"EEG.Counter": ROW % 129, "EEG.Interpolated": 0 * ROW},
        {"": ROW % 256},
        {"": 2 * ROW % 256},
        {"Paketnummer": ROW + 7},
        {"packet": ROW // 12},
        {"Unnamed: 0": ROW, "Unnamed: 0.1": ROW},
        {"Marker": ROW == 7, "Trigger": ROW % 50 // 49},
        {"signal_quality": RANDOM.integers(0, 200, N), "Battery": 99.5 - SECONDS},
        {"eyeDetection": ROW // 700},
        {"subject": 0 * ROW + 3, "trial": ROW // 100},
        {"Delta_TP9": X[1], "Accel X": X[1]},
        {"device_ticks_host": 5000 + 4 * ROW},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_what_is_no_signal_is_not_a_default_channel(read, before):
    recording = read({**before, "C3": X[0], "C4": X[1], "label": ROW // 700}, 250)
    assert recording.channels == ["C3", "C4"]
    assert_array_equal(recording.signals, X)


@pytest.mark.parametrize(
    ("columns", "fs"),
    [([ROW, SECONDS, *X], None), ([ROW // 700, *X], 250), ([*X, 1.6e12 + ROW // 200 * 800], 250)],
    ids=["counter and time", "flag", "Unix time"],
)
def test_without_headings_the_values_tell(read, columns, fs):
    recording = read(pd.DataFrame(np.transpose(columns)).to_csv(index=False, header=False), fs)
    assert (recording.fs, recording.channels) == (250, ["ch1", "ch2"])
    assert_array_equal(recording.signals, X)


def test_a_marker_is_read_by_name(read):
    with pytest.warns(UserWarning, match=r"only if asked for by name: \['Marker'\]"):
        recording = read({"Marker": ROW // 700, "C3": X[0]}, 250, channels=[0, "Marker"])
    assert_array_equal(recording.signals, [X[0], ROW // 700])


@pytest.mark.parametrize(
    "names", [("normal", "seizure"), ("Patient 1", "Patient 2"), ("sample", "id"), ("x", "y")]
)
def test_signals_under_headings_that_could_be_markers_are_kept(read, names):
    assert_array_equal(read(dict(zip(names, X.round(), strict=True)), 250).signals, X.round())


def test_a_flat_or_rising_electrode_is_kept(read):
    assert read({"C3": ROW, "ch2": 0 * ROW, "C4": X[0]}, 250).channels == ["C3", "ch2", "C4"]


def test_a_counter_that_jumps_is_reported(read):
    with pytest.warns(UserWarning, match="counter jumps by 6 after sample 100"):
        assert read({"Sample": ROW + 5 * (ROW > 99), "C3": X[0]}, 250).channels == ["C3"]


@pytest.mark.parametrize(
    ("heading", "unit", "times"),
    [
        ("Time (seconds)", "", SECONDS),
        ("time.s", "", SECONDS),
        ("timeMs", "", 4 * ROW),
        ("Time [µs]", "", 4000 * ROW),
        ("Elapsed time in milliseconds", "", 4 * ROW),
        ("lsl_timestamp", "", 5000 + SECONDS),
        ("Time:250Hz", "", SECONDS),
        ("acq_time_host", "", SECONDS),
        ("Idő", "", SECONDS),
        ("unix_ts", "", UNIX.round(3)),
        ("Timestamp", "", 1_600_000_000_000 + 4 * ROW),
        ("Time", "second", SECONDS),
        ("'sample interval'", "'0.004 sec'", ROW),
        ("'Elapsed time'", "'hh:mm:ss.mmm'", clock("'%M:%S.%f'", "2020-01-01")),
        ("'Time and date'", "'hh:mm:ss.mmm dd/mm/yyyy'", clock("'[%H:%M:%S.%f %d/%m/%Y]'")),
        ("Timestamp (Formatted)", "", clock("%Y-%m-%dT%H:%M:%S.%fZ")),
        ("Clock", "", clock("%I:%M:%S.%f %p", "2020-01-01 12:59:58")),
        ("t", "", pd.to_timedelta(4 * ROW, "ms").astype(str)),
        ("t", "", [f"{4 * i} ms" for i in ROW]),
    ],
    ids=lambda value: value.encode("ascii", "replace").decode() if isinstance(value, str) else "",
)
def test_names_units_and_rate_survive_any_spelling_of_time(read, heading, unit, times):
    head = f"{heading},'C3','C4'\n{unit},'mV','mV'\n" if unit else f"{heading},C3 (mV),C4 (mV)\n"
    recording = read(head + "".join(f"{t},{a},{b}\n" for t, a, b in zip(times, *X, strict=True)))
    assert (recording.fs, recording.channels) == (250, ["C3", "C4"])
    assert_allclose(recording.signals, 1000 * X)


def test_a_date_and_a_time_under_one_heading_between_spaces(read):
    rows = zip(clock("%Y-%m-%d %H:%M:%S.%f"), *X, strict=True)
    recording = read("time C3 C4\n" + "".join(f"{t} {a} {b}\n" for t, a, b in rows))
    assert (recording.fs, recording.channels) == (250, ["C3", "C4"])


UNSTEADY = {
    "packets": ROW // 12 * 12 / 250,
    "whole seconds": ROW // 250,
    "noise": SECONDS + RANDOM.uniform(0, 0.01, N),
    "one late packet": SECONDS + 0.03 * (ROW // 12 == 9),
    "a slow clock": SECONDS * 1.002,
}


@pytest.mark.parametrize("kind", UNSTEADY)
def test_unsteady_times_are_read_at_a_known_rate_but_a_gap_is_refused(read, kind):
    table = {"timestamps": (1.6e9 + UNSTEADY[kind]).round(3), "C3": X[0]}
    with pytest.warns(UserWarning, match="unsteady, but fit 250 Hz"):
        assert_array_equal(read(table, 250).signals, X[:1])
    with pytest.raises(ValueError, match=r"200 Hz|fs is 200"):
        read(table, 200)
    gap = 2 if kind == "whole seconds" else 0.2
    with pytest.raises(ValueError, match=r"after sample 500\. Rows are missing"):
        read(table | {"timestamps": table["timestamps"] + gap * (ROW >= 500)}, 250)


def test_unsteady_times_need_the_rate(read):
    with pytest.raises(ValueError, match="only unsteady, give fs"):
        read({"timestamps": 1.6e9 + UNSTEADY["packets"], "C3": X[0]})


def test_one_missing_row_is_refused_even_at_a_known_rate(read):
    with pytest.raises(ValueError, match=r"0\.008 after sample 100"):
        read({"time": (ROW + (ROW > 99)) / 250, "C3": X[0]}, 250)


@pytest.mark.parametrize("end", [",", ""])
def test_rows_that_only_note_an_event_are_left_out(read, end):
    rows = [f"{t},{a},{b},1,1{end}" for t, a, b in zip(clock("%F %T.%f"), *X, strict=True)]
    for at in (700, 20, 0):
        rows.insert(at, rows[at].split(",")[0] + ",,,,,/muse/elements/blink")
    text = "TimeStamp,RAW_TP9,RAW_AF7,HeadBandOn,HSI_TP9,Elements\n" + "\n".join(rows)
    with pytest.warns(UserWarning, match="3 rows that note an event"):
        recording = read(text, channels=["TP9", "AF7"])
    assert_array_equal(recording.signals, X)


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        (pd.DataFrame(X), X),
        (pd.DataFrame(X[:, :12]), X[:, :12]),
        (pd.DataFrame(X, index=["C3", "C4"]), X),
        (pd.DataFrame(X, index=["C3", "C4"], columns=SECONDS), X),
        (pd.DataFrame(X[:1]), X[:1]),
        (pd.DataFrame(X.T, index=SECONDS), X),
        (pd.DataFrame(X.T, columns=["a", "b"], index=3 * ROW), X),
        (pd.Series(X[0, :12]), X[:1, :12]),
        (pd.Series(X[0], name="C3"), X[:1]),
    ],
    ids=range(9),
)
def test_pandas_index_is_never_a_sample(read, frame, expected):
    assert_array_equal(read(frame.to_csv(), 250).signals, expected)


def test_too_many_named_columns_are_not_turned_into_rows(read):
    text = ",".join(f"c{i}" for i in range(4097)) + ("\n" + ",".join(["1"] * 4097)) * 3
    with pytest.raises(ValueError, match="4,097 channels, but the limit is 4,096"):
        read(text, 250)
