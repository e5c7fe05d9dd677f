import pytest

from tests.files.makers import load, notices, refusal, times


def table(cells, header="time", separator=";"):
    rows = [("job", "operation", "machine", header)]
    rows += ((f"J{job}", "1", "M1", f'"{cell}"') for job, cell in enumerate(cells))
    return "\n".join(map(separator.join, rows))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["6", "06", "+6", "6.0", "6.", "6e0", "６"], [6] * 7),
        (["0", ".5", "0,125", "12,5"], [0, 0.5, 0.125, 12.5]),
        (
            ["1 200", "1\u00a0200,5", "1'200", "1.200,5", "1,200,000"],
            [1200, 1200.5, 1200, 1200.5, 1.2e6],
        ),
        (["12 min", "7min", "3 Minutes"], [12, 7, 3]),
        (["1.5 h", "2 hrs"], [1.5, 2]),
        (["1:30", "0:06:30", "25:00"], [90, 6.5, 1500]),
        (["1h 30min", "PT2H5M"], [90, 125]),
    ],
)
def test_ways_to_write_a_time(cells, expected):
    assert times(load(table(cells))) == expected


@pytest.mark.parametrize(
    ("cells", "header", "expected", "words"),
    [
        (["1,200", "0,5"], "time", [1.2, 0.5], "'1,200' was read as 1.2, not 1200"),
        (["1.200", "0,5"], "time", [1200, 0.5], "'1.200' was read as 1200, not 1.2"),
        (["1,200", "0.5"], "time", [1200, 0.5], "'1,200' was read as 1200"),
        (["6,000", "7,500", "12,000"], "time", [6, 7.5, 12], "read as 6, not 6000"),
        (["1.23456"], "time", [1.235], "rounded to 1.235"),
        (["12 min", "6"], "time", [12, 6], "without a unit were read as minutes"),
        (["1 h", "30 min"], "time", [60, 30], "hours were converted to minutes"),
        (["2", "30 min"], "time (h)", [2, 0.5], "minutes were converted to hours"),
        (["2", "0:30"], "time (h)", [120, 30], "hours were converted to minutes"),
        (["6:30"], "time (mm:ss)", [6.5], "read as minutes"),
    ],
)
def test_what_is_assumed_is_said(cells, header, expected, words):
    jobset = load(table(cells, header))
    assert times(jobset) == expected
    assert words in notices(jobset)


def test_three_decimals_between_commas_are_plain():
    jobset = load(table(["1.125", "6"], separator=","))
    assert times(jobset) == [1.125, 6]
    assert "1.125" not in notices(jobset)


def test_a_column_of_units():
    jobset = load("Order,Op,Work center,Duration,Unit\nA,10,M1,1.5,H\nA,20,M1,20,MIN\n")
    assert times(jobset) == [90, 20]


@pytest.mark.parametrize(
    ("cell", "separator", "words"),
    [
        ("1,200", ",", "could be 1.2 or 1200"),
        ("1,200", ";", "could be 1.2 or 1200"),
        ("1.200", ";", "could be 1.2 or 1200"),
        ("2 h", ",", "other times have no unit"),
        ("-3", ",", "negative"),
        ("nan", ",", "not a number"),
        ("inf", ",", "not a number"),
        ("1_000", ",", "not a number"),
        ("6²", ",", "not a number"),
        ("5-7", ",", "not a number"),
        ("12 kg", ",", "not a number"),
        ("1e999", ",", "above the limit"),
        ("100000001", ",", "above the limit"),
        ("01.05.2027", ";", "is a date"),
        ("05-Jan", ",", "is a date"),
        ("#DIV/0!", ",", "spreadsheet error"),
    ],
)
def test_what_is_not_a_clear_time_is_refused(cell, separator, words):
    (problem,) = refusal(table(["6", cell, "7"], separator=separator)).problems
    assert problem.startswith(f"Line 3, column D (J1 operation 1 on M1): the time '{cell}'")
    assert words in problem
