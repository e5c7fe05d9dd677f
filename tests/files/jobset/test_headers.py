"""Which column is which."""

import pytest

from tests.files.makers import (
    CLEAN,
    HEADER,
    ROUTES,
    load,
    notices,
    recognised,
    refusal,
    routes,
    unclear,
)

BODY = CLEAN.removeprefix(HEADER)


def with_column(header, *values, text=CLEAN):
    cells = zip(text.splitlines(), (header, *values), strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in cells)


@pytest.mark.parametrize(
    "header",
    [
        "JOB,OPERATION,TOOL,MACHINE,TIME",
        "Part,Op No,Tool,Work center,Duration",
        "Order,Op. no.,Tool ID,Work Centre,Run time (min)",
        "Job ID,Step,Tool(s),Resource,Processing time [h]",
        "job_id,operation_id,tool_id,machine_id,processing_time_min",
        "JobNumber,OpSeq,ToolCode,MachineName,CycleTime",
        "JOBID,OPNO,TOOLNO,MACHINEID,PROCTIME",
        "Work Order #,Op#,Tool required,M/C,Run Hrs",
        "Part number,Sequence,Tooling,Workstation,Minutes",
        "Production order,Routing step,Cutter,Machine no.,Time per piece (s)",
        "Item,Task,Tools,Equipment,Std hours",
        "Part name,Operation,Tool name,Machine,Total time",
        'Job,"Operation\nno.",Tool,Machine,"Time\n(min)"',
    ],
)
def test_usual_names(header):
    assert routes(load(f"{header}\n{BODY}")) == ROUTES


def test_any_order():
    text = "\n".join(",".join(reversed(line.split(","))) for line in CLEAN.splitlines())
    assert routes(load(text)) == ROUTES


def test_titles_and_an_offset_are_left_out_with_a_notice():
    text = "Routing list\nOrder:,17,Part:,shaft\n\n" + "".join(f",,{x}\n" for x in CLEAN.split())
    jobset = load(text)
    assert routes(jobset) == ROUTES
    assert "Routing list" in notices(jobset)


@pytest.mark.parametrize("units", [",,,,min", ",,,,[h]", ",-,,,-", ",-,,,min"])
def test_a_row_of_units(units):
    assert routes(load(f"{HEADER}{units}\n{BODY}")) == ROUTES


@pytest.mark.parametrize("name", ["", "Unnamed: 0", "#"])
def test_an_index_column_is_no_machine(name):
    jobset = load(f"{name},job,op,tool,M1,M2\n0,J1,1,T1,6,7\n1,J1,2,T2,,12\n2,J2,1,T2,9,\n")
    assert routes(jobset) == ROUTES


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Order qty", "'Order qty' was left out"),
        ("Lot size", "'Lot size' was left out"),
        ("Lead time", "Column 'Lead time' is not read"),
        ("Day", "Column 'Day' is not read"),
        ("Operation description", "Operation description"),
        ("Machine description", "Machine description"),
        ("Machine name", "not 'Machine name'"),
        ("Alternative", "Column 'Alternative' is not read"),
    ],
)
def test_an_extra_column_is_named(header, words):
    jobset = load(with_column(header, 5, 4, 3, 2))
    assert routes(jobset) == ROUTES
    assert words in notices(jobset)


def test_the_numbered_column_is_the_operation():
    text = "Job,Operation,Seq,Machine,Time\nJ1,Mill,30,M1,1\nJ1,Drill,20,M1,2\nJ1,Mill,10,M1,3\n"
    assert routes(load(text)) == ["J1 10 M1=3", "J1 20 M1=2", "J1 30 M1=1"]


