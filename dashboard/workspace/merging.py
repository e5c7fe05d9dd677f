"""Joins two edits of one workspace, made in two tabs or two dashboards from the same version.

Where both changed the same thing, the later edit is shown and a `Conflict` keeps the other.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from difflib import SequenceMatcher
from itertools import takewhile
from typing import Any, NamedTuple

from dashboard.workspace.state import ENTRIES, TABLE_NAMES, Conflict, Fields, State
from scheduler import InputError
from scheduler.files import Table
from scheduler.model.errors import MOST_PROBLEMS_SHOWN

Row = list[str]

NAMING_CELLS = 2  # a row is known by its first cells: job and operation, type and name
# Of the other fields, the later version simply holds: which run is shown, say.
_TOLD = ("start", "unit", "name")
_COLLECTIONS = ("answers", "conflicts", "files", "notices", "recipes")


class Merged(NamedTuple):
    """Both edits together. At the `places` where they clash, `kept` has mine and `other` theirs."""

    kept: Any
    other: Any
    places: tuple[str, ...] = ()


def merged_state(before: State, mine: State, theirs: State) -> State:
    """`theirs`, with what `mine` changed since `before`."""
    if theirs is before:
        return mine
    changes, conflicts = mine.changes_from(before), []
    for name, value in changes.items():
        merged = _merged_field(name, before[name], value, theirs[name])
        changes[name] = merged.kept
        if merged.places:
            conflicts.append(Conflict(name, *merged))
    state = theirs.updated(changes)
    return replace(state, conflicts=(*state.conflicts, *conflicts))


def without_step(state: State, before: Fields, after: Fields) -> State:
    """Takes back the change from `before` to `after`, and no edit that was made since."""
    if state.source != after["source"]:
        raise InputError("another tab has loaded another job set since.")
    fields = dict(before)
    for name in before.keys() & after.keys() & {*ENTRIES, *_COLLECTIONS}:
        fields[name], _, places = _merged_field(name, after[name], before[name], state[name])
        would_mix = before["source"] != after["source"] and state[name] != after[name]
        if name in ENTRIES and (places or would_mix):
            raise InputError("that would take away what another tab has typed since.")
    return state.updated(fields)


def _merged_field(name: str, before: Any, mine: Any, theirs: Any) -> Merged:
    if theirs in (before, mine):
        return Merged(mine, mine)
    if name in TABLE_NAMES:
        return merged_table(before, mine, theirs)
    if name == "settings":
        old, my, their = map(asdict, (before, mine, theirs))
        clashing = [key for key in old if _clash(old[key], my[key], their[key])]
        places = (
            _place(key.replace("_", " ").capitalize(), my[key], their[key]) for key in clashing
        )
        kept = replace(theirs, **_changed(old, my))
        return Merged(kept, replace(mine, **_changed(old, their)), tuple(places))
    if name in ("answers", "borrowed", "files"):
        remaining = {key: theirs[key] for key in theirs if key in mine or key not in before}
        mine = remaining | _changed(before, mine)
    elif name in _COLLECTIONS:
        staying = [each for each in theirs if each in mine or each not in before]
        mine = (*staying, *(each for each in mine if each not in before and each not in theirs))
    return Merged(mine, theirs, (_place(name.capitalize(), mine, theirs),) if name in _TOLD else ())


def _changed(before: Mapping[Any, Any], after: Mapping[Any, Any]) -> dict[Any, Any]:
    return {key: value for key, value in after.items() if key not in before or before[key] != value}


def _clash(before: object, mine: object, theirs: object) -> bool:
    return before != mine != theirs != before


def _place(where: str, mine: object, theirs: object) -> str:
    my, their = ("empty" if value in ("", None) else f"'{value}'" for value in (mine, theirs))
    return f"{where}: {my} is shown; the other version has {their}."


def merged_table(before: Table, mine: Table, theirs: Table) -> Merged:
    if not (aligned := _in_the_same_columns(before, mine, theirs)):
        return Merged(mine, theirs, ("The two versions have different columns.",))
    (header, *old), (_, *my), (_, *their) = aligned
    (my_rows, my_new), (their_rows, their_new) = _fates(old, my), _fates(old, their)
    kept, other = [header], [header]
    places: list[str] = []
    for position in range(len(old) + 1):
        added = their_new[position]
        added = added + [row for row in my_new[position] if row not in added]
        kept += added
        other += added
        if position < len(old):
            versions = old[position], my_rows[position], their_rows[position]
            row = _merged_row(f"Row {len(kept)}", header, *versions)
            kept += [row.kept] if row.kept else []
            other += [row.other] if row.other else []
            places += row.places
    if (hidden := len(places) - MOST_PROBLEMS_SHOWN) > 0:
        places[MOST_PROBLEMS_SHOWN:] = [f"… and {hidden:,} more."]
    return Merged(kept, other, tuple(places))


def _merged_row(where: str, header: Row, old: Row, mine: Row | None, theirs: Row | None) -> Merged:
    if not _clash(old, mine, theirs):
        row = theirs if mine == old else mine
        return Merged(row, row)
    if not (mine and theirs) or _is_another_row(old, mine) or _is_another_row(old, theirs):
        texts = (", ".join(filter(None, row)) if row else "no such row" for row in (mine, theirs))
        return Merged(mine, theirs, (_place(where, *texts),))
    cells = list(zip(header, old, mine, theirs, strict=True))
    return Merged(
        [their if my == was else my for _, was, my, their in cells],
        [my if their == was else their for _, was, my, their in cells],
        tuple(_place(f"{where}, {title}", *cell[1:]) for title, *cell in cells if _clash(*cell)),
    )


def _is_another_row(old: Row, new: Row) -> bool:
    """Pasted or sorted into this place, so that an edit of the old row does not belong in it."""
    changed = [column for column, cell in enumerate(new) if cell != old[column]]
    return len(changed) > 1 and any(old[column] for column in changed if column < NAMING_CELLS)


def _in_the_same_columns(before: Table, mine: Table, theirs: Table) -> list[Table] | None:
    """None if a column that one took away was edited by the other, or replaced in two ways."""
    tables = [before, mine, theirs]
    if before[0] == mine[0] == theirs[0]:
        return [[row + [""] * (len(t[0]) - len(row)) for row in t] for t in tables]
    if any(len(set(table[0])) < len(table[0]) for table in tables):
        return None
    for one, other in (mine, theirs), (theirs, mine):
        gone = [title for title in before[0] if title not in one[0] and title in other[0]]
        if list(filter(any, _columns(before, gone))) != list(filter(any, _columns(other, gone))):
            return None
    if _clash(before[0], mine[0], theirs[0]) and set(before[0]) - {*mine[0], *theirs[0]}:
        return None
    header = _merged_header(before[0], mine[0], theirs[0])
    return [[header, *_columns(table, header)] for table in tables]


def _merged_header(before: Row, mine: Row, theirs: Row) -> Row:
    """A column that I added follows the one that it follows in my table."""
    if theirs == before:
        return mine
    header = [title for title in theirs if title in mine or title not in before]
    at = 0
    for title in mine:
        if title not in header and title not in before:
            header.insert(at, title)
        at = header.index(title) + 1 if title in header else at
    return header


def _columns(table: Table, titles: Row) -> Iterator[Row]:
    for row in table[1:]:
        cells = dict(zip(table[0], row, strict=False))
        yield [cells.get(title, "") for title in titles]


def _fates(old: Table, new: Table) -> tuple[list[Row | None], dict[int, Table]]:
    """What became of each old row (None if deleted), and the rows added before each position."""
    rows: list[Row | None] = list(old)
    added: dict[int, Table] = defaultdict(list)
    for first, last, replacement in _differences(old, new):
        if last - first == len(replacement):
            rows[first:last] = replacement
            continue
        rows[first:last] = [None] * (last - first)
        names = [row[:NAMING_CELLS] for row in old[first:last]]
        position = first
        for row in replacement:
            try:
                position = first + names.index(row[:NAMING_CELLS], position - first) + 1
                rows[position - 1] = row
            except ValueError:
                added[position].append(row)
    return rows, added


def _differences(old: Table, new: Table) -> Iterator[tuple[int, int, Table]]:
    """Ranges of old rows, and the rows that stand for each. The equal ends need no search."""
    head = _alike(old, new)
    tail = _alike(old[head:][::-1], new[head:][::-1])
    before, after = (list(map(tuple, rows[head : len(rows) - tail])) for rows in (old, new))
    matcher = SequenceMatcher(None, before, after)
    unmoved = [at for at, pair in enumerate(zip(before, after, strict=False)) if pair[0] == pair[1]]
    if len(unmoved) >= sum(block.size for block in matcher.get_matching_blocks()):
        # Of two equal rows the matcher keeps the first, even where that is the one that was edited.
        firsts = [0, *(at + 1 for at in unmoved)]
        ranges = zip(firsts, [*unmoved, len(before)], firsts, [*unmoved, len(after)], strict=True)
        changed = [each for each in ranges if each[0] < max(each[1], each[3])]
    else:
        changed = [each[1:] for each in matcher.get_opcodes() if each[0] != "equal"]
    for first, last, start, end in changed:
        yield head + first, head + last, new[head + start : head + end]


def _alike(old: Table, new: Table) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))))
