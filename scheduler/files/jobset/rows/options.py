"""The machines that a row names, each with its time, still as text."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress
from operator import itemgetter

from scheduler.files.cells.durations import UNITS, may_have_two_readings
from scheduler.files.cells.grid import DASHES, DITTO, Row, quoted
from scheduler.files.jobset.layout import CANNOT, NO_TICKS, TICKS_OR_NOT, AlternateColumns
from scheduler.files.jobset.lists import MachineLists, pairs_in, route_parts, times_for
from scheduler.files.jobset.rows.table import JobTable, Option
from scheduler.files.jobset.tally import check_limit
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import name_key

_OWN_SETUP = re.compile(r"(.*?[^eE+\s])\s*\+\s*(.+)")
_PLURALS = ("ines", "rces", "ters", "tres", "ions")


class OptionReader:
    """`above` are the options of the row above, for a ditto mark."""

    def __init__(self, table: JobTable, rows: Sequence[Row]) -> None:
        self._header, self._grid, self._report = table.header, table.grid, table.report
        self._layout = layout = table.layout
        self._machines: set[str] = set()
        self._is_route = layout.across == "steps" and layout.kind == "rows"
        self.above: list[Option] = []
        instead = layout.instead.time if layout.instead else None
        more = layout.unit, layout.setup_unit, layout.per, layout.base_quantity, instead
        shared = [column for column in more if column is not None]
        self._cells = {
            choice: itemgetter(*dict.fromkeys([*choice.columns(), *shared]))
            for choice in layout.choices
        }
        self._known: dict[AlternateColumns, dict[object, list[Option]]] = defaultdict(dict)
        marked = (c.time if c.tick is None else c.tick for c in layout.choices)
        self._times = itemgetter(*marked, layout.job)
        self._lists: dict[str, list[str]] = {}
        if layout.kind != "matrix" and not layout.is_own and not self._is_route:
            self._find_lists(rows, table)

    def _find_lists(self, rows: Sequence[Row], table: JobTable) -> None:
        choices = [choice for choice in self._layout.choices if choice.machine != choice.time]
        columns = [(int(choice.machine), choice.time) for choice in choices]
        cells = {row.cells[machine]: row.cells[time] for machine, time in columns for row in rows}
        words = self._header.words[int(self._layout.choices[0].machine)]
        plural = any(word.endswith(_PLURALS) for word in words)
        found = MachineLists(cells, plural, table.recipe.lists)
        self._lists = found.lists
        if found.doubtful:
            table.doubt("lists", cell=quoted(found.doubtful[0]))

    def choices_in(self, row: Row) -> Sequence[AlternateColumns]:
        """Most cells of a matrix are empty."""
        if self._layout.kind != "matrix":
            return self._layout.choices
        return list(compress(self._layout.choices, self._times(row.cells)))

    def options(self, row: Row, choice: AlternateColumns) -> list[Option]:
        known, cells = self._known[choice], self._cells[choice](row.cells)
        if (options := known.get(cells)) is not None:
            return options
        instead = self._layout.instead
        used = instead if instead and not row.cells[choice.time] else choice
        options = [self._option(row, used, *pair) for pair in self._pairs(row, used)]
        self._machines.update(name_key(option.machine) for option in options)
        if len(self._machines) > MAX_MACHINES:
            check_limit(len(self._machines - {""}), "machines")
        # Beside other cells that look the same, a number cell reads differently.
        is_sure = self._grid.source != "sheet" or not may_have_two_readings(row.cells[used.time])
        if options and is_sure and (isinstance(cells, str) or DITTO.isdisjoint(cells)):
            known[cells] = options
        return options

    def _pairs(self, row: Row, choice: AlternateColumns) -> list[tuple[str, str]]:
        """The machines that a row names in one place, each with its time."""
        text = row.cells[choice.time]
        if choice.tick is not None and not self._is_ticked(row, choice.tick):
            return []
        if isinstance(choice.machine, str):
            if choice.tick is not None or text.lower() not in self._layout.cannot:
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
        if machine in DITTO and self.above and not self._header.is_standard:
            machine = self.above[0].machine
        return self._spelled_out(row, machine, text)

    def _is_ticked(self, row: Row, column: int) -> bool:
        mark = row.cells[column]
        if mark.lower() not in TICKS_OR_NOT:
            fault = f"{quoted(mark)} does not say whether the machine can do it. Use 1 or 0."
            self._report.problem(row.number, f"{self._grid.place(row.number, column)}: {fault}")
        return mark.lower() not in NO_TICKS

    def _spelled_out(self, row: Row, machine: str, time: str) -> list[tuple[str, str]]:
        """`M1, M2` in one cell, with one time for all or a time for each."""
        machines = route_parts(machine) if self._is_route else self._lists.get(machine)
        if not machines:
            return [(machine, time)]
        times = times_for(len(machines), machine, time, self._grid.separator == ";")
        if len(machines) > 1 and not self._is_route:
            self._report.notice(
                f"{self._grid.place(row.number)}: {quoted(machine)} was read as "
                f"{len(machines)} alternates, with the times {'; '.join(times)}.",
                "list",
                1,
            )
        return list(zip(machines, times, strict=True))

    def _option(self, row: Row, choice: AlternateColumns, machine: str, time: str) -> Option:
        layout, unit, cells = self._layout, choice.unit, row.cells
        setup = "" if choice.setup is None else cells[choice.setup]
        if setup and layout.setup_unit is not None:
            setup = f"{setup} {cells[layout.setup_unit]}".strip()
        if time and layout.unit is not None and (named := cells[layout.unit]):
            unit = UNITS.get(named.lower().rstrip("."), "")
            time = time if unit else f"{time} {named}"
        is_own_matrix = layout.is_own and layout.kind == "matrix"
        if is_own_matrix and "+" in time and (own := _OWN_SETUP.fullmatch(time[:99])):
            setup, time = own.groups()
        per, base_quantity = row.cell(layout.per), row.cell(layout.base_quantity)
        return Option(machine, time, unit, setup, per, base_quantity, choice)
