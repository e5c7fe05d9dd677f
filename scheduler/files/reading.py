"""Bytes to a job set, an availability table or a schedule. Content decides, not a file's name."""

import os
from collections.abc import Mapping
from pathlib import Path

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.grid import AVAILABILITY_SHEET, SCHEDULE_SHEET, Grid, Table, quoted
from scheduler.files.cells.limits import MAX_FILE_BYTES, MEGABYTE
from scheduler.files.cells.report import Report
from scheduler.files.jobset.drafting import draft_of_text, draft_of_workbook
from scheduler.files.jobset.from_cells import jobset_from_draft
from scheduler.files.sheets import Workbook, is_workbook
from scheduler.files.tables import availability as rules
from scheduler.files.tables.fixed_columns import header_row
from scheduler.files.tables.schedules import is_schedule, schedule_from
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule

StrPath = str | os.PathLike[str]

UPLOAD_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".fjs", ".jsp", ".dat")


def read_jobset(
    path: StrPath,
    *,
    availability: StrPath | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> JobSet:
    """Reads a job set in any known format. Its `notices` say what was assumed or left out.

    `columns` gives headers by field, such as `{"job": "Auftrag"}`; an empty header says that there
    is no such column. An `availability` file replaces a workbook's own sheet of that name.
    """
    data, report = _read(path), Report()
    rule_grid = None
    if availability is not None:
        rule_data = _read(availability)
        try:
            rule_grid = _availability_grid(rule_data, report)
        except InputError as error:
            raise InputError(f"Availability file: {p}" for p in error.problems) from None
    return _load(data, Path(path).name, columns or {}, sheet, rule_grid, report)


def load_jobset(
    data: bytes,
    filename: str,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> JobSet:
    """As `read_jobset`, for an upload."""
    _check_size(len(data), filename)
    return _load(data, filename, columns or {}, sheet, None, Report())


def load_availability_table(data: bytes, filename: str) -> Table:
    """An uploaded availability table in the standard columns, not yet checked against a job set."""
    _check_size(len(data), filename)
    report = Report()
    table = rules.rule_table(_availability_grid(data, report), report)
    report.refuse_if_problems()
    return table.standard()


def read_schedule(path: StrPath, jobset: JobSet) -> Schedule:
    """Reads a schedule for `jobset`. Only `check` says whether it keeps the rules."""
    data = _read(path)
    if is_workbook(data):
        return schedule_from(Workbook(data).sheet_for(SCHEDULE_SHEET, is_schedule), jobset)
    return schedule_from(text_grid(decode(data, Report())), jobset)


def _read(path: StrPath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            _check_size(os.fstat(file.fileno()).st_size, Path(path).name)
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size until it is read.
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
    _check_size(len(data), Path(path).name)
    return data


def _check_size(size: int, filename: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{filename} is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit. "
            "Remove the columns and sheets that are not needed, or split it."
        )


def _availability_grid(data: bytes, report: Report) -> Grid:
    if not is_workbook(data):
        return text_grid(decode(data, report))
    return Workbook(data).sheet_for(
        AVAILABILITY_SHEET, lambda grid: header_row(grid, rules.HEADERS) is not None
    )


def _load(
    data: bytes,
    filename: str,
    columns: Mapping[str, str],
    sheet: str | None,
    availability: Grid | None,
    report: Report,
) -> JobSet:
    answers = Answers(columns=columns, sheet=sheet)
    if is_workbook(data):
        workbook = Workbook(data)
        own = workbook.named(AVAILABILITY_SHEET)
        draft = draft_of_workbook(workbook, answers, report, [own] if own else [])
        if own is not None and own not in draft.sheets:
            if availability is None:
                availability = own
            elif len(own.head) > 1:
                report.notice(f"The availability file replaces the sheet {quoted(own.name)}.")
        return jobset_from_draft(draft, availability, report)
    if sheet is not None:
        report.notice(f"The file is not a workbook, so it has no sheet {quoted(sheet)} to choose.")
    draft = draft_of_text(decode(data, report), filename, answers, report)
    return jobset_from_draft(draft, availability, report)
