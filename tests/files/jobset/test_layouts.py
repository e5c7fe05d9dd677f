"""The three layouts, and the rows that real tables have besides their data."""

import pytest

from scheduler import InputError
from scheduler.files import jobset_from_tables, load_plant
from tests.files.makers import CLEAN, HEADER, ROUTES, load, notices, refusal, routes

MATRIX = "job,operation,tool,M1,M2\nJ1,1,T1,6,7\nJ1,2,T2,,12\nJ2,1,T2,9,\n"


@pytest.mark.parametrize(
    "header",
    [
        "Machine,Time,Alt Machine 1,Alt Time 1",
        "Machine 1,Time 1,Machine 2,Time 2",
        "Machine,Time,Machine,Time",
        "Machine A,Time A,Machine B,Time B",
        "Machine,Time,Alternates,",
        "Machine,Time",
        "Machine,Time,Machine.1,Time.1",
        "Primary machine,Time,Alternate machine,Alternate time",
        "Primary,Time (min),Alt 1,Time (min)",
        "1st machine,Run time,2nd machine,2nd time",
        "Primary,,Alternate,\n,,,Machine,Time,Machine,Time",
    ],
)
def test_alternates_in_columns(header):
    body = "J1,1,T1,M1,6,M2,7\nJ1,2,T2,M2,12,-,-\nJ2,1,T2,M1,9\n"
    assert routes(load(f"Part,Op,Tool,{header}\n{body}")) == ROUTES


def test_alternates_are_paired_and_ordered_by_their_numbers():
    text = (
        "Job,Op,Alt machine 2,Alt machine 1,Machine,Time,Alt time 1,Alt time 2\nJ,1,C,B,A,1,2,3\n"
    )
    assert routes(load(text)) == ["J 1 A=1 B=2 C=3"]


def test_alternates_that_share_a_time():
    jobset = load("Job,Op,Machine,Alt machine,Time\nJ1,1,M1,M2,6\nJ1,2,M1,,7\n")
    assert routes(jobset) == ["J1 1 M1=6 M2=6", "J1 2 M1=7"]
    assert "Every alternate takes the time" in notices(jobset)


def test_alternates_listed_in_one_cell():
    text = 'Job,Op,Machines,Time\nJ1,1,"M1, M2",6\nJ1,2,M1/M2,7/8\nJ1,3,DMU 50/5,9\n'
    assert routes(load(text)) == ["J1 1 M1=6 M2=6", "J1 2 M1=7 M2=8", "J1 3 DMU 50/5=9"]


def test_an_alternate_with_its_own_tool_must_agree():
    text = "Job,Op,Machine 1,Tool 1,Time 1,Machine 2,Tool 2,Time 2\nJ1,1,M1,T1,6,M2,T1,7\n"
    assert routes(load(text)) == ROUTES[:1]
    assert "'T9' here, but 'T1'" in str(refusal(text.replace("M2,T1", "M2,T9")))


def test_two_tool_columns_are_two_tools():
    assert routes(load("Job,Op,Tool 1,Tool 2,Machine,Time\nJ,1,A,B,M,6\n")) == ["J 1 A+B M=6"]


def test_a_ticked_row_is_the_primary():
    text = "Job,Op,Machine,Time,Primary\nJ1,1,M1,6,N\nJ1,1,M2,7,Y\n"
    assert routes(load(text)) == ["J1 1 M2=7 M1=6"]


def test_a_matrix_lists_its_machines():
    jobset = load(MATRIX)
    assert routes(jobset) == ROUTES
    assert "machines M1, M2." in notices(jobset)


@pytest.mark.parametrize(
    ("header", "machines"),
    [
        ("Machine 1,Machine 2", ("Machine 1", "Machine 2")),
        ("Machine C,Machine D", ("Machine C", "Machine D")),
        ("M1 (min),M2 (min)", ("M1", "M2")),
        ("Time on Lathe,Mill time", ("Lathe", "Mill")),
        ("Mill (H),Mill (V)", ("Mill (H)", "Mill (V)")),
        ("101,102", ("101", "102")),
        ("TL-1,Batch oven", ("TL-1", "Batch oven")),
        ("Machines,\n,,,M1,M2", ("M1", "M2")),
        ("Processing time,\n,,,1,2", ("1", "2")),
    ],
)
def test_machine_headers(header, machines):
    assert load(MATRIX.replace("M1,M2", header)).machines == machines


@pytest.mark.parametrize(
    "header",
    ["Quantity", "Qty", "Set-up", "Due date", "Priority", "Remarks", "Total", "Min", "Batch size"],
)
def test_headers_that_are_never_machines(header):
    jobset = load(f"job,operation,M1,{header},M2\nJ1,1,6,5,7\n")
    assert jobset.machines == ("M1", "M2")
    assert f"'{header}'" in notices(jobset)


@pytest.mark.parametrize("mark", ["-", "–", "n/a", "X"])
def test_marks_for_cannot(mark):
    assert routes(load(MATRIX.replace(",,", f",{mark},"))) == ROUTES


