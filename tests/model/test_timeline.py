from scheduler import Changeover, JobSet, Move, Schedule
from scheduler.model.timeline import Timeline
from tests.examples import down
from tests.model.rows import DAY, MONDAY, planned, shift, step

PLANT = JobSet(
    (step("A", 1, "T1", M1=50), step("B", 1, "T1", M1=5), step("C", 1, "T1", M2=5)),
    shifts=[shift("06:00", "07:00", machine="M1")],
    changeovers=[Changeover("A", "B", 20)],
    moves=[Move("tool", "", "", 7)],
    start=MONDAY,
)
PLAN = planned(PLANT, (0, 50), (DAY + 40, DAY + 45), (DAY + 90, DAY + 95))


def test_pieces_and_working_time():
    timeline = Timeline(PLAN)
    assert timeline.pieces("M1", 50, DAY + 10) == [(50, 60), (DAY, DAY + 10)]
    assert timeline.pieces("M2", 50, DAY) == [(50, DAY)]
    assert (timeline.worked("M1", 50, DAY + 10), timeline.worked("M2", 50, 70)) == (20, 20)


def changeovers(schedule, now=0):
    return list(Timeline(schedule, now).changeovers.values())


def test_a_changeover_begins_when_the_machine_is_free_and_pauses():
    assert changeovers(PLAN) == [("M1", "A", "B", 50, DAY + 10, 20)]


def test_a_changeover_waits_for_downtime_in_its_pause():
    jobset = PLANT.edited(availability=[down("machine", "M1", 100, DAY + 5)])
    assert changeovers(Schedule(jobset, PLAN.operations))[0][3:5] == (DAY + 5, DAY + 25)


def test_after_a_replan_a_changeover_begins_now_unless_it_must_have_begun():
    assert changeovers(PLAN, DAY + 15)[0][3:5] == (DAY + 15, DAY + 35)
    assert changeovers(PLAN, DAY + 25)[0][3:5] == (50, DAY + 10)


def test_a_tool_moves_as_soon_as_it_is_free():
    assert Timeline(PLAN).tool_moves == [
        ("T1", 1, "M1", "M2", DAY + 45, DAY + 52, PLAN.operations[-1])
    ]


def test_operations_of_no_length_are_ordered_to_suit_what_follows():
    steps = step("A", 1, M1=0), step("B", 1, M1=0), step("C", 1, M1=3)
    jobset = JobSet(steps, changeovers=[Changeover("B", "C", 9)])
    timeline = Timeline(planned(jobset, (0, 0), (0, 0), (0, 3)))
    assert [entry.job for entry in timeline.on_machines["M1"]] == ["B", "A", "C"]
    assert timeline.changeovers == {}
