import os

import pytest
from playwright.sync_api import sync_playwright

from scheduler.solving.compiling import compile_everything
from tests.browser.driver import Planner, Served, find_chromium


@pytest.fixture(scope="package")
def chromium():
    if not (path := find_chromium()):
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on PATH, and browser tests may not be skipped in CI.")
        pytest.skip("Chromium is not on PATH. Install it to run the browser tests.")
    compile_everything()  # so that no server keeps a test waiting for the compiler
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def server(chromium, tmp_path_factory):
    """One solve at a time, so that a second visitor has to wait."""
    served = Served(tmp_path_factory.mktemp("home"), FMS_SCHEDULER_MAX_SOLVES="1")
    yield served
    served.kill()


@pytest.fixture
def visit(chromium, server):
    """Opens the dashboard in a new browser. No visit may raise an error or reach another host."""
    contexts, faults = [], []
    logged_before = len(server.log.read_text())

    def visit(url=server.url, **options):
        context = chromium.new_context(viewport={"width": 1440, "height": 900}, **options)
        contexts.append(context)
        own = (server.url, "blob:", "data:")
        context.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        context.on("weberror", lambda error: faults.append(error.error))
        return Planner(context.new_page()).open(url)

    yield visit
    for context in contexts:
        context.close()
    assert faults == []
    assert "Traceback" not in server.log.read_text()[logged_before:]


@pytest.fixture
def planner(visit):
    planner = visit()
    planner.setting("Slow down to watch")
    return planner
