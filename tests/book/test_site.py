import importlib
import inspect
import pkgutil
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import epilib

pytestmark = pytest.mark.site

TOC = (Path(__file__).parents[2] / "_toc.yml").read_text()
PAGES = re.findall(r"(?:root|file): (\S+)", TOC)
PIXELS = "box => [...box.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()).join()"
# Equations and verdicts that reach beyond the right edge of the article.
CUT_OFF = """() => {
  const edge = document.querySelector(".bd-article").getBoundingClientRect().right + 1;
  const parts = "mjx-math, .verdict, [data-value$=claims] td, [data-value$=headlines] td";
  return [...document.querySelectorAll(parts)]
    .filter((part) => part.checkVisibility() && part.getBoundingClientRect().right > edge)
    .map((part) => (part.closest(".math") ?? part).textContent.slice(0, 60));
}"""
WEIGHT = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize || 0), 0)"


def serious_faults(page):
    """Return what axe finds in our own markup, which leaves out the theme's and docutils' list."""
    ours = {"include": [".bd-article", "#term-tip"], "exclude": [".citation-list"]}
    found = Axe().run(page, ours, {"resultTypes": ["violations"], "preload": False}).response
    return {
        fault["id"]: [node["html"][:150] for node in fault["nodes"][:3]]
        for fault in found["violations"]
        if fault["impact"] in ("serious", "critical")
    }


def move_each_control(box):
    picture = box.get_by_role("img")
    controls = box.locator("form :is([type=range], select):visible").element_handles()
    assert controls
    for control in controls:
        before, pixels = picture.get_attribute("aria-label"), box.evaluate(PIXELS)
        is_slider = control.get_attribute("type") == "range"
        at_start = control.evaluate("c => c.selectedIndex === 0 || c.valueAsNumber < c.max / 2")
        keys = ["ArrowUp", "ArrowDown"][:: 1 if at_start == is_slider else -1]
        stops, start = is_slider and control.get_attribute("step") is None, control.input_value()
        if stops:  # neighbouring ones may look alike
            keys = ["End", "Home"][:: 1 if at_start else -1]
        control.press(keys[0])
        expect(picture).not_to_have_attribute("aria-label", before, timeout=30_000)
        assert box.evaluate(PIXELS) != pixels, control.get_attribute("aria-label")
        moved = picture.get_attribute("aria-label")
        if stops:
            control.fill(start)
        else:
            control.press(keys[1])
        expect(picture).not_to_have_attribute("aria-label", moved, timeout=30_000)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_and_accessible_and_works_on_a_phone(site, open_page, ready, name):
    page = open_page(f"{site}{name}.html", color_scheme="light")
    for formula in page.locator(".math").all():
        expect(formula.locator("mjx-container")).not_to_have_count(0, timeout=30_000)
    page.wait_for_load_state("networkidle")
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.evaluate(WEIGHT) < 3e6
    assert "not for clinical use" in page.locator(".bd-footer-content").inner_text()
    for box in page.locator(".explorer").all():
        move_each_control(ready(page, box.get_attribute("data-name")))
    assert serious_faults(page) == {}

    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=5000)
    page.wait_for_timeout(500)  # colours fade
    assert page.evaluate(CUT_OFF) == []
    assert serious_faults(page) == {}
    assert not page.problems


def test_the_first_screen_of_a_phone_has_the_finding_and_a_start(site, open_page):
    page = open_page(f"{site}book/index.html", viewport={"width": 375, "height": 667})
    expect(page.locator("article strong").first).to_be_in_viewport(ratio=1)
    expect(page.locator(".start-here a").first).to_be_in_viewport(ratio=1)


def test_a_search_from_a_chapter_finds_its_page(site, open_page):
    page = open_page(f"{site}notebooks/eeg.html")
    page.keyboard.press("Control+k")
    page.keyboard.type("Kraskov\n")
    expect(page.locator("#search-results")).to_contain_text("Lu 2018", timeout=30_000)
    assert not page.problems


def test_a_term_shows_its_meaning_to_the_pointer_and_the_keyboard(site, open_page):
    page = open_page(f"{site}book/index.html")
    tip = page.locator("#term-tip")
    page.locator("article").get_by_role("link", name="VMD", exact=True).hover()
    expect(tip).to_contain_text("Variational mode decomposition. It finds K narrow-band modes")
    page.keyboard.press("Escape")
    expect(tip).to_be_hidden()
    page.locator("article").get_by_role("link", name="twin SVM", exact=True).focus()
    expect(tip).to_be_visible()
    expect(tip).not_to_contain_text("Variational")


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere_and_pictures_have_alt_text(built, name):
    path = built / f"{name}.html"
    article = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").article
    for element in article.select("a[href], img"):
        address = urlsplit(element.get("href") or element["src"])
        assert address.scheme or (path.parent / unquote(address.path)).exists(), address
    assert all(" " in picture.get("alt", "") for picture in article.select("img"))


def test_every_public_name_is_documented(built):
    reference = (built / "book" / "api.html").read_text(encoding="utf-8")
    names = [found.name for found in pkgutil.walk_packages(epilib.__path__, "epilib.")]
    for module in (importlib.import_module(name) for name in names if "._" not in name):
        assert module.__doc__ and (hasattr(module, "__all__") or hasattr(module, "__path__"))
        for name in getattr(module, "__all__", []):
            assert f'id="{module.__name__}.{name}"' in reference
            assert not callable(value := getattr(module, name)) or inspect.getdoc(value), name


def test_the_scoreboards_filter_keeps_only_the_rows_asked_for(site, open_page):
    page = open_page(f"{site}notebooks/scoreboard.html")
    page.get_by_label("Contains").fill("Zhang sensitivity")
    page.get_by_label("Verdict").select_option("near")
    rows = page.locator("details.folded tbody tr:visible").all_inner_texts()
    assert rows and all("sensitivity" in row and "near" in row for row in rows)
    assert page.locator("p.paper:visible").all_inner_texts() == ["Zhang 2022"]
    page.get_by_label("counted values only").check()
    assert 0 < page.locator("details.folded tbody tr:visible").count() < len(rows)
    assert not page.problems
