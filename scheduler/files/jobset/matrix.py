"""Finds the machines among a matrix's columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import FORMULA_ERROR
from scheduler.files.cells.header import Header
from scheduler.files.cells.vocabulary import Heading, heading_of, without_unit
from scheduler.files.jobset.layout import CANNOT, Choice
from scheduler.model.names import name_key, prefix_of

_ONE_LETTER = re.compile(r"\([A-Z]\)")
_TIME_WORDS = re.compile(
    r"^(?:(?:processing|run)[ _])?time(?:[ _](?:on|at))?[ _]+|[ _]time$", re.IGNORECASE
)


def find_matrix(
    header: Header, headings: Sequence[Heading], known: Mapping[str, int], declared: bool
) -> list[Choice]:
    """Empty where the table is no matrix, unless the user has `declared` it one.

    A column that `known` gives as the machine can only be the primary here.
    """
    names, units = zip(*_machine_names(header.texts), strict=True)
    primary = known.get("primary", known.get("machine"))
    primaries = set() if primary is None else set(map(name_key, header.values(primary)))
    candidates = [
        column
        for column, heading in enumerate(headings)
        if names[column] and column not in known.values()
        if heading.field == ""
        or (heading.field == "machine" and heading.marker.isdigit())
        or name_key(names[column]) in primaries
    ]
    timed = [column for column in candidates if _holds_times(header, column)]
    prefixes = {_prefix(names[column]) for column in timed} - {None}
    columns = [
        column
        for column in candidates
        if column in timed
        or _prefix(names[column]) in prefixes
        or name_key(names[column]) in primaries
    ]
    named = not primaries.isdisjoint(name_key(names[column]) for column in columns)
    if not timed or ("machine" in known and not named):
        return []
    worded = [column for column in candidates if column not in columns and header.values(column)]
    if not declared and sum(_prefix(names[column]) is not None for column in worded) >= len(timed):
        return []  # `M1, T1, M2, T2`: machines and times in turn
    steps = all(heading_of(prefix or "").field == "operation" for prefix in prefixes)
    if prefixes and steps and "operation" not in known and not declared:
        return []  # `Op 1, Op 2`: a column for each operation, not for each machine
    if not (prefixes or named or declared):
        # These may be a machine column and a time column under headers that are not known.
        alone = len(columns) == 1 and (worded or "operation" not in known)
        if alone or _operations_repeat(header, known):
            return []
    return [Choice(names[column], column, units[column]) for column in columns]


def _holds_times(header: Header, column: int) -> bool:
    """A few words among times are mistakes to name; a few numbers among words are chance."""
    counts = Counter(header.values(column))
    values = Counter({value: n for value, n in counts.items() if value.lower() not in CANNOT})
    if not values:  # A machine may first be used below the sample.
        return header.sample_is_partial
    times = sum(count for value, count in values.items() if _stands_for_a_time(value))
    return times > 0 and (values.total() - times < 5 or times * 4 > values.total())


def _stands_for_a_time(cell: str) -> bool:
    pending = cell.lower() in ("tbd", "tba", "tbc", "?") or bool(FORMULA_ERROR.fullmatch(cell))
    return pending or parse_time(cell.lstrip("-")) is not None


def _operations_repeat(header: Header, known: Mapping[str, int]) -> bool:
    keys = [(row.cell(known.get("job")), row.cell(known.get("operation"))) for row in header.sample]
    keys = [key for key in keys if all(key)]
    return len(set(keys)) < len(keys) * 0.8


def _machine_names(texts: list[str]) -> list[tuple[str, str]]:
    """Each header as a machine's name and a unit. A lone `Mill (H)` is a horizontal mill."""
    split = [(text, *without_unit(text)) for text in texts]
    letters_are_units = sum(bool(unit) for *_, unit in split) > 1 and all(
        unit for text, _, unit in split if _ONE_LETTER.search(text)
    )
    names = [name for _, name, unit in split if unit]
    letters_are_units &= len(set(names)) == len(names)
    return [
        (text, "")
        if _ONE_LETTER.search(text) and not letters_are_units
        else (_TIME_WORDS.sub("", name).strip(), unit)
        for text, name, unit in split
    ]


def _prefix(name: str) -> str | None:
    """What `M1` and `M2` share."""
    prefix = prefix_of(name)
    return None if prefix == name else name_key(prefix)
