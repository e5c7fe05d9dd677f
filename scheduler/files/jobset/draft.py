"""What a job set's own table says, before orders and the shop's tables are joined to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from scheduler.files.cells.durations import converted, is_inexact, report_rounding
from scheduler.files.cells.grid import Table
from scheduler.files.cells.report import Report
from scheduler.files.jobset.editor_form import matrix_of_steps
from scheduler.files.jobset.steps import DraftStep, Work
from scheduler.files.tables.records import Records
from scheduler.model.names import name_key
from scheduler.model.operations import Alternate, Operation, Rate
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.times import rounded


@dataclass(frozen=True)
class Draft:
    """`steps` are in `unit`, the smallest that the table states; bare numbers are in `bare_unit`.

    `by_part` says that the jobs' column is headed as one of parts. `header` is that of the times,
    and `whole` says that those which are not per piece are known to be for the order. `centres` has
    the machines of each work centre with several, by its key. `machines` are a matrix's, in order.
    `inexact` are the times that may have to be rounded, each after the start of a sentence on it.
    """

    steps: list[DraftStep]
    report: Report
    unit: str = ""
    bare_unit: str = ""
    by_part: bool = False
    header: str = "time"
    whole: bool = False
    carried: Table = field(default_factory=list)
    order_columns: tuple[Records, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    centres: Mapping[str, list[str]] = field(default_factory=dict)
    inexact: tuple[tuple[str, float], ...] = ()
    machines: tuple[str, ...] = ()

    @cached_property
    def jobs(self) -> tuple[str, ...]:
        spellings: dict[str, str] = {}
        for job in dict.fromkeys([step.job for step in self.steps]):
            spellings.setdefault(name_key(job), job)
        return tuple(spellings.values())

    @cached_property
    def kinds(self) -> dict[str, str]:
        """What each name is that of, by its key."""
        names = {
            "job": self.jobs,
            "tool": {tool for step in self.steps for tool in step.tools},
            "machine": {*self.centres, *[w.machine for step in self.steps for w in step.works]},
        }
        return {name_key(name): kind for kind, each in names.items() for name in each}

    @cached_property
    def per_piece(self) -> bool:
        return any(work.per_piece for step in self.steps for work in step.works)

    def matrix(self) -> Table:
        """For the editor. Bad text stays in its cell."""
        return matrix_of_steps(self.steps, self.by_part, self.whole, self.machines)

    def operations(
        self, unit: str = "", quantities: Mapping[str, float] | None = None
    ) -> tuple[Operation, ...]:
        """In `unit`, for the quantities by each job's key. Only where no cell was bad."""
        for subject, time in self.inexact:
            if is_inexact(time := converted(time, self.unit, unit)):
                report_rounding(self.report, subject, time)
        # Equal cells share one `Work`.
        known: dict[float, dict[int, tuple[Alternate, Rate | None]]] = {}
        operations = []
        for job, name, tools, works, family, wait in self.steps:
            quantity = quantities.get(name_key(job), 1) if quantities else 1
            made = known.setdefault(quantity, {})
            alternates, rates = [], []
            for work in works:
                if not (found := made.get(id(work))):
                    found = made[id(work)] = self._alternate(work, quantity, unit)
                alternate, rate = found
                alternates.append(alternate)
                if rate:
                    rates.append(rate)
            waited = rounded(converted(float(wait), self.unit, unit)) if wait else 0
            operation = Operation(
                job, name, tuple(alternates), tools, family=family, wait=waited, rates=tuple(rates)
            )
            operations.append(operation)
        return tuple(operations)

    def _alternate(self, work: Work, quantity: float, unit: str) -> tuple[Alternate, Rate | None]:
        time = converted(float(work.time), self.unit, unit)
        if not (work.setup or work.per_piece):
            return Alternate(work.machine, rounded(time)), None
        setup = converted(float(work.setup), self.unit, unit)
        time, setup = _as_a_workbook_keeps(time), _as_a_workbook_keeps(setup)
        if work.per_piece:
            rate = Rate(work.machine, setup, time)
            return Alternate(work.machine, rate.work(quantity)), rate
        alternate = Alternate(work.machine, rounded(setup + time))
        return alternate, Rate(work.machine, setup) if setup else None


@lru_cache(maxsize=2**15)
def _as_a_workbook_keeps(time: float) -> float:
    """A rate with more than 15 digits would not read back the same."""
    return float(f"{time:.15g}")
