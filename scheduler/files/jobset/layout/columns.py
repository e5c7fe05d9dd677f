"""Finds a job set's header and what each column holds, or says what the grid is instead."""

from typing import Literal

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import Grid, quoted
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.cells.headers.words import DESCRIPTIONS
from scheduler.files.jobset.layout import across, hints, pairs
from scheduler.files.jobset.layout.extras import add_extras
from scheduler.files.jobset.layout.matrix import find_matrix, find_ticks, marks_for_cannot
from scheduler.files.jobset.layout.own_forms import leading_columns, own_layout
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.layout.survey import Survey, ask_for_columns
from scheduler.files.tables.finding import table_kind
from scheduler.files.tables.schedules import is_schedule
from scheduler.model.errors import InputError

_LABEL_WORDS = {"name", "work", "short", "instruction", "instructions", "content", "details"}


def recognise(grid: Grid, answers: Answers) -> tuple[Header, Layout]:
    where = f"Sheet {quoted(grid.name)}" if grid.source == "sheet" else "The file"
    columns = answers.columns
    if not grid.head:
        raise InputError(f"{where} is empty.")
    if "time" not in columns and is_schedule(grid):
        raise InputError(
            f"{where} is a schedule, not a job set: it has start and end times, and no alternates. "
            "Use the job set that it was made from."
        )
    try:
        header = find_header(grid, columns)
        if len(header.columns_in_use()) < 2:
            start = quoted(" ".join(grid.head[0].cells).strip())
            raise InputError(
                f"{where} has only one column, which starts with {start}. "
                "A job set has the columns job, operation, tool, machine and time."
            )
        if not header.sample:
            raise InputError(f"{where} has a header but no operations. Add at least one.")
        return header, (not columns and own_layout(header)) or _find_layout(header, answers)
    except InputError:
        if not columns and (table := table_kind(grid)):
            fault = f"{where} is the {table.name} table, not a job set. Load it beside one."
            raise InputError(fault) from None
        raise


def _find_layout(header: Header, answers: Answers) -> Layout:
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
    if not (choices or times) and (choices := find_matrix(survey, machines, answers)):
        primary = survey.known.get("primary")
    elif not choices and len(times) == 1 and (choices := find_ticks(survey, machines, times[0])):
        primary = None
    else:
        choices = choices or pairs.find_choices(survey, machines, times, tools)
        kind = "columns" if len(choices) > 1 else "rows"
        tools = [tool for tool in tools if tool not in {choice.tool for choice in choices}]
    meaning = across.meaning(survey, choices, operation, answers)
    if job is None:
        survey.problems.insert(0, "No column is recognised as the job.")
    _check(survey, kind, operation, tools, meaning)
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
    add_extras(layout, survey)
    layout.labels = _labels(survey, layout)
    return layout


def _labels(survey: Survey, layout: Layout) -> list[int]:
    """The unread columns that say in words which operation a row is."""
    if layout.operation is None:
        return []
    free = set(range(len(survey.headings))) - layout.columns() - layout.rivals.keys()
    vague = [
        column
        for column in sorted(free)
        if (words := set(survey.header.words[column]))
        if words <= DESCRIPTIONS | _LABEL_WORDS or survey.headings[column].hint == "operation"
    ]
    return [column for column in survey.having("operation") if column in free] + vague


def _check(survey: Survey, kind: str, operation: int | None, tools: list[int], across: str) -> None:
    if operation is None and "operation" not in survey.assigned:
        orders = [c for c in survey.having("job") if survey.header.words[c] == ["order"]]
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
