"""Set-up, times per piece, rates, waits and families."""

import pytest

from scheduler.files import jobset_from_tables, jobset_to_matrix, table_csv
from tests.files.makers import load, notices, one_step, refusal, routes, table, times, xlsx


@pytest.mark.parametrize(
    ("header", "cell", "work", "unit"),
    [
        ("Hours per piece", "0.0184", 55.2, "hours"),
        ("Cycle time (s)", "2", 6000, "seconds"),
        ("Run (min/pc)", "2", 6000, "minutes"),
        ("Time each", "2", 6000, None),
        ("unit_processing_time", "2", 6000, None),
        ("Hours per 100", "5", 150, "hours"),
        ("Units per hour", "60", 50, "hours"),
        ("Rate (pcs/min)", "7", 428.571, "minutes"),
        ("Time per batch", "9", 9, None),
        ("Total time", "9", 9, None),
    ],
)
def test_the_header_says_what_a_time_is_for(header, cell, work, unit):
    jobset = one_step(f"{header},Qty", f"{cell},3000")
    assert (times(jobset), jobset.unit, jobset.doubts) == ([work], unit, ())


def test_quantities_beside_a_time_of_unknown_kind_are_a_doubt():
    jobset = one_step("Time,Qty", "2,30")
    assert times(jobset) == [2]
    assert "--per-piece" in jobset.doubts[0]
    assert jobset.doubts[0].kind == "per_piece"
    assert times(one_step("Time,Qty", "2,30", per_piece=True)) == [60]
    assert times(one_step("te,Qty", "2,30", columns={"time_per_piece": "te"})) == [60]
    assert not one_step("Time,Qty", "2,30", per_piece=False).doubts


@pytest.mark.parametrize(
    ("headers", "work", "unit"),
    [
        ("Time,Setup", 5, None),
        ("Run (h),Set-up time (min)", 182, "minutes"),
        ("Run (min),SetupHrs", 123, "minutes"),
        ("Run (h),Setup", 5, "hours"),
        ("Time incl. setup,Setup", 3, None),
        ("Total time,Setup time", 3, None),
        ("Time,Setup cost", 3, None),
    ],
)
def test_a_set_up_is_added_unless_the_time_is_a_total(headers, work, unit):
    jobset = one_step(headers, "3,2")
    assert (times(jobset), jobset.unit) == ([work], unit)
    assert headers.split(",")[1] in notices(jobset)


def test_a_set_up_can_be_left_out():
    assert times(one_step("Time,Setup", "3,2", columns={"setup": ""})) == [3]


def test_each_alternate_may_have_its_own_set_up():
    text = "Job,Op,Machine 1,Setup 1,Time 1,Machine 2,Setup 2,Time 2 / A,1,M1,1,10,M2,2,20"
    assert times(load(table(text))) == [11, 22]


@pytest.mark.parametrize(
    ("header", "first", "second"), [("Setup", "yes", "2"), ("Wait", "1", "2"), ("Family", "F", "G")]
)
def test_a_column_that_cannot_be_used_is_left_out_with_a_doubt(header, first, second):
    jobset = load(table(f"Job,Op,Machine,Time,{header} / A,1,M1,3,{first} / A,1,M2,4,{second}"))
    assert jobset == load(table("Job,Op,Machine,Time / A,1,M1,3 / A,1,M2,4"))
    assert "left out" in jobset.doubts[0]


def test_waits_and_families():
    (step,) = one_step("Time (min),Cooling time (h),Part family", "3,2,Steel").operations
    assert (step.wait, step.family) == (120, "Steel")


def test_a_rate_of_0_is_refused():
    text = table("Job,Op,Machine,Pieces per hour / A,1,Saw,0")
    assert "'0' is a rate at which nothing gets done" in str(refusal(text))


@pytest.mark.parametrize(
    "header", ["Hourly rate", "Machine cost (h)", "Lead time", "No of machines"]
)
def test_a_count_a_rate_or_a_cost_is_never_the_time(header):
    assert "recognised as the time" in str(refusal(table(f"Job,Op,Machine,{header} / A,1,Saw,5")))


