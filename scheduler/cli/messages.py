"""What the command prints. It is all plain text, so that no name is ever read as markup."""

import json
import re
import sys
from collections.abc import Iterable
from dataclasses import asdict

from scheduler.analysis.late_orders import headline
from scheduler.analysis.studies import Steadiness
from scheduler.analysis.wording import deadline, length, moment, unit_of
from scheduler.files import Message, schedule_rows
from scheduler.model.names import counted
from scheduler.model.schedule import Schedule
from scheduler.model.times import format_time

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_MOST_DETAILED = 10


def say(*lines: str) -> None:
    print("".join(f"{_harmless(line)}\n" for line in lines), end="", flush=True)


def complain(*lines: str) -> None:
    print(*map(_harmless, lines), sep="\n", file=sys.stderr, flush=True)


def give_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        complain(f"Notice: {notice}")


def _harmless(line: str) -> str:
    """A name may hold a terminal's escape codes."""
    return _CONTROLS.sub(" ", line)


def summary(study: Steadiness) -> list[str]:
    result, jobset = study.best, study.best.schedule.jobset
    lines = [*late_orders(result.schedule), f"Makespan: {format_time(result.makespan)}"]
    if jobset.clock:
        lines.append(f"Ends at: {jobset.clock.at(result.makespan):%Y-%m-%d %H:%M}")
    if unit := unit_of(jobset):
        lines.append(f"Unit: {unit}")
    bound = "lateness bound" if result.objective == "lateness" else "lower bound"
    lines += f"{result.verdict()} ({bound} {format_time(result.bound)})", *doubts(result.schedule)
    effort = [f"seed {result.seed}", f"{result.seconds:.2f} s"]
    if result.generations:
        effort.insert(1, counted(result.generations, "generation"))
    lines.append(f"Found by: {result.method} ({', '.join(effort)})")
    if len(study.makespans) > 1:
        lines.append(study.sentence())
    if result.late_jobs and result.objective != "lateness":
        lines.append("This run sought the least makespan. Add --objective lateness for due dates.")
    return lines


def late_orders(schedule: Schedule) -> list[str]:
    """The worst first."""
    jobset = schedule.jobset
    if not jobset.has_due_dates:
        return []
    late = sorted((job for job in schedule.jobs if job.late), key=lambda job: -job.late)
    lines = [
        f"  {job.job}: {length(jobset, job.late)} late "
        f"(due {deadline(jobset, job.due or 0)}, done {moment(jobset, job.done)})"
        for job in late[:_MOST_DETAILED]
    ]
    if others := [job.job for job in late[_MOST_DETAILED:]]:
        lines.append(f"  Also late: {', '.join(others)}")
    return [headline(schedule), *lines, f"Lateness: {format_time(schedule.lateness)}"]


def doubts(schedule: Schedule) -> list[str]:
    return [f"Doubt: {doubt}" for doubt in schedule.doubts]


def stop_notices(study: Steadiness) -> list[str]:
    return ["Stopped early: this is the best schedule found so far."] if study.stopped else []


def as_json(study: Steadiness) -> str:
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
            "schedule": schedule_rows(result.schedule, result.schedule.jobset.clock),
            "objective": result.objective,
            "unit": result.unit,
            "lateness": result.lateness,
            "late_jobs": result.late_jobs,
            "lateness_bound": result.lateness_bound,
            "jobs": list(map(asdict, result.jobs)),
            "doubts": [{"kind": Message.of(each).kind, "text": each} for each in result.doubts],
        }
    )
