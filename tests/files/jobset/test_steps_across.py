import pickle

import pytest

from tests.files.makers import load, offers, refusal, routes, table

ROWS = " / A,Saw,5,Mill,6 / B,Mill,7,Saw,8"
STEPS = ["A 1 Saw=5", "A 2 Mill=6", "B 1 Mill=7", "B 2 Saw=8"]
ALTERNATES = ["A 1 Saw=5 Mill=6", "B 1 Mill=7 Saw=8"]
ORDER = [["", "O1", "O2"], ["A", "Saw", "Mill"], ["B", "Mill", "Saw"]]
TIMES = [["", "O1", "O2"], ["A", 5, 6], ["B", 7, 8]]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op 1 Machine,Op 1 Time,Op 2 Machine,Op 2 Time" + ROWS,
        "Order,Step1_Resource,Step1_Duration,Step2_Resource,Step2_Duration" + ROWS,
        "Job,Machine Op10,Time Op10 (h),Machine Op20,Time Op20 (h)" + ROWS,
        "Job,Op1,Time1,Op2,Time2" + ROWS,
        "Job,First operation,Duration,Second operation,Duration" + ROWS,
        "Job,Step 1,,Step 2, / ,Machine,Time,Machine,Time" + ROWS,
        ",Stage 1,Stage 1,Stage 2,Stage 2 / Part,Resource,Minutes,Resource,Minutes" + ROWS,
        "Job,Machine,Time,Machine,Time / ,Step 1,,Step 2," + ROWS,
        ",Machine,Time,Machine,Time / Job,Op 1,Op 1,Op 2,Op 2" + ROWS,
        "Job,Route,Times / A,Saw-Mill,5-6 / B,Mill-Saw,7-8",
        "Job,Op 1,Op 2 / A,Saw (5),Mill (6) / B,Mill (7),Saw (8)",
        "Job,Route,Times / A,Saw > Mill,5;6 / B,Mill > Saw,7;8",
        "Job,Machine sequence,Times / A,[Saw Mill],[5 6] / B,[Mill Saw],[7 8]",
        "Job,Routing / A,Saw(5) -> Mill(6) / B,Mill(7) -> Saw(8)",
        "Times (h),O1,O2 / A,5,6 / B,7,8 / Machines,O1,O2 / A,Saw,Mill / B,Mill,Saw",
        "Job,Saw,Mill / A,5,6 / B,8,7 /  / Job,Op 1,Op 2 / A,Saw,Mill / B,Mill,Saw",
        "Sequence / Job,Saw,Mill / A,1,2 / B,2,1 / Times / Job,Saw,Mill / A,5,6 / B,8,7",
        "Job,Op 1,Op 2,,Job,Op 1,Op 2 / A,Saw,Mill,,A,5,6 / B,Mill,Saw,,B,7,8",
        ",Machines,,Times, / Job,1,2,1,2 / A,Saw,Mill,5,6 / B,Mill,Saw,7,8",
    ],
)
def test_headers_that_say_steps(text):
    jobset = load(table(text))
    assert (routes(jobset), jobset.doubts) == (STEPS, ())


def test_a_step_may_have_a_name_a_tool_and_an_alternate():
    text = table(
        ",Op 1,,,,,Op 2,, / Job,Machine,Time,Alt machine,Alt time,Tool,Operation,Machine,Time"
        " / A,Saw,5,Mill,6,T1,Face,Mill,2 / B,Mill,7,,,,,,"
    )
    assert routes(load(text)) == ["A 1 T1 Saw=5 Mill=6", "A 2 (Face) Mill=2", "B 1 Mill=7"]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Machine 1,Time 1,Machine 2,Time 2" + ROWS,
        "Job,1st machine,1st time,2nd machine,2nd time" + ROWS,
        "Job,Machine,Time,Machine,Time" + ROWS,
        "Job,Machine 1,Machine 2,Time 1,Time 2 / A,Saw,Mill,5,6 / B,Mill,Saw,7,8",
    ],
)
def test_bare_pairs_are_a_doubt(text):
    jobset = load(table(text))
    assert routes(jobset) == ALTERNATES
    assert "--across steps" in jobset.doubts[0]
    for answer, expected in ("steps", STEPS), ("alternates", ALTERNATES):
        settled = load(table(text), across=answer)
        assert (routes(settled), settled.doubts) == (expected, ())


