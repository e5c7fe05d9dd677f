"""A table's rows as entries: what each says about one operation, still as text."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from operator import itemgetter

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import DASHES, DITTO, JOBSET_SHEET, Guarded, Row, quoted
from scheduler.files.cells.headers.words import TICKS
from scheduler.files.jobset.ids import split_id
from scheduler.files.jobset.rows.data_rows import DataRows
from scheduler.files.jobset.rows.options import OptionReader
from scheduler.files.jobset.rows.table import Entry, JobTable, Option
from scheduler.files.jobset.tally import (
    check_limit,
    count_named_steps,
    count_operations,
    count_steps,
)
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.model.names import name_key

_LARGE = 8_000_000
_MARKS = DITTO | DASHES
_SPECIAL = _MARKS | {""}
_TICKS = TICKS | {"primary", "p", "*"}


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
    """Fills in what a row leaves to the one above, and spells out steps across a row."""

    def __init__(self, table: JobTable) -> None:
        self._table, self._layout, self._header = table, table.layout, table.header
        self._grid, self._report = table.grid, table.report
        self._above: Entry | None = None
        self._steps: Counter[str] = Counter()
        if table.grid.size > _LARGE:
            count_operations(table.header, table.layout)
        self._data = self._rows()
        self._reader = OptionReader(table, [row for row, _ in self._data])

    def entries(self) -> list[Entry]:
        layout, options = self._layout, self._reader.options
        is_plain = layout.operation not in (None, layout.job) and layout.across != "steps"
        is_plain &= len(layout.tools) < 2 and all(choice.tool is None for choice in layout.choices)
        is_plain &= layout.kind == "matrix" or layout.primary is None
        names = itemgetter(layout.job, layout.operation or 0, *layout.tools[:1] or [-1])
        only = layout.choices[0] if layout.kind == "rows" else None
        entries: list[Entry] = []
        for row, job_above in self._data:
            job, operation, tool = names(row.cells)
            tool = tool if layout.tools else ""
            if not is_plain or job in _SPECIAL or operation in _SPECIAL or tool in _MARKS:
                self._above = entries[-1] if entries else None
                entries += self._entries_of(row, job_above)
            elif only:  # The usual row, which has nothing to fill in.
                entries.append(Entry(row, job, operation, tool, "", options(row, only)))
            else:
                found = [o for choice in self._reader.choices_in(row) for o in options(row, choice)]
                entries.append(Entry(row, job, operation, tool, row.cell(layout.primary), found))
            self._reader.above = entries[-1].options
            if len(entries) > MAX_OPERATIONS and layout.across == "steps":
                break
        if not is_plain:  # Otherwise the rows were counted, and the model has the last word.
            count_steps({(entry.job, entry.operation) for entry in entries})
        cells = {entry.tool for entry in entries} - {""}
        check_limit(len({name_key(tool) for cell in cells for tool in cell.split("+")}), "tools")
        return _without_guesses(entries) if layout.kind == "rows" else entries

    def _rows(self) -> list[tuple[Row, str]]:
        """Filled up to the last column that is read."""
        rows, width = [], max(self._table.mapped.read) + 1
        steps_in_a_row = len(self._layout.choices) if self._layout.across == "steps" else 1
        count_at = MAX_OPERATIONS // steps_in_a_row + 1
        for row, job_above in DataRows(self._table):
            if len(row.cells) < width:
                row = Row(row.number, row.cells + [""] * (width - len(row.cells)))
            rows.append((row, job_above))
            if len(rows) == count_at:
                count_named_steps([row for row, _ in rows], self._layout)
                count_at *= 4
        return rows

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
        for choice in self._reader.choices_in(row):
            if options := self._reader.options(row, choice):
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
        for choice in self._reader.choices_in(row):
            options = self._reader.options(row, choice)
            if layout.kind == "matrix" and self._table.recipe.zeros != "times":
                options = [o for o in options if not (t := parse_time(o.time)) or t.value]
            own = tool if choice.tool is None else self._tool(row, choice.tool)
            if options and choice.step and choice.step == above:
                steps[-1][1].extend(options)
                continue
            above = choice.step if options else above
            groups = [[option] for option in options] if layout.kind == "rows" else [[*options]]
            steps += [(own, group, row.cell(choice.name)) for group in groups if group]
        for own, options, label in steps or [(tool, [], "")]:
            number = self._next_step(job)
            label = label or row.cell(layout.operation)
            name = f"{number} ({label})" if label and not label.isdecimal() else number
            yield Entry(row, job, name, own, "", options)

    def _next_step(self, job: str) -> str:
        self._steps[name_key(job)] += 1
        return str(self._steps[name_key(job)])

    def _is_ditto(self, cell: str) -> bool:
        return cell in DITTO and not self._header.is_standard

    def _job(self, row: Row) -> str:
        job = row.cells[self._layout.job]
        if (job and not self._is_ditto(job)) or self._table.is_typed or not self._above:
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
            return self._next_step(job), False
        operation, above = row.cells[self._layout.operation], self._above
        if operation and not self._is_ditto(operation):
            return operation, False
        if self._layout.kind == "matrix" or not above or name_key(above.job) != name_key(job):
            return "", False
        self._report.notice(
            f"{self._grid.place(row.number)} names no operation, so it was read as an alternate "
            f"for {above}.",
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
        unguarded = self._table.is_typed or self._grid.name == JOBSET_SHEET or dash[0] != "-"
        return unguarded or isinstance(dash, Guarded)
