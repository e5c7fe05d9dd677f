from datetime import datetime
from html import unescape

import pytest

from dashboard.charts.gantt import chart
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.style import DARK, PALETTE, clicked
from scheduler import Availability, Clock, JobSet, Replan
from scheduler.model.edits import with_rush_job
from tests.dashboard.charts.examples import bars, gantt, gantt_pair, lanes
from tests.examples import dispatched, down, entry_of, operation, random_jobset, table_3_schedule

PAPER = table_3_schedule()
CLOCK = Clock(datetime(2030, 1, 7, 6))


def labels(figure, where=lambda bar: True):
    return sorted({bar["label"] for bar in bars(figure) if where(bar)})


def in_full_colour(bar):
    return bar["color"] in PALETTE


def outlined(bar):
    return bar["line"]["width"] > 1


def notes(figure):
    return [note["text"] for note in figure.to_dict()["layout"]["annotations"]]


def test_every_operation_is_in_its_machines_lane_and_its_tools():
    figure = gantt(PAPER)
    assert list(lanes(figure).values()) == ["M1", "M2", "M3", "M4", "T1", "T2", "T3", "T4"]
    assert sorted((bar["lane"], bar["label"], bar["span"]) for bar in bars(figure)) == sorted(
        (lane, PAPER.label(op), (op.start, op.end))
        for op in PAPER.operations
        for lane in (op.machine, *op.tools)
    )
    assert notes(figure) == ["<b>Makespan 42</b>"]


def test_each_job_has_one_colour_of_its_own():
    pairs = {(bar["label"][0], bar["color"]) for bar in bars(gantt(PAPER))}
    assert len(pairs) == len({colour for _, colour in pairs}) == 5


@pytest.mark.parametrize(
    ("clock", "times"), [(None, "Start 6, end 22"), (CLOCK, "Mon 7 Jan 06:06 to Mon 7 Jan 06:22")]
)
def test_hover_gives_the_times_or_the_clock_times(clock, times):
    hover = next(bar["hover"] for bar in bars(gantt(PAPER, clock=clock)) if bar["label"] == "2132")
    assert f"{times} (takes 16)" in hover


def test_each_copy_has_a_lane_and_is_shaded_while_its_tool_is_down():
    rules = (
        Availability("tool", "T2", 2, downtime=((50, 60),)),
        Availability("machine", "M2", ready=4),
    )
    figure = gantt(table_3_schedule(*rules))
    shaded = {
        (trace["name"], lanes(figure)[row], start, start + length)
        for trace in figure.to_dict()["data"]
        if trace.get("name") in ("Down", "Not ready")
        for row, start, length in zip(trace["y"], trace["base"], trace["x"], strict=True)
    }
    assert shaded == {
        ("Down", "T2 copy 1", 50, 60),
        ("Down", "T2 copy 2", 50, 60),
        ("Not ready", "M2", 0, 4),
    }
    assert labels(figure, lambda bar: bar["lane"] == "T2 copy 2") == ["2132", "3322"]


def test_an_operation_of_time_0_gets_a_marker():
    schedule = dispatched(JobSet((operation("A", 1, M1=3), operation("A", 2, "T1", M1=0))))
    (markers,) = [trace for trace in gantt(schedule).data if trace.type == "scatter"]
    assert list(markers.x) == [3, 3]


@pytest.mark.parametrize(
    ("view", "shown_lanes", "shown"),
    [
        (GanttView(jobs=["J4"]), ["M1", "M4", "T2", "T3"], ["4142", "4213"]),
        (GanttView(machines=["M1"]), ["M1", "T3"], ["3113", "4213"]),
        (GanttView(tools=["T4"]), ["M2", "M4", "T4"], ["1124", "1344", "3224"]),
        (GanttView(jobs=["J3"], machines=["M1"], tools=["T4"]), ["M1", "T4"], ["3113", "3224"]),
        (GanttView(jobs=["J2"], window=(30, 40)), ["M3", "T3"], ["2333"]),
    ],
)
def test_filters(view, shown_lanes, shown):
    figure = gantt(PAPER, view)
    assert (list(lanes(figure).values()), labels(figure)) == (shown_lanes, shown)


