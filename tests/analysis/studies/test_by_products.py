from dataclasses import replace

import pytest

from scheduler import Settings, check
from scheduler.analysis import studies
from scheduler.analysis.studies import Attempt, better_schedule
from tests.analysis.plants import result_of
from tests.examples import dispatched, paper_jobset, table_3_schedule

JOBSET, FLEXIBLE, PRIMARY = paper_jobset(5), Settings(), Settings(primary_only=True)
POOR = result_of(dispatched(JOBSET))


@pytest.mark.parametrize(
    "study",
    [
        lambda: studies.what_would_help(POOR),
        lambda: studies.alternates_gain(JOBSET),
        lambda: studies.steadiness(JOBSET, runs=2),
    ],
)
def test_every_study_offers_a_better_schedule_of_the_unchanged_job_set(study):
    found = study()
    offered = better_schedule(found, FLEXIBLE, Attempt(POOR, FLEXIBLE))
    assert (offered.makespan, check(JOBSET, offered.schedule)) == (42, [])
    assert (
        better_schedule(found, FLEXIBLE, Attempt(result_of(table_3_schedule()), FLEXIBLE)) is None
    )
    other_objective = replace(POOR, objective="lateness")
    assert better_schedule(found, FLEXIBLE, Attempt(other_objective, FLEXIBLE)) is None


def test_an_offer_keeps_to_primary_machines_and_their_bound_holds_only_for_them():
    narrow = better_schedule(studies.alternates_gain(JOBSET), PRIMARY, Attempt(POOR, PRIMARY))
    assert (narrow.makespan, narrow.optimal) == (48, True)
    found = studies.steadiness(JOBSET, PRIMARY, runs=1)
    offered = better_schedule(found, PRIMARY, Attempt(POOR, FLEXIBLE))
    assert (offered.makespan, offered.optimal) == (48, False)
