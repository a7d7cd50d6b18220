import hashlib
import io
import multiprocessing
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from epilib.datasets import DataNotFoundError, load_bonn, simulate_bonn
from epilib.datasets._bonn import _files, _sources
from epilib.datasets._bonn._files import PREFIXES

LENGTH = 6
SAMPLES = np.random.default_rng(0).integers(-2000, 2000, (500, LENGTH)).astype("<i2")
TEXTS = {
    f"{prefix}{number + 1:03d}.txt": "".join(f"{v}\r\n" for v in SAMPLES[100 * k + number]).encode()
    for k, prefix in enumerate(PREFIXES.values())
    for number in range(100)
}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def one_set(prefix):
    files = {name: text for name, text in TEXTS.items() if name[0] == prefix}
    return zipped(files | {f"__MACOSX/._{prefix}001.txt": b"\0\5"})


def stand_in(patch):
    """Make a small made-up set the one that verifies, with no source to download it from."""
    sets = zip(PREFIXES, np.split(SAMPLES, 5), strict=True)
    patch(_files, "SHA256", {k: hashlib.sha256(v.tobytes()).hexdigest() for k, v in sets})
    patch(_files, "N_SAMPLES", LENGTH)
    patch(_sources, "SOURCES", {})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    stand_in(monkeypatch.setattr)
    monkeypatch.setenv("EPILIB_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("EPILIB_OFFLINE", raising=False)
    return tmp_path / "bonn"


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


LAYOUTS = {
    "one zip": lambda: {"Bonn EEG.ZIP": zipped({f"x/{n[0]}/{n}": t for n, t in TEXTS.items()})},
    "five zips": lambda: {f"{p.lower()}.zip": one_set(p) for p in "ZONFS"},
    "zips in a zip": lambda: {"all.zip": zipped({f"d/{p}.zip": one_set(p) for p in "ZONFS"})},
    "folders": lambda: {f"a/{n[0]}/{n.swapcase()}": t for n, t in TEXTS.items()},
    "saved by Windows": lambda: {n: t.decode().encode("utf-16") for n, t in TEXTS.items()},
    "beside a broken zip": lambda: {"a.zip": b"<html>", "b.zip": zipped(TEXTS)},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_recordings(folder, layout):
    write(folder, LAYOUTS[layout]())
    data = load_bonn()
    np.testing.assert_array_equal(data.signals, SAMPLES)
    assert (data.names[[0, 299, 400]] == ["Z001", "N100", "S001"]).all()
    assert "".join(data.sets[::100]) == "ABCDE"


def test_a_path_may_name_an_archive_and_is_never_written_to(folder):
    write(folder, {"eeg.zip": zipped(TEXTS)})
    np.testing.assert_array_equal(load_bonn(folder / "eeg.zip").pick("E", 2), SAMPLES[401])
    with pytest.raises(DataNotFoundError, match="elsewhere"):
        load_bonn(folder / "elsewhere")
    assert not (folder / "elsewhere").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "Set D .* lacks 1 of its files: F007.txt"),
        (b"1\n" * LENGTH, "samples of set D .* differ"),
        (b"1\n2\n", "F007.txt must hold 6 samples, but holds 2"),
        (b"one\n" * LENGTH, "F007.txt must hold one 16-bit whole number a line"),
    ],
)
def test_a_damaged_copy_is_named(folder, content, message):
    files = {name: text for name, text in (TEXTS | {"F007.txt": content}).items() if text}
    write(folder, {"eeg.zip": zipped(files)})
    with pytest.raises(ValueError, match=message):
        load_bonn()


@pytest.fixture
def server(folder):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            _, kind, prefix = self.path.split("/")
            body = {
                "html": b"<html>Sorry</html>",
                "wrong": zipped({n: b"1\n" * LENGTH for n in TEXTS if n[0] == prefix}),
                "other": one_set("S"),
            }.get(kind, one_set(prefix))
            self.send_response(503 if kind == "busy" else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if kind == "cut" else body)

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http, socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()

        def use(*kinds):
            for kind in kinds:
                port = closed.getsockname()[1] if kind == "down" else http.server_port
                urls = {k: f"http://127.0.0.1:{port}/{kind}/{p}" for k, p in PREFIXES.items()}
                _sources.SOURCES[kind] = urls
            return asked

        yield use
        http.shutdown()


FAULTS = ["down", "busy", "cut", "html", "wrong", "other"]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_source_leaves_nothing_and_says_what_to_put_where(folder, server, fault):
    server(fault)
    with pytest.raises(DataNotFoundError, match=f"from {fault} failed") as caught:
        load_bonn()
    assert "Z.zip, O.zip, N.zip, F.zip, S.zip" in str(caught.value)
    assert str(folder) in str(caught.value)
    assert {path.name for path in folder.parent.rglob("*")} <= {".bonn.lock"}


def test_sources_are_tried_in_turn_and_only_for_missing_sets(folder, server):
    write(folder, {"mine.zip": one_set("S")})
    asked = server(*FAULTS, "good")
    np.testing.assert_array_equal(load_bonn().signals, SAMPLES)
    assert asked[-4:] == ["/good/Z", "/good/O", "/good/N", "/good/F"]
    asked.clear()
    load_bonn()
    assert not asked


def test_offline_asks_no_source(folder, server, monkeypatch):
    asked = server("good")
    monkeypatch.setenv("EPILIB_OFFLINE", "1")
    with pytest.raises(DataNotFoundError, match="EPILIB_OFFLINE"):
        load_bonn()
    assert not asked


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_two_processes_download_once(folder, server):
    asked = server("good")
    context = multiprocessing.get_context("fork")
    together = context.Barrier(2)

    def load():
        together.wait()
        np.testing.assert_array_equal(load_bonn().signals, SAMPLES)

    processes = [context.Process(target=load) for _ in range(2)]
    for process in processes:
        process.start()
    for process in processes:
        process.join(60)
    assert [process.exitcode for process in processes] == [0, 0]
    assert len(asked) == len(list(folder.iterdir())) == 5


def test_the_real_set(bonn):
    assert bonn.signals.shape == (500, 4097)
    assert (bonn.fs, bonn.simulated) == (173.61, False)
    assert bonn.names[bonn.signals.max(1) == 2047].tolist() == ["F009", "S059", "S065"]


def test_the_simulation_is_seeded_labelled_and_in_the_shape_of_the_set(simulated):
    assert simulated.signals.shape == (100, 4097)
    assert simulated.simulated and all("simulated" in name for name in simulated.names)
    np.testing.assert_array_equal(simulate_bonn(1).signals, simulate_bonn(1).signals)
    assert (simulate_bonn(1, 1).signals != simulate_bonn(1).signals).any()


def test_simulated_seizures_are_large_and_slow_and_closed_eyes_give_alpha(simulated):
    def peak(letter):
        power = (np.abs(np.fft.rfft(simulated.signals[simulated.sets == letter])) ** 2).mean(0)
        return np.fft.rfftfreq(4097, 1 / simulated.fs)[power.argmax()]

    spread = simulated.signals.std(1)
    assert 8 < peak("B") < 13 and 2 < peak("E") < 7
    assert np.median(spread[simulated.sets == "E"]) > 3 * np.median(spread[simulated.sets != "E"])
