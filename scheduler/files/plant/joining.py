"""The last step of reading: builds a job set of a draft and its tables, by the model's rules."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, cast

from scheduler.files.cells.durations import converted, parse_time, report_rounding
from scheduler.files.cells.grid import listed, listed_quoted, quoted
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.headers.words import PIECE
from scheduler.files.cells.messages import Message
from scheduler.files.cells.report import Report
from scheduler.files.jobset.plausibility import report_odd_names
from scheduler.files.mapping.doubts import assumed_unit, doubt
from scheduler.files.plant.leniency import Leniency
from scheduler.files.plant.sources import Sources
from scheduler.files.recipes.recipe import IGNORE, Remedy
from scheduler.files.tables.column_dates import ColumnDates
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Records, limited
from scheduler.files.tables.rules.orders import read_orders
from scheduler.files.tables.rules.shop import READERS
from scheduler.files.tables.values import TIMES, CellReader, Units
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.model.names import name_key
from scheduler.model.operations import Operation, by_job, check_count
from scheduler.model.orders import Order, ordered_operations
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.tables import AVAILABILITY, CHANGEOVERS, ORDERS, SHIFTS
from scheduler.model.times import TimeUnit


def joined(sources: Sources, mendable: bool = False) -> JobSet:
    """Raises `InputError`. What it leaves out is gone from `sources` afterwards."""
    leniency = Leniency(sources, mendable)
    while True:
        with suppress(_LeftOutError):
            return _Joining(sources, leniency).jobset()


class _LeftOutError(Exception):
    """Without what was left out the unit may be another, so the reading starts again."""


class _Joining:
    def __init__(self, sources: Sources, leniency: Leniency) -> None:
        self._sources, self._draft, self._leniency = sources, sources.draft, leniency
        self._said = Report()
        self._units = _units_of(sources, self._said)
        self._routings = Names(self._draft.jobs)
        self._by_part = any(map(self._names_parts, sources.tables))
        self._problems = sources.report.problems
        for problem in self._problems:
            problem.table = "matrix"

    def jobset(self) -> JobSet:
        sources, report = self._sources, self._sources.report
        asked = self._asked()
        _doubt_quantities(sources, self._said)
        orders = [] if self._problems else [Order(**values) for values in asked.values()]
        routings, operations = ((), ()) if self._problems else self._work(orders)
        known = _names_in(operations, orders) if any(t.rows for t in sources.tables) else {}
        tables: dict[str, Any] = {"changeovers": self._own_changeovers()}
        for records in (each for each in sources.tables if each.table is not ORDERS):
            table, rows = records.table, []
            with self._reading(records, known) as cells:
                # Lists in cells can make a table longer than its file, so the limit holds again.
                rows = limited(table, READERS[table.name](cells))
            # A holidays' sheet adds to the shifts, but their own table replaces a benchmark's.
            earlier = tables.get(table.name, []) if table is not CHANGEOVERS else []
            tables[table.name] = [*earlier, *rows]
            if known and table is AVAILABILITY:
                families = (rule.set_up_for for rule in rows)
                known["family"] = Names([*known["family"], *filter(None, families)])
        if self._problems:
            report.take_in(self._said)
            raise InputError(self._problems)
        self._report_quantities(asked)
        if self._draft.per_piece:
            self._report_vanished_work(operations)
        jobset = JobSet(
            operations,
            orders=tuple(orders),
            start=sources.start,
            unit=cast(TimeUnit, self._units.result) or None,
            routings=routings,
            lateness_problems=tuple(self._leniency.lateness_problems),
            carried=tuple(map(tuple, sources.carried)),
            **tables,
        )
        report_odd_names(jobset, report)
        report.take_in(self._said)
        # Notices take no part in validation, which is too slow at full size to repeat for them.
        vars(jobset).update(notices=report.notices, doubts=report.doubts)
        return jobset

    @contextmanager
    def _reading(self, records: Records, known: Mapping[str, Names]) -> Iterator[CellReader]:
        """Afterwards the table's problems are kept, or else what has them is left out."""
        report = Report()
        try:
            cells = CellReader(records, self._units, report, known)
            # The next export's dates may not show their order.
            records.mapped.recipe = replace(records.mapped.recipe, day_first=cells.dates.day_first)
            yield cells
        except InputError:  # A report gives up after thousands of problems.
            if not report.problems:
                raise
        problems: list[Message] = [*records.report.problems, *report.problems]
        if self._leniency.leaves_out(records, problems, self._by_part):
            raise _LeftOutError
        self._problems += map(records.introduced, problems)
        for each in records.report, report:
            self._said.take_in(each, records.introduced)

    def _names_parts(self, records: Records) -> bool:
        """Whether these are orders for the parts whose routings the job set lists."""
        if records.table is not ORDERS or records.origin == "columns":
            return False
        names_jobs, names_parts = (
            any(cell.text in self._routings for cell in records.column(name))
            for name in ("job", "part")
        )
        if names_jobs:
            return names_parts and self._draft.by_part
        is_meant = records.origin != "sheet" or self._draft.per_piece
        return names_parts or (self._draft.by_part and is_meant and any(records.column("part")))

    def _asked(self) -> dict[str, dict[str, Any]]:
        """Each order's values, by its job's key. The table wins over the job set's own columns."""
        asked: dict[str, dict[str, Any]] = {}
        for records in (each for each in self._sources.tables if each.table is ORDERS):
            if self._by_part and records.origin == "columns":
                self._leave_out_of_routings(records)
                continue
            if records.origin == "columns" and records.headers:
                read = (f"{quoted(header)} as {name}" for name, header in records.headers.items())
                self._said.notice(f"For the orders, read {', '.join(read)}.")
            found = {}
            with self._reading(records, {}) as cells:
                found = read_orders(cells, self._routings, self._by_part)
            for key, (_, values) in found.items():
                earlier = asked.get(key, {})
                for name, value in values.items():
                    if earlier.get(name, value) != value:
                        self._said.notice(f"The orders' {name} replaces that in the job set.")
                asked[key] = earlier | values
        return asked

    def _leave_out_of_routings(self, records: Records) -> None:
        headers = records.headers.values()
        said = (
            f"The orders are for parts, so the routings' own {listed_quoted(headers)} was left out."
        )
        is_per_batch = not {"batch", "lot"}.isdisjoint(words_of(self._draft.header))
        if is_per_batch or len({tuple(map(row.text, records.columns)) for row in records.rows}) > 1:
            said += " If an order takes several batches, give the time for all." * is_per_batch
            self._said.doubt(
                "unread_columns", Message.of(said, confirm=Remedy.column(IGNORE, *headers))
            )
        else:
            self._said.notice(said)

    def _work(self, orders: list[Order]) -> tuple[tuple[Operation, ...], tuple[Operation, ...]]:
        """The routings, where they are by part, and the operations."""
        unit = self._units.result
        if not self._by_part:
            quantities = {name_key(order.job): order.quantity for order in orders}
            return (), self._draft.operations(unit, quantities)
        routings = self._draft.operations(unit)
        lengths = Counter(name_key(step.job) for step in routings)
        check_count(sum(lengths[name_key(o.part)] for o in orders), MAX_OPERATIONS, "operations")
        ordered = Names(order.part for order in orders)
        if idle := [part for part in by_job(routings) if part not in ordered]:
            self._said.notice(f"Parts without an order were left out: {listed(idle)}.")
        return routings, tuple(ordered_operations(routings, orders))

    def _own_changeovers(self) -> Iterable[Changeover]:
        """Those of a benchmark file."""
        rows, (bare, result, _) = self._draft.changeovers, self._units
        if bare == result:
            return rows
        return [replace(row, time=converted(row.time, bare, result)) for row in rows]

    def _report_quantities(self, asked: Mapping[str, Mapping[str, Any]]) -> None:
        if not self._draft.per_piece:
            return
        bare = [] if self._by_part else [j for j in self._draft.jobs if name_key(j) not in asked]
        if not any("quantity" in each.columns for each in self._sources.tables):
            self._said.notice("The times are per piece, and no quantities are given: each is 1.")
        elif bare:
            self._said.notice(f"Jobs without an order have the quantity 1: {listed(bare)}.")

    def _report_vanished_work(self, operations: Iterable[Operation]) -> None:
        """A time per piece is rounded only once it is multiplied."""
        for operation in operations:
            for rate in operation.rates:
                if rate.per_piece and not operation.time_on(rate.machine):
                    report_rounding(self._said, f"The time of {operation} on {rate.machine}", 0)


