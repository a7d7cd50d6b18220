"""Downloading CHB-MIT from a server on this machine, and cutting the excerpt from it."""

import contextlib
import csv
import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose

from epilib.cli import main
from epilib.datasets import (
    DataNotFoundError,
    Record,
    _excerpt,
    _fetch_chbmit,
    fetch_chbmit,
    fetch_excerpt,
    load_windows,
    open_excerpt,
    open_hour,
)
from epilib.datasets._excerpt_spans import SPANS
from epilib.io import Event, read_recording

EDF = "chb02/chb02_16+.edf"
HOUR = "chb01/chb01_01.edf"
SUMMARY = (
    b"File Name: chb02_16+.edf\nNumber of Seizures in File: 1\n"
    b"Seizure Start Time: 30 seconds\nSeizure End Time: 50 seconds\n"
)


def wave(frequency, seconds):
    return 100 * np.sin(2 * np.pi * frequency * seconds)


def recording():
    time = np.arange(200 * 256) / 256
    signals = {"C4-P4": wave(7.1, time), "C3-P3": wave(3.3, time) + wave(60, time)}
    signals["FP1-F7"] = wave(50, time)
    return edfio.Edf(
        [
            edfio.EdfSignal(x, 256, label=name, physical_dimension="uV")
            for name, x in signals.items()
        ]
    ).to_bytes()


class Handler(BaseHTTPRequestHandler):
    """Serves files, and meets requests for the recording with the server's faults in turn."""

    def do_GET(self):
        name, server = unquote(self.path[1:]), self.server
        first, last = self.headers.get("Range", "bytes=0-")[6:].split("-")
        start = int(first)
        fault = server.faults.pop(0) if name == EDF and server.faults else None
        if name == EDF:
            server.starts.append(start)
        if fault == "down" or name not in server.files:
            return self.send_error(503)
        body = b"<html>Sorry</html>" if fault == "page" else server.files[name]
        if last and fault not in ("page", "no ranges"):
            return self.send_part(body, start, int(last), fault)
        start = 0 if fault in ("page", "no ranges") else start
        if start >= len(body):
            return self.send_error(416)
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(2**40 if fault == "huge" else len(body) - start))
        self.end_headers()
        with contextlib.suppress(ConnectionError):  # the client may hang up
            self.wfile.write(body[start : start + 2**16] if fault == "cut" else body[start:])

    def send_part(self, body, first, last, fault):
        first += 2 * (fault == "shifted")
        part, size = body[first : last + 1], len(body) + (fault == "longer")
        self.send_response(206)
        self.send_header("Content-Range", f"bytes {first}-{first + len(part) - 1}/{size}")
        self.send_header("ETag", "new" if fault == "replaced" else "old")
        self.end_headers()
        self.server.sent += self.wfile.write(part[:100] if fault == "cut" else part)

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    files = {EDF: recording(), "chb02/chb02-summary.txt": SUMMARY}
    files[HOUR] = files[EDF]
    files["chb01/chb01-summary.txt"] = b"File Name: chb01_01.edf\nNumber of Seizures in File: 0\n"
    server.sent = 0
    listed = files | {"chb03/chb03_01.edf": b"", "chb02/../../outside.edf": b""}
    sums = "".join(f"{hashlib.sha256(body).hexdigest()} {name}\n" for name, body in listed.items())
    server.files, server.faults, server.starts = files | {"SHA256SUMS.txt": sums.encode()}, [], []
    threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
    monkeypatch.setattr(_fetch_chbmit, "PHYSIONET", f"http://127.0.0.1:{server.server_port}/")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    yield server
    server.shutdown()
    server.server_close()


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    monkeypatch.setattr(_excerpt, "SPANS", {"chb02_16+": (10, 45)})
    return tmp_path


