"""What a Gantt chart shows and where: the filters, and a row for each heading and lane."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from scheduler import Replan, Schedule, ScheduledOperation
from scheduler.analysis.usage import Resource, units, units_of
from scheduler.model.timeline import Timeline

# Past this many lanes, those with nothing in them are left out.
MOST_LANES = 300


@dataclass(frozen=True)
class Panel:
    """One schedule in a chart, with the replan that it came from, if any."""

    schedule: Schedule
    title: str = ""
    replan: Replan | None = None

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.schedule, self.replan.now if self.replan else 0)


@dataclass(frozen=True, kw_only=True)
class GanttView:
    """What to show, and what to pick out. An empty filter lets everything through.

    `jobs` keeps those jobs' operations. `machines` and `tools` keep those lanes; with only one of
    the two given, the other kind shows the lanes that the chosen work uses. `window` is a span of
    time. `job`, `operation` and `critical` pick operations out by fading the rest. `numbered` puts
    labels such as `4142` on the bars even where jobs have names of their own.
    """

    jobs: Collection[str] = ()
    machines: Collection[str] = ()
    tools: Collection[str] = ()
    window: tuple[float, float] | None = None
    job: str | None = None
    operation: ScheduledOperation | None = None
    critical: bool = False
    numbered: bool = False
    hide_closed: bool = False

    def shows(self, entry: ScheduledOperation) -> bool:
        if self.jobs and entry.job not in self.jobs:
            return False
        if self.window and (entry.end < self.window[0] or entry.start > self.window[1]):
            return False
        if self.machines or self.tools:
            return entry.machine in self.machines or any(t in self.tools for t in entry.tools)
        return True


class Lanes:
    """A panel's rows, numbered downwards from `top`: its title, then machines, then tools.

    Due dates are marked in a row above the machines.
    """

    def __init__(self, panel: Panel, view: GanttView, top: int = 0, dues: bool = True) -> None:
        self.panel = panel
        # By position in the schedule, which is what a click on a bar reports.
        self.shown = {
            position: entry
            for position, entry in enumerate(panel.schedule.operations)
            if view.shows(entry)
        }
        self.top = top
        self.headings: dict[int, str] = {}
        self.rows: dict[Resource, int] = {}
        row = top + bool(panel.title)
        self.due_row = row if dues and panel.schedule.jobset.has_due_dates else None
        row += self.due_row is not None
        for unit in self._units(view):
            heading = "Machines" if unit.kind == "machine" else "Tools"
            if heading not in self.headings.values():
                self.headings[row] = heading
                row += 1
            self.rows[unit] = row
            row += 1
        self.bottom = max(row - 1, top)

    def rows_of(self, entry: ScheduledOperation) -> list[int]:
        return [self.rows[unit] for unit in units_of(entry) if unit in self.rows]

    def _units(self, view: GanttView) -> list[Resource]:
        every = units(self.panel.schedule.jobset)
        used = {unit for entry in self.shown.values() for unit in units_of(entry)}
        chosen = {"machine": view.machines, "tool": view.tools}
        only_used = view.jobs or view.machines or view.tools or len(every) > MOST_LANES
        return [
            unit
            for unit in every
            if (unit.name in chosen[unit.kind] if chosen[unit.kind] else unit in used)
            or not only_used
        ]
