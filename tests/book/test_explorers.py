"""What a reader does with the explorers of the built site."""

import re

import pytest
from playwright.sync_api import expect

from epilib.viz._explorer import all_explorers

pytestmark = pytest.mark.site

PIXELS = "box => [...box.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()).join()"
# The place on the page of the first pixel of a colour, in an explorer's first panel.
FIND = """(box, [r, g, b]) => {
  const canvas = box.querySelector("canvas"), { left, top } = canvas.getBoundingClientRect();
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let i = 0; i < data.length; i += 4) {
    const off = Math.abs(data[i] - r) + Math.abs(data[i + 1] - g) + Math.abs(data[i + 2] - b);
    if (off < 12 && data[i + 3] > 150) return [left + (i / 4) % width, top + i / 4 / width];
  }
  return null;
}"""


def test_every_explorer_is_in_the_book_and_every_recording_has_its_terms(built, bonn):
    assert {path.parent.name for path in built.glob("_explorers/*/spec.js")} == set(all_explorers())
    files = list(built.glob("_explorers/recordings/*.js"))
    assert len(files) == len(bonn.signals)
    assert all("research and education" in path.read_text() for path in files)


def test_an_explorer_is_a_plain_figure_without_javascript(site, open_page):
    page = open_page(f"{site}book/index.html", java_script_enabled=False)
    picture = page.locator(".explorer img")
    picture.scroll_into_view_if_needed()
    expect(picture).to_have_js_property("naturalWidth", 1000)
    assert picture.is_visible() and page.locator(".explorer form").count() == 0


def test_an_explorer_computes_in_a_page_opened_from_the_disk(built, open_page, ready):
    page = open_page((built / "book" / "index.html").as_uri())
    box = ready(page, "first_look")
    box.get_by_role("slider", name="Recording").press("End")
    expect(box.get_by_role("img")).to_have_accessible_name(re.compile("Recording: 100"))
    assert not page.problems


def test_a_link_brings_back_the_same_picture(site, open_page, ready):
    page = open_page(f"{site}notebooks/zhang2022.html")
    box = ready(page, "vmd_modes")
    box.get_by_label("Signal", exact=True).select_option("a second of EEG")
    for name, value in (("α", "137.5"), ("K", "5"), ("Recording", "87")):
        box.get_by_label(f"{name}, typed").fill(value)
        page.keyboard.press("Enter")
    box.get_by_role("button", name="Zoom in").click()
    page.wait_for_url(re.compile(r"alpha=137\.5.*view=.*#explore-vmd_modes"))
    again = ready(open_page(page.url), "vmd_modes")
    expect(again.get_by_role("img")).to_have_accessible_name(re.compile("K: 5, α: 137.5.*: 87"))
    assert again.evaluate(PIXELS) == ready(page, "vmd_modes").evaluate(PIXELS)


def test_a_wrong_address_gives_the_nearest_state(site, open_page, ready):
    wrong = {"alpha": "1e99", "n_modes": "2.6", "letter": "<b>", "number": "x", "view": "900_901"}
    query = "&".join(f"itd_components.{name}={value}" for name, value in wrong.items())
    page = open_page(f"{site}notebooks/yang2019.html?{query}")
    name = re.compile("α: 0.99, Components: 3, Set: E: ictal, Recording: 1")
    expect(ready(page, "itd_components").get_by_role("img")).to_have_accessible_name(name)
    assert not page.problems


