"""Finds the columns beside the work itself: set-up, wait, family, counts, and those of orders."""

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    ORDER_FIELDS,
    order_field,
    without_unit,
    words_of,
)
from scheduler.files.cells.headers.words import ABLE, TICKS
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.layout.places import NO_TICKS, TICKS_OR_NOT, Layout
from scheduler.files.jobset.layout.survey import Survey


def add_extras(layout: Layout, survey: Survey) -> None:
    header, headings, assigned = survey.header, survey.headings, survey.assigned
    free = sorted(set(header.columns_in_use()) - layout.columns())

    def having(name: str) -> list[int]:
        found = [column for column in free if headings[column].field == name]
        hinted = [column for column in free if headings[column].hint == name]
        found = found or [c for c in hinted if any(map(parse_time, header.values(c)))]
        return [] if assigned.get(name) == "" else found

    _add_setups(layout, survey, having("setup"))
    layout.family, layout.wait = (next(iter(having(name)), None) for name in ("family", "wait"))
    wait = None if "wait" in assigned else layout.wait
    if wait is not None and words_of(without_unit(header.texts[wait])[0]) != ["wait"]:
        said = f"Column {header.quoted(wait)} was read as a wait after each operation."
        layout.notices.append(offering(said, "To leave it out,", Remedy.column("wait")))
    if layout.kind == "rows":
        _add_tick(layout, header, free)
    layout.base_quantity = next(iter(having("base_quantity")), None)
    if layout.kind != "matrix":
        layout.machine_count = next(iter(having("machine_count")), None)
    layout.by_part = order_field(header.texts[layout.job])[0] == "part"
    candidates = []
    for column in set(free) - layout.columns():
        name, rank = order_field(header.texts[column])
        if headings[column].field in ORDER_FIELDS:
            candidates.append((-1, column, headings[column].field))
        elif name and name not in assigned:
            candidates.append((rank, column, name))
    for _, column, name in sorted(candidates):
        if name == "after" and name not in assigned and _names_operations(header, layout, column):
            continue
        if not (name == "part" and layout.by_part):
            layout.orders.setdefault(name, column)


def setup_added(header: str) -> str:
    said = f"The set-up in {quoted(header)} was added to each time."
    return offering(said, "To leave it out,", Remedy.column("setup"))


def _add_tick(layout: Layout, header: Header, free: list[int]) -> None:
    """A table with a row for every machine may say under `Eligible` which of them count."""
    for column in free:
        words = set(header.words[column]) - {"is", "machine", "flag", "process", "run"}
        if not (words and words <= ABLE):
            continue
        marks = {row.cell(column).lower() for row in header.sample}
        if marks & TICKS and marks & NO_TICKS and marks <= TICKS_OR_NOT:
            for choice in layout.choices:
                choice.tick = column
            layout.notices.append(
                f"Only the rows that are marked under {header.quoted(column)} were read."
            )
            return


def _names_operations(header: Header, layout: Layout, column: int) -> bool:
    """A predecessor in a table of operations is often an operation, not a job."""
    named = set(header.values(column))
    if layout.operation is None or not named or named - {*header.values(layout.operation), "0"}:
        return False
    given = {(row.cell(layout.job), row.cell(column)) for row in header.sample}
    return len(given) > len(dict(given))


def _add_setups(layout: Layout, survey: Survey, columns: list[int]) -> None:
    """One column for all machines, or one for each."""
    header, headings, choices = survey.header, survey.headings, layout.choices
    if len(columns) == len(choices) > 1 and layout.kind == "columns":
        for choice, column in zip(sorted(choices, key=lambda c: c.time), columns, strict=True):
            choice.setup = column
    elif columns:
        by_marker = {headings[column].marker: column for column in reversed(columns)}
        for choice in choices:
            choice.setup = by_marker.get(headings[choice.time].marker, by_marker.get(""))
    first = next((choice for choice in choices if choice.setup is not None), None)
    if first and first.setup is not None and not header.is_standard:
        beside = header.values(first.setup + 1)
        if beside and all(value.lower() in UNITS for value in beside):
            layout.setup_unit = first.setup + 1
        elif not headings[first.setup].unit:
            layout.setup_unit = layout.unit
        setup, time = header.quoted(first.setup), header.quoted(first.time)
        layout.notices.append(
            f"Column {time} is a total, so the set-up in {setup} was not added to it."
            if first.basis.per == "total"
            else setup_added(header.names[first.setup])
        )
