"""Refuses a job set as soon as it passes a limit, before the rest of it is read."""

from collections import Counter
from collections.abc import Sequence

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Row
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import is_total
from scheduler.files.jobset.layout import Layout
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_TOOLS

_LIMITS = {"operations": MAX_OPERATIONS, "machines": MAX_MACHINES, "tools": MAX_TOOLS}


def check_limit(count: int, noun: str) -> None:
    if count > (most := _LIMITS[noun]):
        raise InputError(
            f"The job set has more than {most:,} {noun}, which is the limit. Split it."
        )


def count_steps(steps: set[tuple[str, str]]) -> None:
    if len(steps) > MAX_OPERATIONS:
        check_limit(len({(job.casefold(), name.casefold()) for job, name in steps}), "operations")


def count_named_steps(rows: Sequence[Row], layout: Layout) -> None:
    job, operation = layout.job, layout.operation
    if layout.across == "steps" and layout.kind != "rows":
        times = {choice.step or choice.time: choice.time for choice in reversed(layout.choices)}
        cells = Counter(row.cells[column] for row in rows for column in times.values())
        count = sum(n for cell, n in cells.items() if (time := parse_time(cell)) and time.value)
        check_limit(count, "operations")
    elif operation is None:
        check_limit(len(rows), "operations")
    else:
        count_steps({(r.cells[job], r.cells[operation]) for r in rows if r.cells[operation]})


def count_operations(header: Header, layout: Layout) -> None:
    """Keeps no rows, so that a refusal is cheap. In doubt a row is left to the full count."""
    seen, job = set(), ""
    for row in header.body():
        job = row.cell(layout.job) or job
        step = row.number if layout.operation is None else row.cell(layout.operation).casefold()
        if not step or (key := (job.casefold(), step)) in seen:
            continue
        timed = any(parse_time(row.cell(choice.time)) for choice in layout.choices)
        if timed and not (is_total(job) or is_total(row.cell(layout.operation))):
            seen.add(key)
            check_limit(len(seen), "operations")