@pytest.mark.parametrize(
    ("faults", "starts"),
    [
        ([], [0]),
        (["cut", "cut", "cut"], [0, 2**16, 2**17, 3 * 2**16]),
        (["cut", "no ranges"], [0, 2**16]),
        (["page", "down"], [0, 0, 0]),
    ],
)
def test_a_download_survives_faults_and_is_not_repeated(server, tmp_path, faults, starts):
    server.faults = faults
    for _ in range(2):
        corpus = fetch_chbmit([2], tmp_path)
    assert server.starts == starts
    assert (tmp_path / EDF).read_bytes() == server.files[EDF]
    assert [record.events for record in corpus] == [(Event(30, 20),)]


def test_a_later_run_resumes(server, tmp_path):
    server.faults = ["cut", "down", "down", "down"]
    with pytest.raises(OSError, match="Run this again"):
        fetch_chbmit("chb02", tmp_path)
    assert not (tmp_path / EDF).exists()
    fetch_chbmit("chb02", tmp_path)
    assert server.starts[-1] == 2**16
    assert (tmp_path / EDF).read_bytes() == server.files[EDF]


@pytest.mark.parametrize("suffix", ["", ".part"])
@pytest.mark.parametrize("size", [100, 10**6])
def test_a_damaged_file_is_replaced(server, tmp_path, suffix, size):
    (tmp_path / "chb02").mkdir()
    (tmp_path / (EDF + suffix)).write_bytes(bytes(size))
    fetch_chbmit(2, tmp_path)
    assert (tmp_path / EDF).read_bytes() == server.files[EDF]


@pytest.mark.parametrize(("fault", "message"), [("page", "checksum"), ("huge", "limit")])
def test_a_wrong_file_is_never_kept(server, tmp_path, fault, message):
    server.faults = [fault] * 3
    with pytest.raises((OSError, ValueError), match=message):
        fetch_chbmit(2, tmp_path)
    assert not (tmp_path / EDF).exists()


