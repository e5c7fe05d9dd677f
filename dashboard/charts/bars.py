"""The operations of a Gantt chart, as a few traces: one for each look, never one for each bar."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from dashboard.charts.lanes import GanttView, Lanes
from dashboard.charts.style import TRANSPARENT, Spec, Theme, blend, plain, text_colour_on
from scheduler import Clock, Schedule, ScheduledOperation
from scheduler.analysis import critical_chain, fixed_operations
from scheduler.times import format_time
from scheduler.usage import units_of

BAR_HEIGHT = 0.84  # of a lane
TEXT_SIZE = 11
BLANK_LINE = "\u00a0"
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


@dataclass(frozen=True)
class BarPainter:
    """With `two_lines`, Plotly writes each label with its times below, wherever they fit.

    Otherwise the traces only carry the labels, and labels.js writes them.
    """

    theme: Theme
    two_lines: bool

    def traces(self, bars: Iterable[Bar]) -> list[Spec]:
        groups: dict[Look, list[Bar]] = defaultdict(list)
        for bar in bars:
            groups[bar.look].append(bar)
        solid, times, instants = [], [], []
        for look, group in sorted(groups.items()):
            if look.instant:
                instants.append(self._instants(look, group))
                continue
            solid.append(self._solid(look, group))
            if self.two_lines:
                times.append(self._times(look, group))
        return solid + times + instants

    def _solid(self, look: Look, bars: list[Bar]) -> Spec:
        marker = {"color": self._fill(look), "line": self._outline(look, self.theme.background)}
        if look.fixed:
            marker["pattern"] = FIXED_PATTERN | {"fgcolor": self._opposite_of_text(look)}
        second_line = f"<br>{BLANK_LINE}" * self.two_lines
        labels = [bar.label + second_line for bar in bars]
        return self._texts(look, bars, labels, weight=600) | _pointable(bars) | {"marker": marker}

    def _times(self, look: Look, bars: list[Bar]) -> Spec:
        """Clear bars on top, so that a label still shows where the times have no room."""
        texts = [
            f"{BLANK_LINE}<br>{format_time(bar.entry.start)}–{format_time(bar.entry.end)}"
            for bar in bars
        ]
        clear = {"color": TRANSPARENT, "line": {"width": 0}}
        return self._texts(look, bars, texts, weight=400) | {"marker": clear, "hoverinfo": "skip"}

    def _texts(self, look: Look, bars: list[Bar], texts: list[str], weight: int) -> Spec:
        colour = self.theme.muted if look.faded else text_colour_on(look.colour)
        return spans([(bar.row, bar.entry.start, bar.entry.duration) for bar in bars]) | {
            "text": texts,
            "textposition": "inside" if self.two_lines else "none",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"size": TEXT_SIZE, "color": colour, "weight": weight},
        }

    def _instants(self, look: Look, bars: list[Bar]) -> Spec:
        """An operation of time 0 has no width, so it gets a diamond."""
        line = self._outline(look, self.theme.muted if look.faded else self.theme.text)
        return _pointable(bars) | {
            "type": "scatter",
            "mode": "markers",
            "x": [bar.entry.start for bar in bars],
            "y": [bar.row for bar in bars],
            "marker": {
                "symbol": "diamond-tall",
                "size": 13,
                "color": self._fill(look),
                "line": line,
            },
            "cliponaxis": False,
            "showlegend": False,
            "unselected": {"marker": {"opacity": 1}},
        }

    def _fill(self, look: Look) -> str:
        return blend(look.colour, self.theme.faded, 0.88) if look.faded else look.colour

    def _outline(self, look: Look, otherwise: str) -> Spec:
        if look.outlined:
            return {"color": self.theme.text, "width": 2}
        return {"color": otherwise, "width": 0.6}

    def _opposite_of_text(self, look: Look) -> str:
        """Stripes in this colour leave the label readable."""
        return self.theme.muted if look.faded else text_colour_on(text_colour_on(look.colour))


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
        # A click is answered by `GanttView`, in all lanes, not by Plotly's own fading.
        "unselected": {"marker": {"opacity": 1}},
    }


def _pointable(bars: list[Bar]) -> Spec:
    return {
        "customdata": [bar.position for bar in bars],
        "hovertext": [bar.hover for bar in bars],
        "hoverinfo": "text",
    }
