"""Tells an operation's alternates from steps that only share its number."""

from collections.abc import Sequence
from dataclasses import replace

from scheduler.files.cells.grid import listed_quoted, quoted
from scheduler.files.cells.header import Header
from scheduler.files.cells.vocabulary import heading_of, words_of
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.numbering import numbers_of
from scheduler.model.names import name_key

_ALTERNATE_WORDS = {"alt", "alternate", "alternative", "backup"}


def with_steps_apart(
    entries: list[Entry], header: Header, layout: Layout, doubts: Doubts
) -> list[Entry]:
    """Steps that share a number get names of their own, and their job is put in running order."""
    answer = doubts.answers.repeats
    if answer == "alternates" or not (layout.labels or answer) or (layout.is_own and not answer):
        return entries
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((name_key(entry.job), name_key(entry.operation)), []).append(entry)
    names: dict[int, str] = {}
    for (job, operation), group in groups.items():
        if job and operation and group[0].row is not group[-1].row:
            labels = _labels(group, header, layout, doubts)
            if len(set(labels)) > 1:
                names.update(_named(group, labels, header, doubts))
    return _in_order(entries, names) if names else entries


def _labels(group: list[Entry], header: Header, layout: Layout, doubts: Doubts) -> list[str]:
    """For each row, what tells its step from the others. An empty cell continues the one above."""
    if doubts.answers.repeats == "steps":
        rows = list(dict.fromkeys(entry.row.number for entry in group))
        return [str(rows.index(entry.row.number) + 1) for entry in group]
    for column in layout.labels:
        labels, spellings = [""], {"": ""}
        for entry in group:
            text = entry.row.cell(column)
            if text.isdecimal() or _ALTERNATE_WORDS.intersection(words_of(text)):
                text = ""
            labels.append(spellings.setdefault(name_key(text), text) or labels[-1])
        if len(spellings) < 3:
            continue
        is_flagged = layout.primary is not None or any(entry.continued for entry in group)
        if heading_of(header.texts[column]).field == "operation" and not is_flagged:
            return [label or list(spellings.values())[1] for label in labels[1:]]
        if not doubts.report.doubts or "--repeats" not in doubts.report.doubts[-1]:
            step = f"{group[0].job} operation {group[0].operation}"
            doubts.repeats(step, f"with different texts under {quoted(header.names[column])}")
    return []


def _named(group: list[Entry], labels: list[str], header: Header, doubts: Doubts) -> dict[int, str]:
    first = group[0]
    if not doubts.answers.repeats:
        doubts.report.notice(
            f"{header.grid.place(first.row.number)}: {listed_quoted(dict.fromkeys(labels))} of "
            f"{first.job} share the number {first.operation}. They were read as separate steps, "
            "in the order of their rows. If they are alternates, use --repeats alternates.",
            "shared number",
            1,
        )
    return {
        id(entry): f"{first.operation} ({label[:100]})"
        for entry, label in zip(group, labels, strict=True)
    }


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
