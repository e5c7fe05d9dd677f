"""Entries to operations. Every table ends here, so all meet the same checks."""

from dataclasses import dataclass, field
from functools import cache, partial
from itertools import groupby

from scheduler.files.cells.durations import TimeReader
from scheduler.files.cells.grid import FORMULA_ERROR, MATRIX_COLUMNS, Table, quoted
from scheduler.files.cells.header import Header
from scheduler.files.cells.report import Report
from scheduler.files.jobset.entries import Entry, Option
from scheduler.files.jobset.layout import Layout
from scheduler.model import limits
from scheduler.model.names import name_key, natural_order, numbers_in
from scheduler.model.operations import Alternate, Operation
from scheduler.model.times import format_time

_NO_MACHINE = "?"
_ALL_NINES = {999, 9_999, 99_999, 999_999, 9_999_999}


@dataclass
class _Draft:
    """An operation in the making. `times` holds the text of a time that cannot be read."""

    entry: Entry
    tools: tuple[str, ...]
    times: dict[str, tuple[str, float | str]] = field(default_factory=dict)
    primary: str = ""

    def __str__(self) -> str:
        return f"{self.entry.job} operation {self.entry.operation}"

    def operation(self) -> Operation:
        times = sorted(self.times.items(), key=lambda item: item[0] != self.primary)
        alternates = tuple(Alternate(machine, float(time)) for _, (machine, time) in times)
        return Operation(self.entry.job, self.entry.operation, alternates, self.tools)


