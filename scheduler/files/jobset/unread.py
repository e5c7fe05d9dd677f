"""What a table has besides: named, and doubted where it may make the work or the shop another."""

from collections.abc import Iterator
from itertools import pairwise

from scheduler.files.cells.durations import UNITS, parse_time, whole_count
from scheduler.files.cells.grid import Row, column_letters, listed_quoted, quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.progress import finished_work
from scheduler.files.cells.headers.vocabulary import order_field
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.layout.ids import numbers_of
from scheduler.files.jobset.layout.places import CANNOT
from scheduler.files.jobset.rows.lists import list_parts
from scheduler.files.jobset.rows.table import Entry, JobTable

_COUNTS = ("capacity", "capacities", "count", "available", "parallel", "servers", "copies")
_TIMELY = frozenset({"time", "duration", *(unit for unit in UNITS if len(unit) > 1)})
_PLAIN = _TIMELY | {*UNITS} | known.FILLERS | known.PIECE | {"per", "in", "and", "standard"}


def report_unread(table: JobTable) -> None:
    header, layout, report = table.header, table.layout, table.report
    for row in header.above():
        place, text = table.grid.place(row.number), quoted(" ".join(filter(None, row.cells)))
        report.notice(f"{place} is above the header, and was left out: {text}.", "title", 2)
    rows, ignored = [entry.row for entry in table.entries], []
    width = max([len(header.texts), *[len(row.cells) for row in rows]])
    for column in sorted(set(range(width)) - layout.columns()):
        is_headed = column < len(header.texts)
        if is_headed and header.texts[column]:
            ignored.append(header.names[column])
        elif filled := next((row for row in rows if row.cell(column)), None):
            _report_unheaded(table, filled, column)
        if is_headed and (
            sentence := _of_branches(table, column)
            or _of_several_plans(table, column)
            or finished_work(header, column, rows)
            or _of_further_time(table, column)
            or _of_the_shop(table, column)
        ):
            report.doubt(sentence)
    if ignored:
        noun = "column" if len(ignored) == 1 else "columns"
        report.notice(f"Ignored the {noun} {listed_quoted(ignored, 40)}.")
    if not layout.tools and all(choice.tool is None for choice in layout.choices):
        report.notice("There is no tool column, so the operations need no tools.")
    for above, entry in pairwise(table.entries):
        if above.tool and not (
            entry.tool or entry.row.cells[layout.job] or entry.step == above.step
        ):
            said = "takes its job from above, but not its tool: it needs none."
            report.notice(f"{table.grid.place(entry.row.number)} {said}", "blank tool", 1)


def _report_unheaded(table: JobTable, row: Row, column: int) -> None:
    value = row.cell(column)
    if table.layout.kind == "matrix" and column > table.layout.job and parse_time(value):
        fault = "is in a column with no header. Name its machine, or remove the column."
        place = table.grid.place(row.number, column)
        table.report.problem(row.number, f"{place}: {quoted(value)} {fault}")
    said = f"Column {column_letters(column)} has no header, and was ignored."
    table.report.notice(f"{said} It starts with {quoted(value)}.", "no header")


def quantity_doubts(table: JobTable) -> Iterator[str]:
    """Columns that may say how many pieces a time is for. Without quantities they do not matter."""
    if "base_quantity" in table.answers.columns:
        return
    header, layout, time = table.header, table.layout, table.layout.choices[0]
    is_per_batch = not {"batch", "lot"}.isdisjoint(header.words[time.time])
    # A routing's own quantity gives way to that of each order.
    read = layout.columns() - {layout.orders.get("quantity") if layout.by_part else None}
    for column in sorted(set(range(len(header.texts))) - read):
        name = "".join(word for word in header.words[column] if word not in known.IDS)
        name = name.removeprefix("of")
        if name in known.BASE_QUANTITIES and time.basis.per != "rate":
            if _numbers_in(table, column) - {0, 1}:
                yield _left_out(header, column, "a time is for that many pieces", "base_quantity")
        elif name in known.BATCH_SIZES and is_per_batch and _numbers_in(table, column):
            yield (
                f"Each time under {header.quoted(time.time)} was counted once, whatever "
                f"{header.quoted(column)} says. If an order takes several batches, give "
                "the time for all of them."
            )


def _left_out(header: Header, column: int, meaning: str, field: str) -> str:
    said = f"Column {header.quoted(column)} was left out."
    return offering(said, f"If {meaning},", Remedy.column(field, header.names[column]))