def test_the_pointer_reads_the_recording_and_drags_and_zooms_time(site, open_page, ready, bonn):
    page = open_page(f"{site}notebooks/eeg.html")
    box = ready(page, "bonn_recordings")
    area = box.locator(".u-over").first.bounding_box()
    y = area["y"] + area["height"] / 2

    def read(share):
        page.mouse.move(area["x"] + share * area["width"], y)
        text = box.locator(".explorer-readout").first.inner_text().replace("−", "-")
        value, time = map(float, re.fullmatch(r"(\S+) µV at (\S+) s", text).groups())
        assert value == bonn.pick("D", 2)[round(time * bonn.fs)]
        return time

    assert read(0.8) == pytest.approx(8, abs=0.1)
    page.mouse.down()
    page.mouse.move(area["x"] + 0.3 * area["width"], y, steps=4)
    page.mouse.up()
    assert read(0.5) == pytest.approx(10, abs=0.1)
    box.get_by_role("button", name="Zoom in").press("Enter")
    assert read(0.9) == pytest.approx(12, abs=0.1)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_url(re.compile(r"view=8\.\d+_12\."))
    box.get_by_role("button", name="Reset").press("Enter")
    assert read(0.1) == pytest.approx(1, abs=0.1)


def test_sifting_plays_and_pauses(site, open_page, ready):
    page = open_page(f"{site}notebooks/foundations.html")
    box = ready(page, "sifting_steps")
    box.get_by_role("button", name="Play").click()
    expect(box.get_by_role("img")).to_have_accessible_name(re.compile(r"Sifts done: [3-9],"))
    box.get_by_role("button", name="Pause").click()
    stopped = box.get_by_label("Sifts done, typed").input_value()
    page.wait_for_timeout(1000)
    assert box.get_by_label("Sifts done, typed").input_value() == stopped


def test_a_long_ensemble_shows_progress_and_gives_way_to_the_next_move(site, open_page, ready):
    page = open_page(f"{site}book/playground.html?playground.left_trials=500")
    box = ready(page, "playground")
    box.get_by_role("combobox", name="First method").select_option("CEEMDAN")
    expect(box.get_by_role("progressbar")).to_be_visible()
    box.get_by_role("combobox", name="First method").select_option("ITD")
    expect(box.locator(".explorer-title").first).to_have_text("ITD: the modes")
    expect(box.get_by_role("progressbar")).to_be_hidden()
    assert not page.problems


def test_a_click_on_a_point_shows_its_recording(site, open_page, ready):
    page = open_page(f"{site}notebooks/yang2019.html", viewport={"width": 1280, "height": 1000})
    box = ready(page, "yang2019_misjudged")
    x, y = box.evaluate(FIND, [0, 158, 115])  # the topmost interictal point
    page.mouse.click(x, y + 2)
    expect(box.locator(".explorer-title").last).to_contain_text(re.compile(r"F\d+ is interictal"))
    number = int(box.get_by_label("Recording, typed").input_value())
    assert f"F{number:03}" in box.locator(".explorer-title").last.inner_text()
    left, top = box.evaluate(FIND, [204, 121, 167])  # the mark on the chosen point
    assert abs(left - x) < 8 and abs(top - y) < 8


def test_a_figure_follows_the_theme_and_the_width(site, open_page, ready):
    page = open_page(f"{site}book/index.html", color_scheme="light")
    box, dark_ink, light_ink = ready(page, "first_look"), [43, 43, 43], [226, 230, 234]
    assert box.evaluate(FIND, dark_ink) and not box.evaluate(FIND, light_ink)
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    assert box.evaluate(FIND, light_ink) and not box.evaluate(FIND, dark_ink)
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.querySelector('.explorer canvas').width < 375")


def test_a_recording_that_does_not_load_is_reported_and_tried_again(site, open_page, ready):
    page = open_page(f"{site}book/index.html")
    box = ready(page, "first_look")
    page.route("**/recordings/E2.js", lambda route: route.abort(), times=1)
    box.get_by_role("slider", name="Recording").press("ArrowRight")
    expect(box.get_by_role("status")).to_contain_text("could not be loaded")
    box.get_by_role("slider", name="Layers").press("ArrowRight")
    expect(box.get_by_role("img")).to_have_accessible_name(re.compile("Layers: 4.*Recording: 2"))
    expect(box.get_by_role("status")).to_be_empty()
