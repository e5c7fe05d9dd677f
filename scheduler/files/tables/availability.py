"""Cells to availability rules."""

from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from typing import cast

from scheduler.files.cells.durations import TimeReader, parse_time
from scheduler.files.cells.grid import AVAILABILITY_COLUMNS, Grid, Row, Table, listed_quoted, quoted
from scheduler.files.cells.limits import MAX_RULES
from scheduler.files.cells.report import Report
from scheduler.files.cells.vocabulary import heading_of
from scheduler.files.tables.fixed_columns import PlainTable, plain_table
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_COPIES
from scheduler.model.names import name_key
from scheduler.model.shop.availability import Availability, Downtime, Kind
from scheduler.model.shop.tables import AVAILABILITY

HEADERS = {
    column.name: f"{column.name.replace('_', '')} {column.headers}"
    for column in AVAILABILITY.columns
}
_TIMES = {"ready": "the ready time", "down_from": "down_from", "down_to": "down_to"}


@dataclass(frozen=True)
class RuleTable:
    """An availability table whose columns are known, but whose cells are not yet checked."""

    table: PlainTable
    rows: list[Row]

    def standard(self) -> Table:
        """In the standard columns. A header's unit moves into the cells, so that it is not lost."""
        return [
            list(AVAILABILITY_COLUMNS),
            *([self._text(row, name) for name in AVAILABILITY_COLUMNS] for row in self.rows),
        ]

    def _text(self, row: Row, name: str) -> str:
        cell = self.table.time(row, name)
        written = parse_time(cell.text)
        bare = name in _TIMES and written and not written.unit
        return f"{cell.text} {cell.unit}".strip() if bare else str(cell.text)


def rule_table(grid: Grid, report: Report) -> RuleTable:
    table = plain_table(grid, HEADERS, ("type", "name"), "An availability table")
    rows = list(islice(table.rows(report), MAX_RULES + 1))
    if len(rows) > MAX_RULES:
        raise InputError(f"The availability table has more than {MAX_RULES:,} rows, the limit.")
    if ignored := table.ignored():
        # A misspelt header must not make a rule vanish.
        unknown = [name for name in ignored if heading_of(name).field != "other"]
        if unknown and (bare := next((row for row in rows if not _has_rule(table, row)), None)):
            raise InputError(
                f"{grid.place(bare.number)} has no rule, and {listed_quoted(unknown)} is not a "
                f"known column. Use the headers {', '.join(AVAILABILITY_COLUMNS)}."
            )
        report.notice(f"Availability: ignored {listed_quoted(ignored)}.")
    return RuleTable(table, rows)


def _has_rule(table: PlainTable, row: Row) -> bool:
    return any(table.cell(row, name) for name in AVAILABILITY_COLUMNS[2:])


class RuleReader:
    """Without a job set, which may have its own problems, names are not checked."""

    def __init__(self, rules: RuleTable, jobset: JobSet | None, unit: str, report: Report) -> None:
        self._table, self._rows, self._report = rules.table, rules.rows, report
        self._grid = rules.table.header.grid
        cells = (self._table.time(row, name) for row in self._rows for name in _TIMES)
        self._times = TimeReader(cells, self._grid, report, unit)
        if self._times.unit and not unit:
            report.notice(
                f"The availability's times were read as {self._times.unit}. "
                "The job set's times must be in that unit too."
            )
        self._known: dict[str, dict[str, str]] = {}
        if jobset:
            names = {"job": jobset.jobs, "machine": jobset.machines, "tool": jobset.tools}
            self._known = {kind: {name_key(n): n for n in each} for kind, each in names.items()}
        self._copies: dict[str, int] = {}
        self._suggestions_left = 20

    def rules(self) -> tuple[Availability, ...]:
        rules = []
        kind = name = ""
        for row in self._rows:
            above = (kind, name) if self._grid.source != "editor" else ("", "")
            kind, name = self._table.cell(row, "type"), self._table.cell(row, "name")
            if not kind and above[0]:
                self._report.notice("Availability: a blank type or name repeats the one above.")
                kind, name = above[0], name or above[1]
            try:
                rules += self._rule(row, kind, name)
            except InputError as error:
                for problem in error.problems:
                    self._report.problem(row.number, f"{self._grid.place(row.number)}: {problem}")
        return tuple(rules)

    def _rule(self, row: Row, type_text: str, name: str) -> list[Availability]:
        times = {field: self._time(row, field) for field in _TIMES if self._table.cell(row, field)}
        kind = heading_of(type_text).field
        if kind not in ("job", "machine", "tool"):
            raise InputError(f"the type is {quoted(type_text)}. Use job, machine or tool.")
        self._check_name(kind, name)
        copies = self._copies_of(row, name)
        if ("down_from" in times) != ("down_to" in times):
            raise InputError(f"downtime of {kind} {name} needs both down_from and down_to.")
        read = {field: time for field, time in times.items() if time is not None}
        if len(read) < len(times):
            return []
        if not _has_rule(self._table, row):
            self._report.notice(f"{self._grid.place(row.number)} gives {name} no rule.", "no rule")
        downtime = (Downtime(read["down_from"], read["down_to"]),) if "down_to" in read else ()
        return [Availability(cast(Kind, kind), name, copies, read.get("ready", 0), downtime)]

    def _time(self, row: Row, field: str) -> float | None:
        cell = self._table.time(row, field)
        return self._times.read(cell, _TIMES[field])

    def _check_name(self, kind: str, name: str) -> None:
        if not name:
            raise InputError(f"the {kind}'s name is missing. Type it.")
        if not self._known or name_key(name) in self._known[kind]:
            return
        self._suggestions_left -= 1
        known = self._known[kind] if self._suggestions_left > 0 else {}
        close = get_close_matches(name_key(name)[:200], list(known)[:2_000], n=1, cutoff=0.75)
        hint = f" (it has {quoted(known[close[0]])})" if close else ""
        raise InputError(
            f"the job set has no {kind} {quoted(name)}{hint}. Correct the name or remove the rule."
        )

    def _copies_of(self, row: Row, name: str) -> int:
        if not (text := self._table.cell(row, "copies")):
            return 1
        number = parse_time(text)
        if (
            not number
            or number.unit
            or number.two_ways
            or number.value not in range(1, MAX_COPIES + 1)
        ):
            raise InputError(
                f"{name} has {quoted(text)} copies. Use a whole number, 1 to {MAX_COPIES}."
            )
        copies = int(number.value)
        if copies > 1 and self._copies.setdefault(name_key(name), copies) != copies:
            earlier = self._copies[name_key(name)]
            raise InputError(
                f"{name} has {copies} copies here, but {earlier} above. Keep one number."
            )
        return copies
