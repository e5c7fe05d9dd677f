from dataclasses import replace
from threading import Event

import pytest

from scheduler import JobSet, Order, Replan, Settings
from scheduler.analysis.studies import AlternatesGain, alternates_gain
from tests.examples import operation, paper_jobset, table_3_schedule


@pytest.mark.parametrize("method", ["sos", "hybrid"])
def test_the_papers_gain_on_job_set_5(method):
    reports = []
    settings = Settings(method=method, primary_only=True)
    gain = alternates_gain(paper_jobset(5), settings, on_progress=reports.append)
    assert gain.figures() == ["48", "42", "12.5%"]
    assert gain.sentence() == (
        "The alternates shorten the makespan from 48 to 42: a reduction of 12.5%. "
        "Both are proved optimal."
    )
    assert (reports[0].fraction_done, reports[-1].fraction_done) == (0, 1)


def test_only_bounds_prove_a_gain():
    gain = alternates_gain(paper_jobset(5))
    partly = AlternatesGain(replace(gain.primary, lower_bound=44), gain.flexible)
    assert partly.sentence().endswith("A gain of at least 2 is proved.")
    unproved = AlternatesGain(replace(gain.primary, lower_bound=42), gain.flexible)
    assert unproved.sentence().endswith("it is not proved.")


def test_started_work_stays_on_its_alternates():
    before = table_3_schedule()
    gain = alternates_gain(before.jobset, replan=Replan(before, 10))
    started = {entry for entry in before.operations if entry.start < 10}
    assert started <= set(gain.primary.schedule.operations) & set(gain.flexible.schedule.operations)


def test_a_stop_during_the_first_solve_gives_no_answer():
    stop = Event()
    assert alternates_gain(paper_jobset(5), stop=stop, on_progress=lambda _: stop.set()) is None


def test_under_lateness_the_gain_is_in_late_orders():
    steps = [operation(job, 1, M1=10, M2=12) for job in "AB"]
    jobset = JobSet(steps, orders=[Order(job, due=12, weight=2) for job in "AB"])
    assert alternates_gain(jobset, Settings(objective="lateness")).sentence() == (
        "1 late order without the alternates, and 0 with them. The alternates cut the weighted "
        "lateness from 16 to 0: a reduction of 100%. Both are proved optimal."
    )
