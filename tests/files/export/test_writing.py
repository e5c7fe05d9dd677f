"""Files that are written, and schedules that are read back."""

import io
import os
from dataclasses import replace
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from scheduler import (
    Alternate,
    Availability,
    Clock,
    Downtime,
    InputError,
    JobSet,
    Operation,
    Result,
    Schedule,
    ScheduledOperation,
    check,
    read_jobset,
    read_schedule,
    write_jobset,
    write_schedule,
)
from scheduler.files import jobset_csv, jobset_workbook, schedule_csv
from tests.files.makers import CLEAN, load, refusal, unzipped

each_suffix = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
AWKWARD = [
    *("007", "1e3", "1.0", "NA", "nan", "None", "TRUE", "-", "–", "x", "Total", "job", "#N/A"),
    *("=1+1", "+49", "-5", "@home", "'quoted", "'=1", '="007"', '"', "# one", "Page 2", "sep=;"),
    *("<b>", "<r>x</r>", "_x0041_", "a,b;c|d", "two\nlines", "tab\there", "M1/M2", "Fräse 旋盤"),
]
CLOCK = Clock(datetime(2027, 3, 1, 6), "hours")


@pytest.fixture
def schedule():
    jobset = JobSet(
        (
            Operation("J1", "010", (Alternate("M1", 1.5),), ("T1", "T2")),
            Operation("J1", "020", (Alternate("M2", 2),), ("T2",)),
            Operation("J2", "010", (Alternate("M1", 1.125),)),
        ),
        (Availability("tool", "T2", copies=2, downtime=(Downtime(8, 9),)),),
    )
    return Schedule(
        jobset,
        (
            ScheduledOperation("J1", "010", "M1", 0, 1.5, ("T1", "T2"), (1, 2)),
            ScheduledOperation("J1", "020", "M2", 1.5, 3.5, ("T2",), (2,)),
            ScheduledOperation("J2", "010", "M1", 2, 3.125),
        ),
    )


@pytest.fixture
def awkward():
    return JobSet(
        tuple(
            Operation(name, name, (Alternate(name, 1),), (name.replace("+", ""),))
            for name in AWKWARD
        )
    )


