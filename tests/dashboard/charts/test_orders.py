from dashboard.charts import orders
from dashboard.charts.style import clicked
from tests.dashboard.charts.examples import MONDAY, checked, plant_schedule, traces

orders_chart = checked(orders.orders_chart)
PLANT = plant_schedule()


def test_each_orders_done_stands_against_its_due_worst_first():
    figure = orders_chart(PLANT, clock=PLANT.jobset.clock)
    assert list(figure.layout.yaxis.ticktext) == ["4130 Pinion", "4101 Shaft", "4140 Cover"]
    marks = {
        name: dict(zip(trace["y"], trace["x"], strict=True))
        for name in ("Due", "Done late", "Done")
        for trace in traces(figure, name)
    }
    assert marks == {
        "Due": {0: "2027-03-06T00:00:00", 1: "2027-03-05T09:20:00"},
        "Done late": {0: "2027-03-08T07:00:00"},
        "Done": {1: "2027-03-05T08:00:00", 2: "2027-03-08T08:30:00"},
    }
    assert [(note.y, note.text) for note in figure.layout.annotations] == [(0, "2 days 7 h late")]


def test_without_a_clock_the_axis_has_hours():
    figure = orders_chart(PLANT)
    assert traces(figure, "Done late")[0]["x"] == [(MONDAY + 60) / 60]
    assert figure.layout.xaxis.ticksuffix == " h"


def test_a_click_names_the_order():
    outcomes = orders.worst_first(PLANT)
    position = traces(orders_chart(PLANT), "Done")[0]["customdata"][0]
    assert clicked({"customdata": position}, outcomes).job == "4101 Shaft"
    assert clicked({"customdata": 3}, outcomes) is clicked({}, outcomes) is None
