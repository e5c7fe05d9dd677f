"""The thin marks of a Gantt chart: changeovers, tools on their way, pauses and due dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from dashboard.charts.gantt.backdrop import Stack, boxes, line_down
from dashboard.charts.gantt.bars import Bar
from dashboard.charts.gantt.lanes import GanttView, Lanes
from dashboard.charts.gantt.time_axis import PanelTime
from dashboard.charts.style import Spec, Theme, plain, scatter
from scheduler import JobSet
from scheduler.analysis.usage import Resource
from scheduler.analysis.wording import deadline, how_late, work
from scheduler.model.schedule import JobOutcome
from scheduler.model.timeline import Span

THIN = 0.36  # of a lane
MOST_NAMED = 10

Mark = tuple[int, Span, str]  # its row, where it is drawn, and its hover text


def thin_bars(stack: Stack, theme: Theme, faded: bool) -> Iterator[tuple[Spec, Spec]]:
    """For each kind one shape, and an unseen trace through their middles for the hover texts.

    Bars of their own would double the time that Plotly takes to draw a plant.
    """
    kinds = (
        ("Changeover", _changeovers, theme.muted, THIN / 2),
        ("Tool move", _tool_moves, theme.text, THIN / 4),
    )
    for name, find, colour, half in kinds:
        if marks := [mark for lanes, time in stack for mark in find(lanes, time)]:
            places = ((span, row - half, row + half) for row, span, _ in marks)
            middles = ((start + end) / 2 for _, (start, end), _ in marks)
            rows, _, hovers = map(list, zip(*marks, strict=True))
            trace = scatter("lines", middles, rows, name=name, hovertext=hovers, showlegend=False)
            trace["line"] = {"width": 0, "simplify": False}
            yield boxes(places, colour, name=name, opacity=0.35 if faded else 1), trace


def _changeovers(lanes: Lanes, time: PanelTime) -> Iterator[Mark]:
    panel, jobset = lanes.panel, lanes.panel.schedule.jobset
    for entry in lanes.shown.values() if jobset.changeovers else ():
        change = panel.timeline.changeovers.get(entry)
        if change and (row := lanes.rows.get(Resource("machine", change.machine))):
            origin = f" from {change.from_family}" if change.from_family else ""
            hover = plain(f"{change.machine} changes over{origin} to {change.to_family}")
            hover += f"<br>{time.name(change.start)} to {time.name(change.end)}"
            hover += f" (takes {work(jobset, change.time)})"
            for piece in time.pieces(change.machine, change.start, change.end):
                yield row, piece, hover


def _tool_moves(lanes: Lanes, time: PanelTime) -> Iterator[Mark]:
    jobset, shown = lanes.panel.schedule.jobset, set(lanes.shown.values())
    for move in lanes.panel.timeline.tool_moves if jobset.moves else ():
        unit = Resource("tool", move.tool, move.copy)
        if move.start < move.end and move.needed_by in shown and (row := lanes.rows.get(unit)):
            way = f"{unit.title(jobset)} moves from {move.from_machine} to {move.to_machine}"
            hover = f"{plain(way)}<br>{time.name(move.start)} to {time.name(move.end)}"
            yield row, Span(time.x(move.start), time.x(move.end)), hover


def pauses(bars: Sequence[Bar], theme: Theme) -> Iterator[Spec]:
    """A thread through the pieces of each paused operation, all in one shape."""
    paused = [bar for bar in bars if len(bar.pieces) > 1]
    threads = (f"M{bar.pieces[0].end},{bar.row}H{bar.pieces[-1].start}" for bar in paused)
    if paused:
        line = {"color": theme.muted, "width": 1, "dash": "2px,2px"}
        yield {"type": "path", "path": "".join(threads), "line": line, "layer": "below"}


def due_marks(stack: Stack, colours: Mapping[str, str], theme: Theme) -> Iterator[Spec]:
    """In the job's colour, and ringed in red where it is late. One before the start stands at 0."""
    for lanes, time in stack:
        schedule, jobs = lanes.panel.schedule, {entry.job for entry in lanes.shown.values()}
        dues = {
            outcome: outcome.due
            for outcome in sorted(schedule.jobs, key=lambda outcome: outcome.late)
            if outcome.due is not None
            and outcome.job in jobs
            and time.on_axis(outcome.due) <= time.axis.end
        }
        if not dues:
            continue
        rings = {
            "color": [theme.alert if outcome.late else theme.background for outcome in dues],
            "width": [2 if outcome.late else 0.6 for outcome in dues],
        }
        fills = [colours[outcome.job] for outcome in dues]
        yield scatter(
            "markers",
            (time.x(max(due, 0)) for due in dues.values()),
            [lanes.due_row] * len(dues),
            name="Due",
            marker={"symbol": "triangle-down", "size": 13, "color": fills, "line": rings},
            hovertext=_due_hovers(schedule.jobset, dues),
            showlegend=False,
        )


def _due_hovers(jobset: JobSet, dues: Mapping[JobOutcome, float]) -> list[str]:
    """Marks of one moment hide each other, so each names them all, the latest order first."""
    together: dict[float, list[str]] = defaultdict(list)
    for outcome, due in reversed(list(dues.items())):
        together[due].append(f"{plain(outcome.job)}: {how_late(jobset, outcome.late)}")
    hovers = {
        due: "<br>".join(
            [f"<b>Due at {deadline(jobset, due)}</b>", *lines[:MOST_NAMED]]
            + [f"and {len(lines) - MOST_NAMED:,} more"] * (len(lines) > MOST_NAMED)
        )
        for due, lines in together.items()
    }
    return [hovers[due] for due in dues.values()]


def due_line(lanes: Lanes, view: GanttView, time: PanelTime, theme: Theme) -> Iterator[Spec]:
    """Through all lanes, for the job that is picked out."""
    due = lanes.panel.schedule.jobset.order_of(view.job).due if view.job else None
    if due is not None and lanes.due_row is not None:
        yield line_down(lanes, time.x(max(due, 0)), lanes.due_row, theme.alert, "dot")
