"""A table's times, set-ups and waits as numbers in one unit, the smallest that it states."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from scheduler.files.cells.durations import (
    MINUTES_AND_SECONDS,
    SECONDS,
    TimeCell,
    TimeReader,
    converted,
    is_inexact,
    may_have_two_readings,
    parse_time,
    whole_count,
)
from scheduler.files.cells.grid import DASHES, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.messages import other_units
from scheduler.files.cells.report import Report
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.places import CANNOT, Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.options import Option
from scheduler.files.jobset.steps import Work
from scheduler.model.limits import MAX_TIME

_ONLY_NUMBERS = re.compile(r"[0-9.,]*")
_PER = {"": "", "piece": "piece", "order": "order", "each": "piece", "whole": "order"}


class Inexact(NamedTuple):
    """A time that may have to be rounded, and the start of a sentence about it."""

    subject: str
    time: float


class WorkReader:
    """`bare_unit` is that of the time column; a column that states none has it too."""

    def __init__(
        self, entries: list[Entry], header: Header, layout: Layout, doubts: Doubts
    ) -> None:
        self._header, self._layout, self._doubts = header, layout, doubts
        self._grid, self._report, self._answers = header.grid, doubts.report, doubts.answers
        self.inexact: list[Inexact] = []
        self._subjects: dict[tuple[str, int | None], str] = {}
        firsts = {o: entry for entry in reversed(entries) for o in entry.options}
        self._name_the_unit(firsts)
        self._check_colons(
            TimeCell(o.time, o.unit, 0, o.choice.time) for o in firsts if ":" in o.time
        )
        self._times = TimeReader(self._time_cells(entries, firsts), self._grid, self._report)
        self.bare_unit = self._times.unit
        setups = [(o.setup, entry, o.choice.setup) for o, entry in firsts.items() if o.setup]
        waits = [] if layout.wait is None else [(e.row.cells[layout.wait], e) for e in entries]
        setups.reverse()
        self._setups, setup_unit = self._lengths("set-up", setups)
        self._waits, wait_unit = self._lengths("wait", ((*each, layout.wait) for each in waits))
        if not self.bare_unit and (setup_unit or wait_unit):
            self.bare_unit = setup_unit or "minutes"
            said = f"The times have no unit, and were read as {self.bare_unit}."
            self._report.notice(other_units(said, self.bare_unit))
        units = {self.bare_unit, setup_unit, wait_unit} - {""}
        self.unit = min(units, key=SECONDS.__getitem__, default="")
        for lengths, unit in (self._setups, setup_unit), (self._waits, wait_unit):
            for key, length in lengths.items():
                if not isinstance(length, str):
                    lengths[key] = time = converted(length, unit or self.bare_unit, self.unit)
                    if is_inexact(time):
                        self.inexact.append(Inexact(self._subjects[key], time))
        self._kinds = {choice: (*choice.basis, choice.setup) for choice in layout.every_choice()}
        self._known: dict[tuple[object, ...], tuple[float | str, float | str, bool]] = {}

    def _time_cells(self, entries: list[Entry], distinct: Iterable[Option]) -> Iterable[TimeCell]:
        """How often a cell comes matters only where some state a unit of their own."""
        texts = {(option.time, option.unit, type(option.time)) for option in distinct}
        if not _ONLY_NUMBERS.fullmatch("".join([text for text, _, _ in texts])):
            return (self._cell(o.time, o.unit, 0, 0) for entry in entries for o in entry.options)
        return [TimeCell(text, unit, 0, 0) for text, unit, _ in texts]

    def _name_the_unit(self, options: Iterable[Option]) -> None:
        """The user's unit wins over the header's, but not over one that a cell or a row states."""
        unit = self._answers.unit
        if not unit or self._layout.unit is not None:
            return
        for option in options:
            if self._grid.source == "editor" or _is_bare(option.time):
                if option.unit not in ("", unit):
                    header = quoted(self._header.name_of(option.choice.time))
                    self._report.notice(
                        f"The header {header} says {option.unit}, but the times were read as "
                        f"{unit}, as you said.",
                        "unit",
                        1,
                    )
                option.unit = unit

    def _check_colons(self, cells: Iterable[TimeCell]) -> None:
        """Under a header that names minutes or seconds, and does not say what a colon means."""
        for text, unit, _, column in cells if self._grid.source != "editor" else ():
            if ":" in text and unit in ("minutes", "seconds"):
                name, written = self._header.name_of(column), parse_time(text)
                if written and written.clock_parts == 2 and ":" not in name:
                    self._doubts.colons(text, name)
                    return

    def _cell(self, text: str, unit: str, row: int, column: int) -> TimeCell:
        if self._answers.colons and ":" in text:
            unit = MINUTES_AND_SECONDS if self._answers.colons == "mm:ss" else "minutes"
        return TimeCell(text, unit, row, column)

    def _lengths(
        self, noun: str, found: Iterable[tuple[str, Entry, int | None]]
    ) -> tuple[dict[tuple[str, int | None], float | str], str]:
        """A column's numbers by their cells, and their unit. A column with a fault is left out."""
        cells: dict[tuple[str, int | None], TimeCell] = {}
        for text, entry, column in found:
            if text and (text, column) not in cells and text.lower() not in CANNOT:
                unit = "" if column is None else heading_of(self._header.texts[column]).unit
                at = self._layout.choices[0].time if column is None else column
                cells[text, column] = self._cell(text, unit or self.bare_unit, entry.row.number, at)
        is_meant = self._grid.source == "editor" or noun.replace("-", "") in self._answers.columns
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
                self._report.doubt(f"{report.problems[0]} Until then, every {noun} is left out.")
                return {}, ""
            self._report.include(report.notices)
        return lengths, reader.unit

    def wait(self, text: str) -> float | str:
        return self._waits.get((text, self._layout.wait), 0)

    def work(self, option: Option, row: int, place: Callable[[int], str]) -> Work:
        """Its time is text where the cell is bad, which is then in the report."""
        cells = option.time, option.unit, option.setup, option.per, option.base_quantity
        key = *cells, self._kinds[option.choice]
        if known := self._known.get(key):
            return Work(option.machine, *known)
        inexact = len(self.inexact)
        work = self._work(option, row, place)
        is_sure = not (isinstance(work.time, str) or may_have_two_readings(option.time))
        if is_sure and inexact == len(self.inexact):
            self._known[key] = work.time, work.setup, work.per_piece
        return work

    def _work(self, option: Option, row: int, place: Callable[[int], str]) -> Work:
        choice = option.choice
        setup = self._setups.get((option.setup, choice.setup), 0)
        per = _PER.get(option.per.lower())
        if per is None:
            column = self._layout.per or 0
            fault = f"{quoted(option.per)} does not say what the times are for. Use piece or order."
            self._report.problem(row, f"{place(column)}: {fault}", column)
            return Work(option.machine, f"{option.time} per {option.per}", setup)
        per = per or choice.basis.per
        per_piece = per in ("piece", "rate")
        is_certain = per == "rate" or (per and self._layout.is_own)
        if self._answers.per_piece is not None and not is_certain:
            per_piece = self._answers.per_piece
        pieces = choice.basis.pieces
        if self._layout.base_quantity is not None and per != "rate":
            per_piece, pieces = True, self._base_quantity(option, row, place)
            if not pieces:
                return Work(option.machine, f"{option.time} per {option.base_quantity}", setup)
        time = self._time(option, row, place, per_piece, pieces)
        if per == "total" and not (per_piece or isinstance(time, str) or isinstance(setup, str)):
            time, setup = (round(time - setup, 9), setup) if setup <= time else (time, 0)
        return Work(option.machine, time, setup, per_piece)

    def _base_quantity(self, option: Option, row: int, place: Callable[[int], str]) -> int:
        """0 where the cell is bad. `1,000` is, because it may be 1."""
        text, column = option.base_quantity or "1", self._layout.base_quantity or 0
        pieces = 0 if may_have_two_readings(text) else whole_count(text)
        if not pieces:
            fault = f"the base quantity {quoted(text)} is no count. Type one such as 1 or 1000."
            self._report.problem(row, f"{place(column)}: {fault}", column)
        return pieces

    def _time(
        self, option: Option, row: int, place: Callable[[int], str], per_piece: bool, pieces: float
    ) -> float | str:
        column, basis = option.choice.time, option.choice.basis
        if not option.time or option.time in DASHES:
            self._report.problem(row, f"{place(column)}: the time is missing. Type one.", column)
            return "missing"

        def subject() -> str:
            return f"{place(column)}: the time {quoted(option.time)}"

        time = self._times.plain(option.time, option.unit)
        if time is None:
            time = self._times.exact(self._cell(option.time, option.unit, row, column), subject())
        if time is None:
            return option.time
        if basis.per == "rate":
            if time < 1 / MAX_TIME:
                fault = "is a rate at which nothing gets done. Type one above 0."
                self._report.problem(row, f"{subject()} {fault}", column)
                return f"{option.time} per {option.unit.removesuffix('s')}"
            # The rate itself was converted as if it were a time.
            time = converted(1, option.unit, self._times.unit) ** 2 / time
        time = converted(time / pieces, self.bare_unit, self.unit)
        if not per_piece and is_inexact(time):
            self.inexact.append(Inexact(subject(), time))
        return time


def _is_bare(text: str) -> bool:
    return bool(_ONLY_NUMBERS.fullmatch(text) or ((time := parse_time(text)) and not time.unit))
