"""A table's rows as entries: what each says about one operation, still as text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scheduler import limits
from scheduler.errors import InputError
from scheduler.files.cells import JOBSET_COLUMNS, JOBSET_SHEET, Guarded, Row, quoted
from scheduler.files.delimited import ALIGNED
from scheduler.files.durations import UNITS, TimeCell, parse_time
from scheduler.files.header import Header
from scheduler.files.layout import CANNOT, DASHES, Choice, Layout
from scheduler.files.report import Report
from scheduler.files.vocabulary import is_total
from scheduler.names import name_key

_DITTO = frozenset({'"', "''", "〃", "”", "″", "ditto"})
_TICKS = frozenset({"x", "y", "yes", "true", "1", "primary", "p", "*", "✓"})
_FOOTER = re.compile(
    r"#\s|//|(page|printed|generated|exported|created|end of|notes?|source|rows?|records?)\b",
    re.IGNORECASE,
)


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


class EntryReader:
    """Leaves out what is not data, and fills in what a row leaves to the one above."""

    def __init__(self, header: Header, layout: Layout, report: Report) -> None:
        self._header, self._layout, self._report = header, layout, report
        self._grid = grid = header.grid
        self._read = sorted(layout.columns())
        self._typed = grid.source == "editor"
        self._standard = tuple(header.texts) == JOBSET_COLUMNS
        # A CSV guards the name `-` with an apostrophe; these two have no such way.
        self._dash_is_a_name = self._typed or (self._standard and grid.name == JOBSET_SHEET)
        self._above: Entry | None = None
        self._lone: Row | None = None
        self._steps: dict[str, int] = {}

    def entries(self) -> list[Entry]:
        entries, tally = [], Tally()
        for row in self._header.body():
            if self._typed or self._is_data(row):
                for entry in self._entries_of(row):
                    tally.add(entry)
                    entries.append(entry)
                    self._above = entry
        self._drop_lone_cell()
        return entries

    def _is_data(self, row: Row) -> bool:
        layout = self._layout
        if self._header.repeats(row):
            self._drop_lone_cell()
            self._leave_out(row, "it repeats the header", "header")
            return False
        first = layout.choices[0]
        job, operation = row.cell(layout.job), row.cell(layout.operation)
        if not (operation and isinstance(first.machine, int) and row.cell(first.machine)):
            filled = [column for column in self._read if row.cell(column)]
            if label := self._total_label(row):
                self._leave_out(row, f"{quoted(label)} marks it as a row of totals", "total")
                return False
            if filled == [layout.job]:
                self._drop_lone_cell()
                self._lone = row
                return False
            text = next(filter(None, row.cells))
            if not filled or (_FOOTER.match(text) and not self._has_time(row)):
                self._leave_out(row, f"it holds no operation, only {quoted(text)}", "note")
                return False
        elif job.startswith("# ") and not self._has_time(row):
            self._leave_out(row, "it is a comment", "note")
            return False
        return self._lines_up(row)

    def _has_time(self, row: Row) -> bool:
        return any(parse_time(row.cell(choice.time)) for choice in self._layout.choices)

    def _total_label(self, row: Row) -> str | None:
        layout = self._layout
        machines = [choice.machine for choice in layout.choices if isinstance(choice.machine, int)]
        names = [row.cell(column) for column in (layout.operation, layout.primary, *machines)]
        if not all(map(is_total, filter(None, names))):
            return None
        return next(filter(is_total, filter(None, row.cells)), None)

    def _lines_up(self, row: Row) -> bool:
        """A separator too many moves every later cell into the wrong column."""
        width = len(self._header.texts)
        if self._grid.source != "text" or len(row.cells) == width:
            return True
        if self._grid.separator in (" ", ALIGNED):
            advice = "Where spaces separate the columns, no cell can be empty: save it as CSV."
        elif any(row.cells[width:]):
            advice = (
                f"Put quotation marks around a name or a number that holds "
                f"{quoted(self._grid.separator)}, or give the column a header."
            )
        else:
            return True
        self._report.problem(
            row.number,
            f"{self._grid.place(row.number)} has {len(row.cells)} cells, but the header has "
            f"{width}. {advice}",
        )
        return False

    def _leave_out(self, row: Row, reason: str, kind: str) -> None:
        most = 1 if kind == "header" else 5
        self._report.notice(f"{self._grid.place(row.number)} was left out: {reason}.", kind, most)

    def _drop_lone_cell(self) -> None:
        if self._lone:
            text = quoted(self._lone.cell(self._layout.job))
            self._leave_out(self._lone, f"it holds no operation, only {text}", "note")
            self._lone = None

    def _entries_of(self, row: Row) -> Iterator[Entry]:
        """One entry, or one for each tool where the alternates have their own tool columns."""
        layout = self._layout
        job = self._job(row)
        operation, continued = self._operation(row, job)
        tool = "+".join(filter(None, (self._tool(row, column) for column in layout.tools)))
        by_tool: dict[str, list[Option]] = {}
        for choice in layout.choices:
            if option := self._option(row, choice):
                own = tool if choice.tool is None else self._tool(row, choice.tool)
                by_tool.setdefault(own, []).append(option)
        primary = row.cell(layout.primary)
        for own, options in by_tool.items() or [(tool, [])]:
            if layout.kind != "matrix" and options and primary.lower() in _TICKS:
                primary = options[0].machine
            yield Entry(row, job, operation, own, primary, options, continued)
            continued = True

    def _is_ditto(self, cell: str) -> bool:
        return cell in _DITTO and not (self._standard or self._typed)

    def _job(self, row: Row) -> str:
        job = row.cell(self._layout.job)
        if (job and not self._is_ditto(job)) or self._typed:
            self._drop_lone_cell()
            return job
        self._report.notice("A row with no job was read as part of the job above it.")
        if self._lone:
            job, self._lone = self._lone.cell(self._layout.job), None
            return job
        return self._above.job if self._above else ""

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
        if tool in DASHES and not (self._dash_is_a_name or isinstance(tool, Guarded)):
            self._report.notice(f"{quoted(tool)} in place of a tool was read as no tool.")
            return ""
        return self._above.tool if self._above and self._is_ditto(tool) else tool

    def _option(self, row: Row, choice: Choice) -> Option | None:
        text = row.cell(choice.time)
        if isinstance(choice.machine, str):
            if not text or text in DASHES:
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

    def _time(self, row: Row, choice: Choice) -> TimeCell:
        text, unit = row.cell(choice.time), choice.unit
        if text and (named := row.cell(self._layout.unit)):
            unit = UNITS.get(named.lower().rstrip("."), "")
            text = text if unit else f"{text} {named}"
        return TimeCell(text, unit, row.number, choice.time)
