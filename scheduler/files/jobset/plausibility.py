"""Signs that a table which could be read means something else."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import DITTO, column_letters, listed_quoted, quoted
from scheduler.files.cells.headers.header import Header, header_key
from scheduler.files.cells.headers.vocabulary import is_total, words_of
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout.places import CANNOT, Layout
from scheduler.files.jobset.layout.survey import ask_for_columns
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.lists import is_series, list_parts
from scheduler.files.jobset.rows.numbering import numbers_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key, natural_order, prefix_of

_NO_NAMES = (CANNOT - {"x"}) | {"no tool", "any", "tbd", "?"}
_PADDING = re.compile(r"[\s_-]+|(?<![0-9])0+(?=[0-9])|\.0$")
_ROUNDED_NUMBER = re.compile(r"[1-9]([.,][0-9]+)?E\+[0-9]{2}")


def check_for_a_second_table(header: Header, layout: Layout) -> None:
    """A table beside the first would pass for further alternates of the first one's operations."""
    if header.grid.source == "editor":
        return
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


def check_rivals(entries: Sequence[Entry], header: Header, layout: Layout) -> None:
    """Asks, where another candidate for the job or the operation would give another job set."""
    for column, field in layout.rivals.items():
        seen: dict[tuple[str, str], str] = {}
        differs = False
        whole_job = field == "job" and _order_may_be_the_step(entries, header, (layout.job, column))
        for entry in entries:
            if value := name_key(entry.row.cell(column)):
                key = name_key(entry.job), "" if whole_job else name_key(entry.operation)
                differs |= seen.setdefault(key, value) != value
        if differs or (field == "operation" and _orders_differ(seen)):
            known = layout.fields()
            chosen = known.pop(field)
            names = " or ".join(quoted(header.names[each]) for each in (chosen, column))
            problem = f"The {field} could be in {names}, and they do not agree."
            raise ask_for_columns(header, [problem], known)


def _order_may_be_the_step(entries: Sequence[Entry], header: Header, pair: Sequence[int]) -> bool:
    """`Order` can be a works order, or the order of steps that have no numbers of their own."""
    named_order = any(words_of(header.texts[column]) == ["order"] for column in pair)
    return named_order and not all(entry.operation[-1:].isdigit() for entry in entries)


def _orders_differ(rival: dict[tuple[str, str], str]) -> bool:
    """Whether the rival fails to rise with the operations, as it would if both numbered them."""
    steps = sorted(
        (job, natural_order(operation[:200])[0], natural_order(value[:200])[0])
        for (job, operation), value in rival.items()
    )
    return any(one[0] == two[0] and one[2] >= two[2] for one, two in pairwise(steps))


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


def doubt_joined_machines(entries: Sequence[Entry], layout: Layout, report: Report) -> None:
    """Tools are joined with `+`, so somebody will write machines that way too."""
    if layout.is_own:
        return
    names = dict.fromkeys([option.machine for entry in entries for option in entry.options])
    keys = set(map(name_key, names))
    for name in names:
        parts = [part.strip() for part in name.split("+")]
        if len(parts) > 1 and all(parts) and not keys.isdisjoint(map(name_key, parts)):
            report.doubt(
                f"{quoted(name)} was read as a machine of its own. An operation runs on one "
                "machine: give alternates a row each, and a second machine that it holds as a tool."
            )
            return


def report_odd_machines(
    entries: Sequence[Entry], header: Header, layout: Layout, report: Report
) -> None:
    """In a matrix with gaps, a full column that is named like no other may not be a machine."""
    if layout.kind != "matrix" or header.grid.source == "editor":
        return
    filled = Counter(option.machine for entry in entries for option in entry.options)
    if len(set(filled.values())) == 1:
        return
    stems = Counter(prefix_of(name_key(name)) for name in filled)
    for name, rows in filled.items():
        if rows == len(entries) and stems[prefix_of(name_key(name))] == 1:
            report.notice(
                f"Column {quoted(name)} has a number in every row, and was read as a machine that "
                "can do every operation. If it is not a machine, remove it.",
                "full column",
            )


def report_odd_names(jobset: JobSet, report: Report) -> None:
    """Names stay as typed, but some were probably not meant as names."""
    for noun, names in ("job", jobset.jobs), ("machine", jobset.machines), ("tool", jobset.tools):
        for one, other in _look_alikes(names):
            report.notice(
                f"The {noun}s {quoted(one)} and {quoted(other)} look alike, but were read as two.",
                "alike",
            )
        _report_stand_ins(noun, names, report)
        for name in names if noun != "job" else ():
            if name.lower() in _NO_NAMES or (noun, name) == ("tool", "0"):
                report.notice(
                    f"{quoted(name)} was read as the name of a {noun}, which serves one operation "
                    "at a time." + " For no tool, leave the cell empty." * (noun == "tool")
                )
            elif len(parts := list_parts(name)) > 1 and (
                is_series(parts) or set(parts) <= set(names)
            ):
                advice = "Join tools with '+'." if noun == "tool" else "Give each its own row."
                report.notice(
                    f"{quoted(name)} was read as one {noun}, not several. {advice}", "list"
                )
    numbered = cache(lambda names: numbers_of(names) is not None)
    for job, route in jobset.routes.items():
        if len(route) == 1 and is_total(job):
            report.notice(f"{quoted(job)} was read as a job. If it is a row of totals, remove it.")
        names = tuple([operation.name for operation in route])
        if len(names) > 1 and not numbered(names):
            _report_order(job, list(names), report)


def _report_stand_ins(noun: str, names: Sequence[str], report: Report) -> None:
    for name in names:
        if name in DITTO:
            report.notice(
                f"{quoted(name)} was read as the name of a {noun}. If it means the one above, "
                "write that name out."
            )
        elif _ROUNDED_NUMBER.fullmatch(name):
            report.notice(
                f"The {noun} {quoted(name)} looks like a long number that a spreadsheet has "
                f"rounded, so several {noun}s may have become one. Format the column as text, and "
                "export it again.",
                "rounded name",
                1,
            )


def _report_order(job: str, names: list[str], report: Report) -> None:
    kind, most = ("odd order", 5) if _out_of_order(names) else ("row order", 1)
    report.notice(
        f"The operations of {job} are not plainly numbered, so they run in the order of their "
        f"rows: {listed_quoted(names)}.",
        kind,
        most,
    )
    for one, other in _look_alikes(names):
        report.notice(
            f"Operations {quoted(one)} and {quoted(other)} of {job} look alike, "
            "but were read as two.",
            "alike",
        )


def _out_of_order(names: list[str]) -> bool:
    """Such as 10, 20, 15A."""
    return all(name[0].isdigit() for name in names) and names != sorted(names, key=natural_order)


def _look_alikes(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    seen: dict[str, str] = {}
    for name in names:
        first = seen.setdefault(_PADDING.sub("", name_key(name)), name)
        if first != name:
            yield first, name
