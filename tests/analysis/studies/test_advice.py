from dataclasses import replace
from threading import Event

import pytest

from scheduler import JobSet, Order, Replan, Schedule, Settings, check, solve
from scheduler.analysis.studies import series, what_would_help
from tests.analysis.plants import DAY, MONDAY, result_of, weekly
from tests.examples import dispatched, operation, paper_jobset, table_3_schedule

AMPLE = 60  # seconds; these trials end sooner, as each is proved


def tools_of(advice):
    return {s.title.split()[-1]: s for s in advice.suggestions if "copy of tool" in s.title}


def test_job_set_5_gains_from_a_second_t2_or_t3():
    advice = what_would_help(solve(paper_jobset(5)), seconds=AMPLE)
    found = {name: (s.result.makespan, s.saved, s.verdict) for name, s in tools_of(advice).items()}
    assert found == {
        "T1": (42, 0, "Proved to save nothing"),
        "T2": (37, 5, "Proved"),
        "T3": (37, 5, "Proved"),
        "T4": (42, 0, "Proved to save nothing"),
    }
    assert {s.title for s in advice.suggestions[:2]} == {
        f"A second copy of tool T{n}" for n in "23"
    }
    assert len(advice.suggestions) == 8
    assert all(check(s.jobset, s.result.schedule) == [] for s in advice.suggestions)


def test_job_set_9_gains_most_from_a_second_t4():
    advice = what_would_help(solve(paper_jobset(9)), seconds=AMPLE)
    assert advice.sentence() == (
        "A second copy of tool T4 helps most: 95 becomes 71 (25.3% shorter). The gain is proved."
    )


def test_a_poor_schedule_does_not_make_every_change_look_good():
    poor = dispatched(paper_jobset(5))
    assert poor.makespan > 42
    advice = what_would_help(result_of(poor), Settings(method="sos"), seconds=AMPLE)
    assert (advice.base.makespan, tools_of(advice)["T1"].saved) == (42, 0)
    assert f"More searching alone shortened {poor.makespan} to 42" in advice.sentence()


def test_trials_keep_started_work():
    before = table_3_schedule()
    advice = what_would_help(result_of(before), replan=Replan(before, 12), seconds=AMPLE)
    started = {entry for entry in before.operations if entry.start < 12}
    assert advice.suggestions
    assert all(started <= set(s.result.schedule.operations) for s in advice.suggestions)


def test_primary_machines_only_holds_in_the_trials():
    settings = Settings(primary_only=True)
    advice = what_would_help(solve(paper_jobset(5), settings), settings, seconds=AMPLE)
    assert 0 < len(tools_of(advice)) == len(advice.suggestions)
    assert advice.base.makespan == 48
    for suggestion in advice.suggestions:
        assert check(suggestion.jobset.primary_only(), suggestion.result.schedule) == []


def test_a_stop_keeps_the_trials_that_ended():
    stop, titles = Event(), set()

    def stop_in_the_third(progress):
        titles.add(progress.doing)
        if len(titles) == 3:
            stop.set()

    optimum = result_of(table_3_schedule(), lower_bound=42)
    advice = what_would_help(optimum, seconds=AMPLE, on_progress=stop_in_the_third, stop=stop)
    assert advice.stopped
    assert 2 <= len(advice.suggestions) <= 3
    assert not any(suggestion.result.stopped for suggestion in advice.suggestions)


def ending_at(jobset, end):
    return Schedule(jobset, (replace(dispatched(jobset).operations[0], start=end - 1, end=end),))


@pytest.mark.parametrize(
    ("bound", "control", "trial", "carried_back", "evidence", "saved"),
    [
        (950, 1000, 940, 1000, "proved", 60),
        (900, 1000, 940, 1000, "found", 60),
        (900, 1000, 985, 1000, "noise", 15),  # under 2%
        (900, 960, 940, 1000, "noise", 20),  # searching alone gained more than that
        (900, 960, 980, 1000, "none found", 0),
        (900, 1000, 940, 940, "none found", 0),  # the twin was not needed
    ],
)
def test_search_noise_is_not_sold_as_a_gain(
    monkeypatch, bound, control, trial, carried_back, evidence, saved
):
    outcomes = iter([1000, control, trial])
    monkeypatch.setattr(
        series, "solve", lambda jobset, *_, **__: result_of(ending_at(jobset, next(outcomes)))
    )
    given = result_of(ending_at(JobSet((operation("A", 1, M1=carried_back),)), 1000), bound)
    (twin,) = what_would_help(given).suggestions
    assert (twin.evidence, twin.saved) == (evidence, saved)


def test_the_headline_calls_only_the_proved_part_proved(monkeypatch):
    ends = iter([3000, 3000, 1920])
    monkeypatch.setattr(
        series, "solve", lambda jobset, *_, **__: result_of(ending_at(jobset, next(ends)))
    )
    jobset = JobSet((operation("A", 1, M1=3000),), unit="minutes")
    assert what_would_help(result_of(ending_at(jobset, 3000), 1942)).sentence() == (
        "A twin of machine M1 helps most: 2 days 2 h becomes 32 h (36% shorter). "
        "At least 22 min of that is proved; the rest is found, not proved."
    )


def test_under_lateness_a_change_saves_late_orders():
    steps = [operation(f"J{n}", 1, "T4", **{f"M{n}": 60}) for n in range(1, 5)]
    jobset = JobSet(steps, orders=[Order(op.job, due=120) for op in steps], unit="minutes")
    advice = what_would_help(solve(jobset, Settings(objective="lateness")), seconds=AMPLE)
    assert advice.sentence() == (
        "A second copy of tool T4 helps most: it saves 2 late orders and 3 h of lateness "
        "(100%). The gain in lateness is proved."
    )
    assert {s.verdict for s in advice.suggestions[1:]} == {"Proved to save nothing"}


def test_overtime_is_tried_on_machines_with_shifts():
    week = 5 * 8 * 60
    jobset = JobSet(
        (operation("A", 1, M1=week + 120), operation("B", 1, M2=10)),
        orders=[Order("A", due=6 * DAY)],
        shifts=[weekly(6, 14, machine="M1")],
        start=MONDAY,
    )
    advice = what_would_help(solve(jobset, Settings(objective="lateness")), seconds=AMPLE)
    assert {s.title: s.saving for s in advice.suggestions} == {
        "A Saturday shift on machine M1": "saves 1 late order and 26 h of lateness",
        "Two more hours a day on machine M1": "saves 1 late order and 26 h of lateness",
        "A twin of machine M1": "",
        "A twin of machine M2": "",
    }


def test_with_no_order_late_gains_are_in_makespan():
    jobset = paper_jobset(9).edited(orders=[Order("J1", due=500)])
    advice = what_would_help(solve(jobset, Settings(objective="lateness")), seconds=AMPLE)
    assert advice.suggestions[0].saving == "saves 24: makespan 71"
    assert advice.sentence().endswith("gains are counted in makespan.")
