"""Text as people save it reads like the clean file, or gets a message that names the cause."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from epilib.io import _limits, _text, read_recording
from epilib.io._tables import _table, _times

X = np.random.default_rng(0).normal(0, 900, (2, 400)).round(2)
ROWS = "".join(f"{a},{b}\n" for a, b in X.T)
CLEAN = "C3,C4\n" + ROWS


def timed(heading, stamp):
    return heading + "".join(f"{stamp(i)},{a},{b}\n" for i, (a, b) in enumerate(X.T))


@pytest.fixture
def read(tmp_path):
    def read(text, fs=250, encoding="utf-8", **options):
        path = tmp_path / "eeg.csv"
        path.write_bytes(text.encode(encoding))
        return read_recording(path, fs, **options)

    return read


SAVED = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "comma and space": CLEAN.replace(",", ", "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "quoted decimal commas": '"'
    + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1].replace(".", ","),
    "thousands": "C3\tC4\n" + "".join(f"{a:,}\t{b:,}\n" for a, b in X.T),
    "title": "Ward 3, bed 12\nPatient,12\n\n" + CLEAN,
    "excel": "sep=,\n" + CLEAN + ",\n,\n",
    "numpy": "# C3,C4\n" + ROWS,
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "minus signs": CLEAN.replace("-", "−"),
    "index": timed(",C3,C4\n", str),
    "sample numbers": timed("Sample,C3,C4\n", lambda i: i + 1),
    "time in an unstated unit": timed("time,C3,C4\n", lambda i: 4 * i),
    "channels in rows": "".join(f"C{3 + i},{','.join(map(str, x))}\n" for i, x in enumerate(X)),
}


@pytest.mark.parametrize("style", SAVED)
def test_reads_like_the_clean_file(read, style):
    recording = read(SAVED[style])
    assert recording.channels == ["C3", "C4"]
    assert_array_equal(recording.signals, X)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    recording = read("Ré (µV),C4 [mV]\n" + ROWS, encoding=encoding)
    assert (recording.channels, recording.units) == (["Ré", "C4"], ["µV", "µV"])
    assert_allclose(recording.signals, X * [[1], [1000]])


def test_a_trailing_separator_after_one_column(read):
    assert_array_equal(read("C3,\n1.5,\n2,\n3,\n", channels="C3").signals, [[1.5, 2, 3]])


def test_a_row_of_units(read):
    assert_allclose(read("C3,C4\nmV,-\n" + ROWS).signals, X * [[1000], [1]])
    assert read(timed("t,C3,C4\nms,-,-\n", lambda i: 2 * i), None).fs == 500


@pytest.mark.parametrize("above", ["", "My recording\n", "My recording,\n"])
def test_columns_without_names_are_numbered(read, above):
    recording = read(above + ROWS)
    assert recording.channels == ["ch1", "ch2"]
    assert_array_equal(recording.signals, X)


def test_the_default_output_of_pandas(read):
    with pytest.warns(UserWarning, match="taken as a header"):
        assert_array_equal(read(pd.DataFrame(X.T).to_csv()).signals, X)


def test_a_column_of_words_is_left_out(read):
    with pytest.warns(UserWarning, match="left out: .'state'"):
        assert_array_equal(read(timed("state,C3,C4\n", lambda i: "awake")).signals, X)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("12\n-7\n3\n", [[12, -7, 3]]),
        ("12,5\n7,05\n3,1\n", [[12.5, 7.05, 3.1]]),
        ("C3\n12,5\n7,5\n3,1\n", [[12.5, 7.5, 3.1]]),
        ("C3,C4\n12,5\n7,5\n3,1\n", [[12, 7, 3], [5, 5, 1]]),
        ("12,5\n7,-5\n3,1\n", [[12, 7, 3], [5, -5, 1]]),
        ("12 -7 3 5\n", [[12, -7, 3, 5]]),
        ("12,-7,3,5\n", [[12, -7, 3, 5]]),
    ],
)
def test_one_column_or_several(read, text, expected):
    assert_array_equal(read(text).signals, expected)


@pytest.mark.parametrize(
    ("text", "fs"),
    [
        (timed("Time,C3,C4\n", lambda i: f"{i / 256:.3f}"), 256),
        (timed("t (s),C3,C4\n", lambda i: f"{5 + i / 173.61:.6f}"), 173.61),
        (timed("time_ms,C3,C4\n", lambda i: 2 * i), 500),
        (timed("", lambda i: i / 200), 200),
        (
            timed(
                "when,C3,C4\n",
                lambda i: pd.Timestamp("2020-01-01 23:59:59") + pd.Timedelta(i * 4, "ms"),
            ),
            250,
        ),
        ("# Sampling rate: 0.5 kHz\n" + CLEAN, 500),
        ("fs,128\n" + ROWS, 128),
    ],
    ids=["rounded", "seconds", "milliseconds", "unnamed", "past midnight", "comment", "title"],
)
def test_a_rate_that_the_file_states(read, text, fs):
    recording = read(text, None)
    assert recording.fs == fs
    assert_array_equal(recording.signals, X)


@pytest.mark.parametrize(
    ("text", "fs", "message"),
    [
        (CLEAN, None, "does not state its sampling rate: give fs"),
        (SAVED["time in an unstated unit"], None, "give fs"),
        (SAVED["sample numbers"], None, "give fs"),
        (timed("time,C3,C4\n", lambda i: i / 200), 250, "200 Hz, but fs is 250"),
        (timed("time,C3,C4\n", lambda i: (i + (i > 99)) / 250), None, "0.008 after sample 100"),
        (CLEAN + "1.5,\n", 250, "channel C4: line 402 has no value"),
        (CLEAN + "1.5,2,3\n", 250, "line 402: expected 2 columns, got 3"),
        (CLEAN + "Total,3\n", 250, "line 402 has 'Total'"),
        ("C3,C4\nabout 7,3\n" + ROWS, 250, "line 2 has 'about 7'"),
        ("C3\n#DIV/0!\n1\n2\n3\n", 250, "line 2 has '#DIV/0!'"),
        ("NaN\n1\n2\n3\n", 250, "line 1 has 'NaN'"),
        ("12,5\n7,5\n3,1\n", 250, "decimal comma, or two numbers"),
        ("C3;C4\n1,395;12\n7;3\n5;1\n", 250, "decimals or thousands"),
        ("", 250, "no rows of numbers"),
        ("C3,C4\n", 250, "not a table of numbers"),
        ("PK\x03\x04\0\0\x08\0junk", 250, "binary data"),
    ],
    ids=lambda value: str(value)[-12:].encode("unicode_escape").decode(),
)
def test_the_cause_is_named(read, text, fs, message):
    with pytest.raises(ValueError, match=message):
        read(text, fs)


def test_a_bad_cell_spoils_only_its_channel(read):
    assert_array_equal(read(CLEAN + "1.5,?\n", channels="C3").signals[0], [*X[0], 1.5])


def test_spans_across_blocks(read, monkeypatch):
    monkeypatch.setattr(_table, "_BLOCK_CHARACTERS", 500)
    monkeypatch.setattr(_table, "_BLOCK_VALUES", 100)
    monkeypatch.setattr(_times, "_BLOCK", 70)
    text = timed("time,C3,C4\n", lambda i: i / 250)
    assert_array_equal(read(text, None, start=0.2, stop=1.5).signals, X[:, 50:375])


@pytest.mark.parametrize(
    ("module", "limit"),
    [(_text, "MAX_LINE"), (_table, "MAX_TEXT_BYTES"), (_limits, "MAX_CHANNELS")],
)
def test_limits(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(ValueError, match="limit"):
        read(CLEAN)
