from dataclasses import replace

import pytest

from scheduler import (
    Alternate,
    Changeover,
    InputError,
    JobSet,
    Move,
    Order,
    Replan,
    Settings,
    solve,
)
from scheduler.solving.replan import started_work
from tests.examples import down, entry_of, operation, paper_jobset, table_3_schedule
from tests.model.rows import DAY, MONDAY, planned, shift, step

PLANNED = table_3_schedule()


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_a_breakdown_and_a_rush_job(method):
    broken = paper_jobset(5, down("machine", "M3", 12, 30))
    jobset = replace(broken, operations=(*broken.operations, operation("Rush", 1, "T1", M2=5)))
    result = solve(jobset, Settings(method=method, generations=5), replan=Replan(PLANNED, 12))
    cut = entry_of(PLANNED, "J2", 1)
    assert {op for op in result.schedule.operations if op.start < 12} == {
        op for op in PLANNED.operations if op.start < 12 and op != cut
    }
    assert result.notices == (
        "J2 operation 1 had started, but the downtime of M3 from 12 to 30 cuts through it. "
        "It is done again.",
    )


def test_with_a_start_the_notice_gives_dates():
    jobset = paper_jobset(5, down("machine", "M3", 12, 30)).edited(start=MONDAY)
    (notice,) = started_work(jobset, Replan(PLANNED, 12)).notices
    assert "from Mon 1 Mar 06:12 to Mon 1 Mar 06:30" in notice


def test_what_followed_a_cut_operation_is_done_again_too():
    started = started_work(paper_jobset(5, down("machine", "M2", 1, 2)), Replan(PLANNED, 12))
    assert all(entry.job != "J1" for entry in started.operations)
    assert "J1 operation 2 is done again" in started.notices[1]


FIRST, *OTHERS = paper_jobset(5).operations


@pytest.mark.parametrize(
    ("instead", "cause"),
    [
        ([], "J1 operation 1 is not in the job set"),
        ([replace(FIRST, alternates=(Alternate("M1", 6),))], "on M2, which cannot do it"),
        ([replace(FIRST, alternates=(Alternate("M2", 9),))], "must take 9 on M2"),
        ([replace(FIRST, tools=("T1",))], "needs T1 but has T4"),
        ([FIRST, replace(FIRST, name="0")], "J1 operation 0, which comes before it, has not"),
    ],
)
def test_an_edit_that_contradicts_started_work_is_named(instead, cause):
    with pytest.raises(InputError, match=cause):
        solve(JobSet((*instead, *OTHERS)), replan=Replan(PLANNED, 5))


def test_replanning_after_the_last_start_changes_nothing():
    result = solve(PLANNED.jobset, replan=Replan(PLANNED, 100))
    assert result.schedule == PLANNED
    assert result.optimal


def replanned(jobset, plan, now):
    result = solve(jobset, Settings(method="exact", workers=1), replan=Replan(plan, now))
    assert result.optimal
    return [(op.job, op.start) for op in result.schedule.operations], result.notices


CHANGING = JobSet((step("A", 1, M1=10), step("B", 1, M1=10)), changeovers=[Changeover("A", "", 20)])
CHANGED = planned(CHANGING, (0, 10), (30, 40))


def test_only_the_planned_changeover_is_under_way():
    assert started_work(CHANGING, Replan(CHANGED, 25)).next_family == {"M1": "B"}
    assert replanned(CHANGING, CHANGED, 25) == ([("A", 0), ("B", 30)], ())
    other = CHANGING.with_operations([CHANGING.operations[0], step("C", 1, M1=10)])
    assert replanned(other, CHANGED, 25) == ([("A", 0), ("C", 45)], ())


def test_downtime_in_a_changeover_has_its_operation_done_again():
    broken = CHANGING.edited(availability=[down("machine", "M1", 15, 16)])
    starts, [notice] = replanned(broken, CHANGED, 35)
    assert starts == [("A", 0), ("B", 36)]
    assert notice == (
        "B operation 1 had started, but M1 cannot have changed over to B by then. It is done again."
    )


