"""EDF, EDF+ and BDF: samples, channels, units, rates and damaged files."""

from datetime import date, datetime, time
from itertools import starmap

import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from epilib.io import Event, _recording, open_recording, read_events, read_recording
from epilib.io._edf import _file


def write(path, signals, *, fs=100, unit="uV", **options):
    """Write whole numbers, which a gain of one keeps exact."""
    bdf = path.suffix == ".bdf"
    signal, file = (edfio.BdfSignal, edfio.Bdf) if bdf else (edfio.EdfSignal, edfio.Edf)
    limits = (-(2**23), 2**23 - 1) if bdf else (-(2**15), 2**15 - 1)
    rates = np.broadcast_to(fs, len(signals)).tolist()
    stored = [
        signal(
            np.asarray(x, float), rate, label=label, physical_dimension=unit, physical_range=limits
        )
        for (label, x), rate in zip(signals, rates, strict=True)
    ]
    file(stored, **options).write(path)
    return path


def patch(path, offset, text):
    data = bytearray(path.read_bytes())
    data[offset : offset + len(text)] = text
    path.write_bytes(data)
    return path


X = np.random.default_rng(0).integers(-900, 900, (4, 1000))


@pytest.fixture
def edf(tmp_path):
    return write(tmp_path / "a.edf", [("C3", X[0])])


@pytest.mark.parametrize("name", ["a.edf", "a.bdf", "A.EDF"])
def test_spans_across_blocks_give_the_stored_samples(tmp_path, monkeypatch, name):
    monkeypatch.setattr(_file, "_BLOCK_BYTES", 1500)
    reader = open_recording(write(tmp_path / name, [("C3", X[0]), ("C4", X[1])]))
    assert (reader.fs, reader.duration, reader.channels) == (100, 10, ["C3", "C4"])
    assert_array_equal(reader.read().signals, X[:2])
    assert_array_equal(reader.read(1.37, 8.02).signals, X[:2, 137:802])
    assert_array_equal(reader.read(9.5, 60).signals, X[:2, 950:])


@pytest.mark.parametrize(
    ("unit", "factor", "after"),
    [("mV", 1e3, "µV"), ("V", 1e6, "µV"), ("nV", 1e-3, "µV"), ("DegC", 1, "DegC"), ("", 1, "")],
)
def test_voltages_become_microvolts(tmp_path, unit, factor, after):
    recording = read_recording(write(tmp_path / "a.edf", [("C3", X[0])], unit=unit))
    assert_allclose(recording.signals[0], X[0] * factor)
    assert recording.units == [after]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_a_micro_sign_in_the_header(edf, encoding):
    assert read_recording(patch(edf, 256 + 96, "µV".encode(encoding))).units == ["µV"]


def test_samples_beyond_the_physical_range_are_not_clipped(edf):
    patch(edf, 256 + 104, b"-100    100     -100    100     ")
    assert_array_equal(read_recording(edf).signals[0], X[0])


def test_repeated_labels_are_numbered_and_dummies_left_out(tmp_path):
    path = write(tmp_path / "a.edf", list(zip(["T8-P8", "-", "T8-P8", "."], X, strict=True)))
    assert read_recording(path).channels == ["T8-P8", "T8-P8#2"]
    assert_array_equal(read_recording(path, channels=["T8-P8#2", "t4-t6"]).signals, X[[2, 0]])


@pytest.mark.parametrize(
    ("labels", "wanted", "weights"),
    [
        (["EEG FP1-REF", "EEG T3-REF", "EEG P3-REF"], "Fp1", [1, 0, 0]),
        (["EEG FP1-LE", "EEG T3-LE", "EEG P3-LE"], "t7", [0, 1, 0]),
        (["EEG FP1-REF", "EEG T3-REF", "EEG P3-REF"], "Fp1 – T7", [1, -1, 0]),
        (["Fp1.", "C3..", "01"], "C3-O1", [0, 1, -1]),
        (["F7-CS2", "C3-CS2", "P3-CS2", "O1-CS2"], "C3-P3", [0, 1, -1, 0]),
        (["F7-CS2", "C3-CS2", "P3-CS2", "O1-CS2"], "P3", [0, 0, 1, 0]),
        (["F3-C3", "C3-P3"], "EEG c3_p3", [0, 1]),
        (["F3-C3", "C3-P3"], "C3P3", [0, 1]),
        (["F3-C3", "C3-P3"], "P3-C3", [0, -1]),
        (["F3-C3", "C3-P3"], "F3-P3", [1, 1]),
        (["T8-P8-0", "T8-P8-1"], "T8-P8", [1, 0]),
        (["F3-C3", "C3-P3"], 1, [0, 1]),
        (["Delta_TP9", "RAW_TP9", "HSI_TP9"], "TP9", [0, 1, 0]),
        (["CQ.AF3", "EEG.AF3", "EEG.F7"], "AF3-F7", [0, 1, -1]),
        (["Ch1 Fp1", "Ch2 C3", "ch3_P3"], "C3-P3", [0, 1, -1]),
        (["EEGFp1", "POL C3"], "Fp1-C3", [1, -1]),
    ],
)
def test_channels_by_any_spelling_or_derived(labels, wanted, weights):
    stored = _recording.Recording(X[: len(labels)], 100, labels)
    assert_array_equal(read_recording(stored, channels=wanted).signals[0], weights @ stored.signals)