def test_filters_that_match_nothing_say_so():
    figure = gantt(PAPER, GanttView(jobs=["J4"], window=(30, 40)))
    assert "No operation matches the filters." in notes(figure)


def test_a_click_picks_out_the_operation_and_its_job():
    point = next(
        bar for bar in bars(gantt(PAPER, GanttView(jobs=["J5"]))) if bar["label"] == "5241"
    )
    picked = clicked(point, PAPER.operations)
    assert picked == entry_of(PAPER, "J5", 2)
    figure = gantt(PAPER, GanttView(operation=picked))
    assert labels(figure, in_full_colour) == ["5122", "5241"]
    assert [bar["lane"] for bar in bars(figure) if outlined(bar)] == ["M4", "T1"]
    assert figure.layout.uirevision == gantt(PAPER).layout.uirevision


@pytest.mark.parametrize("point", [{}, {"customdata": 13}, {"customdata": -1}, {"customdata": "1"}])
def test_a_click_on_anything_else_is_no_operation(point):
    assert clicked(point, PAPER.operations) is None


def test_the_critical_chain_is_outlined():
    figure = gantt(PAPER, GanttView(critical=True))
    assert labels(figure, outlined) == ["2132", "2231", "2333", "4142"]


def test_started_work_is_striped_up_to_the_now_line():
    figure = gantt(PAPER, replan=Replan(PAPER, 7))
    assert labels(figure, lambda bar: "pattern" in bar) == ["1124", "2132", "3113", "4142"]
    assert "<b>Now 7</b>" in notes(figure)


def test_two_schedules_share_an_axis_and_show_what_is_new_or_moved():
    later = table_3_schedule(down("machine", "M3", 30, 31))
    figure = gantt_pair(Panel(PAPER, "Before"), Panel(later, "After"))
    assert len(bars(figure)) == 52
    assert {bar["span"] for bar in bars(figure) if in_full_colour(bar)} == {(28, 42), (31, 45)}
    one = dispatched(JobSet((operation("J1", 1, M1=2),)))
    two = dispatched(with_rush_job(one.jobset, "J1"))
    assert labels(gantt_pair(Panel(one), Panel(two)), in_full_colour) == ["2110"]


def test_names_are_never_markup():
    name = "<i>%{x}$a$&lt;"
    jobset = JobSet((operation(name, name, name, **{name: 1}),), (down("tool", name, 5, 6),))
    panel = Panel(dispatched(jobset), name)
    figure = gantt_pair(panel, panel)
    assert not any(markup in str(figure.to_dict()) for markup in ("<i>", "%{", "$", "&lt;"))
    assert {unescape(lane) for lane in lanes(figure).values()} == {name}
    assert {unescape(bar["label"]) for bar in bars(figure)} == {f"{name} · {name}"}


def test_5000_operations_take_few_traces_and_shapes():
    schedule = dispatched(random_jobset(1, 500, 10, 40, 50, rules=False))
    figure = chart.gantt([Panel(schedule)], GanttView())
    assert sum(len(trace.get("customdata", ())) for trace in figure["data"]) == 10_000
    assert len(figure["data"]) < 30
    assert len(figure["layout"]["shapes"] + figure["layout"]["annotations"]) == 3


@pytest.mark.parametrize("seed", range(4))
def test_plotly_accepts_every_part_of_the_figure(seed):
    schedule = dispatched(random_jobset(seed))
    view, replan = GanttView(critical=True, job="J1"), Replan(schedule, 6)
    for figure in (
        gantt(schedule, view, replan=replan, clock=CLOCK, theme=DARK),
        gantt_pair(Panel(schedule, "A"), Panel(schedule, "B", replan)),
    ):
        assert bars(figure)


def test_the_hover_shows_carried_text_as_typed_and_cut_short():
    headers = ["Customer", *(f"Note {number}" for number in range(40))]
    carried = [["job", "operation", *headers], ["A", "", "<b>Acme</b>", *["word " * 99] * 40]]
    (bar,) = bars(gantt(dispatched(JobSet((operation("A", 1, M1=5),), carried=carried))))
    assert "<b>Acme" not in bar["hover"]
    assert "Customer: <b>Acme</b>" in unescape(bar["hover"])
    assert len(bar["hover"]) < 500
