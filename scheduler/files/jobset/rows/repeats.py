"""Tells an operation's alternates from steps that only share its number."""

import re

from scheduler.files.cells.grid import listed_quoted
from scheduler.files.cells.headers.words import DESCRIPTIONS
from scheduler.files.cells.messages import offering
from scheduler.files.jobset.ids import numbers_of
from scheduler.files.jobset.rows.table import Entry, JobTable
from scheduler.files.recipes.recipe import Remedy
from scheduler.model.names import name_key

_ALTERNATE = re.compile(r"\b(alt|alternate|alternative|backup)\b", re.IGNORECASE)
_LABEL_WORDS = DESCRIPTIONS | {
    "name",
    "work",
    "short",
    "instruction",
    "instructions",
    "content",
    "details",
}
_PARTS_OF_WORK = frozenset(
    {"line", "row", "sub", "suboperation", "substep", "pass", "side", "face", "phase", "split"}
)


def with_steps_apart(table: JobTable) -> list[Entry]:
    """Steps that share a number get names of their own, and their job is put in running order."""
    entries, header, layout = table.entries, table.header, table.layout
    answer = table.recipe.repeats
    unread = set() if table.is_typed else set(header.columns_in_use())
    unread -= layout.step_columns()
    columns = _label_columns(table, unread - table.mapped.read)
    if answer == "alternates" or not (answer or unread):
        return entries
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((name_key(entry.job), name_key(entry.operation)), []).append(entry)
    several = [g for key, g in groups.items() if all(key) and g[0].row is not g[-1].row]
    found = (
        [(group, _by_row(group)) for group in several]
        if answer
        else _by_labels(table, several, columns)
    )
    if not found and layout.kind == "rows" and not header.is_standard:
        _doubt_other_signs(table, several, sorted(unread - {*columns}))
    names = {
        entry: f"{group[0].operation} ({label[:100]})"
        for group, labels in found
        for entry, label in zip(group, labels, strict=True)
    }
    return _in_order(entries, names) if names else entries


def _by_row(group: list[Entry]) -> list[str]:
    rows = list(dict.fromkeys(entry.row.number for entry in group))
    return [str(rows.index(entry.row.number) + 1) for entry in group]


def _label_columns(table: JobTable, free: set[int]) -> list[int]:
    """The unread columns that say in words which operation a row is."""
    header, columns = table.header, sorted(free) if table.layout.operation is not None else []
    return [column for column in columns if header.headings[column].field == "operation"] + [
        column
        for column in columns
        if (words := set(header.words[column]))
        if words <= _LABEL_WORDS or header.headings[column].hint == "operation"
    ]


def _by_labels(
    table: JobTable, groups: list[list[Entry]], columns: list[int]
) -> list[tuple[list[Entry], list[str]]]:
    """The groups that a column of names tells apart, each with its rows' names."""
    header, layout = table.header, table.layout
    for column in columns:
        numbers = header.headings[column].hint == "operation"
        found = [(group, labels) for group in groups if (labels := _labels(group, column, numbers))]
        if not found:
            continue
        (first, *_), labels = found[0]
        is_flagged = layout.primary is not None or any(e.continued for g, _ in found for e in g)
        is_named = header.headings[column].field == "operation"
        if is_flagged or not (is_named or (not numbers and _describes_work(table, found, column))):
            sign = f"with different texts under {header.quoted(column)}"
            table.doubt("repeats", step=first, sign=sign)
            return []
        said = (
            f"{header.grid.place(first.row.number)}: {listed_quoted(dict.fromkeys(labels))} of "
            f"{first.job} share the number {first.operation}. Such rows were read as separate "
            "steps, in their order."
        )
        said = offering(said, "If they are alternates,", Remedy("repeats", "alternates"))
        if is_named:
            table.report.notice(said)
        else:
            table.report.doubt("repeats", said)
        return found
    return []


def _doubt_other_signs(table: JobTable, groups: list[list[Entry]], columns: list[int]) -> None:
    """Any column may tell two rows on one machine apart. For several machines it must be odd."""
    twice = [group for group in groups if _has_a_machine_twice(group)]
    for column in columns:
        may_count = table.layout.primary is None and column not in table.mapped.read
        for group in groups if may_count and _may_name_steps(table, column) else twice:
            if len({name_key(entry.row.cell(column)) for entry in group} - {""}) > 1:
                sign = f"which differ under {table.header.quoted(column)}"
                for quantity in table.mapped.all_of("quantity") if group in twice else ():
                    sign += (
                        f" (if these are materials, {table.header.quoted(quantity)} may be theirs)"
                    )
                table.doubt("repeats", step=group[0], sign=sign)
                return


def _has_a_machine_twice(group: list[Entry]) -> bool:
    machines = [option.machine for entry in group for option in entry.options]
    return len(set(machines)) < len(machines)


def _may_name_steps(table: JobTable, column: int) -> bool:
    """`Line` or `Side` may, unless it goes with the machine, or only numbers the file's rows."""
    if _PARTS_OF_WORK.isdisjoint(table.header.words[column]):
        return False
    pairs = {(e.options[0].machine, e.row.cell(column)) for e in table.entries if e.options}
    return len(pairs) > len(dict(pairs)) and len({text for _, text in pairs}) < len(table.entries)


def _labels(group: list[Entry], column: int, numbers: bool) -> list[str]:
    """Empty where all say the same. A blank, or a mere `alternate`, continues the row above."""
    texts = [entry.row.cell(column) for entry in group]
    if len(set(texts)) == 1:
        return []
    labels, spellings = [""], {"": ""}
    for text in texts:
        if (text.isdecimal() and not numbers) or _ALTERNATE.search(text):
            text = ""
        labels.append(spellings.setdefault(name_key(text), text) or labels[-1])
    first, *others = list(spellings.values())[1:] or [""]
    return [label or first for label in labels[1:]] if others else []


def _describes_work(
    table: JobTable, found: list[tuple[list[Entry], list[str]]], column: int
) -> bool:
    """A bare `Description` may be the machine's: then it goes with the machine, or names it."""
    texts = {(e.options[0].machine, e.row.cell(column)) for e in table.entries if e.options}
    names_machines = all(
        name_key(option.machine) in name_key(label)
        for group, labels in found
        for entry, label in zip(group, labels, strict=True)
        for option in entry.options
    )
    return len(texts) > len(dict(texts)) and not names_machines


def _in_order(entries: list[Entry], names: dict[Entry, str]) -> list[Entry]:
    jobs: dict[str, list[Entry]] = {}
    for entry in entries:
        jobs.setdefault(name_key(entry.job), []).append(entry)
    for route in jobs.values():
        old = tuple(dict.fromkeys(name_key(entry.operation) for entry in route))
        if not names.keys().isdisjoint(route) and any(found := numbers_of(old) or ()):
            numbers = dict(zip(old, found, strict=True))
            firsts = {names.get(e, e.operation): at for at, e in reversed(list(enumerate(route)))}
            route.sort(
                key=lambda e: (numbers[name_key(e.operation)], firsts[names.get(e, e.operation)])
            )
    for entry, name in names.items():
        entry.operation = name
    return [entry for route in jobs.values() for entry in route]
