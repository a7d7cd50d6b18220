"""The chapters in a real JupyterLab: run all cells, move every widget, and do an exercise."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from functools import partial

import pytest

from epilib._paths import cache_folder
from epilib.datasets import DataNotFoundError, load_bonn
from tools.notebooks import ROOT, all_notebooks

pytestmark = pytest.mark.site

# An audit without an explorer has nothing that nbval does not already run.
NOTEBOOKS = [
    path
    for name, path in all_notebooks().items()
    if '"explorer":' in path.read_text(encoding="utf-8") or not name.endswith(("_audit", "start"))
]
IDLE = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
CACHE = str(cache_folder())  # the one that the notebook tests have filled
SETTINGS = {
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@pytest.fixture
def lab(tmp_path):
    for name, settings in SETTINGS.items():
        file = tmp_path / "settings" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(settings))
    environment = os.environ | {
        "EPILIB_CACHE": CACHE,
        "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime"),
        "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "workspaces"),
        "JUPYTER_TOKEN": secrets.token_hex(),
    }
    try:
        load_bonn()
    except DataNotFoundError:
        environment["EPILIB_SIMULATE"] = "1"
    options = "--no-browser --allow-root --ip=127.0.0.1 --port=0 --expose-app-in-browser"
    options += " --LabApp.extension_manager=readonly"
    command = [sys.executable, "-m", "jupyterlab", *options.split()]
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            while not list(tmp_path.glob("runtime/jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.2)
            time.sleep(1)
            yield json.loads(next(tmp_path.glob("runtime/jpserver-*.json")).read_text())
        finally:
            server.terminate()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_chapter_runs_and_its_widgets_redraw(lab, open_page, tmp_path, path):
    from playwright.sync_api import expect

    shutil.copy(path, tmp_path)
    page = open_page(f"{lab['url']}lab/tree/{path.name}?token={lab['token']}")
    page.set_default_timeout(120_000)
    page.wait_for_function(IDLE)
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0

    explorers = page.locator(".jp-OutputArea-output .widget-vbox")
    expect(explorers).to_have_count(path.read_text(encoding="utf-8").count('"explorer":'))
    for explorer in explorers.all():
        picture = explorer.locator("img")
        expect(picture).to_be_visible(timeout=30_000)
        for control in explorer.locator(
            ":is(.noUi-handle-lower, select):visible"
        ).element_handles():
            if control.get_attribute("role") == "slider":
                now, least = (control.get_attribute(f"aria-value{end}") for end in ("now", "min"))
                keys = ["End", "Home"][:: 1 if now == least else -1]
                moves = [partial(control.press, key) for key in keys]
            else:  # in a list, JupyterLab keeps the arrow keys for itself
                start = control.evaluate("list => list.selectedIndex")
                moves = [partial(control.select_option, index=i) for i in (int(not start), start)]
            for move in moves:
                before = picture.get_attribute("src")
                move()
                expect(picture).not_to_have_attribute("src", before, timeout=30_000)


def test_a_student_looks_up_a_term_and_is_told_what_is_wrong(lab, open_page, tmp_path):
    from playwright.sync_api import expect

    for name in ("notebooks/start.ipynb", "notebooks/foundations.ipynb", "book/glossary.md"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    page = open_page(f"{lab['url']}lab/tree/notebooks/start.ipynb?token={lab['token']}")
    page.set_default_timeout(120_000)
    page.get_by_role("link", name="TQWT", exact=True).click()
    expect(page.locator("h3", has_text="TQWT")).to_be_in_viewport(timeout=60_000)

    page.get_by_role("tab", name="start.ipynb").click()
    page.get_by_role("link", name="Foundations", exact=True).click()
    cells = page.locator(".jp-CodeCell")
    solution = page.locator("details", has_text="def analytic(x)").locator("pre")
    expect(solution).to_be_attached(timeout=60_000)
    expect(solution).to_be_hidden()
    page.wait_for_function(IDLE)
    cells.filter(has_text="def analytic(x)").locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text("from epilib.exercises import check\nanalytic = lambda x: x + 0j")
    page.keyboard.press("Shift+Enter")
    check = cells.filter(has_text='check("foundations.analytic"')
    check.locator(".cm-content").click()
    page.keyboard.press("Shift+Enter")
    expect(check).to_contain_text("wrong on a cosine", timeout=120_000)
    expect(check.locator(".jp-OutputArea img")).to_be_visible(timeout=60_000)
