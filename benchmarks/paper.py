"""The paper's ten job sets over 20 seeds, beside the paper's own figures.

python -m benchmarks.paper
"""

import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median, stdev

from sample_jobsets import SAMPLES
from scheduler import JobSet, Result, Settings, read_jobset, solve

SEEDS = range(1, 21)
SOS = Settings(method="sos", prove=False)
# As the paper prints them: best, mean ± SD, and best on primary machines.
PAPER = (
    (53, "53", 69),
    (54, "54", 80),
    (70, "70", 80),
    (54, "54", 61),
    (42, "42", 48),
    (83, "84.4 ± 1.14", 88),
    (62, "62", 70),
    (90, "90", 131),
    (95, "95", 113),
    (106, "106.4 ± 0.55", 136),
)


def runs(jobset: JobSet, settings: Settings) -> list[Result]:
    return [solve(jobset, replace(settings, seed=seed)) for seed in SEEDS]


def proved_optimum(jobset: JobSet, primary_only: bool) -> float | str:
    result = solve(jobset, Settings(method="exact", primary_only=primary_only))
    return result.makespan if result.optimal else "not proved"


def whole_process_seconds(path: Path) -> float:
    command = Path(sys.executable).with_name("fms-scheduler")
    began = time.perf_counter()
    subprocess.run([command, "solve", path, "--method", "sos"], check=True, capture_output=True)
    return time.perf_counter() - began


def timing(seconds: list[float]) -> str:
    return f"median {median(seconds):.2f} s, slowest {max(seconds):.2f} s"


def main() -> None:
    print("| Job set | Optimum | SOS best | SOS mean ± SD | Paper best | Paper mean ± SD ", end="")
    print("| Primary: optimum | Primary: SOS best | Primary: paper |\n" + "|---" * 9 + "|")
    hybrid = []
    for number, (best, mean, on_primary) in enumerate(PAPER, start=1):
        jobset = read_jobset(SAMPLES[number - 1].path)
        makespans = [result.makespan for result in runs(jobset, SOS)]
        primary = min(result.makespan for result in runs(jobset, replace(SOS, primary_only=True)))
        spread = f"{fmean(makespans):g}" + (f" ± {sd:.2f}" if (sd := stdev(makespans)) else "")
        row = [number, proved_optimum(jobset, False), min(makespans), spread, best, mean]
        row += [proved_optimum(jobset, True), primary, on_primary]
        print("|", " | ".join(map(str, row)), "|", flush=True)
        hybrid += runs(jobset, Settings())

    seconds = [result.seconds for result in hybrid]
    print(
        f"\nhybrid: {sum(result.optimal for result in hybrid)} of {len(hybrid)} proved optimal, "
        f"{sum(result.method == 'hybrid' for result in hybrid)} found by the search; "
        f"{timing(seconds)}"
    )
    path = SAMPLES[3].path
    for what, settings in ("search alone", SOS), ("with the proof", replace(SOS, prove=True)):
        seconds = [result.seconds for result in runs(read_jobset(path), settings)]
        print(f"sos on job set 4, {what}: {timing(seconds)}")
    print(f"as a whole process: {timing([whole_process_seconds(path) for _ in range(5)])}")


if __name__ == "__main__":
    main()
