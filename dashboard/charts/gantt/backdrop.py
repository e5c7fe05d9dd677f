"""What surrounds a Gantt chart's bars: lane names, stripes, shading, and lines through time."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from dashboard.charts.gantt.bars import spans
from dashboard.charts.gantt.lanes import Lanes
from dashboard.charts.gantt.time_axis import PanelTime
from dashboard.charts.style import LONGEST_ROW_NAME, Spec, Theme, note, plain
from scheduler.analysis.usage import unavailable_windows
from scheduler.analysis.wording import length
from scheduler.model.labels import Labels
from scheduler.model.timeline import Span

SHADING = {"Down": "x", "Not ready": "."}

Stack = Sequence[tuple[Lanes, PanelTime]]  # a chart's panels, from the top


def lane_axis(panels: Sequence[Lanes], theme: Theme, numbered: bool = False) -> Spec:
    """`numbered` adds the numbers that stand for names in the labels."""
    names = {row: name for lanes in panels for row, name in _row_names(lanes, numbered)}
    return theme.row_axis(names, range=[panels[-1].bottom + 0.6, -0.5], showgrid=False)


def _row_names(lanes: Lanes, numbered: bool) -> Iterator[tuple[int, str]]:
    jobset = lanes.panel.schedule.jobset
    labels = Labels(jobset)
    if lanes.due_row is not None:
        yield lanes.due_row, "<b>Due</b>"
    yield from ((row, f"<b>{heading}</b>") for row, heading in lanes.headings.items())
    for unit, row in lanes.rows.items():
        name = plain(unit.title(jobset), LONGEST_ROW_NAME)
        if numbered and unit.kind in labels.renumbered:
            name += f" [{labels.numbers[unit.kind][unit.name]}]"
        yield row, name


def stripes(lanes: Lanes, theme: Theme) -> Spec:
    """Every other lane is tinted, all by one shape."""
    tinted = [(Span(0, 1), row - 0.5, row + 0.5) for row in list(lanes.rows.values())[::2]]
    return boxes(tinted, theme.stripe, xref="paper")


def closed_time(lanes: Lanes, time: PanelTime, theme: Theme) -> Iterator[Spec]:
    """One shape. A machine's lane is shaded while it is closed, and the others while all are."""
    machines = {row: unit.name for unit, row in lanes.rows.items() if unit.kind == "machine"}

    def working(row: int) -> tuple[Span, ...]:
        return time.open[machines[row]] if row in machines else time.axis.any_open

    places = []
    first = lanes.top + bool(lanes.panel.title)
    for hours, group in groupby(range(first, lanes.bottom + 1), working):
        rows = list(group)
        places += [(span, rows[0] - 0.5, rows[-1] + 0.5) for span in time.axis.closed(hours)]
    if places:
        yield boxes(places, theme.closed, name="Closed")


def boxes(places: Iterable[tuple[Span, float, float]], colour: str, **options: object) -> Spec:
    """One shape for many rectangles, each given by its span, top and bottom."""
    path = "".join(
        f"M{span.start},{top:g}H{span.end}V{low:g}H{span.start}Z" for span, top, low in places
    )
    look = {"fillcolor": colour, "line": {"width": 0}, "layer": "below"}
    return {"type": "path", "path": path or "M0,0", **look, **options}


def shading(stack: Stack, theme: Theme) -> Iterator[Spec]:
    """One trace for all downtime, and one for all time before a machine or tool is ready."""
    places: dict[str, list[tuple[int, float, float]]] = {reason: [] for reason in SHADING}
    hovers: dict[str, list[str]] = {reason: [] for reason in SHADING}
    for lanes, time in stack:
        jobset = lanes.panel.schedule.jobset
        for (kind, name, _), row in lanes.rows.items():
            ready = jobset.availability_of(kind, name).ready
            for start, end in unavailable_windows(jobset, kind, name):
                reason = "Not ready" if start < ready else "Down"
                places[reason].append((row, time.x(start), time.x(end) - time.x(start)))
                when = f"from {time.name(start)} to {time.name(end)}"
                hovers[reason].append(f"{plain(name)} is {reason.lower()} {when}")
    for reason, shape in SHADING.items():
        if places[reason]:
            yield spans(places[reason], height=0.96) | {
                "name": reason,
                "showlegend": True,
                "legendrank": 2000,
                "hovertext": hovers[reason],
                "hoverinfo": "text",
                "marker": shaded(shape, theme),
            }


def shaded(shape: str, theme: Theme) -> Spec:
    pattern = {"shape": shape, "size": 6, "solidity": 0.15, "fgcolor": theme.muted}
    return {"color": theme.grid, "line": {"width": 0}, "pattern": pattern | {"bgcolor": theme.grid}}


def marks(lanes: Lanes, time: PanelTime, theme: Theme) -> tuple[list[Spec], list[Spec]]:
    """The shapes and annotations for a panel's title, its makespan and the time of its replan."""
    schedule, replan = lanes.panel.schedule, lanes.panel.replan
    first, end = min(lanes.headings, default=lanes.top), time.x(schedule.makespan)
    if time.clock:
        ending = f"<b>Ends {time.name(schedule.makespan)}</b>"
    else:
        ending = f"<b>Makespan {length(schedule.jobset, schedule.makespan)}</b>"
    lines = [(end, ending, first, theme.text, "dash")]
    if replan:
        now = time.x(replan.now)
        # Beside the second heading where there is one, so the two notes cannot collide.
        row = max(lanes.headings, default=first) if now > 0.5 * end else first
        lines.append((now, f"<b>Now {time.name(replan.now)}</b>", row, theme.alert, "solid"))
    shapes, notes = [], []
    for x, text, row, colour, dash in lines:
        shapes.append(line_down(lanes, x, first - 0.3, colour, dash))
        side, shift = ("right", -3) if x > 0.25 * time.axis.x(time.axis.end) else ("left", 3)
        notes.append(note(text, colour, x=x, y=row, xanchor=side, xshift=shift))
    if title := lanes.panel.title:
        heading = note(f"<b>{plain(title, 80)}</b>", theme.text, x=0, xref="paper", y=lanes.top)
        notes.append(heading | {"xanchor": "left", "font": {"size": 15}})
    return shapes, notes


def line_down(lanes: Lanes, x: float, top: float, colour: str, dash: str) -> Spec:
    ends = {"x0": x, "x1": x, "y0": top, "y1": lanes.bottom + 0.6}
    return {"type": "line", "line": {"color": colour, "width": 1.5, "dash": dash}, **ends}
