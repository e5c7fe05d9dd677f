import pytest

from dashboard.charts import utilisation
from tests.dashboard.charts.examples import checked, plant_schedule
from tests.examples import down, table_3_schedule

utilisation_chart = checked(utilisation.utilisation_chart)


def test_busy_unavailable_and_idle_time_fill_each_bar():
    figure = utilisation_chart(table_3_schedule(down("machine", "M1", 30, 37)))
    first_machine = {trace.name: trace.x[0] * 42 for trace in figure.data}
    assert first_machine == pytest.approx({"Work": 25, "Unavailable": 7, "Idle": 10})
    shares = [note.text for note in figure.layout.annotations]
    assert shares == ["60%", "60%", "86%", "79%", "57%", "83%", "93%", "50%"]


def test_a_machines_working_time_is_split_into_work_changeover_and_idle():
    figure = utilisation_chart(plant_schedule())
    mill = {trace.name: trace.x[0] * (480 + 150) for trace in figure.data}
    assert mill == pytest.approx({"Work": 460, "Changeover": 30, "Moving": 0, "Idle": 140})
    assert figure.layout.xaxis.title.text == "Share of its working time"
