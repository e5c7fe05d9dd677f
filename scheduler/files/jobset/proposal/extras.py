"""Finds the columns beside the work itself: set-up, wait, family, units, and those of orders."""

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import without_unit, words_of
from scheduler.files.cells.headers.words import ABLE, TICKS
from scheduler.files.cells.messages import offering
from scheduler.files.jobset.layout import NO_TICKS, TICKS_OR_NOT, AlternateColumns
from scheduler.files.jobset.proposal.survey import Survey
from scheduler.files.recipes.forms import ORDERS
from scheduler.files.recipes.recipe import Remedy
from scheduler.files.tables.proposal import is_a_ranking


def add_extras(survey: Survey, choices: list[AlternateColumns]) -> None:
    """Without `choices` the work's columns are given or unknown, and only headers count."""
    header, headings, known = survey.header, survey.headings, survey.known
    taken = {column for choice in choices for column in choice.columns()}
    taken.update(survey.lists.get("tool", ()), survey.settled)

    def free() -> list[int]:
        return sorted(set(header.columns_in_use()) - taken - set(known.values()))

    def having(name: str) -> list[int]:
        if name in survey.assigned:
            return [known[name]] if name in known else []
        found = sorted((c for c in free() if headings[c].field == name), key=survey.rank)
        hinted = [column for column in free() if headings[column].hint == name]
        return found or [c for c in hinted if any(map(parse_time, header.values(c)))]

    def take(name: str, columns: list[int]) -> None:
        if columns and name not in survey.assigned:
            known[name] = columns[0]

    take("family", having("family"))
    take("wait", having("wait"))
    wait = None if "wait" in survey.assigned else known.get("wait")
    if wait is not None and words_of(without_unit(header.texts[wait])[0]) != ["wait"]:
        said = f"Column {header.quoted(wait)} was read as a wait after each operation."
        survey.report.notice(offering(said, "To leave it out,", Remedy.column("wait")))
    if choices:
        take("time_unit", _time_units(survey, choices[0].time, free()))
        _share_setups(survey, choices, sorted(having("setup")))
        take("setup_unit", _setup_units(survey, choices))
        taken.update(column for choice in choices for column in choice.columns())
    elif "own_setup" not in survey.assigned:
        take("setup", having("setup"))
    if choices and isinstance(choices[0].machine, int):
        take("machine_count", having("machine_count"))
        take("eligible", [c for c in free() if not choices[1:] and _marks_rows(header, c)])
    if "job" in known and not header.headings[known["job"]].names_parts:
        take("part", sorted((c for c in free() if header.headings[c].names_parts), key=survey.rank))
    for name in [*ORDERS.fields][2:]:
        take(name, [c for c in having(name) if not _is_something_else(survey, name, c)])


def _is_something_else(survey: Survey, name: str, column: int) -> bool:
    """A predecessor in a table of operations is often an operation, not a job."""
    header, job, operation = survey.header, survey.known.get("job"), survey.known.get("operation")
    if name != "after":
        return name == "weight" and is_a_ranking(header, column)
    named = set(header.values(column))
    if operation is None or not named or named - {*header.values(operation), "0"}:
        return False
    given = {(row.cell(job), row.cell(column)) for row in header.sample}
    return len(given) > len(dict(given))


def _marks_rows(header: Header, column: int) -> bool:
    """A table with a row for every machine may say under `Eligible` which of them count."""
    words = set(header.words[column]) - {"is", "machine", "flag", "process", "run"}
    marks = {row.cell(column).lower() for row in header.sample if words and words <= ABLE}
    return bool(marks & TICKS and marks & NO_TICKS) and marks <= TICKS_OR_NOT


def _time_units(survey: Survey, time: int, free: list[int]) -> list[int]:
    """Columns of time units, as in exports that mix MIN and H. Those after the time come first."""
    columns = [
        column
        for column in free
        if (survey.headings[column].field == "unit" and _units_in(survey.header, column))
        or (column == time + 1 and _units_in(survey.header, column) == 1)
    ]
    return sorted(columns, key=lambda column: (column < time, column))


def _setup_units(survey: Survey, choices: list[AlternateColumns]) -> list[int]:
    """Its own column of units beside it, or else the time's."""
    header, setup = survey.header, next((c.setup for c in choices if c.setup is not None), None)
    if setup is None or header.is_standard:
        return []
    if _units_in(header, setup + 1) == 1:
        return [setup + 1]
    shared = "time_unit" in survey.known and not survey.headings[setup].unit
    return [survey.known["time_unit"]] if shared else []


def _units_in(header: Header, column: int) -> float:
    """The share of its cells that name one."""
    values = header.values(column)
    return sum(value.lower().rstrip(".") in UNITS for value in values) / max(len(values), 1)


def _share_setups(survey: Survey, choices: list[AlternateColumns], columns: list[int]) -> None:
    """One column for all machines, or one for each."""
    headings = survey.headings
    if "setup" in survey.assigned:
        columns = sorted({*columns, *survey.having("setup")})
    if len(columns) == len(choices) > 1 and isinstance(choices[0].machine, int):
        for choice, column in zip(sorted(choices, key=lambda c: c.time), columns, strict=True):
            choice.setup = column
    elif columns:
        by_marker = {headings[column].marker: column for column in reversed(columns)}
        for choice in choices:
            choice.setup = by_marker.get(headings[choice.time].marker, by_marker.get(""))
    survey.known.pop("setup", None)