@pytest.mark.parametrize("wanted", ["C3", "C3-P4", "P4-O2", "C3-C3"])
def test_what_cannot_be_derived_is_refused(wanted):
    stored = _recording.Recording(X[:3], 100, ["C3-P3", "P4-REF", "O2-LE"])
    with pytest.raises(ValueError, match=r"no channel .* It has C3-P3, P4-REF, O2-LE"):
        read_recording(stored, channels=wanted)


def test_mixed_rates_meet_at_the_highest_chosen(tmp_path):
    def wave(fs):
        return 9000 * np.sin(2 * np.pi * 3 * np.arange(10 * fs) / fs)

    path = write(tmp_path / "a.edf", [("C3", wave(250)), ("C4", wave(100))], fs=[250, 100])
    both = read_recording(path)
    assert both.fs == 250
    assert_allclose(both.signals[1, 50:-50], wave(250)[50:-50], atol=20)
    assert_allclose(read_recording(path, start=3.3, stop=7).signals, both.signals[:, 825:1750])
    assert read_recording(path, channels="C4").fs == 100


def test_a_rate_that_contradicts_the_file_is_refused(edf):
    assert read_recording(edf, 100).fs == 100
    with pytest.raises(ValueError, match="states a sampling rate of 100 Hz, but fs is 256"):
        read_recording(edf, 256)


def test_a_cut_off_file_gives_its_whole_records_with_a_warning(edf):
    edf.write_bytes(edf.read_bytes()[:-250])
    with pytest.warns(UserWarning, match="8 of the 10"):
        assert_array_equal(read_recording(edf).signals[0], X[0, :800])


def test_an_unknown_number_of_records_is_counted(edf):
    assert open_recording(patch(edf, 236, b"-1      ")).duration == 10


@pytest.mark.parametrize(
    ("offset", "text", "message"),
    [
        (0, b"<html>" * 50, "not an EDF"),
        (184, b"99999   ", "length must be 512"),
        (236, b"many    ", "number of data records"),
        (244, b"nan     ", "duration of a data record"),
        (244, b"1e-9    ", "sampling rate"),
        (244, b"9e7     ", "days, but the limit"),
        (252, b"9999", "number of signals must be from 1 to 4,096"),
        (252, b"40  ", "cut off within its header"),
        (256 + 216, b"-5      ", "samples in a data record"),
        (256 + 216, b"99999999", "no complete data record"),
    ],
)
def test_a_damaged_header_is_named(edf, offset, text, message):
    with pytest.raises(ValueError, match=message):
        open_recording(patch(edf, offset, text))


def test_too_large_a_read_is_refused_but_its_pieces_are_not(edf, monkeypatch):
    monkeypatch.setattr(_recording, "MAX_VALUES", 500)
    with pytest.raises(ValueError, match="give start and stop"):
        read_recording(edf)
    assert read_recording(edf, stop=5).duration == 5


@pytest.mark.parametrize(("start", "stop"), [(-1, 2), (10, None), (3, 3), (3, 3.001), ("1", 2)])
def test_a_bad_span_is_refused(edf, start, stop):
    with pytest.raises(ValueError, match=r"start|stop"):
        read_recording(edf, start=start, stop=stop)


@pytest.mark.parametrize("name", ["a.edf", "a.bdf"])
def test_annotations_and_start_time(tmp_path, monkeypatch, name):
    monkeypatch.setattr(_file, "_BLOCK_BYTES", 700)
    path = write(
        tmp_path / name,
        [("C3", X[0])],
        annotations=[edfio.EdfAnnotation(7.25, 2, "Seizure")],
        recording=edfio.Recording(startdate=date(2075, 2, 3)),
        starttime=time(4, 5, 6, 500_000),
    )
    assert read_events(path) == [Event(7.25, 2, "seizure")]
    assert open_recording(path).start_time == datetime(2075, 2, 3, 4, 5, 6)


def test_a_damaged_annotation_is_named_and_spoils_no_other(tmp_path):
    notes = [edfio.EdfAnnotation(1, 2, "Seizure"), edfio.EdfAnnotation(6.5, 2, "Seizure")]
    path = write(tmp_path / "a.edf", [("C3", X[0])], annotations=notes)
    with pytest.warns(UserWarning, match=r"1 damaged annotations, such as '\?\?.5 2 Seizure'"):
        events = read_events(patch(path, path.read_bytes().rindex(b"+6.5"), b"??"))
    assert events == [Event(1, 2, "seizure")]


