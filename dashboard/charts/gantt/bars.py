"""The operations of a Gantt chart, as a few traces: one for each look, never one for each bar."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from dashboard.charts.gantt.lanes import GanttView, Lanes
from dashboard.charts.style import Spec, Theme, blend, plain, text_colour_on
from scheduler import Clock, Schedule, ScheduledOperation
from scheduler.analysis.usage import units_of
from scheduler.analysis.waits import critical_chain, fixed_operations
from scheduler.model.times import format_time

BAR_HEIGHT = 0.84  # of a lane
TEXT_SIZE = 12
FIXED_PATTERN = {"shape": "/", "fillmode": "overlay", "size": 7, "solidity": 0.25, "fgopacity": 0.3}


class Look(NamedTuple):
    """Bars that look alike share a trace. Sorted, the outlined ones come last, and so on top."""

    outlined: bool
    faded: bool
    fixed: bool
    instant: bool
    colour: str


class Bar(NamedTuple):
    entry: ScheduledOperation
    position: int
    row: int
    label: str
    hover: str
    look: Look
    critical: bool


def bars_of(
    lanes: Lanes,
    view: GanttView,
    colours: Mapping[str, str],
    clock: Clock | None,
    marked: Collection[ScheduledOperation] | None = None,
) -> Iterator[Bar]:
    """A bar in each lane that an operation uses. With `marked`, all other operations fade."""
    schedule, replan = lanes.panel.schedule, lanes.panel.replan
    fixed = fixed_operations(schedule, replan)
    chain = set(critical_chain(schedule, replan) if view.critical else ())
    chosen = (view.operation.job, view.operation.operation) if view.operation else None
    job = view.job or (chosen and chosen[0])
    picking = bool(job) or view.critical or marked is not None
    for position, entry in lanes.shown.items():
        outlined = entry in chain or (entry.job, entry.operation) == chosen
        picked = outlined or entry.job == job or entry in (marked or ())
        faded = picking and not picked
        look = Look(outlined, faded, entry in fixed, entry.duration == 0, colours[entry.job])
        label = schedule.label(entry)
        lines = _hover_lines(schedule, entry, label, clock)
        lines += ["Fixed: it had started before the replan"] * look.fixed
        lines += ["On the critical chain"] * (entry in chain)
        for row in lanes.rows_of(entry):
            yield Bar(entry, position, row, label, "<br>".join(lines), look, entry in chain)


def _hover_lines(
    schedule: Schedule, entry: ScheduledOperation, label: str, clock: Clock | None
) -> list[str]:
    tools = " + ".join(unit.title(schedule.jobset) for unit in units_of(entry)[1:])
    lines = [
        f"<b>{label}</b>  {plain(str(entry))}",
        plain(f"Machine {entry.machine}, " + (f"tool {tools}" if tools else "no tool")),
        f"Start {format_time(entry.start)}, end {format_time(entry.end)} (takes {entry.duration})",
    ]
    if clock:
        lines.append(f"{clock_time(clock, entry.start)} to {clock_time(clock, entry.end)}")
    return lines


def clock_time(clock: Clock, time: float) -> str:
    moment = clock.at(time)
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}" + f"{moment::%S}" * bool(moment.second)


def bar_traces(bars: Iterable[Bar], theme: Theme) -> list[Spec]:
    groups: dict[Look, list[Bar]] = defaultdict(list)
    for bar in bars:
        groups[bar.look].append(bar)
    return [
        (_diamonds if look.instant else _solid_bars)(look, group, theme) | _pointable(group)
        for look, group in sorted(groups.items())
    ]


def _solid_bars(look: Look, bars: list[Bar], theme: Theme) -> Spec:
    text = theme.muted if look.faded else text_colour_on(look.colour)
    marker = _marker(look, theme, edge=theme.background)
    if look.fixed:
        # The opposite of the text's colour, so that the label stays readable.
        marker["pattern"] = FIXED_PATTERN | {
            "fgcolor": text if look.faded else text_colour_on(text)
        }
    return spans([(bar.row, bar.entry.start, bar.entry.duration) for bar in bars]) | {
        "marker": marker,
        "text": [bar.label for bar in bars],
        "textposition": "none",  # labels.js writes them
        "textfont": {"size": TEXT_SIZE, "color": text, "weight": 600},
    }


def _diamonds(look: Look, bars: list[Bar], theme: Theme) -> Spec:
    """For operations of time 0, whose bars would have no width."""
    marker = _marker(look, theme, edge=theme.muted if look.faded else theme.text)
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [bar.entry.start for bar in bars],
        "y": [bar.row for bar in bars],
        "marker": marker | {"symbol": "diamond-tall", "size": 13},
        "cliponaxis": False,
        "showlegend": False,
    }


def _marker(look: Look, theme: Theme, edge: str) -> Spec:
    return {
        "color": blend(look.colour, theme.faded, 0.88) if look.faded else look.colour,
        "line": outline(theme) if look.outlined else {"color": edge, "width": 0.6},
    }


def outline(theme: Theme) -> Spec:
    return {"color": theme.text, "width": 2}


def spans(places: list[tuple[int, float, float]], height: float = BAR_HEIGHT) -> Spec:
    """A trace of horizontal bars, each given by its row, start and length."""
    return {
        "type": "bar",
        "orientation": "h",
        "y": [row for row, _, _ in places],
        "base": [start for _, start, _ in places],
        "x": [length for _, _, length in places],
        "width": height,
        "showlegend": False,
    }


def _pointable(bars: list[Bar]) -> Spec:
    return {
        "customdata": [bar.position for bar in bars],
        "hovertext": [bar.hover for bar in bars],
        "hoverinfo": "text",
    }
