"""Signs that a table which could be read means something else."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import DASHES, DITTO, column_letters, listed_quoted, quoted
from scheduler.files.cells.headers.vocabulary import is_total
from scheduler.files.cells.headers.words import ALTERNATE, IDS
from scheduler.files.cells.messages import offering
from scheduler.files.cells.report import Report
from scheduler.files.jobset.ids import numbers_of
from scheduler.files.jobset.layout import CANNOT
from scheduler.files.jobset.lists import is_series, list_parts
from scheduler.files.jobset.rows.table import Entry, JobTable
from scheduler.files.recipes.recipe import CARRY, Remedy, header_key
from scheduler.files.tables.names import look_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key, natural_order, prefix_of

_NO_NAMES = (CANNOT - {"x"}) | {"no tool", "any", "tbd", "?"}
_PLANS = {
    "instance",
    "scenario",
    "dataset",
    "plan",
    "version",
    "routing",
    "route",
    "revision",
    "rev",
}
_BEFORE = frozenset({"predecessor", "predecessors", "previous", "prev", "after", "depends"})
_ROUNDED_NUMBER = re.compile(r"[1-9]([.,][0-9]+)?E\+[0-9]{2}")


def check_for_a_second_table(table: JobTable) -> None:
    """A table beside the first would pass for further alternates of the first one's operations."""
    if table.is_typed:
        return
    header, layout = table.header, table.layout
    times = [choice.time for choice in layout.choices]
    firsts = {
        header_key(header.texts[column]): column
        for column in (layout.job, layout.operation)
        if column is not None and header.texts[column]
    }
    for column in range(min(times) + 1, min(max(times), len(header.texts))):
        first = firsts.get(header_key(header.texts[column]))
        if first is not None and any(
            name_key(row.cell(column)) not in ("", name_key(row.cell(first)))
            for row in header.sample
        ):
            raise InputError(
                f"Columns {column_letters(first)} and {column_letters(column)} are both "
                f"{quoted(header.texts[first])}, so there seem to be two tables side by side. "
                "Put one below the other."
            )


def report_shape(table: JobTable) -> None:
    """What was left out around the table, and what its columns were taken to do."""
    header, layout, report = table.header, table.layout, table.report
    for row in header.above():
        place, text = table.grid.place(row.number), quoted(" ".join(filter(None, row.cells)))
        report.notice(f"{place} is above the header, and was left out: {text}.", "title", 2)
    first = next((choice for choice in layout.choices if choice.setup is not None), None)
    if (
        first
        and first.setup is not None
        and not ((layout.is_own and first.basis.per) or table.is_typed)
    ):
        setup, time = header.quoted(first.setup), header.quoted(first.time)
        added = f"The set-up in {setup} was added to each time."
        report.notice(
            f"Column {time} is a total, so the set-up in {setup} was not added to it."
            if first.basis.per == "total"
            else offering(added, "To leave it out,", Remedy.column("setup"))
        )
    for column in table.mapped.all_of("eligible"):
        report.notice(f"Only the rows that are marked under {header.quoted(column)} were read.")
    if not layout.tools and all(choice.tool is None for choice in layout.choices):
        report.notice("There is no tool column, so the operations need no tools.")
    for above, entry in pairwise(table.entries):
        if above.tool and not (
            entry.tool or entry.row.cells[layout.job] or entry.step == above.step
        ):
            said = "takes its job from above, but not its tool: it needs none."
            report.notice(f"{table.grid.place(entry.row.number)} {said}", "blank tool", 1)


def check_unheaded_times(table: JobTable) -> None:
    """In a matrix they are those of a machine whose name is lost."""
    texts, rows = table.header.texts, [entry.row for entry in table.entries]
    for column in range(table.layout.job + 1, max(len(row.cells) for row in rows)):
        if not (texts[column : column + 1] > [""] or table.mapped.meaning_of(column)):
            row = next((row for row in rows if row.cell(column)), rows[0])
            if parse_time(value := row.cell(column)):
                fault = "is in a column with no header. Name its machine, or remove the column."
                place = table.grid.place(row.number, column)
                table.report.problem(row.number, f"{place}: {quoted(value)} {fault}")


def doubt_routes(table: JobTable) -> None:
    """Unread columns about the route are carried, and doubted where they say another one."""
    mapped = table.mapped
    for column, words in enumerate(table.header.words):
        subject = set(words) - IDS - ALTERNATE - {"process", "name"}
        is_a_plan = bool(subject) and subject <= _PLANS
        if (is_a_plan or subject & _BEFORE) and mapped.meaning_of(column) in ("", CARRY):
            if sentence := (_of_plans if is_a_plan else _of_branches)(table, column):
                table.report.doubt("route", sentence)
            if sentence is not None:
                mapped.settle(CARRY, [column])


def _of_plans(table: JobTable, column: int) -> str:
    """Two routings of one job would pass for alternates of each of its operations."""
    firsts: dict[tuple[str, str], str] = {}
    mixed: dict[str, str] = {}
    for entry in table.entries:
        plan = entry.row.cell(column)
        # With a single such operation, the plans are its alternates.
        is_mixed = plan and firsts.setdefault(entry.step, plan) != plan
        if is_mixed and mixed.setdefault(entry.job, entry.operation) != entry.operation:
            return (
                f"{table.grid.place(entry.row.number, column)}: {entry.job} has rows for "
                f"{quoted(firsts[entry.step])} and for {quoted(plan)} under "
                f"{table.header.quoted(column)}, and they were mixed as alternates. Keep one "
                "of them, or give each a job of its own."
            )
    return ""


