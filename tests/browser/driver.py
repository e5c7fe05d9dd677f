"""A dashboard in a process of its own, and a planner who uses it in Chromium."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Locator, Page, expect

from tests.browser.grids import Grid

ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 120
DASHBOARD = (sys.executable, "-m", "dashboard.launch", "--no-browser", "--port")
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)


class Served:
    """`command` is completed by a free port. The workspaces are kept in `home`."""

    def __init__(self, home: Path, command: tuple[str, ...] = DASHBOARD, **env: str) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        self.log = home / "server.log"
        self._command = [*command, str(port)]
        self._env = os.environ | {"FMS_SCHEDULER_HOME": str(home)} | env
        self.start()

    def start(self) -> None:
        with self.log.open("a") as log:
            self._process = subprocess.Popen(
                self._command, cwd=ROOT, env=self._env, stdout=log, stderr=log
            )
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self._answers():
            if self._process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")
            time.sleep(0.05)

    def _answers(self) -> bool:
        try:
            _DIRECT.open(f"{self.url}/_stcore/health", timeout=5).close()
        except OSError:
            return False
        return True

    def interrupt(self, ending: signal.Signals = signal.SIGINT) -> int:
        """As Ctrl-C does. Returns the status."""
        self._process.send_signal(ending)
        return self._process.wait()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class Planner:
    """Every step waits for what it needs, never for a length of time."""

    def __init__(self, page: Page) -> None:
        self.page = page
        page.set_default_timeout(PATIENCE_SECONDS * 1000)

    def open(self, url: str) -> "Planner":
        self.page.goto(url)
        self.page.wait_for_url(re.compile("workspace="))
        expect(self.button("Run")).to_be_visible()
        self.settle()
        return self

    def settle(self) -> None:
        """Waits for the end of a script run that has begun. One just asked for may not have."""
        expect(self.button("More settings")).to_be_visible()
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")

    @contextmanager
    def replacing(self, label: str) -> Iterator[None]:
        """For a step that makes the script draw another field in place of this one."""
        old = self.field(label).element_handle()
        yield
        old.wait_for_element_state("hidden")
        self.settle()

    def connected(self, is_connected: bool = True) -> None:
        state = re.compile("^CONNECTED" if is_connected else "^(?!CONNECTED)")
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-connection-state", state)

    def button(self, label: str) -> Locator:
        return self.page.get_by_role("button", name=label, exact=True).first

    def press(self, label: str) -> None:
        self.button(label).click()

    def text(self, text: str | re.Pattern[str]) -> Locator:
        return self.page.get_by_text(text).filter(visible=True).first

    def sees(self, text: str | re.Pattern[str]) -> None:
        expect(self.text(text)).to_be_visible()

    def sees_no(self, text: str) -> None:
        expect(self.text(text)).to_have_count(0)

    def view(self, side: str) -> None:
        """Turns to "Job set" or "Result", unless it is shown already."""
        self.settle()
        tables = self.page.locator(".st-key-inputs")
        if tables.is_visible() != (side == "Job set"):
            self.page.locator(".st-key-switch").get_by_text(side, exact=True).click()
            expect(tables).to_be_visible(visible=side == "Job set")
            self.settle()

    def tab(self, label: str) -> None:
        self.page.get_by_role("tab", name=label, exact=True).click()

    def setting(self, label: str) -> None:
        """Flips one of the folded switches."""
        self.press("More settings")
        self.click_label(label)
        self.page.keyboard.press("Escape")
        self.sees_no(label)

    def field(self, label: str) -> Locator:
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input")).first

    def fill(self, label: str, value: object) -> None:
        self.settle()  # a job set that is still being drawn replaces the settings last
        self.field(label).fill(str(value))
        self.field(label).press("Enter")

    def choose(self, label: str, option: str) -> None:
        self.settle()
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.scroll_into_view_if_needed()
        self.page.evaluate(TWO_FRAMES)  # a scroll that is reported later closes the open list
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        expect(box).to_have_value(option)
        self.settle()

    def map(self, header: str, option: str, what: str = "Meaning") -> None:
        box = self.page.get_by_label(f"{what} of {header}", exact=True)
        expect(box).to_be_visible()  # it fills its list on focus, which a hidden one cannot take
        box.focus()
        box.select_option(label=option)

    def click_label(self, label: str) -> None:
        self.page.locator("label:visible").get_by_text(label, exact=True).click()

    def upload(self, name: str, data: bytes, label: str = "Upload job set") -> None:
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text=label, visible=True)
        uploader.locator("input").set_input_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        )

    def download(self, label: str) -> bytes:
        with self.page.expect_download() as download:
            self.press(label)
        return download.value.path().read_bytes()

    def unfold(self, table: str) -> None:
        """Waits for the fold to stop sliding: until then, a click inside it scrolls it."""
        fold = self.page.locator(f".st-key-shop-{table} details")
        fold.locator("summary").click()
        expect(fold).to_have_attribute("open", "")
        expect(fold).not_to_have_attribute("style", re.compile("overflow: hidden"))

    def grid(self, name: str = "matrix") -> Grid:
        return Grid(self.page, name)

    def cell(self, row: int, column: int, name: str = "matrix") -> Locator:
        return self.grid(name).cell(row, column)

    def type_in(self, row: int, column: int, text: str, name: str = "matrix") -> None:
        if self.page.locator(".st-key-inputs").is_hidden() and self.button("Run").count():
            self.view("Job set")
        self.grid(name).type_in(row, column, text)

    def run(self, number: int) -> None:
        self.press("Run")
        self.sees(f"Run {number}, by")
        self.settle()

    def ask_for_a_long_run(self) -> None:
        self.fill("Population", 2000)
        self.fill("Generations", 100_000)

    def start_long_run(self) -> None:
        self.ask_for_a_long_run()
        self.press("Run")
        expect(self.button("Stop")).to_be_visible()

    def click_bar_at(self, share: float) -> None:
        """Clicks a bar of the Gantt chart that lies at this share of the time axis in view."""
        chart = self.chart("gantt")
        chart.scroll_into_view_if_needed()
        x, y = chart.evaluate(
            """(chart, share) => {
                const area = chart.querySelector(".nsewdrag").getBoundingClientRect();
                const x = area.left + share * area.width;
                const bar = [...chart.querySelectorAll(".bars .point path")]
                    .map((path) => path.getBoundingClientRect())
                    .find((box) => box.left < x - 2 && x + 2 < box.right);
                return [x, bar.top + bar.height / 2];
            }""",
            share,
        )
        self.page.mouse.move(x, y)
        expect(chart.locator(".hovertext")).to_be_visible()
        self.page.mouse.click(x, y)

    def makespan(self) -> Locator:
        metric = self.page.get_by_test_id("stMetric").filter(has_text="Makespan")
        return metric.get_by_test_id("stMetricValue")

    def chart(self, key: str) -> Locator:
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def generations_drawn(self, more_than: int) -> int:
        """Waits until the curve of a run in progress has passed that generation."""
        reached = self.page.wait_for_function(
            """(least) => {
                const data = document.querySelector(".st-key-convergence .js-plotly-plot")?.data;
                const last = data?.find((line) => line.name?.startsWith("Best "))?.x.at(-1);
                return document.body.innerText.includes(" so far") && last > least && last;
            }""",
            arg=more_than,
        )
        return int(reached.json_value())
