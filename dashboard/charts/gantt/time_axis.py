"""The Gantt chart's time: where a moment is drawn, what it is called, and when machines close."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import accumulate

from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.style import TRANSPARENT, Spec, Theme, axis
from scheduler import Clock, InputError, Schedule
from scheduler.model.timeline import Span, Timeline
from scheduler.model.times import format_time, rounded, to_ticks

# Beyond this a night is far narrower than a pixel, and there are too many to draw.
MOST_WEEKS_IN_DETAIL = 105
_MILLISECOND = timedelta(milliseconds=1)


def clock_time(clock: Clock, time: float) -> str:
    moment = clock.at(time)
    return f"{_day(moment.date())} {_hour(moment)}" + f":{moment.second:02}" * bool(moment.second)


# A plant's chart names ten thousand moments, and `strftime` is slow.
@lru_cache(maxsize=1024)
def _day(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def _hour(moment: datetime) -> str:
    return f"{moment.hour:02}:{moment.minute:02}"


def can_hide_closed_time(schedule: Schedule) -> bool:
    return bool(TimeAxis([Panel(schedule)], GanttView(), schedule.jobset.clock).all_closed)


class TimeAxis:
    """A moment is drawn at its own number, less the closed time that is hidden before it."""

    def __init__(self, panels: Sequence[Panel], view: GanttView, clock: Clock | None) -> None:
        self.clock = clock
        self._unit = panels[-1].schedule.jobset.unit
        last = max(max(p.schedule.makespan, p.replan.now if p.replan else 0) for p in panels)
        self.end = (last or 1) * 1.01
        self._open = [self._working_time(panel.schedule) for panel in panels]
        self._panels = [id(panel) for panel in panels]
        everywhere = {spans for machines in self._open for spans in machines.values()}
        self.all_closed = list(_gaps(sorted(s for spans in everywhere for s in spans), self.end))
        self.any_open = tuple(_gaps(self.all_closed, self.end))
        self.hidden = self.all_closed if view.hide_closed and clock else []
        self._before = list(accumulate((end - start for start, end in self.hidden), initial=0.0))
        chosen = view.window if view.window and view.window[0] < view.window[1] else None
        self.range = [self.x(time) for time in chosen or (0, self.end)]
        if not chosen and self.hidden:
            self.range[1] = 1.01 * self.x(last) or 1

    def _working_time(self, schedule: Schedule) -> dict[str, tuple[Span, ...]]:
        """Worked out once for each calendar. Machines that are not drawn closed have all time."""
        timeline, by_calendar, by_machine = Timeline(schedule), {}, {}
        for machine in schedule.jobset.machines:
            calendar = schedule.jobset.calendar_of(machine)
            if calendar not in by_calendar:
                detailed = calendar and to_ticks(self.end) < MOST_WEEKS_IN_DETAIL * calendar.week
                spans = timeline.pieces(machine, 0, self.end) if detailed else [Span(0, self.end)]
                by_calendar[calendar] = tuple(spans)
            by_machine[machine] = by_calendar[calendar]
        return by_machine

    def open(self, panel: Panel, machine: str) -> tuple[Span, ...]:
        return self._open[self._panels.index(id(panel))][machine]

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

    def pieces(self, panel: Panel, machine: str, start: float, end: float) -> list[Span]:
        """Where a machine's work from `start` to `end` is drawn: not in its pauses."""
        if len(self.open(panel, machine)) == 1:
            return [Span(self.x(start), self.x(end))]
        return self.placed(panel.timeline.pieces(machine, start, end))

    def name(self, time: float) -> str:
        """A downtime may last for ever, and so end beyond the calendar."""
        try:
            return clock_time(self.clock, time) if self.clock else format_time(time)
        except InputError:
            return format_time(time)

    def ends(self, start: float, end: float) -> tuple[str, str]:
        """Short enough to be written on a bar."""
        if not self.clock:
            return format_time(start), format_time(end)
        first, last = self.clock.at(start), self.clock.at(end)
        if first.date() == last.date():
            return _hour(first), _hour(last)
        return f"{first:%a} {_hour(first)}", f"{last:%a} {_hour(last)}"

    def below(self, theme: Theme) -> Spec:
        title = "" if self.clock else "Time" + f" ({self._unit})" * bool(self._unit)
        return axis(theme, title, showline=True, **self._ticks(theme))

    def above(self, theme: Theme) -> tuple[Spec, Spec]:
        """The same axis again, and the trace without which Plotly would leave it out."""
        placing: Spec = {"overlaying": "x", "matches": "x", "side": "top", "showgrid": False}
        anchor = {"type": "scatter", "xaxis": "x2", "x": [self.range[0]], "y": [0]}
        unseen = {"marker": {"color": TRANSPARENT}, "hoverinfo": "skip", "showlegend": False}
        return axis(theme, **placing, **self._ticks(theme)), anchor | unseen | {"mode": "markers"}

    def _ticks(self, theme: Theme) -> Spec:
        ticks = {"range": self.range, "ticks": "outside", "tickcolor": theme.grid}
        dated = {"tickmode": "array", "tickvals": [], "tickangle": 0, "automargin": False}
        return ticks | (dated if self.clock else {})

    def for_dates(self) -> Spec | None:
        """What dates.js needs to put dates on the axis. Moments are in milliseconds from 1970."""
        if not self.clock:
            return None
        return {
            "start": (self.clock.start.replace(tzinfo=None) - datetime(1970, 1, 1)) / _MILLISECOND,
            "unit": timedelta(**{self.clock.unit: 1}) / _MILLISECOND,
            "hidden": [list(span) for span in self.hidden],
        }


def _gaps(spans: Iterable[Span], until: float) -> Iterator[Span]:
    """What spans, sorted by start, leave free from 0 on."""
    reached = 0.0
    for start, end in (*spans, Span(until, until)):
        if to_ticks(reached) < to_ticks(start):
            yield Span(reached, start)
        reached = max(reached, end)
