"""Cells to a draft of the job set: the one path that uploads, files and the editor all take."""

import re
from dataclasses import replace

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.delimited import lines_of, text_grid
from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import DASHES, Grid, Table, editor_grid
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.cells.report import Report
from scheduler.files.jobset import plausibility, unread
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.layout.blocks import joined_in
from scheduler.files.jobset.layout.columns import recognise
from scheduler.files.jobset.layout.own_forms import editor_layout
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows import centres
from scheduler.files.jobset.rows.assembly import Assembly
from scheduler.files.jobset.rows.entries import EntryReader
from scheduler.files.jobset.rows.repeats import with_steps_apart
from scheduler.files.jobset.rows.table import Entry, JobTable
from scheduler.files.jobset.rows.works import WorkReader
from scheduler.files.jobset.rows.zeros import without_zeros
from scheduler.files.jobset.texts import benchmark_text, notation
from scheduler.files.jobset.turned import turned
from scheduler.files.tables.records import Record, Records
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import name_key
from scheduler.model.shop.tables import ORDERS

_FIRST = re.compile(r"\D*0*10*(\.0)?")


def draft_of_text(text: str, filename: str, answers: Answers, report: Report) -> Draft:
    named_fjs = filename.lower().endswith(".fjs")
    grid = text_grid(text)
    if notation.looks_like_notation(lines_of(text)) and not any(
        heading.field == "time" for heading in find_header(grid, {}).headings
    ):
        grid, answers = notation.notation_grid(text, report), replace(answers, columns={})
    elif benchmark_text.looks_like_benchmark(text) or (named_fjs and text.lstrip()[0].isdigit()):
        steps, changeovers = benchmark_text.read_benchmark(text, named_fjs, report)
        if answers.per_piece:
            steps = [
                step._replace(works=tuple(work._replace(per_piece=True) for work in step.works))
                for step in steps
            ]
        unit, doubts = answers.unit or "", Doubts(answers, report)
        return Draft(steps, doubts, unit, unit, open_header="time", changeovers=changeovers)
    return draft_of_grid(grid, answers, report)


def draft_of_matrix(matrix: Table, answers: Answers, report: Report) -> Draft:
    """The editor's table, which raises no doubt."""
    grid = editor_grid(matrix)
    if len(grid.head) < 2:
        raise InputError("The job set has no operations. Add at least one.")
    header = Header(grid, (grid.head[0],), grid.head[0].cells)
    return replace(_draft(header, editor_layout(header.texts), answers, report), open_header="")


def draft_of_grid(grid: Grid, answers: Answers, report: Report) -> Draft:
    if not answers.columns.keys() & {"machine", "time"} and answers.across != "alternates":
        grid = joined_in(grid, report) or grid
    if not answers.columns and (upright := turned(grid)):
        header, layout = recognise(upright, replace(answers, columns={"machine": ""}))
        layout.across = "unknown"
        return _draft(header, layout, answers, report)
    return _draft(*recognise(grid, answers), answers, report)


def _draft(header: Header, layout: Layout, answers: Answers, report: Report) -> Draft:
    table = JobTable(header, layout, answers, report)
    report.include((*header.grid.notices, *layout.notices))
    for sentence in layout.doubts:
        report.doubt(sentence)
    plausibility.check_for_a_second_table(table)
    if layout.across == "unknown" and not answers.across:
        table.doubts.refuse_across()
    if answers.across == "steps" and not layout.is_own:
        layout.across = "steps"
    elif answers.across:
        layout.across = "alternates"
    table.entries = EntryReader(table).entries()
    if _is_one_row_a_job(table.entries, layout):
        table.doubts.put("across")
    table.entries = with_steps_apart(table)
    plausibility.check_rivals(table)
    unread.report_unread(table)
    plausibility.report_odd_machines(table)
    shape_is_clear = not report.problems
    times = WorkReader(table)
    assembly = Assembly(table, times)
    steps = without_zeros(assembly.steps(), assembly.place, table)
    if not shape_is_clear:
        report.refuse_if_problems()
    first = layout.choices[0]
    is_stated = bool(first.basis.per) or answers.per_piece is not None
    is_stated |= (layout.per, layout.base_quantity) != (None, None)
    draft = Draft(
        steps,
        table.doubts,
        times.unit,
        times.bare_unit,
        layout.by_part,
        open_header="" if is_stated else header.names[first.time],
        whole=is_stated,
        quantity_doubts=tuple(unread.quantity_doubts(table)),
        order_columns=_order_columns(table.entries, header, layout),
        inexact=tuple(times.inexact),
        machines=tuple(each.machine for each in layout.choices if isinstance(each.machine, str)),
    )
    return centres.on_machines(draft, centres.machine_counts(table))


def _is_one_row_a_job(entries: list[Entry], layout: Layout) -> bool:
    """Then nothing says whether its machines are steps, unless the row is called step 1."""
    if layout.across or layout.is_own or layout.kind == "rows":
        return False
    if layout.operation is not None and any(_FIRST.fullmatch(e.operation) for e in entries):
        return False
    rows = {entry.row.number for entry in entries}
    several = len(entries) > len(rows) or any(len(entry.options) > 1 for entry in entries)
    return several and len({name_key(entry.job) for entry in entries}) == len(rows)


def _order_columns(entries: list[Entry], header: Header, layout: Layout) -> tuple[Records, ...]:
    """Columns of the orders that stand in the job set. Rows that say the same come once."""
    if not (columns := layout.orders):
        return ()
    rows: dict[tuple[str, ...], Record] = {}
    for entry in entries:
        job, row = entry.job, entry.row
        key = job, *map(row.cells.__getitem__, columns.values())
        if key not in rows and 0 < len(job) <= MAX_NAME_LENGTH:  # or else it is refused anyway
            cells = {
                name: TimeCell(text, header.headings[column].unit, row.number, column)
                for name, column in columns.items()
                if (text := row.cell(column)) and text not in DASHES
            }
            rows[key] = Record(row.number, {"job": TimeCell(job, "", row.number, 0)} | cells)
    headers = {name: header.texts[column] for name, column in columns.items()}
    return (Records(ORDERS, header.grid, "columns", [*rows.values()], columns, headers),)
