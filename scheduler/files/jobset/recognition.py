"""Finds a job set's header and layout in a grid, or says what the grid is instead."""

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import Grid, quoted
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.jobset.layout.columns import find_layout
from scheduler.files.jobset.layout.own_forms import own_layout
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.tables.finding import table_kind
from scheduler.files.tables.schedules import is_schedule
from scheduler.model.errors import InputError


def recognise(grid: Grid, answers: Answers) -> tuple[Header, Layout]:
    where = f"Sheet {quoted(grid.name)}" if grid.source == "sheet" else "The file"
    columns = answers.columns
    if not grid.head:
        raise InputError(f"{where} is empty.")
    if "time" not in columns and is_schedule(grid):
        raise InputError(
            f"{where} is a schedule, not a job set: it has start and end times, and no alternates. "
            "Use the job set that it was made from."
        )
    try:
        return _layout_of(find_header(grid, columns), answers, where)
    except InputError:
        if not columns and (table := table_kind(grid)):
            fault = f"{where} is the {table.name} table, not a job set. Load it beside one."
            raise InputError(fault) from None
        raise


def _layout_of(header: Header, answers: Answers, where: str) -> tuple[Header, Layout]:
    if len(header.columns_in_use()) < 2:
        start = quoted(" ".join(header.grid.head[0].cells).strip())
        raise InputError(
            f"{where} has only one column, which starts with {start}. "
            "A job set has the columns job, operation, tool, machine and time."
        )
    if not header.sample:
        raise InputError(f"{where} has a header but no operations. Add at least one.")
    return header, (not answers.columns and own_layout(header)) or find_layout(header, answers)
