"""Each order's done against its due, worst first."""

from collections.abc import Mapping
from math import inf
from typing import Any

from dashboard.charts.gantt.backdrop import LONGEST_LANE_NAME, room_for
from dashboard.charts.style import (
    Spec,
    axis,
    axis_unit,
    figure,
    legend,
    note,
    plain,
    theme_for,
    ticks_in,
)
from scheduler import Clock, JobSet, Schedule
from scheduler.analysis.clocks import Conversion
from scheduler.analysis.wording import deadline, how_late, moment
from scheduler.model.schedule import JobOutcome

ROW_HEIGHT = 22  # pixels
MOST_ORDERS = 40


def worst_first(schedule: Schedule) -> list[JobOutcome]:
    """The latest, then those with the least time to spare, then those without a due date."""
    return sorted(schedule.jobs, key=lambda job: inf if job.due is None else job.due - job.done)


def clicked_order(schedule: Schedule, point: Mapping[str, Any]) -> str | None:
    row, outcomes = point.get("customdata"), worst_first(schedule)
    return outcomes[row].job if isinstance(row, int) and 0 <= row < len(outcomes) else None


def orders_chart(schedule: Schedule, *, clock: Clock | None = None, dark: bool = False) -> Spec:
    """A row for each of the worst orders, with a line from its due to its done."""
    theme, jobset = theme_for(dark), schedule.jobset
    rows = dict(enumerate(worst_first(schedule)[:MOST_ORDERS]))
    dues = {row: job.due for row, job in rows.items() if job.due is not None}
    # A due date years away would squeeze the rest into a corner, so its line leaves the chart.
    far = 2 * max(job.done for job in rows.values()) or 1
    dues = {row: min(max(due, -far), far) for row, due in dues.items()}

    drawn_in = axis_unit(jobset.unit, far / 2, in_hours=True)
    scaled = Conversion.of_units(jobset.unit, drawn_in).length

    def at(time: float) -> float | str:
        return clock.at(time).isoformat() if clock else scaled(time)

    def points(name: str, times: Mapping[int, float], marker: Spec) -> Spec:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": list(map(at, times.values())),
            "y": list(times),
            "customdata": list(times),
            "hovertext": [_hover(jobset, rows[row]) for row in times],
            "hoverinfo": "text",
            "marker": marker,
        }

    lines, dots = [], []
    for name, late, colour in ("Done late", True, theme.alert), ("Done", False, theme.good):
        if done := {row: job.done for row, job in rows.items() if bool(job.late) == late}:
            ends = [(at(dues[row]), at(done[row]), row) for row in done if row in dues]
            lines.append(
                {
                    "type": "scatter",
                    "mode": "lines",
                    "x": [x for due, end, _ in ends for x in (due, end, None)],
                    "y": [y for *_, row in ends for y in (row, row, None)],
                    "line": {"color": colour, "width": 4 if late else 1.5},
                    "hoverinfo": "skip",
                    "showlegend": False,
                }
            )
            dots.append(points(name, done, {"color": colour, "size": 10}))
    tick = {"symbol": "line-ns-open", "size": 13, "color": theme.text, "line": {"width": 2}}
    names = [plain(job.job, LONGEST_LANE_NAME) for job in rows.values()]
    margins = {row: how_late(jobset, job.late) for row, job in rows.items() if job.late}
    stops = [
        {"dtickrange": [None, 86_399_999], "value": "%H:%M<br>%a %-d %b"},
        {"dtickrange": [86_400_000, None], "value": "%a %-d %b"},
    ]
    in_sight = {"clipmin": at(-0.9 * far), "clipmax": at(0.9 * far)}
    dated: Spec = {"type": "date", "tickformatstops": stops} if clock else ticks_in(drawn_in)
    return figure(
        [*lines, points("Due", dues, tick), *dots],
        theme,
        height=len(rows) * ROW_HEIGHT + 86,
        margin={"l": room_for(names), "r": room_for(list(margins.values())), "t": 70, "b": 8},
        xaxis=axis(theme, side="top", tickangle=0, nticks=8, autorangeoptions=in_sight, **dated),
        yaxis=axis(
            theme,
            range=[len(rows) - 0.4, -0.6],
            tickvals=list(rows),
            ticktext=names,
            tickfont={"size": 12, "color": theme.text},
            ticklabelstandoff=6,
            fixedrange=True,
        ),
        annotations=[
            note(text, theme.alert, x=1, xref="paper", y=row, xanchor="left", xshift=6)
            for row, text in margins.items()
        ],
        hovermode="closest",
        showlegend=True,
        legend=legend(y=1 + 42 / (len(rows) * ROW_HEIGHT + 8), itemclick=False),
    )


def _hover(jobset: JobSet, job: JobOutcome) -> str:
    due = "No due date" if job.due is None else f"Due at {deadline(jobset, job.due)}"
    return f"<b>{plain(job.job)}</b><br>{due}<br>Done at {moment(jobset, job.done)}"