@pytest.mark.parametrize(
    "text",
    [
        "Job,M1,T1,M2,T2" + ROWS,
        "Job,Machines,Times / A,Saw;Mill,5;6 / B,Mill;Saw,7;8",
        "Job,Machines / A,Saw:5;Mill:6 / B,Mill:7;Saw:8",
    ],
)
def test_without_an_earlier_reading_a_doubt_is_a_refusal(text):
    assert "--across steps" in str(refusal(table(text)))
    assert routes(load(table(text), across="steps")) == STEPS
    assert routes(load(table(text), across="alternates")) == ALTERNATES


@pytest.mark.parametrize(
    "text",
    [
        "Job,Machine,Time,Alt machine,Alt time" + ROWS,
        ",Option 1,,Option 2, / Job,Machine,Time,Machine,Time" + ROWS,
        "Job,Op,M1,T1,M2,T2 / A,1,Saw,5,Mill,6 / B,1,Mill,7,Saw,8",
    ],
)
def test_headers_that_say_alternates(text):
    jobset = load(table(text))
    assert (routes(jobset), jobset.doubts) == (ALTERNATES, ())


@pytest.mark.parametrize("corner", ["Job", "", "Job\\Machine"])
def test_a_flow_line_passes_by_blanks_and_zeros(corner):
    text = table(f"{corner},Saw,Lathe,Mill / A,5,0,6 / B,,7,8")
    assert "--across steps" in load(text).doubts[0]
    assert routes(load(text, across="steps")) == [*STEPS[:2], "B 1 Lathe=7", "B 2 Mill=8"]


def test_a_doubt_carries_its_answers():
    (doubt,) = load(table("Job,Saw,Mill / A,5,6")).doubts
    assert (doubt.kind, doubt.confirm.value, offers(doubt)) == ("across", "alternates", ["steps"])
    assert vars(pickle.loads(pickle.dumps(doubt))) == vars(doubt)


@pytest.mark.parametrize(
    "text",
    [
        "Machine,J1,J2 / Cutting,5,7 / Welding,6,8",
        ",J1,J2,Total / Cutting,5,7,12 / Welding,6,8,14 / Total,11,15,26",
        "J1,J2,Machine,Remarks / 5,7,Cutting,new / 6,8,Welding,",
        "Job,Cutting time,Welding time / J1,5,6 / J2,7,8",
    ],
)
def test_a_flow_line_that_was_never_read_before_is_asked_about(text):
    assert offers(refusal(table(text)).problems[0]) == ["alternates", "steps"]
    steps = ["J1 1 Cutting=5", "J1 2 Welding=6", "J2 1 Cutting=7", "J2 2 Welding=8"]
    assert routes(load(table(text), across="steps")) == steps


def test_a_turned_flow_line_names_the_files_own_cells():
    text = table("Machine (h),J1,J2 / Saw,5,7 / Mill,6,soon / Oven,1,2")
    assert "Line 3, column C" in str(refusal(text, across="steps"))
    assert load(text.replace("soon", "8"), across="steps").unit == "hours"


def test_a_list_of_pairs_under_operations_is_a_route():
    rows = 'A,"[(0, 3), (1, 2)]"\nB,"[(1, 4)]"\n'
    assert routes(load(f"Job,Operations\n{rows}")) == ["A 1 0=3", "A 2 1=2", "B 1 1=4"]
    assert "--across steps" in str(refusal(f"Job,Task\n{rows}"))
