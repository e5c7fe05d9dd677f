"""Whatever is written reads back to an equal job set."""

from dataclasses import replace
from datetime import date, time

import pytest

from scheduler import (
    Alternate,
    Availability,
    Changeover,
    Clock,
    Downtime,
    InputError,
    JobSet,
    Move,
    Operation,
    Order,
    Schedule,
    ScheduledOperation,
    Shift,
    read_jobset,
    read_schedule,
    write_jobset,
    write_schedule,
)
from scheduler.files import (
    SIDE_TABLES,
    jobset_from_tables,
    jobset_to_matrix,
    jobset_workbook,
    load_plant,
    side_tables,
)
from tests.files.export.test_writing import AWKWARD
from tests.files.makers import load, xlsx
from tests.files.tables.test_orders import DEMAND, ROUTINGS
from tests.plants import START, plant

MIDNIGHT = 1080
ONE = JobSet((Operation("J1", "1", (Alternate("M1", 30),)),))


def awkward():
    names = list(zip(AWKWARD, ["", *AWKWARD], strict=False))
    return JobSet(
        tuple(Operation(name, "1", (Alternate(name, 1),), family=name) for name in AWKWARD),
        orders=tuple(Order(name, due=5, after=(last,) * bool(last)) for name, last in names),
        shifts=tuple(Shift(time(6), time(6), weekdays=(0, 2, 3), machine=n) for n in AWKWARD),
        changeovers=tuple(Changeover(*pair, 1, machine=pair[0]) for pair in names),
        moves=tuple(Move("tool", *pair, 1) for pair in names[1:]),
        start=START,
        unit="minutes",
    )


def moments():
    return replace(
        ONE,
        orders=(Order("J1", ready=MIDNIGHT, due=MIDNIGHT, weight=0, quantity=0.0625),),
        availability=(
            Availability("machine", "M1", 1, 0, (Downtime(0, 0.001), Downtime(9, MIDNIGHT)), "A"),
        ),
        shifts=(Shift(dates=(date(2027, 3, 3), date(2027, 3, 5))),),
        start=START,
        unit="seconds",
    )


EXAMPLES = {
    "every rule": lambda: plant("all_2"),
    "awkward names": awkward,
    "moments in seconds": moments,
    "moments in minutes": lambda: replace(moments(), unit="minutes"),
    "hours": lambda: replace(ONE, orders=(Order("J1", due=-1.234),), start=START, unit="hours"),
    "by part": lambda: load(xlsx({"Demand": DEMAND, "Routings": ROUTINGS})),
    "a rate": lambda: load("job,operation,machine,Units per hour,qty\nJ1,1,M1,7,3000\n"),
}


@pytest.fixture(params=EXAMPLES)
def jobset(request):
    return EXAMPLES[request.param]()


def assert_same(again, jobset):
    assert again == jobset
    assert (again.unit, again.routings, again.doubts) == (jobset.unit, jobset.routings, ())


def test_a_workbook_needs_nothing_else_said(jobset):
    uploaded = load_plant(jobset_workbook(jobset), "plant.xlsx")
    assert_same(uploaded.jobset, jobset)
    options = {"start": uploaded.start, "unit": uploaded.unit}
    assert_same(jobset_from_tables(uploaded.matrix, uploaded.tables, **options), jobset)


def test_csv_files_need_the_start(jobset, tmp_path):
    paths = {name: tmp_path / f"{name}.csv" for name in SIDE_TABLES}
    write_jobset(jobset, tmp_path / "jobs.csv", **paths)
    assert_same(read_jobset(tmp_path / "jobs.csv", start=jobset.start, **paths), jobset)


def test_the_editors_tables(jobset):
    tables = jobset_to_matrix(jobset), side_tables(jobset)
    assert_same(jobset_from_tables(*tables, start=jobset.start, unit=jobset.unit), jobset)


def test_an_end_at_midnight_is_written_as_the_day_that_it_closes():
    orders = side_tables(replace(moments(), unit="minutes"))["orders"]
    assert orders[1][3:5] == ["2027-03-02", "2027-03-01"]


def test_a_csv_does_not_lose_a_table(tmp_path):
    with pytest.raises(InputError, match="availability and shifts"):
        write_jobset(moments(), tmp_path / "jobs.csv")
    assert not list(tmp_path.iterdir())


def test_a_plain_export_converts_to_the_standard_headers(tmp_path):
    jobset = load("Order,Op,Machine,Time (h),Qty,Due\nA,1,M1,5,40,0\nB,1,M1,2,1,\n")
    write_jobset(jobset, tmp_path / "jobs.csv")
    assert (tmp_path / "jobs.csv").read_text("utf-8-sig").splitlines() == [
        "job,operation,tool,machine,time,quantity,due",
        "A,1,,M1,5,40,0",
        "B,1,,M1,2,,",
    ]
    again = read_jobset(tmp_path / "jobs.csv")
    assert (again, len(again.doubts)) == (jobset, 1)


def test_orders_that_would_not_read_back_from_the_job_set_need_their_file(tmp_path):
    jobset = replace(awkward(), shifts=(), changeovers=(), moves=())
    with pytest.raises(InputError, match="cannot hold the job set's orders"):
        write_jobset(jobset, tmp_path / "jobs.csv")


def test_the_schedule_has_its_work_and_its_changeovers(tmp_path):
    shifts = (Shift(time(6), time(6, 20), weekdays=(0, 1)),)
    jobset = replace(ONE, shifts=shifts, changeovers=(Changeover("", "", 5),), start=START)
    schedule = Schedule(jobset, (ScheduledOperation("J1", "1", "M1", 5, 1455),))
    write_schedule(schedule, tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines() == [
        "job,operation,machine,tool,start,end,duration,label,work,changeover,start_at,end_at",
        "J1,1,M1,,5,1455,1450,1110,30,5,2027-03-01 06:05:00,2027-03-02 06:15:00",
    ]
    assert read_schedule(tmp_path / "plan.csv", jobset) == schedule


def test_a_schedule_may_give_dates(tmp_path):
    text = "job,operation,machine,start,end\nJ1,1,M1,2027-03-01 06:05,1 Mar 2027 6:35 am\n"
    (tmp_path / "plan.csv").write_text(text)
    (entry,) = read_schedule(tmp_path / "plan.csv", replace(ONE, start=START)).operations
    assert (entry.start, entry.end) == (5, 35)


def test_a_clock_takes_the_unit_that_the_job_set_states(tmp_path):
    schedule = Schedule(replace(ONE, unit="hours"), (ScheduledOperation("J1", "1", "M1", 0, 30),))
    write_schedule(schedule, tmp_path / "plan.csv", clock=Clock(START))
    assert "2027-03-02 12:00:00" in (tmp_path / "plan.csv").read_text()


def test_a_schedule_in_hours_still_fits_after_a_date_has_made_it_minutes(tmp_path):
    hours = replace(ONE, start=START, unit="hours")
    write_schedule(
        Schedule(hours, (ScheduledOperation("J1", "1", "M1", 1, 31),)), tmp_path / "p.csv"
    )
    (entry,) = read_schedule(tmp_path / "p.csv", replace(hours, unit="minutes")).operations
    assert (entry.start, entry.end) == (60, 1860)
