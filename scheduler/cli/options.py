"""The commands' arguments and options, and their translation to the library's terms."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from scheduler.files import FIELDS
from scheduler.model.errors import InputError
from scheduler.model.times import Clock, TimeUnit
from scheduler.solving.settings import Method

JobSetFile = Annotated[
    Path, Argument(metavar="JOBSET", help="A CSV or text file, a workbook or a benchmark file.")
]
AvailabilityFile = Annotated[
    Path | None, Option(metavar="FILE", help="A table of ready times, downtime and tool copies.")
]
Columns = Annotated[
    list[str] | None,
    Option(
        metavar="FIELD=HEADER",
        help=f"Say which column is which. Repeat it for each field: {', '.join(FIELDS)}.",
    ),
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet that holds the job set.")]

MethodName = Annotated[
    Method,
    Option(help="hybrid: SOS with local search. sos: the paper's algorithm. exact: CP-SAT."),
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
Now = Annotated[float | None, Option(metavar="T", help="The time to replan from.")]
Start = Annotated[
    str | None,
    Option(metavar="DATETIME", help="Add clock times, with time 0 at, say, '2027-03-01 06:00'."),
]
Unit = Annotated[
    TimeUnit | None, Option(help="The unit of the job set's times, for --start. Default: minutes.")
]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write the schedule: .csv or .xlsx.")
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON, and nothing else.")]


def columns_from(options: list[str] | None) -> dict[str, str]:
    columns: dict[str, str] = {}
    for option in options or ():
        field, equals, header = option.partition("=")
        field = field.strip().lower()
        if not equals or field not in FIELDS:
            raise InputError(
                f"--column {option} is not FIELD=HEADER. The fields are {', '.join(FIELDS)}."
            )
        if field in columns:
            raise InputError(f"--column gives the {field} twice. Keep one.")
        columns[field] = header.strip()
    return columns


def clock_from(start: str | None, unit: TimeUnit | None) -> Clock | None:
    if start is None:
        if unit is not None:
            raise InputError("--unit is for clock times, so it needs --start.")
        return None
    try:
        moment = datetime.fromisoformat(start.strip())
    except ValueError:
        raise InputError(f"--start is '{start}'. Write it like '2027-03-01 06:00'.") from None
    return Clock(moment, unit or "minutes")
