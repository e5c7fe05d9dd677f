"""What counts as an operation's alternates: lists, work centres, repeated rows and zeros."""

import pytest

from scheduler.files import jobset_from_tables
from tests.files.makers import HEADER, load, notices, refusal, routes, table, xlsx

BOTH = ["A 1 Saw=5 Mill=6", "A 2 Mill=7"]
TWO_SAWS = ["A 1 Saw 1=5 Saw 2=5", "A 2 Mill=6"]


@pytest.mark.parametrize(
    "text",
    [
        "Machine,Time / A,1,Saw;Mill,5;6 / A,2,Mill,7",
        "Machine,Time / A,1,Saw or Mill,5/6 / A,2,Mill,7",
        'Machine,Time / A,1,"Saw, Mill","5, 6" / A,2,Mill,7',
        "Machines,Times / A,1,[Saw Mill],[5 6] / A,2,[Mill],[7]",
        """Machines,Times / A,1,"['Saw', 'Mill']","[5.0, 6.0]" / A,2,['Mill'],[7]""",
        'Options / A,1,"Saw:5, Mill:6" / A,2,Mill:7',
        "Machine (time) / A,1,Saw(5) Mill(6) / A,2,Mill(7)",
        "Machines and times / A,1,Saw=5; Mill=6 / A,2,Mill=7",
        """Machines / A,1,"{'Saw': 5, 'Mill': 6}" / A,2,{'Mill': 7}""",
        'Alternatives / A,1,"[(Saw, 5), (Mill, 6)]" / A,2,"[(Mill, 7)]"',
    ],
)
def test_a_list_in_a_cell(text):
    jobset = load(table(f"Job,Op,{text}"))
    assert (routes(jobset), jobset.doubts) == (BOTH, ())


@pytest.mark.parametrize("name", ["DMU 50/5", "Paint & Dry", "Mill, 5-axis", "Big Mill", "M/C One"])
def test_a_name_that_is_no_list(name):
    jobset = load(table(f'Job,Op,Machine,Time / A,1,"{name}",5 / A,2,Mill,7'))
    assert (jobset.machines, jobset.doubts) == ((name, "Mill"), ())


def test_a_list_that_nothing_bears_out_is_a_doubt():
    text = table("Job,Op,Machine,Time / A,1,Cut/Weld,5")
    assert "--lists alternates" in load(text).doubts[0]
    assert load(text, lists="alternates").machines == ("Cut", "Weld")
    assert load(text.replace("/", ";"), lists="names").machines == ("Cut;Weld",)


def test_one_time_for_a_list_is_not_split():
    text = table('Job,Op,Machine,Time / A,1,Saw;Mill,"5,5"')
    assert routes(load(text)) == ["A 1 Saw=5.5 Mill=5.5"]
    assert "'n/a' is not a number" in str(refusal(text.replace("5,5", "n/a")))


def test_lists_of_unequal_length_are_refused():
    assert "'[5 6]' is not a number" in str(
        refusal(table("Job,Op,Machine,Time / A,1,[1 2 3],[5 6]"))
    )


def test_the_products_own_forms_keep_their_meaning():
    expected = ["A 1 Lathe;Saw=0 Mill=4", "A 2 Lathe;Saw=3 Mill=0"]
    rows = table("A,1,,Lathe;Saw,0 / A,1,,Mill,4 / A,2,,Lathe;Saw,3 / A,2,,Mill,0")
    matrix = table("job,operation,tool,primary,Lathe;Saw,Mill / A,1,,,0,4 / A,2,,,3,0")
    edited = jobset_from_tables([row.split(",") for row in matrix.splitlines()])
    for jobset in load(HEADER + rows), load(matrix), edited:
        assert (routes(jobset), jobset.doubts) == (expected, ())


@pytest.mark.parametrize(
    "headers",
    [
        "Work centre,Machines",
        "Work centre,# machines",
        "workstation,machine_count",
        "Resource,NumMachines",
        "Machine group,Machines available",
        "Machine type,Number of parallel machines",
    ],
)
def test_a_work_centre_becomes_its_machines(headers):
    assert routes(load(table(f"Job,Op,{headers},Time / A,1,Saw,2,5 / A,2,Mill,1,6"))) == TWO_SAWS


