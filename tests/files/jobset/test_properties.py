"""Any bytes give a job set or a clear refusal, and what is written reads back equal."""

import os

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scheduler import Alternate, InputError, JobSet, Operation
from scheduler.files import (
    SIDE_TABLES,
    jobset_csv,
    jobset_from_tables,
    jobset_to_matrix,
    jobset_workbook,
    load_plant,
)
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.grid import trimmed
from scheduler.files.tables.schedules import schedule_from
from scheduler.model.names import name_key
from tests.files.makers import CLEAN, ROWS, load, ods, unzipped, xls, xlsx, zipped

TEXTS = [
    CLEAN,
    "sep=;\nTitle\nJob;Op;Tool;Primary;M1;M2\nJ1;1;T1;M2;6,5;7\n;2;T1+T2;;-;0:12\nTotal;;;;6,5;19\n",
    "Part,Op No,Seq,Machine,Time (h),Unit,Alt Machine 1,Alt Time 1\nJ1,1,1,M1,6,h,M2,7\n",
    ",Op 1,,Op 2,\nJob,Machine,Time,Machine,Time\nJ1,M1;M2,6,M2,12\n",
    "Machines,O1,O2\nJ1,2,1\nJ2,1,2\nTimes,O1,O2\nJ1,5,6\nJ2,7,8\n",
    "Id,Machine,No of machines,Pcs/h,Setup,Wait,Qty\nJ1_O1,[1 2],2,5,1,2,3\nJ1_O2,2,1,5,,,\n",
    "Job,Seq,Operation,Options\nJ1,1,Cut,M1:5;M2:0\nJ1,1,Face,M1(5)\n",
    "1 1\n2 1 1 6 1 1 7\n0 2\n3 0\n",
    "2 2 1.33\n2 2 1 6 2 7 1 2 12\n1 1 1 9\n",
    "2 2\n0 5 1 6\n1 8 0 9\n",
    "2\n2\n5 6\n8 9\n1 2\n2 1\n",
    "Job 1: Mc1-Tl1 (6); Mc2-Tl2 (12)\nALT1: Mc2-Tl1 (7) -\n",
    "type,name,copies,ready,down_from,down_to\ntool,T2,2,,,\nmachine,M2,,5,20,35\n",
    "job,operation,machine,tool,start,end,tool_copy\nJ1,1,M1,T1,0,6,1\n",
]
PIECES = [
    *",;\t|\"'\n\r +-.:()#09",
    "9" * 30,
    "1e999",
    "²",
    "job",
    "Machine",
    "Time",
    "Alt",
    "\ufeff",
]


def seeded(examples):
    """Set FUZZ_FACTOR for a longer search."""
    return settings(
        max_examples=examples * int(os.environ.get("FUZZ_FACTOR", "1")),
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def damaged(draw, originals):
    data = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        piece = draw(st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=4))
        data = data[:start] + piece + data[start + draw(st.sampled_from([0, 1, len(piece), 9])) :]
    return data


def outcome(read, *arguments):
    """Any other exception fails the test."""
    try:
        return read(*arguments)
    except InputError as error:
        assert error.problems  # noqa: PT017
        assert all(0 < len(problem) < 3_000 for problem in error.problems)  # noqa: PT017
        return error


def assert_read_or_refused(data, name):
    found = outcome(load_plant, data, name)
    if isinstance(found, InputError):
        return
    if found.matrix is None:
        assert found.problems
    elif found.jobset is None:
        outcome(jobset_from_tables, found.matrix, found.tables)
    else:
        assert load(jobset_csv(found.jobset)).operations == found.jobset.operations


@seeded(300)
@given(st.binary(max_size=200) | st.text(max_size=100).map(str.encode))
def test_arbitrary_bytes(data):
    assert_read_or_refused(data, "jobs.csv")


@seeded(500)
@given(damaged([text.encode() for text in TEXTS]), st.sampled_from(["jobs.csv", "jobs.fjs"]))
def test_damaged_text(data, name):
    assert_read_or_refused(data, name)
    for table in SIDE_TABLES:
        outcome(load_plant, data, name, None, table)
    outcome(lambda: schedule_from(text_grid(data.decode(errors="replace")), load(CLEAN)))


HEADERS = [
    "job",
    "order",
    "op",
    "seq",
    "tool",
    "machine",
    "time",
    "primary",
    "unit",
    "M1",
    "M2",
    "alt",
    "qty",
]
CELLS = ["", "", "J1", "M1", "M1/M2", "1", "2", "1,200", "3 h", "min", "-", "Total", "x", "ditto"]


@seeded(300)
@given(
    st.lists(st.sampled_from([*HEADERS, "", "machine 2", "time 2", "tool 2"]), max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=4, max_size=7), max_size=5),
)
def test_arbitrary_tables(headers, rows):
    table = [["job", "op", *headers], *rows]
    assert_read_or_refused("\n".join(map(";".join, table)).encode(), "jobs.csv")
    outcome(
        jobset_from_tables, table, {"availability": [["type", "name", "copies", "ready"], *rows]}
    )


@seeded(20)
@given(damaged([make({"S": ROWS}) for make in (xlsx, xls, ods)]))
def test_damaged_workbooks(data):
    assert_read_or_refused(data, "jobs.xlsx")


@seeded(20)
@given(st.data(), st.sampled_from([(xlsx, "xl/worksheets/sheet1.xml"), (ods, "content.xml")]))
def test_workbooks_damaged_inside(data, kind):
    make, part = kind
    parts = unzipped(make({"S": ROWS}))
    assert_read_or_refused(zipped({**parts, part: data.draw(damaged([parts[part]]))}), "jobs.xlsx")


names = (
    st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=6)
    | st.lists(st.sampled_from(PIECES), max_size=3).map("".join)
).filter(lambda name: name and name == trimmed(name))
alternates = st.builds(Alternate, names, st.integers(0, 10**9).map(lambda ticks: ticks / 1000))
operations = st.builds(
    Operation,
    names,
    names,
    st.lists(alternates, min_size=1, max_size=2, unique_by=lambda a: name_key(a.machine)),
    st.lists(names.filter(lambda name: "+" not in name), max_size=2, unique_by=name_key),
)
jobsets = st.lists(
    operations, min_size=1, max_size=4, unique_by=lambda op: (name_key(op.job), name_key(op.name))
).map(JobSet)


@seeded(100)
@given(jobsets)
def test_a_csv_reads_back_equal(jobset):
    assert load(jobset_csv(jobset)) == jobset


@seeded(50)
@given(jobsets)
def test_the_editors_table_reads_back_equal(jobset):
    assert jobset_from_tables(jobset_to_matrix(jobset)) == jobset


@seeded(15)
@given(jobsets)
def test_a_workbook_reads_back_equal(jobset):
    assert load(jobset_workbook(jobset)) == jobset
