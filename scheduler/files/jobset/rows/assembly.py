"""Entries to steps. Every table ends here, so all meet the same checks."""

from dataclasses import dataclass
from functools import cached_property

from scheduler.files.cells.grid import DASHES, JOBSET_SHEET, quoted
from scheduler.files.jobset.ids import numbers_of
from scheduler.files.jobset.rows.table import Entry, JobTable
from scheduler.files.jobset.rows.works import WorkReader
from scheduler.files.jobset.steps import DraftStep, Work
from scheduler.model import limits
from scheduler.model.names import name_key
from scheduler.model.times import format_time


@dataclass(slots=True)
class _Group:
    """The rows of one operation so far. `works` are by their machines' keys."""

    entry: Entry
    tools: tuple[str, ...]
    works: dict[str, Work]
    primary: str = ""
    family: str = ""
    wait: float | str = 0


class Assembly:
    """Problems go to the report. Rows that contradict each other stay two steps."""

    def __init__(self, table: JobTable, times: WorkReader) -> None:
        self._table, self._layout, self._report = table, table.layout, table.report
        self._times, choices = times, table.layout.choices
        self._groups: list[_Group] = []
        self._latest: dict[tuple[str, str], _Group] = {}
        self._last_step: dict[str, str] = {}
        self._machines = {name_key(c.machine) for c in choices if isinstance(c.machine, str)}
        self._left_out: set[str] = set()
        self._twice = self._came_again = False
        self._add(table.entries)

    @cached_property
    def _numbers(self) -> dict[str, dict[str, float]]:
        """For the jobs whose operations are numbered, each one's number. All by their keys."""
        routes: dict[str, dict[str, None]] = {}
        for job, name in dict.fromkeys([(e.job, e.operation) for e in self._table.entries]):
            if name:
                routes.setdefault(name_key(job), {})[name_key(name)] = None
        return {
            job: dict(zip(route, numbers, strict=True))
            for job, route in routes.items()
            if (numbers := numbers_of(tuple(route)))
        }

    def steps(self) -> list[DraftStep]:
        steps = []
        for group in self._in_order():
            entry, works = group.entry, group.works
            if not works:
                fault = "no machine can do it. Give it a time on at least one."
                self._table.problem(entry, None, fault)
            elif group.primary:
                works = {group.primary: works[group.primary], **works}
            family = "" if "family" in self._left_out else group.family
            wait = 0 if "wait" in self._left_out else group.wait
            found = tuple(works.values())
            steps.append(DraftStep(entry.job, entry.operation, group.tools, found, family, wait))
        return steps

    def place(self, step: DraftStep) -> str:
        group = self._latest.get((name_key(step.job), name_key(step.name)))
        return self._table.place(group.entry) if group else "An operation without a name"

    def _in_order(self) -> list[_Group]:
        """The model orders whole numbers itself, and the product's own tables are in order."""
        names = "".join({group.entry.operation for group in self._groups})
        if "." not in names and "," not in names:
            return self._groups
        decimal = {
            job: numbers
            for job, numbers in self._numbers.items()
            if any(isinstance(number, float) for number in numbers.values())
        }
        is_stored = self._table.is_typed or self._table.grid.name == JOBSET_SHEET
        if not decimal or (is_stored and self._layout.is_own):
            return self._groups
        places = {job: place for place, job in enumerate(self._last_step)}

        def position(group: _Group) -> tuple[int, float]:
            job = name_key(group.entry.job)
            return places[job], decimal.get(job, {}).get(name_key(group.entry.operation), 0)

        return sorted(self._groups, key=position)

    def _add(self, entries: list[Entry]) -> None:
        layout, known = self._layout, self._times.settled
        in_rows, has_more = layout.kind == "rows", (layout.family, layout.wait) != (None, None)
        group = above = None
        for entry in entries:
            if not (
                in_rows
                and group
                and above
                and entry.operation == above.operation != ""
                and entry.job == above.job != ""
                and entry.tool == above.tool
            ):
                group = self._group_for(entry)
                if group.works and above and above.job != entry.job:
                    self._doubt_a_second_order(group, entry)
            above, works = entry, group.works
            for option in entry.options:
                key, work = known.get(option) or self._times.work(entry, option)
                works[key] = self._shorter(works[key], work, entry) if key in works else work
            if entry.primary and (self._machines or not group.primary):
                self._set_primary(group, entry)
            if has_more:
                self._add_family_and_wait(group, entry)

    def _group_for(self, entry: Entry) -> _Group:
        layout, table = self._layout, self._table
        table.check_name(entry, entry.job, "job", layout.job)
        table.check_name(entry, entry.operation, "operation", layout.operation)
        tools = table.tools(entry, layout.tools[0] if layout.tools else None)
        job, operation = key = name_key(entry.job), name_key(entry.operation)
        came_back = self._last_step.get(job, operation) != operation
        self._last_step[job] = operation
        earlier = self._latest.get(key) if job and operation else None
        if earlier:
            # Numbered rows can come in any order, unless their order is all that gives their job.
            in_any_order = came_back and job in self._numbers and entry.row.cell(layout.job)
            if self._joins(earlier, entry, tools, came_back and not in_any_order):
                return earlier
        group = _Group(entry, tools, {})
        self._groups.append(group)
        if not earlier or came_back:
            self._latest[key] = group
        return group

    def _joins(self, group: _Group, entry: Entry, tools: tuple[str, ...], came_back: bool) -> bool:
        """Whether a second row for an operation adds alternates to it. If not, it is a problem."""
        noun = "row" if self._table.grid.source in ("sheet", "editor") else "line"
        first = f"{noun} {group.entry.row.number}"
        if self._layout.kind != "rows" and not entry.continued:
            fault = f"it is also in {first}. Give each operation of a job one row and its own name."
        elif came_back:
            fault = (
                f"it was in {first} and comes back after another operation, so it could be an "
                "alternate or a further step. Keep its rows together, or give each row its job "
                "and an operation number."
            )
        elif tools and group.tools and {*map(name_key, tools)} != {*map(name_key, group.tools)}:
            fault = (
                f"the tool is {quoted(entry.tool)} here, but {quoted('+'.join(group.tools))} in "
                f"{first}. Give all alternates of an operation the same tool."
            )
        else:
            if bool(tools) != bool(group.tools):
                group.tools = tools or group.tools
                said = f"{group.entry} names its tool for only some alternates."
                self._report.notice(f"{said} It was used for all.", "tool for all", 1)
            return True
        self._table.problem(entry, None, fault)
        return False

    def _doubt_a_second_order(self, group: _Group, entry: Entry) -> None:
        """A job that comes again with the same work may be ordered twice."""
        works = (group.works.get(name_key(option.machine)) for option in entry.options)
        if not self._came_again and any(works):
            self._came_again = True
            self._report.doubt(
                "repeated_job",
                f"{self._table.place(entry)}: it comes again after other jobs, on the same "
                "machine, and was read once. If this is a second order, give it a name of its own.",
            )

    def _shorter(self, old: Work, new: Work, entry: Entry) -> Work:
        if isinstance(old.time, str) or isinstance(new.time, str):
            return old if isinstance(old.time, str) else new._replace(machine=old.machine)
        if not self._twice and old.time != new.time:
            self._twice = True
            self._table.doubt("repeats", step=entry, sign=f"two on {old.machine}")
        self._report.notice(
            f"{self._table.place(entry)}: {new.machine} is listed twice, with "
            f"{format_time(old.time)} and {format_time(new.time)}. The shorter time was kept.",
            "twice",
        )
        return old if old.time <= new.time else new._replace(machine=old.machine)

    def _set_primary(self, group: _Group, entry: Entry) -> None:
        key = name_key(entry.primary)
        if key in group.works:
            group.primary = key
        elif self._machines and key not in self._machines:
            fault = f"the primary machine {quoted(entry.primary)} has no column."
            advice = "Correct its name, or add the column."
            self._table.problem(entry, self._layout.primary, f"{fault} {advice}")
        elif self._machines and group.works:
            self._report.notice(
                f"{self._table.place(entry)}: the primary machine {entry.primary} has no time, so "
                "the leftmost machine with a time is the primary one.",
                "primary",
            )

    def _add_family_and_wait(self, group: _Group, entry: Entry) -> None:
        """One of an operation's rows is enough to give them."""
        layout = self._layout
        family = entry.row.cell(layout.family)
        if family and family != group.family and (layout.is_own or family not in DASHES):
            if len(family) > limits.MAX_NAME_LENGTH:
                self._leave_out("family", entry, "is too long a name")
            elif group.family and name_key(family) != name_key(group.family):
                self._leave_out("family", entry, "differs between its alternates")
            group.family = group.family or family
        if wait := self._times.wait(entry.row.cell(layout.wait)):
            if group.wait and wait != group.wait:
                self._leave_out("wait", entry, "differs between its alternates")
            group.wait = wait

    def _leave_out(self, name: str, entry: Entry, fault: str) -> None:
        column = self._layout.family if name == "family" else self._layout.wait
        if self._table.is_typed:
            self._table.problem(entry, column, f"the {name} {fault}. Correct it.")
        elif name not in self._left_out:
            self._left_out.add(name)
            place = self._table.place(entry, column)
            self._report.doubt(
                "bad_column", f"{place}: the {name} {fault}, so that column was left out."
            )
