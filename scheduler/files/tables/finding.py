"""Finds a side table in a grid: its header, its columns and its rows of data."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from functools import lru_cache, partial

from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import Grid, Row
from scheduler.files.cells.headers.header import header_key
from scheduler.files.cells.headers.vocabulary import heading_of, is_total, words_of
from scheduler.files.cells.report import Report
from scheduler.files.tables.days import hour_range, parse_weekdays
from scheduler.files.tables.fixed_columns import (
    Match,
    PlainTable,
    header_row,
    plain_table,
    words_and_unit,
)
from scheduler.files.tables.ignored import doubt_ignored, report_ignored
from scheduler.files.tables.matrices import matrix_records
from scheduler.files.tables.moments import dates_in
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Origin, Record, Records, limited, refuse_far_too_many
from scheduler.model.names import name_key
from scheduler.model.shop.tables import (
    AVAILABILITY,
    CHANGEOVERS,
    MOVES,
    ORDERS,
    SHIFTS,
    SIDE_TABLES,
    SideTable,
)

_IDS = frozenset(
    {"id", "ids", "no", "nr", "num", "number", "nbr", "code", "ref", "name", "of", "the"}
)
_WHEN = frozenset({"date", "time", "datetime", "day", "at", "on", "in", "of", "the"})
# A shift's two times may share a cell, and its dates may have columns of their own.
_SHIFT_EXTRAS = {
    "hours": "hours time times shifthours shifttime workinghours",
    "date": "date dates fromdate datefrom startdate firstdate fromday dayfrom startday firstday",
    "until": "todate dateto enddate lastdate untildate today dayto endday lastday",
}
# Any header with one of these words is that column of the orders, if no usual header is.
_TELLING = {"due": "due", "deadline": "due", "release": "ready", "predecessor": "after"}
_MEASURES = frozenset({"amount", "qty", "quantity", "balance", "past", "status", "no", "number"})
_MASS = frozenset({"kg", "g", "t", "lb", "lbs", "tons", "tonnes", "net", "gross"})
_FOOTER = re.compile(r"#\s|//|```|(page|printed|generated|exported|created|end of|notes?|source)\b")


def records_of(
    table: SideTable,
    grid: Grid,
    origin: Origin,
    assigned: Mapping[str, str] | None = None,
    jobs: Names | None = None,
) -> Records:
    """Raises `InputError` where the shape is unclear. None of `jobs` is taken for a footer."""
    if not grid.head:
        return Records(table, grid, origin, [], {}, {})
    may_be_matrix = table in (CHANGEOVERS, MOVES) and origin != "editor"
    may_be_matrix = may_be_matrix and "time" not in _fields(table, grid).values()
    if may_be_matrix and (matrix := matrix_records(table, grid, origin)):
        return matrix
    plain, report = _plain_table(table, grid, assigned or {}), Report()
    refuse_far_too_many(table, grid)
    report.include(grid.notices if origin == "file" else ())
    is_note = plain.is_a_note if table is AVAILABILITY else partial(_is_a_note, table, plain, jobs)
    rows = limited(table, _records(table, plain, plain.rows(report, is_note), report))
    columns = {name: plain.columns[name] for name in table.header if name in plain.columns}
    if table is ORDERS and columns["job"] == columns.get("part"):
        _name_after_parts(rows)
    report_ignored(table, plain, rows, report)
    if origin != "editor":
        doubt_ignored(table, plain, assigned or {}, report)
    headers = {name: plain.header.texts[column] for name, column in columns.items()}
    return Records(table, grid, origin, rows, columns, headers, report)


def fits(table: SideTable, grid: Grid) -> bool:
    """Whether a grid has the headers that the table needs, and at least two."""
    return not _missing(table, _fields(table, grid).values())


def table_kind(grid: Grid) -> SideTable | None:
    """The side table whose headers a grid has, if it has no others and no job set could."""
    for table in SIDE_TABLES.values():
        fields = _fields(table, grid)
        found, is_timed = {*fields.values()}, "time" in (heading_of(text).field for text in fields)
        if not ("" in found or _missing(table, found)) and (
            not is_timed or {"from", "to"} <= found
        ):
            return table
    return None


def _fields(table: SideTable, grid: Grid) -> dict[str, str]:
    """By the cells of the row that has most of this table's headers, if any has two."""
    row = header_row(grid, partial(match_of, table.name))
    return {cell: match_of(table.name, cell).field for cell in row.cells if cell} if row else {}


