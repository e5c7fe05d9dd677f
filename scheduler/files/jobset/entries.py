"""A table's rows as entries: what each says about one operation, still as text."""

import re
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from scheduler.files.cells.durations import UNITS, TimeCell, parse_time
from scheduler.files.cells.grid import (
    DASHES,
    DITTO,
    JOBSET_COLUMNS,
    JOBSET_SHEET,
    Guarded,
    Row,
    quoted,
)
from scheduler.files.cells.header import Header
from scheduler.files.cells.report import Report
from scheduler.files.cells.vocabulary import is_total
from scheduler.files.jobset.data_rows import DataRows
from scheduler.files.jobset.layout import CANNOT, Choice, Layout
from scheduler.model import limits
from scheduler.model.errors import InputError
from scheduler.model.names import name_key, numbers_in

_LIST_MARKS = re.compile(r"[,;/|&]| or | and ")
_LARGE = 2_000_000
_SPECIAL = DITTO | DASHES | {""}
_TICKS = frozenset({"x", "y", "yes", "true", "1", "primary", "p", "*", "✓"})


class Option(NamedTuple):
    machine: str
    machine_column: int | None
    time: TimeCell


class Entry(NamedTuple):
    """`continued` marks a row that left its operation blank to add to the one above."""

    row: Row
    job: str
    operation: str
    tool: str
    primary: str
    options: list[Option]
    continued: bool = False

    @property
    def step(self) -> tuple[str, str]:
        return self.job, self.operation


def list_parts(text: str) -> list[str]:
    return [part.strip() for part in _LIST_MARKS.split(text)]


def is_series(parts: list[str]) -> bool:
    """Whether these are several names such as M1 and M2, rather than one such as `DMU 50/5`."""
    if len(parts) < 2 or parts[0].isdigit() or max(map(len, parts)) > limits.MAX_NAME_LENGTH:
        return False
    return numbers_in(parts) is not None


class Tally:
    """Refuses a job set as soon as it passes a limit, before the rest of it is read."""

    def __init__(self) -> None:
        self._operations: set[tuple[str, str]] = set()
        self._spellings: set[str] = set()
        self._machines: set[str] = set()
        self._tool_cells: set[str] = set()
        self._tools: set[str] = set()

    def add(self, entry: Entry) -> None:
        self._operations.add((entry.job.casefold(), entry.operation.casefold()))
        for option in entry.options:
            if option.machine not in self._spellings and option.machine:
                self._spellings.add(option.machine)
                self._machines.add(name_key(option.machine))
                check_limit(len(self._machines), limits.MAX_MACHINES, "machines")
        if entry.tool not in self._tool_cells and entry.tool:
            self._tool_cells.add(entry.tool)
            self._tools.update(map(name_key, entry.tool.split("+")))
            check_limit(len(self._tools), limits.MAX_TOOLS, "tools")
        check_limit(len(self._operations), limits.MAX_OPERATIONS, "operations")


def check_limit(count: int, most: int, noun: str) -> None:
    if count > most:
        raise InputError(
            f"The job set has more than {most:,} {noun}, which is the limit. Split it."
        )


def _without_guesses(entries: list[Entry]) -> list[Entry]:
    """Where most alternates repeat their operation, a blank between two operations is a gap."""
    spelled_out = sum(
        not later.continued and later.step == earlier.step for earlier, later in pairwise(entries)
    )
    if spelled_out <= sum(entry.continued for entry in entries):
        return entries
    following = [*(entry.step for entry in entries[1:]), None]
    return [
        entry._replace(operation="") if entry.continued and entry.step != after else entry
        for entry, after in zip(entries, following, strict=True)
    ]


