"""Times a first start of the dashboard in Chromium. Each launch has an empty cache and store.

python -m benchmarks.first_start
"""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

from sample_jobsets import SAMPLES
from tests.browser.driver import Planner, Served, find_chromium


@contextmanager
def timing(what: str, since: float | None = None) -> Iterator[None]:
    start = since or time.perf_counter()
    yield
    print(f"| {what} | {time.perf_counter() - start:.1f} s |", flush=True)


def paper_run(planner: Planner, server: Served, launched: float) -> None:
    with timing("Launch to the end of the first paper run", launched):
        planner.press("Run")
        planner.sees("Run 1, by")
    planner.start_long_run()
    with timing("Ctrl-C during a run"):
        server.interrupt()


def stopping(planner: Planner, server: Served, launched: float) -> None:
    planner.choose("Sample", SAMPLES[-1].title)
    planner.press("Run")
    expect(planner.button("Stop")).to_be_visible()
    planner.settle()
    with timing("Stop while compiling: an unsearched schedule is drawn"):
        with timing("Stop while compiling: the page answers"):
            planner.press("Stop")
            planner.sees(re.compile("Stopping…|Run 1, by"))
        planner.sees("Run 1, by")
    with timing("Ctrl-C while compiling"):
        server.interrupt()


def plant_run(planner: Planner, server: Served, launched: float) -> None:
    with timing("Launch to the sample plant's first schedule", launched):
        planner.choose("Sample", SAMPLES[-1].title)
        planner.press("Run")
        planner.sees(re.compile("(Best|lateness) so far|Run 1, by"))


TRIALS: tuple[Callable[[Planner, Served, float], None], ...] = (paper_run, stopping, plant_run)


def main() -> None:
    if not (chromium := find_chromium()):
        sys.exit("Chromium is not on PATH.")
    print("| With an empty cache | Time |\n|---|---|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for trial in TRIALS:
            with TemporaryDirectory() as home, browser.new_context() as context:
                planner, launched = Planner(context.new_page()), time.perf_counter()
                server = Served(Path(home), NUMBA_CACHE_DIR=home)
                try:
                    trial(planner.open(server.url), server, launched)
                finally:
                    server.interrupt()  # a kill would leave the compilers at work


if __name__ == "__main__":
    main()