def test_notes_in_latin_1(tmp_path):
    notes = [(0.5, None, "yeux fermes"), (1, None, "Debut de crise"), (3, None, "Fin de crise")]
    path = write(
        tmp_path / "a.edf", [("C3", X[0])], annotations=starmap(edfio.EdfAnnotation, notes)
    )
    path.write_bytes(path.read_bytes().replace(b"Debut", b"D\xe9but").replace(b"mes", b"m\xe9s"))
    with pytest.warns(UserWarning, match="'yeux fermés' are not taken as seizures"):
        assert read_events(path) == [Event(1, 2, "crise")]


def test_a_seizure_marker_without_an_end_is_refused(tmp_path):
    notes = [edfio.EdfAnnotation(1, None, "Seizure")]
    with pytest.raises(ValueError, match="the seizure at 1 s has no duration and no end"):
        read_events(write(tmp_path / "a.edf", [("C3", X[0])], annotations=notes))


@pytest.mark.parametrize(
    ("offset", "text", "warning"),
    [
        (236, b"1       ", "holds 10 data records, but its header states 1"),
        (256 + 104, b"-32768,032767,00", "decimal commas"),
        (244, b"0       ", "last 0 s, taken as 1 s"),
        (0, b"1.0     ", "first field"),
        (256 + 104, b"32767   ", "C3 has no usable physical or digital range"),
        (256 + 120, b"32767   ", "C3 has no usable physical or digital range"),
    ],
)
def test_an_irregular_header_is_read_with_a_warning(edf, offset, text, warning):
    with pytest.warns(UserWarning, match=warning):
        recording = read_recording(patch(edf, offset, text))
    assert recording.fs == 100
    assert_array_equal(recording.signals[0], X[0])
    assert recording.units == ["" if "range" in warning else "µV"]
    assert pytest.importorskip("mne").io.read_raw_edf(edf, verbose="error").n_times == 1000


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("offset", "text"),
    [(236, b"10\0junk"), (256 + 120, b"-32768.0"), (256 + 96, b"\x83\xcaV"), (256, b"C3\0junk")],
)
def test_harmless_spellings_in_a_header(edf, offset, text):
    recording = read_recording(patch(edf, offset, text))
    assert (recording.channels, recording.units) == (["C3"], ["µV"])
    assert_array_equal(recording.signals[0], X[0])


def test_a_span_of_a_discontinuous_file_is_read_unless_it_crosses_a_gap(tmp_path):
    path = patch(write(tmp_path / "a.edf", [("C3", X[0, :500])], annotations=[]), 192, b"EDF+D")
    assert read_recording(path).duration == 5
    for stamp, later in ((b"+4", b"+9"), (b"+3", b"+6"), (b"+2", b"+5")):
        patch(path, path.read_bytes().rindex(stamp + b"\x14\x14"), later)
    reader = open_recording(path)
    assert reader.duration == 10
    assert_array_equal(reader.read(0, 2).signals[0], X[0, :200])
    assert_array_equal(reader.read(5.5, 7).signals[0], X[0, 250:400])
    assert_array_equal(reader.read(9).signals[0], X[0, 400:500])
    for start, stop, gap in [(0, None, "2 s to 5 s"), (3, 4, "2 s to 5 s"), (6, 9.5, "7 s to 9 s")]:
        with pytest.raises(ValueError, match=f"gap from {gap}"):
            reader.read(start, stop)


def test_a_counter_or_a_flag_is_never_the_first_channel(tmp_path):
    path = write(
        tmp_path / "a.edf", list(zip(["COUNTER", "INTERPOLATED", "AF3", "Status"], X, strict=True))
    )
    assert read_recording(path).channels == ["AF3", "Status", "COUNTER", "INTERPOLATED"]
    assert_array_equal(read_recording(path, channels=[0, "COUNTER"]).signals, X[[2, 0]])


def test_real_files_read_as_edfio_reads_them_whole(data_dir):
    paths = [p for p in data_dir("edf-samples").glob("*/*.[eb]df") if "Hypnogram" not in p.name]
    assert len(paths) == 11
    for path in paths:
        whole = (edfio.read_bdf if path.suffix == ".bdf" else edfio.read_edf)(path).signals
        recording = read_recording(path)
        assert len(recording.channels) == len(whole)
        assert_array_equal(recording.signals[0], whole[0].data)
    with pytest.raises(ValueError, match="annotations but no signals"):
        read_recording(data_dir("edf-samples") / "edfio" / "SC4001EC-Hypnogram.edf")
