"""Tables with a job's steps across its row, and what tells them from tables of alternates."""

from typing import Literal

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.headers.header import Header, names_steps
from scheduler.files.cells.headers.vocabulary import (
    ColumnHeading,
    heading_of,
    step_in,
    without_unit,
    words_of,
)
from scheduler.files.cells.headers.words import ROUTE
from scheduler.files.jobset.layout import CANNOT, AlternateColumns
from scheduler.files.jobset.lists import ARROWS, pairs_in, split
from scheduler.files.jobset.proposal.hints import holds_numbers
from scheduler.files.jobset.proposal.survey import Survey

_LETTERS = {"m": "machine", "t": "time", "p": "time", "d": "time", "pt": "time"}


def _steps_of(header: Header) -> list[tuple[str, str]]:
    """For each column. A title above the header holds as far as the next one."""
    own = [step_in(text) for text in header.texts]
    are_below = len(header.rows) == 2 and names_steps(*header.rows)
    for row in header.rows[1:] if are_below else (*header.rows[:-1], *header.above()[-1:]):
        titles = [step_in(row.cell(column))[0] for column in range(len(own))]
        if len(set(titles) - {""}) > 1:
            step = ""
            for column, (number, rest) in enumerate(own):
                step = titles[column] if row.cell(column) else step
                own[column] = (step, f"{rest} {number}".strip()) if step else (number, rest)
            break
    return own


def numbered_steps(survey: Survey) -> list[AlternateColumns]:
    """A machine and a time for each of `Op 1`, `Op 2`. Empty where the headers name no steps."""
    header = survey.header
    if not {"machine", "time"}.isdisjoint(survey.assigned):
        return []
    steps = _steps_of(header)
    numbers = sorted({number for number, _ in steps} - {""}, key=int)
    if len(numbers) < 2:
        return _lettered_pairs(survey)
    groups: dict[str, dict[str, list[int]]] = {number: {} for number in numbers}
    number = ""
    for column, (own, rest) in enumerate(steps):
        heading = heading_of(rest)
        field = _LETTERS.get(rest) or heading.field or heading.hint
        field = "time" if rest in UNITS else heading.hint if field == "other" else field
        # `Operation 2, Machine 2` goes by its number, and `Operation 2, Machine` by its place.
        number = own or (heading.marker if heading.marker in groups else number)
        if (
            number
            and header.texts[column]
            and column not in survey.settled - {*survey.known.values()}
        ):
            field = field if rest else "name"
            groups[number].setdefault(field, []).append(column)
    choices = [_step(survey, number, groups[number]) for number in numbers]
    if not all(choices):
        return []
    for group in groups.values():
        for field in "name", "operation", "machine", "time", "setup":
            survey.take("other", group.get(field, []))
    return [choice for step in choices for choice in step]


def _step(survey: Survey, number: str, group: dict[str, list[int]]) -> list[AlternateColumns]:
    """Its alternates. Without a machine column, the step's own column names the machine."""
    header = survey.header
    name = next(iter(group.get("name", group.get("operation", []))), None)
    machines, times = group.get("machine", []), group.get("time", [])
    if not machines and name is not None:
        machines, name = [name], None
    if not times and machines and _holds_pairs(header, machines[0], empty=True):
        times = machines
    if not machines or len(machines) != len(times):
        return []
    tool, setup = (next(iter(group.get(field, [])), None) for field in ("tool", "setup"))
    setup = None if "setup" in survey.assigned else setup
    pairs = zip(machines, times, strict=True)
    return [AlternateColumns(*pair, tool, setup, name, number) for pair in pairs]


