"""The Gantt chart: a lane for each machine and, below on the same time axis, each tool copy.

Its labels appear once `labelBars`, from `CHART_SCRIPT`, has been called on the drawn chart.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from html import unescape
from typing import Any

import plotly.graph_objects as go

from dashboard.charts.gantt import backdrop
from dashboard.charts.gantt.bars import FIXED_PATTERN, Bar, bar_traces, bars_of, outline
from dashboard.charts.gantt.lanes import GanttView, Lanes, Panel
from dashboard.charts.style import (
    PALETTE,
    TRANSPARENT,
    Spec,
    Theme,
    axis,
    figure,
    job_colours,
    legend,
    note,
    plain,
    theme_for,
)
from scheduler import Clock, Replan, Schedule, ScheduledOperation
from scheduler.analysis.comparison import moved_operations
from scheduler.model.labels import Labels

TALL_LANE, LOW_LANE = 43, 25  # pixels; a tall lane has room for two lines of text
MOST_TALL_ROWS = 16
LONGEST_LEGEND_NAME = 26
MOST_LEGEND_ROWS = 4


def gantt(
    schedule: Schedule,
    view: GanttView | None = None,
    *,
    replan: Replan | None = None,
    clock: Clock | None = None,
    dark: bool = False,
    revision: str = "",
) -> go.Figure:
    """One schedule. The planner's zoom lasts while `revision` and the time window stay the same."""
    panels = [(Panel(schedule, replan=replan), None)]
    return _chart(panels, view or GanttView(), clock, theme_for(dark), revision)


def gantt_pair(
    first: Panel,
    second: Panel,
    view: GanttView | None = None,
    *,
    clock: Clock | None = None,
    dark: bool = False,
    revision: str = "",
    mark_moved: bool = False,
) -> go.Figure:
    """Two schedules on one time axis. `mark_moved` fades what is the same in both."""
    marked: list[Collection[ScheduledOperation] | None] = [None, None]
    if mark_moved:
        moves = moved_operations(first.schedule, second.schedule)
        marked = [
            {move.before for move in moves} | _only_in(first.schedule, second.schedule),
            {move.after for move in moves} | _only_in(second.schedule, first.schedule),
        ]
    panels = list(zip((first, second), marked, strict=True))
    return _chart(panels, view or GanttView(), clock, theme_for(dark), revision)


def clicked_operation(schedule: Schedule, point: Mapping[str, Any]) -> ScheduledOperation | None:
    """The operation behind a point of a click on `gantt(schedule)`. None if it is not a bar."""
    position = point.get("customdata")
    if isinstance(position, int) and 0 <= position < len(schedule.operations):
        return schedule.operations[position]
    return None


def _only_in(schedule: Schedule, other: Schedule) -> set[ScheduledOperation]:
    return {op for op in schedule.operations if not other.jobset.find(op.job, op.operation)}


def _chart(
    panels: Sequence[tuple[Panel, Collection[ScheduledOperation] | None]],
    view: GanttView,
    clock: Clock | None,
    theme: Theme,
    revision: str,
) -> go.Figure:
    colours = job_colours(job for panel, _ in panels for job in panel.schedule.jobset.jobs)
    stack: list[Lanes] = []
    bars: list[Bar] = []
    shapes, notes = [], []
    for panel, marked in panels:
        lanes = Lanes(panel, view, top=stack[-1].bottom + 2 if stack else 0)
        stack.append(lanes)
        bars += bars_of(lanes, view, colours, clock, marked)
        lines, captions = backdrop.marks(lanes, theme, clock)
        shapes += [backdrop.stripes(lanes, theme), *lines]
        notes += captions
    if not bars:
        middle = {"x": 0.5, "y": 0.5, "xref": "paper", "yref": "paper"}
        notes.append(note("No operation matches the filters.", theme.muted, **middle))

    rows = stack[-1].bottom + 1
    tall = rows <= MOST_TALL_ROWS
    span = _time_span(stack, view)
    keys = list(_legend_entries(stack, bars, colours, theme))
    traces = [*backdrop.shading(stack, theme), *bar_traces(bars, theme), *keys]
    axes = {"xaxis": _time_axis(span, theme, clock), "yaxis": backdrop.lane_axis(stack, theme)}
    above = 16 + 20 * _legend_rows(keys)
    if clock or not tall:
        axes["xaxis2"], anchor = backdrop.top_axis(span, theme, clock)
        traces.append(anchor)
        above += 24
    lanes_height = max(rows, 3) * (TALL_LANE if tall else LOW_LANE) + 5
    return figure(
        traces,
        theme,
        **axes,
        height=lanes_height + above + 56,
        margin={
            "l": backdrop.room_for(axes["yaxis"]["ticktext"]),
            "r": 32 if clock else 20,
            "t": above,
            "b": 56,
        },
        shapes=shapes,
        annotations=notes,
        barmode="overlay",
        hovermode="closest",
        dragmode="zoom",
        showlegend=True,
        legend=legend(
            y=1 + (28 if "xaxis2" in axes else 4) / lanes_height,
            itemclick=False,
            itemdoubleclick=False,
        ),
        uirevision=f"{revision} {view.window} {clock}",
    )


def _time_span(stack: Sequence[Lanes], view: GanttView) -> tuple[float, float]:
    if view.window and view.window[0] < view.window[1]:
        return view.window
    panels = [lanes.panel for lanes in stack]
    end = max(max(p.schedule.makespan, p.replan.now if p.replan else 0) for p in panels)
    return 0, (end or 1) * 1.01


def _time_axis(span: tuple[float, float], theme: Theme, clock: Clock | None) -> Spec:
    title = f"Time ({clock.unit} from {clock.start:%d %b %Y %H:%M})" if clock else "Time"
    return axis(
        theme, title, range=list(span), showline=True, ticks="outside", tickcolor=theme.grid
    )


def _legend_entries(
    stack: Sequence[Lanes], bars: Sequence[Bar], colours: Mapping[str, str], theme: Theme
) -> Iterator[Spec]:
    """The jobs, while there are few enough to list, and what stripes and outlines mean."""
    shown = {bar.entry.job for bar in bars}
    if len(shown) <= len(PALETTE):
        labels = Labels(stack[-1].panel.schedule.jobset)
        numbers = labels.numbers["job"] if "job" in labels.renumbered else {}
        entries = [
            _legend_entry(
                plain(job, LONGEST_LEGEND_NAME) + (f" [{numbers[job]}]" if job in numbers else ""),
                {"color": colour},
            )
            for job, colour in colours.items()
            if job in shown
        ]
        if _legend_rows(entries) <= MOST_LEGEND_ROWS:
            yield from entries
    if any(bar.look.fixed for bar in bars):
        stripes = FIXED_PATTERN | {"fgcolor": theme.background, "fgopacity": 0.8}
        yield _legend_entry("Fixed", {"color": theme.muted, "pattern": stripes})
    if any(bar.critical for bar in bars):
        yield _legend_entry("Critical chain", {"color": TRANSPARENT, "line": outline(theme)})


def _legend_entry(name: str, marker: Spec) -> Spec:
    empty = {"type": "bar", "orientation": "h", "x": [None], "y": [None], "hoverinfo": "skip"}
    return empty | {"name": name, "marker": marker}


def _legend_rows(entries: Sequence[Spec]) -> int:
    """On a usual screen. Where it takes more, Plotly makes the lanes a little lower."""
    widest = max((48 + 6.5 * len(unescape(entry["name"])) for entry in entries), default=1)
    return -(-(len(entries) + len(backdrop.SHADING)) // max(1, int(1000 // widest)))
