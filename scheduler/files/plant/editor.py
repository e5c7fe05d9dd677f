"""Between files and the page's editor: uploads as editable tables, and those as a job set."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import cast

from scheduler.files.cells.collector import collector_paused
from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.grid import Table, editor_grid
from scheduler.files.cells.headers.header import find_header, key_of
from scheduler.files.cells.limits import check_size
from scheduler.files.cells.messages import Message
from scheduler.files.cells.report import Report
from scheduler.files.export.inputs import side_tables
from scheduler.files.jobset.proposal.columns import propose_jobset
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.plant.joining import joined
from scheduler.files.plant.proposal import Proposal
from scheduler.files.plant.sources import Sources, applied
from scheduler.files.recipes.forms import FORMS, JOBSET
from scheduler.files.recipes.recipe import Recipe, TableRecipe
from scheduler.files.sheets import Workbook, is_workbook, opens, passes
from scheduler.files.tables.editable import editable
from scheduler.files.tables.proposal import propose_table
from scheduler.files.tables.rows import records_of
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.shop.tables import CHANGEOVERS, ORDERS, SIDE_TABLES
from scheduler.model.times import TimeUnit


@dataclass(frozen=True, kw_only=True)
class Plant:
    """A file as the editor's tables, with its unused rows and its bad cells.

    `recipe` is how it was read, `mapped` has each table's columns, and `sheets` each sheet's table.
    While a shape is unclear there are no `matrix` and no `tables`, and while there are `problems`
    no `jobset`. `key` is the same for files with the same headers in the same order.
    """

    recipe: Recipe = field(default_factory=Recipe)
    mapped: tuple[MappedTable, ...] = ()
    sheets: Mapping[str, str] = field(default_factory=dict)
    key: str = ""
    matrix: Table | None = None
    tables: Mapping[str, Table] = field(default_factory=dict)
    carried: Table = field(default_factory=list)
    start: datetime | None = None
    unit: TimeUnit | None = None
    jobset: JobSet | None = None
    notices: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()
    problems: tuple[Message, ...] = ()


@collector_paused()
def jobset_from_tables(
    matrix: Table,
    tables: Mapping[str, Table] | None = None,
    *,
    start: datetime | None = None,
    unit: TimeUnit | None = None,
    carried: Table | None = None,
) -> JobSet:
    """`unit` is that of bare numbers. With shifts or dates, the job set's may be minutes."""
    proposal, grid = Proposal(Recipe()), editor_grid(matrix)
    if len(grid.head) < 2:
        raise InputError("The job set has no operations. Add at least one.")
    given = TableRecipe(units={"time": unit} if unit else {})
    proposal.mapped[JOBSET.name] = propose_jobset(grid, given, proposal.report)
    for name, rows in (tables or {}).items():
        grid = editor_grid(rows, FORMS[name].title)
        proposal.mapped[name] = propose_table(FORMS[name], grid, TableRecipe())
    return joined(replace(applied(proposal, start), carried=carried or []))


@collector_paused()
def load_plant(
    data: bytes, filename: str, recipe: Recipe | None = None, table: str = JOBSET.name
) -> Plant:
    """The file of a job set, or of one `table`. `InputError` means that it has nothing to map."""
    check_size(len(data), filename)
    proposal = Proposal(recipe or Recipe())
    try:
        if table == JOBSET.name:
            proposal.add_jobset(data, filename, has_all_files=False)
            plant = _whole(applied(proposal, None))
        else:
            proposal.add_file(FORMS[table], data)
            plant = _one_table(proposal, table)
    except InputError as error:
        if not (proposal.mapped or proposal.sheets):
            raise
        plant = Plant(problems=tuple(map(Message.of, error.problems)))
    first = proposal.mapped.get(table)
    lasting = [each for each in map(Message.of, proposal.report.notices) if not each.is_said_again]
    return replace(
        plant,
        recipe=proposal.recipe,
        mapped=tuple(
            proposal.mapped[n]
            for n in FORMS
            if n in proposal.mapped and not proposal.mapped[n].has_own_shape
        ),
        sheets=proposal.sheets,
        key=first.header.key if first else key_of(proposal.sheets),
        notices=tuple(lasting),
        doubts=tuple(each for each in lasting if each in proposal.report.doubts),
    )


def _whole(sources: Sources) -> Plant:
    jobset, problems = None, tuple[str, ...]()
    try:
        jobset = joined(sources, mendable=True)
    except InputError as error:
        problems = error.problems
    tables = _tables(sources)
    if jobset and sources.draft.changeovers:
        tables.setdefault(CHANGEOVERS.name, side_tables(jobset)[CHANGEOVERS.name])
    return Plant(
        matrix=sources.draft.matrix(),
        tables=tables,
        carried=sources.carried,
        start=sources.start,
        unit=cast(TimeUnit, sources.draft.unit) or None,
        jobset=jobset,
        problems=tuple(map(Message.of, problems)),
    )


def _one_table(proposal: Proposal, name: str) -> Plant:
    """Not yet held against a job set. A workbook of shifts may have its holidays too."""
    rows, carried, report = [SIDE_TABLES[name].header], [], proposal.report
    for mapped in proposal.mapped.values():
        records = records_of(mapped, "file", {})
        records.report.refuse_if_problems()
        report.take_in(records.report, lambda said: Message.of(said, table=name))
        rows += editable(records)[1:]
        carried += records.carried
    return Plant(tables={name: rows}, carried=carried)


def recipe_for(
    data: bytes, filename: str, recipes: Sequence[Recipe], table: str = JOBSET.name
) -> Recipe | None:
    """The first of those whose headers are most like the file's, if any are nearly the same."""
    check_size(len(data), filename)
    if not (known := [recipe for recipe in recipes if recipe[table].columns]):
        return None
    grids = Workbook(data).sheets if is_workbook(data) else [text_grid(decode(data, Report()))]

    def likeness(recipe: Recipe) -> float:
        headers = (find_header(g, FORMS[table], recipe[table]) for g in grids if passes(opens, g))
        return max((recipe[table].likeness(each.names_in_use()) for each in headers), default=0)

    return best if likeness(best := max(known, key=likeness)) else None


def _tables(sources: Sources) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    for records in sources.tables:
        header, *rows = editable(records, sources.draft.bare_unit, sources.draft.unit)
        earlier = tables.get(records.table.name, [])[1:]
        if records.origin == "columns":
            rows = _merged(rows)
        else:
            rows = _with_own_columns(rows, earlier) if records.table is ORDERS else earlier + rows
        tables[records.table.name] = [header, *rows]
    return tables


def _merged(rows: Iterable[list[str]]) -> Table:
    """A job's rows become one. Those that disagree stay apart, so that the editor names them."""
    first: dict[str, list[str]] = {}
    merged = []
    for row in rows:
        earlier = first.setdefault(name_key(row[0]), row)
        pairs = list(zip(earlier, row, strict=True))
        if earlier is row or any(a and b and name_key(a) != name_key(b) for a, b in pairs):
            merged.append(row)
        else:
            earlier[:] = [a or b for a, b in pairs]
    return [row for row in merged if any(row[1:])]


def _with_own_columns(orders: Table, own: Table) -> Table:
    """The job set's columns fill what the orders leave empty."""
    by_job = {name_key(row[0]): row for row in own}
    filled = [
        [a or b for a, b in zip(row, by_job.pop(name_key(row[0]), row), strict=True)]
        for row in orders
    ]
    parts = {name_key(row[1]) for row in orders}
    return filled + (list(by_job.values()) if parts.isdisjoint(by_job) else [])
