"""What a job set's table holds beside the columns that are read, and whether that matters."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from scheduler.files.cells.durations import UNITS, parse_time, whole_count
from scheduler.files.cells.grid import column_letters, listed_quoted, quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.report import Report
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.extras import order_field
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.lists import list_parts
from scheduler.files.jobset.rows.numbering import numbers_of

_COUNTS = ("capacity", "capacities", "count", "available", "parallel", "servers", "copies")
_TIMELY = frozenset({"time", "duration", *(unit for unit in UNITS if len(unit) > 1)})
_PLAIN = _TIMELY | {*UNITS} | known.FILLERS | known.PIECE | {"per", "in", "and", "standard"}


def report_unread(entries: Sequence[Entry], header: Header, layout: Layout, report: Report) -> None:
    """Names the rows above the header and the columns that were not read."""
    for row in header.above():
        text = quoted(" ".join(filter(None, row.cells)))
        report.notice(
            f"{header.grid.place(row.number)} is above the header, and was left out: {text}.",
            "title",
            2,
        )
    read, ignored = layout.columns(), []
    width = max([len(entry.row.cells) for entry in entries], default=0)
    for column in sorted(set(range(max(width, len(header.texts)))) - read):
        named = column < len(header.texts) and header.texts[column]
        filled = next((entry.row for entry in entries if entry.row.cell(column)), None)
        if named:
            ignored.append(header.names[column])
        elif filled:
            value = filled.cell(column)
            if layout.kind == "matrix" and column > layout.job and parse_time(value):
                report.problem(
                    filled.number,
                    f"{header.grid.place(filled.number, column)}: {quoted(value)} is in a column "
                    "with no header. Name its machine, or remove the column.",
                )
            report.notice(
                f"Column {column_letters(column)} has no header, and was ignored. "
                f"It starts with {quoted(value)}.",
                "no header",
            )
    if ignored:
        noun = "column" if len(ignored) == 1 else "columns"
        report.notice(f"Ignored the {noun} {listed_quoted(ignored, 40)}.")
    if not layout.tools and all(choice.tool is None for choice in layout.choices):
        report.notice("There is no tool column, so the operations need no tools.")
    job = layout.job
    for above, entry in pairwise(entries):
        if entry.row.cells[job]:
            continue
        if entry.step != above.step and above.tool and not entry.tool:
            report.notice(
                f"{header.grid.place(entry.row.number)} takes its job from above, but not its "
                "tool: it needs none.",
                "blank tool",
                1,
            )


def doubt_unread(entries: Sequence[Entry], header: Header, layout: Layout, doubts: Doubts) -> None:
    """Columns that are not read, but may say that the work or the shop is another."""
    for column in sorted(set(range(len(header.texts))) - layout.columns()):
        sentence = (
            _of_branches(entries, header, column)
            or _of_finished_work(entries, header, column)
            or _of_further_time(entries, header, column, layout, doubts.answers.columns)
        )
        if sentence:
            doubts.report.doubt(sentence)
        elif layout.machine_count is None and _may_count_machines(
            entries, header.texts[column], column
        ):
            doubts.report.doubt(
                _left_out(header, column, "it is the number of machines", "machine_count")
            )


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
    option = f"'{field}={' '.join(header.names[column].split())}'"
    return (
        f"Column {quoted(header.names[column])} was left out. If {meaning}, use --column {option}."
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
    if not (subject and (is_timed or subject in ({"teardown"}, {"tear", "down"}))):
        return ""
    if subject <= known.HANDLING and subject != {"down"} and any(_numbers_in(entries, column)):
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


def _of_finished_work(entries: Sequence[Entry], header: Header, column: int) -> str:
    words = words_of(header.texts[column])
    if words[-1:] in (["status"], ["state"]):
        marks = known.FINISHED
    elif words and known.FINISHED.issuperset(words):
        marks = known.TICKS
    else:
        return ""
    texts = {entry.row.cell(column) for entry in entries}
    texts = {text for text in texts if text.lower() in marks}
    rows = {entry.row.number: entry.row for entry in entries if entry.row.cell(column) in texts}
    if not rows:
        return ""
    row = next(iter(rows.values()))
    more = f" The same goes for {len(rows) - 1:,} more." * (len(rows) > 1)
    return (
        f"{header.grid.place(row.number, column)}: {quoted(header.names[column])} says "
        f"{quoted(row.cell(column))}, but the row was read as work to do.{more} Remove the rows "
        "that need no planning."
    )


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
