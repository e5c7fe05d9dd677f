from dataclasses import replace

import pytest

from scheduler import Alternate, InputError, JobSet, Replan, Settings, solve
from scheduler.solving.replan import started_work
from tests.examples import down, entry_of, operation, paper_jobset, table_3_schedule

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
