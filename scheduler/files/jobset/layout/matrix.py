"""Finds the machines among a matrix's columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import FORMULA_ERROR, HEAD_ROWS, Row, listed
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    Basis,
    ColumnHeading,
    heading_of,
    is_total,
    order_field,
    sounds_like_a_machine,
    without_unit,
)
from scheduler.files.cells.headers.words import TICKS
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.jobset.layout.places import CANNOT, TICKS_OR_NOT, AlternateColumns, stated
from scheduler.files.jobset.layout.survey import Survey
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import name_key, prefix_of

_ONE_LETTER = re.compile(r"\([A-Z]\)")
_LAST_BRACKET = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_VARIABLE = re.compile(r"(x|var|feature|feat|attr|param|value|col|field)_?\d+")
_GAPS = CANNOT | {"", "0", "0.0"}
_MINUS_ONE = frozenset({"-1", "-1.0"})
_SIZES_APART = 8
_TIME_WORDS = re.compile(
    r"^(?:(?:processing|run)[ _])?time(?:[ _](?:on|at))?[ _]+|[ _]time$", re.IGNORECASE
)


def find_matrix(survey: Survey, machines: list[int], answers: Answers) -> list[AlternateColumns]:
    """Empty where the table is no matrix, unless the user has declared it one.

    A column of `machines` that has no number can only be the primary here.
    """
    header, headings = survey.header, survey.headings
    plain = survey.unmarked(machines)
    known = {**survey.known, "machine": plain[0]} if plain else survey.known
    declared = survey.assigned.get("machine") == ""
    names, units = zip(*_machine_names(header.texts), strict=True)
    primary = known.get("primary", known.get("machine"))
    primaries = set() if primary is None else set(map(name_key, header.values(primary)))
    candidates = [
        column
        for column, heading in enumerate(headings)
        if names[column] and column not in known.values()
        if (heading.field == "" and order_field(header.texts[column])[0] in ("", "part"))
        or (heading.field == "attribute" and declared)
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
    if not (prefixes or named or declared):
        # These may be a machine column and a time column under headers that are not known.
        alone = len(columns) == 1 and (worded or "operation" not in known)
        if alone or _operations_repeat(header, known):
            return []
    if not (named or declared or answers.across or _are_machines(survey, names, columns)):
        are_fields = all(names[column].islower() for column in columns)
        if answers.ask or are_fields or _are_attributes(survey, columns):
            are = "are machines" if len(columns) > 1 else "is a machine"
            said = (
                f"Nothing shows that {survey.name(*columns)} {are}. If so, say that "
                "there is no machine column."
            )
            survey.problems.append(offering(said, "To say so,", Remedy.column("machine")))
            return []
        said = (
            f"{survey.name(*columns)} were read as machines, but nothing shows that they are. "
            "If not, say which column is the time."
        )
        survey.doubts.append(offering(said, "If they are,", Remedy.column("machine")))
    survey.known.pop("machine", None)
    if plain:
        survey.known.setdefault("primary", plain[0])
    found = [_choice(names[column], column, units[column], headings[column]) for column in columns]
    survey.notices.append(f"Read as a matrix, with the machines {_listed(found)}.")
    return found


def find_ticks(survey: Survey, machines: list[int], time: int) -> list[AlternateColumns]:
    """One time for each operation, and a column of ticks or of 1 and 0 for each machine."""
    header, heading = survey.header, survey.headings[time]
    unknown = [c for c, own in enumerate(survey.headings) if header.texts[c] and not own.field]
    if len(candidates := machines or unknown) < 2:
        return []
    sample = _without_totals(header)
    columns = [c for c in candidates if _are_ticks([row.cell(c).lower() for row in sample])]
    rows = [[mark for c in columns if (mark := row.cell(c).lower())] for row in sample]
    if len(columns) < 2 or sum(not TICKS.isdisjoint(row) for row in rows) * 2 <= len(rows):
        return []
    # Under `Machine 1` and `Machine 2`, a 0 and a 1 may be the names of two alternates.
    is_numbered = all(survey.headings[column].marker.isdigit() for column in machines)
    are_names = all(len(set(row)) == len(row) and TICKS & {*row} <= {"1"} for row in rows)
    if machines and (are_names or not is_numbered):
        return []
    # A machine's column with other cells must not be lost, nor a flag taken for a machine.
    named = [column for column in candidates if _is_a_machines_name(header.texts[column])]
    if columns != named and survey.assigned.get("machine") != "":
        return []
    unit, basis = heading.unit, heading.basis
    found = [AlternateColumns(header.texts[c], time, unit, basis=basis, tick=c) for c in columns]
    survey.notices.append(
        f"The columns {_listed(found)} were read as machines: each that is marked can do the "
        f"operation, in the time under {survey.name(time)}."
    )
    return found


def _listed(choices: list[AlternateColumns]) -> str:
    return listed([str(choice.machine) for choice in choices], MAX_MACHINES)


def _without_totals(header: Header) -> list[Row]:
    return [row for row in header.sample if not any(map(is_total, row.cells[:2]))]


def _are_ticks(cells: list[str]) -> bool:
    """A few stray words are mistakes to name, but another number makes it another column."""
    strays = [cell for cell in cells if cell not in TICKS_OR_NOT]
    return len(strays) * 3 <= len(cells) and not any(map(parse_time, strays))


def marks_for_cannot(header: Header, choices: Sequence[AlternateColumns]) -> frozenset[str]:
    """-1 is among them where it fills a matrix's gaps. Elsewhere it is a mistake."""
    rows = [row for row in _without_totals(header) if any(row.cells[1:])]
    cells = [row.cell(choice.time).lower() for row in rows for choice in choices]
    fills_gaps = sum(cell in _MINUS_ONE for cell in cells) > 1 and _GAPS.isdisjoint(cells)
    return CANNOT | _MINUS_ONE if fills_gaps else CANNOT


