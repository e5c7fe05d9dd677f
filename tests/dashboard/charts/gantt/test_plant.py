"""The Gantt chart of a plant: pauses, closed time, changeovers, moves and due dates."""

import re
from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.gantt.time_axis import can_hide_closed_time
from dashboard.charts.style import DARK
from scheduler import JobSet, Replan, Schedule
from tests.analysis.plants import SUNDAY, a_week_of_work, planned
from tests.dashboard.charts.examples import (
    MONDAY,
    bars,
    gantt,
    gantt_pair,
    lanes,
    plant_schedule,
    traces,
)
from tests.examples import dispatched, down, operation, table_3_schedule

PLANT = plant_schedule()
EPOCH = datetime(1970, 1, 1)
CLOCK = PLANT.jobset.clock


def drawn(schedule=PLANT, **view):
    return gantt(schedule, GanttView(**view), clock=CLOCK)


def spans_of(figure, label):
    return sorted((bar["lane"], *bar["span"]) for bar in bars(figure) if bar["label"] == label)


def boxes(figure, name, lane):
    (row,) = (row for row, title in lanes(figure).items() if title == lane)
    path = "".join(shape.path for shape in figure.layout.shapes if shape.name == name)
    found = [map(float, box) for box in re.findall(r"M(.+?),(.+?)H(.+?)V(.+?)H", path)]
    return [(start, end) for start, top, end, bottom in found if top < row < bottom]


def closed(figure, lane):
    return boxes(figure, "Closed", lane)


def hover_of(figure, name):
    (text,) = traces(figure, name)[0]["hovertext"]
    return text


def test_a_paused_operation_is_drawn_in_its_pieces():
    assert spans_of(drawn(), "4130 Pinion · 10") == [
        (lane, *piece) for lane in ("Mill", "T1") for piece in ((140, 480), (MONDAY, MONDAY + 60))
    ]
    hover = next(bar["hover"] for bar in bars(drawn()) if "Pinion" in bar["label"])
    assert "Fri 5 Mar 08:20 to Mon 8 Mar 07:00 (takes 6 h 40 min, and pauses)" in hover


def test_each_machine_is_shaded_while_it_is_closed_and_a_tool_while_all_are():
    assert closed(drawn(), "Saw") == [(240, MONDAY)]
    assert closed(drawn(), "Mill") == closed(drawn(), "T1") == [(480, MONDAY)]


def test_only_the_time_when_all_is_closed_is_hidden():
    figure = drawn(hide_closed=True)
    assert spans_of(figure, "4130 Pinion · 10") == [("Mill", 140, 540), ("T1", 140, 540)]
    assert spans_of(figure, "4140 Cover · 10") == [("Mill", 570, 630)]
    assert (closed(figure, "Saw"), closed(figure, "Mill")) == ([(240, 480)], [])
    assert figure.layout.meta["dates"]["hidden"] == [[480, MONDAY]]
    assert list(drawn(hide_closed=True, window=(60, MONDAY + 30)).layout.xaxis.range) == [60, 510]


def test_nothing_can_be_hidden_while_one_machine_never_closes():
    assert can_hide_closed_time(PLANT)
    assert not can_hide_closed_time(table_3_schedule())
    saw_only = replace(PLANT.jobset, shifts=PLANT.jobset.shifts[1:])
    assert not can_hide_closed_time(Schedule(saw_only, PLANT.operations))


def test_changeovers_and_tool_moves_are_thin_bars_in_their_lanes():
    assert boxes(drawn(), "Changeover", "Mill") == [(MONDAY + 60, MONDAY + 90)]
    assert hover_of(drawn(), "Changeover").startswith(
        "Mill changes over from 4130 Pinion to 4140 Cover<br>Mon 8 Mar 07:00"
    )
    assert boxes(drawn(), "Tool move", "T1") == [(120, 140)]
    assert hover_of(drawn(), "Tool move").startswith("T1 moves from Saw to Mill")
    assert boxes(drawn(hide_closed=True), "Changeover", "Mill") == [(540, 570)]
    assert traces(drawn(jobs=["4101 Shaft"]), "Changeover") == []


def test_due_dates_are_marked_and_a_late_one_is_ringed():
    (marks,) = traces(drawn(), "Due")
    assert marks["x"] == [200, 1080]
    assert marks["marker"]["line"]["width"] == [0.6, 2]
    assert (
        marks["hovertext"][1]
        == "<b>Due at the end of Fri 5 Mar</b><br>4130 Pinion: 2 days 7 h late"
    )
    assert traces(drawn(hide_closed=True), "Due")[0]["x"] == [200, 480]
    assert 1080 in [shape.x0 for shape in drawn(job="4130 Pinion").layout.shapes]


def test_the_number_labels_are_one_switch_away():
    figure = drawn(numbered=True)
    assert {bar["label"] for bar in bars(figure)} == {"1111", "2121", "3120"}
    assert list(lanes(figure).values()) == ["Mill [2]", "Saw [1]", "T1"]


def test_a_downtime_that_ends_beyond_the_calendar_is_drawn():
    schedule = table_3_schedule(down("machine", "M1", 50, 10**8))
    hover = hover_of(gantt(schedule, clock=replace(CLOCK, unit="days")), "Down")
    assert hover == "M1 is down from Sat 24 Apr 06:00 to 100000000"


@pytest.mark.parametrize("hide_closed", [False, True])
def test_two_runs_with_other_starts_and_units_share_the_calendar(hide_closed):
    early, late = planned(a_week_of_work(SUNDAY, "seconds")), planned(a_week_of_work())
    view = GanttView(hide_closed=hide_closed)
    for first, second in (early, late), (late, early):
        figure = gantt_pair(Panel(first), Panel(second), view, clock=second.jobset.clock)
        found = [(bar["span"], bar["hover"]) for bar in bars(figure) if bar["label"] == "A · 1"]
        assert found == 2 * found[:1]
        assert "Mon 1 Mar 06:00 to Mon 1 Mar 09:20" in found[0][1]
        assert figure.layout.meta["dates"]["start"] == (SUNDAY - EPOCH).total_seconds() * 1000


def test_without_a_start_a_long_plan_is_drawn_in_hours():
    steps = operation("A", 1, M1=90), operation("A", 2, M1=5420.04)
    figure = gantt(dispatched(JobSet(steps, unit="minutes")))
    assert (bars(figure)[0]["span"], figure.layout.xaxis.ticksuffix) == ((0, 1.5), " h")
    assert "Start 1 h 30 min, end 91 h 50 min (takes 90 h 20 min)" in bars(figure)[1]["hover"]
    assert figure.data[0].meta[1][:2] == ["1:30", "91:50"]


def test_plotly_accepts_every_part_of_the_figure():
    view = GanttView(critical=True, job="4130 Pinion", hide_closed=True)
    for figure in (
        gantt(PLANT, view, replan=Replan(PLANT, 130), clock=CLOCK, theme=DARK),
        gantt_pair(Panel(PLANT, "A"), Panel(PLANT, "B"), clock=CLOCK),
    ):
        assert bars(figure)
