"""Tells a table's rows of data from its repeated headers, totals, notes and footers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat
from math import isclose

from scheduler.files.cells.delimited import ALIGNED
from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Row, quoted
from scheduler.files.cells.headers.vocabulary import is_total
from scheduler.files.jobset.rows.table import JobTable
from scheduler.files.recipes.recipe import header_key

_FOOTER = re.compile(
    r"#\s|//|(page|printed|generated|exported|created|end of|notes?|source|rows?|records?)\b",
    re.IGNORECASE,
)


class DataRows:
    """Yields each row of data, with the job that stood alone on the row above it, if any."""

    def __init__(self, table: JobTable) -> None:
        self._header, self._grid, self._report = table.header, table.grid, table.report
        self._layout = layout = table.layout
        self._read = sorted(layout.step_columns())
        self._machines = [c.machine for c in layout.choices if isinstance(c.machine, int)]
        self._machine = self._machines[0] if self._machines else layout.primary
        self._width = max(len(table.header.texts), self._read[-1] + 1)
        self._lone: Row | None = None
        self._unsummed: list[Row] = []
        self._sums: dict[int, float] = defaultdict(float)

    def __iter__(self) -> Iterator[tuple[Row, str]]:
        if self._grid.source == "editor":
            yield from zip(self._header.body(), repeat(""))
            return
        job, machine, width = self._layout.job, self._machine, self._width
        operation = job if self._layout.operation is None else self._layout.operation
        titles = {"", *(header_key(row.cell(operation)) for row in self._header.rows)}
        is_sheet, last = self._grid.source == "sheet", max(job, operation, machine or 0)
        for row in self._header.body():
            cells = row.cells
            if (
                (  # The usual row needs no second look.
                    (len(cells) == width or (is_sheet and len(cells) > last))
                    and machine is not None
                    and cells[machine]
                    and cells[job][:1] not in "#"
                    and header_key(cells[operation]) not in titles
                    and not self._lone
                )
                or (self._is_data(row) and self._lines_up(row))
            ):
                self._unsummed.append(row)
                yield row, self._job_above(row, self._lone) if self._lone else ""
        self._drop_lone_cell()

    def _is_data(self, row: Row) -> bool:
        job, operation = row.cell(self._layout.job), row.cell(self._layout.operation)
        if self._header.repeats(row):
            self._drop_lone_cell()
            return self._leave_out(row, "it repeats the header", "header")
        if operation and row.cell(self._machine) and job[:1] != "#":
            return True
        if label := self._total_label(row):
            return self._leave_out(row, f"{quoted(label)} marks it as a row of totals", "total")
        filled = [column for column in self._read if row.cell(column)]
        if filled == [self._layout.job]:
            self._drop_lone_cell()
            self._lone = row
            return False
        text = next(filter(None, row.cells))
        if not filled or (_FOOTER.match(text) and not self._times(row)):
            return self._leave_out(row, f"it holds no operation, only {quoted(text)}", "note")
        return True

    def _times(self, row: Row) -> dict[int, float]:
        times = ((c.time, parse_time(row.cell(c.time))) for c in self._layout.choices)
        return {column: time.value for column, time in times if time}

    def _total_label(self, row: Row) -> str | None:
        """A job may be called `Total`, but then it names a machine, or its times do not add up."""
        layout = self._layout
        job, operation = row.cell(layout.job), row.cell(layout.operation)
        if any(map(row.cell, (layout.primary, *self._machines))):
            return None
        labels = [job, operation] if operation or layout.operation is None else row.cells
        label = next(filter(is_total, filter(None, labels)), None)
        unclear = layout.kind == "matrix" and label == job and operation and not is_total(operation)
        return None if unclear and not self._adds_up(row) else label

    def _adds_up(self, row: Row) -> bool:
        for earlier in self._unsummed:
            for column, time in self._times(earlier).items():
                self._sums[column] += time
        self._unsummed.clear()
        times = self._times(row).items()
        return all(isclose(time, self._sums[column], rel_tol=1e-3) for column, time in times)

    def _lines_up(self, row: Row) -> bool:
        """A separator too many or too few moves every later cell into the wrong column."""
        width, place = self._width, self._grid.place
        if self._grid.source != "text" or len(row.cells) == width:
            return True
        fault = f"{place(row.number)} has {len(row.cells)} cells, but the header has {width}."
        if self._grid.separator in (" ", ALIGNED):
            advice = "Where spaces separate the columns, no cell can be empty: save it as CSV."
        elif any(row.cells[width:]):
            advice = (
                f"Put quotation marks around a name or a number that holds "
                f"{quoted(self._grid.separator)}, or give the column a header."
            )
        else:
            if self._layout.kind == "matrix" and len(row.cells) <= self._read[-1]:
                self._report.notice(f"{fault} The last ones were read as empty.", "short", 1)
            return True
        self._report.problem(row.number, f"{fault} {advice}")
        return False

    def _job_above(self, row: Row, lone: Row) -> str:
        if row.cell(self._layout.job):
            self._drop_lone_cell()
            return ""
        job, place = lone.cell(self._layout.job), self._grid.place(lone.number)
        self._lone = None
        self._report.notice(
            f"{place}: {quoted(job)} was read as the job of the rows below.", "lone"
        )
        return job

    def _drop_lone_cell(self) -> None:
        if self._lone:
            text = quoted(self._lone.cell(self._layout.job))
            self._leave_out(self._lone, f"it holds no operation, only {text}", "note")
            self._lone = None

    def _leave_out(self, row: Row, reason: str, kind: str) -> bool:
        most = 1 if kind == "header" else 5
        self._report.notice(f"{self._grid.place(row.number)} was left out: {reason}.", kind, most)
        return False
