"""The columns of a side table that are not read: named, doubted or refused."""

from collections.abc import Mapping
from difflib import get_close_matches

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import listed_quoted, quoted
from scheduler.files.cells.headers.progress import finished_work
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.headers.words import QUANTITY, TICKS
from scheduler.files.cells.messages import Message, Remedy, offering
from scheduler.files.cells.report import Report
from scheduler.files.tables.fixed_columns import PlainTable
from scheduler.files.tables.moments import parse_date
from scheduler.files.tables.records import Record
from scheduler.model.errors import InputError
from scheduler.model.names import name_key
from scheduler.model.shop.tables import AVAILABILITY, CHANGEOVERS, MOVES, ORDERS, SHIFTS, SideTable

# A schedule's workbook adds these to the orders.
_OUTCOMES = frozenset({"done", "late", "status", "why"})
_STILL_OPEN = frozenset({"remaining", "outstanding", "balance", "open", "left", "to", "make"})
_ENDS = frozenset({"target", "completion", "finish", "end", "dispatch", "shipping"})
_SWITCHES = frozenset({"active", "enabled", "working", "is"})
_PERIODS = frozenset({"valid", "validity", "effective", "expires", "expiry"})


def report_ignored(table: SideTable, plain: PlainTable, rows: list[Record], report: Report) -> None:
    """A misspelt header must not make a rule vanish, or hold for more than it should."""
    ignored = [name for name in plain.ignored().values() if name_key(name) not in _OUTCOMES]
    if not ignored:
        return
    grid, absent = plain.header.grid, [name for name in table.header if name not in plain.columns]
    unknown = [name for name in ignored if heading_of(name).field != "other"]
    advice = f"is not a known column. Use the headers {', '.join(table.header)}."
    if table is AVAILABILITY:
        bare = next((row for row in rows if row.cells.keys() <= {"type", "name"}), None)
        if unknown and bare:
            place = grid.place(bare.number)
            raise InputError(f"{place} has no rule, and {listed_quoted(unknown)} {advice}")
    elif table in (CHANGEOVERS, MOVES) and not {"from", "to"}.isdisjoint(absent):
        raise InputError(
            f"{grid.place(plain.header.rows[0].number)}: {listed_quoted(ignored)} {advice}"
        )
    elif misspelt := [
        name
        for name in ignored
        if get_close_matches("".join(words_of(name)), absent, cutoff=0.8)
        or ("machine" in absent and heading_of(name).field == "foreign")
        or (table is SHIFTS and not {"break", "breaks", "lunch"}.isdisjoint(words_of(name)))
    ]:
        report.doubt(f"{table.title}: {listed_quoted(misspelt)} was left out: it {advice}")
    report.notice(f"{table.title}: ignored {listed_quoted(ignored)}.")


def doubt_ignored(
    table: SideTable, plain: PlainTable, assigned: Mapping[str, str], report: Report
) -> None:
    """Those whose cells may say that a row does not hold as it was read."""
    header, ignored = plain.header, plain.ignored()
    if {name_key(header.texts[column]) for column in ignored} >= _OUTCOMES:
        return
    for column in ignored:
        if table is ORDERS:
            sentence = finished_work(header, column, header.body())
            sentence = sentence or _of_a_rival(plain, column, assigned)
        else:
            sentence = _of_a_condition(plain, column)
        if sentence:
            report.doubt(Message.of(f"{table.title}: {sentence}", sentence))


def _of_a_rival(plain: PlainTable, column: int, assigned: Mapping[str, str]) -> str:
    """Another quantity or due date than the one that was read, or the only one."""
    header = plain.header
    words, values = set(words_of(header.texts[column])), header.values(column)
    field = plain.matches[column].field
    if words & _STILL_OPEN and words <= _STILL_OPEN | QUANTITY and any(map(parse_time, values)):
        field = "quantity"
    elif words & _ENDS and "due" not in plain.columns and any(map(parse_date, values)):
        field = "due"
    if field not in ("quantity", "due") or field in assigned:
        return ""
    if all(row.cell(column) in ("", plain.cell(row, field)) for row in header.body()):
        return ""
    noun = "due date" if field == "due" else field
    read = f", not {quoted(header.names[plain.columns[field]])}" if field in plain.columns else ""
    name = header.names[column]
    said = (
        f"{quoted(name)} was left out. If it is the {noun} to plan with{read}, call it '{field}'."
    )
    return offering(said, "Or", Remedy.column(field, name))


def _of_a_condition(plain: PlainTable, column: int) -> str:
    header = plain.header
    words, values = set(words_of(header.texts[column])), header.values(column)
    is_off = words and words <= _SWITCHES and not TICKS.issuperset(map(str.lower, values))
    if is_off or (words & _PERIODS and any(map(parse_date, values))):
        return (
            f"{quoted(header.names[column])} was left out, so every row always holds. Remove "
            "those that do not."
        )
    return ""
