"""Finds the columns beside the work itself: set-up, wait, family, counts, and those of orders."""

from collections.abc import Mapping, Sequence

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    ORDER_FIELDS,
    ColumnHeading,
    heading_of,
    without_unit,
    words_of,
)
from scheduler.files.cells.headers.words import ABLE, IDS, TICKS, WHOLE
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.layout.places import NO_TICKS, TICKS_OR_NOT, Layout
from scheduler.model.shop.tables import ORDERS

_PART_RANK = 3
_PLAIN_WORDS = IDS | WHOLE | {"date", "time", "at", "of", "name"}
# In a table of operations these mean something else, or are too vague.
_NOT_OF_ORDERS = {"units", "count", "required", "needed", "available", "route", "routing"}


def order_field(text: str) -> tuple[str, int]:
    """The orders' column that a header names, if any, and how far it is from the usual name."""
    heading = heading_of(text)
    if heading.field == "job" and heading.rank.group == _PART_RANK:
        return "part", 2 * heading.rank.is_description + heading.rank.is_name
    words = words_of(without_unit(text)[0])
    if words[-1:] and words[-1] in ("min", "minutes", "h", "hours", "days"):
        words.pop()
    keys = {"".join(words), "".join(word for word in words if word not in _PLAIN_WORDS)}
    for column in ORDERS.columns[2:]:
        for rank, name in enumerate((column.name, *column.headers.split())):
            if name in keys and name not in _NOT_OF_ORDERS:
                return column.name, rank
    return "", 0


def names_parts(text: str) -> bool:
    return order_field(text)[0] == "part"


def add_extras(
    layout: Layout, header: Header, headings: Sequence[ColumnHeading], assigned: Mapping[str, str]
) -> None:
    """`headings` are as the user's assignments have left them."""
    taken = layout.columns()
    free = [column for column in header.columns_in_use() if column not in taken]

    def having(name: str) -> list[int]:
        if assigned.get(name) == "":
            return []
        found = [column for column in free if headings[column].field == name]
        hinted = [column for column in free if headings[column].hint == name]
        return found or [c for c in hinted if any(map(parse_time, header.values(c)))]

    _add_setups(layout, header, headings, having("setup"))
    layout.family, layout.wait = (next(iter(having(name)), None) for name in ("family", "wait"))
    wait = None if "wait" in assigned else layout.wait
    if wait is not None and words_of(without_unit(header.texts[wait])[0]) != ["wait"]:
        said = f"Column {quoted(header.names[wait])} was read as a wait after each operation."
        layout.notices.append(offering(said, "To leave it out,", Remedy.column("wait")))
    if layout.kind == "rows":
        _add_tick(layout, header, free)
    layout.base_quantity = next(iter(having("base_quantity")), None)
    if layout.kind != "matrix":
        layout.machine_count = next(iter(having("machine_count")), None)
    layout.by_part = names_parts(header.texts[layout.job])
    taken = layout.columns()
    candidates = sorted(
        (rank, column, name)
        for column in free
        if column not in taken
        for name, rank in [
            (headings[column].field, -1)
            if headings[column].field in ORDER_FIELDS
            else order_field(header.texts[column])
        ]
        if name and (rank < 0 or name not in assigned)
    )
    for _, column, name in candidates:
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
        words = set(words_of(header.texts[column])) - {"is", "machine", "flag", "process", "run"}
        if not (words and words <= ABLE):
            continue
        marks = {row.cell(column).lower() for row in header.sample}
        if marks & TICKS and marks & NO_TICKS and marks <= TICKS_OR_NOT:
            for choice in layout.every_choice():
                choice.tick = column
            layout.notices.append(
                f"Only the rows that are marked under {quoted(header.names[column])} were read."
            )
            return


def _names_operations(header: Header, layout: Layout, column: int) -> bool:
    """A predecessor in a table of operations is often an operation, not a job."""
    named = set(header.values(column))
    if (
        layout.operation is None
        or not named
        or not named <= {*header.values(layout.operation), "0"}
    ):
        return False
    given = {(row.cell(layout.job), row.cell(column)) for row in header.sample}
    return len(given) > len(dict(given))


def _add_setups(
    layout: Layout, header: Header, headings: Sequence[ColumnHeading], columns: list[int]
) -> None:
    """One column for all machines, or one for each."""
    choices = layout.every_choice()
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
        setup, time = (quoted(header.names[column]) for column in (first.setup, first.time))
        layout.notices.append(
            f"Column {time} is a total, so the set-up in {setup} was not added to it."
            if first.basis.per == "total"
            else setup_added(header.names[first.setup])
        )
