"""How the hybrid method's responsiveness, step time and memory grow with the job set.

    python -m benchmarks.scale

Each size runs in a process of its own, on a generated shop. Memory is measured on Linux.
"""

import resource
import threading
import time
from multiprocessing import get_context

import numpy as np

from benchmarks.shops import generated_shop
from scheduler import JobSet, Settings, solve
from scheduler.solving.encoding import Encoding
from scheduler.solving.replan import StartedWork
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.decoder import complete
from scheduler.solving.search.prices import alternate_costs, unit_prices
from scheduler.solving.search.tabu.memory import Style
from scheduler.solving.search.tabu.walk import improved

SIZES = (500, 1_000, 2_000, 5_000, 20_000)
TIME_LIMIT = 10
STOP_AFTER = (0.5, 1.3, 2.9)
STEPS = 3_000


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def seconds_to_stop(jobset: JobSet, after: float) -> float:
    stop = threading.Event()
    threading.Timer(after, stop.set).start()
    began = time.perf_counter()
    solve(jobset, stop=stop)
    return time.perf_counter() - began - after


def microseconds_per_step(jobset: JobSet) -> float:
    encoding = Encoding(jobset, StartedWork())
    problem = encoding.problem
    schedule = solve(jobset, Settings(generations=1, prove=False)).schedule
    plan = complete(problem, encoding.outline(schedule))
    cost = alternate_costs(problem, unit_prices(problem)) * problem.machine_count
    style, halt = Style(0.7, 0.6, 4.0, 0.0, 11.0, 26.0), np.zeros(1, np.uint8)
    began = time.perf_counter()
    improved(problem, plan, cost, style, STEPS, 0, new_random(1), halt)
    return (time.perf_counter() - began) / STEPS * 1e6


def measure(size: int) -> None:
    solve(generated_shop(20), Settings(generations=1))
    idle = peak_megabytes()
    jobset = generated_shop(size)
    reports: list[float] = []
    began = time.perf_counter()
    settings = Settings(time_limit=TIME_LIMIT)
    result = solve(jobset, settings, on_progress=lambda _: reports.append(time.perf_counter()))
    took, peak = time.perf_counter() - began, peak_megabytes()
    stopping = max(seconds_to_stop(jobset, after) for after in STOP_AFTER)
    step = microseconds_per_step(jobset)
    print(
        f"| {size:,} | {reports[0] - began:.2f} s | {took:.2f} s | {stopping:.2f} s "
        f"| {step:.0f} µs | {peak:.0f} MB (+{peak - idle:.0f}) "
        f"| {result.makespan / result.lower_bound - 1:.1%} |",
        flush=True,
    )


def main() -> None:
    print(f"| Operations | First schedule | A {TIME_LIMIT} s run takes | Stop takes ", end="")
    print("| One tabu step | Peak memory (above idle) | Above the bound |\n" + "|---" * 7 + "|")
    for size in SIZES:
        process = get_context("spawn").Process(target=measure, args=[size])
        process.start()
        process.join()


if __name__ == "__main__":
    main()
