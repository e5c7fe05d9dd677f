"""The Gantt chart's time: where a moment is drawn, what it is called, and when machines close."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cached_property
from itertools import accumulate

from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.style import TRANSPARENT, Spec, Theme, axis_unit, scatter, ticks_in
from scheduler import Clock, Schedule
from scheduler.analysis.clocks import Conversion
from scheduler.model.timeline import Span
from scheduler.model.times import format_moment, format_time, rounded, to_ticks

# Beyond this a night is far narrower than a pixel, and there are too many to draw.
MOST_WEEKS_IN_DETAIL = 105
_MILLISECOND = timedelta(milliseconds=1)


def can_hide_closed_time(schedule: Schedule) -> bool:
    return bool(TimeAxis([Panel(schedule)], GanttView(), schedule.jobset.clock).all_closed)


class TimeAxis:
    """All panels' time. It counts from the earliest start, in a unit that suits the last panel.

    A moment is drawn at its own number, less the closed time that is hidden before it.
    """

    def __init__(self, panels: Sequence[Panel], view: GanttView, clock: Clock | None) -> None:
        jobset = panels[-1].schedule.jobset
        # The last panel goes by `clock`, and so does any other that has no clock of its own.
        clocks = [clock and (p.schedule.jobset.clock or clock) for p in panels[:-1]] + [clock]
        self.clock = clock and Clock(min(each.start for each in clocks if each), clock.unit)
        has_units = all(panel.schedule.jobset.unit for panel in panels) and not clock
        self.unit = axis_unit(jobset.unit, _last(panels[-1]), in_hours=True) if has_units else None
        self.panels = [PanelTime(self, *each) for each in zip(panels, clocks, strict=True)]
        last = max(own.on_axis(_last(own.panel)) for own in self.panels)
        self.end = (last or 1) * 1.01
        everywhere = {spans for own in self.panels for spans in own.open.values()}
        self.all_closed = list(_gaps(sorted(s for spans in everywhere for s in spans), self.end))
        self.any_open = tuple(_gaps(self.all_closed, self.end))
        self.hidden = self.all_closed if view.hide_closed and clock else []
        self._before = list(accumulate((end - start for start, end in self.hidden), initial=0.0))
        self.range = [self.x(0), 1.01 * self.x(last) or 1.01]
        if view.window and view.window[0] < view.window[1]:
            self.range = list(map(self.panels[-1].x, view.window))

    def closed(self, working: Sequence[Span]) -> list[Span]:
        """Where the time outside these spans is drawn."""
        return [span for span in self.placed(_gaps(working, self.end)) if span.start < span.end]

    def x(self, time: float) -> float:
        if not self.hidden:
            return time
        index = bisect_right(self.hidden, time, key=lambda span: span.start)
        still_closed = max(self.hidden[index - 1].end - time, 0) if index else 0
        return rounded(time - self._before[index] + still_closed)

    def placed(self, spans: Iterable[Span]) -> list[Span]:
        """Where spans are drawn. Those with only hidden time between them become one."""
        placed: list[Span] = []
        for start, end in spans:
            left = placed.pop().start if placed and placed[-1].end == self.x(start) else None
            placed.append(Span(self.x(start) if left is None else left, self.x(end)))
        return placed

    def below(self, theme: Theme) -> Spec:
        return theme.axis("" if self.clock else "Time", showline=True, **self._ticks(theme))

    def above(self, theme: Theme) -> tuple[Spec, Spec]:
        """The same axis again, and the trace without which Plotly would leave it out."""
        placing: Spec = {"overlaying": "x", "matches": "x", "side": "top", "showgrid": False}
        unseen = {"xaxis": "x2", "marker": {"color": TRANSPARENT}, "showlegend": False}
        anchor = scatter("markers", self.range[:1], [0], **unseen)
        return theme.axis(**placing, **self._ticks(theme)), anchor

    def _ticks(self, theme: Theme) -> Spec:
        ticks = {"range": self.range, "ticks": "outside", "tickcolor": theme.grid}
        dated = {"tickmode": "array", "tickvals": [], "tickangle": 0, "automargin": False}
        return ticks | (dated if self.clock else ticks_in(self.unit))

    def for_dates(self) -> Spec | None:
        """What dates.js needs to put dates on the axis. Moments are in milliseconds from 1970."""
        if not self.clock:
            return None
        return {
            "start": (self.clock.start.replace(tzinfo=None) - datetime(1970, 1, 1)) / _MILLISECOND,
            "unit": timedelta(**{self.clock.unit: 1}) / _MILLISECOND,
            "hidden": [list(span) for span in self.hidden],
        }


class PanelTime:
    """One panel's times, which count from its own start and in its own unit."""

    def __init__(self, axis: TimeAxis, panel: Panel, clock: Clock | None) -> None:
        self.axis, self.panel, self.clock = axis, panel, clock
        self._unit = panel.schedule.jobset.unit
        self._conversion = Conversion.of_units(self._unit, axis.unit)
        if clock and axis.clock:
            self._conversion = Conversion.between(clock, axis.clock)
        self.on_axis = self._conversion.moment

    @cached_property
    def open(self) -> dict[str, tuple[Span, ...]]:
        """When each machine works, in the axis' time. Those not drawn closed have all of it."""
        jobset, (factor, offset) = self.panel.schedule.jobset, self._conversion
        end, by_calendar = (self.axis.end - offset) / factor, {}
        for machine in jobset.machines:
            calendar = jobset.calendar_of(machine)
            if calendar not in by_calendar:
                spans = [Span(0, self.axis.end)]
                if calendar and to_ticks(end) < MOST_WEEKS_IN_DETAIL * calendar.week:
                    spans = self._working(machine, 0, end)
                by_calendar[calendar] = tuple(spans)
        return {machine: by_calendar[jobset.calendar_of(machine)] for machine in jobset.machines}

    def x(self, time: float) -> float:
        return self.axis.x(self.on_axis(time))

    def pieces(self, machine: str, start: float, end: float) -> list[Span]:
        """Where a machine's work from `start` to `end` is drawn: not in its pauses."""
        if len(self.open[machine]) == 1:
            return [Span(self.x(start), self.x(end))]
        return self.axis.placed(self._working(machine, start, end))

    def name(self, time: float) -> str:
        return format_moment(time, self.clock, unit=self._unit)

    def ends(self, start: float, end: float) -> tuple[str, str]:
        """Short enough to be written on a bar."""
        if self.clock:
            first, last = self.name(start).split(), self.name(end).split()
            if first[:-1] == last[:-1]:
                return first[-1], last[-1]
            return f"{first[0]} {first[-1]}", f"{last[0]} {last[-1]}"
        return self._short(start), self._short(end)

    def _short(self, time: float) -> str:
        """In the axis' unit, with sixtieths in place of decimals: `2:05`."""
        if self.axis.unit in ("hours", "minutes") and self.axis.unit != self._unit:
            whole, sixtieths = divmod(round(60 * self.on_axis(time)), 60)
            return f"{whole}:{sixtieths:02}"
        return format_time(self.on_axis(time))

    def _working(self, machine: str, start: float, end: float) -> list[Span]:
        pieces = self.panel.timeline.pieces(machine, start, end)
        return [Span(self.on_axis(opens), self.on_axis(closes)) for opens, closes in pieces]


def _last(panel: Panel) -> float:
    return max(panel.schedule.makespan, panel.replan.now if panel.replan else 0)


def _gaps(spans: Iterable[Span], until: float) -> Iterator[Span]:
    """What spans, sorted by start, leave free from 0 on."""
    reached = 0.0
    for start, end in (*spans, Span(until, until)):
        if to_ticks(reached) < to_ticks(start):
            yield Span(reached, start)
        reached = max(reached, end)
