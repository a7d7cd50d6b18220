"""From a move to the new picture, for each explorer of the built site, in Chromium."""

import os
import shutil
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from epilib._bench._measurement import Measurement
from epilib.datasets import Bonn

DEFAULT = False

_SITE = Path("_build", "html")
_MOVES = 4  # of each slider

# Move each slider a step at a time, as an arrow key does, and wait for the frame after the drawing.
_MOVE = """async (box, moves) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const idle = () => new Promise((done) => {
    const watch = new MutationObserver(() => box.ariaBusy === "false" && done(watch.disconnect()));
    watch.observe(box, { attributeFilter: ["aria-busy"] });
  });
  const times = [];
  for (const slider of box.querySelectorAll(".explorer-field:not([hidden]) [type=range]")) {
    const up = slider.valueAsNumber < slider.max / 2;
    for (let k = 0; k < moves; k++) {
      const forwards = up === k < moves / 2, before = slider.value;
      await new Promise((done) => setTimeout(done, 60));
      const drawn = idle(), began = performance.now();
      const key = forwards ? "ArrowRight" : "ArrowLeft";
      slider.dispatchEvent(new KeyboardEvent("keydown", { key }));
      if (slider.value === before) {
        slider.valueAsNumber += forwards ? 1 : -1;
        slider.dispatchEvent(new Event("input"));
      }
      await drawn;
      await frame();
      times.push(performance.now() - began);
    }
  }
  for (const list of times.length ? [] : box.querySelectorAll("select")) {
    const drawn = idle(), began = performance.now();
    list.selectedIndex = (list.selectedIndex + 1) % list.length;
    list.dispatchEvent(new Event("input"));
    await drawn;
    await frame();
    times.push(performance.now() - began);
  }
  return times;
}"""


def find_chromium() -> str | None:
    """Return the path of the browser that ``EPILIB_CHROMIUM`` names, or of one on the ``PATH``."""
    names = [os.environ.get("EPILIB_CHROMIUM", ""), "chromium", "google-chrome", "chromium-browser"]
    return next(filter(None, map(shutil.which, names)), None)


def _time_page(page: Any, path: Path) -> Iterator[Measurement]:
    page.goto(path.resolve().as_uri())
    for box in page.locator(".explorer").all():
        box.scroll_into_view_if_needed()
        box.locator(".explorer-figure").wait_for()
        box.locator("form").hover()
        page.wait_for_timeout(1000)  # for the equations to be set, and stored states to arrive
        times = box.evaluate(_MOVE, _MOVES)
        detail = f"Median of {len(times)} moves, of which the slowest takes {max(times):.0f} ms."
        name = f"Explorer {box.get_attribute('data-name')}"
        yield Measurement(name, statistics.median(times), "ms", at_most=50, detail=detail)


def run(data: Bonn) -> Iterator[Measurement]:
    pages = sorted(_SITE.glob("*/*.html"))
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        pages = []
    if not pages or not (chromium := find_chromium()):
        why = "Needs the test extra, Chromium, and the folder in which `make book` has run."
        yield Measurement("The site's explorers", None, detail=why)
        return
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_viewport_size({"width": 1280, "height": 1000})
        for path in pages:
            if 'class="explorer"' in path.read_text(encoding="utf-8"):
                yield from _time_page(page, path)
