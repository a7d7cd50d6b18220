"""The built site, served on loopback, and a browser to read it with."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from epilib._bench.browser import find_chromium


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = find_chromium()
    if path is None:
        pytest.skip("needs Chromium on the PATH, or EPILIB_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture(scope="session")
def built(pytestconfig):
    folder = pytestconfig.rootpath / "_build" / "html"
    if not (folder / "index.html").exists():
        pytest.skip("needs the built site: run make book")
    return folder


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(scope="session")
def site(built):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=built)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def open_page(browser):
    """Open an address. The page's ``problems`` lists errors, and requests for any other host."""
    contexts = []

    def open_(address, **options):
        origin = "/".join(address.split("/")[:3]) + "/"
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.problems = []

        def refuse(route):
            page.problems.append(f"left the site: {route.request.url}")
            route.abort()

        page.route(lambda url: not url.removeprefix("blob:").startswith((origin, "null/")), refuse)
        page.on("pageerror", lambda error: page.problems.append(f"script error: {error}"))
        page.on("requestfailed", lambda request: page.problems.append(f"failed: {request.url}"))
        page.on("response", lambda r: r.status < 400 or page.problems.append(f"{r.status} {r.url}"))
        page.goto(address)
        return page

    yield open_
    for context in contexts:
        context.close()


@pytest.fixture
def ready():
    """Scroll to an explorer, and return it once it shows the state of its controls."""

    def ready(page, name):
        box = page.locator(f"#explore-{name}")
        box.scroll_into_view_if_needed()
        page.locator(f"#explore-{name}[aria-busy=false] canvas").first.wait_for()
        box.scroll_into_view_if_needed()
        return box

    return ready