def _lettered_pairs(survey: Survey) -> list[AlternateColumns]:
    """`M1, T1, M2, T2`, where the first of each pair holds names."""
    header = survey.header
    found: dict[str, dict[str, int]] = {"machine": {}, "time": {}}
    for column, text in enumerate(header.texts):
        words = words_of(without_unit(text)[0])
        if len(words) == 2 and words[1].isdecimal():
            field = _LETTERS.get(words[0]) or survey.headings[column].field
            found.get(field, {})[words[1]] = column
    machines, times = found.values()
    is_known = all(survey.headings[c].field for c in (*machines.values(), *times.values()))
    if is_known or len(machines) < 2 or machines.keys() != times.keys():
        return []
    if not all(holds_numbers(header, c) or not header.values(c) for c in times.values()):
        return []
    if survey.having("operation") and holds_numbers(header, min(machines.values())):
        return []  # A matrix of mills and turning centres.
    return [AlternateColumns(machines[number], times[number]) for number in machines]


def _holds_pairs(header: Header, column: int, empty: bool = False) -> bool:
    values = [value for value in header.values(column)[:50] if value.lower() not in CANNOT]
    pairs = [value for value in values if pairs_in(value)]
    return (len(pairs) * 2 > len(values) and not all(map(parse_time, pairs))) if values else empty


def holds_routes(survey: Survey, operation: int | None) -> bool:
    """`Operations` above `[(0, 3), (1, 2)]` holds each job's machines and times, not a name."""
    if operation is None or "operation" in survey.assigned:
        return False
    header = survey.header
    if survey.having("machine") or survey.having("time") or not _holds_pairs(header, operation):
        return False
    return any(len(pairs_in(cell)) > 1 for cell in header.values(operation)[:50])


def pair_cells(survey: Survey, times: list[int]) -> list[AlternateColumns]:
    """Columns whose cells hold machines with their times, as in `M1:5, M2:6`."""
    if times and not all(_holds_pairs(survey.header, column) for column in times):
        return []
    columns = [
        column
        for column, heading in enumerate(survey.headings)
        if column not in survey.known.values() or column == survey.known.get("machine")
        if heading.field not in ("job", "tool") and _holds_pairs(survey.header, column)
    ]
    machines = survey.having("machine")
    columns = times or [column for column in columns if column in machines or not machines]
    for column in columns:
        survey.headings[column] = ColumnHeading("machine")
    return [AlternateColumns(column, column) for column in columns]


def meaning(
    survey: Survey, choices: list[AlternateColumns], operation: int | None
) -> Literal["", "steps", "alternates", "unknown"]:
    """What a row's several machines are. Empty where they have always been read as alternates."""
    header = survey.header
    if not choices or (operation is not None and not choices[0].step):
        return ""
    if choices[0].step:
        return "steps"
    first = choices[0].machine
    if isinstance(first, str):
        stages = len(choices) > 1 and all(step_in(str(choice.machine))[0] for choice in choices)
        is_new = stages or any(header.headings[c.time].field == "time" for c in choices)
        return "unknown" if is_new and "machine" not in survey.assigned else ""
    headings = [survey.headings[int(choice.machine)] for choice in choices]
    titles = [cell for row in (*header.rows, *header.above()[-1:]) for cell in row.cells]
    if any(h.marker.startswith("alt") or h.field == "alternate" for h in map(heading_of, titles)):
        return "alternates" if len(choices) > 1 else ""
    if len(choices) > 1:
        is_new = first == choices[0].time or not all(
            h.field and survey.headings[c.time].field
            for h, c in zip(headings, choices, strict=True)
        )
        return "unknown" if is_new else ""
    jobs = header.values(survey.known["job"]) if "job" in survey.known else []
    cells = header.values(first)
    if "operation" in survey.assigned or len(set(jobs)) < len(jobs):
        return "steps" if survey.given.across == "steps" else ""
    has_arrows = any(ARROWS.search(cell) for cell in cells)
    lists_steps = header.headings[first].field == "operation" and header.texts[first][-1] in "sS"
    is_route = lists_steps or not ROUTE.isdisjoint(header.words[first])
    has_dashes = is_route and any("-" in cell[1:] for cell in header.values(choices[0].time))
    if not (has_arrows or has_dashes or any(len(split(cell)[0]) > 1 for cell in cells)):
        return ""
    return "steps" if is_route or any(">" in cell or "→" in cell for cell in cells) else "unknown"
