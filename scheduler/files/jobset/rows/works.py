"""A table's times, set-ups and waits as numbers in one unit, the smallest that it states."""

import re
from collections.abc import Iterable

from scheduler.files.cells.durations import (
    MINUTES_AND_SECONDS,
    SECONDS,
    TimeCell,
    TimeReader,
    converted,
    is_inexact,
    may_have_two_readings,
    parse_time,
)
from scheduler.files.cells.grid import DASHES, Number, quoted
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout import CANNOT
from scheduler.files.jobset.rows.table import Entry, JobTable, Option
from scheduler.files.jobset.steps import Work
from scheduler.files.mapping.doubts import assumed_unit
from scheduler.model.limits import MAX_NAME_LENGTH, MAX_TIME
from scheduler.model.names import name_key

_ONLY_NUMBERS = re.compile(r"[0-9.,]*")
_PER = {"": "", "piece": "piece", "order": "order", "each": "piece", "whole": "order"}
_NO_MACHINE = "?"
_Times = tuple[float | str, float | str, bool]  # a `Work` without its machine


class WorkReader:
    """`bare_unit` is that of the time column; a column that states none has it too.

    `settled` is what `work` gave for the options about which there is nothing to say.
    """

    def __init__(self, table: JobTable) -> None:
        self._table, self._header, self._layout = table, table.header, table.layout
        self._grid, self._report, self._recipe = table.grid, table.report, table.recipe
        entries, layout = table.entries, table.layout
        self.inexact: list[tuple[str, float]] = []
        self.settled: dict[Option, tuple[str, Work]] = {}
        self._subjects: dict[tuple[str, int | None], str] = {}
        firsts = {o: entry for entry in reversed(entries) for o in entry.options}
        self._name_the_unit(firsts)
        self._check_colons((o.time, o.unit, 0, o.choice.time) for o in firsts)
        self._times = TimeReader(self._time_cells(entries, firsts), self._grid, self._report)
        self.bare_unit = self._times.unit
        setups = [(o.setup, entry, o.choice.setup) for o, entry in firsts.items() if o.setup]
        waits = [] if layout.wait is None else [(e.row.cells[layout.wait], e) for e in entries]
        self._setups, setup_unit = self._lengths("set-up", reversed(setups))
        self._waits, wait_unit = self._lengths("wait", ((*each, layout.wait) for each in waits))
        if not self.bare_unit and (setup_unit or wait_unit):
            self.bare_unit = setup_unit or "minutes"
            said = f"The times have no unit, and were read as {self.bare_unit}."
            self._report.notice(assumed_unit(said, self.bare_unit))
        units = {self.bare_unit, setup_unit, wait_unit} - {""}
        self.unit = min(units, key=SECONDS.__getitem__, default="")
        for lengths, unit in (self._setups, setup_unit), (self._waits, wait_unit):
            for key, length in lengths.items():
                if not isinstance(length, str):
                    lengths[key] = time = converted(length, unit or self.bare_unit, self.unit)
                    if is_inexact(time):
                        self.inexact.append((self._subjects[key], time))
        self._kinds = {choice: (*choice.basis, choice.setup) for choice in layout.every_choice()}
        self._known: dict[tuple[object, ...], _Times] = {}

    def _time_cells(self, entries: list[Entry], distinct: Iterable[Option]) -> Iterable[TimeCell]:
        """How often a cell comes matters only where some state a unit of their own."""
        texts = {(option.time, option.unit, type(option.time)) for option in distinct}
        if not _ONLY_NUMBERS.fullmatch("".join([text for text, _, _ in texts])):
            return (self._cell(o.time, o.unit, 0, 0) for entry in entries for o in entry.options)
        return [TimeCell(text, unit, 0, 0) for text, unit, _ in texts]

    def _name_the_unit(self, options: Iterable[Option]) -> None:
        """The user's unit wins over the header's, but not over one that a cell or a row states."""
        unit = self._recipe.unit
        if not unit or self._layout.unit is not None:
            return
        for option in options:
            if not (self._table.is_typed or _is_bare(option.time)):
                continue
            if option.unit not in ("", unit):
                says = f"The header {self._header.quoted(option.choice.time)} says {option.unit}"
                said = f"{says}, but the times were read as {unit}, as you said."
                self._report.notice(said, "unit", 1)
            option.unit = unit

    def _check_colons(self, cells: Iterable[tuple[str, str, int, int]]) -> None:
        """Under a header that names minutes or seconds, and does not say what a colon means."""
        for text, unit, _, column in () if self._table.is_typed else cells:
            if ":" in text and unit in ("minutes", "seconds"):
                name, written = self._header.name_of(column), parse_time(text)
                if written and written.clock_parts == 2 and ":" not in name:
                    self._table.doubt("colons", cell=quoted(text), header=quoted(name))
                    return

    def _cell(self, text: str, unit: str, row: int, column: int) -> TimeCell:
        if self._recipe.colons and ":" in text:
            unit = MINUTES_AND_SECONDS if self._recipe.colons == "mm:ss" else "minutes"
        return TimeCell(text, unit, row, column)

    def _lengths(
        self, noun: str, found: Iterable[tuple[str, Entry, int | None]]
    ) -> tuple[dict[tuple[str, int | None], float | str], str]:
        """A column's numbers by their cells, and their unit. A column with a fault is left out."""
        cells: dict[tuple[str, int | None], TimeCell] = {}
        mapped, field = self._table.mapped, noun.replace("-", "")
        for text, entry, column in found:
            if text and (text, column) not in cells and text.lower() not in CANNOT:
                unit = "" if column is None else mapped.unit_of(field, column)
                at = self._layout.choices[0].time if column is None else column
                cells[text, column] = self._cell(text, unit or self.bare_unit, entry.row.number, at)
        is_meant = self._table.is_typed or field in mapped.given.columns
        report = self._report if is_meant else Report()
        self._check_colons(cells.values())
        reader = TimeReader(cells.values(), self._grid, report, marks=self._times.marks)
        lengths: dict[tuple[str, int | None], float | str] = {}
        for key, cell in cells.items():
            subject = f"{self._grid.place(cell.row, cell.column)}: the {noun} {quoted(cell.text)}"
            self._subjects[key], value = subject, reader.exact(cell, subject)
            lengths[key] = cell.text if value is None else value
        if report is not self._report:
            if report.problems:
                said = f"{report.problems[0]} Until then, every {noun} is left out."
                self._report.doubt("bad_column", said)
                return {}, ""
            self._report.include(report.notices)
        return lengths, reader.unit

    def wait(self, text: str) -> float | str:
        return self._waits.get((text, self._layout.wait), 0)

    def work(self, entry: Entry, option: Option) -> tuple[str, Work]:
        """After its machine's key. Its time is text where the cell is bad, which is reported."""
        machine, at = option.machine, option.choice.machine
        column = at if isinstance(at, int) else None
        named = column is None and len(machine) <= MAX_NAME_LENGTH
        named = named or self._table.check_name(entry, machine, "machine", column)
        cells = option.time, option.unit, option.setup, option.per, option.base_quantity
        key, inexact = (*cells, self._kinds[option.choice]), len(self.inexact)
        times = self._known.get(key) or self._read(entry, option)
        work = Work(machine, *times)
        if not machine:
            work = work._replace(machine=_NO_MACHINE, time=f"{option.time} on which machine?")
        found = name_key(work.machine), work
        # What there is to say must be said of each row.
        if not isinstance(times[0], str) and inexact == len(self.inexact):
            if not may_have_two_readings(option.time):
                self._known[key] = times
            if named:
                self.settled[option] = found
        return found

    def _read(self, entry: Entry, option: Option) -> _Times:
        choice, layout = option.choice, self._layout
        setup = self._setups.get((option.setup, choice.setup), 0)
        if (per := _PER.get(option.per.lower())) is None:
            fault = f"{quoted(option.per)} does not say what the times are for. Use piece or order."
            self._table.problem(entry, layout.per, fault, option.machine)
            return f"{option.time} per {option.per}", setup, False
        per, pieces = per or choice.basis.per, choice.basis.pieces
        per_piece = per in ("piece", "rate")
        is_certain = per == "rate" or (per and layout.is_own)
        if self._recipe.per_piece is not None and not is_certain:
            per_piece = self._recipe.per_piece
        if layout.base_quantity is not None and per != "rate":
            text, per_piece = option.base_quantity or "1", True
            base = parse_time(text)
            # `1,000` will not do, because it may be 1.
            if (
                not base
                or base.unit
                or (base.two_ways and not isinstance(text, Number))
                or not (pieces := base.value)
            ):
                fault = f"the base quantity {quoted(text)} is no count. Type one such as 1 or 1000."
                self._table.problem(entry, layout.base_quantity, fault, option.machine)
                return f"{option.time} per {text}", setup, False
        time = self._time(entry, option, per_piece, pieces)
        if per == "total" and not (per_piece or isinstance(time, str) or isinstance(setup, str)):
            time, setup = (round(time - setup, 9), setup) if setup <= time else (time, 0)
        return time, setup, per_piece

    def _time(self, entry: Entry, option: Option, per_piece: bool, pieces: float) -> float | str:
        row, column = entry.row.number, option.choice.time
        if not option.time or option.time in DASHES:
            self._table.problem(entry, column, "the time is missing. Type one.", option.machine)
            return "missing"

        def subject() -> str:
            place = self._table.place(entry, column, option.machine)
            return f"{place}: the time {quoted(option.time)}"

        time = self._times.plain(option.time, option.unit)
        if time is None:
            time = self._times.exact(self._cell(option.time, option.unit, row, column), subject())
        if time is None:
            return option.time
        if option.choice.basis.per == "rate":
            if time < 1 / MAX_TIME:
                fault = "is a rate at which nothing gets done. Type one above 0."
                self._report.problem(row, f"{subject()} {fault}", column)
                return f"{option.time} per {option.unit.removesuffix('s')}"
            # The rate itself was converted as if it were a time.
            time = converted(1, option.unit, self._times.unit) ** 2 / time
        time = converted(time / pieces, self.bare_unit, self.unit)
        if not per_piece and is_inexact(time):
            self.inexact.append((subject(), time))
        return time


def _is_bare(text: str) -> bool:
    return bool(_ONLY_NUMBERS.fullmatch(text) or ((time := parse_time(text)) and not time.unit))
