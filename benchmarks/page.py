"""Times the dashboard in Chromium, beside a bare Streamlit and Plotly page on the same data.

    python -m benchmarks.page [--repeats 3]

The bare page is the floor for this stack: it shows a grid and a ready-made schedule's bars. It
writes no labels, and checks and stores nothing.
"""

import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.shops import generated_shop
from scheduler import Settings, solve
from scheduler.files import jobset_csv, jobset_to_matrix, schedule_csv, table_csv
from tests.browser.driver import DASHBOARD, TWO_FRAMES, Planner, Served, find_chromium

SIZES = (1_000, 5_000)
FIRST_MACHINE = 4
PAINTED_GRID = ".fms-grid .tabulator-cell, .stDataFrame canvas"
BARE_PAGE = """
from pathlib import Path
import pandas as pd, plotly.graph_objects as go, streamlit as st

st.set_page_config(layout="wide")
folder, size = Path(__file__).parent, st.query_params["size"]
matrix = pd.read_csv(folder / f"matrix{size}.csv", dtype=str)
edited = st.data_editor(matrix, key="matrix-0", num_rows="dynamic", hide_index=True)
st.text(f"The first time is {edited.iat[0, 4]}")
if "chart" in st.query_params:
    rows = pd.read_csv(folder / f"schedule{size}.csv")
    bars = [
        go.Bar(y=rows[lane], base=rows.start, x=rows.duration, orientation="h")
        for lane in ("machine", "tool")
    ]
    st.plotly_chart(go.Figure(bars, {"barmode": "overlay", "height": 1200}), key="gantt")
"""

Timings = dict[tuple[str, str], list[float]]


class Bench:
    """One page under test: its server, a browser, and where its timings go."""

    def __init__(self, name: str, server: Served, planner: Planner, timings: Timings) -> None:
        self.name, self.server, self.planner, self.timings = name, server, planner, timings

    @contextmanager
    def timing(self, what: str, since: float | None = None) -> Iterator[None]:
        start = since or time.perf_counter()
        yield
        self.timings[what, self.name].append(time.perf_counter() - start)

    def await_bars(self, operations: int) -> None:
        self.planner.page.wait_for_function(
            "n => document.querySelectorAll('.st-key-gantt .bars .point').length >= n",
            arg=2 * operations,
        )
        self.planner.page.evaluate(TWO_FRAMES)

    def time_edit(self, size: int, answer: str) -> None:
        with self.timing(f"An edit answered, {size:,} rows, after a run"):
            self.planner.page.wait_for_function(
                "text => document.querySelector('.stMain').textContent.includes(text)", arg=answer
            )

    def time_first_page(self, launched: float, query: str = "") -> None:
        with self.timing("From launch to the page's first content", since=launched):
            self.planner.page.goto(self.server.url + query)
            self.planner.page.wait_for_function("document.querySelector('.stElementContainer')")
        with self.timing("From launch to the painted grid", since=launched):
            self.planner.page.wait_for_function(f"document.querySelector('{PAINTED_GRID}')")


def dashboard(bench: Bench, launched: float) -> None:
    planner = bench.planner
    bench.time_first_page(launched)
    planner.open(bench.server.url)
    for number, size in enumerate(SIZES, start=1):
        planner.upload(f"{size}.csv", jobset_csv(generated_shop(size)))
        planner.sees(f"{size:,} operations")
        planner.fill("Time limit (s)", 1)
        planner.press("Run")
        planner.page.wait_for_function(
            "text => document.body.textContent.includes(text)", arg=f"Run {number}, by"
        )
        bench.await_bars(size)
        with bench.timing(f"{size:,} operations drawn after a reload"):
            planner.page.reload()
            bench.await_bars(size)
        planner.settle()
        planner.type_in(0, FIRST_MACHINE, "soon")
        bench.time_edit(size, "Mend this")


def bare(bench: Bench, launched: float) -> None:
    planner = bench.planner
    bench.time_first_page(launched, "?size=10")
    for size in SIZES:
        with bench.timing(f"{size:,} operations drawn after a reload"):
            planner.page.goto(f"{bench.server.url}?size={size}&chart=1")
            bench.await_bars(size)
        type_in_streamlits_editor(planner, "soon")
        bench.time_edit(size, "The first time is soon")


def type_in_streamlits_editor(planner: Planner, text: str) -> None:
    editor, keyboard = planner.page.locator(".stDataFrame"), planner.page.keyboard
    # It ignores a click that arrives together with the pointer.
    editor.hover(position={"x": 50, "y": 48})
    expect(editor.get_by_test_id("stElementToolbar")).to_have_css("opacity", "1")
    planner.page.evaluate(TWO_FRAMES)
    editor.click(position={"x": 50, "y": 48})
    for column in range(1, FIRST_MACHINE + 2):
        cell = editor.get_by_test_id(f"glide-cell-{column}-0")
        expect(cell).to_have_attribute("aria-selected", "true")
        keyboard.press("ArrowRight" if column <= FIRST_MACHINE else "Enter")
    planner.page.locator("#portal textarea").fill(text)
    keyboard.press("Enter")


def bare_command(folder: Path) -> tuple[str, ...]:
    """Writes the bare page and its data. Solving also fills the compiler's cache."""
    (folder / "bare.py").write_text(BARE_PAGE, encoding="utf-8")
    for size in (10, *SIZES):
        jobset = generated_shop(size)
        schedule = solve(jobset, Settings(time_limit=1, prove=False)).schedule
        (folder / f"matrix{size}.csv").write_bytes(table_csv(jobset_to_matrix(jobset)))
        (folder / f"schedule{size}.csv").write_bytes(schedule_csv(schedule))
    script = str(folder / "bare.py")
    return sys.executable, "-m", "streamlit", "run", script, "--server.headless=1", "--server.port"


def measure(
    browser: Browser,
    steps: Callable[[Bench, float], None],
    command: tuple[str, ...],
    timings: Timings,
) -> None:
    with (
        TemporaryDirectory() as home,
        browser.new_context(viewport={"width": 1440, "height": 900}) as context,
    ):
        planner, launched = Planner(context.new_page()), time.perf_counter()
        server = Served(Path(home), command)
        try:
            steps(Bench(steps.__name__, server, planner, timings), launched)
        finally:
            server.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    chromium = find_chromium() or sys.exit("Chromium is not on PATH.")
    timings: Timings = defaultdict(list)
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        peer = bare_command(Path(folder))
        browser = playwright.chromium.launch(executable_path=chromium)
        for _ in range(repeats):
            measure(browser, dashboard, DASHBOARD, timings)
            measure(browser, bare, peer, timings)
    print(f"| Median of {repeats} | Dashboard | Bare page |\n|---|---|---|")
    for what in dict.fromkeys(what for what, _ in timings):
        ours, theirs = (median(timings[what, name]) for name in ("dashboard", "bare"))
        print(f"| {what} | {ours:.2f} s | {theirs:.2f} s |")


if __name__ == "__main__":
    main()
