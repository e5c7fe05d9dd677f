"""Runs the product and PyJobShop in turn on a folder of instances, and checks every schedule.

    python -m benchmarks.compare FOLDER [--seconds 10] [--rules]

A `bounds.csv` in the folder, with the columns `file` and `best_known`, adds the distances.
"""

import argparse
import csv
from pathlib import Path
from statistics import fmean

from benchmarks.peer import solve_with_pyjobshop
from benchmarks.shops import with_rules
from scheduler import JobSet, Schedule, Settings, check, read_jobset, solve

BOUNDS = "bounds.csv"


def checked_makespan(jobset: JobSet, schedule: Schedule | None) -> float | None:
    if schedule and (violations := check(jobset, schedule)):
        raise SystemExit(f"Invalid schedule: {violations[0]}")
    return schedule.makespan if schedule else None


def best_known(folder: Path) -> dict[str, float]:
    if not (folder / BOUNDS).exists():
        return {}
    with (folder / BOUNDS).open(newline="") as file:
        return {row["file"]: int(row["best_known"]) for row in csv.DictReader(file)}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="*", help="a pattern for the files' names")
    parser.add_argument("--rules", action="store_true", help="add tool copies and downtime")
    parser.add_argument("--no-peer", action="store_true")
    return parser.parse_args()


def main() -> None:
    options = arguments()
    known = {} if options.rules else best_known(options.folder)
    settings = Settings(time_limit=options.seconds, workers=options.workers, seed=options.seed)
    headers = [
        "Instance",
        "Operations",
        "Makespan",
        "Found by",
        "Lower bound",
        "Seconds",
        "PyJobShop",
    ]
    headers += ["Best known"] * bool(known)
    print("|", " | ".join(headers), "|\n" + "|---" * len(headers) + "|")
    distances: dict[str, list[float]] = {"FMS Scheduler": [], "PyJobShop": []}
    for path in sorted(options.folder.glob(options.only)):
        if path.name == BOUNDS or path.suffix not in (".csv", ".fjs", ".txt", ".xlsx"):
            continue
        jobset = with_rules(read_jobset(path)) if options.rules else read_jobset(path)
        result = solve(jobset, settings)
        ours, theirs = checked_makespan(jobset, result.schedule), None
        if not options.no_peer:
            peer = solve_with_pyjobshop(jobset, options.seconds, options.workers)
            theirs = checked_makespan(jobset, peer)
        if result.lower_bound > min(
            m for m in (ours, theirs, known.get(path.name)) if m is not None
        ):
            raise SystemExit(f"{path.name}: the bound {result.lower_bound} is above a schedule.")
        row = [path.stem, len(jobset.operations), ours, result.method, result.lower_bound]
        row += [
            f"{result.seconds:.1f}",
            theirs or ("not run" if options.no_peer else "no schedule"),
        ]
        row += [known.get(path.name, "")] * bool(known)
        print("|", " | ".join(map(str, row)), "|", flush=True)
        for solver, makespan in zip(distances, (ours, theirs), strict=True):
            if makespan and path.name in known:
                distances[solver].append(100 * (makespan / known[path.name] - 1))
    for solver, values in distances.items():
        if values:
            print(f"\n{solver}: {fmean(values):.2f}% above best known, mean of {len(values)}")


if __name__ == "__main__":
    main()
