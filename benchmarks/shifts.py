"""What calendars cost the search for the makespan, on job sets that have none of their own.

python -m benchmarks.shifts JOBSET...
"""

import sys

from benchmarks.scale import microseconds_per_step
from benchmarks.shops import with_shifts
from scheduler import read_jobset, solve
from scheduler.model.timeline import Timeline


def main() -> None:
    print(
        "| Job set | Makespan | With one calendar, in working time | Tabu steps a second ", end=""
    )
    print("| With a calendar for each machine |\n" + "|---" * 5 + "|")
    for path in sys.argv[1:]:
        jobset = read_jobset(path)
        schedule = solve(with_shifts(jobset)).schedule
        worked = Timeline(schedule).worked(jobset.machines[0], 0, schedule.makespan)
        plain, own = (1e6 / microseconds_per_step(j) for j in (jobset, with_shifts(jobset, True)))
        print(f"| {path} | {solve(jobset).makespan} | {worked} | {plain:,.0f} | {own:,.0f} |")


if __name__ == "__main__":
    main()
