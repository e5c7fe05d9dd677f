"""The first step of reading: which sheet or file is which table, and what its columns hold."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import lines_of, text_grid
from scheduler.files.cells.grid import (
    CARRIED_SHEET,
    CLOCK_SHEET,
    JOBSET_SHEET,
    RESULT_SHEETS,
    Grid,
    listed_quoted,
    quoted,
)
from scheduler.files.cells.headers.header import find_header
from scheduler.files.cells.headers.vocabulary import words_of
from scheduler.files.cells.headers.words import AROUND_SHEETS
from scheduler.files.cells.messages import offering
from scheduler.files.cells.report import Report
from scheduler.files.jobset.proposal.blocks import joined_in, joined_sheets
from scheduler.files.jobset.proposal.columns import propose_jobset
from scheduler.files.jobset.proposal.turned import turned
from scheduler.files.jobset.rows.centres import counts_in
from scheduler.files.jobset.texts import benchmark_text, notation
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import FORMS, HOLIDAYS, JOBSET, ORDERS, SHIFTS, TableForm
from scheduler.files.recipes.recipe import CARRY, IGNORE, Recipe, Remedy, TableRecipe, header_key
from scheduler.files.sheets import Workbook, is_workbook, opens, passes
from scheduler.files.tables.proposal import fits, propose_table
from scheduler.files.tables.records import in_file
from scheduler.model.errors import InputError
from scheduler.model.names import name_key

_NOT_ORDERS = {"stock", "inventory", "bom", "history", "archive", "old", "done", "closed"}
_PEOPLE = {"employee", "staff", "operator", "worker", "person", "who", "customer", "supplier"}
_OWN_SHEETS = {CLOCK_SHEET: ["start", "unit"], CARRIED_SHEET: ["job", "operation"]}


class Proposal:
    """`mapped` are by their forms' names, and `files` are those that came in a file of their own.

    `shared` are columns that were named without a table: they may be the job set's or the orders'.
    `sheet` is the job set's, whatever the recipe says.
    `sheets` says which table each one is. A `benchmark` text has no columns. `own_sheets` are those
    that only this product writes, and `counts` a sheet's numbers of machines by work centre.
    """

    def __init__(
        self, given: Recipe, shared: Iterable[Remedy] = (), sheet: str | None = None
    ) -> None:
        own = given[JOBSET.name]
        self._chosen = own.sheet if sheet is None and own.guess else sheet
        self.given, self._shared, self.report = given, list(shared), Report()
        self.mapped: dict[str, MappedTable] = {}
        self.files: set[str] = set()
        self.sheets: dict[str, str] = {}
        self.unread: list[Grid] = []
        self.own_sheets: dict[str, Grid] = {}
        self.counts: dict[str, int] = {}
        self.benchmark: tuple[str, bool] | None = None

    @property
    def recipe(self) -> Recipe:
        """As far as it has come. A table with a shape of its own has only its answers."""
        found = {n: m.given if m.has_own_shape else m.recipe for n, m in self.mapped.items()}
        tables = {**self.given.tables, **found}
        return replace(self.given, tables={name: tables[name] for name in FORMS if name in tables})

    def add_file(self, form: TableForm, data: bytes) -> None:
        """A side table's. It replaces a workbook's sheet."""
        with about_file(form):
            if is_workbook(data):
                workbook = Workbook(data)
                grid = self._sheet(workbook, form) or workbook.sheet_for(
                    form.title, partial(fits, form)
                )
                self.sheets = {each.name: form.name * (each is grid) for each in workbook.sheets}
                for other in (f for f in FORMS.values() if f.table is form.table and f is not form):
                    if (more := self._sheet(workbook, other)) and more is not grid:
                        self._add_sheet(other, more)
            else:
                grid = text_grid(decode(data, self.report))
            self.mapped[form.name] = propose_table(form, grid, self._given(form, grid))
            self.files.add(form.name)

    def add_jobset(self, data: bytes, filename: str, has_all_files: bool = True) -> None:
        """After the files beside it. On the page, those come one at a time."""
        if is_workbook(data):
            self._add_workbook(Workbook(data))
        else:
            self._add_text(decode(data, self.report), filename.lower().endswith(".fjs"))
        for remedy in self._shared:
            for text in remedy.value:
                if all(
                    header_key(text) not in each.given.meanings for each in self.mapped.values()
                ):
                    use = "" if remedy.field in (CARRY, IGNORE) else "use as the "
                    raise InputError(f"There is no column {quoted(text)} to {use}{remedy.field}.")
        for name, given in self.given.tables.items():
            if name not in (*self.mapped, JOBSET.name) and (has_all_files or given.sheet):
                if given.guess and given.columns:
                    raise InputError(
                        f"Columns of the {name} are named, but there is no such table."
                    )
                said = f"The recipe reads {name} too, but there are none."
                self.report.doubt("missing_table", said)

    def _add_text(self, text: str, is_named_fjs: bool) -> None:
        given, grid = self.given[JOBSET.name], text_grid(text)
        if self._chosen is not None:
            sheet = quoted(self._chosen)
            self.report.notice(f"The file is not a workbook, so it has no sheet {sheet} to choose.")
        if notation.looks_like_notation(lines_of(text)) and "time" not in _fields_in(grid):
            self._add_rewritten(
                notation.notation_grid(text, self.report), replace(given, columns={})
            )
        elif (is_named_fjs and text.lstrip()[0].isdigit()) or (
            benchmark_text.looks_like_benchmark(text) and not passes(_is_a_table_of_jobs, grid)
        ):
            self.benchmark = text, is_named_fjs
        else:
            self._add_grid(grid)

    def _add_grid(self, grid: Grid) -> None:
        given = self._given(JOBSET, grid)
        may_be_blocks = given.columns.keys().isdisjoint(("machine", "time", "machine_time"))
        if (
            may_be_blocks
            and given.across != "alternates"
            and (rows := joined_in(grid, self.report))
        ):
            self._add_rewritten(rows, given)
        elif not given.columns and (upright := turned(grid)):
            known = replace(given, columns={"machine": ()}, across=given.across or "unknown")
            self._add_rewritten(upright, given, known)
        else:
            self.mapped[JOBSET.name] = propose_jobset(grid, given, self.report)

    def _add_rewritten(
        self, grid: Grid, given: TableRecipe, known: TableRecipe | None = None
    ) -> None:
        said = replace(known or given, guess=True)
        mapped = self.mapped[JOBSET.name] = propose_jobset(grid, said, self.report)
        mapped.given, mapped.has_own_shape = given, True

    def _given(self, form: TableForm, grid: Grid) -> TableRecipe:
        recipe = self.given
        for remedy in self._shared:
            if form not in (JOBSET, ORDERS) and remedy.field not in (CARRY, IGNORE):
                continue
            edited = remedy._replace(table=form.name).applied_to(recipe)
            header = find_header(grid, form, edited[form.name])
            is_needed = form is JOBSET and remedy.field == "job"
            if is_needed or None not in map(header.find, remedy.value):
                recipe = edited
        return recipe[form.name]

    def _add_workbook(self, workbook: Workbook) -> None:
        for name, header in _OWN_SHEETS.items():
            grid = workbook.named(name)
            top = grid.head[:1] if grid and passes(opens, grid) else []
            if grid and [[*map(header_key, row.cells[:2])] for row in top] == [header]:
                self.own_sheets[name] = grid
        beside = {f: g for f in FORMS.values() if f.table and (g := self._sheet(workbook, f))}
        self.sheets = {grid.name: "" for grid in workbook.sheets}
        self.sheets |= {grid.name: form.name for form, grid in beside.items()}
        taken = [*beside.values(), *self.own_sheets.values()]
        taken += (grid for grid in workbook.sheets if grid.name in self.given.ignored_sheets)
        try:
            read = self._add_sheets(workbook, taken)
        finally:  # The page shows the other sheets even while the job set is unclear.
            for form, grid in beside.items():
                self._add_sheet(form, grid)
        others = [grid for grid in workbook.sheets if grid not in (*read, *taken)]
        visible = [grid for grid in others if not grid.hidden and passes(opens, grid)]
        if self.own_sheets or read[0].name == JOBSET_SHEET:
            others = [grid for grid in others if grid.name not in RESULT_SHEETS]
        if ORDERS.name not in self.mapped and (orders := _orders_sheet(visible, read[0])):
            self._add_sheet(ORDERS, orders)
        counted = ((grid, counts) for grid in visible if (counts := counts_in(grid)))
        centres, self.counts = next(counted, (None, {}))
        self.unread = [g for g in others if g is not centres and not self.sheets[g.name]]
        if self.unread:
            names, unread = (listed_quoted(g.name for g in each) for each in (read, self.unread))
            self.report.notice(f"Read the sheet{'s' * (len(read) > 1)} {names}, not {unread}.")
        for grid in [*self.unread] if self._chosen is not None else ():
            if passes(self._may_be_a_jobset, grid):  # Whoever chose one has settled its rivals.
                self.given = self.given.with_sheet(grid.name, "")
                self.unread.remove(grid)

    def _add_sheets(self, workbook: Workbook, taken: list[Grid]) -> tuple[Grid, ...]:
        """The one or two that hold the job set."""
        free = [grid for grid in workbook.sheets if not grid.hidden and grid not in taken]
        given = self.given[JOBSET.name]
        is_named = self._chosen or given.sheet or workbook.named(JOBSET_SHEET)
        may_be_two = free[1:] and not is_named
        pair = may_be_two and joined_sheets([g for g in free if passes(opens, g)], self.report)
        grid, read = pair or (sheet := self._jobset_sheet(workbook, taken), (sheet,))
        self.sheets |= {each.name: JOBSET.name for each in read}
        if grid.hidden:
            self.report.notice(f"The sheet {quoted(grid.name)}, which was read, is hidden.")
        if pair:
            self._add_rewritten(grid, given)
        else:
            self._add_grid(grid)
        return read

    def _add_sheet(self, form: TableForm, grid: Grid) -> None:
        if self.sheets[grid.name] == JOBSET.name:
            return
        self.sheets[grid.name] = form.name
        if form.name in self.files:
            # A sheet past the limits cannot be opened, but has more than a header.
            if not passes(lambda grid: len(grid.head) < 2, grid):
                self.report.notice(f"The {form.name} file replaces the sheet {quoted(grid.name)}.")
        elif passes(opens, grid) or self.own_sheets or form.name == "availability":
            self.mapped[form.name] = propose_table(form, grid, self._given(form, grid))
            if header_key(grid.name) != form.name:
                self.report.notice(f"The sheet {quoted(grid.name)} was read as the {form.name}.")
        else:
            said = f"The sheet {quoted(grid.name)} is beyond the limits, and was left out."
            self.report.doubt("unread_sheet", said)

    def _sheet(self, workbook: Workbook, form: TableForm) -> Grid | None:
        """Under another name than its own, a sheet must be visible and have the table's shape."""
        if grid := self._remembered(workbook, form):
            return grid
        given = self.given[form.name]
        said = {*self.given.ignored_sheets, *(each.sheet for each in self.given.tables.values())}
        free = [grid for grid in workbook.sheets if grid.name not in said]
        if (grid := workbook.named(form.title)) in free and not form.sheet_words:
            return grid
        usual = form.table.sheets.split() if form.table and not form.sheet_words else ()
        named = [*map(workbook.named, usual), *filter(partial(_is_called, form), free)]
        found = (grid for grid in named if grid and grid in free and not grid.hidden)
        return next((g for g in found if passes(partial(_has_shape, form, given), g)), None)

    def _remembered(self, workbook: Workbook, form: TableForm) -> Grid | None:
        """The sheet that the recipe names, or failing that the only one with its headers."""
        given = self.given[form.name]
        named = None if given.sheet is None else workbook.named(given.sheet)
        if given.guess:
            return named

        def is_like(grid: Grid) -> bool:
            return bool(given.likeness(find_header(grid, form, given).names_in_use()))

        alike = [grid for grid in workbook.sheets if passes(is_like, grid)]
        alike = [grid for grid in alike if grid.name not in self.given.ignored_sheets]
        return alike[0] if len(alike) == 1 else named

    def _jobset_sheet(self, workbook: Workbook, taken: list[Grid]) -> Grid:
        if self._chosen is not None:
            if grid := workbook.named(self._chosen):
                return grid
            raise _ask(f"There is no sheet {quoted(self._chosen)}. The sheets are", workbook.sheets)
        if grid := self._remembered(workbook, JOBSET) or workbook.named(JOBSET_SHEET):
            return grid
        # A job set may be on a sheet called Orders.
        orders = workbook.named(ORDERS.title)
        leave = [g for g in taken if g is not orders or not passes(self._may_be_a_jobset, g)]
        found = workbook.candidates(self._may_be_a_jobset, leave)
        found = [grid for grid in found if grid not in taken] or found
        if len(found) > 1:
            found = [grid for grid in found if not passes(_looks_like_orders, grid)] or found
        if len(found) > 1:
            raise _ask("The job set could be on any of the sheets", found)
        return found[0]

    def _may_be_a_jobset(self, grid: Grid) -> bool:
        grid = joined_in(grid, Report()) or grid
        mapped = propose_jobset(grid, self._given(JOBSET, grid), Report())
        is_near = all(map(mapped.all_of, ("job", "operation", "machine")))
        return is_near or (not mapped.problems and bool(mapped.all_of("job")))


