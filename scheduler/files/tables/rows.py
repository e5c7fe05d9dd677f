"""Applies a recipe to a side table's cells: its rows of data, by the columns of its declaration."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from scheduler.files.cells.days import parse_hour, parse_weekdays
from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import DASHES, Row
from scheduler.files.cells.headers.vocabulary import heading_of, is_total
from scheduler.files.cells.moments import dates_in
from scheduler.files.cells.report import Report
from scheduler.files.mapping.carried import carried_in
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.mapping.unread import sort_out
from scheduler.files.recipes.recipe import IGNORE
from scheduler.files.tables.calendars import standard_shifts
from scheduler.files.tables.matrices import matrix_records
from scheduler.files.tables.records import (
    Origin,
    Record,
    Records,
    limited,
    refuse_far_too_many,
    report_note,
)
from scheduler.model.names import name_key
from scheduler.model.shop.tables import AVAILABILITY, ORDERS, SHIFTS

# A schedule's workbook adds these to the orders, and then the carried columns.
_OUTCOMES = ["done", "late", "status", "why"]
_STAND_INS = {"job": ("part",), "days": ("date",), "name": ("machine", "tool")}
_FOOTER = re.compile(r"#\s|//|```|(page|printed|generated|exported|created|end of|notes?|source)\b")


def records_of(mapped: MappedTable, origin: Origin, kinds: Mapping[str, str]) -> Records:
    """Raises `InputError` where the shape is unclear. `kinds` says what each name's key names."""
    table, grid, report = mapped.form.table, mapped.grid, Report()
    assert table
    if not grid.head:
        return Records(table, mapped, origin, [], {})
    if mapped.has_own_shape:
        rows = limited(table, matrix_records(table, grid, report))
        return Records(table, mapped, origin, rows, {}, report)
    mapped.check()
    refuse_far_too_many(table, grid)
    report.include(grid.notices if origin == "file" else ())
    lines = limited(table, data_rows(mapped, report, lambda row: _is_a_note(mapped, kinds, row)))
    rows = [record_of(mapped, row) for row in lines]
    columns = {name: mapped.column(name, *_STAND_INS.get(name, ())) for name in table.header}
    found = {name: column for name, column in columns.items() if column is not None}
    records = Records(table, mapped, origin, rows, found, report)
    texts, first = mapped.header.texts, len(table.header)
    if texts[first : first + len(_OUTCOMES)] == _OUTCOMES:
        mapped.settle(IGNORE, set(range(first, len(texts))) - mapped.read)
    if origin != "editor":
        sort_out(mapped, lines, report, kinds, has_quantities="quantity" in found)
    if table is ORDERS:
        if mapped.column("job") is None:
            _name_after_parts(rows)
        jobs = ((row.text("job"), "") for row in rows)
        records = replace(records, carried=carried_in(mapped, lines, jobs))
    elif table is AVAILABILITY and origin != "editor":
        _complete_availability(records, kinds)
    elif table is SHIFTS:
        rows = limited(table, standard_shifts(records))
    return replace(records, rows=[row for row in rows if row.cells])


def data_rows(
    mapped: MappedTable, report: Report, is_a_note: Callable[[Row], bool]
) -> Iterator[Row]:
    header, grid, width = mapped.header, mapped.grid, len(mapped.header.texts)
    for row in header.body():
        if header.repeats(row):
            continue
        if grid.source == "text" and any(row.cells[width:]):
            report.problem(
                row.number,
                f"{grid.place(row.number)} has {len(row.cells)} cells, but the header has {width}. "
                "Put quotation marks around a name or a number that holds the separator.",
            )
        elif grid.source != "editor" and is_a_note(row):
            report_note(grid, row, report)
        else:
            yield row


def record_of(mapped: MappedTable, row: Row) -> Record:
    """A dash is an empty cell, except where a name belongs. A field's two columns make a range."""
    cells: dict[str, TimeCell] = {}
    for name, column, unit, is_a_name in mapped.places:
        if (text := row.cell(column)) and (is_a_name or text not in DASHES):
            text = type(text)(f"{cells[name].text}-{text}") if name in cells else text
            cells[name] = TimeCell(text, unit, row.number, column)
    return Record(row.number, cells)


def _name_after_parts(orders: list[Record]) -> None:
    """Orders without names of their own: `Cover`, and then `Cover #2`."""
    counts: Counter[str] = Counter()
    for order in (order for order in orders if "part" in order.cells):
        counts[key := name_key(part := order.text("part"))] += 1
        name = f"{part} #{counts[key]}" if counts[key] > 1 else part
        order.cells["job"] = order.cells["part"]._replace(text=name)


def _complete_availability(records: Records, kinds: Mapping[str, str]) -> None:
    """A list of downtime has no type, and may give its day apart from its hours."""
    above: dict[str, TimeCell] = {}
    for _, cells in records.rows:
        for kind in ("machine", "tool"):
            if cell := cells.pop(kind, None):
                cells.setdefault("name", cell)
                cells.setdefault("type", cell._replace(text=kinds.get(name_key(cell.text), kind)))
        if "type" not in records.columns and (cell := cells.get("name")):
            cells.setdefault("type", cell._replace(text=kinds.get(name_key(cell.text), "machine")))
        if cells and "type" not in cells and "type" in above:
            records.report.notice("Availability: a blank type or name repeats the one above.")
            cells.update({name: above[name] for name in ("type", "name") if name in above} | cells)
        if day := cells.pop("date", None):
            is_whole_day = "type" not in records.columns and "down_from" not in cells
            for name in "down_from", "down_to":
                if is_whole_day:
                    cells.setdefault(name, day)
                elif (cell := cells.get(name)) and ":" in cell.text and parse_hour(cell.text):
                    cells[name] = cell._replace(text=f"{day.text} {cell.text}")
        above = cells or above


def _is_a_note(mapped: MappedTable, kinds: Mapping[str, str], row: Row) -> bool:
    """Most cells may be empty, so a lone cell is a note only where it reads like one."""
    table, filled = mapped.form.table, list(filter(None, map(row.cell, sorted(mapped.read))))
    if len(filled) > 2 and table not in (ORDERS, AVAILABILITY):
        return False
    if not filled or name_key(filled[0]) in kinds:
        return not filled
    if is_total(filled[0]) and not any(map(row.cell, mapped.all_of("part", "to", "due", "name"))):
        return True
    if len(filled) > 1 or table is AVAILABILITY:
        return len(filled) == 1 and not heading_of(filled[0]).field
    is_prose = len(filled[0].split()) > 2 or bool(_FOOTER.match(filled[0].lower()))
    is_days = table is SHIFTS and (parse_weekdays(filled[0]) or dates_in(filled[0]))
    return is_prose and not is_days and filled[0] == next(filter(None, row.cells))