def _numbers_in(table: JobTable, column: int) -> set[float]:
    cells = {entry.row.cell(column) for entry in table.entries}
    return {time.value for time in map(parse_time, cells) if time}


def _of_further_time(table: JobTable, column: int) -> str:
    """Time in a queue is not among these: how long work waits is what a schedule decides."""
    header, layout, assigned = table.header, table.layout, table.answers.columns
    words = set(header.words[column])
    subject, time = words - _PLAIN, layout.choices[0].time
    is_timed = bool(header.headings[column].unit or words & _TIMELY)
    is_setup = header.headings[column].field == "setup" and "setup" not in assigned
    if not (subject and (is_timed or is_setup or subject in ({"teardown"}, {"tear", "down"}))):
        return ""
    is_handling = subject <= known.HANDLING and subject != {"down"}
    if (is_handling or is_setup) and any(_numbers_in(table, column)):
        return (
            f"Column {header.quoted(column)} was left out. If it keeps the machine busy, "
            "add it to the set-up or the time."
        )
    is_open = layout.wait is None and "wait" not in assigned
    if subject <= known.MOVING and is_open and any(_numbers_in(table, column)):
        return _left_out(header, column, "it must pass after each operation", "wait")
    kind = subject - {"processing", "run", "work", "cycle", "machine"}
    if kind and kind <= known.RIVAL_TIMES and layout.kind == "rows" and "time" not in assigned:
        cells = {(entry.row.cell(column), entry.row.cell(time)) for entry in table.entries}
        pairs = ((parse_time(own), parse_time(read)) for own, read in cells)
        if any(own and read and own.value != read.value for own, read in pairs):
            meaning = f"it is the time to plan with, not {header.quoted(time)}"
            return _left_out(header, column, meaning, "time")
    return ""


def _of_the_shop(table: JobTable, column: int) -> str:
    header, layout, entries = table.header, table.layout, table.entries
    if layout.machine_count is None and " ".join(header.words[column]) in _COUNTS:
        pairs = {(o.machine, entry.row.cell(column)) for entry in entries for o in entry.options}
        counts = [whole_count(text) for _, text in pairs]
        if len(pairs) == len(dict(pairs)) and min(counts, default=0) > 0 and 1 < max(counts) < 8:
            return _left_out(header, column, "it is the number of machines", "machine_count")
    words = set(header.words[column]) - known.LABELS
    if words and words <= known.FIXTURES and not (layout.tools or "tool" in table.answers.columns):
        uses = {(entry.row.cell(column), entry.job) for entry in entries}
        used = [name for name, _ in uses if name.lower() not in {"", *CANNOT}]
        if len(set(used)) < len(used):
            return _left_out(header, column, "each serves one operation at a time", "tool")
    return ""


def _of_several_plans(table: JobTable, column: int) -> str:
    """Two routings of one job would pass for alternates of each of its operations."""
    header = table.header
    words = set(header.words[column]) - known.IDS - known.ALTERNATE - {"process", "name"}
    if not (words and words <= known.PLANS):
        return ""
    firsts: dict[tuple[str, str], str] = {}
    mixed: dict[str, str] = {}
    for entry in table.entries:
        plan = entry.row.cell(column)
        # With a single such operation, the plans are its alternates.
        is_mixed = plan and firsts.setdefault(entry.step, plan) != plan
        if is_mixed and mixed.setdefault(entry.job, entry.operation) != entry.operation:
            return (
                f"{header.grid.place(entry.row.number, column)}: {entry.job} has rows for "
                f"{quoted(firsts[entry.step])} and for {quoted(plan)} under "
                f"{header.quoted(column)}, and they were mixed as alternates. Keep one "
                "of them, or give each a job of its own."
            )
    return ""


def _of_branches(table: JobTable, column: int) -> str:
    """An operation may name another of its job than the one before it."""
    routes: dict[str, dict[str, Entry]] = {}
    for entry in table.entries if order_field(table.header.texts[column])[0] == "after" else ():
        routes.setdefault(entry.job, {}).setdefault(entry.operation, entry)
    for route in routes.values():
        ordered = sorted(zip(numbers_of(tuple(route)) or range(len(route)), route, strict=True))
        for before, name in pairwise(["", *(name for _, name in ordered)]):
            row = route[name].row
            if (route.keys() & set(list_parts(row.cell(column)))) - {before}:
                return (
                    f"{table.grid.place(row.number, column)}: by {table.header.quoted(column)}, "
                    f"{route[name]} does not simply follow the one before it. A job's operations "
                    "were read as one chain. Renumber them, or make each branch a job of its own."
                )
    return ""
