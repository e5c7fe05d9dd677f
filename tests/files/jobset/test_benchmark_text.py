"""Benchmark files, and the papers' notation."""

import pytest

from tests.files.makers import CLEAN, ROUTES, load, notices, refusal, routes

FLEXIBLE = ["J1 1 M1=6 M2=7", "J1 2 M2=12", "J2 1 M1=9"]
CLASSIC = ["J1 1 M1=5", "J1 2 M3=6", "J1 3 M2=7", "J2 1 M2=8", "J2 2 M1=9", "J2 3 M3=4"]
FJS = "2 2 1.33\n2 2 1 6 2 7 1 2 12\n1 1 1 9\n"
NOTATION = "Job 1: Mc1-Tl1 (6); Mc2-Tl2 (12)\nALT1: Mc2-Tl1 (7) -\nJob 2: Mc1-Tl2 (9)\n"


@pytest.mark.parametrize("name", ["shop.fjs", "shop.txt"])
@pytest.mark.parametrize(
    "text",
    [
        FJS,
        FJS.replace(" 1.33", ""),
        FJS.replace(" ", "\t").replace("\n", " \r\n\r\n"),
        "2 2\n2 2 0 6 1 7 1 1 12\n1 1 0 9",
        FJS.replace("2 2 1.33", "2 5 1"),
    ],
    ids=["plain", "two numbers", "tabs", "from zero", "spare machines"],
)
def test_flexible_job_shops(text, name):
    assert routes(load(text, name)) == FLEXIBLE


@pytest.mark.parametrize(
    "text",
    [
        "2 3\n0 5 2 6 1 7\n1 8 0 9 2 4\n",
        "#+++\n# instance x\n2 3\n1 5 3 6 2 7\n2 8 1 9 3 4\n",
        " instance x\n +++++\n A 2x3 instance (1963)\n 2 3\n 0 5 2 6 1 7\n 1 8 0 9 2 4\n +++++\n",
        "2\n3\n5 6 7\n8 9 4\n1 3 2\n2 1 3\n",
        "2 3\n5 6 7\n8 9 4\n1 3 2\n2 1 3\n",
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
        "2 3 840 398 21 21\nTimes\n5 6 7\n8 9 4\nMachines\n1 3 2\n2 1 3\n",
    ],
)
def test_classic_job_shops(text):
    jobset = load(text, "shop.txt")
    assert routes(jobset) == CLASSIC
    assert "unread" not in notices(jobset)


def test_lines_after_the_jobs_are_named():
    assert "Lines 5 to 6" in notices(load(FJS + "\n1 2\n3 4\n", "shop.fjs"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FJS.replace("1 9", "1 9 4"), "Line 3: '4' is left over"),
        (FJS.replace(" 12", ""), "Line 2: it ends before"),
        (FJS.replace("1 1 1 9", "1 1 3 9"), "Line 3: it names machine 3"),
        (FJS.replace("1 1 1 9", "1 1 0 9"), "Line 2: it names machine 2"),
        (FJS.replace("12", "-12"), "Line 2: '-12' is not a number"),
        (FJS.replace("1 1 1 9", "1 0"), "Line 3: operation 1 has no machine"),
        (FJS.replace("1 1 1 9", "999999999 1 1 9"), "Line 3"),
        (FJS.replace("2 2 1.33", "3 2"), "Line 1: it announces 3 jobs, but 2 follow"),
        ("999999999 2\n1 1 1 9\n", "limit"),
    ],
)
def test_a_line_that_does_not_add_up_is_named(text, words):
    assert words in str(refusal(text, "shop.fjs"))


@pytest.mark.parametrize(
    "text",
    [
        NOTATION,
        "Job set 5 (from the appendix)\n\n" + NOTATION.replace("-T", " – T"),
        "1\tM1-T1(6)\tM2-T2(12)\nAlt. 1\tM2-T1(7)\t–\n2\tM1-T2(9)\n",
        NOTATION.replace("1: Mc1", "1:\nMc1"),
    ],
)
def test_the_papers_notation(text):
    assert routes(load(text, "set.txt")) == ROUTES


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (" -\n", "\n", "Line 2: it has 1 entries, but J1 has 2"),
        ("Tl2 (12)", "Tl (12)", "Line 1: 'Mc2-Tl (12)' is not of the form"),
        ("(9)", "(nine)", "Line 3 (J2 operation 1 on M1): the time 'nine'"),
        ("Mc2-Tl1", "Mc2-Tl3", "the tool is 'T3' here, but 'T1' in line 1"),
        (" Mc1-Tl2 (9)", "", "ends before the operations of J2"),
        ("Job 2", "Job 1", "Line 3: J1 has a line already"),
    ],
)
def test_faults_in_the_notation(old, new, words):
    assert words in str(refusal(NOTATION.replace(old, new), "set.txt"))


def test_a_name_in_a_table_is_not_the_notation():
    assert load(CLEAN.replace("J2", "M1-T2 (3)")).jobs == ("J1", "M1-T2 (3)")


def changeovers(jobset):
    return [f"{c.machine} {c.from_family}>{c.to_family}={c.time}" for c in jobset.changeovers]


def test_set_up_matrices_by_job_are_changeovers():
    jobset = load(FJS + "\n1 2\n3 0\n5 6\n7 8\n", "shop.fjs")
    assert changeovers(jobset) == ["M1 J1>J1=1", "M1 J1>J2=2", "M1 J2>J1=3", "M2 J1>J1=5"]
    assert not jobset.doubts


def test_set_up_matrices_by_operation_make_each_a_family():
    jobset = load(FJS + "0 9 2\n9 9 9\n3 9 0\n0 4 9\n5 0 9\n9 9 9\n", "shop.fjs")
    assert [operation.family for operation in jobset.operations] == ["J1.1", "J1.2", "J2.1"]
    assert changeovers(jobset) == [
        "M1 J1.1>J2.1=2",
        "M1 J2.1>J1.1=3",
        "M2 J1.1>J1.2=4",
        "M2 J1.2>J1.1=5",
    ]


def test_other_lines_after_the_jobs_are_a_doubt():
    assert "Lines 4 to 6" in load(FJS + "1 2\n3 4\n5 6\n", "shop.fjs").doubts[0]


@pytest.mark.parametrize("name", ["shop.fjs", "shop.txt"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FJS.replace("1.33", "3 1 0 0 4 1 1"), "Line 1: a header of 9 numbers"),
        ("4 2 2\n0 1\n2 3\n1 0 5\n1 1 4\n2 0 3 1 2\n1 0 2\n", "Line 2 begins a list of precedence"),
        (
            "# YFJS\n1 0\n3 2 1\n0 2\n1 2\n1 0 5\n1 0 4\n1 0 2\n",
            "Line 4 begins a list of precedence",
        ),
    ],
)
def test_a_dialect_that_is_not_read_is_called_so(text, words, name):
    message = str(refusal(text, name))
    assert words in message
    assert "dialect that is not read" in message


def test_a_bound_after_the_sizes_is_no_dialect():
    assert load(FJS.replace("1.33", "1.33 18"), "shop.fjs") == load(FJS, "shop.fjs")


@pytest.mark.parametrize("gap", [" ", "\t"])
def test_a_job_may_have_more_numbers_than_a_table_has_columns(gap):
    job = gap.join(map(str, [400, *[1, 1, 5] * 400]))
    assert len(load(f"2{gap}1\n{job}\n{job}\n", "long.fjs").operations) == 800
