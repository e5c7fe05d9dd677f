from dashboard.charts import label_key, label_legend
from scheduler import JobSet
from tests.examples import dispatched, operation, table_3_schedule


def test_the_key_explains_a_label_from_the_schedule():
    schedule = table_3_schedule()
    assert label_key(schedule) == (
        "A label reads job, operation, machine, tool: "
        "4142 is job J4, its 1st operation, on machine M4, with tool T2."
    )
    assert label_legend(schedule.jobset) == {}


def test_only_renumbered_names_are_in_the_legend():
    jobset = JobSet((operation("Shaft", 10, M7=1), operation("Gear", 10, M7=1)))
    assert label_legend(jobset) == {"Jobs": ["1 = Shaft", "2 = Gear"]}
    assert "1170 is job Shaft, its 1st operation" in label_key(dispatched(jobset))