@contextmanager
def about_file(form: TableForm) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(in_file(form.title, problem) for problem in error.problems) from None


def _fields_in(grid: Grid) -> list[str]:
    return [heading.field for heading in find_header(grid).headings]


def _is_a_table_of_jobs(grid: Grid) -> bool:
    """Jobs with numbers for names leave nothing but numbers below a header."""
    fields = _fields_in(grid) if grid.separator == "\t" else []
    return fields[:1] == ["job"] and len(fields) > 2


def _is_called(form: TableForm, grid: Grid) -> bool:
    """`Bank holidays 2027` are the shop's, but `Staff holidays` are not."""
    words = {word for word in words_of(grid.name) if not word.isdigit()}
    own = set(form.sheet_words.split())
    return bool(words & own) and words <= own | AROUND_SHEETS


def _has_shape(form: TableForm, given: TableRecipe, grid: Grid) -> bool:
    """A calendar without hours may be any list of dates."""
    mapped = propose_table(form, grid, given)
    least = 1 if form is HOLIDAYS else 3 if form is SHIFTS else 2
    is_marked = bool(mapped.all_of("worked", "closed"))
    if form is HOLIDAYS and any(_PEOPLE.intersection(words) for words in mapped.header.words):
        return False
    return mapped.has_own_shape or (len(mapped.read) + is_marked >= least and not mapped.problems)


