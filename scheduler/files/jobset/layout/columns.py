"""Decides what each column of a job set holds, and with that which layout it has."""

from typing import Literal

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import listed
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import words_of
from scheduler.files.cells.headers.words import DESCRIPTIONS
from scheduler.files.jobset.layout import across, hints, pairs
from scheduler.files.jobset.layout.extras import add_extras
from scheduler.files.jobset.layout.matrix import find_matrix, find_ticks, marks_for_cannot
from scheduler.files.jobset.layout.own_forms import leading_columns
from scheduler.files.jobset.layout.places import AlternateColumns, Layout
from scheduler.files.jobset.layout.survey import Survey, ask_for_columns
from scheduler.model.limits import MAX_MACHINES

_LABEL_WORDS = {"name", "work", "short", "instruction", "instructions", "content", "details"}


def find_layout(header: Header, answers: Answers) -> Layout:
    survey = Survey(header, answers.columns)
    hints.take_hints(survey)
    steps = across.numbered_steps(survey)
    job, operation = survey.pick("job"), survey.pick("operation")
    if across.holds_routes(survey, operation):
        operation = None
        del survey.known["operation"]
    job, operation = hints.joined_ids(survey, job, operation)
    tools = survey.each("tool")
    for name, columns in ("tool", tools), ("primary", survey.having("primary")):
        if columns:
            survey.known.setdefault(name, columns[0])
    primary = survey.known.get("primary")
    kind: Literal["rows", "columns", "matrix"] = "matrix"
    machines, times = ([], []) if steps else (survey.each("machine"), pairs.time_columns(survey))
    choices = steps or across.pair_cells(survey, times)
    if not (choices or times) and (choices := _matrix(survey, machines, answers)):
        primary = survey.known.get("primary")
    elif not choices and (choices := _ticks(survey, machines, times)):
        primary = None
    else:
        choices = choices or pairs.find_choices(survey, machines, times, tools)
        kind = "columns" if len(choices) > 1 else "rows"
        tools = [tool for tool in tools if tool not in {choice.tool for choice in choices}]
    meaning = across.meaning(survey, choices, operation, answers)
    _check(survey, kind, job, operation, tools, meaning)
    if survey.problems or job is None:
        raise ask_for_columns(header, survey.problems, survey.known)
    if len(tools) > 1:
        survey.notices.append(f"An operation holds all the tools in {survey.name(*tools)} at once.")
    unit = pairs.unit_column(survey, choices)
    layout = Layout(kind, job, operation, tools, choices, primary, unit, meaning)
    layout.rivals, layout.notices, layout.doubts = survey.rivals, survey.notices, survey.doubts
    layout.is_own = header.is_standard or (kind == "matrix" and bool(leading_columns(header.texts)))
    if kind == "matrix" and not layout.is_own:
        layout.cannot = marks_for_cannot(header, choices)
    add_extras(layout, header, survey.headings, survey.assigned)
    layout.labels = _labels(survey, layout)
    return layout


def _matrix(survey: Survey, machines: list[int], answers: Answers) -> list[AlternateColumns]:
    plain = [column for column in machines if not survey.headings[column].marker]
    known = {**survey.known, "machine": plain[0]} if plain else survey.known
    if choices := find_matrix(survey, known, answers):
        survey.known.pop("machine", None)
        if plain:
            survey.known.setdefault("primary", plain[0])
        names = listed([str(choice.machine) for choice in choices], MAX_MACHINES)
        survey.notices.append(f"Read as a matrix, with the machines {names}.")
    return choices


def _ticks(survey: Survey, machines: list[int], times: list[int]) -> list[AlternateColumns]:
    if len(times) != 1 or not (choices := find_ticks(survey, machines, times[0])):
        return []
    names = listed([str(choice.machine) for choice in choices], MAX_MACHINES)
    survey.notices.append(
        f"The columns {names} were read as machines: each that is marked can do the operation, "
        f"in the time under {survey.name(*times)}."
    )
    return choices


def _labels(survey: Survey, layout: Layout) -> list[int]:
    """The unread columns that say in words which operation a row is."""
    if layout.operation is None:
        return []
    free = set(range(len(survey.headings))) - layout.columns() - layout.rivals.keys()
    vague = [
        column
        for column in sorted(free)
        if (words := set(words_of(survey.header.texts[column])))
        if words <= DESCRIPTIONS | _LABEL_WORDS or survey.headings[column].hint == "operation"
    ]
    return [column for column in survey.having("operation") if column in free] + vague


def _check(
    survey: Survey, kind: str, job: int | None, operation: int | None, tools: list[int], across: str
) -> None:
    if job is None:
        survey.problems.insert(0, "No column is recognised as the job.")
    if operation is None and "operation" not in survey.assigned:
        orders = [c for c in survey.having("job") if words_of(survey.header.texts[c]) == ["order"]]
        if orders and len(survey.having("job")) > 1:
            survey.known.pop("job", None)
            survey.problems.append(
                f"Column {survey.name(*orders)} could be the job or the operation's place in it."
            )
        elif kind == "rows" and not across:
            survey.problems.append(
                "No column is recognised as the operation, so it is not clear whether a "
                "job's rows are its steps or alternates of one step."
            )
    foreign = [column for column in survey.having("foreign") if survey.header.values(column)]
    if foreign and not survey.problems and not survey.assigned and (kind == "matrix" or not tools):
        survey.problems.append(f"It is not clear what {survey.name(*foreign)} holds.")
