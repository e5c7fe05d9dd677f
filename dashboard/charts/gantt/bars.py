"""The operations of a Gantt chart, as a few traces: one for each look, never one for each bar."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from dashboard.charts.gantt.key import short_names
from dashboard.charts.gantt.lanes import GanttView, Lanes, Panel
from dashboard.charts.gantt.time_axis import PanelTime
from dashboard.charts.style import Spec, Theme, blend, plain, text_colour_on
from scheduler import ScheduledOperation
from scheduler.analysis.bottleneck import critical_chain
from scheduler.analysis.usage import units_of
from scheduler.analysis.waits import fixed_operations
from scheduler.analysis.wording import work
from scheduler.model.timeline import Span

BAR_HEIGHT = 0.84  # of a lane
TEXT_SIZE = 12
FADING = 0.88  # how much of its colour a faded bar loses
# Characters of carried text: a line's header and text, a bar's lines, and a whole chart's.
LONGEST_HEADER, LONGEST_TEXT, CARRIED_BY_A_BAR, CARRIED_IN_ALL = 24, 48, 240, 400_000
FIXED_PATTERN = {"shape": "/", "fillmode": "overlay", "size": 7, "solidity": 0.25, "fgopacity": 0.3}


class Look(NamedTuple):
    """Bars that look alike share a trace. Sorted, the outlined ones come last, and so on top."""

    outlined: bool
    faded: bool
    fixed: bool
    instant: bool
    colour: str


class Bar(NamedTuple):
    """`labels` are the texts to try on it, the fullest first. `ends` name its start and end."""

    entry: ScheduledOperation
    position: int
    row: int
    pieces: list[Span]
    labels: list[str]
    ends: tuple[str, str]
    hover: str
    look: Look
    critical: bool


def bars_of(
    lanes: Lanes,
    view: GanttView,
    colours: Mapping[str, str],
    time: PanelTime,
    marked: Collection[ScheduledOperation] | None = None,
) -> Iterator[Bar]:
    """A bar in each lane that an operation uses. With `marked`, all other operations fade."""
    panel, schedule = lanes.panel, lanes.panel.schedule
    fixed = fixed_operations(schedule, panel.replan)
    chosen = (view.operation.job, view.operation.operation) if view.operation else None
    job = view.job or (chosen and chosen[0])
    # Where orders are due, what matters is what holds up the picked one.
    last = job if job and schedule.jobset.has_due_dates else ""
    chain = set(critical_chain(schedule, panel.replan, last) if view.critical else ())
    picking = bool(job) or view.critical or marked is not None
    names = {} if view.numbered else short_names(schedule.jobset)
    room = min(CARRIED_BY_A_BAR, CARRIED_IN_ALL // max(len(lanes.shown), 1))
    for position, entry in lanes.shown.items():
        outlined = entry in chain or (entry.job, entry.operation) == chosen
        picked = outlined or entry.job == job or entry in (marked or ())
        faded = picking and not picked
        look = Look(outlined, faded, entry in fixed, entry.duration == 0, colours[entry.job])
        if names:
            labels = list(map(plain, [f"{entry.job} · {entry.operation}", *names[entry.job]]))
        else:
            label = schedule.label(entry)
            labels = [label, label.split("-")[0] if "-" in label else label[0]]
        lines = _hover_lines(panel, entry, "" if names else labels[0], time)
        lines += _carried_lines(schedule.jobset.carried_by(entry.job, entry.operation), room)
        lines += ["Fixed: it had started before the replan"] * look.fixed
        lines += ["On the critical chain"] * (entry in chain)
        pieces = time.pieces(entry.machine, entry.start, entry.end)
        texts = labels, time.ends(entry.start, entry.end), "<br>".join(lines)
        for row in lanes.rows_of(entry):
            yield Bar(entry, position, row, pieces, *texts, look, entry in chain)


def _hover_lines(panel: Panel, entry: ScheduledOperation, label: str, time: PanelTime) -> list[str]:
    jobset, name = panel.schedule.jobset, plain(str(entry))
    tools = " + ".join(unit.title(jobset) for unit in units_of(entry)[1:])
    worked = panel.timeline.worked(entry.machine, entry.start, entry.end)
    takes = f"takes {work(jobset, worked)}" + ", and pauses" * (worked < entry.duration)
    start, end = time.name(entry.start), time.name(entry.end)
    return [
        f"<b>{label}</b>  {name}" if label else f"<b>{name}</b>",
        plain(f"Machine {entry.machine}, " + (f"tool {tools}" if tools else "no tool")),
        f"{start} to {end} ({takes})" if time.clock else f"Start {start}, end {end} ({takes})",
    ]


def _carried_lines(carried: Mapping[str, str], room: int) -> Iterator[str]:
    """Until they have filled the `room`. The workbook has them all."""
    for header, text in carried.items():
        if room <= 0:
            yield "…"
            return
        line = f"{plain(header, LONGEST_HEADER)}: {plain(' '.join(text.split()), LONGEST_TEXT)}"
        room -= len(line)
        yield line


def bar_traces(bars: Iterable[Bar], theme: Theme) -> list[Spec]:
    groups: dict[Look, list[Bar]] = defaultdict(list)
    for bar in bars:
        groups[bar.look].append(bar)
    return [
        (_diamonds if look.instant else _solid_bars)(look, group, theme)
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
    places = [(bar.row, start, end - start) for bar in bars for start, end in bar.pieces]
    owners = [bar for bar in bars for _ in bar.pieces]
    return (spans(places) | _pointable(owners)) | {
        "marker": marker,
        "text": [bar.labels[0] for bar in owners],
        "meta": [[*bar.ends, *bar.labels[1:]] for bar in owners],
        "textposition": "none",  # labels.js writes them
        "textfont": {"size": TEXT_SIZE, "color": text, "weight": 600},
    }


def _diamonds(look: Look, bars: list[Bar], theme: Theme) -> Spec:
    """For operations of time 0, whose bars would have no width."""
    marker = _marker(look, theme, edge=theme.muted if look.faded else theme.text)
    return _pointable(bars) | {
        "type": "scatter",
        "mode": "markers",
        "x": [bar.pieces[0].start for bar in bars],
        "y": [bar.row for bar in bars],
        "marker": marker | {"symbol": "diamond-tall", "size": 13},
        "cliponaxis": False,
        "showlegend": False,
    }


def _marker(look: Look, theme: Theme, edge: str) -> Spec:
    return {
        "color": blend(look.colour, theme.faded, FADING) if look.faded else look.colour,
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
