"""Decides what each column of a job set holds, and with that which of three layouts it has."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from scheduler.errors import InputError
from scheduler.files.cells import DASHES, listed, listed_quoted, quoted
from scheduler.files.durations import UNITS, parse_time
from scheduler.files.errors import UnknownColumns
from scheduler.files.header import Header
from scheduler.files.vocabulary import FIELDS, Heading, Rank, heading_of, without_unit, words_of
from scheduler.names import name_key, numbers_in

CANNOT = DASHES | {"n/a", "n.a.", "na", "none", "null", "nan", "no", "x", "×", "/", "inf", "∞"}

_PREVIEW_ROWS = 8
_ONE_LETTER = re.compile(r"\([A-Z]\)")
_TIME_WORDS = re.compile(
    r"^(?:(?:processing|run)[ _])?time(?:[ _](?:on|at))?[ _]+|[ _]+time$", re.IGNORECASE
)


class Choice(NamedTuple):
    """Where a row gives one alternate. In a matrix, `machine` is a name instead of a column."""

    machine: int | str
    time: int
    unit: str = ""
    tool: int | None = None


@dataclass
class Layout:
    """`rivals` are further columns whose header would do for the job or the operation."""

    kind: Literal["rows", "columns", "matrix"]
    job: int
    operation: int | None
    tools: list[int]
    choices: list[Choice]
    primary: int | None = None
    unit: int | None = None
    rivals: dict[int, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def fields(self) -> dict[str, int]:
        columns = {"job": self.job, "operation": self.operation, "primary": self.primary}
        columns["tool"] = next(iter(self.tools), self.choices[0].tool)
        if isinstance(machine := self.choices[0].machine, int):
            columns.update(machine=machine, time=self.choices[0].time)
        return {name: column for name, column in columns.items() if column is not None}

    def columns(self) -> set[int]:
        columns = [self.job, self.operation, self.primary, self.unit, *self.tools]
        columns += (part for choice in self.choices for part in choice if isinstance(part, int))
        return {column for column in columns if column is not None}


def ask_for_columns(
    header: Header, problems: list[str], known: Mapping[str, int]
) -> UnknownColumns:
    shown = header.columns_in_use()
    return UnknownColumns(
        [*problems, header.found()],
        [header.names[column] for column in shown],
        [[row.cell(column) for column in shown] for row in header.sample[:_PREVIEW_ROWS]],
        {name: header.names[column] for name, column in known.items()},
    )


def find_layout(header: Header, assigned: Mapping[str, str]) -> Layout:
    """`assigned` gives headers by field; an empty one says that the table has no such column."""
    return _Columns(header, assigned).layout()


class _Columns:
    def __init__(self, header: Header, assigned: Mapping[str, str]) -> None:
        self.header = header
        self.assigned = assigned
        self.headings = [heading_of(text) for text in header.texts]
        self.known: dict[str, int] = {}
        self.problems: list[str] = []
        self.notices: list[str] = []
        self.rivals: dict[int, str] = {}
        self._assign()

    def _assign(self) -> None:
        for name, text in self.assigned.items():
            if name not in FIELDS:
                raise InputError(f"{quoted(name)} is not a field. Use {', '.join(FIELDS)}.")
            column = self.header.find(text) if text else None
            if text and column is None:
                self.problems.append(f"There is no column {quoted(text)} to use as the {name}.")
            elif column in self.known.values():
                self.problems.append(f"Column {quoted(text)} is assigned twice. Assign it once.")
            elif column is not None:
                self.known[name] = column
        for column, heading in enumerate(self.headings):
            # `Alt machine 1` stays an alternate beside an assigned machine.
            further = heading.marker and self.assigned.get(heading.field)
            if heading.field in self.assigned and not further:
                self.headings[column] = heading if heading.marker else Heading("other")
        for name, column in self.known.items():
            heading = heading_of(self.header.texts[column])
            marker = heading.marker if heading.field == name else ""
            self.headings[column] = Heading(name, Rank(group=-1), marker, heading.unit)

    def _having(self, name: str) -> list[int]:
        if self.assigned.get(name) == "":
            return []
        return [column for column, heading in enumerate(self.headings) if heading.field == name]

    def _name(self, *columns: int) -> str:
        return listed_quoted(self.header.names[column] for column in columns)

    def layout(self) -> Layout:
        job, operation = self._pick("job"), self._pick("operation")
        machines, times, tools = self._each("machine"), self._times(), self._each("tool")
        for name, columns in ("machine", machines), ("time", times), ("tool", tools):
            if columns and not (name == "time" and self.problems):
                self.known.setdefault(name, columns[0])
        primary = next(iter(self._having("primary")), None)
        kind: Literal["rows", "columns", "matrix"]
        if not times and (matrix := self._matrix(machines, primary, job, operation)):
            kind, (choices, primary) = "matrix", matrix
            self.known.pop("machine", None)
        else:
            choices = self._choices(machines, times, tools)
            kind = "columns" if len(choices) > 1 else "rows"
            tools = [tool for tool in tools if tool not in {choice.tool for choice in choices}]
        self._check(kind, job, operation, tools)
        if self.problems or job is None:
            raise ask_for_columns(self.header, self.problems, self.known)
        if len(tools) > 1:
            self.notices.append(
                f"An operation holds all the tools in {self._name(*tools)} at once."
            )
        unit = self._unit_column(choices)
        return Layout(
            kind, job, operation, tools, choices, primary, unit, self.rivals, self.notices
        )

    def _check(self, kind: str, job: int | None, operation: int | None, tools: list[int]) -> None:
        if job is None:
            self.problems.insert(0, "No column is recognised as the job.")
        if operation is None and "operation" not in self.assigned:
            orders = [c for c in self._having("job") if words_of(self.header.texts[c]) == ["order"]]
            if orders and len(self._having("job")) > 1:
                self.known.pop("job", None)
                self.problems.append(
                    f"Column {self._name(*orders)} could be the job or the operation's place in it."
                )
            elif kind == "rows":
                self.problems.append(
                    "No column is recognised as the operation, so it is not clear whether a "
                    "job's rows are its steps or alternates of one step."
                )
        foreign = [column for column in self._having("foreign") if self.header.values(column)]
        if foreign and not self.problems and not self.assigned and (kind == "matrix" or not tools):
            self.problems.append(f"It is not clear what {self._name(*foreign)} holds.")

    def _pick(self, name: str) -> int | None:
        """Of several columns for the job or the operation, the one that best identifies it."""
        columns = self._having(name)
        columns = [column for column in columns if self.header.values(column)] or columns
        if not columns:
            return None

        def preference(column: int) -> tuple[bool, Rank]:
            return name == "operation" and not self._numbered(column), self.headings[column].rank

        best, *others = sorted(columns, key=preference)
        self.known[name] = best
        for other in others:
            described = self.headings[other].rank.is_description
            if not described and (name == "job" or self._numbered(other)):
                self.rivals[other] = name
        if others:
            self.notices.append(
                f"Column {self._name(best)} was read as the {name}, not {self._name(*others)}."
            )
        return best

    def _numbered(self, column: int) -> bool:
        values = list(dict.fromkeys(value[:20] for value in self.header.values(column)))
        numbered = [value for value in values if value[-1].isdigit()]
        return len(numbered) > max(1, len(values) / 2) and numbers_in(numbered) is not None

    def _each(self, name: str) -> list[int]:
        """A field's columns, one for each alternate: `Machine ID` wins over `Machine name`."""
        groups: dict[str, list[int]] = {}
        for column in self._having(name):
            groups.setdefault(self.headings[column].marker, []).append(column)
        kept = []
        for group in groups.values():
            group = [column for column in group if self.header.values(column)] or group
            best = min(group, key=lambda column: self.headings[column].rank)
            same = self._same_words(best, group)
            if others := [column for column in group if column not in same]:
                self.notices.append(
                    f"Column {self._name(best)} was read as the {name}, not {self._name(*others)}."
                )
            kept += same
        return sorted(kept)

    def _same_words(self, column: int, among: list[int]) -> list[int]:
        words = words_of(self.header.texts[column])
        return [other for other in among if words_of(self.header.texts[other]) == words]

    def _times(self) -> list[int]:
        times = self._having("time")
        if not times and "time" not in self.assigned and self._having("machine"):
            times = self._total_times()
        plain = [column for column in times if not self.headings[column].marker]
        filled = [column for column in plain if self.header.values(column)] or plain
        if filled and self._same_words(filled[0], filled) != filled:
            self.problems.append(f"The time could be in any of {self._name(*filled)}.")
        return [column for column in times if column in filled or column not in plain]

    def _total_times(self) -> list[int]:
        """`Total time` beside a single machine column, where nothing else is a time."""
        totals = [
            column
            for column, text in enumerate(self.header.texts)
            if heading_of(re.sub("(?i)^total", "", text)).field == "time"
        ]
        return totals if len(self._each("machine")) == 1 else []

    def _choices(self, machines: list[int], times: list[int], tools: list[int]) -> list[Choice]:
        machines = sorted(machines + self._bare_alternates(machines, times))
        missing = [name for name, found in (("machine", machines), ("time", times)) if not found]
        self.problems += (f"No column is recognised as the {name}." for name in missing)
        if missing or self.problems:
            return []
        markers = [self.headings[column].marker for column in machines]
        by_marker = {self.headings[column].marker: column for column in times}
        if len(times) == len(machines) and sorted(by_marker) == sorted(markers):
            times = [by_marker[marker] for marker in markers]
        elif len(times) == 1 < len(machines) and len(set(markers)) == len(markers):
            self.notices.append(f"Every alternate takes the time in {self._name(*times)}.")
            times = times * len(machines)
        elif len(times) != len(machines):
            self.problems.append(
                f"It is not clear which time ({self._name(*times)}) goes with which machine "
                f"({self._name(*machines)})."
            )
            return []
        # Tools belong to single alternates only where their columns sit among the alternates'.
        own_tools = len(tools) == len(machines) > 1 and tools[-1] > machines[-2]
        choices = [
            Choice(machine, time, self.headings[time].unit, tools[index] if own_tools else None)
            for index, (machine, time) in enumerate(zip(machines, times, strict=True))
        ]
        units = {choice.unit for choice in choices} - {""}
        if len(units) == 1:
            choices = [choice._replace(unit=min(units)) for choice in choices]
        return sorted(choices, key=lambda choice: _position(self.headings[int(choice.machine)]))

    def _bare_alternates(self, machines: list[int], times: list[int]) -> list[int]:
        """`Alt 1` and `Primary` can hold machines, but also a count or a tick."""
        columns = self._having("alternate") + ([] if machines else self._having("primary"))
        if len(times) > len(machines):
            return columns
        names = {value for column in machines for value in self.header.values(column)}
        names = {name for name in names if not name.isdigit()}
        return [column for column in columns if names.intersection(self.header.values(column))]

    def _unit_column(self, choices: list[Choice]) -> int | None:
        """The nearest column of time units after the time, as in exports that mix MIN and H."""
        columns = [
            column
            for column in range(len(self.headings))
            if self.headings[column].field == "unit" or column == choices[0].time + 1
            if column not in {choice.machine for choice in choices} | set(self.known.values())
            if any(value.lower().rstrip(".") in UNITS for value in self.header.values(column))
            if self.headings[column].field == "unit"
            or all(value.lower() in UNITS for value in self.header.values(column))
        ]
        return min(columns, key=lambda column: (column < choices[0].time, column), default=None)

    def _matrix(
        self, machines: list[int], primary: int | None, job: int | None, operation: int | None
    ) -> tuple[list[Choice], int | None] | None:
        """The machine columns and the primary's, where the table is a matrix."""
        plain = [column for column in machines if not self.headings[column].marker]
        names, units = zip(*_machine_names(self.header.texts), strict=True)
        if plain and primary is None:
            primary = plain[0]
        primaries = set() if primary is None else set(map(name_key, self.header.values(primary)))
        candidates = [
            column
            for column, heading in enumerate(self.headings)
            if names[column] and column not in (job, operation, primary)
            if heading.field == ""
            or (heading.field == "machine" and heading.marker.isdigit())
            or (name_key(names[column]) in primaries and heading.field != "tool")
        ]
        timed = [column for column in candidates if self._holds_times(column)]
        prefixes = {_prefix(names[column]) for column in timed} - {None}
        columns = [
            column
            for column in candidates
            if column in timed
            or _prefix(names[column]) in prefixes
            or name_key(names[column]) in primaries
        ]
        if not timed or (plain and primaries.isdisjoint(name_key(names[c]) for c in columns)):
            return None
        worded = [c for c in candidates if c not in columns and self.header.values(c)]
        certain = prefixes or primaries or self.assigned.get("machine") == ""
        # Otherwise these may be a machine column and a time column under unknown headers.
        if not certain and (
            ((worded or operation is None) and len(columns) == 1) or self._repeats(job, operation)
        ):
            return None
        self.notices.append(
            f"Read as a matrix, with the machines {listed([names[c] for c in columns], 200)}."
        )
        return [Choice(names[c], c, units[c]) for c in columns], primary

    def _holds_times(self, column: int) -> bool:
        values = [value for value in self.header.values(column) if value.lower() not in CANNOT]
        times = sum(parse_time(value.lstrip("-")) is not None for value in values)
        if not values:  # A machine may first be used further down.
            return len(self.header.sample) > 500
        return times > 0 and (len(values) - times < 5 or times * 4 > len(values))

    def _repeats(self, job: int | None, operation: int | None) -> bool:
        keys = [(row.cell(job), row.cell(operation)) for row in self.header.sample]
        keys = [key for key in keys if all(key)]
        return len(set(keys)) < len(keys) * 0.8


def _position(heading: Heading) -> tuple[bool, int]:
    """`Machine` comes before `Machine 2`, and both before `Alt 1`, wherever their columns are."""
    number = heading.marker.removeprefix("alt")
    return number != heading.marker, int(number) if number.isdecimal() else 0


def _machine_names(texts: list[str]) -> list[tuple[str, str]]:
    """Each header as a machine's name and a unit. A lone `Mill (H)` is a horizontal mill."""
    split = [without_unit(text) for text in texts]
    shared = sum(bool(unit) for _, unit in split) > 1 and not any(
        _ONE_LETTER.search(text) and not unit for text, (_, unit) in zip(texts, split, strict=True)
    )
    return [
        (text, "") if _ONE_LETTER.search(text) and not shared else (_TIME_WORDS.sub("", name), unit)
        for text, (name, unit) in zip(texts, split, strict=True)
    ]


def _prefix(name: str) -> str | None:
    """What `M1` and `M2` share."""
    prefix = name.rstrip("0123456789")
    return None if prefix == name else name_key(prefix)
