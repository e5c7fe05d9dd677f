"""Gathers what a plant is made of from a file, the files beside it, or the editor."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import product
from typing import cast

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import CLOCK_SHEET, Grid, Table, editor_grid, quoted
from scheduler.files.cells.headers.header import header_key
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.cells.report import Report
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.drafting import draft_of_matrix, draft_of_text
from scheduler.files.jobset.sheet_choice import draft_of_workbook
from scheduler.files.sheets import Workbook, is_workbook, passes
from scheduler.files.tables.finding import fits, records_of
from scheduler.files.tables.moments import moment_of
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record, Records, in_file, limited
from scheduler.model.errors import InputError
from scheduler.model.names import name_key
from scheduler.model.shop.tables import AVAILABILITY, ORDERS, SHIFTS, SIDE_TABLES, SideTable
from scheduler.model.times import TimeUnit


@dataclass
class Sources:
    """`tables` may hold orders twice: from the job set's own columns, and then from their table.

    `is_own` says that this product wrote the workbook, so that all its sheets are meant.
    """

    draft: Draft
    report: Report
    tables: list[Records]
    start: datetime | None
    is_own: bool = False


def from_editor(
    matrix: Table, tables: Mapping[str, Table], start: datetime | None, answers: Answers
) -> Sources:
    report = Report()
    draft = draft_of_matrix(matrix, answers, report)
    found = [
        records_of(table, editor_grid(tables[name], table.title), "editor")
        for name, table in SIDE_TABLES.items()
        if tables.get(name)
    ]
    return Sources(draft, report, found, start)


def from_files(
    data: bytes, filename: str, files: Mapping[str, bytes], start: datetime | None, answers: Answers
) -> Sources:
    """`files` are those of the side tables, by their names. Each replaces a workbook's sheet."""
    report, grids = Report(), {}
    for name, content in files.items():
        with _about_file(SIDE_TABLES[name]):
            grids[name] = grid_in_file(SIDE_TABLES[name], content, report)
    sheets, clock = {}, None
    if is_workbook(data):
        workbook = Workbook(data)
        sheets = {name: grid for name, t in SIDE_TABLES.items() if (grid := _sheet(workbook, t))}
        if clock := _clock_sheet(workbook):
            start, answers = _with_clock(clock, start, answers, report)
        beside = [*sheets.values(), *filter(None, [clock])]
        draft = draft_of_workbook(workbook, answers, report, beside)
        sheets = {name: grid for name, grid in sheets.items() if grid not in draft.sheets}
        if draft.orders_sheet:
            sheets.setdefault(ORDERS.name, draft.orders_sheet)
    else:
        if answers.sheet is not None:
            sheet = quoted(answers.sheet)
            report.notice(f"The file is not a workbook, so it has no sheet {sheet} to choose.")
        draft = draft_of_text(decode(data, report), filename, answers, report)
    sources = Sources(draft, report, [*draft.order_columns], start, is_own=bool(clock))
    for table in SIDE_TABLES.values():
        _add(sources, table, grids.get(table.name), sheets.get(table.name), answers)
    _check_assigned(sources.tables, answers.columns)
    sources.tables = [
        _for_each_machine(without_priorities(each, answers.columns), draft.centres)
        for each in sources.tables
    ]
    return sources


def grid_in_file(table: SideTable, data: bytes, report: Report) -> Grid:
    if not is_workbook(data):
        return text_grid(decode(data, report))
    workbook = Workbook(data)
    return _sheet(workbook, table) or workbook.sheet_for(table.title, partial(fits, table))


def without_priorities(records: Records, assigned: Mapping[str, str]) -> Records:
    """Priorities in words are weights. In numbers, 1 may be the highest or the lowest."""
    header = records.headers.get("weight", "")
    words = set(words_of(header))
    if (
        "weight" in assigned
        or "weight" in words
        or words.isdisjoint({"priority", "prio", "urgency"})
    ):
        return records
    if not any(parse_time(cell.text) for cell in records.column("weight")):
        return records
    said = (
        f"Column {quoted(header)} was left out: 1 may be the highest priority or the lowest. If "
        "larger numbers matter more, call it 'weight'."
    )
    records.report.notice(offering(said, "Or", Remedy.column("weight", header)))
    return records.without("weight")


