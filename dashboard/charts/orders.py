"""Each order's done against its due, worst first."""

from collections.abc import Mapping
from math import inf

from dashboard.charts import style
from dashboard.charts.style import LIGHT, Spec, Theme, note, plain, room_for, scatter
from scheduler import Clock, JobSet, Schedule
from scheduler.analysis.clocks import Conversion
from scheduler.analysis.wording import deadline, how_late, moment
from scheduler.model.schedule import JobOutcome

ROW_HEIGHT = 22  # pixels
MOST_ORDERS = 40


def worst_first(schedule: Schedule) -> list[JobOutcome]:
    """The latest, then those with the least time to spare, then those without a due date."""
    return sorted(schedule.jobs, key=lambda job: inf if job.due is None else job.due - job.done)


def orders_chart(schedule: Schedule, clock: Clock | None = None, theme: Theme = LIGHT) -> Spec:
    """A row for each of the worst orders, with a line from its due to its done."""
    jobset = schedule.jobset
    rows = dict(enumerate(worst_first(schedule)[:MOST_ORDERS]))
    dues = {row: job.due for row, job in rows.items() if job.due is not None}
    # A due date years away would squeeze the rest into a corner, so its line leaves the chart.
    far = 2 * max(job.done for job in rows.values()) or 1
    dues = {row: min(max(due, -far), far) for row, due in dues.items()}

    drawn_in = style.axis_unit(jobset.unit, far / 2, in_hours=True)
    scaled = Conversion.of_units(jobset.unit, drawn_in).length

    def at(time: float) -> float | str:
        return clock.at(time).isoformat() if clock else scaled(time)

    def points(name: str, times: Mapping[int, float], marker: Spec) -> Spec:
        hovers = [_hover(jobset, rows[row]) for row in times]
        trace = scatter("markers", map(at, times.values()), times, hovertext=hovers)
        return trace | {"name": name, "marker": marker, "customdata": list(times)}

    lines, dots = [], []
    for name, late, colour in ("Done late", True, theme.alert), ("Done", False, theme.good):
        if done := {row: job.done for row, job in rows.items() if bool(job.late) == late}:
            x = [end for row in done if row in dues for end in (at(dues[row]), at(done[row]), None)]
            y = [end for row in done if row in dues for end in (row, row, None)]
            line = {"color": colour, "width": 4 if late else 1.5}
            lines.append(scatter("lines", x, y, line=line, showlegend=False))
            dots.append(points(name, done, {"color": colour, "size": 10}))
    tick = {"symbol": "line-ns-open", "size": 13, "color": theme.text, "line": {"width": 2}}
    names = {row: plain(job.job, style.LONGEST_ROW_NAME) for row, job in rows.items()}
    margins = {row: how_late(jobset, job.late) for row, job in rows.items() if job.late}
    stops = [
        {"dtickrange": [None, 86_399_999], "value": "%H:%M<br>%a %-d %b"},
        {"dtickrange": [86_400_000, None], "value": "%a %-d %b"},
    ]
    in_sight = {"clipmin": at(-0.9 * far), "clipmax": at(0.9 * far)}
    dated: Spec = {"type": "date", "tickformatstops": stops} if clock else style.ticks_in(drawn_in)
    return theme.figure(
        [*lines, points("Due", dues, tick), *dots],
        legend={"y": 1 + 42 / (len(rows) * ROW_HEIGHT + 8), "itemclick": False},
        height=len(rows) * ROW_HEIGHT + 86,
        margin={"l": room_for(names.values()), "r": room_for(margins.values()), "t": 70, "b": 8},
        xaxis=theme.axis(side="top", tickangle=0, nticks=8, autorangeoptions=in_sight, **dated),
        yaxis=theme.row_axis(names, range=[len(rows) - 0.4, -0.6]),
        annotations=[
            note(text, theme.alert, x=1, xref="paper", y=row, xanchor="left", xshift=6)
            for row, text in margins.items()
        ],
        hovermode="closest",
    )


def _hover(jobset: JobSet, job: JobOutcome) -> str:
    due = "No due date" if job.due is None else f"Due at {deadline(jobset, job.due)}"
    return f"<b>{plain(job.job)}</b><br>{due}<br>Done at {moment(jobset, job.done)}"
