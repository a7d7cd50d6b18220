"""A known signal, written in random combinations of forms, comes back or is clearly refused."""

import random

import edfio
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.io import savemat

from epilib.io import read_events, read_recording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = ["Fp1", "C3", "T7", "O2"]
SCALES = {"uV": 1, "µV": 1, "mV": 1e3}


def known_signal(seed):
    draw = random.Random(seed)
    shape = draw.randint(1, 4), draw.choice([40, 301, 700])
    signals = np.random.default_rng(seed).normal(0, 300, shape).round(2)
    prefix = draw.choice(["", "EEG ", "EEG.", "RAW_", "POL "])
    return (
        draw,
        signals,
        draw.choice([128, 200, 250]),
        [prefix + name for name in NAMES[: shape[0]]],
    )


def time_column(draw, n, fs):
    seconds = np.arange(n) / fs
    stamps = pd.Timestamp("2021-06-30 23:59:59") + pd.to_timedelta(seconds, "s")
    return draw.choice(
        [
            ("time", [f"{t:.6f}" for t in seconds]),
            ("Time (ms)", [f"{1000 * t:.4f}" for t in seconds]),
            ("timestamps", [f"{1.7e9 + t:.3f}" for t in seconds]),
            ("Timestamp", [f"{1.7e12 + 1000 * (i // 4 * 4) / fs:.0f}" for i in range(n)]),
            ("TimeStamp", list(stamps.strftime("%Y-%m-%dT%H:%M:%S.%f"))),
        ]
    )


