"""What the command prints. It is all plain text, so that no name is ever read as markup."""

import json
import re
import sys
from collections.abc import Iterable

from scheduler.analysis.studies import Steadiness
from scheduler.files import FIELDS, SheetNeeded, UnknownColumns, schedule_rows
from scheduler.model.errors import InputError
from scheduler.model.names import counted
from scheduler.model.times import Clock, format_time

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(*lines: str) -> None:
    print(*map(_harmless, lines), sep="\n", flush=True)


def complain(*lines: str) -> None:
    print(*map(_harmless, lines), sep="\n", file=sys.stderr, flush=True)


def give_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        complain(f"Notice: {notice}")


def _harmless(line: str) -> str:
    """A name may hold a terminal's escape codes."""
    return _CONTROLS.sub(" ", line)


def advice_for(error: InputError) -> list[str]:
    if isinstance(error, SheetNeeded):
        return ["Choose one with --sheet NAME."]
    if not isinstance(error, UnknownColumns):
        return []
    known = ", ".join(f"{field} = '{header}'" for field, header in error.recognised.items())
    return [
        *([f"Recognised so far: {known}."] if known else []),
        f"Say which is which with --column FIELD=HEADER, for each field ({', '.join(FIELDS)}).",
        "Leave HEADER empty where there is no such column: with --column operation=, each row is "
        "its job's next operation.",
    ]


def summary(study: Steadiness, clock: Clock | None) -> list[str]:
    result = study.best
    effort = [f"seed {result.seed}", f"{result.seconds:.2f} s"]
    if result.generations:
        effort.insert(1, counted(result.generations, "generation"))
    lines = [
        f"Makespan: {format_time(result.makespan)}",
        f"{result.verdict()} (lower bound {format_time(result.lower_bound)})",
        f"Found by: {result.method} ({', '.join(effort)})",
    ]
    if clock:
        lines.insert(1, f"Ends at: {clock.at(result.makespan):%Y-%m-%d %H:%M}")
    if len(study.makespans) > 1:
        lines.append(study.sentence())
    return lines


def stop_notices(study: Steadiness) -> list[str]:
    return ["Stopped early: this is the best schedule found so far."] if study.stopped else []


def as_json(study: Steadiness, clock: Clock | None) -> str:
    result = study.best
    return json.dumps(
        {
            "makespan": result.makespan,
            "lower_bound": result.lower_bound,
            "optimal": result.optimal,
            "method": result.method,
            "seed": result.seed,
            "generations": result.generations,
            "seconds": result.seconds,
            "runs": study.makespans,
            "notices": [*result.notices, *stop_notices(study)],
            "schedule": schedule_rows(result.schedule, clock),
        }
    )
