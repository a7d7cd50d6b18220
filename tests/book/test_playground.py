"""A reader's own file in the playground: the same samples as in Python, or a clear refusal."""

import edfio
import numpy as np
import pytest
from bundle import SOURCES, bundle
from playwright.sync_api import expect

from epilib.io import read_recording

pytestmark = pytest.mark.site

X = np.round(40 * np.sin(np.arange(300) / 3) + np.arange(300) % 7 + 0.25, 2)
READ = """async ([name, bytes, first]) => {
  try {
    const content = Uint8Array.from(bytes, (letter) => letter.charCodeAt(0));
    const { channels, warning } = await readFile(new File([content], name));
    const [{ read, ...about }] = channels;
    return { ...about, warning, x: [...(await read(first, about.length - first))] };
  } catch (error) {
    return { error: error.message };
  }
}"""


def lines(form, head=""):
    rows = (form.format(i=i, t=i / 250, ms=4 * i, x=x) for i, x in enumerate(X))
    return head + "\n".join(rows) + "\n"


def edf(tmp_path, **options):
    signals = [
        edfio.EdfSignal(np.zeros(30), 10, label="Status"),
        edfio.EdfSignal(X, 100, label="<b>C3</b>", physical_dimension="uV"),
    ]
    edfio.Edf(signals, **options).write(tmp_path / "a.edf")
    return (tmp_path / "a.edf").read_bytes()


@pytest.fixture(scope="module")
def read(browser):
    page = browser.new_page()
    script = bundle(SOURCES / "files" / "open.js")
    page.evaluate(script.replace("return { readFile };", "window.readFile = readFile;"))

    def read(content, name="a.txt", first=0):
        content = content.encode() if isinstance(content, str) else content
        return page.evaluate(READ, [name, content.decode("latin1"), first])

    yield read
    page.close()


@pytest.mark.parametrize(
    ("content", "fs"),
    [
        (lines("{x}"), None),
        (lines("{x}\r", "A title, with a comma\r\n\r\n# a note\r\nC3\r\n").encode("utf-16"), None),
        (lines("{x}", "C3 (µV)\n").replace(".", ",").encode("cp1252"), None),
        (lines("{i},{x}", ",C3\n"), None),
        (lines("{i},{x}", ",0\n"), None),
        (lines("{i}, {x}"), None),
        (lines("{i} 0 {x}", "n marker C3\n"), None),
        (lines("{t},{x}", "\ufefftime (s),C3\n"), 250),
        (lines('"{ms}","{x}"', '"time_ms","C3"\n'), 250),
        (lines("{t};{x};", "Zeit [s];C3;\n").replace(".", ","), 250),
        (lines("{t}\t{x}", "time\tC3\n").replace("-", "−"), None),
    ],
    ids=range(11),
)
def test_text_gives_its_samples_and_only_a_rate_that_it_states(read, content, fs):
    found = read(content)
    assert (found.get("x"), found.get("fs")) == (X.tolist(), fs), found.get("error")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Dear reader,\nthis is a letter.\n", "no column of numbers"),
        (lines("{x}").replace(".", ","), "one number or two"),
        (lines("{x}") + "NaN\n1\n", "line 301 has “NaN”"),
        (lines("{t},{x}", "time (s),C3\n") + "9.0,1\n", "do not rise evenly"),
        (lines("{i};{x}") + "1;2;3\n", "line 301 has 3 cells"),
        (lines("{x}", "C3\nNaN\n"), "line 2 has “NaN”"),
        (lines("{i},{x}", "n,C3\n-1,about 4\n"), "line 2 has “about 4”"),
        (" ".join(map(str, X)), "along rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "neither EDF nor text"),
        (b"\xffBIOSEMI" + b" " * 300, "BDF"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_with_its_cause(read, content, cause):
    assert cause in read(content).get("error", "")


def test_lines_above_the_heading_are_reported(read):
    assert read(lines("{x}", "C3\n"))["warning"] == ""
    assert "start on line 3" in read(lines("{x}", "C3\nabout 4\n"))["warning"]


def test_edf_gives_what_python_reads(read, tmp_path, data_dir):
    edf(tmp_path, annotations=[edfio.EdfAnnotation(1, None, "note")])
    real = data_dir("edf-samples") / "chbmit" / "chb01_03_Seizure.edf"
    for path in (tmp_path / "a.edf", real):
        found = read(path.read_bytes(), first=130)
        ours = read_recording(path, channels=[0])
        assert (found["name"], found["fs"]) == (ours.channels[0], ours.fs)
        np.testing.assert_allclose(found["x"], ours.signals[0, 130:], atol=1e-9)


def test_a_damaged_edf_is_read_with_a_warning_or_refused(read, tmp_path):
    content = edf(tmp_path)
    cut = read(content[:-50], "a.edf")
    assert cut["length"] == 200 and "counts 3 data records, but it has 2" in cut["warning"]
    assert "inside its EDF header" in read(content[:400], "a.edf")["error"]
    assert "EDF+D" in read(content[:192] + b"EDF+D" + content[197:], "a.edf")["error"]
    assert "number of signals" in read(content[:252] + b"many" + content[256:], "a.edf")["error"]


def test_a_file_is_drawn_without_leaving_the_browser(site, open_page, ready, tmp_path):
    page = open_page(f"{site}book/playground.html")
    box, requests = ready(page, "playground"), []
    page.wait_for_load_state("networkidle")
    page.on("request", lambda request: requests.append(request.url))
    message, lane = box.locator(".explorer-message"), box.locator(".u-over").first

    def expect_signal(name):
        ready(page, "playground")
        lane.hover(position={"x": 100, "y": 35})
        expect(box.locator(".explorer-readout").first).to_contain_text(f"{name}:")

    edf(tmp_path)
    box.get_by_label("Your own file").set_input_files(tmp_path / "a.edf")
    expect(message).to_contain_text("0.0 to 3.0 s of the 3.0 s in a.edf")
    expect_signal("<b>C3</b>")

    drop = """([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(drop, ["<i>.txt", "no numbers"])
    expect(message).to_contain_text("<i>.txt: it has no column of numbers")
    expect_signal("<b>C3</b>")
    page.evaluate(drop, ["b.txt", lines("{x}", "Cz\n")])
    expect(message).to_contain_text("gives no sampling rate")
    box.get_by_label("Rate (Hz)").fill("150")
    page.keyboard.press("Enter")
    expect(message).to_contain_text("of the 2.0 s in b.txt")
    expect_signal("Cz")

    box.get_by_role("button", name="Close the file").click()
    expect_signal("S001")
    assert not [url for url in requests if not url.startswith("blob:")] and not page.problems
