"""Runs the product and PyJobShop in turn on plants with orders, shifts, changeovers and moves.

    python -m benchmarks.plants PLANT... [--seconds 10] [--start "2027-03-01 06:00"]

A plant is a folder with `jobset.csv` and any side tables, such as `orders.csv`, or the name of a
generated one; without any, all those are run. The objective is lateness where there are due dates.
"""

import argparse
from datetime import datetime
from pathlib import Path
from typing import Any

from benchmarks.generated_plants import KINDS, generated_plant
from benchmarks.shops import START
from scheduler import JobSet, Settings, read_jobset, solve
from scheduler.files import SIDE_TABLES


def read_plant(folder: Path, start: datetime = START) -> JobSet:
    paths = {name: folder / f"{name}.csv" for name in SIDE_TABLES}
    tables: dict[str, Any] = {name: path for name, path in paths.items() if path.exists()}
    return read_jobset(folder / "jobset.csv", start=start, **tables)


def settings_for(jobset: JobSet, seconds: float = 10, seed: int = 1) -> Settings:
    objective: Any = "lateness" if jobset.has_due_dates else "makespan"
    return Settings(objective=objective, time_limit=seconds, workers=2, seed=seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", type=Path, nargs="*", default=list(map(Path, KINDS)))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--start", type=datetime.fromisoformat, default=START)
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    print("| Plant | Operations | Objective | Result | Bound | Seconds | PyJobShop |")
    print("|---" * 7 + "|")
    for plant in options.plants:
        kind = KINDS.get(str(plant))
        jobset = generated_plant(kind, options.seed) if kind else read_plant(plant, options.start)
        result = solve(jobset, settings_for(jobset, options.seconds, options.seed))
        theirs = "not run"
        if not options.no_peer:
            # It loads OR-Tools, which the benchmarks of memory must not count.
            from benchmarks.peer import solve_with_pyjobshop

            horizon = round(1.5 * result.makespan)
            peer = solve_with_pyjobshop(jobset, options.seconds, 2, result.objective, horizon)
            theirs = f"{getattr(peer, result.objective):,}" if peer else "no schedule"
        print(
            f"| {plant.name} | {len(jobset.operations):,} | {result.objective} "
            f"| {result.value:,} | {result.bound:,} | {result.seconds:.1f} | {theirs} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
