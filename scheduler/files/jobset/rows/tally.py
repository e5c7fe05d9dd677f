"""Refuses a job set as soon as it passes a limit, before the rest of it is read."""

from collections.abc import Iterable

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Row
from scheduler.files.cells.header import Header
from scheduler.files.cells.vocabulary import is_total
from scheduler.files.jobset.layout.places import Layout
from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.names import name_key


def check_limit(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError(
            f"The job set has more than {most:,} {noun}, which is the limit. Split it."
        )


class Tally:
    def __init__(self) -> None:
        self._operations: set[tuple[str, str]] = set()
        self._machines: set[str] = set()
        self._tool_cells = {""}
        self._tools: set[str] = set()

    def add_step(self, job: str, operation: str, tool: str) -> None:
        self._operations.add((job.casefold(), operation.casefold()))
        if tool not in self._tool_cells:
            self._tool_cells.add(tool)
            self._tools.update(map(name_key, tool.split("+")))
            check_limit(len(self._tools), limits.MAX_TOOLS, "tools")
        check_limit(len(self._operations), limits.MAX_OPERATIONS, "operations")

    def add_machine(self, machine: str) -> None:
        if machine:
            self._machines.add(name_key(machine))
            check_limit(len(self._machines), limits.MAX_MACHINES, "machines")


def count_named_steps(rows: Iterable[Row], layout: Layout) -> None:
    job, operation = layout.job, layout.operation
    if operation is None:
        count = sum(1 for _ in rows)
    else:
        steps = {(row.cells[job], row.cells[operation]) for row in rows}
        count = len({(one.casefold(), two.casefold()) for one, two in steps if one and two})
    check_limit(count, limits.MAX_OPERATIONS, "operations")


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
            check_limit(len(seen), limits.MAX_OPERATIONS, "operations")
