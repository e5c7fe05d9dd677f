import random
from dataclasses import replace

import pytest

from scheduler import Availability, JobSet, Schedule, ScheduledOperation, check
from tests.examples import dispatched, down, operation, random_jobset


def moved(entry, start):
    return replace(entry, start=start, end=start + entry.duration)


def rules_broken(jobset, entries):
    return {violation.rule for violation in check(jobset, Schedule(jobset, tuple(entries)))}


@pytest.mark.parametrize("seed", range(30))
def test_each_kind_of_damage_is_caught(seed):
    jobset = random_jobset(seed, rules=False)
    entries = list(dispatched(jobset).operations)
    random.Random(seed).shuffle(entries)
    entry, *others = entries
    assert rules_broken(jobset, entries) == set()
    damaged = {
        "missing": [],
        "repeated": [entry, entry],
        "unknown": [entry, replace(entry, job="J99")],
        "machine": [replace(entry, machine="M99")],
        "duration": [replace(entry, end=entry.end - 0.001)],
        "tool": [replace(entry, tools=("T99",))],
        "copy": [replace(entry, tool_copies=(2,))],
    }
    for rule, instead in damaged.items():
        assert rules_broken(jobset, others + instead) == {rule}
    assert "ready" in rules_broken(jobset, [moved(entry, -1), *others])

    sibling = next(other for other in others if other.job == entry.job)
    assert "order" in rules_broken(jobset, [moved(entry, sibling.start), *others])

    holders = {"job": entry.job, "machine": entry.machine, "tool": entry.tools[0]}
    for kind, name in holders.items():
        late = Availability(kind, name, ready=entry.start + 0.001)
        assert rules_broken(replace(jobset, availability=(late,)), entries) == {"ready"}
        if kind != "job":
            window = down(kind, name, entry.end - 0.001, entry.end)
            assert rules_broken(replace(jobset, availability=(window,)), entries) == {"downtime"}


@pytest.mark.parametrize(
    ("machine", "copy", "start", "time", "shared"),
    [
        ("M1", 2, 9.999, 5, "machine M1"),
        ("M2", 1, 9.999, 5, "tool T1 (copy 1)"),
        ("M2", 2, 5, 5, None),
        ("M1", 1, 10, 5, None),
        ("M1", 2, 5, 0, "machine M1"),
        ("M1", 1, 0, 0, None),
        ("M1", 1, 10, 0, None),
    ],
)
def test_overlaps(machine, copy, start, time, shared):
    jobset = JobSet(
        (operation("A", 1, "T1", M1=10), operation("B", 1, "T1", M1=time, M2=time)),
        (Availability("tool", "T1", copies=2),),
    )
    first = ScheduledOperation("A", "1", "M1", 0, 10, ("T1",))
    second = ScheduledOperation("b", "1", machine, start, start + time, ("T1",), (copy,))
    messages = [str(violation) for violation in check(jobset, Schedule(jobset, (second, first)))]
    assert [text.split(" both use ")[1] for text in messages] == ([f"{shared}."] if shared else [])


@pytest.mark.parametrize(("start", "broken"), [(5, set()), (6, {"downtime"}), (9, set())])
def test_a_time_of_0_may_touch_downtime_but_not_fall_inside(start, broken):
    jobset = JobSet((operation("A", 1, M1=0),), (down("machine", "M1", 5, 9),))
    assert rules_broken(jobset, [ScheduledOperation("A", "1", "M1", start, start)]) == broken
