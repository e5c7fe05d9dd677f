"""Applies a recipe to a job set's cells: the one path that uploads, files and the editor take."""

import re
from collections.abc import Iterator
from dataclasses import replace

from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import DASHES, Row
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.report import Report
from scheduler.files.jobset import plausibility
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.layout import Layout
from scheduler.files.jobset.rows import centres
from scheduler.files.jobset.rows.assembly import Assembly
from scheduler.files.jobset.rows.entries import EntryReader
from scheduler.files.jobset.rows.repeats import with_steps_apart
from scheduler.files.jobset.rows.table import Entry, JobTable
from scheduler.files.jobset.rows.works import WorkReader
from scheduler.files.jobset.rows.zeros import without_zeros
from scheduler.files.mapping.carried import carried_in
from scheduler.files.mapping.doubts import undecided
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.mapping.unread import sort_out
from scheduler.files.tables.records import Record, Records
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import name_key
from scheduler.model.shop.tables import ORDERS

_FIRST = re.compile(r"\D*0*10*(\.0)?")
_ONLY_JOB = "Job 1"


def draft_of(mapped: MappedTable, report: Report, has_quantities: bool = False) -> Draft:
    """Raises `InputError` where the shape is unclear. Bad cells go to the report."""
    mapped.check()
    table = JobTable(mapped if mapped.all_of("job") else _as_one_job(mapped, report), report)
    header, layout = table.header, table.layout
    report.include(header.grid.notices)
    plausibility.check_for_a_second_table(table)
    if layout.across == "unknown":
        said = (
            "It is not clear whether the machines across a job's row are its steps or alternates "
            "for one step."
        )
        raise InputError([undecided(said, "across")])
    table.entries = EntryReader(table).entries()
    if _is_one_row_a_job(table.entries, layout):
        table.doubt("across")
    table.entries = with_steps_apart(table)
    plausibility.report_shape(table)
    plausibility.report_odd_machines(table)
    if layout.kind == "matrix" and table.entries:
        plausibility.check_unheaded_times(table)
    shape_is_clear = not report.problems
    times = WorkReader(table)
    assembly = Assembly(table, times)
    steps = without_zeros(assembly.steps(), assembly.place, table)
    if not shape_is_clear:
        report.refuse_if_problems()
    first = layout.choices[0]
    is_stated = bool(first.basis.per) or mapped.recipe.per_piece is not None
    draft = Draft(
        steps,
        report,
        times.unit,
        times.bare_unit,
        layout.by_part,
        header=header.name_of(first.time),
        whole=is_stated or (layout.per, layout.base_quantity) != (None, None),
        order_columns=_order_columns(table),
        inexact=tuple(times.inexact),
        machines=tuple(each.machine for each in layout.choices if isinstance(each.machine, str)),
    )
    if not table.is_typed:
        rows, own = [entry.row for entry in table.entries], table.mapped
        plausibility.doubt_routes(table)
        sort_out(own, rows, report, draft.kinds, has_quantities)
        mapped.recipe = replace(own.recipe, columns=mapped.recipe.columns)
        draft = replace(draft, carried=carried_in(own, rows, (e.step for e in table.entries)))
    return centres.on_machines(draft, centres.machine_counts(table))


def _as_one_job(mapped: MappedTable, report: Report) -> MappedTable:
    """With one more column, which names the job on every row."""
    header, width = mapped.header, len(mapped.header.texts)

    def rows() -> Iterator[Row]:
        for row in header.body():
            if not header.repeats(row):
                cells = [*map(row.cell, range(width)), _ONLY_JOB * (row.filled > 1)]
                yield Row(row.number, cells + row.cells[width:])

    report.notice(f"There is no job column, so all operations were read as those of {_ONLY_JOB}.")
    widened = Header(replace(header.grid, rows=rows), header.rows, [*header.texts, ""])
    named = MappedTable(widened, mapped.recipe, {"job": [width]})
    named.given = mapped.given
    return named


def _is_one_row_a_job(entries: list[Entry], layout: Layout) -> bool:
    """Then nothing says whether its machines are steps, unless the row is called step 1."""
    if layout.across or layout.is_own or layout.kind == "rows":
        return False
    if layout.operation is not None and any(_FIRST.fullmatch(e.operation) for e in entries):
        return False
    rows = {entry.row.number for entry in entries}
    several = len(entries) > len(rows) or any(len(entry.options) > 1 for entry in entries)
    return several and len({name_key(entry.job) for entry in entries}) == len(rows)


def _order_columns(table: JobTable) -> tuple[Records, ...]:
    """Columns of the orders that stand in the job set. Rows that say the same come once."""
    if not (columns := table.layout.orders):
        return ()
    units = {name: table.mapped.unit_of(name, column) for name, column in columns.items()}
    rows: dict[tuple[str, ...], Record] = {}
    for entry in table.entries:
        job, row = entry.job, entry.row
        key = job, *map(row.cells.__getitem__, columns.values())
        if key not in rows and 0 < len(job) <= MAX_NAME_LENGTH:  # or else it is refused anyway
            cells = {
                name: TimeCell(text, units[name], row.number, column)
                for name, column in columns.items()
                if (text := row.cell(column)) and text not in DASHES
            }
            rows[key] = Record(row.number, {"job": TimeCell(job, "", row.number, 0)} | cells)
    return (Records(ORDERS, table.mapped, "columns", [*rows.values()], columns),)
