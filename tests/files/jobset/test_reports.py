"""Shapes found in public planning files and bug reports, each with its proved optimum."""

from pathlib import Path

import pytest

from scheduler import InputError, Settings, read_jobset, solve
from scheduler.files import understood

REPORTS = Path(__file__).parents[2] / "fixtures/reports"


def optimum(jobset):
    result = solve(jobset, Settings(method="exact", workers=1))
    assert result.lower_bound == result.schedule.makespan
    return result.schedule.makespan


@pytest.mark.parametrize(
    ("name", "operations", "makespan", "notice"),
    [
        ("steps_across.csv", 9, 91, ""),
        ("two_sheets.xlsx", 9, 91, "begins the machines' order"),
        ("zero_means_cannot.csv", 9, 64, "a 0 was read as 'cannot'"),
        ("machine_list.csv", 9, 82, "2 alternates"),
        ("machine_and_time_lists.csv", 9, 64, "2 alternates"),
        ("shared_sequence.csv", 9, 91, "separate steps"),
        ("machine_count.csv", 9, 88, "Saw has 2 machines"),
        ("plain_headers.csv", 9, 91, ""),
        ("joined_ids.csv", 9, 64, "split into job and operation"),
        ("orders_and_routings.xlsx", 12, 814, "set-up"),
    ],
)
def test_a_clear_shape_just_opens(name, operations, makespan, notice):
    jobset = read_jobset(REPORTS / name)
    assert (len(jobset.operations), optimum(jobset), jobset.doubts) == (operations, makespan, ())
    assert notice in "\n".join(jobset.notices)


@pytest.mark.parametrize(
    ("name", "unanswered", "option", "answer", "makespan"),
    [
        ("one_row_jobs.csv", 19, "across", "steps", 91),
        ("flow_line.csv", 22, "across", "steps", 120),
        ("minutes_and_seconds.csv", 5460, "colons", "mm:ss", 91),
    ],
)
def test_a_doubt_is_named_first_and_an_option_settles_it(
    name, unanswered, option, answer, makespan
):
    jobset = read_jobset(REPORTS / name)
    assert optimum(jobset) == unanswered
    assert jobset.doubts == jobset.notices[:1]
    assert f"--{option} {answer}" in jobset.doubts[0]
    settled = read_jobset(REPORTS / name, **{option: answer})
    assert (optimum(settled), settled.doubts) == (makespan, ())


def test_attributes_are_no_machines():
    with pytest.raises(InputError, match="No column is recognised as the time"):
        read_jobset(REPORTS / "attributes_as_machines.csv")


def test_an_idle_machine_may_be_down():
    rules = REPORTS / "idle_machine_availability.csv"
    jobset = read_jobset(REPORTS / "idle_machine.csv", availability=rules)
    assert optimum(jobset) == 91
    assert "Laser" in "\n".join(jobset.notices)


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("steps_across.csv", "3 jobs, 3 steps each, one machine for each step; 193 time units"),
        (
            "machine_count.csv",
            "3 jobs, 3 steps each, 1 to 2 machines to choose from; 193 time units",
        ),
        ("orders_and_routings.xlsx", "4 orders, 3 steps each, one machine for each step; 29.6 h"),
    ],
)
def test_one_sentence_says_what_was_understood(name, sentence):
    assert understood(read_jobset(REPORTS / name)) == f"{sentence} of work"