def _doubt_quantities(sources: Sources, report: Report) -> None:
    draft = sources.draft
    orders = [each for each in sources.tables if each.table is ORDERS and each.origin != "editor"]
    for header in (each.headers.get("quantity", "") for each in orders if draft.per_piece):
        if set(words_of(re.sub(r"^[^(\[]*", "", header))) - PIECE - {"column", "no", "total"}:
            said = f"The numbers under {quoted(header)} were read as pieces. Convert them if not."
            report.doubt("quantity_unit", said)
    cells = {cell.text for each in orders for cell in each.column("quantity")}
    counts = (time.value if (time := parse_time(text)) else None for text in cells)
    if not draft.whole and any(count != 1 for count in counts):
        report.doubt("per_piece", doubt("per_piece", header=quoted(draft.header)))


def _units_of(sources: Sources, report: Report) -> Units:
    """The job set's smallest. With shifts or dates it is minutes at most, to hold 06:20."""
    draft, start = sources.draft, sources.start
    has_dates = any(
        (each.table is SHIFTS and each.rows) or ColumnDates(each, start).any
        for each in sources.tables
    )
    is_dated = has_dates and bool(start)
    if draft.unit:
        is_coarse = is_dated and draft.unit in ("hours", "days")
        return Units(draft.bare_unit or draft.unit, "minutes" if is_coarse else draft.unit, start)
    # Without a clock, availability alone has always been taken to share the job set's unit.
    stating = [each for each in sources.tables if start or each.table is not AVAILABILITY]
    stated = {unit for each in stating for unit in _stated_in(each)}
    said = (
        f"{quoted(draft.header)} names no unit that is known, so its times were taken as minutes."
    )
    # Under a header in other words, the unit may stand unread.
    is_plain = heading_of(draft.header).field == "time" and "(" not in draft.header
    if (has_dates or stated) and not (is_plain or draft.machines):
        report.doubt("unit", assumed_unit(said, "minutes"))
    elif stated - {"minutes"}:
        said = "The job set names no unit, so its times were taken as minutes."
        report.notice(assumed_unit(said, "minutes"))
    unit = "minutes" if is_dated or stated else ""
    return Units(unit, unit, start)


def _stated_in(records: Records) -> set[str]:
    cells = {(cell.text, cell.unit) for cell in records.cells(*TIMES)}
    return {time.unit or unit for text, unit in cells if (time := parse_time(text))} - {""}


def _names_in(operations: tuple[Operation, ...], orders: list[Order]) -> dict[str, Names]:
    """Nothing where the job set has problems of its own, so that no name is held against it."""
    if not operations:
        return {}
    parts = {name_key(order.job): order.part for order in orders}
    names = {
        "job": (op.job for op in operations),
        "machine": [each.machine for op in operations for each in op.alternates],
        "tool": (tool for op in operations for tool in op.tools),
        "family": (op.family or parts.get(name_key(op.job)) or op.job for op in operations),
    }
    return {kind: Names(dict.fromkeys(each)) for kind, each in names.items()}
