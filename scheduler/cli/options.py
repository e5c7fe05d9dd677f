"""The arguments and options of `solve`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from scheduler.files import moment_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.solving.settings import Method, Objective

JobSetFile = Annotated[
    Path, Argument(metavar="JOBSET", help="A CSV or text file, a workbook or a benchmark file.")
]
MethodName = Annotated[
    Method,
    Option(help="hybrid: SOS with local search. sos: the paper's algorithm. exact: CP-SAT."),
]
ObjectiveName = Annotated[
    Objective, Option(help="lateness: the least weighted lateness, and then the least makespan.")
]
Population = Annotated[
    int | None, Option(metavar="N", help="Organisms; by default to suit the job set's size.")
]
Generations = Annotated[
    int | None, Option(metavar="N", help="A run that ends by these can be repeated exactly.")
]
Seed = Annotated[int, Option(metavar="N", help="Another seed gives another search.")]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="10 for hybrid and exact, unless --generations is given."),
]
Runs = Annotated[int, Option(metavar="N", help="Run from N consecutive seeds; keep the best.")]
PrimaryOnly = Annotated[bool, Option("--primary-only", help="Ignore the alternates.")]
ReplanFile = Annotated[
    Path | None,
    Option(metavar="SCHEDULE", help="Keep what this schedule started before --now; plan the rest."),
]
Now = Annotated[
    str | None, Option(metavar="T", help="When to replan from: a time from the start, or a date.")
]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write the schedule: .csv or .xlsx.")
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON, and nothing else.")]


def now_from(text: str, jobset: JobSet) -> float:
    with suppress(ValueError):
        return float(text)
    moment = moment_of(text, "--now", jobset.start)
    if not jobset.clock:
        raise InputError(f"--now is the date {moment}, so it needs --start.")
    if (now := jobset.clock.time_of(moment)) < 0:
        raise InputError(f"--now is {moment}, which is before the start, {jobset.start}.")
    return now