def sheets_of(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_job_set_csv():
    assert jobset_csv(load(CLEAN)) == CLEAN.replace("\n", "\r\n").encode("utf-8-sig")


def test_the_schedule_csv(schedule):
    assert schedule_csv(schedule, CLOCK).decode("utf-8-sig").splitlines() == [
        "job,operation,machine,tool,start,end,duration,label,tool_copy,start_at,end_at",
        "J1,010,M1,T1+T2,0,1.5,1.5,1-1-1-1+2,1+2,2027-03-01 06:00:00,2027-03-01 07:30:00",
        "J1,020,M2,T2,1.5,3.5,2,1-2-2-2,2,2027-03-01 07:30:00,2027-03-01 09:30:00",
        "J2,010,M1,,2,3.125,1.125,2-1-1-0,,2027-03-01 08:00:00,2027-03-01 09:07:30",
    ]


def test_further_columns_come_only_where_they_apply(schedule):
    plain = replace(schedule, jobset=replace(schedule.jobset, availability=()))
    assert schedule_csv(plain).splitlines()[0].endswith(b"duration,label")


def test_the_schedule_workbook(tmp_path, schedule):
    result = Result(
        schedule=schedule, lower_bound=3.5, method="sos", seed=1, generations=2, seconds=1
    )
    write_schedule(result, tmp_path / "plan.xlsx", clock=CLOCK)
    data = (tmp_path / "plan.xlsx").read_bytes()
    sheets = sheets_of(data)
    assert list(sheets) == ["Summary", "Schedule", "Machines", "Tools", "Job set", "Availability"]
    summary = dict(sheets["Summary"])
    assert (summary["Makespan"], summary["Found by"]) == (3.5, "sos")
    assert summary["Ends at"] == datetime(2027, 3, 1, 9, 30)
    assert [row[:3] for row in sheets["Machines"][1:]] == [
        ["M1", 1, "J1"],
        ["M1", 2, "J2"],
        ["M2", 1, "J1"],
    ]
    assert [row[:6] for row in sheets["Tools"][1:]] == [
        ["T1", 1, 0, 1.5, "M1", "magazine"],
        ["T2", 2, 0, 1.5, "M1", "magazine"],
        ["T2", 2, 1.5, 3.5, "M2", "M1"],
    ]
    assert load(data) == schedule.jobset


@each_suffix
def test_a_schedule_reads_back_equal(tmp_path, schedule, suffix):
    write_schedule(schedule, tmp_path / f"plan{suffix}", clock=CLOCK)
    assert read_schedule(tmp_path / f"plan{suffix}", schedule.jobset) == schedule


@each_suffix
def test_awkward_names_read_back_equal(tmp_path, awkward, suffix):
    path = tmp_path / f"file{suffix}"
    write_jobset(awkward, path)
    assert read_jobset(path) == awkward
    entries = (ScheduledOperation(*[op.job] * 3, 0, 1, op.tools) for op in awkward.operations)
    schedule = Schedule(awkward, tuple(entries))
    write_schedule(schedule, path)
    assert read_schedule(path, awkward) == schedule


def test_no_name_becomes_a_formula(awkward):
    assert b"\r\n'=1+1,'=1+1,'=11,'=1+1,1\r\n" in jobset_csv(awkward)
    assert b"<f>" not in unzipped(jobset_workbook(awkward))["xl/worksheets/sheet1.xml"]


def test_a_schedule_is_refused_as_a_job_set(schedule):
    assert "is a schedule" in str(refusal(schedule_csv(schedule)))


def test_a_schedule_that_a_spreadsheet_saved_again(tmp_path, schedule):
    text = "Job;Op;Machine;Start;End;Tool copy\n"
    text += "j1;10;m1;0;1,5;1+2\nJ1;20;M2;1,5;3,5;2\nJ2;10;M1;2;3,125\n"
    (tmp_path / "plan.csv").write_text(text)
    assert read_schedule(tmp_path / "plan.csv", schedule.jobset) == schedule


def test_broken_rules_are_read_and_left_to_the_checker(tmp_path, schedule):
    (tmp_path / "plan.csv").write_text(
        "job,operation,machine,start,end\nJ9,1,M1,0,1\nJ1,010,M1,-1,0.5\n"
    )
    violations = check(schedule.jobset, read_schedule(tmp_path / "plan.csv", schedule.jobset))
    assert {violation.rule for violation in violations} == {"unknown", "ready", "missing"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN, "needs a column for start and end"),
        (
            "job,operation,machine,start,end\nJ1,010,M1,soon,1\n",
            "Line 2, column D: the start 'soon'",
        ),
        ("job,operation,machine,start,end\nJ1,010,,0,1\n", "Line 2, column C: the machine is"),
        ("job,operation,machine,start,end,tool_copy\nJ1,010,M1,0,1,a\n", "the copy 'a'"),
    ],
)
def test_a_bad_schedule_is_named(tmp_path, schedule, text, words):
    (tmp_path / "plan.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        read_schedule(tmp_path / "plan.csv", schedule.jobset)


def test_a_csv_does_not_lose_availability(tmp_path, schedule):
    jobs, rules = tmp_path / "jobs.csv", tmp_path / "rules.csv"
    with pytest.raises(InputError, match="availability"):
        write_jobset(schedule.jobset, jobs)
    assert not jobs.exists()
    write_jobset(schedule.jobset, jobs, availability=rules)
    assert read_jobset(jobs, availability=rules) == schedule.jobset


@each_suffix
def test_a_failed_write_leaves_the_good_file(tmp_path, schedule, monkeypatch, suffix):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / f"plan{suffix}"
    path.write_text("good")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_schedule(schedule, path)
    assert path.read_text() == "good"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="Links and modes differ on Windows.")
def test_writing_follows_a_link_and_keeps_the_mode(tmp_path, schedule):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_schedule(schedule, link)
    assert real.read_bytes() == schedule_csv(schedule)
    assert real.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "words"), [("plan.pdf", "end in"), ("no/plan.csv", "does not exist"), ("", "folder")]
)
def test_paths_that_cannot_be_written(tmp_path, schedule, name, words):
    with pytest.raises(InputError, match=words):
        write_schedule(schedule, tmp_path / name)