def test_work_that_took_a_shortcut_through_a_cut_operation_is_done_again():
    steps = (step(job, 1, "T1", **{f"M{job}": 2}) for job in "ABC")
    jobset = JobSet(tuple(steps), moves=[Move("tool", "MA", "MC", 9)])
    broken = jobset.edited(availability=[down("machine", "MB", 3, 4)])
    starts, notices = replanned(broken, planned(jobset, (0, 2), (2, 4), (4, 6)), 5)
    assert starts == [("A", 0), ("B", 5), ("C", 7)]
    assert "C operation 1 had started, but T1 cannot have come from MA by then" in notices[1]


ASSEMBLY = JobSet((step("A", 1, M1=5), step("B", 1, M2=5)), orders=[Order("B", after=("A",))])
ASSEMBLED = planned(ASSEMBLY, (0, 5), (5, 10))


def test_an_assembly_is_done_again_with_its_part():
    starts, notices = replanned(
        ASSEMBLY.edited(availability=[down("machine", "M1", 1, 2)]), ASSEMBLED, 6
    )
    assert starts == [("A", 6), ("B", 11)]
    assert notices[1] == "B operation 1 is done again, because work on A, which goes into it, is."


def test_parts_and_tools_go_on_from_where_started_work_left_them():
    steps = step("A", 1, "T1", wait=4, M1=5), step("A", 2, M2=1), step("B", 1, "T1", M3=1)
    jobset = JobSet(steps, moves=[Move("part", "", "", 3), Move("tool", "", "", 20)])
    plan = planned(jobset, (0, 5), (50, 51), (60, 61))
    assert replanned(jobset, plan, 8) == ([("A", 0), ("A", 12), ("B", 25)], ())


def test_overtime_ends_an_operation_under_way_sooner():
    steps = step("A", 1, M1=70), step("A", 2, M1=5)
    jobset = JobSet(steps, shifts=[shift("06:00", "07:00")], start=MONDAY)
    longer = jobset.edited(shifts=[shift("06:00", "08:00")])
    assert replanned(longer, planned(jobset, (0, DAY + 10), (DAY + 10, DAY + 15)), 30) == (
        [("A", 0), ("A", 70)],
        (
            "A operation 1 is under way. With the shifts of M1 it ends at Mon 1 Mar 07:10, "
            "not at Tue 2 Mar 06:10.",
        ),
    )


@pytest.mark.parametrize(
    ("plan", "tables", "cause"),
    [
        (CHANGED, {"changeovers": [Changeover("A", "B", 21)]}, "before M1 has changed over"),
        (CHANGED, {"shifts": [shift("06:05", "14:00")], "start": MONDAY}, "while M1 is closed"),
        (CHANGED, {"orders": [Order("A", after=("B",))]}, "which goes into it, has ended"),
        (ASSEMBLED, {"moves": [Move("part", "", "", 1)]}, "before the part has come from M1"),
        (
            ASSEMBLED,
            {"operations": (*ASSEMBLY.operations, step("A", 2, M1=1))},
            "B operation 1 has started, but A operation 2, which comes before it, has not",
        ),
    ],
)
def test_a_table_that_contradicts_started_work_is_named(plan, tables, cause):
    with pytest.raises(InputError, match=f"contradicts work started before 35: .*{cause}"):
        started_work(plan.jobset.edited(**tables), Replan(plan, 35))


@pytest.mark.parametrize("change", [{"start": MONDAY.replace(day=2)}, {"unit": "hours"}])
def test_a_plan_on_another_clock_is_refused(change):
    jobset = CHANGING.edited(start=MONDAY, unit="minutes")
    with pytest.raises(InputError, match="would mean other moments"):
        started_work(jobset.edited(**change), Replan(replace(CHANGED, jobset=jobset), 5))
