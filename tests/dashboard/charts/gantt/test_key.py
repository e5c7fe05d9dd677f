import pytest

from dashboard.charts.gantt.key import bar_key, has_own_names, short_names
from scheduler import JobSet
from tests.examples import dispatched, operation, table_3_schedule


def jobset_of(*jobs):
    return JobSet(tuple(operation(job, 10, M7=1) for job in jobs))


def test_the_key_explains_a_label_from_the_schedule():
    assert bar_key(table_3_schedule()) == (
        "A label reads job, operation, machine, tool: "
        "4142 is job J4, its 1st operation, on machine M4, with tool T2.",
        {},
    )


def test_only_renumbered_names_are_in_the_legend_of_number_labels():
    schedule = dispatched(jobset_of("Shaft", "Gear"))
    key, legend = bar_key(schedule, numbered=True)
    assert legend == {"Jobs": ["1 = Shaft", "2 = Gear"]}
    assert "1170 is job Shaft, its 1st operation" in key
    assert bar_key(schedule) == ("A bar shows its job and its operation, as far as they fit.", {})


@pytest.mark.parametrize("jobs", ["J1,J12", "Job 1,Job 2", "1,2", "job_1"])
def test_numbered_jobs_keep_their_labels(jobs):
    assert not has_own_names(jobset_of(*jobs.split(",")))


@pytest.mark.parametrize("jobs", ["WO-101,WO-102", "4130 Pinion", "J1,Rush", "400123,400124"])
def test_other_jobs_have_names_of_their_own(jobs):
    assert has_own_names(jobset_of(*jobs.split(",")))


def test_a_short_name_never_fits_two_jobs():
    assert short_names(jobset_of("4130 Pinion", "WO-7", "Gear A 7", "Gear B 8")) == {
        "4130 Pinion": ["4130 Pinion", "4130"],
        "WO-7": ["WO-7"],
        "Gear A 7": ["Gear A 7"],
        "Gear B 8": ["Gear B 8", "8"],
    }