def write_table(path, seed):
    """Return the signals, their rate, whether they have names, and any fault put into the file."""
    draw, signals, fs, names = known_signal(seed)
    n, headed = signals.shape[1], draw.random() < 0.8
    unit = draw.choice(["", *SCALES]) if headed else ""
    heading = draw.choice(["{} ({})", "{} [{}]", "{}_{}"]) if unit else "{}"
    columns = [
        (heading.format(name, unit), [f"{v:.2f}" for v in x])
        for name, x in zip(names, signals, strict=True)
    ]
    fault = draw.choice(["", "", "", "gap", "word"])
    if fault == "word":
        columns[-1][1][draw.randrange(1, n)] = draw.choice(["NaN", "#N/A", "error"])
    if headed:
        extras = [("Marker", [str(int(i == 9)) for i in range(n)]), ("quality", ["4"] * n)]
        extras = draw.sample(extras, draw.randint(0, 2))
        extras += [time_column(draw, n, fs)] * (fault == "gap" or draw.random() < 0.6)
        for extra in extras:
            columns.insert(draw.choice([0, len(columns)]), extra)
    if draw.random() < 0.5:
        wrap = draw.choice([n, 256])
        columns.insert(
            0, (draw.choice(["Sample", "Counter", "index"]), [str(i % wrap) for i in range(n)])
        )

    delimiter, decimal = draw.choice(
        [(",", "."), (", ", "."), ("\t", "."), (";", ","), ("\t", ",")]
    )
    quote = draw.choice(["{}", "{}", '"{}"'])
    rows = [
        [cell.replace(".", decimal) for cell in row]
        for row in zip(*(c for _, c in columns), strict=True)
    ]
    if fault == "gap" and headed:
        del rows[n // 3 : n // 3 + n // 4]
    rows = [[name for name, _ in columns]] * headed + rows
    title = draw.choice(["", "", f"# Sampling rate: {fs} Hz\n", "% exported by the ward\n"])
    text = title + "".join(delimiter.join(map(quote.format, row)) + "\n" for row in rows)
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    path.write_text(text, encoding=encoding, newline=draw.choice(["\n", "\r\n"]))
    return signals * SCALES.get(unit, 1), fs, headed, fault if headed or fault == "word" else ""


@pytest.mark.parametrize("seed", range(100))
def test_a_table(tmp_path, seed):
    path = tmp_path / "eeg.csv"
    signals, fs, headed, fault = write_table(path, seed)
    if fault:
        with pytest.raises(ValueError, match="Rows are missing" if fault == "gap" else r"line \d+"):
            read_recording(path, fs)
        return
    assert_allclose(read_recording(path, fs).signals, signals)
    if headed:
        assert_allclose(read_recording(path, fs, channels="fp1").signals, signals[:1])
    try:
        recording = read_recording(path)
    except ValueError as error:
        assert "give fs" in str(error)
    else:
        assert recording.fs == pytest.approx(fs, rel=0.004)
        assert_allclose(recording.signals, signals)


@pytest.mark.parametrize("seed", range(30))
def test_a_matlab_file(tmp_path, seed):
    draw, signals, fs, names = known_signal(seed)
    unit = draw.choice(list(SCALES))
    variables = {
        draw.choice(["data", "EEG", "trace", "trial"]): draw.choice([signals, signals.T]),
        draw.choice(["fs", "srate", "SamplingRate", "fsample"]): fs,
        draw.choice(["channels", "label"]): np.array(names, dtype=draw.choice([object, str])),
        "unit": unit,
    }
    extras = {"time": np.arange(signals.shape[1]) / fs, "sampleinfo": [1, 9], "note": "ward 3"}
    variables |= dict(draw.sample(sorted(extras.items()), draw.randint(0, 3)))
    for _ in range(draw.randint(0, 2)):
        variables = {"record": variables}
    savemat(tmp_path / "eeg.mat", variables, do_compression=draw.random() < 0.5)
    recording = read_recording(tmp_path / "eeg.mat")
    assert (recording.fs, recording.channels) == (fs, names)
    assert_allclose(recording.signals, signals * SCALES[unit])


def random_notes(draw):
    """Return some seizures, and notes on them and on other things in any order."""
    edges = sorted(draw.sample(range(1, 60), 2 * draw.randint(0, 4)))
    seizures = list(zip(edges[::2], edges[1::2], strict=True))
    others = ["sz free", "eyes closed", "post-ictal", "seizure button", "recording start"]
    notes = [(draw.randrange(60), draw.choice([0, 3]), text) for text in draw.sample(others, 2)]
    for onset, end in seizures:
        word, case = (
            draw.choice(["sz", "seizure", "ictal"]),
            draw.choice([str.upper, str.title, str]),
        )
        begins, ends = draw.choice([("onset", "offset"), ("start", "end"), ("begin", "stop")])
        join = draw.choice(["{0} {1}", "{0}_{1}", "{1} of {0}", "{0}-{1}"])
        pair = [
            (onset, 0, case(join.format(word, begins))),
            (end, 0, case(join.format(word, ends))),
        ]
        notes += draw.choice([pair, pair, [(onset, end - onset, case(word))]])
    draw.shuffle(notes)
    return seizures, notes


@pytest.mark.parametrize("seed", range(25))
def test_an_edf_file_and_its_events(tmp_path, seed):
    draw, signals, fs, names = known_signal(seed)
    signals, unit = np.resize(signals, (len(signals), 60 * fs)), draw.choice(["uV", "mV"])
    seizures, notes = random_notes(draw)
    stored = [("COUNTER", np.arange(60.0 * fs) % 128)] * draw.randint(0, 1)
    stored += zip(names, signals, strict=True)
    edf = edfio.Edf(
        [
            edfio.EdfSignal(
                x, fs, label=name, physical_dimension=unit, physical_range=(-2000.5, 2000.5)
            )
            for name, x in stored
        ],
        annotations=[edfio.EdfAnnotation(at, lasts or None, text) for at, lasts, text in notes],
        data_record_duration=draw.choice([0.5, 1, 4]),
    )
    data = bytearray(edf.to_bytes().replace(b"2000.5", draw.choice([b"2000.5", b"2000,5"])))
    data[236:244] = draw.choice([data[236:244], b"-1      ", b"1       ", b"9999    "])
    (tmp_path / "eeg.edf").write_bytes(data)
    recording = read_recording(tmp_path / "eeg.edf", channels=[0, *NAMES[1 : len(names)]])
    assert_allclose(recording.signals / SCALES[unit], signals, atol=0.04)

    rows = [("onset", "duration", "trial_type"), *notes, ("n/a", "n/a", "comment")]
    (tmp_path / "events.tsv").write_text("".join("{}\t{}\t{}\n".format(*row) for row in rows))
    for name in ("eeg.edf", "events.tsv"):
        assert [(event.onset, event.end) for event in read_events(tmp_path / name)] == seizures
