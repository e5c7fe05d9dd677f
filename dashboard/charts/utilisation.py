"""How much of the makespan each machine and tool copy is busy, unavailable and idle."""

import plotly.graph_objects as go

from dashboard.charts.gantt.backdrop import lane_axis, shaded
from dashboard.charts.gantt.lanes import GanttView, Lanes, Panel
from dashboard.charts.style import Spec, axis, figure, legend, note, plain, theme_for
from scheduler import Schedule
from scheduler.analysis.usage import Unit, utilisation
from scheduler.model.names import counted

ROW_HEIGHT = 24  # pixels


def utilisation_chart(schedule: Schedule, *, dark: bool = False) -> go.Figure:
    """A bar for each of the Gantt chart's lanes, in the same order."""
    theme, lanes = theme_for(dark), Lanes(Panel(schedule), GanttView())
    by_unit = {Unit(usage.kind, usage.name, usage.copy): usage for usage in utilisation(schedule)}
    usages = [by_unit[unit] for unit in lanes.rows]
    whole = schedule.makespan or 1
    shared: Spec = {
        "type": "bar",
        "orientation": "h",
        "y": list(lanes.rows.values()),
        "width": 0.68,
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{plain(usage.title)}</b>: {counted(usage.operations, 'operation')}<br>"
            f"Busy {usage.busy} ({usage.share:.0%}), idle {usage.idle}"
            + f", unavailable {usage.unavailable}"
            * bool(usage.unavailable)
            for usage in usages
        ],
    }
    parts = {
        "Busy": ([usage.busy for usage in usages], {"color": theme.accent}),
        "Unavailable": ([usage.unavailable for usage in usages], shaded("x", theme)),
        "Idle": ([usage.idle for usage in usages], {"color": theme.grid}),
    }
    traces = [
        shared | {"name": name, "x": [time / whole for time in times], "marker": marker}
        for name, (times, marker) in parts.items()
        if any(times)
    ]
    shares = axis(theme, "Share of the makespan", range=[0, 1], tickformat=".0%", dtick=0.25)
    return figure(
        traces,
        theme,
        height=(lanes.bottom + 1) * ROW_HEIGHT + 76,
        margin={"l": 10, "r": 48, "t": 28, "b": 48},
        barmode="stack",
        xaxis=shares | {"showgrid": False, "fixedrange": True},
        yaxis=lane_axis([lanes], theme),
        showlegend=True,
        legend=legend(traceorder="normal", itemclick=False, itemdoubleclick=False),
        annotations=[
            note(f"{usage.share:.0%}", theme.text, x=1, xref="paper", y=row, xanchor="left")
            for usage, row in zip(usages, lanes.rows.values(), strict=True)
        ],
    )
