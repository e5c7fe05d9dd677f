"""Proposes what each column of a job set's table holds, or says what the grid is instead."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Grid, quoted
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.cells.headers.vocabulary import UNREAD
from scheduler.files.cells.headers.words import DESCRIPTIONS, DESCRIPTIVE
from scheduler.files.cells.messages import offering
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout import AlternateColumns
from scheduler.files.jobset.proposal import across, hints, pairs
from scheduler.files.jobset.proposal.extras import add_extras
from scheduler.files.jobset.proposal.matrix import find_matrix, find_ticks
from scheduler.files.jobset.proposal.own_forms import own_columns
from scheduler.files.jobset.proposal.survey import Survey
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import JOBSET, WORK_LISTS
from scheduler.files.recipes.recipe import Remedy, TableRecipe
from scheduler.files.tables.proposal import table_kind
from scheduler.files.tables.schedules import is_schedule
from scheduler.model.errors import InputError
from scheduler.model.names import name_key, natural_order

_OF_A_STEP = DESCRIPTIONS | {"note", "notes", "comment", "comments", "remarks", "instructions"}


def propose_jobset(grid: Grid, given: TableRecipe, report: Report) -> MappedTable:
    """Raises `InputError` only where no choice of columns would make it a job set."""
    where = f"Sheet {quoted(grid.name)}" if grid.source == "sheet" else "The file"
    if not grid.head:
        raise InputError(f"{where} is empty.")
    if (
        {"time", "time_per_piece"}.isdisjoint(given.columns)
        and grid.source != "editor"
        and is_schedule(grid)
    ):
        raise InputError(
            f"{where} is a schedule, not a job set: it has start and end times, and no alternates. "
            "Use the job set that it was made from."
        )
    header = find_header(grid, JOBSET, given)
    if len(header.columns_in_use()) < 2:
        raise InputError(
            f"{where} has only one column, which starts with "
            f"{quoted(' '.join(grid.head[0].cells).strip())}. "
            "A job set has the columns job, operation, tool, machine and time."
        )
    own = {} if given.columns else own_columns(header)
    mapped = (
        MappedTable(header, given, own)
        if own or not header.sample
        else _guessed(header, given, report)
    )
    if mapped.problems and not given.columns and (form := table_kind(grid)):
        raise InputError(f"{where} is the {form.name} table, not a job set. Load it beside one.")
    if not header.sample:
        raise InputError(f"{where} has a header but no operations. Add at least one.")
    return mapped


def _guessed(header: Header, given: TableRecipe, report: Report) -> MappedTable:
    survey, choices, meaning = Survey(header, given, report), list[AlternateColumns](), ""
    if given.guess and given.columns.keys().isdisjoint(WORK_LISTS):
        choices, meaning = _find_work(survey)
    add_extras(survey, choices)
    found = survey.found
    if choices:
        found.pop("time", None)  # It may be one for each piece.
    mapped = MappedTable(header, survey.given, found | _by_field(survey, choices))
    steps = tuple(choice.step for choice in choices if choice.step) or given.steps
    mapped.recipe = replace(mapped.recipe, across=given.across or meaning or None, steps=steps)
    mapped.objections += [*survey.problems, *_objections(mapped)]
    return mapped


def _find_work(survey: Survey) -> tuple[list[AlternateColumns], str]:
    """The machines with their times, and what it means that a row has several."""
    hints.take_hints(survey)
    steps = across.numbered_steps(survey)
    job, operation = survey.pick("job"), survey.pick("operation")
    if across.holds_routes(survey, operation):
        operation = None
        del survey.known["operation"]
    job, operation = hints.joined_ids(survey, job, operation)
    tools = survey.each("tool")
    for column in survey.having("primary")[:1]:
        survey.known.setdefault("primary", column)
    machines, times = ([], []) if steps else (survey.each("machine"), pairs.time_columns(survey))
    choices = steps or across.pair_cells(survey, times)
    if not (choices or times) and (job, operation) != (None, None):
        choices = find_matrix(survey, machines)
    elif not choices and len(times) == 1 and (choices := find_ticks(survey, machines, times[0])):
        survey.known.pop("primary", None)
    choices = choices or pairs.find_choices(survey, machines, times, tools)
    survey.known.pop("tool", None)
    if tools := [tool for tool in tools if tool not in {choice.tool for choice in choices}]:
        survey.lists["tool"] = tools
    if len(tools) > 1:
        survey.report.notice(f"An operation holds all the tools in {survey.name(*tools)} at once.")
    meaning = across.meaning(survey, choices, operation)
    if job is None and operation is not None and choices and _is_one_job(survey, operation):
        survey.lists["job"] = []
    _check(survey, choices, operation)
    return choices, meaning


def _by_field(survey: Survey, choices: list[AlternateColumns]) -> dict[str, list[int | None]]:
    if not choices:
        return {}
    first, times = choices[0], [choice.time for choice in choices]
    is_per_piece = "time_per_piece" in survey.given.columns or (
        "time" not in survey.assigned and survey.headings[first.time].basis.per in ("piece", "rate")
    )
    time = "time_per_piece" if is_per_piece else "time"
    found: dict[str, list[int | None]] = {"machine_time": [*times]}
    if isinstance(first.machine, int):
        found = {"machine": [first.machine], time: [first.time]}
        found["further_machine"] = [int(choice.machine) for choice in choices[1:]]
        found["further_time"] = [*times[1:]] if len(set(times)) > 1 else []
    elif first.tick is not None:
        found = {"machine_tick": [choice.tick for choice in choices], time: [first.time]}
    setups = [choice.setup for choice in choices]
    found |= {"own_setup": setups} if len(set(setups)) > 1 else {"setup": setups[:1]}
    found["own_tool"] = [choice.tool for choice in choices]
    found["step_name"] = [choice.name for choice in choices]
    return {name: columns for name, columns in found.items() if set(columns) - {None}}


def _is_one_job(survey: Survey, operation: int) -> bool:
    """One routing needs no job column, if no other could be one and no operation comes back."""
    header = survey.header
    for column, heading in enumerate(survey.headings):
        words, values = set(header.words[column]), set(header.values(column))
        is_known = heading.field not in ("", "foreign") or words & DESCRIPTIVE
        may_group = len(values) > 1 and not (words & _OF_A_STEP or all(map(parse_time, values)))
        if heading.field in UNREAD and values and (may_group or not is_known):
            return False
    names = [name for name, _ in groupby(header.values(operation))]
    return len(names) == len(set(names)) and "job" not in survey.assigned


def _check(survey: Survey, choices: list[AlternateColumns], operation: int | None) -> None:
    if operation is None and "operation" not in survey.assigned:
        orders = [c for c in survey.having("job") if survey.header.words[c] == ["order"]]
        if orders and len(survey.having("job")) > 1:
            survey.known.pop("job", None)
            survey.problems.append(
                f"Column {survey.name(*orders)} could be the job or the operation's place in it."
            )
    foreign = [column for column in survey.having("foreign") if survey.header.values(column)]
    is_matrix = bool(choices) and isinstance(choices[0].machine, str)
    is_open = is_matrix or not survey.having("tool")
    if foreign and choices and is_open and not (survey.problems or survey.assigned):
        survey.problems.append(f"It is not clear what {survey.name(*foreign)} holds.")
    for column, field in survey.rivals.items() if "job" in survey.known else ():
        if field in survey.known and _disagrees(survey, column, field):
            names = f"{survey.name(survey.known.pop(field))} or {survey.name(column)}"
            survey.problems.append(f"The {field} could be in {names}, and they do not agree.")
            break


def _disagrees(survey: Survey, rival: int, field: str) -> bool:
    """Whether another candidate for the job or the operation would give another job set."""
    header, job, operation = survey.header, survey.known["job"], survey.known.get("operation")
    jobs, operations = (_filled_down(header, column) for column in (job, operation))
    # `Order` can be a works order, or the order of steps that have no numbers of their own.
    if field == "job" and ["order"] in (header.words[job], header.words[rival]):
        are_numbered = all(name[-1:].isdigit() for name in operations)
        operations = operations if are_numbered else [""] * len(jobs)
    values = (name_key(row.cell(rival)) for row in header.sample)
    rows = {row for row in zip(jobs, operations, values, strict=True) if row[2]}
    if len(rows) > len({row[:2] for row in rows}):
        return True
    # If both numbered the operations, they would rise together.
    steps = sorted(
        (job, natural_order(a[:200])[0], natural_order(b[:200])[0]) for job, a, b in rows
    )
    falls = any(one[0] == two[0] and one[2] >= two[2] for one, two in pairwise(steps))
    return field == "operation" and falls


def _filled_down(header: Header, column: int | None) -> list[str]:
    keys = [""]
    for row in header.sample:
        keys.append(str(row.number) if column is None else name_key(row.cell(column)) or keys[-1])
    return keys[1:]


def _objections(mapped: MappedTable) -> Iterator[str]:
    """Against columns that do not fit together, whoever chose them."""
    machines = mapped.all_of("machine", "further_machine")
    times = mapped.all_of("time", "time_per_piece")[:1] + mapped.all_of("further_time")
    if 1 < len(times) != len(machines):
        yield pairs.unpaired(mapped.header, machines, times)
    if machines and mapped.all_of("machine_time", "machine_tick"):
        yield (
            f"The machines are under {mapped.header.quoted(*machines)}, so no other column's "
            "header can be one. Choose one of the two ways."
        )
    is_told = "operation" in mapped.columns or mapped.recipe.across
    if len(machines) < 2 and not (is_told or mapped.all_of("machine_time", "machine_tick")):
        said = (
            "No column is recognised as the operation, so it is not clear whether a job's rows are "
            "its steps or alternates of one step."
        )
        yield offering(said, "If each is the next step,", Remedy.column("operation"))
