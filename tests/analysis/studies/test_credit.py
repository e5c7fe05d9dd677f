from dataclasses import replace
from threading import Event

import pytest

from scheduler import JobSet, Order, Replan, Settings, check, solve
from scheduler.analysis.studies import Attempt, credit_at_once, credit_by_search, series
from scheduler.model.edits import with_breakdown, with_tool_copy
from scheduler.solving.repair import carried
from tests.analysis.plants import (
    SUNDAY,
    a_week_of_work,
    made_harder,
    planned,
    random_plant,
    result_of,
)
from tests.examples import dispatched, operation, paper_jobset, table_3_schedule

BRIEF = Settings(generations=3, population=4)


def attempt(schedule, bound=0, replan=None, **more):
    return Attempt(result_of(schedule, bound, **more), BRIEF, replan)


@pytest.fixture
def idle_search(monkeypatch):
    """A search that finds nothing, so that only carrying over can expose luck."""
    monkeypatch.setattr(
        series,
        "solve",
        lambda _, settings, start_from, **__: result_of(start_from, objective=settings.objective),
    )


@pytest.mark.usefixtures("idle_search")
@pytest.mark.parametrize("objective", ["makespan", "lateness"])
def test_an_edit_that_can_only_harm_is_never_a_gain(objective):
    looked_like_gains = 0
    for seed in range(12):
        jobset = random_plant(seed)
        harder = made_harder(jobset, seed)
        tries = [carried(planned(harder), harder, first=job) for job in jobset.jobs]
        lucky = min(tries, key=lambda schedule: getattr(schedule, objective))
        earlier = [carried(planned(jobset), jobset, first=job) for job in jobset.jobs[:2]]
        unlucky = max(earlier, key=lambda schedule: getattr(schedule, objective))
        runs = attempt(unlucky, objective=objective), attempt(lucky, objective=objective)
        looked_like_gains += credit_at_once(*runs).difference < 0
        assert credit_at_once(*runs).credited >= 0
        assert credit_by_search(*runs).credited >= 0
        assert credit_by_search(*runs[::-1]).credited <= 0
    assert looked_like_gains >= 5


def test_a_rerun_is_more_searching_or_luck():
    poor, good = attempt(dispatched(paper_jobset(5))), attempt(table_3_schedule())
    credit = credit_at_once(poor, good)
    assert (credit.evidence, credit.label, credit.credited) == ("no edit", "More searching", 0)
    assert credit.difference == 42 - poor.result.makespan < 0
    assert credit_at_once(good, poor).label == "Search luck"


def test_two_optima_prove_a_gain_or_a_loss_at_once():
    one = Attempt(solve(paper_jobset(5)), Settings())
    two = Attempt(solve(with_tool_copy(paper_jobset(5), "T2")), Settings())
    gain, loss = credit_at_once(one, two), credit_at_once(two, one)
    assert (gain.evidence, gain.credited, loss.credited) == ("proved", -5, 5)
    assert gain.sentence == "The edit saves 5 of makespan. That is proved."


def test_an_edit_earns_only_what_the_old_job_set_does_not_reach():
    poor = Attempt(result_of(dispatched(paper_jobset(5))), Settings())
    edited = Attempt(solve(with_tool_copy(paper_jobset(5), "T2")), Settings(time_limit=60))
    assert credit_at_once(poor, edited).evidence == "open"
    credit = credit_by_search(poor, edited)
    assert (credit.evidence, credit.credited) == ("proved", -5)
    assert credit.difference < -5
    assert credit.sentence.endswith("The best known is 42 without the edit.")


def test_an_unlucky_rerun_is_no_loss_and_the_better_schedule_is_offered():
    jobset = with_tool_copy(paper_jobset(5), "T1")
    credit = credit_at_once(attempt(table_3_schedule()), attempt(dispatched(jobset)))
    assert (credit.difference > 0, credit.evidence, credit.credited) == (True, "noise", 0)
    assert (credit.better.makespan, check(jobset, credit.better.schedule)) == (42, [])


@pytest.mark.usefixtures("idle_search")
@pytest.mark.parametrize(
    ("time", "evidence", "credited"), [(990, "noise", 0), (900, "found", -100)]
)
def test_a_small_gain_without_proof_is_noise(time, evidence, credited):
    runs = [attempt(dispatched(JobSet((operation("A", 1, M1=t),)))) for t in (1000, time)]
    credit = credit_by_search(*runs)
    assert (credit.evidence, credit.credited) == (evidence, credited)


def test_a_stopped_search_credits_nothing():
    runs = [attempt(dispatched(JobSet((operation("A", 1, M1=t),)))) for t in (1000, 900)]
    (stop := Event()).set()
    credit = credit_by_search(*runs, stop=stop)
    assert (credit.evidence, credit.credited) == ("open", 0)


def test_a_replan_and_primary_machines_count_as_edits():
    before = table_3_schedule()
    jobset, replan = with_breakdown(before.jobset, "machine", "M3", 10, 30), Replan(before, 10)
    after = Attempt(solve(jobset, replan=replan), Settings(), replan)
    assert credit_by_search(attempt(before, 42), after).credited == after.result.makespan - 42 > 0
    primary = Settings(primary_only=True)
    narrow = Attempt(solve(before.jobset, primary), primary)
    assert credit_at_once(attempt(before, 42), narrow).credited == 6


def test_a_bound_for_the_least_lateness_proves_nothing_about_the_makespan():
    steps = (operation("A", 1, M1=10), operation("A", 2, M2=10), operation("B", 1, M1=10))
    jobset = JobSet(steps, orders=[Order("B", due=10)])
    on_time = dispatched(jobset, [("B", None), ("A", None), ("A", None)])
    slower = jobset.edited(operations=(*steps[:2], operation("B", 1, M1=11)))
    runs = attempt(on_time, 30, objective="lateness"), attempt(planned(slower), 21)
    assert credit_at_once(*runs).credited >= 0


def test_another_unit_for_the_same_numbers_is_no_edit():
    schedule = table_3_schedule()
    runs = [
        attempt(replace(schedule, jobset=schedule.jobset.edited(unit=unit)))
        for unit in ("hours", "minutes")
    ]
    assert (credit_at_once(*runs).evidence, credit_at_once(*runs).difference) == ("no edit", 0)


@pytest.mark.parametrize("unit", ["minutes", "seconds"])
@pytest.mark.parametrize(
    ("last", "objective", "sentence"),
    [
        (400, "makespan", "The edit does not change the earliest end."),
        (430, "makespan", "With the edit, the plan ends 30 min later. That is proved."),
        (430, "lateness", "The edit costs 30 min of lateness. That is proved."),
    ],
)
def test_runs_with_other_starts_and_units_go_by_the_calendar(unit, last, objective, sentence):
    def optimum(jobset):
        best = planned(jobset)
        return attempt(best, best.makespan, objective=objective, lateness_bound=best.lateness)

    runs = optimum(a_week_of_work(SUNDAY, unit)), optimum(a_week_of_work(last=last))
    assert (credit_at_once(*runs).sentence, credit_at_once(*runs).credited) == (
        sentence,
        last - 400,
    )


@pytest.mark.usefixtures("idle_search")
def test_the_label_says_proved_only_of_what_is():
    slow, quick = (dispatched(JobSet((operation("A", 1, M1=t),))) for t in (1000, 900))
    credit = credit_by_search(attempt(slow, 910), attempt(quick))
    assert (credit.label, credit.credited) == ("Gain, partly proved", -100)
    assert "At least 10 of that is proved" in credit.sentence
    assert credit_by_search(attempt(slow, 1000), attempt(quick)).label == "Gain, proved"
