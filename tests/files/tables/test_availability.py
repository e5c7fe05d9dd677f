"""Availability tables, and the editor's tables."""

import pytest

from scheduler import Availability, Downtime, InputError
from scheduler.files import (
    jobset_from_tables,
    jobset_to_matrix,
    side_tables,
)
from tests.files.makers import CLEAN, ROUTES, ROWS, load, notices, routes, xlsx

HEADER = "type,name,copies,ready,down_from,down_to\n"
RULES = (
    Availability("job", "J2", ready=15),
    Availability("machine", "M2", downtime=(Downtime(20, 35), Downtime(50, 60))),
    Availability("tool", "T2", copies=2),
)


@pytest.fixture
def with_rules(read):
    return lambda rules, jobs=CLEAN: read(jobs, availability=rules)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "tool,T2,2,,,\njob,J2,,15,,\nmachine,M2,,,20,35\nmachine,M2,,,50,60\n",
        "Shop status\n\nName;Kind;Down from;Down to;Ready at;Copies;Remarks\n"
        "t2;Tool;;;;2,0;new\nJ2;Order;-;-;15\nM2;Machine;20;30\nM2;Machine;25;35\nM2;Machine;50;60\n",
        HEADER
        + ",,-,-,-,-\ntool,T2,2\njob,J2,1,0:15\nmachine,M2,,,20,35\n,,,,50,60\nTotal,,2,15\n",
    ],
)
def test_rules_as_they_come(with_rules, text):
    assert with_rules(text).availability == RULES


@pytest.mark.parametrize("header", [HEADER, "type,name\n"])
def test_a_header_alone_means_no_rules(with_rules, header):
    assert with_rules(header).availability == ()


def test_rules_take_the_job_sets_unit(with_rules):
    rules = "type,name,ready (h)\njob,J2,1.5\n"
    assert with_rules(rules, CLEAN.replace("time", "time (min)")).availability[0].ready == 90
    assert "must be in that unit too" in notices(with_rules(rules))


def test_a_file_replaces_the_workbooks_own_rules(with_rules):
    jobs = xlsx({"Job set": ROWS, "Availability": [["type", "name", "ready"], ["job", "J1", 5]]})
    jobset = with_rules(xlsx({"Any": [["type", "name", "copies"], ["tool", "T2", 2]]}), jobs)
    assert jobset.availability == RULES[2:]
    assert "replaces the sheet" in notices(jobset)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("robot,M2,,5,,", "the type is 'robot'"),
        ("machine,,,5,,", "name is missing"),
        ("tool,T2,0,,,", "T2 has '0' copies"),
        ("tool,T2,1.5,,,", "T2 has '1.5' copies"),
        ("machine,M2,2,,,", "only a tool can have copies"),
        ("machine,M2,,,35,20", "must end after it starts"),
        ("machine,M2,,,35,", "needs both"),
        ("job,J1,,,1,2", "a job has no downtime"),
        ("job,J1,,soon,,", "the ready time 'soon'"),
        ("job,J1,,1,5,,,9", "has 8 cells"),
    ],
)
def test_a_bad_rule_is_named(with_rules, row, words):
    with pytest.raises(InputError) as caught:
        with_rules(HEADER + row)
    assert str(caught.value).startswith("Availability file: Line 2")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("name", "words"), [("M22", "no machine 'M22' (the nearest is 'M2')"), ("Saw", "'Saw', so")]
)
def test_a_rule_for_what_no_operation_names_is_left_unused(with_rules, name, words):
    jobset = with_rules(HEADER + f"machine,{name},,5,,")
    assert jobset.availability == ()
    assert notices(jobset).startswith("Availability file: Line 2: the job set has no")
    assert words in notices(jobset)


def test_a_misspelt_header_does_not_lose_a_rule(with_rules):
    with pytest.raises(InputError, match="'redy' is not a known column"):
        with_rules("type,name,redy\njob,J2,15\n")


def test_the_editors_tables_give_the_job_set_back(with_rules):
    jobset = with_rules(HEADER + "tool,T2,2,3,4,5\ntool,T2,,,7,8\n")
    assert jobset_from_tables(jobset_to_matrix(jobset), side_tables(jobset)) == jobset


def test_in_the_editor_any_name_is_a_name():
    matrix = [
        ["job", "operation", "tool", "primary", "Quantity", "time"],
        ["Total", "1", "-", "time", "6", "7,5"],
        [""] * 6,
    ]
    assert routes(jobset_from_tables(matrix)) == ["Total 1 - time=7.5 Quantity=6"]


def test_the_editors_mistakes_are_named_by_job_and_operation():
    matrix = jobset_to_matrix(load(CLEAN))
    assert routes(jobset_from_tables(matrix)) == ROUTES
    matrix[1][5], matrix[2][5], matrix[3][0] = "soon", "", ""
    with pytest.raises(InputError) as caught:
        jobset_from_tables(matrix)
    places = [problem.split(":")[0] for problem in caught.value.problems]
    assert places == ["Row 1 (J1 operation 1 on M2)", "Row 2 (J1 operation 2)", "Row 3"]


@pytest.mark.parametrize(
    ("machines", "words"),
    [([], "no machines"), (["M", "m"], "two columns"), ([""], "no machine's")],
)
def test_the_editors_machines_need_names_of_their_own(machines, words):
    with pytest.raises(InputError, match=words):
        jobset_from_tables([["job", "operation", "tool", "primary", *machines], ["J", "1", "", ""]])