def test_work_centres_on_a_sheet_of_their_own():
    routing = [["Job", "Op", "Work centre", "Time"], ["A", 1, "Saw", 5], ["A", 2, "Mill", 6]]
    centres = [["Work centre", "Count"], ["Saw", 2], ["Laser", 3]]
    assert routes(load(xlsx({"Centres": centres, "Routing": routing}))) == TWO_SAWS


@pytest.mark.parametrize(
    ("count", "words"), [("3", "not the number that Saw has"), ("x", "no number")]
)
def test_counts_that_cannot_be_used_are_a_doubt(count, words):
    jobset = load(table(f"Job,Op,Machine,Machine count,Time / A,1,Saw,2,5 / A,2,Saw,{count},6"))
    assert jobset.machines == ("Saw",)
    assert words in jobset.doubts[0]


def test_a_count_stays_within_the_limit():
    assert "200 machines" in str(refusal(table("Job,Op,Machine,Machine count,Time / A,1,S,201,5")))


def test_named_steps_that_share_a_number_are_all_kept():
    text = table(
        "Job,Seq,Operation,Machine,Time / A,2,Pack,Bench,1 / A,1,Cut,Saw,5 / A,1,Face,Mill,4"
        " / A,1,Cut,Laser,3"
    )
    assert routes(load(text)) == ["A 1 (Cut) Saw=5 Laser=3", "A 1 (Face) Mill=4", "A 2 Bench=1"]
    assert routes(load(text, repeats="alternates"))[0] == "A 1 Saw=5 Mill=4 Laser=3"


def test_a_description_tells_steps_apart_where_it_is_not_the_machines():
    text = "Job,Op,Description,Machine,Time / A,1,Cut,M1,5 / A,1,Face,M2,4 / A,2,Deburr,M1,3"
    assert len(load(table(text)).operations) == 3
    of_machines = load(table(text.replace("Deburr", "Cut")))
    assert len(of_machines.operations) == 2
    assert "--repeats steps" in of_machines.doubts[0]


def test_one_machine_twice_with_two_times_is_a_doubt():
    text = table("Job,Op,Machine,Time / A,Mill,M1,5 / A,Mill,M1,4")
    assert [doubt.kind for doubt in load(text).doubts] == ["repeats"]
    assert routes(load(text)) == ["A Mill M1=4"]
    assert routes(load(text, repeats="steps")) == ["A Mill (1) M1=5", "A Mill (2) M1=4"]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op,M1,M2 / A,1,0,4 / A,2,5,0.0",
        "Job,Op,Machine,Time / A,1,M1,0 / A,1,M2,4 / A,2,M1,5 / A,2,M2,0",
    ],
)
def test_zeros_throughout_mean_cannot(text):
    jobset = load(table(text))
    assert routes(jobset) == ["A 1 M2=4", "A 2 M1=5"]
    assert "--zeros times" in notices(jobset)
    assert routes(load(table(text), zeros="times")) == ["A 1 M1=0 M2=4", "A 2 M1=5 M2=0"]


def test_a_stray_zero_is_a_doubt():
    text = table("Job,Op,M1,M2 / A,1,0,4 / A,2,5, / A,3,0,0")
    assert "--zeros cannot" in load(text).doubts[0]
    assert routes(load(text, zeros="cannot")) == ["A 1 M2=4", "A 2 M1=5", "A 3 M1=0 M2=0"]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op,Milling,Drill station / A,1,15,3 / A,2,4,12",
        "Job,Op,Anna (min),Berta (min) / A,1,15,3 / A,2,4,12",
        "Job,Op,Anna,Berta / A,1,15, / A,2,,12",
        "Job,Op,Machine type,M1,M2 / A,1,Lathe,15,3 / A,2,Mill,4,12",
        "Time on each machine / Job,Op,Anna,Berta / A,1,15,3 / A,2,4,12",
    ],
)
def test_evidence_that_columns_are_machines(text):
    jobset = load(table(text))
    doubted = ["unread_columns"] if "Machine type" in text else []
    assert (len(jobset.machines), [doubt.kind for doubt in jobset.doubts]) == (2, doubted)


