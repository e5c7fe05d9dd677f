"""Decides what each column of a job set holds, and with that which layout it has."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Literal

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import listed, listed_quoted, quoted
from scheduler.files.cells.header import Header
from scheduler.files.cells.refusals import UnknownColumns
from scheduler.files.cells.vocabulary import FIELDS, Heading, Rank, heading_of, words_of
from scheduler.files.jobset.layout import Choice, Layout
from scheduler.files.jobset.matrix import find_matrix
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import numbers_in, prefix_of

_PREVIEW_ROWS = 8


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
        self._time_is_open = False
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
        # An assignment rules out a field's other columns, except those of further alternates.
        further = self._repeated_alternates()
        for column, heading in enumerate(self.headings):
            if heading.field in self.assigned and not heading.marker and column not in further:
                self.headings[column] = Heading("other")
        for name, column in self.known.items():
            heading = heading_of(self.header.texts[column])
            marker = heading.marker if heading.field == name else ""
            self.headings[column] = Heading(name, Rank(group=-1), marker, heading.unit)

    def _repeated_alternates(self) -> list[int]:
        """The columns of `Machine, Time, Machine, Time`, where the first pair is assigned."""
        machines, times = (
            self._same_words(self.known[name], list(range(len(self.headings))))
            if name in self.known
            else self._having(name)
            for name in ("machine", "time")
        )
        return machines + times if len(machines) == len(times) else []

    def _having(self, name: str) -> list[int]:
        if self.assigned.get(name) == "":
            return []
        return [column for column, heading in enumerate(self.headings) if heading.field == name]

    def _name(self, *columns: int) -> str:
        return listed_quoted(self.header.names[column] for column in columns)

    def layout(self) -> Layout:
        job, operation = self._pick("job"), self._pick("operation")
        machines, times, tools = self._each("machine"), self._times(), self._each("tool")
        primary = next(iter(self._having("primary")), None)
        for name, columns in ("tool", tools), ("primary", self._having("primary")):
            if columns:
                self.known.setdefault(name, columns[0])
        kind: Literal["rows", "columns", "matrix"] = "matrix"
        if not times and (choices := self._matrix(machines)):
            primary = self.known.get("primary")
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

    def _matrix(self, machines: list[int]) -> list[Choice]:
        plain = [column for column in machines if not self.headings[column].marker]
        known = {**self.known, "machine": plain[0]} if plain else self.known
        choices = find_matrix(self.header, self.headings, known, self.assigned.get("machine") == "")
        if choices:
            self.known.pop("machine", None)
            if plain:
                self.known.setdefault("primary", plain[0])
            names = listed([str(choice.machine) for choice in choices], MAX_MACHINES)
            self.notices.append(f"Read as a matrix, with the machines {names}.")
        return choices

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
            self._time_is_open = True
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
        unheaded = self._unheaded_alternates(machines, times)
        bare = set(self._bare_alternates(machines, times)) - {c.machine for c in unheaded}
        machines = sorted([*machines, *bare])
        if machines and self.known.get("primary") == machines[0]:
            del self.known["primary"]
        for name, columns in ("machine", machines), ("time", times):
            if not columns:
                self.problems.append(f"No column is recognised as the {name}.")
            elif name == "machine" or not self._time_is_open:
                self.known.setdefault(name, columns[0])
        if not (machines and times) or self._time_is_open:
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
        choices.sort(key=lambda choice: _position(self.headings[int(choice.machine)]))
        return choices + unheaded

    def _unheaded_alternates(self, machines: list[int], times: list[int]) -> list[Choice]:
        """Pairs of a machine and a time to the right, under no header or one for them all."""
        if not machines or len(times) != len(machines):
            return []
        header, found = self.header, []
        stems = {prefix_of(name) for column in machines for name in header.values(column)} - {""}
        for column in count(times[-1] + 1, 2):
            first, second = [*header.texts[column : column + 2], "", ""][:2]
            if (
                second
                or (first and heading_of(first).field != "alternate")
                or stems.isdisjoint(map(prefix_of, header.values(column)))
                or not any(map(parse_time, header.values(column + 1)))
            ):
                break
            found.append(Choice(column, column + 1, self.headings[times[-1]].unit))
        if found:
            self.notices.append("The machines and times further right were read as alternates.")
        return found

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


def _position(heading: Heading) -> tuple[bool, int]:
    """`Machine` comes before `Machine 2`, and both before `Alt 1`, wherever their columns are."""
    number = heading.marker.removeprefix("alt")
    return number != heading.marker, int(number) if number.isdecimal() else 0