@pytest.mark.parametrize("number", [0, 9999])
def test_a_number_that_may_mean_cannot_is_a_time_with_a_notice(number):
    jobset = load(MATRIX.replace(",,", f",{number},"))
    assert routes(jobset)[1] == f"J1 2 T2 M1={number} M2=12"
    assert f"Line 3 (J1 operation 2): the {number} on M1" in notices(jobset)


@pytest.mark.parametrize("header", ["primary", "Primary machine", "Machine"])
def test_the_primary_comes_first_unless_its_cell_is_cleared(header):
    jobset = load(f"job,op,{header},M1,M2,M3\nJ1,1,m2,6,7,8\nJ1,2,M1,,7,8\nJ1,3,,6,7,\n")
    assert routes(jobset) == ["J1 1 M2=7 M1=6 M3=8", "J1 2 M2=7 M3=8", "J1 3 M1=6 M2=7"]


def test_a_matrix_without_operations_takes_the_order_of_its_rows():
    assert routes(load("Job,M1,M2\nJ1,6,\nJ1,,7\n")) == ["J1 1 M1=6", "J1 2 M2=7"]


@pytest.mark.parametrize(
    "text",
    [
        MATRIX + "Total,,,15,19\n",
        MATRIX + "Total,4,,15,19\n",
        MATRIX + ",,Sum,15,19\n",
        MATRIX.replace("J2", "J1,Subtotal,,6,19\nJ2"),
        CLEAN + "Grand total,,,,34\n",
        CLEAN + "Total,5,,,34\n",
        CLEAN.replace("J2", "J1 Total,,,,25\nJ2"),
    ],
)
def test_totals_are_left_out_with_a_notice(text):
    jobset = load(text)
    assert routes(jobset) == ROUTES
    assert "row of totals" in notices(jobset)


@pytest.mark.parametrize("text", [CLEAN, MATRIX])
def test_a_job_can_be_called_total(text):
    assert load(text.replace("J2", "Total")).jobs == ("J1", "Total")


@pytest.mark.parametrize(
    "body",
    [
        "J1,1,T1,M1,6\n,1,T1,M2,7\n,2,T2,M2,12\nJ2,1,T2,M1,9\n",
        "J1,1,T1,M1,6\n,,,M2,7\n,2,T2,M2,12\nJ2,1,T2,M1,9\n",
        "J1\n,1,T1,M1,6\n,1,T1,M2,7\n,2,T2,M2,12\nJ2,,,,\n,1,T2,M1,9\n",
        f"J1,1,T1,M1,6\n,1,T1,M2,7\nPage 2\n{HEADER},2,T2,M2,12\nJ2,1,T2,M1,9\n",
        "J1,1,T1,M1,6\nJ1,1,T1,M2,7\nJ1,2,T2,M2,12\nJ2,1,T2,M1,9\nPrinted:,1 March\n",
        "J1,1,T1,M1,6\nJ1,1,T1,M2,7\nJ1,2,T2,M1,-\nJ1,2,T2,M2,12\nJ2,1,T2,M1,9\n",
        "J1,1,T1,M1,8\nJ1,1,T1,M2,7\nj1,1,t1,m1,6\nJ1,2,T2,M2,12\nJ2,1,T2,M1,9\n",
    ],
    ids=["blank job", "blank operation", "job above", "pages", "footer", "dash", "machine twice"],
)
def test_untidy_rows_give_the_clean_result_and_a_notice(body):
    jobset = load(HEADER + body)
    assert routes(jobset) == ROUTES
    assert "Line " in notices(jobset)


@pytest.mark.parametrize("right", ["J2,1,M2,5", "J1,2,M2,5"])
def test_tables_side_by_side_are_refused(right):
    text = f"job,op,machine,time,,job,op,machine,time\nJ1,1,M1,4,,{right}\n"
    assert "two tables side by side" in str(refusal(text))


@pytest.mark.parametrize(
    ("headers", "cells", "route"),
    [
        ("job,op,machine,time", "J1,1,M2,5", "J1 1 M1=4 M2=5"),
        ("job,due date", "J7,30", "J1 1 M1=4"),
    ],
    ids=["the same operation", "a list beside the table"],
)
def test_a_second_job_column_need_not_start_a_second_table(headers, cells, route):
    assert routes(load(f"job,op,machine,time,,{headers}\nJ1,1,M1,4,,{cells}\n")) == [route]


def test_a_full_column_of_a_matrix_is_questioned_unless_it_is_named_like_the_machines():
    text = "job,operation,tool,M1,M2,{}\nJ1,1,T1,6,7,2\nJ1,2,T2,,12,2\nJ2,1,T2,9,,1\n"
    assert "'Stueck' has a number in every row" in notices(load(text.format("Stueck")))
    assert "every row" not in notices(load(text.format("M3")))


def test_ditto_marks():
    text = "Job\tOp\tTool\tMachine\tTime\nJ1\t1\tT1\tM1\t6\n〃\t〃\t〃\tM2\t7\n"
    assert routes(load(text)) == ROUTES[:1]


