"""The second step of reading: a proposal's recipe applied to the cells, which gives their rows."""

from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import product

from scheduler.files.cells.durations import UNITS
from scheduler.files.cells.grid import (
    CARRIED_SHEET,
    CLOCK_SHEET,
    Grid,
    Table,
    listed_quoted,
    quoted,
)
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.headers.words import RECORDED
from scheduler.files.cells.messages import Message
from scheduler.files.cells.moments import moment_of, parse_date
from scheduler.files.cells.report import Report
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.drafting import draft_of
from scheduler.files.jobset.rows.centres import on_machines
from scheduler.files.jobset.texts.benchmark_text import read_benchmark
from scheduler.files.mapping.carried import side_by_side
from scheduler.files.plant.proposal import Proposal, about_file
from scheduler.files.recipes.forms import FORMS, JOBSET
from scheduler.files.recipes.recipe import Remedy, TableRecipe
from scheduler.files.sheets import opens, passes
from scheduler.files.tables.records import Origin, Record, Records, limited
from scheduler.files.tables.rows import records_of
from scheduler.model.errors import InputError
from scheduler.model.names import name_key
from scheduler.model.shop.tables import SIDE_TABLES


@dataclass
class Sources:
    """`tables` may hold one twice, as the orders from the job set's columns and from their own.

    `is_own` says that this product wrote the workbook, so that all its sheets are meant.
    """

    draft: Draft
    tables: list[Records]
    start: datetime | None
    is_own: bool = False
    carried: Table = field(default_factory=list)

    @property
    def report(self) -> Report:
        return self.draft.report


def applied(proposal: Proposal, start: datetime | None) -> Sources:
    """Raises `InputError` where a shape is unclear. Bad cells are left for the last step."""
    report, mapped = proposal.report, proposal.mapped.get(JOBSET.name)
    recipe = mapped.recipe if mapped else proposal.given[JOBSET.name]
    if clock := proposal.own_sheets.get(CLOCK_SHEET):
        start, recipe = _with_clock(clock, start, recipe, report)
    if mapped:
        said, mapped.recipe = mapped.recipe.units, recipe
        has_quantities = any(each.all_of("quantity") for each in proposal.mapped.values())
        draft = on_machines(draft_of(mapped, report, has_quantities), proposal.counts)
        mapped.recipe = replace(mapped.recipe, units=said)
    else:
        assert proposal.benchmark
        draft = _benchmark(*proposal.benchmark, recipe, report)
    sources = Sources(draft, [*draft.order_columns], start, is_own=bool(clock))
    for name in FORMS:
        if name in proposal.mapped and name != JOBSET.name:
            _add(sources, proposal, name)
    _doubt_unread_sheets(proposal.unread, draft.kinds, report)
    kept = proposal.own_sheets.get(CARRIED_SHEET)
    own = [[*map(str, row.cells), ""] for row in kept.rows()] if kept else []
    carried = (records.carried for records in sources.tables)
    sources.carried = side_by_side(
        [[own[0][:-1], *own[1:]] if own else [], draft.carried, *carried]
    )
    return sources


def _benchmark(text: str, is_named_fjs: bool, recipe: TableRecipe, report: Report) -> Draft:
    steps, changeovers = read_benchmark(text, is_named_fjs, report)
    if recipe.per_piece:
        steps = [
            step._replace(works=tuple(work._replace(per_piece=True) for work in step.works))
            for step in steps
        ]
    whole = recipe.per_piece is not None
    return Draft(steps, report, recipe.unit, recipe.unit, whole=whole, changeovers=changeovers)


def _add(sources: Sources, proposal: Proposal, name: str) -> None:
    mapped, is_a_file = proposal.mapped[name], name in proposal.files
    origin: Origin = (
        "editor" if mapped.grid.source == "editor" else "file" if is_a_file else "sheet"
    )
    try:
        with about_file(mapped.form) if is_a_file else nullcontext():
            records = records_of(mapped, origin, sources.draft.kinds)
    except InputError as error:
        is_own = sources.is_own and name in SIDE_TABLES
        is_meant = is_own or name == "availability" or mapped.given.sheet is not None
        if origin != "sheet" or is_meant:
            raise
        said = f"The sheet {quoted(mapped.grid.name)} was left out. {error.problems[0]}"
        confirm = Remedy("sheet", (mapped.grid.name,), table="")
        sources.report.doubt("unread_sheet", Message.of(said, confirm=confirm))
    else:
        sources.tables.append(_for_each_machine(records, sources.draft.centres))


def _doubt_unread_sheets(sheets: Sequence[Grid], kinds: Mapping[str, str], report: Report) -> None:
    """A hidden sheet of machines' names only feeds a list to choose from."""
    machines: Container[str] = {key for key, kind in kinds.items() if kind == "machine"}
    names = [
        grid.name
        for grid in sheets
        if not passes(opens, grid)
        or any(
            parse_date(cell) or (name_key(cell) in machines and not (grid.hidden or cell.isdigit()))
            for row in grid.head
            if RECORDED.isdisjoint(words_of(next(filter(None, row.cells))))
            for cell in row.cells[:50]
        )
    ]
    if names:
        said = f"The sheet {listed_quoted(names)} is not read, but holds"
        if names[1:]:
            said = f"The sheets {listed_quoted(names, len(names))} are not read, but hold"
        said += " dates or the names of machines."
        report.doubt(
            "unread_sheet",
            Message.of(said, needs="sheet", confirm=Remedy("sheet", (*names,), table="")),
        )


def _for_each_machine(records: Records, centres: Mapping[str, Sequence[str]]) -> Records:
    """A row about a work centre holds for each of the machines that `centres` has by its key."""
    columns = [column.name for column in records.table.columns if column.refers_to == "machine"]

    def spread(row: Record) -> Iterator[Record]:
        is_machine = heading_of(row.text("type") or "machine").field == "machine"
        named = [name for name in columns if is_machine and name_key(row.text(name)) in centres]
        for machines in product(*(centres[name_key(row.text(name))] for name in named)):
            pairs = zip(named, machines, strict=True)
            cells = {name: row.cells[name]._replace(text=machine) for name, machine in pairs}
            yield Record(row.number, row.cells | cells)

    rows = (each for row in records.rows for each in spread(row))
    return replace(records, rows=limited(records.table, rows)) if centres and columns else records


def _with_clock(
    sheet: Grid, start: datetime | None, recipe: TableRecipe, report: Report
) -> tuple[datetime | None, TableRecipe]:
    """What the user says wins over what the workbook keeps."""
    for row in sheet.head[1:2]:
        if text := row.cell(0):
            kept = moment_of(text, f"{sheet.place(row.number, 0)}: the start")
            if start and start.replace(tzinfo=None) != kept:
                report.notice(f"The plan starts at {start}, not at the workbook's {kept}.")
            start = start or kept
        if text := row.cell(1):
            if not (unit := UNITS.get(text.lower())):
                raise InputError(
                    f"{sheet.place(row.number, 1)}: the unit is {quoted(text)}. "
                    "Use seconds, minutes, hours or days."
                )
            if recipe.unit and recipe.unit != unit:
                report.notice(f"The times were read as {recipe.unit}, not the workbook's {unit}.")
            recipe = replace(recipe, units={**recipe.units, "time": recipe.unit or unit})
    return start, recipe
