"""What each machine and tool copy does with its working time."""

from dashboard.charts.gantt.backdrop import lane_axis, shaded
from dashboard.charts.gantt.lanes import GanttView, Lanes, Panel
from dashboard.charts.style import LIGHT, Spec, Theme, note, plain
from scheduler import Schedule
from scheduler.analysis.usage import queues_of, utilisation
from scheduler.analysis.wording import percent, work
from scheduler.model.names import counted

ROW_HEIGHT = 24  # pixels


def utilisation_chart(schedule: Schedule, theme: Theme = LIGHT) -> Spec:
    """A bar for each of the Gantt chart's lanes, in the same order."""
    lanes = Lanes(Panel(schedule), GanttView(), dues=False)
    jobset, queues = schedule.jobset, queues_of(lanes.panel.timeline)
    usages = list(map(utilisation(schedule).__getitem__, lanes.rows))
    looks = {
        "Work": ("busy", {"color": theme.accent}),
        "Changeover": ("changeover", {"color": theme.muted}),
        "Moving": ("moving", {"color": theme.second}),
        "Unavailable": ("unavailable", shaded("x", theme)),
        "Idle": ("idle", {"color": theme.grid}),
    }
    parts = {name: [getattr(usage, part) for usage in usages] for name, (part, _) in looks.items()}
    hovers = [
        f"<b>{plain(unit.title(jobset))}</b>: {counted(len(queues.get(unit, ())), 'operation')} in "
        f"{work(jobset, usage.working)}"
        + "".join(
            f"<br>{name} {work(jobset, time)} ({percent(time, usage.working, 0)})"
            for name, times in parts.items()
            if (time := times[index])
        )
        for index, (unit, usage) in enumerate(zip(lanes.rows, usages, strict=True))
    ]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": [time / (usage.working or 1) for time, usage in zip(times, usages, strict=True)],
            "y": list(lanes.rows.values()),
            "width": 0.68,
            "marker": looks[name][1],
            "hoverinfo": "text",
            "hovertext": hovers,
        }
        for name, times in parts.items()
        if any(times)
    ]
    busy = [percent(usage.busy, usage.working or 1, 0) for usage in usages]
    whole = "its working time" if jobset.shifts else "the makespan"
    shares = theme.axis(f"Share of {whole}", range=[0, 1], tickformat=".0%", dtick=0.25)
    return theme.figure(
        traces,
        legend={"traceorder": "normal", "itemclick": False, "itemdoubleclick": False},
        height=(lanes.bottom + 1) * ROW_HEIGHT + 76,
        margin={"l": 10, "r": 64, "t": 28, "b": 48},
        barmode="stack",
        xaxis=shares | {"showgrid": False, "fixedrange": True},
        yaxis=lane_axis([lanes], theme),
        annotations=[
            note(share, theme.text, x=1, xref="paper", y=row, xanchor="left")
            for share, row in zip(busy, lanes.rows.values(), strict=True)
        ],
    )
