"""What a job set's file may hold beside the job set without being refused for it.

Such a file was not always written with this product in mind. So a column or a sheet that cannot be
used is left out as a doubt, unless the run needs it. Tables that the user names must be right.
"""

from collections.abc import Sequence
from dataclasses import replace

from scheduler.files.cells.grid import quoted
from scheduler.files.cells.messages import Message
from scheduler.files.plant.sources import Sources
from scheduler.files.recipes.forms import DOWNTIME, HOLIDAYS
from scheduler.files.tables.records import Records
from scheduler.files.tables.rules.orders import DISAGREE
from scheduler.model.names import counted
from scheduler.model.shop.tables import AVAILABILITY, ORDERS

_FOR_LATENESS = ("due", "weight")


class Leniency:
    """With `mendable`, the page is reading: it keeps what the planner can mend in a grid."""

    def __init__(self, sources: Sources, mendable: bool) -> None:
        self._sources, self._mendable = sources, mendable
        self.lateness_problems: list[str] = []

    def leaves_out(self, records: Records, problems: Sequence[Message], by_part: bool) -> bool:
        """Takes one thing that has problems out of the sources, if it may."""
        spare = [problem for problem in problems if not self._matters(records, problem, by_part)]
        if not spare:
            return False
        name, report, tables = records.name_of(spare[0]), self._sources.report, self._sources.tables
        alike = [problem for problem in spare if records.name_of(problem) == name]
        position = tables.index(records)
        if records.table is ORDERS and name == "job":
            numbers = {problem.row for problem in alike}
            rows = [row for row in records.rows if row.number not in numbers]
            report.doubt(
                "bad_rows", f"Left out {counted(len(numbers), 'row')} of the orders. {alike[0]}"
            )
            tables[position] = replace(records, rows=rows)
        elif name and (records.table is ORDERS or records.mapped.table == AVAILABILITY.name):
            header, cause = quoted(records.headers[name]), records.introduced(alike[0])
            report.doubt("bad_column", _left_out(f"Column {header}", cause))
            if name in _FOR_LATENESS and not self._is_replaced(records, name):
                self.lateness_problems += alike
            tables[position] = records.without(name)
        else:
            report.doubt(
                "unread_sheet", _left_out(f"The sheet {quoted(records.grid.name)}", spare[0])
            )
            self.lateness_problems += spare if "due" in records.columns else []
            del tables[position]
        return True

    def _matters(self, records: Records, problem: Message, by_part: bool) -> bool:
        name, per_piece = records.name_of(problem), self._sources.draft.per_piece
        if records.origin == "columns":
            if self._is_replaced(records, name):
                return False
            is_wanted = name in _FOR_LATENESS or bool(problem.needs)
            is_mended = self._mendable and is_wanted and problem.needs != DISAGREE
            return is_mended or (name == "quantity" and per_piece)
        if records.mapped.form in (DOWNTIME, HOLIDAYS):
            return self._mendable
        if records.origin == "editor" or self._mendable or self._sources.is_own:
            return True
        if records.table is AVAILABILITY:
            return not _is_recent(records, name)
        if records.origin == "file" or (name == "quantity" and per_piece):
            return True
        return records.table is ORDERS and name in ("", "job", "part") and (by_part or per_piece)

    def _is_replaced(self, records: Records, name: str) -> bool:
        """Whether the orders' table gives what this column of the job set would."""
        others = (each for each in self._sources.tables if each is not records)
        is_given = any(each.table is ORDERS and name in each.headers for each in others)
        return records.origin == "columns" and name != "job" and is_given


def _left_out(what: str, cause: str) -> Message:
    return Message.of(f"{what} was left out. {cause}", cause)


def _is_recent(records: Records, name: str) -> bool:
    """Whether an earlier release passed over this column of an availability table."""
    column, headings = records.mapped.column(name), records.mapped.header.headings
    is_guessed = column is not None and name not in records.mapped.given.columns
    return name == "set_up_for" or (is_guessed and headings[column or 0].rank.is_name)
