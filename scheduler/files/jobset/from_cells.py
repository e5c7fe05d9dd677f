"""Cells to a job set: the one path that uploads, files and the editor all take."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from scheduler.files.cells.grid import (
    AVAILABILITY_COLUMNS,
    MATRIX_COLUMNS,
    Grid,
    Table,
    column_letters,
    editor_grid,
    quoted,
)
from scheduler.files.cells.header import Header, find_header, names_a_time_column
from scheduler.files.cells.refusals import BadCells
from scheduler.files.cells.report import Report
from scheduler.files.export.rows import jobset_to_matrix
from scheduler.files.jobset import doubts
from scheduler.files.jobset.columns import find_layout
from scheduler.files.jobset.entries import EntryReader
from scheduler.files.jobset.layout import Choice, Layout
from scheduler.files.jobset.operations import Assembly
from scheduler.files.tables import availability as rules
from scheduler.files.tables.fixed_columns import field_of, header_row
from scheduler.files.tables.schedules import is_schedule
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.operations import Operation
from scheduler.model.shop.availability import Availability
from scheduler.model.times import TimeUnit


def recognise(grid: Grid, columns: Mapping[str, str]) -> tuple[Header, Layout]:
    where = f"Sheet {quoted(grid.name)}" if grid.source == "sheet" else "The file"
    if not grid.head:
        raise InputError(f"{where} is empty.")
    if "time" not in columns and is_schedule(grid):
        raise InputError(
            f"{where} is a schedule, not a job set: it has start and end times, and no alternates. "
            "Use the job set that it was made from."
        )
    if not columns and _is_availability(grid) and not names_a_time_column(grid):
        raise InputError(f"{where} is an availability table, not a job set. Load it beside one.")
    header = find_header(grid, columns)
    if len(header.columns_in_use()) < 2:
        start = quoted(" ".join(grid.head[0].cells).strip())
        raise InputError(
            f"{where} has only one column, which starts with {start}. "
            "A job set has the columns job, operation, tool, machine and time."
        )
    if not header.sample:
        raise InputError(f"{where} has a header but no operations. Add at least one.")
    return header, find_layout(header, columns)


def _is_availability(grid: Grid) -> bool:
    row = header_row(grid, rules.HEADERS)
    fields = [field_of(text, rules.HEADERS)[0] for text in (row.cells if row else ()) if text]
    return {"type", "name"} <= set(fields) and all(fields)


def jobset_from_table(
    header: Header, layout: Layout, availability: Grid | None, report: Report
) -> JobSet:
    report.include((*header.grid.notices, *layout.notices))
    doubts.check_for_a_second_table(header, layout)
    reader = EntryReader(header, layout, report)
    entries = reader.entries()
    doubts.check_rivals(entries, header, layout)
    doubts.report_unread(entries, header, layout, report)
    doubts.report_odd_machines(entries, header, layout, report)
    shape_is_clear = not report.problems
    assembly = Assembly(entries, header, layout, report)
    if not shape_is_clear:
        report.refuse_if_problems()
    if report.problems:
        table, problems = _read_rules(availability, None, assembly.unit, report)[1:]
        raise BadCells([*report.problems, *problems], assembly.matrix(), table, report.notices)
    return jobset_from_operations(assembly.operations(), availability, report, assembly.unit)


def jobset_from_operations(
    operations: tuple[Operation, ...], availability: Grid | None, report: Report, unit: str = ""
) -> JobSet:
    jobset = JobSet(operations)
    doubts.report_odd_names(jobset, report)
    found, table, problems = _read_rules(availability, jobset, unit, report)
    if problems:
        raise BadCells(problems, jobset_to_matrix(jobset), table, report.notices)
    if found:
        return replace(jobset, availability=found, notices=report.notices)
    # Notices take no part in validation, which is too slow at full size to repeat for them.
    object.__setattr__(jobset, "notices", report.notices)
    return jobset


def _read_rules(
    grid: Grid | None, jobset: JobSet | None, unit: str, report: Report
) -> tuple[tuple[Availability, ...], Table, list[str]]:
    """The rules, their table for the editor, and their problems."""
    if grid is None or not grid.head:
        return (), [list(AVAILABILITY_COLUMNS)], []
    own = Report()
    table = rules.rule_table(grid, own)
    found = rules.RuleReader(table, jobset, unit, own).rules()
    report.include(own.notices)
    prefix = "Availability file: " if grid.source == "text" else ""
    return found, table.standard(), [prefix + problem for problem in own.problems]


def jobset_from_tables(
    matrix: Table,
    tables: Mapping[str, Table] | None = None,
    *,
    start: datetime | None = None,
    unit: TimeUnit | None = None,
) -> JobSet:
    """The editor's tables. Every column after the first four is a machine, whatever its name."""
    availability = (tables or {}).get("availability")
    grid = editor_grid(matrix)
    if len(grid.head) < 2:
        raise InputError("The job set has no operations. Add at least one.")
    texts = grid.head[0].cells
    choices = [Choice(texts[column], column) for column in range(len(MATRIX_COLUMNS), len(texts))]
    _check_machines(choices)
    layout = Layout("matrix", job=0, operation=1, tools=[2], choices=choices, primary=3)
    rule_grid = editor_grid(availability, "Availability") if availability else None
    jobset = jobset_from_table(Header(grid, (grid.head[0],), texts), layout, rule_grid, Report())
    return replace(jobset, start=start, unit=unit) if start or unit else jobset


def _check_machines(choices: list[Choice]) -> None:
    if not choices:
        raise InputError("The job set has no machines. Add at least one.")
    seen = set()
    for name, column, *_ in choices:
        if not (key := name_key(str(name))):
            raise InputError(f"Column {column_letters(column)} has no machine's name. Give it one.")
        if key in seen:
            raise InputError(f"Machine {quoted(str(name))} has two columns. Rename or remove one.")
        seen.add(key)
