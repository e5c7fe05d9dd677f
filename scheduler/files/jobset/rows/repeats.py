"""Tells an operation's alternates from steps that only share its number."""

import re
from collections.abc import Sequence
from dataclasses import replace

from scheduler.files.cells.grid import listed_quoted, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.numbering import numbers_of
from scheduler.model.names import name_key

_ALTERNATE = re.compile(r"\b(alt|alternate|alternative|backup)\b", re.IGNORECASE)
_PARTS_OF_WORK = frozenset(
    {"line", "row", "sub", "suboperation", "substep", "pass", "side", "face", "phase", "split"}
)


def with_steps_apart(
    entries: list[Entry], header: Header, layout: Layout, doubts: Doubts
) -> list[Entry]:
    """Steps that share a number get names of their own, and their job is put in running order."""
    answer = doubts.answers.repeats
    unread = set() if header.grid.source == "editor" else set(header.columns_in_use())
    unread -= layout.step_columns() | layout.rivals.keys()
    if answer == "alternates" or not (answer or unread):
        return entries
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((name_key(entry.job), name_key(entry.operation)), []).append(entry)
    several = [g for key, g in groups.items() if all(key) and g[0].row is not g[-1].row]
    if answer:
        found = [(group, _by_row(group)) for group in several]
    else:
        found = _by_labels(several, entries, header, layout, doubts)
        if not found and layout.kind == "rows" and not header.is_standard:
            others = sorted(unread - {*layout.labels})
            _doubt_other_signs(several, entries, header, others, layout, doubts)
    names = {
        id(entry): f"{group[0].operation} ({label[:100]})"
        for group, labels in found
        for entry, label in zip(group, labels, strict=True)
    }
    return _in_order(entries, names) if names else entries


def _by_row(group: list[Entry]) -> list[str]:
    rows = list(dict.fromkeys(entry.row.number for entry in group))
    return [str(rows.index(entry.row.number) + 1) for entry in group]


def _by_labels(
    groups: list[list[Entry]], entries: list[Entry], header: Header, layout: Layout, doubts: Doubts
) -> list[tuple[list[Entry], list[str]]]:
    """The groups that a column of names tells apart, each with its rows' names."""
    for column in layout.labels:
        numbers = heading_of(header.texts[column]).hint == "operation"
        found = [(group, labels) for group in groups if (labels := _labels(group, column, numbers))]
        if not found:
            continue
        (first, *_), labels = found[0]
        is_flagged = layout.primary is not None or any(e.continued for g, _ in found for e in g)
        is_named = heading_of(header.texts[column]).field == "operation"
        if is_flagged or not (
            is_named or (not numbers and _describes_the_work(entries, found, column))
        ):
            step = f"{first.job} operation {first.operation}"
            doubts.repeats(step, f"with different texts under {quoted(header.names[column])}")
            return []
        say = doubts.report.notice if is_named else doubts.report.doubt
        said = (
            f"{header.grid.place(first.row.number)}: {listed_quoted(dict.fromkeys(labels))} of "
            f"{first.job} share the number {first.operation}. Such rows were read as separate "
            "steps, in their order."
        )
        say(offering(said, "If they are alternates,", Remedy.answer("repeats", "alternates")))
        return found
    return []


def _doubt_other_signs(
    groups: list[list[Entry]],
    entries: list[Entry],
    header: Header,
    columns: list[int],
    layout: Layout,
    doubts: Doubts,
) -> None:
    """Any column may tell two rows on one machine apart. For several machines it must be odd."""
    twice = [group for group in groups if _has_a_machine_twice(group)]
    for column in columns:
        may_count = layout.primary is None and column not in layout.columns()
        suspects = groups if may_count and _may_name_steps(entries, header, column) else twice
        for group in suspects:
            if len({name_key(entry.row.cell(column)) for entry in group} - {""}) > 1:
                step = f"{group[0].job} operation {group[0].operation}"
                doubts.repeats(step, f"which differ under {quoted(header.names[column])}")
                return


def _has_a_machine_twice(group: list[Entry]) -> bool:
    machines = [option.machine for entry in group for option in entry.options]
    return len(set(machines)) < len(machines)


def _may_name_steps(entries: list[Entry], header: Header, column: int) -> bool:
    """`Line` or `Side` may, unless it goes with the machine, or only numbers the file's rows."""
    if _PARTS_OF_WORK.isdisjoint(words_of(header.texts[column])):
        return False
    pairs = {(e.options[0].machine, e.row.cell(column)) for e in entries if e.options}
    return len(pairs) > len(dict(pairs)) and len({text for _, text in pairs}) < len(entries)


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
    return (
        [label or list(spellings.values())[1] for label in labels[1:]] if len(spellings) > 2 else []
    )


def _describes_the_work(
    entries: list[Entry], found: list[tuple[list[Entry], list[str]]], column: int
) -> bool:
    """A bare `Description` may be the machine's: then it goes with the machine, or names it."""
    texts = {(e.options[0].machine, e.row.cell(column)) for e in entries if e.options}
    names_machines = all(
        name_key(option.machine) in name_key(label)
        for group, labels in found
        for entry, label in zip(group, labels, strict=True)
        for option in entry.options
    )
    return len(texts) > len(dict(texts)) and not names_machines


def _in_order(entries: Sequence[Entry], names: dict[int, str]) -> list[Entry]:
    jobs: dict[str, list[Entry]] = {}
    for entry in entries:
        jobs.setdefault(name_key(entry.job), []).append(entry)
    ordered: list[Entry] = []
    for route in jobs.values():
        if any(id(entry) in names for entry in route):
            old = list(dict.fromkeys(name_key(entry.operation) for entry in route))
            numbers = dict(zip(old, numbers_of(old) or [0] * len(old), strict=True))
            firsts: dict[str, int] = {}
            keys = {
                id(entry): (
                    numbers[name_key(entry.operation)],
                    firsts.setdefault(names.get(id(entry), entry.operation), index),
                )
                for index, entry in enumerate(route)
            }
            if any(numbers.values()):
                route.sort(key=lambda entry: keys[id(entry)])
        ordered += (
            replace(entry, operation=names[id(entry)]) if id(entry) in names else entry
            for entry in route
        )
    return ordered