@pytest.mark.parametrize("headers", ["viscosity,colour,pages", "temperature,layers,rank"])
def test_attributes_are_refused(headers):
    text = table(f"Job,Op,{headers} / A,1,1500,3,40 / A,2,1400,2,90")
    assert "recognised as the time" in str(refusal(text))


def test_a_matrix_without_evidence_either_way_is_a_doubt():
    text = table("Job,Op,Anna,Berta / A,1,15,3 / A,2,4,12")
    assert "--column machine=" in load(text).doubts[0]
    settled = load(text, columns={"machine": ""})
    assert (settled.machines, settled.doubts) == (("Anna", "Berta"), ())


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op,Line,Machine,Time / A,1,1,Saw,5 / A,1,2,Mill,5 / B,1,1,Mill,3",
        "Job,Op,Side,Machine,Time / A,1,Top,Mill,5 / A,1,Bottom,Mill,5 / B,1,Top,Saw,3",
        "Job,Op,Customer,Machine,Time / A,1,X,Mill,5 / A,1,Y,Mill,5 / B,1,X,Saw,3",
    ],
)
def test_rows_that_differ_in_an_unread_column_are_a_doubt(text):
    assert "--repeats steps" in load(table(text)).doubts[0]
    assert len(load(table(text), repeats="steps").operations) == 3


@pytest.mark.parametrize("column", ["Line,East,West,West", "Row,1,2,3", "Cost,4,5,6"])
def test_a_column_that_goes_with_the_machine_or_the_row_is_no_doubt(column):
    text = "Job,Op,Machine,Time,{} / A,1,Saw,5,{} / A,1,Mill,5,{} / B,1,Mill,3,{}"
    assert load(table(text.format(*column.split(",")))).doubts == ()


def test_a_range_of_machines_is_a_doubt():
    text = table("Job,Op,Machine,Time / A,1,M08-M10,5")
    assert "--lists alternates" in load(text).doubts[0]
    assert routes(load(text, lists="alternates")) == ["A 1 M08=5 M09=5 M10=5"]


def test_a_capacity_may_count_machines():
    text = table("Job,Op,Work centre,Capacity,Time / A,1,Saw,2,5 / A,2,Mill,1,3")
    assert "machine_count=Capacity" in load(text).doubts[0]
    assert len(load(text, columns={"machine_count": "Capacity"}).machines) == 3
    assert load(text.replace("Saw,2", "Saw,480").replace("Mill,1", "Mill,480")).doubts == ()


def test_predecessors_that_are_no_chain_are_a_doubt():
    text = table("Job,Op,Machine,Time,Predecessor / A,1,M1,5, / A,2,M2,6,1 / A,3,M3,4,2")
    assert load(text).doubts == ()
    assert "A operation 3 does not simply follow" in load(text.replace("4,2", "4,1")).doubts[0]


def test_textbook_ids_split_unless_they_only_count():
    text = table("Operation,M1,M2 / O11,5, / O12,3,4 / O21,,2")
    assert routes(load(text)) == ["J1 1 M1=5", "J1 2 M1=3 M2=4", "J2 1 M2=2"]
    assert "as the job" in str(refusal(text.replace("O21", "O20")))