def _ask(sentence: str, sheets: list[Grid]) -> InputError:
    names = [grid.name for grid in sheets]
    remedies = (Remedy("sheet", (name,)) for name in names[:5])
    said, question = f"{sentence} {listed_quoted(names, 30)}.", "Which sheet holds the job set?"
    return InputError([offering(said, "To choose one,", *remedies, question=question)])


def _looks_like_orders(grid: Grid) -> bool:
    """It says of jobs or parts how many or when, and nothing of their operations."""
    header = find_header(grid)
    fields = {heading.field for heading in header.headings}
    names_jobs = "job" in fields or any(heading.hint == "job" for heading in header.headings)
    asks = fields & {"quantity", "due", "ready"}
    return bool(asks) and names_jobs and fields.isdisjoint(("operation", "machine"))


def _orders_sheet(sheets: list[Grid], jobset: Grid) -> Grid | None:
    """One with a usual name wins. Under another name, it must be the only one that fits."""
    names = {name_key(cell) for row in jobset.head for cell in row.cells[:10]} - {""}
    found = [
        grid
        for grid in sheets
        if grid.name not in RESULT_SHEETS and _looks_like_orders(grid)
        if any(name_key(c) in names for row in find_header(grid).sample for c in row.cells)
    ]
    usual = {"orders", "jobs", *(ORDERS.table.sheets if ORDERS.table else "").split()}
    named = [g for g in found if usual & {"".join(words_of(g.name)), *words_of(g.name)}]
    found = named or [grid for grid in found if _NOT_ORDERS.isdisjoint(words_of(grid.name))]
    return found[0] if len(found) == 1 else None
