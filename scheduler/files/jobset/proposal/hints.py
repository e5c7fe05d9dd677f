"""Settles by a column's values what its header only suggests."""

from scheduler.files.cells.durations import parse_time, whole_count
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    ColumnHeading,
    heading_of,
    sounds_like_a_machine,
    words_of,
)
from scheduler.files.cells.headers.words import ROUTE
from scheduler.files.jobset.ids import are_joined
from scheduler.files.jobset.lists import ARROWS, route_parts, split
from scheduler.files.jobset.proposal.survey import Survey, stated
from scheduler.model.limits import MAX_MACHINES

_OF_ROUTES = ROUTE | {"machine", "machines", "of", "process", "job"}


def take_hints(survey: Survey) -> None:
    """A hint counts only where no header is known as that field."""
    header = survey.header
    _find_counts(survey)
    if not (survey.having("machine") or survey.hinted("machine")):
        _find_route(survey)
        _find_machines_times(survey)
    times = [c for c in survey.hinted("time") if holds_numbers(header, c) or not header.values(c)]
    if not survey.having("machine"):
        # Numbers under `Milling machine` and `Drill station`, or `Saw time`, are a matrix.
        machines = hinted = survey.hinted("machine")
        if not (survey.having("time") or len(times) == len(hinted)):
            has_time = not all(_is_a_machines_time(header.texts[column]) for column in times)
            machines = [c for c in hinted if has_time and not _holds_plain_numbers(header, c)]
        if len({survey.headings[column].marker for column in machines}) == len(machines):
            survey.take("machine", machines)
    if survey.having("machine") and not survey.having("time") and not _names_columns(survey):
        totals = [column for column in times if _is_total_time(header.words[column])]
        are_too_many = len(times) > len(survey.having("machine"))
        survey.take("time", totals if are_too_many and totals else times)
    for name in "job", "operation", "tool":
        hinted = survey.unmarked(survey.hinted(name))
        if name != "job" and not survey.having("machine"):
            hinted = [column for column in hinted if not _holds_plain_numbers(header, column)]
        if name == "tool":
            hinted = [column for column in hinted if not holds_numbers(header, column)]
        if len(hinted) == 1 and not survey.having(name):
            survey.take(name, hinted)
    _find_unheaded_job(survey)


def holds_numbers(header: Header, column: int) -> bool:
    """Times, or lists of them."""
    values = stated(header, column)
    return sum(bool(parse_time(split(value[:200])[0][0])) for value in values) * 2 > len(values)


def _holds_plain_numbers(header: Header, column: int) -> bool:
    values = stated(header, column)
    return sum(bool(parse_time(value)) for value in values) * 2 >= len(values)


def _is_a_machines_time(text: str) -> bool:
    return sounds_like_a_machine(text) or any(map(str.isdigit, text))


def _find_machines_times(survey: Survey) -> None:
    """Beside `Welding time` and no machine column, `Cutting time` is a machine's too."""
    if survey.having("machine") or "time" in survey.assigned:
        return
    times = survey.having("time")
    if survey.hinted("time") and all(sounds_like_a_machine(survey.header.texts[c]) for c in times):
        survey.take("", times)


def _is_total_time(words: list[str]) -> bool:
    return words[:1] == ["total"] and heading_of(" ".join(words[1:])).field == "time"


def _names_columns(survey: Survey) -> bool:
    """Whether the machine columns are a matrix's: `Machine 1` above times, or its primary."""
    machines = survey.having("machine")
    if all(survey.headings[c].marker and _holds_plain_numbers(survey.header, c) for c in machines):
        return len(survey.hinted("time")) != len(machines)
    headers = set(map(" ".join, survey.header.words))
    values = {" ".join(words_of(value)) for value in set(survey.header.values(machines[0]))}
    return any(f"{header} ".startswith(f"{value} ") for header in headers for value in values)


def _find_counts(survey: Survey) -> None:
    """`Machines` with one small number for each work centre is how many it has."""
    header, machines = survey.header, survey.having("machine") + survey.hinted("machine")
    named = [c for c in machines if not (_holds_plain_numbers(header, c) and _is_plural(header, c))]
    for column in survey.unmarked(machines) if named else ():
        if column in (*named, *survey.known.values()):
            continue
        pairs = {(row.cell(named[0]), text) for row in header.sample if (text := row.cell(column))}
        small = all(0 < whole_count(text) <= MAX_MACHINES for _, text in pairs)
        if small and not {"required", "needed", "used"}.isdisjoint(header.words[column]):
            survey.take("other", [column])
        elif pairs and small and len(pairs) == len(dict(pairs)):
            survey.take("machine_count", [column])
    ranks = {survey.headings[column].rank.group for column in survey.having("machine")}
    if len(ranks) > 1 and "machine_count" not in survey.known:
        # The count is that of the work centre, but the rows name its machines.
        survey.take("other", survey.having("machine_count"))


def _is_plural(header: Header, column: int) -> bool:
    return any(word == "of" or word.endswith("s") for word in header.words[column])


def _find_route(survey: Survey) -> None:
    """`Route` or `Machine sequence` above lists holds the machines."""
    for column, words in enumerate(survey.header.words if "machine" not in survey.assigned else ()):
        field = survey.headings[column].field
        if ROUTE.isdisjoint(words) or not _OF_ROUTES.issuperset(words) or field == "job":
            continue
        cells = survey.header.values(column)[:50]
        are_lists = sum(len(route_parts(cell[:200])) > 1 for cell in cells) * 2 > len(cells)
        if are_lists and (field != "operation" or any(map(ARROWS.search, cells))):
            survey.take("machine", [column])


def _find_unheaded_job(survey: Survey) -> None:
    """A table of jobs by machines often leaves its corner empty."""
    header = survey.header
    if survey.having("job") or survey.having("operation") or "job" in survey.assigned:
        return
    column = header.columns_in_use()[0]
    is_corner = not header.texts[column] or "\\" in header.texts[column]
    is_corner |= header.words[column] in (["job", "machine"], ["jobs", "machines"])
    if header.rows and is_corner and not _holds_plain_numbers(header, column):
        survey.headings[column] = ColumnHeading("job")


def joined_ids(
    survey: Survey, job: int | None, operation: int | None
) -> tuple[int | None, int | None]:
    """The job's and the operation's column, which are one where it holds ids such as `J1_O1`."""
    header = survey.header
    if (job is not None and operation is not None) or survey.assigned.get("operation") == "":
        return job, operation
    given = operation if job is None else job
    ids = [c for c, words in enumerate(header.words) if words in (["id"], ["name"], ["key"])]
    for column in ids if given is None else [given]:
        marked = column != operation and {"op", "operation", "step"}.isdisjoint(
            header.words[column]
        )
        if are_joined(header.values(column), marked):
            survey.lists.update(job=[column], operation=[column])
            survey.known.update(job=column, operation=column)
            survey.report.notice(f"Column {survey.name(column)} was split into job and operation.")
            return column, column
    return job, operation