@pytest.mark.parametrize(
    ("names", "yes", "no"),
    [
        ("M1,M2,M3", "1", "0"),
        ("Lathe,Mill,Saw", "x", ""),
        ("CNC 1,CNC 2,CNC 3", "TRUE", "FALSE"),
        ("Machine 1,Machine 2,Machine 3", "1", "0"),
    ],
)
def test_ticks_beside_one_time_are_the_machines_that_can(names, yes, no):
    jobset = load(
        table(f"Job,Op,Time (h),{names} / A,1,4,{yes},{no},{yes} / A,2,3,{no},{yes},{no}")
        + "Total,,7,2,2,2\n"
    )
    one, two, three = names.split(",")
    assert routes(jobset) == [f"A 1 {one}=4 {three}=4", f"A 2 {two}=3"]
    assert (jobset.unit, jobset.doubts) == ("hours", ())
    assert "each that is marked can do the operation" in notices(jobset)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Urgent,Checked / A,1,4,1,0 / A,2,3,1,1", "No column is recognised as the machine"),
        ("M1,M2,M3 / A,1,4,1,0,7 / A,2,3,1,1,0", "No column is recognised as the machine"),
        ("Machine 1,Machine 2 / A,1,4,1,? / A,2,3,1,1 / A,3,3,0,1", "Line 2, column E: '?' does"),
        ("M1,M2 / A,1,4,1,0 / A,2,3,0,0 / A,3,3,0,1", "A operation 2): no machine can do it"),
    ],
)
def test_flags_are_no_machines_and_no_machine_is_lost(text, said):
    assert said in str(refusal(table(f"Job,Op,Time,{text}")))


def test_a_stray_mark_far_down_is_named():
    rows = "".join(f"J{job},1,4,1,0\n" for job in range(3000))
    message = str(refusal(f"Job,Op,Time,M1,M2\n{rows}Z,1,4,1,maybe\n"))
    assert "Line 3002, column E: 'maybe' does not say whether the machine can do it" in message


def test_machines_may_be_called_0_and_1():
    jobset = load(table("Job,Op,Time,Machine 1,Machine 2 / A,1,4,1,0 / A,2,3,1,"))
    assert routes(jobset) == ["A 1 1=4 0=4", "A 2 1=3"]


def test_minus_one_means_cannot_only_where_it_fills_the_gaps():
    jobset = load(table("Job,Op,M1,M2 / A,1,4,-1 / A,2,-1,3"))
    assert routes(jobset) == ["A 1 M1=4", "A 2 M2=3"]
    assert "'-1' in place of a time was read as 'cannot'" in notices(jobset)
    for text in (
        "Job,Op,M1,M2 / A,1,4,-1 / A,2,5,3",
        "Job,Op,M1,M2 / A,1,4,-1 / A,2,-1,3 / A,3,,3",
        "job,operation,tool,primary,M1,M2 / A,1,,M1,4,-1 / A,2,,M2,-1,3",
    ):
        assert "is negative" in str(refusal(table(text)))


@pytest.mark.parametrize(
    ("header", "yes", "no"), [("is_eligible", "1", "0"), ("Can process?", "Yes", "No")]
)
def test_rows_that_are_marked_as_not_eligible_are_no_alternates(header, yes, no):
    rows = f"A,1,M1,1,{no} / A,1,M2,6,{yes} / A,2,M1,3,{yes} / A,2,M2,,{no}"
    jobset = load(table(f"Job,Op,Machine,Time,{header} / {rows}"))
    assert routes(jobset) == ["A 1 M2=6", "A 2 M1=3"]
    assert f"marked under '{header}'" in notices(jobset)


def test_machines_joined_with_a_plus_are_a_doubt():
    assert "'M1+M2'" in load(table("Job,Op,Machine,Time / A,1,M1+M2,5 / B,1,M2,4")).doubts[0]
    assert not load(table("Job,Op,Machine,Time / A,1,Wash+Dry,5 / B,1,M2,4")).doubts


def test_a_job_that_comes_again_may_be_a_second_order():
    text = "Job,Op,Machine,Time / A,1,M1,5 / B,1,M1,3"
    assert not load(table(f"{text} / A,1,M2,5")).doubts
    (doubt,) = load(table(f"{text} / A,1,M1,5")).doubts
    assert doubt.startswith("Line 4 (A operation 1): it comes again")


def test_alternates_beyond_the_header_share_the_set_up(read):
    jobset = read("Job,Op,Setup,Machine,Time\nJ1,1,1,M1,6,M2,7\nJ1,2,2,M2,12,-,-\n")
    assert [op.alternates for op in jobset.operations] == [(("M1", 7), ("M2", 8)), (("M2", 14),)]


def test_machines_beyond_the_header_may_be_steps(refused):
    said = refused("Job,Machine,Time\nJ1,M1,6,M2,7\nJ2,M2,12,M1,3\n")
    assert "its steps or alternates" in said
