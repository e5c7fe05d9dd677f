"""What surrounds a Gantt chart's bars: lane names, stripes, shading, and lines through time."""

import re
from collections.abc import Iterator, Sequence
from html import unescape

from dashboard.charts.gantt.bars import clock_time, spans
from dashboard.charts.gantt.lanes import Lanes
from dashboard.charts.style import TRANSPARENT, Spec, Theme, axis, note, plain
from scheduler import Clock
from scheduler.analysis.usage import unavailable_windows
from scheduler.model.labels import Labels
from scheduler.model.times import format_time

LONGEST_LANE_NAME = 28
SHADING = {"Down": "x", "Not ready": "."}


def lane_axis(panels: Sequence[Lanes], theme: Theme) -> Spec:
    names = {row: name for lanes in panels for row, name in _row_names(lanes)}
    return axis(
        theme,
        range=[panels[-1].bottom + 0.6, -0.5],
        tickvals=list(names),
        ticktext=list(names.values()),
        tickfont={"size": 12, "color": theme.text},
        ticklabelstandoff=6,
        showgrid=False,
        fixedrange=True,
    )


def room_for(names: Sequence[str]) -> int:
    """A margin in pixels. One that Plotly has to widen makes it draw everything twice."""
    shown = (unescape(re.sub("</?b>", "", name)) for name in names)
    return round(42 + 6.6 * max(map(len, shown), default=0))


def _row_names(lanes: Lanes) -> Iterator[tuple[int, str]]:
    jobset = lanes.panel.schedule.jobset
    labels = Labels(jobset)
    yield from ((row, f"<b>{heading}</b>") for row, heading in lanes.headings.items())
    for unit, row in lanes.rows.items():
        name = plain(unit.title(jobset), LONGEST_LANE_NAME)
        if unit.kind in labels.renumbered:
            name += f" [{labels.numbers[unit.kind][unit.name]}]"
        yield row, name


def stripes(lanes: Lanes, theme: Theme) -> Spec:
    """Every other lane is tinted, all by one shape."""
    rows = list(lanes.rows.values())[::2]
    return {
        "type": "path",
        "path": "".join(f"M0,{row - 0.5}H1V{row + 0.5}H0Z" for row in rows) or "M0,0",
        "xref": "paper",
        "fillcolor": theme.stripe,
        "line": {"width": 0},
        "layer": "below",
    }


def shading(panels: Sequence[Lanes], theme: Theme) -> Iterator[Spec]:
    """One trace for all downtime, and one for all time before a machine or tool is ready."""
    places: dict[str, list[tuple[int, float, float]]] = {reason: [] for reason in SHADING}
    hovers: dict[str, list[str]] = {reason: [] for reason in SHADING}
    for lanes in panels:
        jobset = lanes.panel.schedule.jobset
        for (kind, name, _), row in lanes.rows.items():
            ready = jobset.availability_of(kind, name).ready
            for start, end in unavailable_windows(jobset, kind, name):
                reason = "Not ready" if start < ready else "Down"
                places[reason].append((row, start, end - start))
                hovers[reason].append(f"{plain(name)} is {reason.lower()} from {start} to {end}")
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


def marks(lanes: Lanes, theme: Theme, clock: Clock | None) -> tuple[list[Spec], list[Spec]]:
    """The shapes and annotations for a panel's title, its makespan and the time of its replan."""
    schedule, replan = lanes.panel.schedule, lanes.panel.replan
    first = min(lanes.headings, default=lanes.top)
    ending = f"<b>Makespan {format_time(schedule.makespan)}</b>"
    if clock:
        ending += f" ({clock_time(clock, schedule.makespan)})"
    lines = [(schedule.makespan, ending, first, theme.text, "dash")]
    if replan:
        # Beside the second heading where there is one, so the two notes cannot collide.
        crowded = replan.now > 0.7 * schedule.makespan
        row = max(lanes.headings, default=first) if crowded else first
        lines.append((replan.now, f"<b>Now {replan.now}</b>", row, theme.alert, "solid"))
    shapes, notes = [], []
    for time, text, row, colour, dash in lines:
        line = {"color": colour, "width": 1.5, "dash": dash}
        ends = {"x0": time, "x1": time, "y0": first - 0.3, "y1": lanes.bottom + 0.6}
        shapes.append({"type": "line", "line": line, **ends})
        side, shift = ("right", -3) if time > 0.15 * schedule.makespan else ("left", 3)
        notes.append(note(text, colour, x=time, y=row, xanchor=side, xshift=shift))
    if title := lanes.panel.title:
        heading = note(f"<b>{plain(title, 80)}</b>", theme.text, x=0, xref="paper", y=lanes.top)
        notes.append(heading | {"xanchor": "left", "font": {"size": 15}})
    return shapes, notes


def top_axis(span: tuple[float, float], theme: Theme, clock: Clock | None) -> tuple[Spec, Spec]:
    """A second time axis, in clock times where there is a clock, and the trace that it needs."""
    above = axis(theme, overlaying="x", side="top", showgrid=False, ticks="outside")
    above["tickcolor"] = theme.grid
    ends: Sequence[float | str] = span
    if clock:
        ends = [clock.at(time).replace(tzinfo=None).isoformat() for time in span]
        stops = [
            {"dtickrange": [None, 59_999], "value": "%H:%M:%S"},
            {"dtickrange": [60_000, 86_399_999], "value": "%a %H:%M"},
            {"dtickrange": [86_400_000, None], "value": "%a %-d %b"},
        ]
        above |= {
            "type": "date",
            "tickmode": "auto",
            "nticks": 12,
            "range": ends,
            "tickformatstops": stops,
        }
    else:
        above |= {"matches": "x", "range": list(span)}
    anchor = {"type": "scatter", "xaxis": "x2", "x": [ends[0]], "y": [0], "mode": "markers"}
    return above, anchor | {
        "marker": {"color": TRANSPARENT},
        "hoverinfo": "skip",
        "showlegend": False,
    }