@lru_cache(maxsize=4096)
def match_of(table_name: str, text: str) -> Match:
    """A column's own name ranks first, then its usual headers in order, then looser matches."""
    table = SIDE_TABLES[table_name]
    words, unit = words_and_unit(text)
    plain = words_of(re.sub(r"[(\[].*?[)\]]", " ", text[:100]))
    for field, names in _SHIFT_EXTRAS.items() if table is SHIFTS else ():
        if "".join(plain) in names.split():
            return Match(field, 0, "")
    for loose in False, True:
        for column in table.columns:
            dropped = _IDS if column.kind in ("name", "names", "choice", "number") else _WHEN
            kept = plain if column.kind == "days" else words_and_unit(" ".join(plain))[0]
            name = "".join([word for word in kept if word not in dropped] if loose else words)
            names = f"{column.name.replace('_', '')} {column.headers}"
            if name in names.split() and not (column.name == "weight" and _MASS & {*words}):
                return Match(column.name, 2 * names.split().index(name) + loose, unit, loose)
    heading = heading_of(text)
    field = "" if heading.rank.is_description or heading.marker else heading.field
    if table is ORDERS and field != "quantity":
        field = next((_TELLING[word] for word in plain if word in _TELLING), "")
        field = "" if _MEASURES.intersection(plain) else field
    return Match(field if field in table.header else "", 1_000, unit or heading.unit)


def _missing(table: SideTable, found: Container[str]) -> list[str]:
    stand_ins = {"job": "part", "days": "date", "from": "hours", "to": "hours"}
    return [
        column.name
        for column in table.columns
        if column.needed and column.name not in found and stand_ins.get(column.name) not in found
    ]


def _plain_table(table: SideTable, grid: Grid, assigned: Mapping[str, str]) -> PlainTable:
    chosen = {header_key(text): name for name, text in assigned.items() if name in table.header}

    def match(text: str) -> Match:
        usual = match_of(table.name, text)
        if text and header_key(text) in chosen:
            return usual._replace(field=chosen[header_key(text)], rank=-1)
        return usual._replace(field="") if assigned.get(usual.field) == "" else usual

    plain = plain_table(grid, match)
    columns = plain.columns
    if table is ORDERS and "job" not in columns and "part" in columns:
        columns["job"] = columns["part"]
    if table is SHIFTS and "days" not in columns and "date" in columns:
        columns["days"] = columns.pop("date")
    if table is SHIFTS and "from" in columns:
        columns.pop("hours", None)
    # A list of holidays needs no times.
    holidays = table is SHIFTS and {"from", "to"}.isdisjoint(columns) and not plain.ignored()
    missing = [name for name in _missing(table, columns) if not holidays or name == "days"]
    plain.require(missing, f"The {table.name} table", table.header)
    return plain


def _records(
    table: SideTable, plain: PlainTable, rows: Iterator[Row], report: Report
) -> Iterator[Record]:
    columns = [(name, at, plain.units.get(name, "")) for name, at in plain.columns.items()]
    above: dict[str, TimeCell] = {}
    for row in rows:
        cells = {
            name: TimeCell(text, unit, row.number, column)
            for name, column, unit in columns
            if (text := plain.cell(row, name))
        }
        if table is SHIFTS:
            _spread_shift(cells)
        if table is AVAILABILITY and plain.header.grid.source != "editor":
            if "type" not in cells and "type" in above:
                report.notice("Availability: a blank type or name repeats the one above.")
                cells = {name: above[name] for name in ("type", "name") if name in above} | cells
            above = cells
        if cells:
            yield Record(row.number, cells)


def _name_after_parts(orders: list[Record]) -> None:
    """Orders without names of their own: `Cover`, and then `Cover #2`."""
    counts: Counter[str] = Counter()
    for order in (order for order in orders if "job" in order.cells):
        counts[key := name_key(order.text("job"))] += 1
        if counts[key] > 1:
            name = f"{order.text('job')} #{counts[key]}"
            order.cells["job"] = order.cells["job"]._replace(text=name)


def _spread_shift(cells: dict[str, TimeCell]) -> None:
    if first := cells.pop("date", None):
        if "until" in cells and "days" in cells:  # Not a rule that exists, so it must not be read.
            first = first._replace(text=f"{cells['days'].text} from {first.text}")
        cells["days"] = first
    if (until := cells.pop("until", None)) and "days" in cells:
        cells["days"] = cells["days"]._replace(text=f"{cells['days'].text} to {until.text}")
    if hours := cells.pop("hours", None):
        ends = zip(("from", "to"), hour_range(hours.text), strict=False)
        cells.update((name, hours._replace(text=text or hours.text)) for name, text in ends)


def _is_a_note(table: SideTable, plain: PlainTable, jobs: Names | None, row: Row) -> bool:
    """Most cells may be empty, so a lone cell is a note only where it reads like one."""
    filled = plain.filled(row)
    if len(filled) > 2 and table is not ORDERS:
        return False
    if not filled or (jobs and filled[0] in jobs):
        return not filled
    if is_total(filled[0]) and not any(plain.cell(row, name) for name in ("part", "to", "due")):
        return True
    if len(filled) > 1:
        return False
    is_prose = len(filled[0].split()) > 2 or bool(_FOOTER.match(filled[0].lower()))
    is_days = table is SHIFTS and (parse_weekdays(filled[0]) or dates_in(filled[0]))
    return is_prose and not is_days and filled[0] == next(filter(None, row.cells))
