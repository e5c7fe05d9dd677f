"""A table's rows as entries: what each says about one operation, still as text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import itemgetter

from scheduler.files.cells.durations import UNITS, may_have_two_readings, parse_time
from scheduler.files.cells.grid import DASHES, DITTO, JOBSET_SHEET, Guarded, Row, quoted
from scheduler.files.cells.header import Header
from scheduler.files.cells.vocabulary import words_of
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.ids import split_id
from scheduler.files.jobset.layout.places import CANNOT, Choice, Layout
from scheduler.files.jobset.rows.data_rows import DataRows
from scheduler.files.jobset.rows.lists import MachineLists, pairs_in, route_parts, times_for
from scheduler.files.jobset.rows.tally import Tally, count_named_steps, count_operations
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.model.names import name_key

_LARGE = 2_000_000
_SPECIAL = DITTO | DASHES | {""}
_TICKS = frozenset({"x", "y", "yes", "true", "1", "primary", "p", "*", "✓"})
_OWN_SETUP = re.compile(r"(.*?[^eE+\s])\s*\+\s*(.+)")


@dataclass(slots=True, eq=False)
class Option:
    """A machine and its time. Cells that read alike share one, so that it is worked out once."""

    machine: str
    time: str
    unit: str
    setup: str
    per: str
    choice: Choice


@dataclass(slots=True)
class Entry:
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


def _without_guesses(entries: list[Entry]) -> list[Entry]:
    """Where most alternates repeat their operation, a blank between two operations is a gap."""
    blanks = sum(entry.continued for entry in entries)
    if not blanks or blanks >= sum(
        not later.continued and later.step == earlier.step for earlier, later in pairwise(entries)
    ):
        return entries
    following = [*(entry.step for entry in entries[1:]), None]
    return [
        replace(entry, operation="") if entry.continued and entry.step != after else entry
        for entry, after in zip(entries, following, strict=True)
    ]


class EntryReader:
    """Fills in what a row leaves to the one above, and spells out lists and steps across."""

    def __init__(self, header: Header, layout: Layout, doubts: Doubts) -> None:
        self._header, self._layout, self._doubts = header, layout, doubts
        self._grid, self._report = header.grid, doubts.report
        self._typed = header.grid.source == "editor"
        self._above: Entry | None = None
        self._steps: dict[str, int] = {}
        self._tally = Tally()
        self._lists: dict[str, list[str]] = {}
        self._known: dict[tuple[object, ...], list[Option]] = {}
        self._width = max(layout.columns()) + 1
        shared = [column for column in (layout.unit, layout.per) if column is not None]
        self._cells = {
            choice: itemgetter(*_cells_of(layout, choice), *shared) for choice in layout.choices
        }
        self._by_column = {choice.time: choice for choice in layout.choices}

    def entries(self) -> list[Entry]:
        layout = self._layout
        if self._grid.size > _LARGE:
            count_operations(self._header, layout)
        rows = self._rows()
        if layout.kind != "matrix" and not layout.is_own:
            self._find_lists([row for row, _ in rows])
        entries: list[Entry] = []
        is_plain = layout.kind == "rows" and len(layout.tools) < 2 and layout.primary is None
        is_plain &= layout.operation not in (None, layout.job) and layout.across != "steps"
        job = operation = tool = None
        for row, job_above in rows:
            plain = self._plain_entry(row) if is_plain else None
            for entry in (plain,) if plain else self._entries_of(row, job_above):
                if entry.operation != operation or entry.job != job or entry.tool != tool:
                    job, operation, tool = entry.job, entry.operation, entry.tool
                    self._tally.add_step(job, operation, tool)
                entries.append(entry)
                self._above = entry
        return _without_guesses(entries) if layout.kind == "rows" else entries

    def _rows(self) -> list[tuple[Row, str]]:
        """Filled up to the last column that is read."""
        rows, width = [], self._width
        for row, job_above in DataRows(self._header, self._layout, self._report):
            if len(row.cells) < width:
                row = Row(row.number, row.cells + [""] * (width - len(row.cells)))
            rows.append((row, job_above))
            if len(rows) % MAX_OPERATIONS == 1:
                count_named_steps((row for row, _ in rows[-2 * MAX_OPERATIONS :]), self._layout)
        return rows

    def _find_lists(self, rows: list[Row]) -> None:
        choices = [choice for choice in self._layout.choices if choice.machine != choice.time]
        cells = (
            (row.cells[int(choice.machine)], row.cells[choice.time])
            for choice in choices
            for row in rows
        )
        words = words_of(self._header.texts[int(self._layout.choices[0].machine)])
        plural = any(word.endswith(("ines", "rces", "ters", "tres", "ions")) for word in words)
        found = MachineLists(cells, plural, self._doubts.answers.lists)
        self._lists = found.lists
        if found.doubtful and self._layout.across != "steps":
            self._doubts.lists(found.doubtful[0])

    def _plain_entry(self, row: Row) -> Entry | None:
        """A short cut for the usual row, which has nothing to fill in."""
        layout, cells = self._layout, row.cells
        job, operation = cells[layout.job], cells[layout.operation or 0]
        tool = cells[layout.tools[0]] if layout.tools else ""
        if job in _SPECIAL or operation in _SPECIAL or (tool and tool in _SPECIAL):
            return None
        return Entry(row, job, operation, tool, "", self._options(row, layout.choices[0]))

    def _entries_of(self, row: Row, job_above: str) -> Iterator[Entry]:
        """One entry, or one for each tool where the alternates have their own tool columns."""
        layout = self._layout
        job = job_above or self._job(row)
        tool = "+".join([tool for column in layout.tools if (tool := self._tool(row, column))])
        if layout.across == "steps":
            yield from self._steps_across(row, job, tool)
            return
        if layout.operation == layout.job:
            (job, operation), continued = split_id(job) or (job, ""), False
        else:
            operation, continued = self._operation(row, job)
        by_tool: dict[str, list[Option]] = {}
        for choice in self._choices_in(row):
            if options := self._options(row, choice):
                own = tool if choice.tool is None else self._tool(row, choice.tool)
                by_tool.setdefault(own, []).extend(options)
        primary = row.cell(layout.primary)
        for own, options in by_tool.items() or [(tool, [])]:
            if layout.kind != "matrix" and options and primary.lower() in _TICKS:
                primary = options[0].machine
            yield Entry(row, job, operation, own, primary, options, continued)
            continued = True

    def _steps_across(self, row: Row, job: str, tool: str) -> Iterator[Entry]:
        """Each machine in the row is a step. In a matrix, a 0 is a machine that is passed by."""
        layout, above = self._layout, ""
        steps: list[tuple[str, list[Option], str]] = []
        for choice in self._choices_in(row):
            options = self._options(row, choice)
            if layout.kind == "matrix" and self._doubts.answers.zeros != "times":
                options = [o for o in options if not (t := parse_time(o.time)) or t.value]
            own = tool if choice.tool is None else self._tool(row, choice.tool)
            if options and choice.step and choice.step == above:
                steps[-1][1].extend(options)
                continue
            above = choice.step if options else above
            groups = [[option] for option in options] if layout.kind == "rows" else [[*options]]
            steps += [(own, group, row.cell(choice.name)) for group in groups if group]
        for own, options, label in steps or [(tool, [], "")]:
            number = self._steps[name_key(job)] = self._steps.get(name_key(job), 0) + 1
            label = label or row.cell(layout.operation)
            name = f"{number} ({label})" if label and not label.isdecimal() else str(number)
            yield Entry(row, job, name, own, "", options)

    def _choices_in(self, row: Row) -> list[Choice]:
        """Most cells of a matrix are empty."""
        if self._layout.kind != "matrix":
            return self._layout.choices
        cells = row.cells
        return [choice for column, choice in self._by_column.items() if cells[column]]

    def _is_ditto(self, cell: str) -> bool:
        return cell in DITTO and not self._header.is_standard

    def _job(self, row: Row) -> str:
        job = row.cells[self._layout.job]
        if (job and not self._is_ditto(job)) or self._typed or not self._above:
            return job
        self._report.notice(
            f"{self._grid.place(row.number)} names no job, so it was read as part of "
            f"{self._above.job}, the job above it.",
            "job above",
            1,
        )
        is_id = self._layout.operation == self._layout.job
        return self._above.row.cells[self._layout.job] if is_id else self._above.job

    def _operation(self, row: Row, job: str) -> tuple[str, bool]:
        if self._layout.operation is None:
            self._report.notice(
                "There is no operation column, so each row was read as its job's next operation."
            )
            step = self._steps[name_key(job)] = self._steps.get(name_key(job), 0) + 1
            return str(step), False
        operation, above = row.cells[self._layout.operation], self._above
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
        tool = row.cells[column]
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

    def _options(self, row: Row, choice: Choice) -> list[Option]:
        cells = self._cells[choice](row.cells)
        if (options := self._known.get((choice, cells))) is not None:
            return options
        instead = self._layout.instead
        used = instead if instead and not row.cells[choice.time] else choice
        options = [self._option(row, used, *pair) for pair in self._pairs(row, used)]
        for option in options:
            self._tally.add_machine(option.machine)
        if options and not any(cell in DITTO or may_have_two_readings(cell) for cell in cells):
            self._known[choice, cells] = options
        return options

    def _pairs(self, row: Row, choice: Choice) -> list[tuple[str, str]]:
        """The machines that a row names in one place, each with its time."""
        text = row.cells[choice.time]
        if isinstance(choice.machine, str):
            if text.lower() not in CANNOT:
                return [(choice.machine, text)]
            if text not in DASHES:
                self._report.notice(f"{quoted(text)} in place of a time was read as 'cannot'.")
            return []
        machine = row.cells[choice.machine]
        if self._layout.kind == "columns" and (not machine or machine.lower() in CANNOT):
            first = self._layout.choices[0]
            shared_time = choice != first and choice.time == first.time
            if shared_time or text.lower() in CANNOT or text in ("", "0"):
                return []
        if choice.machine == choice.time:
            return pairs_in(text) or [(text, "")]
        if machine and text in DASHES:
            self._report.notice(
                f"{self._grid.place(row.number)}: the time is {quoted(text)}, so machine "
                f"{machine} was left out there.",
                "dash",
            )
            return []
        if self._is_ditto(machine) and self._above and self._above.options:
            machine = self._above.options[0].machine
        return self._spelled_out(row, machine, text)

    def _spelled_out(self, row: Row, machine: str, time: str) -> list[tuple[str, str]]:
        """`M1, M2` in one cell, with one time for all or a time for each."""
        is_route = self._layout.across == "steps" and self._layout.kind == "rows"
        machines = route_parts(machine) if is_route else self._lists.get(machine)
        if not machines:
            return [(machine, time)]
        times = times_for(len(machines), time, self._grid.separator == ";")
        if len(machines) > 1 and not is_route:
            self._report.notice(
                f"{self._grid.place(row.number)}: {quoted(machine)} was read as "
                f"{len(machines)} alternates, with the times {'; '.join(times)}.",
                "list",
                1,
            )
        return list(zip(machines, times, strict=True))

    def _option(self, row: Row, choice: Choice, machine: str, time: str) -> Option:
        layout, unit, setup = self._layout, choice.unit, row.cell(choice.setup)
        if time and (named := row.cell(layout.unit)):
            unit = UNITS.get(named.lower().rstrip("."), "")
            time = time if unit else f"{time} {named}"
        if layout.is_own and layout.kind == "matrix" and (own := _OWN_SETUP.fullmatch(time[:99])):
            setup, time = own.groups()
        return Option(machine, time, unit, setup, row.cell(layout.per), choice)


def _cells_of(layout: Layout, choice: Choice) -> list[int]:
    """The columns that decide a choice's options. The time is there twice, to make it a tuple."""
    return [choice.time, *choice.columns(), *([layout.instead.time] if layout.instead else [])]