def test_two_orders_for_one_part_are_two_jobs():
    jobset = load("Part,Order,Op,Machine,Time\nShaft,A,1,M1,6\nShaft,B,1,M1,7\n")
    assert jobset.jobs == ("A", "B")
    assert "read 'Part' as part" in notices(jobset)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_column("Cycle time", 1, 2, 3, 4), "any of 'time', 'Cycle time'"),
        (with_column("Time", 1, 2, 3, 4), "which time"),
        (with_column("Seq", 2, 2, 1, 1), "'operation' or 'Seq'"),
        ("Order,Part,Op,Machine,Time\nA,Shaft,1,M1,6\nA,Gear,1,M2,7\n", "'Order' or 'Part'"),
        ("Part,Order,Machine,Time\nP,1,M1,6\nP,2,M2,7\n", "'Order' could be the job or"),
        ("Part,Order,Op,Machine,Time\nP,1,Saw,M1,6\nQ,1,Cut,M2,7\n", "'Order' or 'Part'"),
        ("Job,Machine,Time\nJ1,M1,6\nJ1,M2,7\n", "steps or alternates"),
        ("Job,Op,Machine,Setup time\nJ1,1,M1,6\n", "recognised as the time"),
        ("Job,Op,Tool,Where,How long\nJ1,1,T1,M1,6\n", "recognised as the machine"),
        ("Job,Op,Where,How long\nJ1,1,1,6\nJ1,1,2,7\n", "recognised as the machine"),
        (with_column("Operation ID", 501, 502, 503, 504), "'operation' or 'Operation ID'"),
        ("Job,Op ID,Op,Machine,Time\nJ,5,1,M,1\nJ,6,1,N,1\nJ,7,2,M,1\n", "'Op ID' or 'Op'"),
        ("Job,Op,Maschine,Dauer\nJ1,1,1,6\nJ1,2,2,7\n", "recognised as the machine"),
        (CLEAN.replace("tool", "Werkzeug"), "what 'Werkzeug' holds"),
    ],
)
def test_what_could_be_read_two_ways_is_asked(text, words):
    assert words in str(refusal(text))


def test_unknown_headers_come_with_a_preview_and_can_be_assigned():
    text = "Plan KW 51\nAuftrag,Vorgang,Tool,Maschine,Dauer\n" + BODY
    shown = unclear(text)
    assert shown.headers == ["Auftrag", "Vorgang", "Tool", "Maschine", "Dauer"]
    assert shown.rows[0] == ["J1", "1", "T1", "M1", "6"]
    assert shown.meanings == ["", "", "tool", "", ""]
    columns = {"job": "auftrag", "operation": "Vorgang", "machine": "Maschine", "time": "Dauer"}
    assert routes(load(text, columns=columns)) == ROUTES


def test_a_table_without_a_header_is_assigned_by_letter_and_loses_no_row():
    headers = unclear(BODY).headers
    assert headers == [f"Column {letter}" for letter in "ABCDE"]
    columns = dict(zip(HEADER.strip().split(","), headers, strict=True))
    assert routes(load(BODY, columns=columns)) == ROUTES


def test_an_assignment_settles_two_times():
    text = with_column("Time", 1, 2, 3, 4)
    assert routes(load(text, columns={"time": "time (column E)"})) == ROUTES


def test_an_assignment_keeps_the_alternates_beside_it():
    text = "Teil,Op,Machine 1,Time 1,Machine 2,Time 2\nJ1,1,M1,6,M2,7\n"
    assert routes(load(text, columns={**recognised(text), "job": "Teil"})) == ["J1 1 M1=6 M2=7"]


def test_a_matrix_under_unknown_headers():
    columns = {"job": "Teil", "operation": "AG", "tool": "", "machine": "", "time": ""}
    assert routes(load("Teil,AG,Säge,Fräse\nJ1,1,6,7\n", columns=columns)) == [
        "J1 1 Säge=6 Fräse=7"
    ]


def test_no_operation_column_can_be_declared():
    jobset = load("Job,Machine,Time\nJ1,M1,6\nJ1,M2,7\n", columns={"operation": ""})
    assert routes(jobset) == ["J1 1 M1=6", "J1 2 M2=7"]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"time": "Dauer"}, "no column 'Dauer'"),
        ({"colour": "job"}, "not a field"),
        ({"job": "job", "tool": "job"}, "assigned twice"),
    ],
)
def test_a_wrong_assignment(columns, words):
    assert words in str(refusal(CLEAN, columns=columns))


def test_other_tables_are_told_from_a_job_set():
    schedule = "job,operation,machine,tool,start,end,duration\nJ1,1,M1,T1,0,6,6\n"
    assert "is a schedule" in str(refusal(schedule))
    assert "availability table" in str(refusal("type,name,copies\ntool,T1,2\n"))


def test_planned_dates_do_not_make_a_routing_a_schedule():
    text = with_column("End", *["2027-03-02"] * 4, text=with_column("Start", *["2027-03-01"] * 4))
    assert routes(load(text)) == ROUTES


def test_a_row_of_data_is_not_taken_for_the_header():
    text = "Auftrag,Vorgang,Werkzeug,Maschine,Dauer\nJ1,1,Tool 4,Machine 1,6\n"
    assert unclear(text).headers[0] == "Auftrag"


def test_an_assignment_keeps_alternates_under_repeated_headers():
    text = "Teil,Op,Machine,Time,Machine,Time\nJ1,1,M1,6,M2,7\n"
    assert routes(load(text, columns={**recognised(text), "job": "Teil"})) == ["J1 1 M1=6 M2=7"]