def _for_each_machine(records: Records, centres: Mapping[str, Sequence[str]]) -> Records:
    """A row about a work centre holds for each of the machines that `centres` has by its key."""
    columns = [column.name for column in records.table.columns if column.refers_to == "machine"]

    def spread(row: Record) -> Iterator[Record]:
        is_machine = heading_of(row.text("type") or "machine").field == "machine"
        named = [name for name in columns if is_machine and name_key(row.text(name)) in centres]
        for machines in product(*(centres[name_key(row.text(name))] for name in named)):
            pairs = zip(named, machines, strict=True)
            cells = {name: row.cells[name]._replace(text=machine) for name, machine in pairs}
            yield Record(row.number, row.cells | cells)

    rows = (each for row in records.rows for each in spread(row))
    return replace(records, rows=limited(records.table, rows)) if centres and columns else records


@contextmanager
def _about_file(table: SideTable) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(in_file(table, problem) for problem in error.problems) from None


def _add(
    sources: Sources, table: SideTable, file: Grid | None, sheet: Grid | None, answers: Answers
) -> None:
    assigned = answers.columns if table is ORDERS else {}
    read = partial(records_of, table, assigned=assigned, jobs=Names(sources.draft.jobs))
    if file is not None:
        with _about_file(table):
            sources.tables.append(read(file, "file"))
        # A sheet past the limits cannot be opened, but has more than a header.
        if sheet and not passes(lambda grid: len(grid.head) < 2, sheet):
            sources.report.notice(f"The {table.name} file replaces the sheet {quoted(sheet.name)}.")
    elif sheet is not None:
        try:
            sources.tables.append(read(sheet, "sheet"))
            if header_key(sheet.name) != table.name:
                sources.report.notice(
                    f"The sheet {quoted(sheet.name)} was read as the {table.name}."
                )
        except InputError as error:
            if sources.is_own or table is AVAILABILITY:
                raise
            sources.report.doubt(
                f"The sheet {quoted(sheet.name)} was left out. {error.problems[0]}"
            )


def _check_assigned(tables: list[Records], assigned: Mapping[str, str]) -> None:
    """An order's column may be in the job set or in the orders, but it must be somewhere."""
    for name in ORDERS.header[1:]:
        found = (each.headers.get(name, "") for each in tables if each.table is ORDERS)
        if assigned.get(name) and not any(found):
            raise InputError(f"There is no column {quoted(assigned[name])} to use as the {name}.")


def _sheet(workbook: Workbook, table: SideTable) -> Grid | None:
    """Under another name than its own, a sheet must be visible and have the table's shape."""
    if grid := workbook.named(table.title):
        return grid
    for grid in filter(None, map(workbook.named, table.sheets.split())):
        with suppress(InputError):
            # A matrix has no columns, and a calendar without hours may be any list of dates.
            too_few = range(1, 3 if table is SHIFTS else 2)
            if not grid.hidden and len(records_of(table, grid, "sheet").columns) not in too_few:
                return grid
    return None


def _clock_sheet(workbook: Workbook) -> Grid | None:
    grid = workbook.named(CLOCK_SHEET)
    with suppress(InputError):
        if grid and grid.head and list(map(header_key, grid.head[0].cells)) == ["start", "unit"]:
            return grid
    return None


def _with_clock(
    sheet: Grid, start: datetime | None, answers: Answers, report: Report
) -> tuple[datetime | None, Answers]:
    """What the user says wins over what the workbook keeps."""
    for row in sheet.head[1:2]:
        if text := row.cell(0):
            kept = moment_of(text, f"{sheet.place(row.number, 0)}: the start")
            if start and start.replace(tzinfo=None) != kept:
                report.notice(f"The plan starts at {start}, not at the workbook's {kept}.")
            start = start or kept
        if text := row.cell(1):
            if not (unit := UNITS.get(text.lower())):
                raise InputError(
                    f"{sheet.place(row.number, 1)}: the unit is {quoted(text)}. "
                    "Use seconds, minutes, hours or days."
                )
            if answers.unit and answers.unit != unit:
                report.notice(f"The times were read as {answers.unit}, not the workbook's {unit}.")
            answers = replace(answers, unit=answers.unit or cast(TimeUnit, unit))
    return start, answers
