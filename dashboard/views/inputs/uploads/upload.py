"""A file that is not on the desk yet, as its recipe reads it, and what that leaves open."""

from dataclasses import dataclass, replace
from functools import cached_property

from dashboard.workspace import earlier_answers, recipes
from dashboard.workspace.state import Fields, KeptFile, KeptRecipe, State, completed, notices_of
from scheduler.files import Plant, Recipe, load_plant, with_date_order

JOBSET = "jobset"


@dataclass(frozen=True)
class Upload:
    """`table` is the job set or a side table, and `kept` the shop's recipe for such files.

    `answers` are the keys of those of format 2 that it is read with. `earlier` is the same file as
    it is on the desk, where it is mapped anew.
    """

    table: str
    name: str
    data: bytes
    plant: Plant
    kept: KeptRecipe | None = None
    answers: tuple[str, ...] = ()
    earlier: KeptFile | None = None

    @classmethod
    def of(
        cls, state: State, table: str, name: str, data: bytes, earlier: KeptFile | None = None
    ) -> "Upload":
        """Read as it was on the desk, or as such files were before, or else as the reader would."""
        kept = recipes.kept_for(state, table, name, data)
        text = earlier.recipe if earlier else kept and kept.text
        plant, keys = (
            load_plant(data, name, recipes.read(text) if text else None, table),
            tuple[str, ...](),
        )
        if state.answers and not text:
            plant, keys = earlier_answers.answered(state.answers, plant, table, name, data)
        return cls(table, name, data, plant, kept, keys, earlier)

    def read_with(self, recipe: Recipe) -> "Upload":
        return replace(self, plant=load_plant(self.data, self.name, recipe, self.table))

    @property
    def is_recalled(self) -> bool:
        return bool(self.kept or self.answers) and not self.earlier

    @property
    def has_shape(self) -> bool:
        return bool(self.plant.matrix or self.plant.tables)

    @cached_property
    def has_open_dates(self) -> bool:
        """Those whose order is known have been spelled out."""
        return any(
            with_date_order(name, rows, True) != with_date_order(name, rows, False)
            for name, rows in self.plant.tables.items()
        )

    @property
    def mistakes(self) -> list[str]:
        return [problem for problem in self.plant.problems if not problem.needs]

    @property
    def is_clear(self) -> bool:
        is_in_doubt = any(doubt.confirm for doubt in self.plant.doubts)
        return self.has_shape and not (self.mistakes or is_in_doubt or self.has_open_dates)

    @property
    def entries(self) -> Fields:
        plant = self.plant
        own = {name: getattr(plant, name) for name in ("matrix", "start", "unit", "carried")}
        return completed({**own, **plant.tables})

    @property
    def said(self) -> Fields:
        return {"notices": notices_of(self.plant.notices, self.plant.doubts)}