def _of_branches(table: JobTable, column: int) -> str | None:
    """None where the column holds anything but operations of its rows' own jobs."""
    routes: dict[str, dict[str, Entry]] = {}
    for entry in table.entries:
        routes.setdefault(entry.job, {}).setdefault(entry.operation, entry)
    for route in routes.values():
        ordered = sorted(zip(numbers_of(tuple(route)) or range(len(route)), route, strict=True))
        for before, name in pairwise(["", *(name for _, name in ordered)]):
            row = route[name].row
            if named := set(list_parts(row.cell(column))) - {before, "", "0", *DASHES}:
                said = (
                    f"{table.grid.place(row.number, column)}: by {table.header.quoted(column)}, "
                    f"{route[name]} does not simply follow the one before it. A job's operations "
                    "were read as one chain. Renumber them, or make each branch a job of its own."
                )
                return said if named & route.keys() else None
    return ""


def report_odd_machines(table: JobTable) -> None:
    """Names that were read as machines, and may be none."""
    filled = Counter([option.machine for entry in table.entries for option in entry.options])
    # Tools are joined with `+`, so somebody will write machines that way too.
    keys = set(map(name_key, filled))
    for name in () if table.layout.is_own else filled:
        parts = [part.strip() for part in name.split("+")]
        if len(parts) > 1 and all(parts) and not keys.isdisjoint(map(name_key, parts)):
            table.report.doubt(
                "joined_machines",
                f"{quoted(name)} was read as a machine of its own. An operation runs on one "
                "machine: give alternates a row each, and a second one that it holds as a tool.",
            )
            break
    if table.layout.kind != "matrix" or table.is_typed or len(set(filled.values())) == 1:
        return
    # In a matrix with gaps, a full column that is named like no other may not be a machine.
    stems = Counter(prefix_of(name_key(name)) for name in filled)
    for name, rows in filled.items():
        if rows == len(table.entries) and stems[prefix_of(name_key(name))] == 1:
            table.report.notice(
                f"Column {quoted(name)} has a number in every row, and was read as a machine that "
                "can do every operation. If it is not a machine, remove it.",
                "full column",
            )


def report_odd_names(jobset: JobSet, report: Report) -> None:
    """Names stay as typed, but some were probably not meant as names."""
    for noun, names in ("job", jobset.jobs), ("machine", jobset.machines), ("tool", jobset.tools):
        _report_look_alikes(names, f"The {noun}s", "", report)
        _report_stand_ins(noun, names, report)
    for job, route in jobset.routes.items():
        if len(route) == 1 and is_total(job):
            report.notice(f"{quoted(job)} was read as a job. If it is a row of totals, remove it.")
        names = tuple([operation.name for operation in route])
        if len(names) > 1 and numbers_of(names) is None:
            _report_order(job, list(names), report)


def _report_stand_ins(noun: str, names: Sequence[str], report: Report) -> None:
    for name in names:
        if name in DITTO:
            said = "If it means the one above, write that name out."
            report.notice(f"{quoted(name)} was read as the name of a {noun}. {said}")
        elif _ROUNDED_NUMBER.fullmatch(name):
            said = (
                f"The {noun} {quoted(name)} looks like a long number that a spreadsheet has "
                f"rounded, so several {noun}s may have become one. Format the column as text, and "
                "export it again."
            )
            report.notice(said, "rounded name", 1)
    for name in names if noun != "job" else ():
        if name.lower() in _NO_NAMES or (noun, name) == ("tool", "0"):
            report.notice(
                f"{quoted(name)} was read as the name of a {noun}, which serves one operation "
                "at a time." + " For no tool, leave the cell empty." * (noun == "tool")
            )
        elif len(parts := list_parts(name)) > 1 and (is_series(parts) or set(parts) <= set(names)):
            advice = "Join tools with '+'." if noun == "tool" else "Give each its own row."
            report.notice(f"{quoted(name)} was read as one {noun}, not several. {advice}", "list")


def _report_order(job: str, names: list[str], report: Report) -> None:
    """The order is odd where it is such as 10, 20, 15A."""
    is_odd = all(name[0].isdigit() for name in names) and names != sorted(names, key=natural_order)
    kind, most = ("odd order", 5) if is_odd else ("row order", 1)
    said = f"The operations of {job} are not plainly numbered, so they run in the order of their"
    report.notice(f"{said} rows: {listed_quoted(names)}.", kind, most)
    _report_look_alikes(names, "Operations", f" of {job}", report)


def _report_look_alikes(names: Sequence[str], nouns: str, whose: str, report: Report) -> None:
    seen: dict[str, str] = {}
    for name in names:
        if (first := seen.setdefault(look_of(name), name)) != name:
            both = f"{nouns} {quoted(first)} and {quoted(name)}{whose}"
            report.notice(f"{both} look alike, but were read as two.", "alike")
