"""Files to a job set or a schedule. Content decides, not a file's name."""

import os
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.collector import collector_paused
from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.grid import SCHEDULE_SHEET
from scheduler.files.cells.limits import MAX_FILE_BYTES, check_size
from scheduler.files.cells.messages import Message, with_options
from scheduler.files.cells.report import Report
from scheduler.files.plant.joining import joined
from scheduler.files.plant.sources import from_files
from scheduler.files.sheets import Workbook, is_workbook
from scheduler.files.tables.moments import moment_of
from scheduler.files.tables.schedules import is_schedule, schedule_from
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.shop.tables import SIDE_TABLES
from scheduler.model.times import TimeUnit

StrPath = str | os.PathLike[str]


@collector_paused()
def read_jobset(
    path: StrPath,
    *,
    availability: StrPath | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    orders: StrPath | None = None,
    shifts: StrPath | None = None,
    changeovers: StrPath | None = None,
    moves: StrPath | None = None,
    start: date | str | None = None,
    unit: TimeUnit | None = None,
    per_piece: bool | None = None,
    across: Literal["steps", "alternates"] | None = None,
    colons: Literal["mm:ss", "h:mm"] | None = None,
    lists: Literal["alternates", "names"] | None = None,
    repeats: Literal["steps", "alternates"] | None = None,
    zeros: Literal["cannot", "times"] | None = None,
) -> JobSet:
    """Reads a job set in any known format. Its `notices` say what was assumed or left out.

    `columns` gives headers by field, such as `{"job": "Auftrag"}`; an empty header says that there
    is no such column. A side table's file replaces a workbook's own sheet of that name. `start`
    is time 0, and `unit` that of the job set's time column. The rest settle doubts.
    """
    answers = Answers(
        columns=columns or {},
        sheet=sheet,
        across=across,
        colons=colons,
        lists=lists,
        repeats=repeats,
        zeros=zeros,
        per_piece=per_piece,
        unit=unit,
    )
    data, paths = _read(path), table_paths(orders, availability, shifts, changeovers, moves)
    files = {name: _read(own) for name, own in paths.items()}
    return _jobset(data, Path(path).name, files, _start(start), answers)


@collector_paused()
def load_jobset(
    data: bytes, filename: str, *, start: date | str | None = None, **answers: Any
) -> JobSet:
    """As `read_jobset`, for a file in memory. `answers` are the fields of `Answers`."""
    check_size(len(data), filename)
    given = {name: answer for name, answer in answers.items() if answer is not None}
    return _jobset(data, filename, {}, _start(start), Answers(**given))


def _jobset(
    data: bytes, filename: str, files: Mapping[str, bytes], start: datetime | None, answers: Answers
) -> JobSet:
    """All that is said of it names the options that would settle it."""
    try:
        jobset = joined(from_files(data, filename, files, start, answers))
    except InputError as error:
        error.problems = tuple(map(with_options, error.problems))
        error.args = ("\n".join(error.problems),)
        raise
    for name in "notices", "doubts", "lateness_problems":
        vars(jobset)[name] = tuple(map(with_options, getattr(jobset, name)))
    return jobset


def read_schedule(path: StrPath, jobset: JobSet) -> Schedule:
    """Reads a schedule for `jobset`. Only `check` says whether it keeps the rules."""
    data = _read(path)
    if is_workbook(data):
        return schedule_from(Workbook(data).sheet_for(SCHEDULE_SHEET, is_schedule), jobset)
    return schedule_from(text_grid(decode(data, Report())), jobset)


def table_paths(*paths: StrPath | None) -> dict[str, StrPath]:
    """Those that are given, of one for each of `SIDE_TABLES`."""
    return {name: path for name, path in zip(SIDE_TABLES, paths, strict=True) if path is not None}


def _start(start: date | str | None) -> datetime | None:
    if start is None or isinstance(start, datetime):
        return start
    return moment_of(str(start), "The start")


def _read(path: StrPath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            check_size(os.fstat(file.fileno()).st_size, Path(path).name)
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size until it is read.
    except OSError as error:
        cause = f"Cannot read {path}: {error.strerror or error}."
        raise InputError(Message.of(cause, names_its_file=True)) from None
    check_size(len(data), Path(path).name)
    return data
