"""The Gantt chart: a lane for each machine and, below on the same time axis, each tool copy.

Its labels and dates appear once `finishGantt`, from `CHART_SCRIPT`, has been called on it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from html import unescape

from dashboard.charts import style
from dashboard.charts.gantt import backdrop, between
from dashboard.charts.gantt.bars import FIXED_PATTERN, Bar, bar_traces, bars_of, outline
from dashboard.charts.gantt.key import has_own_names
from dashboard.charts.gantt.lanes import GanttView, Lanes, Panel
from dashboard.charts.gantt.time_axis import TimeAxis
from dashboard.charts.style import LIGHT, PALETTE, TRANSPARENT, Spec, Theme, note, plain
from scheduler import Clock, ScheduledOperation
from scheduler.analysis.comparison import moved_operations
from scheduler.model.labels import Labels

TALL_LANE, LOW_LANE = 43, 25  # pixels; a tall lane has room for two lines of text
LOWEST_LANE = 19  # to which lanes shrink where the chart then fits the window
MOST_TALL_ROWS = 16
LONGEST_LEGEND_NAME = 26
MOST_LEGEND_ROWS = 4
LEGEND_WIDTH = 700  # pixels, in a small window


def gantt(
    panels: Sequence[Panel],
    view: GanttView,
    clock: Clock | None = None,
    theme: Theme = LIGHT,
    revision: str = "",
) -> Spec:
    """One schedule, or two on one time axis. `clock` is the last one's.

    The planner's zoom lasts while `revision` and the time window stay the same.
    """
    jobsets = [panel.schedule.jobset for panel in panels]
    view = replace(view, numbered=view.numbered or not any(map(has_own_names, jobsets)))
    colours = style.job_colours(job for jobset in jobsets for job in jobset.jobs)
    time = TimeAxis(panels, view, clock)
    stack: list[Lanes] = []
    bars: list[Bar] = []
    shapes, notes = [], []
    for own, marked in zip(time.panels, _differing(panels), strict=True):
        lanes = Lanes(own.panel, view, top=stack[-1].bottom + 2 if stack else 0)
        stack.append(lanes)
        bars += bars_of(lanes, view, colours, own, marked)
        lines, captions = backdrop.marks(lanes, own, theme)
        shapes += [backdrop.stripes(lanes, theme), *backdrop.closed_time(lanes, own, theme)]
        shapes += [*lines, *between.due_line(lanes, view, own, theme)]
        notes += captions
    if not bars:
        middle = {"x": 0.5, "y": 0.5, "xref": "paper", "yref": "paper"}
        notes.append(note("No operation matches the filters.", theme.muted, **middle))

    rows = max(stack[-1].bottom + 1, 3)
    tall = rows <= MOST_TALL_ROWS
    timed = list(zip(stack, time.panels, strict=True))
    thin = list(between.thin_bars(timed, theme, faded=any(bar.look.faded for bar in bars)))
    shapes += [*(shape for shape, _ in thin), *between.pauses(bars, theme)]
    named = {shape["name"]: shape["fillcolor"] for shape in shapes if "name" in shape}
    traces = [
        *backdrop.shading(timed, theme),
        *(hovers for _, hovers in thin),
        *bar_traces(bars, theme),
        *between.due_marks(timed, colours, theme),
        *_legend_entries(stack, bars, colours, view.numbered, theme),
        *(_legend_entry(name, {"color": colour}) for name, colour in named.items()),
    ]
    axes = {"xaxis": time.below(theme), "yaxis": backdrop.lane_axis(stack, theme, view.numbered)}
    axis_room = 42 if clock else 4 if tall else 28
    above = axis_room + 8 + 20 * _legend_rows([t for t in traces if t.get("showlegend", True)])
    below = 44 if clock else 52
    if clock or not tall:
        axes["xaxis2"], anchor = time.above(theme)
        traces.append(anchor)
    lanes_height = rows * (TALL_LANE if tall else LOW_LANE) + 5
    lowest = rows * LOWEST_LANE + above + below
    left = style.room_for(axes["yaxis"]["ticktext"])
    return theme.figure(
        traces,
        legend={"y": 1 + axis_room / lanes_height, "itemclick": False, "itemdoubleclick": False},
        **axes,
        height=lanes_height + above + below,
        meta={"dates": time.for_dates(), "lowest": lowest if len(stack) == 1 else None},
        margin={"l": left, "r": 32 if clock else 20, "t": above, "b": below},
        shapes=shapes,
        annotations=notes,
        barmode="overlay",
        hovermode="closest",
        hoverdistance=8,  # more, and a thin mark would take the hover from the bar beside it
        dragmode="zoom",
        uirevision=f"{revision} {view.window} {view.hide_closed} {clock}",
    )


def _differing(panels: Sequence[Panel]) -> Sequence[set[ScheduledOperation] | None]:
    """For each of two panels, what has moved or is not in the other. The rest fades."""
    if len(panels) == 1:
        return [None]
    old, new = (panel.schedule for panel in panels)
    moves = moved_operations(old, new)
    gone = {op for op in old.operations if not new.jobset.find(op.job, op.operation)}
    added = {op for op in new.operations if not old.jobset.find(op.job, op.operation)}
    return gone | {move.before for move in moves}, added | {move.after for move in moves}


def _legend_entries(
    stack: Sequence[Lanes],
    bars: Sequence[Bar],
    colours: Mapping[str, str],
    numbered: bool,
    theme: Theme,
) -> Iterator[Spec]:
    """The jobs, while there are few enough to list, and what stripes and outlines mean.

    Bars that bear their jobs' names need no more than one row of them.
    """
    shown = {bar.entry.job for bar in bars}
    if len(shown) <= len(PALETTE):
        labels = Labels(stack[-1].panel.schedule.jobset)
        numbers = labels.numbers["job"] if numbered and "job" in labels.renumbered else {}
        entries = [
            _legend_entry(
                plain(job, LONGEST_LEGEND_NAME) + (f" [{numbers[job]}]" if job in numbers else ""),
                {"color": colour},
            )
            for job, colour in colours.items()
            if job in shown
        ]
        if _legend_rows(entries) <= (MOST_LEGEND_ROWS if numbered else 1):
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
    """Where it takes more, Plotly makes the lanes a little lower."""
    widest = max((48 + 6.5 * len(unescape(entry["name"])) for entry in entries), default=1)
    return -(-len(entries) // max(1, int(LEGEND_WIDTH // widest)))
