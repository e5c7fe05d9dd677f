"""How the hybrid method's responsiveness, step time and memory grow with the job set.

    python -m benchmarks.scale [FOLDER...]

Each size runs in a process of its own, on a generated shop; then come a shop with due dates, one
with 500 families, and the plants in any folders. Memory is measured on Linux.
"""

import re
import sys
import threading
import time
from itertools import chain
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks.plants import read_plant, settings_for
from benchmarks.shops import generated_shop, with_changeovers, with_due_dates
from scheduler import JobSet, Settings, solve
from scheduler.solving.compiling import warm_up
from scheduler.solving.encoding import Encoding
from scheduler.solving.evaluation.evaluator import evaluate
from scheduler.solving.parameters import Parameters
from scheduler.solving.replan import StartedWork
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search.prices import mode_costs, unit_prices
from scheduler.solving.search.tabu.memory import Style
from scheduler.solving.search.tabu.walk import improved

SIZES = (500, 1_000, 2_000, 5_000, 20_000)
DATED, FAMILIES = "5000 with due dates", "5000 with 500 families"
TIME_LIMIT = 10
STOP_AFTER = (0.5, 1.3, 2.9)
STEPS = 3_000


def peak_megabytes() -> float:
    """Of this process and CP-SAT's."""
    children = (path.read_text().split() for path in Path("/proc/self/task").glob("*/children"))
    statuses = (Path(f"/proc/{each}/status").read_text() for each in chain(["self"], *children))
    return sum(int(kb) for each in statuses for kb in re.findall(r"VmHWM:\s*(\d+)", each)) / 1024


def seconds_to_stop(jobset: JobSet, after: float) -> float:
    stop = threading.Event()
    threading.Timer(after, stop.set).start()
    began = time.perf_counter()
    solve(jobset, settings_for(jobset), stop=stop)
    return time.perf_counter() - began - after


def microseconds_per_step(jobset: JobSet) -> float:
    encoding = Encoding(jobset, StartedWork())
    problem = encoding.problem
    schedule = solve(jobset, Settings(generations=1, prove=False)).schedule
    plan = evaluate(problem, encoding.outline(schedule))
    cost = (
        mode_costs(problem, unit_prices(problem, Parameters().price_rounds)) * problem.machine_count
    )
    style, halt = Style(0.7, 0.6, 4.0, 0.0, 11.0, 26.0), np.zeros(1, np.uint8)
    began = time.perf_counter()
    improved(problem, plan, cost, style, STEPS, 0, new_random(1), halt)
    return (time.perf_counter() - began) / STEPS * 1e6


def case(name: str) -> JobSet:
    if name.isdigit():
        return generated_shop(int(name))
    if name == DATED:
        return with_due_dates(generated_shop(5_000))
    if name == FAMILIES:
        return with_changeovers(generated_shop(5_000), 500)
    return read_plant(Path(name))


def measure(name: str) -> None:
    solve(generated_shop(20), Settings(generations=1, prove=False))
    jobset = case(name)
    settings = settings_for(jobset, TIME_LIMIT)
    warm_up(jobset, settings)
    idle = peak_megabytes()
    reports: list[float] = []
    began = time.perf_counter()
    result = solve(jobset, settings, on_progress=lambda _: reports.append(time.perf_counter()))
    took, peak = time.perf_counter() - began, peak_megabytes()
    stopping = max(seconds_to_stop(jobset, after) for after in STOP_AFTER)
    step = f"{microseconds_per_step(jobset):.0f} µs" if name.isdigit() else ""
    above = "" if jobset.has_due_dates else f"{result.makespan / result.lower_bound - 1:.1%}"
    print(
        f"| {Path(name).name} | {reports[0] - began:.2f} s | {took:.2f} s | {stopping:.2f} s "
        f"| {step} | {peak:.0f} MB (+{peak - idle:.0f}) "
        f"| {above} |",
        flush=True,
    )


def main() -> None:
    print(f"| Operations | First schedule | A {TIME_LIMIT} s run takes | Stop takes ", end="")
    print("| One tabu step | Peak memory (above idle) | Above the bound |\n" + "|---" * 7 + "|")
    for name in *map(str, SIZES), DATED, FAMILIES, *sys.argv[1:]:
        process = get_context("spawn").Process(target=measure, args=[name])
        process.start()
        process.join()


if __name__ == "__main__":
    main()