class EntryReader:
    """Fills in what a row leaves to the one above."""

    def __init__(self, header: Header, layout: Layout, report: Report) -> None:
        self._header, self._layout, self._report = header, layout, report
        self._grid = header.grid
        self._typed = header.grid.source == "editor"
        self._plain_cells = None
        is_plain = layout.kind == "rows" and layout.columns() == set(layout.fields().values())
        if is_plain and layout.fields().keys() == set(JOBSET_COLUMNS):
            self._plain_cells = itemgetter(*map(layout.fields().__getitem__, JOBSET_COLUMNS))
        self._above: Entry | None = None
        self._steps: dict[str, int] = {}

    def entries(self) -> list[Entry]:
        if self._grid.size > _LARGE:
            self._count_operations()
        entries, tally = [], Tally()
        for row, job_above in DataRows(self._header, self._layout, self._report):
            for entry in self._plain_entry(row) or self._entries_of(row, job_above):
                tally.add(entry)
                entries.append(entry)
                self._above = entry
        return _without_guesses(entries) if self._layout.kind == "rows" else entries

    def _count_operations(self) -> None:
        """Keeps no rows, so that a refusal is cheap. In doubt a row is left to the full count."""
        layout, seen, job = self._layout, set(), ""
        for row in self._header.body():
            job = row.cell(layout.job) or job
            step = row.number if layout.operation is None else row.cell(layout.operation).casefold()
            if not step or (key := (job.casefold(), step)) in seen:
                continue
            timed = any(parse_time(row.cell(choice.time)) for choice in layout.choices)
            if timed and not (is_total(job) or is_total(row.cell(layout.operation))):
                seen.add(key)
                check_limit(len(seen), limits.MAX_OPERATIONS, "operations")

    def _plain_entry(self, row: Row) -> list[Entry]:
        """A short cut for the usual row: one alternate, with nothing to fill in or to interpret."""
        if not self._plain_cells or len(row.cells) < len(self._header.texts):
            return []
        job, operation, tool, machine, time = cells = self._plain_cells(row.cells)
        if not _SPECIAL.isdisjoint(cells) or _LIST_MARKS.search(machine):
            return []
        machine_column, time_column, unit, _ = self._layout.choices[0]
        option = Option(machine, int(machine_column), TimeCell(time, unit, row.number, time_column))
        return [Entry(row, job, operation, tool, "", [option])]

    def _entries_of(self, row: Row, job_above: str) -> Iterator[Entry]:
        """One entry, or one for each tool where the alternates have their own tool columns."""
        layout = self._layout
        job = job_above or self._job(row)
        operation, continued = self._operation(row, job)
        tool = "+".join([tool for column in layout.tools if (tool := self._tool(row, column))])
        by_tool: dict[str, list[Option]] = {}
        for choice in self._choices_in(row):
            if option := self._option(row, choice):
                own = tool if choice.tool is None else self._tool(row, choice.tool)
                by_tool.setdefault(own, []).extend(self._spelled_out(option))
        primary = row.cell(layout.primary)
        for own, options in by_tool.items() or [(tool, [])]:
            if layout.kind != "matrix" and options and primary.lower() in _TICKS:
                primary = options[0].machine
            yield Entry(row, job, operation, own, primary, options, continued)
            continued = True

    def _choices_in(self, row: Row) -> list[Choice]:
        """Most cells of a matrix are empty."""
        if self._layout.kind != "matrix":
            return self._layout.choices
        cells, width = row.cells, len(row.cells)
        return [c for c in self._layout.choices if c.time < width and cells[c.time]]

    def _is_ditto(self, cell: str) -> bool:
        return cell in DITTO and not self._header.is_standard

    def _job(self, row: Row) -> str:
        job = row.cell(self._layout.job)
        if (job and not self._is_ditto(job)) or self._typed or not self._above:
            return job
        self._report.notice(
            f"{self._grid.place(row.number)} names no job, so it was read as part of "
            f"{self._above.job}, the job above it.",
            "job above",
            1,
        )
        return self._above.job

    def _operation(self, row: Row, job: str) -> tuple[str, bool]:
        if self._layout.operation is None:
            self._report.notice(
                "There is no operation column, so each row was read as its job's next operation."
            )
            step = self._steps[name_key(job)] = self._steps.get(name_key(job), 0) + 1
            return str(step), False
        operation, above = row.cell(self._layout.operation), self._above
        if operation and not self._is_ditto(operation):
            return operation, False
        if self._layout.kind == "matrix" or not above or name_key(above.job) != name_key(job):
            return "", False
        self._report.notice(
            f"{self._grid.place(row.number)} names no operation, so it was read as an alternate "
            f"for {above.job} operation {above.operation}.",
            "continued",
            1,
        )
        return above.operation, True

    def _tool(self, row: Row, column: int) -> str:
        tool = row.cell(column)
        if tool in DASHES and not self._is_a_name(tool):
            self._report.notice(f"{quoted(tool)} in place of a tool was read as no tool.")
            return ""
        return self._above.tool if self._above and self._is_ditto(tool) else tool

    def _is_a_name(self, dash: str) -> bool:
        """Only where a tool of that name would be written just so. A CSV guards `-`."""
        if not self._header.is_standard:
            return isinstance(dash, Guarded)
        unguarded = self._typed or self._grid.name == JOBSET_SHEET or dash[0] != "-"
        return unguarded or isinstance(dash, Guarded)

    def _option(self, row: Row, choice: Choice) -> Option | None:
        text = row.cell(choice.time)
        if isinstance(choice.machine, str):
            if text in DASHES:
                return None
            if text.lower() in CANNOT:
                self._report.notice(f"{quoted(text)} in place of a time was read as 'cannot'.")
                return None
            return Option(choice.machine, None, self._time(row, choice))
        machine = row.cell(choice.machine)
        if self._layout.kind == "columns" and (not machine or machine.lower() in CANNOT):
            first = self._layout.choices[0]
            shared_time = choice != first and choice.time == first.time
            if shared_time or text.lower() in CANNOT or text in ("", "0"):
                return None
        if machine and text in DASHES:
            self._report.notice(
                f"{self._grid.place(row.number)}: the time is {quoted(text)}, so machine "
                f"{machine} was left out there.",
                "dash",
            )
            return None
        if self._is_ditto(machine) and self._above and self._above.options:
            machine = self._above.options[0].machine
        return Option(machine, choice.machine, self._time(row, choice))

    def _spelled_out(self, option: Option) -> list[Option]:
        """`M1, M2` in one cell, with one time for all or a time for each."""
        may_be_a_list = option.machine_column is not None and not self._header.is_standard
        if not (may_be_a_list and _LIST_MARKS.search(option.machine)):
            return [option]
        machines, times = list_parts(option.machine), list_parts(option.time.text)
        if not is_series(machines):
            return [option]
        has_decimal_comma = self._grid.separator == ";" and "," in option.time.text
        if len(times) != len(machines) or has_decimal_comma:
            times = [option.time.text] * len(machines)
        self._report.notice(
            f"{self._grid.place(option.time.row)}: {quoted(option.machine)} was read as "
            f"{len(machines)} alternates, with the times {'; '.join(times)}.",
            "list",
            1,
        )
        return [
            option._replace(machine=machine, time=option.time._replace(text=time))
            for machine, time in zip(machines, times, strict=True)
        ]

    def _time(self, row: Row, choice: Choice) -> TimeCell:
        text, unit = row.cell(choice.time), choice.unit
        if text and self._layout.unit is not None and (named := row.cell(self._layout.unit)):
            unit = UNITS.get(named.lower().rstrip("."), "")
            text = text if unit else f"{text} {named}"
        return TimeCell(text, unit, row.number, choice.time)
