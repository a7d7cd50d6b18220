import importlib
import inspect
import pkgutil
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import epilib
from epilib.viz._explorer import all_explorers

pytestmark = pytest.mark.site

TOC = (Path(__file__).parents[2] / "_toc.yml").read_text()
PAGES = re.findall(r"(?:root|file): (\S+)", TOC)
LOADED = "picture => picture.decode().then(() => picture.src)"
WEIGHT = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize || 0), 0)"


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_and_its_maths_and_controls_work(site, built, open_page, name):
    from playwright.sync_api import expect

    page = open_page(f"{site}{name}.html")
    for formula in page.locator(".math").all():
        expect(formula.locator("mjx-container")).not_to_have_count(0, timeout=30_000)
    page.wait_for_load_state("networkidle")
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.evaluate(WEIGHT) < 3e6
    assert "not for clinical use" in page.locator(".bd-footer-content").inner_text()

    for explorer in page.locator(".explorer").all():
        picture = explorer.locator("img")
        controls = explorer.locator("input[type=range], select").all()
        assert controls
        picture.scroll_into_view_if_needed()
        picture.evaluate(LOADED)
        for control in controls:
            start, before = control.input_value(), picture.evaluate("e => e.src")
            keys = ["ArrowDown", "ArrowUp"]
            if (start == "0") == (control.get_attribute("type") == "range"):
                keys.reverse()
            control.press(keys[0])
            expect(picture).not_to_have_js_property("src", before)
            after = picture.evaluate(LOADED)
            old, new = (built / url.removeprefix(site) for url in (before, after))
            assert old.read_bytes() != new.read_bytes(), control.get_attribute("aria-label")
            control.press(keys[1])
            expect(picture).to_have_js_property("src", before)
            picture.evaluate(LOADED)

    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=5000)
    assert not page.problems


def test_an_explorer_is_a_plain_figure_without_javascript(site, open_page):
    from playwright.sync_api import expect

    page = open_page(f"{site}book/index.html", java_script_enabled=False)
    picture = page.locator(".explorer img")
    picture.scroll_into_view_if_needed()
    expect(picture).to_have_js_property("naturalWidth", int(picture.get_attribute("width")))
    assert picture.is_visible() and not page.locator(".explorer form").is_visible()


def test_every_explorer_is_in_the_book_with_all_its_states(built):
    for name, explorer in all_explorers().items():
        assert len(list((built / "_explorers" / name).glob("*.png"))) == len(explorer.states())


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
