"""Doubts about columns that are not read, but may say that the work or the shop is another."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from scheduler.files.cells.durations import UNITS, parse_time, whole_count
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.progress import finished_work
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.extras import order_field
from scheduler.files.jobset.layout.places import CANNOT, Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.lists import list_parts
from scheduler.files.jobset.rows.numbering import numbers_of

_COUNTS = ("capacity", "capacities", "count", "available", "parallel", "servers", "copies")
_TIMELY = frozenset({"time", "duration", *(unit for unit in UNITS if len(unit) > 1)})
_PLAIN = _TIMELY | {*UNITS} | known.FILLERS | known.PIECE | {"per", "in", "and", "standard"}


def doubt_unread(entries: Sequence[Entry], header: Header, layout: Layout, doubts: Doubts) -> None:
    assigned = doubts.answers.columns
    for column in sorted(set(range(len(header.texts))) - layout.columns()):
        sentence = (
            _of_branches(entries, header, column)
            or _of_several_plans(entries, header, column)
            or finished_work(header, column, (entry.row for entry in entries))
            or _of_further_time(entries, header, column, layout, assigned)
            or _of_the_shop(entries, header, column, layout, assigned)
        )
        if sentence:
            doubts.report.doubt(sentence)


def quantity_doubts(
    entries: Sequence[Entry], header: Header, layout: Layout, assigned: Mapping[str, str]
) -> Iterator[str]:
    """Columns that may say how many pieces a time is for. Without quantities they do not matter."""
    if "base_quantity" in assigned:
        return
    time = layout.choices[0]
    is_per_batch = not {"batch", "lot"}.isdisjoint(words_of(header.texts[time.time]))
    # A routing's own quantity gives way to that of each order.
    read = layout.columns() - {layout.orders.get("quantity") if layout.by_part else None}
    for column in sorted(set(range(len(header.texts))) - read):
        name = "".join(word for word in words_of(header.texts[column]) if word not in known.IDS)
        name = name.removeprefix("of")
        if name in known.BASE_QUANTITIES and time.basis.per != "rate":
            if _numbers_in(entries, column) - {0, 1}:
                yield _left_out(header, column, "a time is for that many pieces", "base_quantity")
        elif name in known.BATCH_SIZES and is_per_batch and _numbers_in(entries, column):
            yield (
                f"Each time under {quoted(header.names[time.time])} was counted once, whatever "
                f"{quoted(header.names[column])} says. If an order takes several batches, give "
                "the time for all of them."
            )


def _left_out(header: Header, column: int, meaning: str, field: str) -> str:
    name = header.names[column]
    return offering(
        f"Column {quoted(name)} was left out.", f"If {meaning},", Remedy.column(field, name)
    )


def _numbers_in(entries: Sequence[Entry], column: int) -> set[float]:
    cells = {entry.row.cell(column) for entry in entries}
    return {time.value for time in map(parse_time, cells) if time}


def _of_further_time(
    entries: Sequence[Entry],
    header: Header,
    column: int,
    layout: Layout,
    assigned: Mapping[str, str],
) -> str:
    """Time in a queue is not among these: how long work waits is what a schedule decides."""
    words = set(words_of(header.texts[column]))
    subject, time = words - _PLAIN, layout.choices[0].time
    is_timed = bool(heading_of(header.texts[column]).unit or words & _TIMELY)
    is_setup = heading_of(header.texts[column]).field == "setup" and "setup" not in assigned
    if not (subject and (is_timed or is_setup or subject in ({"teardown"}, {"tear", "down"}))):
        return ""
    is_handling = subject <= known.HANDLING and subject != {"down"}
    if (is_handling or is_setup) and any(_numbers_in(entries, column)):
        return (
            f"Column {quoted(header.names[column])} was left out. If it keeps the machine busy, "
            "add it to the set-up or the time."
        )
    is_open = layout.wait is None and "wait" not in assigned
    if subject <= known.MOVING and is_open and any(_numbers_in(entries, column)):
        return _left_out(header, column, "it must pass after each operation", "wait")
    kind = subject - {"processing", "run", "work", "cycle", "machine"}
    if kind and kind <= known.RIVAL_TIMES and layout.kind == "rows" and "time" not in assigned:
        cells = {(entry.row.cell(column), entry.row.cell(time)) for entry in entries}
        pairs = ((parse_time(own), parse_time(read)) for own, read in cells)
        if any(own and read and own.value != read.value for own, read in pairs):
            meaning = f"it is the time to plan with, not {quoted(header.names[time])}"
            return _left_out(header, column, meaning, "time")
    return ""


def _of_the_shop(
    entries: Sequence[Entry],
    header: Header,
    column: int,
    layout: Layout,
    assigned: Mapping[str, str],
) -> str:
    text = header.texts[column]
    if layout.machine_count is None and _may_count_machines(entries, text, column):
        return _left_out(header, column, "it is the number of machines", "machine_count")
    words = set(words_of(text)) - known.IDS - known.FILLERS - {"name"}
    if words and words <= known.FIXTURES and not layout.tools and "tool" not in assigned:
        uses = {(entry.row.cell(column), entry.job) for entry in entries}
        used = [name for name, _ in uses if name.lower() not in {"", *CANNOT}]
        if len(set(used)) < len(used):
            return _left_out(header, column, "each serves one operation at a time", "tool")
    return ""


def _of_several_plans(entries: Sequence[Entry], header: Header, column: int) -> str:
    """Two routings of one job would pass for alternates of each of its operations."""
    words = set(words_of(header.texts[column])) - known.IDS - known.ALTERNATE - {"process", "name"}
    if not (words and words <= known.PLANS):
        return ""
    firsts: dict[tuple[str, str], str] = {}
    mixed: dict[str, str] = {}
    for entry in entries:
        plan = entry.row.cell(column)
        # With a single such operation, the plans are its alternates.
        is_mixed = plan and firsts.setdefault(entry.step, plan) != plan
        if is_mixed and mixed.setdefault(entry.job, entry.operation) != entry.operation:
            return (
                f"{header.grid.place(entry.row.number, column)}: {entry.job} has rows for "
                f"{quoted(firsts[entry.step])} and for {quoted(plan)} under "
                f"{quoted(header.names[column])}, and they were mixed as alternates. Keep one "
                "of them, or give each a job of its own."
            )
    return ""


def _of_branches(entries: Sequence[Entry], header: Header, column: int) -> str:
    is_after = order_field(header.texts[column])[0] == "after"
    if not (is_after and (entry := _out_of_line(entries, column))):
        return ""
    return (
        f"{header.grid.place(entry.row.number, column)}: by {quoted(header.names[column])}, "
        f"{entry.job} operation {entry.operation} does not simply follow the one before it. "
        "A job's operations were read as one chain. Renumber them, or make each branch a job of "
        "its own."
    )


def _out_of_line(entries: Sequence[Entry], column: int) -> Entry | None:
    """One that names another operation of its job than the one before it."""
    routes: dict[str, dict[str, Entry]] = {}
    for entry in entries:
        routes.setdefault(entry.job, {}).setdefault(entry.operation, entry)
    for route in routes.values():
        names = list(route)
        ordered = sorted(zip(numbers_of(names) or range(len(names)), names, strict=True))
        for before, name in pairwise(["", *(name for _, name in ordered)]):
            if (route.keys() & set(list_parts(route[name].row.cell(column)))) - {before}:
                return route[name]
    return None


def _may_count_machines(entries: Sequence[Entry], header: str, column: int) -> bool:
    if " ".join(words_of(header)) not in _COUNTS:
        return False
    pairs = {(o.machine, entry.row.cell(column)) for entry in entries for o in entry.options}
    counts = [whole_count(text) for _, text in pairs]
    return len(pairs) == len(dict(pairs)) and min(counts, default=0) > 0 and 1 < max(counts) < 8
