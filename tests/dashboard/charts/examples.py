"""A small plant with every rule, planned by hand, and ways to read a figure."""

from datetime import datetime, time

import plotly.graph_objects as go

from dashboard.charts.gantt import chart
from dashboard.charts.gantt.lanes import GanttView, Panel
from scheduler import JobSet, Schedule, ScheduledOperation, check
from scheduler.model.orders import Order
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.moves import Move
from scheduler.model.shop.shifts import Shift
from tests.examples import operation

FRIDAY = datetime(2027, 3, 5, 6)
MONDAY = 3 * 24 * 60  # at 06:00


def plant_schedule():
    """The mill works 06:00 to 14:00 and the saw until 10:00. The pinion pauses over a weekend."""
    weekdays = tuple(range(5))
    jobset = JobSet(
        (
            operation("4101 Shaft", 10, "T1", Saw=120),
            operation("4130 Pinion", 10, "T1", Mill=400),
            operation("4140 Cover", 10, Mill=60),
        ),
        orders=(Order("4101 Shaft", due=200), Order("4130 Pinion", due=1080)),
        shifts=(
            Shift(time(6), time(14), weekdays=weekdays),
            Shift(time(6), time(10), weekdays=weekdays, machine="Saw"),
        ),
        changeovers=(Changeover("4130 Pinion", "", 30),),
        moves=(Move("tool", "", "", 20),),
        start=FRIDAY,
        unit="minutes",
    )
    schedule = Schedule(
        jobset,
        (
            ScheduledOperation("4101 Shaft", "10", "Saw", 0, 120, ("T1",)),
            ScheduledOperation("4130 Pinion", "10", "Mill", 140, MONDAY + 60, ("T1",)),
            ScheduledOperation("4140 Cover", "10", "Mill", MONDAY + 90, MONDAY + 150),
        ),
    )
    assert check(jobset, schedule) == []
    return schedule


def checked(draw):
    """The same chart as a figure of Plotly's, which checks every value."""
    return lambda *arguments, **options: go.Figure(draw(*arguments, **options))


def gantt(schedule, view=None, replan=None, **options):
    return checked(chart.gantt)([Panel(schedule, replan=replan)], view or GanttView(), **options)


def gantt_pair(first, second, view=None, **options):
    return checked(chart.gantt)([first, second], view or GanttView(), **options)


def lanes(figure):
    axis = figure.to_dict()["layout"]["yaxis"]
    named = zip(axis["tickvals"], axis["ticktext"], strict=True)
    return {row: name for row, name in named if not name.startswith("<b>")}


def bars(figure):
    """Each operation's bars, with their trace's look."""
    names = lanes(figure)
    return [
        {
            "lane": names[trace["y"][index]],
            "label": trace["text"][index],
            "span": (trace["base"][index], trace["base"][index] + trace["x"][index]),
            "hover": trace["hovertext"][index],
            "customdata": position,
            **trace["marker"],
        }
        for trace in figure.to_dict()["data"]
        if trace["type"] == "bar"
        for index, position in enumerate(trace.get("customdata", ()))
    ]


def traces(figure, name):
    return [trace for trace in figure.to_dict()["data"] if trace.get("name") == name]