class Assembly:
    """Problems go to the report. `operations` is for when there are none, `matrix` for mending."""

    def __init__(
        self, entries: list[Entry], header: Header, layout: Layout, report: Report
    ) -> None:
        self._header, self._grid = header, header.grid
        self._layout, self._report = layout, report
        cells = (option.time for entry in entries for option in entry.options)
        self._times = TimeReader(cells, header.grid, report)
        self.unit = self._times.unit
        self._key = cache(name_key)
        self._good_tools: dict[str, tuple[str, ...]] = {"": ()}
        self._drafts: list[_Draft] = []
        self._latest: dict[tuple[str, str], _Draft] = {}
        self._last_step: dict[str, str] = {}
        self._machines = {name_key(c.machine) for c in layout.choices if isinstance(c.machine, str)}
        self._numbered = _jobs_with_numbered_operations(entries)
        for entry in entries:
            self._add(entry)
        for draft in self._drafts:
            self._finish(draft)

    def operations(self) -> tuple[Operation, ...]:
        return tuple(draft.operation() for draft in self._drafts)

    def matrix(self) -> Table:
        """Rows that contradict each other stay two rows, so the editor names them again."""
        names = {key: name for draft in self._drafts for key, (name, _) in draft.times.items()}
        keys = sorted(names, key=natural_order)
        table = [[*MATRIX_COLUMNS, *(names[key] for key in keys)]]
        for draft in self._drafts:
            times = (draft.times.get(key, ("", ""))[1] for key in keys)
            primary = draft.primary if draft.primary in draft.times else next(iter(draft.times), "")
            table.append(
                [
                    str(draft.entry.job),
                    str(draft.entry.operation),
                    "+".join(draft.tools),
                    str(names.get(primary, "")),
                    *(str(time) if isinstance(time, str) else format_time(time) for time in times),
                ]
            )
        return table

    def _place(self, entry: Entry, column: int | None = None, machine: str = "") -> str:
        on = f" on {_short(machine)}" if machine else ""
        if not (entry.job and entry.operation):
            return self._grid.place(entry.row.number, column)
        what = f"{_short(entry.job)} operation {_short(entry.operation)}{on}"
        if self._grid.source == "editor":
            return what
        return f"{self._grid.place(entry.row.number, column)} ({what})"

    def _problem(self, entry: Entry, column: int | None, message: str) -> None:
        self._report.problem(entry.row.number, f"{self._place(entry, column)}: {message}")

    def _add(self, entry: Entry) -> None:
        self._check_name(entry, entry.job, "job", self._layout.job)
        self._check_name(entry, entry.operation, "operation", self._layout.operation)
        draft = self._draft_for(entry, self._tools(entry))
        for option in entry.options:
            self._add_option(draft, entry, option)
        if entry.primary and (self._machines or not draft.primary):
            self._set_primary(draft, entry)

    def _check_name(self, entry: Entry, name: str, noun: str, column: int | None) -> None:
        if not name:
            self._problem(entry, column, f"the {noun} is missing. Type its name.")
        elif len(name) > limits.MAX_NAME_LENGTH:
            self._problem(
                entry,
                column,
                f"the {noun} {quoted(name)} is longer than {limits.MAX_NAME_LENGTH} characters. "
                "Shorten it.",
            )
        elif name[0] == "#" and FORMULA_ERROR.fullmatch(name):
            fault = f"the {noun} {quoted(name)} is a spreadsheet error"
            if self._header.is_standard:
                place = self._place(entry, column)
                self._report.notice(f"{place}: {fault}, but was read as a name.", "formula")
            else:
                self._problem(entry, column, f"{fault}. Mend the formula, or type a name.")

    def _tools(self, entry: Entry) -> tuple[str, ...]:
        if entry.tool in self._good_tools:
            return self._good_tools[entry.tool]
        column = next(iter(self._layout.tools), None)
        tools = tuple(tool.strip() for tool in entry.tool.split("+"))
        if not all(tools):
            fault = "has a '+' with no tool beside it. '+' separates tools, as in T1+T2."
        elif len(tools) > limits.MAX_TOOLS_PER_OPERATION:
            fault = f"names more than {limits.MAX_TOOLS_PER_OPERATION} tools, which is the limit."
        elif len(set(map(self._key, tools))) < len(tools):
            fault = "names a tool twice. Keep one."
        else:
            for tool in tools:
                self._check_name(entry, tool, "tool", column)
            if "#" not in entry.tool and len(entry.tool) <= limits.MAX_NAME_LENGTH:
                self._good_tools[entry.tool] = tools
            return tools
        self._problem(entry, column, f"{quoted(entry.tool)} {fault}")
        return tools

    def _draft_for(self, entry: Entry, tools: tuple[str, ...]) -> _Draft:
        job = self._key(entry.job)
        key = job, self._key(entry.operation)
        came_back = self._last_step.get(job, key[1]) != key[1]
        self._last_step[job] = key[1]
        earlier = self._latest.get(key) if all(key) else None
        # Numbered rows can come in any order, unless their order is all that gives their job.
        in_any_order = job in self._numbered and entry.row.cell(self._layout.job)
        if earlier and self._joins(earlier, entry, tools, came_back and not in_any_order):
            return earlier
        draft = _Draft(entry, tools)
        self._drafts.append(draft)
        if not earlier or came_back:
            self._latest[key] = draft
        return draft

    def _joins(self, draft: _Draft, entry: Entry, tools: tuple[str, ...], came_back: bool) -> bool:
        """Whether a second row for an operation adds alternates to it. If not, it is a problem."""
        noun = "row" if self._grid.source in ("sheet", "editor") else "line"
        first = f"{noun} {draft.entry.row.number}"
        if self._layout.kind != "rows" and not entry.continued:
            fault = f"it is also in {first}. Give each operation of a job one row and its own name."
        elif came_back:
            fault = (
                f"it was in {first} and comes back after another operation, so it could be an "
                "alternate or a further step. Keep its rows together, or give each row its job "
                "and an operation number."
            )
        elif tools and draft.tools and {*map(self._key, tools)} != {*map(self._key, draft.tools)}:
            fault = (
                f"the tool is {quoted(entry.tool)} here, but {quoted('+'.join(draft.tools))} in "
                f"{first}. Give all alternates of an operation the same tool."
            )
        else:
            if bool(tools) != bool(draft.tools):
                draft.tools = tools or draft.tools
                self._report.notice(
                    f"{draft} names its tool for only some alternates. It was used for all.",
                    "tool for all",
                    1,
                )
            return True
        self._problem(entry, None, fault)
        return False

    def _add_option(self, draft: _Draft, entry: Entry, option: Option) -> None:
        machine, cell = option.machine, option.time
        if option.machine_column is not None or len(machine) > limits.MAX_NAME_LENGTH:
            self._check_name(entry, machine, "machine", option.machine_column)
        time: float | str | None = None
        if cell.text:
            time = self._times.read(cell, place=partial(self._place, entry, cell.column, machine))
        else:
            place = self._place(entry, cell.column, machine)
            self._report.problem(entry.row.number, f"{place}: the time is missing. Type one.")
        if not machine:
            machine, time = _NO_MACHINE, f"{cell.text} on which machine?"
        elif time is None:
            time = cell.text or "missing"
        key = self._key(machine)
        if key in draft.times:
            time = self._shorter(draft.times[key][1], time, self._place(entry), machine)
            machine = draft.times[key][0]
        draft.times[key] = machine, time

    def _shorter(self, old: float | str, new: float | str, place: str, machine: str) -> float | str:
        if isinstance(old, str) or isinstance(new, str):
            return old if isinstance(old, str) else new
        self._report.notice(
            f"{place}: {machine} is listed twice, with {format_time(old)} and {format_time(new)}. "
            "The shorter time was kept.",
            "twice",
        )
        return min(old, new)

    def _set_primary(self, draft: _Draft, entry: Entry) -> None:
        key = self._key(entry.primary)
        if key in draft.times:
            draft.primary = key
        elif key in self._machines or (self._machines and self._grid.source == "editor"):
            if draft.times:
                self._report.notice(
                    f"{self._place(entry)}: the primary machine {entry.primary} has no time, so "
                    "the leftmost machine with a time is the primary one.",
                    "primary",
                )
        elif self._machines:
            self._problem(
                entry,
                self._layout.primary,
                f"the primary machine {quoted(entry.primary)} has no column. "
                "Correct its name, or add the column.",
            )

    def _finish(self, draft: _Draft) -> None:
        if not draft.times:
            self._problem(
                draft.entry, None, "no machine can do it. Give it a time on at least one."
            )
        times = [(time, name) for name, time in draft.times.values() if not isinstance(time, str)]
        for time, machine in times:
            if (time == 0 and any(other for other, _ in times)) or (
                time in _ALL_NINES and time > 10 * min(times)[0] > 0
            ):
                self._report.notice(
                    f"{self._place(draft.entry)}: the {format_time(time)} on {machine} was read as "
                    "a time. If it means that the machine cannot do it, remove it.",
                    "cannot",
                )


def _short(name: str) -> str:
    return name if len(name) <= limits.MAX_NAME_LENGTH else name[:20] + "…"


def _jobs_with_numbered_operations(entries: list[Entry]) -> set[str]:
    names: dict[str, set[str]] = {}
    for job, group in groupby(entries, key=lambda entry: entry.job):
        operations = {entry.operation[: limits.MAX_NAME_LENGTH] for entry in group}
        names.setdefault(name_key(job), set()).update(map(name_key, operations - {""}))
    return {job for job, operations in names.items() if numbers_in(list(operations)) is not None}