def _is_a_machines_name(name: str) -> bool:
    is_numbered = any(map(str.isdigit, name)) and not _VARIABLE.fullmatch(name)
    return sounds_like_a_machine(name) or is_numbered or len(name) == 1


def _choice(name: str, column: int, unit: str, heading: ColumnHeading) -> AlternateColumns:
    """Only a bracket says what a machine's times are for: `Cycle test` and `Unit 2` are names."""
    if heading.basis.per == "rate" and (bare := _LAST_BRACKET.sub("", name)) != name:
        return AlternateColumns(bare, column, heading.unit, basis=heading.basis)
    is_stated = unit and heading.basis.per == "piece" and not heading_of(name).basis.per
    return AlternateColumns(name, column, unit, basis=heading.basis if is_stated else Basis())


def _are_machines(survey: Survey, names: Sequence[str], columns: list[int]) -> bool:
    """Their names or a title say so, or they have gaps where a machine cannot do an operation."""
    header = survey.header
    named = sum(
        _is_a_machines_name(names[column])
        or survey.headings[column].hint == "machine"
        or (bool(survey.headings[column].unit) and heading_of(names[column]).hint != "time")
        for column in columns
    )
    titles = [cell for row in (*header.above(), *header.rows[:-1]) for cell in row.cells]
    titled = any({"machine", "time"} & {h.field, h.hint} for h in map(heading_of, titles))
    if titled or named * 2 >= len(columns):
        return True
    if _are_attributes(survey, columns):
        return False
    gapped = sum(
        any(row.cell(column).lower() in _GAPS for row in header.sample) for column in columns
    )
    return named > 0 or gapped * 2 > len(columns)


def _are_attributes(survey: Survey, columns: list[int]) -> bool:
    """They stand among other attributes, or their numbers are of quite different sizes."""
    header = survey.header
    if any(_holds_times(header, column) for column in survey.having("attribute")):
        return True
    times = ([t.value for t in map(parse_time, header.values(c)) if t and t.value] for c in columns)
    sizes = [median(each) for each in times if each]
    return bool(sizes) and max(sizes) > _SIZES_APART * min(sizes)


def _holds_times(header: Header, column: int) -> bool:
    """A few words among times are mistakes to name; a few numbers among words are chance."""
    values = Counter(stated(header, column))
    if not values:  # A machine may first be used below the sample.
        return len(header.grid.head) == HEAD_ROWS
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
