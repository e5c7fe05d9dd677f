"""Signs that a table which could be read means something else."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from scheduler.files.cells.grid import DITTO, column_letters, listed_quoted, quoted
from scheduler.files.cells.headers.header import header_key
from scheduler.files.cells.headers.vocabulary import is_total
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout.ids import numbers_of
from scheduler.files.jobset.layout.places import CANNOT
from scheduler.files.jobset.layout.survey import ask_for_columns
from scheduler.files.jobset.rows.lists import is_series, list_parts
from scheduler.files.jobset.rows.table import JobTable
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key, natural_order, prefix_of

_NO_NAMES = (CANNOT - {"x"}) | {"no tool", "any", "tbd", "?"}
_PADDING = re.compile(r"[\s_-]+|(?<![0-9])0+(?=[0-9])|\.0$")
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


def check_rivals(table: JobTable) -> None:
    """Asks, where another candidate for the job or the operation would give another job set."""
    entries, header, layout = table.entries, table.header, table.layout
    for column, field in layout.rivals.items():
        seen: dict[tuple[str, str], str] = {}
        differs = False
        # `Order` can be a works order, or the order of steps that have no numbers of their own.
        whole_job = field == "job" and ["order"] in (header.words[layout.job], header.words[column])
        whole_job = whole_job and not all(entry.operation[-1:].isdigit() for entry in entries)
        for entry in entries:
            if value := name_key(entry.row.cell(column)):
                key = name_key(entry.job), "" if whole_job else name_key(entry.operation)
                differs |= seen.setdefault(key, value) != value
        if differs or (field == "operation" and _orders_differ(seen)):
            known = layout.fields()
            names = f"{header.quoted(known.pop(field))} or {header.quoted(column)}"
            problem = f"The {field} could be in {names}, and they do not agree."
            raise ask_for_columns(header, [problem], known)


def _orders_differ(rival: dict[tuple[str, str], str]) -> bool:
    """Whether the rival fails to rise with the operations, as it would if both numbered them."""
    steps = sorted(
        (job, natural_order(operation[:200])[0], natural_order(value[:200])[0])
        for (job, operation), value in rival.items()
    )
    return any(one[0] == two[0] and one[2] >= two[2] for one, two in pairwise(steps))


def report_odd_machines(table: JobTable) -> None:
    """Names that were read as machines, and may be none."""
    filled = Counter([option.machine for entry in table.entries for option in entry.options])
    # Tools are joined with `+`, so somebody will write machines that way too.
    keys = set(map(name_key, filled))
    for name in () if table.layout.is_own else filled:
        parts = [part.strip() for part in name.split("+")]
        if len(parts) > 1 and all(parts) and not keys.isdisjoint(map(name_key, parts)):
            table.report.doubt(
                f"{quoted(name)} was read as a machine of its own. An operation runs on one "
                "machine: give alternates a row each, and a second machine that it holds as a tool."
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
        if (first := seen.setdefault(_PADDING.sub("", name_key(name)), name)) != name:
            both = f"{nouns} {quoted(first)} and {quoted(name)}{whose}"
            report.notice(f"{both} look alike, but were read as two.", "alike")
