"""Proposes what each column of a table with fixed columns holds: a side table's or a schedule's."""

from collections.abc import Callable

from scheduler.files.cells.days import hour_range, parse_hour, parse_weekdays
from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Grid
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.headers.words import LABELS, WORKED
from scheduler.files.cells.moments import dates_in, parse_date
from scheduler.files.mapping.mapped import MappedTable, displaced
from scheduler.files.recipes.forms import ENDING, FORMS, SEVERAL, WEEK, TableForm
from scheduler.files.recipes.recipe import TableRecipe, header_key
from scheduler.files.tables.calendars import marking
from scheduler.files.tables.matrices import corner_in
from scheduler.files.tables.values import choice_of
from scheduler.model.shop.tables import AVAILABILITY, CHANGEOVERS, MOVES, ORDERS, SHIFTS

_OPEN = WORKED | {"shift"}


def propose_table(form: TableForm, grid: Grid, given: TableRecipe) -> MappedTable:
    header = find_header(grid, form, given)
    given = displaced(header, given, given.columns)
    settled = given.meanings
    free = [c for c, name in enumerate(header.names) if header_key(name) not in settled]
    found: dict[str, list[int]] = {}
    objections = []
    for field in (name for name in form.fields if name not in given.columns):
        named = [c for c in free if header.headings[c].field == field and _may_be(field, header, c)]
        best = min((header.headings[column].rank for column in named), default=None)
        named = [column for column in named if header.headings[column].rank == best]
        if len(named) > 1 and field not in SEVERAL:
            objections.append(f"The {field} could be any of {header.quoted(*named)}.")
        elif named:
            found[field] = sorted(
                named, key=lambda c: not {*ENDING.split()}.isdisjoint(header.words[c])
            )
    has_columns = bool(given.columns) or ("time" in found and len(found) > 1)
    if form.table in (CHANGEOVERS, MOVES) and not has_columns and corner_in(grid):
        return MappedTable(header, given, {}, has_own_shape=True)
    if form.table is AVAILABILITY and found.keys() & {"machine", "tool"} and "type" not in found:
        found.pop("name", None)  # that of a downtime, or its id
    if form.table and grid.source != "editor":
        unread = [c for c in free if not any(c in columns for columns in found.values())]
        objections += _by_values(header, unread, found, given)
    return MappedTable(header, given, found, objections)


def _may_be(field: str, header: Header, column: int) -> bool:
    """`Type` may be that of a downtime, and `Working day` a yes or a no."""
    values = header.values(column)
    if field == "type" and any(heading.field == "machine" for heading in header.headings):
        return any(choice_of(header.form.fields[field], value) for value in set(values))
    if header.form.table is SHIFTS and header.grid.source != "editor" and field not in WEEK:
        is_dated = any(heading.field == "date" for heading in header.headings)
        is_a_count = field == "days" and is_dated and values and all(map(parse_time, values))
        return header.texts[column] == field or not (is_a_count or marking(header, column))
    return field != "weight" or not is_a_ranking(header, column)


def is_a_ranking(header: Header, column: int) -> bool:
    """Priorities in words are weights. In numbers, 1 may be the highest or the lowest."""
    words = set(header.words[column])
    is_a_priority = "weight" not in words and bool(words & {"priority", "prio", "urgency"})
    return is_a_priority and any(map(parse_time, header.values(column)))


def _by_values(
    header: Header, unread: list[int], found: dict[str, list[int]], given: TableRecipe
) -> list[str]:
    """Adds what the cells show where the headers do not. Objects to a table that would mislead."""

    def has(*fields: str) -> bool:
        return any(field in found or field in given.columns for field in fields)

    def holding(fits: Callable[[str], object]) -> list[int]:
        """Under a header that is not itself such a value."""
        filled = (c for c in unread if header.values(c) and not fits(header.texts[c]))
        return [c for c in filled if all(map(fits, set(header.values(c))))]

    def take(fits: Callable[[str], object], *fields: str) -> None:
        if not has(*fields) and len(columns := holding(fits)) == len(fields):
            found.update((field, [c]) for field, c in zip(fields, columns, strict=True))
            unread[:] = [column for column in unread if column not in columns]

    table = header.form.table
    if table is SHIFTS:
        for column in [*unread]:
            if (field := marking(header, column)) and not has(field):
                found[field] = [unread.pop(unread.index(column))]
        for column in [*unread] if has(*WEEK) or not has("days", "date") else ():
            if len(weekdays := parse_weekdays(header.texts[column]) or ()) > 1:  # `Mon-Thu`
                found.update((WEEK[day], [column]) for day in weekdays if not has(WEEK[day]))
                unread.remove(column)
        if has(*WEEK) and unread[:1] == [0] and not (header.texts[0] or has("machine")):
            found["machine"] = [unread.pop(0)]
        if not has("date", *WEEK):
            take(lambda text: parse_weekdays(text) or (dates_in(text) and ":" not in text), "days")
        if not has("hours"):
            take(lambda text: ":" in text and (parse_hour(text) or parse_date(text)), "from", "to")
        if not has("from", "to"):
            take(lambda text: all(map(parse_hour, [*hour_range(text), ""][:2])), "hours")
        is_open = has("from") != has("to") and not has("hours", *WEEK)
        is_closed = header.form.name == "holidays" or has("worked", "closed", "hours", *WEEK)
        if is_open or (not has("from") and not is_closed and holding(parse_time)):
            return [f"No column is recognised as the {'end' if has('from') else 'start'}."]
    elif table in (CHANGEOVERS, MOVES):
        if unread and not (has("from") and has("to")):
            return [f"It is not clear whether {header.quoted(*unread)} holds the from or the to."]
    elif table is AVAILABILITY and not has("type", "ready"):
        if not any(_OPEN.intersection(header.words[column]) for column in unread):
            take(parse_date, "down_from", "down_to")
    elif table is ORDERS and has("part"):
        unread[:] = (column for column in unread if _may_name_orders(header, column))
        take(lambda text: any(map(str.isdigit, text)), "job")
    is_idle = not has("copies", "ready", "down_from", "down_to", "set_up_for", "date")
    if table is AVAILABILITY and is_idle and any(map(header.values, unread)):
        return [f"The rows have no rule, and {header.quoted(*unread)} is not a known column."]
    return []


def _may_name_orders(header: Header, column: int) -> bool:
    """Such as `Reference`, but not a row's own number."""
    values = header.values(column)
    is_unique = len(set(values)) == len(header.sample) and "1" not in values
    return is_unique and set(header.words[column]) <= LABELS | {"reference", "document", "doc"}


def fits(form: TableForm, grid: Grid) -> bool:
    """Whether a grid has the headers that the table needs, and at least two."""
    mapped = propose_table(form, grid, TableRecipe())
    return len(mapped.read) > 1 and not mapped.problems


def table_kind(grid: Grid) -> TableForm | None:
    """The side table whose headers a grid has, if it has no others and no job set could."""
    for form in (form for form in FORMS.values() if form.table):
        header = find_header(grid, form)
        named = [each for each, text in zip(header.headings, header.texts, strict=True) if text]
        fields = {heading.field for heading in named}
        is_timed = "time" in (heading_of(text).field for text in header.texts)
        if "" not in fields and (not is_timed or {"from", "to"} <= fields) and fits(form, grid):
            return form
    return None
