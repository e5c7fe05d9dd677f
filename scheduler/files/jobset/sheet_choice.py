"""A workbook to a draft: which of its sheets hold the job set, its orders and its work centres."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import JOBSET_SHEET, RESULT_SHEETS, Grid, listed_quoted, quoted
from scheduler.files.cells.headers.header import find_header, key_of
from scheduler.files.cells.headers.vocabulary import order_field, words_of
from scheduler.files.cells.refusals import SheetNeeded, UnknownColumns
from scheduler.files.cells.report import Report
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.drafting import draft_of_grid
from scheduler.files.jobset.layout.blocks import joined_in, joined_sheets
from scheduler.files.jobset.layout.columns import recognise
from scheduler.files.jobset.rows.centres import counts_in, on_machines
from scheduler.files.sheets import Workbook, opens, passes
from scheduler.model.names import name_key
from scheduler.model.shop.tables import ORDERS

_NOT_ORDERS = {"stock", "inventory", "bom", "history", "archive", "old", "done", "closed"}


def draft_of_workbook(
    workbook: Workbook, answers: Answers, report: Report, beside: Collection[Grid] = ()
) -> Draft:
    """`beside` are the sheets that are read as other tables, unless the job set is among them."""
    free = [grid for grid in workbook.sheets if not grid.hidden and grid not in beside]
    may_be_two = free[1:] and answers.sheet is None and not workbook.named(JOBSET_SHEET)
    if may_be_two and (pair := joined_sheets([g for g in free if passes(opens, g)], report)):
        grid, sheets = pair
    else:
        grid = _jobset_sheet(workbook, answers, beside)
        sheets = (grid,)
    others = [each for each in workbook.sheets if each not in (*sheets, *beside)]
    visible = [each for each in others if not each.hidden and each.name not in RESULT_SHEETS]
    named = map(workbook.named, (ORDERS.title, *ORDERS.sheets.split()))
    has_orders = any(each in beside and each not in sheets for each in named)
    orders = None if has_orders else _orders_sheet(visible, grid, answers)
    counted = ((each, counts_in(each)) for each in others if each in free and passes(opens, each))
    centres, counts = next((found for found in counted if found[1]), (None, {}))
    unread = [each.name for each in others if each not in (orders, centres)]
    names = listed_quoted(each.name for each in sheets)
    if unread and not (grid.name == JOBSET_SHEET and set(unread) <= set(RESULT_SHEETS)):
        noun = "sheet" if len(sheets) == 1 else "sheets"
        report.notice(f"Read the {noun} {names}, not {listed_quoted(unread)}.")
    if orders:
        report.notice(f"The sheet {quoted(orders.name)} was read as the orders.")
    if grid.hidden:
        report.notice(f"The sheet {names}, which was read, is hidden.")
    draft = on_machines(draft_of_grid(grid, answers, report), counts)
    return replace(draft, sheets=sheets, orders_sheet=orders)


def _jobset_sheet(workbook: Workbook, answers: Answers, beside: Collection[Grid]) -> Grid:
    name = answers.sheet
    if grid := workbook.named(JOBSET_SHEET if name is None else name):
        return grid
    if name is not None:
        raise _ask(f"There is no sheet {quoted(name)}. The sheets are", workbook.sheets)
    fits = partial(_may_be_a_jobset, answers)
    # A job set may be on a sheet called Orders.
    orders = workbook.named(ORDERS.title)
    leave = [grid for grid in beside if grid is not orders or not passes(fits, grid)]
    found = workbook.candidates(fits, leave)
    found = [grid for grid in found if grid not in beside] or found
    if len(found) > 1:
        found = [grid for grid in found if not passes(_looks_like_orders, grid)] or found
    if len(found) > 1:
        raise _ask("The job set could be on any of the sheets", found)
    return found[0]


def _may_be_a_jobset(answers: Answers, grid: Grid) -> bool:
    try:
        grid = joined_in(grid, Report()) or grid
        recognise(grid, Answers(columns=answers.columns, across=answers.across))
    except UnknownColumns as error:
        return {"job", "operation", "machine"} <= error.recognised.keys()
    return True


def _ask(sentence: str, sheets: list[Grid]) -> SheetNeeded:
    names = [grid.name for grid in sheets]
    question = SheetNeeded(f"{sentence} {listed_quoted(names, 30)}.", names)
    question.key = key_of(names)
    return question


def _looks_like_orders(grid: Grid) -> bool:
    """It says of jobs or parts how many or when, and nothing of their operations."""
    header = find_header(grid, {})
    fields = {heading.field for heading in header.headings}
    asked = {order_field(text)[0] for text in header.texts} & {"quantity", "due", "ready"}
    names_jobs = "job" in fields or any(heading.hint == "job" for heading in header.headings)
    return bool(asked) and names_jobs and fields.isdisjoint(("operation", "machine"))


def _orders_sheet(sheets: list[Grid], jobset: Grid, answers: Answers) -> Grid | None:
    """One with a usual name wins. Under another name, it must be the only one that fits."""
    if not sheets or not passes(partial(_may_be_a_jobset, answers), jobset):
        return None
    names = {name_key(cell) for row in jobset.head for cell in row.cells[:10]} - {""}
    found = [
        grid
        for grid in sheets
        if passes(_looks_like_orders, grid)
        if any(name_key(c) in names for row in find_header(grid, {}).sample for c in row.cells)
    ]
    usual = {"orders", "jobs", *ORDERS.sheets.split()}
    named = [g for g in found if usual & {"".join(words_of(g.name)), *words_of(g.name)}]
    found = named or [grid for grid in found if _NOT_ORDERS.isdisjoint(words_of(grid.name))]
    return found[0] if len(found) == 1 else None
