import pytest

from scheduler import Availability, Downtime, InputError, JobSet, Order
from tests.examples import dispatched, down, operation, paper_jobset


@pytest.mark.parametrize(
    ("given", "running"),
    [
        (["Op 10", "op 5"], ["op 5", "Op 10"]),
        (["0020", "0010"], ["0010", "0020"]),
        (["Tap M6", "Drill 5"], ["Tap M6", "Drill 5"]),
    ],
)
def test_running_order(given, running):
    jobset = JobSet(tuple(operation("J1", name, M1=1) for name in given))
    assert [op.name for op in jobset.operations] == running


def test_case_and_spaces_do_not_make_another_name():
    jobset = JobSet(
        (operation("Cover", 1, "End mill", M1=1), operation(" COVER", 2, "end\xa0mill", m1=1)),
    )
    assert (jobset.jobs, jobset.machines, jobset.tools) == (("Cover",), ("M1",), ("End mill",))
    assert jobset.summary() == "1 job, 2 operations, 1 machine, 1 tool"


def test_all_mistakes_are_named_at_once():
    with pytest.raises(InputError) as error:
        JobSet((operation("A", 1), operation("B", 1, M1=-1), operation("b", 1, "T1+t1", M1=1)))
    assert [problem.split(".")[0] for problem in error.value.problems] == [
        "A operation 1: no machine can do it",
        "B operation 1: the time on M1 is -1",
        "b operation 1 is there twice",
        "b operation 1: a tool is listed twice",
    ]


def test_overlapping_downtime_merges():
    windows = [down("machine", "m1", *window) for window in [(20, 30), (5, 10), (8, 12), (22, 25)]]
    rule = paper_jobset(5, *windows).availability_of("machine", "M1")
    assert rule.downtime == (Downtime(5, 12), Downtime(20, 30))


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (lambda: [down("machine", "M1", 9, 5)], "must end after it starts"),
        (lambda: [down("job", "J1", 1, 5)], "a job has no downtime"),
        (lambda: [down("tool", "T9", 1, 5)], "tool T9, which the job set does not have"),
        (lambda: [Availability("tool", "T1", copies=0)], "copies is 0"),
        (lambda: [Availability("machine", "M1", copies=2)], "only a tool"),
        (lambda: [Availability("tool", "T1", copies=n) for n in (2, 3)], "both 2 and 3 copies"),
    ],
)
def test_bad_availability_is_named(rules, cause):
    with pytest.raises(InputError, match=cause):
        paper_jobset(5, *rules())


@pytest.mark.parametrize(
    ("operations", "labels"),
    [
        ([operation("J4", 10, "T2", Mc3=1), operation("J4", 20, Mc3=1)], ["4132", "4230"]),
        ([operation("Lid", 1, "Tap", Mill=1), operation("Lid", 2, Saw=1)], ["1111", "1220"]),
        ([operation("J12", 1, "T4", M1=1)], ["12-1-1-4"]),
        ([operation("J2", 1, "T1+T2", M3=1)], ["2-1-3-1+2"]),
        ([operation("J1", 1, "T0", M1=1)], ["1111"]),
    ],
)
def test_labels(operations, labels):
    schedule = dispatched(JobSet(tuple(operations)), [(op.job, None) for op in operations])
    assert [schedule.label(entry) for entry in schedule.operations] == labels


def test_an_operation_carries_what_its_part_and_its_order_do():
    carried = [
        ["job", "operation", "Customer", "Note"],
        ["a", "", "Acme", ""],
        ["Pin", "", "Stock", "Any step"],
        ["Pin", "2", "", "Deburr"],
    ]
    steps = operation("A", 1, M1=1, M2=2), operation("A", 2, M1=1)
    jobset = JobSet(steps, orders=[Order("A", part="Pin")], carried=carried).primary_only()
    assert jobset.carried_by("A") == {"Customer": "Acme", "Note": "Any step"}
    assert jobset.carried_by("A", "2") == {"Customer": "Acme", "Note": "Deburr"}
    assert jobset.carried_by("B") == {}