@pytest.mark.parametrize(
    "headers",
    [
        "Customer Order,Process Position,Capable Equipment,Avg. processing time [sec]",
        "job_id,op_idx,candidate_machine,proc_time_minutes",
        "JobID,OperationID,EligibleMachineIDs,NominalDuration",
        "Job,Op,Machine Allocated,Time Needed (Hrs)",
    ],
)
def test_headers_are_understood_by_their_words(headers):
    assert routes(load(table(f"{headers} / A,1,Saw,5 / A,2,Mill,6"))) == ["A 1 Saw=5", "A 2 Mill=6"]


@pytest.mark.parametrize(
    ("header", "ids", "steps"),
    [
        ("Task", "J1-2 J1-1 J2-1", "J1 1,J1 2,J2 1"),
        ("ID", "J1O2 J1O1 J2O1", "J1 O1,J1 O2,J2 O1"),
        ("Job", "A_Op2 A_Op1 B_Op1", "A Op1,A Op2,B Op1"),
        ("Job/Op", "WO-7/20 WO-7/10 WO-8/10", "WO-7 10,WO-7 20,WO-8 10"),
    ],
)
def test_ids_split_into_job_and_operation(header, ids, steps):
    text = f"{header},Machine,Time\n" + "".join(f"{each},M1,5\n" for each in ids.split())
    assert routes(load(text)) == [f"{step} M1=5" for step in steps.split(",")]


def test_jobs_with_a_dash_are_not_split():
    assert load(table("Job,M1,M2 / 27-1,5,6 / 27-2,7,8")).jobs == ("27-1", "27-2")


def test_operations_written_with_a_point_run_by_their_numbers():
    text = table("Job,Op,Machine,Time / A,10.0,M1,5 / A,5.0,M1,4 / A,10.0,M2,6")
    assert routes(load(text)) == ["A 5.0 M1=4", "A 10.0 M1=5 M2=6"]
    stored = [
        ["job", "operation", "tool", "primary", "M1"],
        *(["A", n, "", "", "1"] for n in ("10.0", "5.0")),
    ]
    assert routes(jobset_from_tables(stored)) == ["A 10.0 M1=1", "A 5.0 M1=1"]


def test_the_editors_matrix_carries_all_of_it():
    text = table(
        "Job,Op,Machine,Time per piece,Setup,Family,Wait / A,1,wait,0.0184,30,F,5"
        " / A,1,setup,2,10,F, / A,2,wait,3,20,,"
    )
    jobset = load(text)
    matrix = jobset_to_matrix(jobset)
    assert matrix == [
        ["job", "operation", "tool", "family", "wait", "setup", "per", "primary", "setup", "wait"],
        ["A", "1", "", "F", "5", "", "piece", "wait", "10 + 2", "30 + 0.0184"],
        ["A", "2", "", "", "", "20", "piece", "wait", "", "3"],
    ]
    assert jobset_from_tables(matrix) == load(table_csv(matrix)) == jobset


@pytest.mark.parametrize(
    "names", [("Demand", "Routings"), ("Open jobs", "BOM"), ("Sheet1", "Sheet2")]
)
def test_orders_and_routings_under_any_names(names):
    orders = [["Sales order", "Item", "Qty"], ["SO-1", "P1", 3], ["SO-2", "P1", 6]]
    routings = [["Item", "Step", "Resource", "Minutes per unit"], ["P1", 10, "Saw", 2]]
    jobset = load(xlsx(dict(zip(names, (orders, routings), strict=True))))
    assert routes(jobset) == ["SO-1 10 Saw=6", "SO-2 10 Saw=12"]


def test_a_sheet_of_stock_is_no_orders():
    routings = [["Item", "Step", "Resource", "Minutes per unit"], ["P1", 10, "Saw", 2]]
    jobset = load(xlsx({"Stock": [["Item", "Qty"], ["P1", 3]], "Routings": routings}))
    assert routes(jobset) == ["P1 10 Saw=2"]
