"""Finds the machines among a matrix's columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median

from scheduler.files.cells.days import weekday_of
from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import FORMULA_ERROR, HEAD_ROWS, listed
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import heading_of, sounds_like_a_machine
from scheduler.files.cells.headers.words import TICKS
from scheduler.files.cells.messages import offering
from scheduler.files.cells.moments import parse_date_or_serial
from scheduler.files.jobset.layout import (
    GAPS,
    TICKS_OR_NOT,
    AlternateColumns,
    machine_names,
    without_totals,
)
from scheduler.files.jobset.proposal.survey import Survey, stated
from scheduler.files.recipes.recipe import Remedy
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import name_key, prefix_of

_VARIABLE = re.compile(r"(x|var|feature|feat|attr|param|value|col|field)_?\d+")
_PERIOD = re.compile(
    r"(\d{2,4}\W?)?(week|wk|cw|kw|day|period|month)\W?\d+(\W\d+)?|\d{4}\W?w?\d\d"
    r"|(\w+ )?\d\d?[./]\d\d?\.?"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(\W+\d+|[a-z]+\W+\d+)?"
)
_SIZES_APART = 8


def find_matrix(survey: Survey, machines: list[int]) -> list[AlternateColumns]:
    """Empty where the table is no matrix, unless the user has declared it one.

    A column of `machines` that has no number can only be the primary here.
    """
    header, headings = survey.header, survey.headings
    plain = survey.unmarked(machines)
    known = {**survey.known, "machine": plain[0]} if plain else survey.known
    declared = survey.assigned.get("machine") == ""
    names = [name for name, _ in machine_names(header.texts)]
    primary = known.get("primary", known.get("machine"))
    primaries = set() if primary is None else set(map(name_key, header.values(primary)))
    candidates = [
        column
        for column, heading in enumerate(headings)
        if names[column] and column not in {*known.values(), *survey.settled}
        if heading.field == ""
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
    is_said, confirm = named or declared, Remedy.column("machine")
    if not is_said and sum(_is_a_period(names[column]) for column in columns) * 2 > len(columns):
        said = (
            f"{survey.name(*columns)} were read as machines, but look like dates. A plan with a "
            "column for each date is no job set: load the routings that it was made from."
        )
        survey.report.doubt(
            "dates_as_machines", offering(said, "If they are machines,", confirm, confirm=confirm)
        )
    elif not (is_said or survey.given.across or _are_machines(survey, names, columns)):
        if all(names[column].islower() for column in columns) or _are_attributes(survey, columns):
            are = "are machines" if len(columns) > 1 else "is a machine"
            said = f"Nothing shows that {survey.name(*columns)} {are}."
            survey.problems.append(offering(said, "If so,", confirm))
            return []
        said = (
            f"{survey.name(*columns)} were read as machines, but nothing shows that they are. "
            "If not, say which column is the time."
        )
        survey.report.doubt("machines", offering(said, "If they are,", confirm, confirm=confirm))
    survey.known.pop("machine", None)
    if plain:
        survey.known.setdefault("primary", plain[0])
    if survey.assigned.get("machine") and plain:
        survey.lists.update(machine=[], primary=[survey.known["primary"]])
    found = [AlternateColumns(names[column], column) for column in columns]
    survey.report.notice(f"Read as a matrix, with the machines {_listed(found)}.")
    return found


def find_ticks(survey: Survey, machines: list[int], time: int) -> list[AlternateColumns]:
    """One time for each operation, and a column of ticks or of 1 and 0 for each machine."""
    header = survey.header
    unknown = [c for c, own in enumerate(survey.headings) if header.texts[c] and not own.field]
    if len(candidates := machines or unknown) < 2:
        return []
    sample = without_totals(header)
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
    found = [AlternateColumns(header.texts[c], time, tick=c) for c in columns]
    survey.report.notice(
        f"The columns {_listed(found)} were read as machines: each that is marked can do the "
        f"operation, in the time under {survey.name(time)}."
    )
    return found


def _listed(choices: list[AlternateColumns]) -> str:
    return listed([str(choice.machine) for choice in choices], MAX_MACHINES)


def _are_ticks(cells: list[str]) -> bool:
    """A few stray words are mistakes to name, but another number makes it another column."""
    strays = [cell for cell in cells if cell not in TICKS_OR_NOT]
    return len(strays) * 3 <= len(cells) and not any(map(parse_time, strays))


def _is_a_period(name: str) -> bool:
    is_a_weekday = len(name) > 2 and weekday_of(name) is not None
    return bool(is_a_weekday or parse_date_or_serial(name) or _PERIOD.fullmatch(name.lower()))


def _is_a_machines_name(name: str) -> bool:
    is_numbered = any(map(str.isdigit, name)) and not _VARIABLE.fullmatch(name)
    return sounds_like_a_machine(name) or is_numbered or len(name) == 1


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
        any(row.cell(column).lower() in GAPS for row in header.sample) for column in columns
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


def _prefix(name: str) -> str | None:
    """What `M1` and `M2` share."""
    prefix = prefix_of(name)
    return None if prefix == name else name_key(prefix)