def test_numbered_operations_run_by_number_and_others_by_row():
    jobset = load(
        HEADER + "A,Op 10,,M,1\nB,Tap M6,,M,2\nA,Op 5,,M,3\nB,Drill 8,,M,4\nA,Op 10,,N,5\n"
    )
    assert routes(jobset) == ["A Op 5 M=3", "A Op 10 M=1 N=5", "B Tap M6 M=2", "B Drill 8 M=4"]
    assert "order of their rows" in notices(jobset)


def test_names_stay_as_typed():
    assert routes(load(HEADER + "007,010,NA,1e3,6\n")) == ["007 010 NA 1e3=6"]


def test_a_dash_is_no_tool():
    assert load(CLEAN.replace("T1", "-")).tools == ("T2",)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("T1", "0", "For no tool, leave the cell empty"),
        ("J1,1", "J1,3a", "order of their rows: '3a', '2'"),
        ("T1", "none", "For no tool, leave the cell empty"),
        ("T1", "T1/T2", "Join tools with '+'"),
        ("J2,1,T2,M1", "J2,1,T2,M-01", "look alike"),
        ("T1", "#N/A", "spreadsheet error"),
        ("J1,2", "〃,2", "If it means the one above"),
        ("J2", "4.50012E+11", "several jobs may have become one"),
    ],
)
def test_doubtful_names_get_a_notice(old, new, words):
    assert words in notices(load(CLEAN.replace(old, new)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            HEADER + "J,Mill,,M1,1\nJ,Drill,,M1,1\nJ,Mill,,M2,1\n",
            "Line 4 (J operation Mill): it was",
        ),
        (HEADER + "J,1,,M1,1\n,2,,M1,1\n,1,,M2,1\n", "Line 4 (J operation 1): it was in line 2"),
        (CLEAN.replace("T1,M2", "T9,M2"), "(J1 operation 1): the tool is 'T9' here, but 'T1'"),
        (CLEAN + "J2,1,T2,M2,8\nJ2,,T2,M3,7\n", "Line 7, column B: the operation is missing"),
        (CLEAN.replace("T1", "T1+"), "no tool beside it"),
        (CLEAN.replace("T1", "T1+t1"), "names a tool twice"),
        (CLEAN.replace("J2", "J" * 201), "longer than 200"),
        (CLEAN.replace("J1,1,T1,M1", ",1,T1,M1"), "Line 2, column A: the job is missing"),
        (MATRIX + "J2,1,T2,,4\n", "Line 5 (J2 operation 1): it is also in line 4"),
        ("job,op,Saw,Mill\nJ1,1,6,tbd\n", "on Mill): the time 'tbd'"),
        (MATRIX + "J2,2,T2,,\n", "Line 5 (J2 operation 2): no machine can do it"),
        (MATRIX + ",,,15,19\n", "Line 5, column B: the operation is missing"),
    ],
)
def test_bad_cells_are_named_and_stay_bad_in_the_editor(text, words):
    assert words in str(refusal(text))
    matrix = load_plant(text.encode(), "jobs.csv").matrix
    with pytest.raises(InputError):
        jobset_from_tables(matrix)


def test_all_bad_cells_come_at_once_and_can_be_mended():
    text = HEADER + "J1,1,T1,M1,-6\nJ1,1,T1,M2,7\nJ1,2,T2,M2,tbd\nJ2,1,T2,,9\n"
    plant = load_plant(text.encode(), "jobs.csv")
    assert [problem[:6] for problem in plant.problems] == ["Line 2", "Line 4", "Line 5"]
    assert plant.matrix == [
        ["job", "operation", "tool", "primary", "?", "M1", "M2"],
        ["J1", "1", "T1", "M1", "", "-6", "7"],
        ["J1", "2", "T2", "M2", "", "", "tbd"],
        ["J2", "1", "T2", "?", "9 on which machine?", "", ""],
    ]
    plant.matrix[1][5], plant.matrix[2][6], plant.matrix[3][4:6] = "6", "12", ["", "9"]
    assert routes(jobset_from_tables(plant.matrix)) == ROUTES


def test_errors_are_capped():
    error = refusal(HEADER + "".join(f"J{job},1,,M1,soon\n" for job in range(100)))
    assert len(error.problems) == 21
    assert "80 more" in error.problems[-1]


def test_times_under_no_header_are_not_dropped():
    assert "no header" in str(refusal(MATRIX.replace("M1,M2", "M1,")))


def test_a_blank_tool_is_not_filled_from_above_and_says_so():
    jobset = load(HEADER + "J1,1,T1,M1,6\n,2,,M1,7\n")
    assert routes(jobset) == ["J1 1 T1 M1=6", "J1 2 M1=7"]
    assert "Line 3 takes its job from above, but not its tool" in notices(jobset)


def test_a_machine_that_is_first_used_far_down():
    rows = "".join(f"J{job},1,5,\n" for job in range(1_500))
    assert load(f"job,op,Lathe,Saw\n{rows}Last,1,,5\n").machines == ("Lathe", "Saw")