def test_two_downloads_at_once_fetch_one_copy(server, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        assert [len(c) for c in pool.map(fetch_chbmit, [2, 2], [tmp_path] * 2)] == [1, 1]
    assert server.starts == [0]


def test_a_server_that_is_down(server, tmp_path):
    server.files.clear()
    with pytest.raises(DataNotFoundError, match="copy the folders"):
        fetch_chbmit(2, tmp_path)


@pytest.mark.parametrize("patients", [0, [25], "../x", []])
def test_bad_patients(tmp_path, patients):
    with pytest.raises(ValueError, match="patients must"):
        fetch_chbmit(patients, tmp_path)


def test_the_commands_fetch_a_patient_and_cut_the_excerpt_from_it(data, capsys):
    with pytest.raises(DataNotFoundError, match="epilib fetch excerpt"):
        open_excerpt()
    assert main(["fetch", "chbmit", "--patients", "2", "--to", str(data / "mine")]) == 0
    assert main(["fetch", "excerpt", "--from", str(data / "mine")]) == 0
    out, err = capsys.readouterr()
    assert "ODC-By" in out
    assert "the quiet hour is not" in err and "lacks chb01_01.edf" in err
    with pytest.raises(DataNotFoundError, match="epilib fetch excerpt"):
        open_hour()
    assert main(["fetch", "excerpt"]) == 0
    assert "chb01_01.edf is ready" in capsys.readouterr().out
    (clip,) = open_excerpt()
    assert (clip.patient, clip.events) == ("sub-02", (Event(20, 15),))
    time = 10 + np.arange(35 * 250) / 250
    assert_allclose(clip.open().read().signals, [wave(3.3, time), wave(7.1, time)], atol=0.6)


def test_fetching_bonn_checks_the_copy_that_is_there(data_dir, capsys):
    data_dir("bonn")
    assert main(["fetch", "bonn"]) == 0
    assert "500 Bonn recordings" in capsys.readouterr().out


def clip_bytes(corpus):
    return [file.read_bytes() for file in sorted(corpus.folder.glob("sub-*/*/*/*"))]


@pytest.fixture
def from_whole_files(data, server):
    """The excerpt's files as they are cut from a full copy."""
    copy = fetch_chbmit([1, 2], data / "other" / "chbmit")
    server.starts.clear()
    return lambda: clip_bytes(fetch_excerpt(copy.folder, data / "other" / "excerpt"))


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(("span", "seconds"), [((10, 45), 39), ((1, 35), 37), ((170, 200), 32)])
def test_the_excerpt_asks_once_for_just_its_seconds(
    data, server, from_whole_files, monkeypatch, span, seconds
):
    monkeypatch.setattr(_excerpt, "SPANS", {"chb02_16+": span})
    assert clip_bytes(fetch_excerpt()) == from_whole_files()
    assert server.sent == 2**14 + seconds * 3 * 512
    assert not (data / "chbmit" / EDF).exists()
    assert {p.name for p in data.iterdir()} == {"chbmit", "chbmit-excerpt", "chbmit-hour", "other"}
    hour = open_hour().open().read()
    assert (hour.channels, hour.fs, open_hour().patient) == (["FP1-F7"], 256, "sub-01")
    assert_allclose(hour.signals[0], wave(50, np.arange(200 * 256) / 256), atol=0.06)
    server.files.clear()
    assert len(fetch_excerpt()) == 1


@pytest.mark.parametrize(
    "faults", [["no ranges"], ["page"], ["longer"] * 2, [None, "shifted"], [None, "replaced"]]
)
def test_a_part_that_fails_a_check_gives_way_to_the_whole_file(
    data, server, from_whole_files, faults
):
    server.faults = list(faults)
    with pytest.warns(UserWarning, match="downloaded whole"):
        assert clip_bytes(fetch_excerpt()) == from_whole_files()
    assert (data / "chbmit" / EDF).read_bytes() == server.files[EDF]


def test_a_part_is_asked_for_again_and_kept_for_the_next_run(data, server, monkeypatch):
    monkeypatch.setattr(_excerpt, "SPANS", {"chb02_16+": (10, 45), "chb03_01": (0, 9)})
    server.faults = ["down", None, "cut"]
    with pytest.raises(DataNotFoundError, match="does not list chb03/chb03-summary"):
        fetch_excerpt()
    assert len(server.starts) == 4
    monkeypatch.setattr(_excerpt, "SPANS", {"chb02_16+": (10, 45)})
    assert (len(fetch_excerpt()), len(server.starts)) == (1, 4)


def test_a_recording_that_is_there_is_not_downloaded_again(data, server):
    fetch_chbmit(2)
    assert (len(fetch_excerpt()), server.starts) == (1, [0])


@pytest.mark.parametrize(
    ("spans", "message"),
    [({"chb05_06": (0, 9)}, "lacks 1 of the 1"), ({"chb02_16+": (150, 250)}, "should reach 250")],
)
def test_an_incomplete_copy_leaves_no_excerpt(data, monkeypatch, spans, message):
    fetch_chbmit(2)
    monkeypatch.setattr(_excerpt, "SPANS", spans)
    with pytest.raises((OSError, ValueError), match=message):
        fetch_excerpt(data / "chbmit")
    assert [path.name for path in data.iterdir()] == ["chbmit"]


def test_the_cut_of_a_raw_clip_is_the_real_excerpt(data_dir):
    raw = data_dir("edf-samples") / "chbmit" / "chb01_03_Seizure.edf"  # from 2995 s on
    ours = _excerpt.cut_clip(Record(raw, "chb01"), 2, 39)
    first = next(data_dir("chbmit-excerpt").glob("sub-01/*/eeg/*run-00_eeg.edf"))
    start = 2997 - SPANS["chb01_03"][0]
    assert_allclose(ours, read_recording(first, start=start, stop=start + 37).signals, atol=0.2)


def test_the_real_excerpt_has_the_spans_that_the_package_holds(data_dir):
    with (data_dir("chbmit-excerpt") / "clips.csv").open() as file:
        clips = [(r["record"], (int(r["start_s"]), int(r["end_s"]))) for r in csv.DictReader(file)]
    assert clips == list(SPANS.items())
    windows = load_windows(open_excerpt(), window=1, channel="C3-P3")
    assert list(np.unique(windows.labels, return_counts=True)[1]) == [4357, 5068]
    assert len(set(windows.patients)) == 15
