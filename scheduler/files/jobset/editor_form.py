"""Writes the editor's matrix. Where alternates differ in set-up, a cell reads `30 + 2`."""

from collections.abc import Iterable, Sequence

from scheduler.files.cells.grid import Table
from scheduler.files.jobset.layout import OPTIONAL_COLUMNS
from scheduler.files.jobset.steps import DraftStep, Work, step_of
from scheduler.model.names import name_key, natural_order
from scheduler.model.operations import Operation

__all__ = ["OPTIONAL_COLUMNS", "first_machine", "matrix_of", "matrix_of_steps"]


def first_machine(matrix: Table) -> int:
    return matrix[0].index("primary") + 1


def matrix_of(operations: Iterable[Operation], by_part: bool = False, whole: bool = False) -> Table:
    """With `whole`, the times that are not per piece are marked as those of the whole order."""
    return matrix_of_steps(list(map(step_of, operations)), by_part, whole)


def matrix_of_steps(
    steps: Sequence[DraftStep], by_part: bool, whole: bool, order: Sequence[str] = ()
) -> Table:
    """The machines come in this `order`, and others after them by name."""
    places = {name_key(name): place for place, name in enumerate(order)}
    spellings = dict.fromkeys([work.machine for step in steps for work in step.works])
    names = {name_key(name): name for name in reversed(spellings)}
    keys = sorted(names, key=lambda key: (places.get(key, len(order)), natural_order(key)))
    columns = {name: keys.index(name_key(name)) for name in spellings}
    optional, times = [], []
    for step in steps:
        per_piece = True in [work.per_piece for work in step.works]
        works = [_for_pieces(work) for work in step.works] if per_piece else step.works
        setups = {work.setup for work in works}
        setup = setups.pop() if len(setups) == 1 else 0
        per = "piece" if per_piece else "order" * whole
        optional.append((step.family, _text(step.wait or ""), _text(setup or ""), per))
        cells = [""] * len(keys)
        for work in works:
            own = f"{_text(work.setup)} + " if work.setup != setup else ""
            cells[columns[work.machine]] = own + _text(work.time)
        times.append(cells)
    used = [i for i in range(len(OPTIONAL_COLUMNS)) if any(cells[i] for cells in optional)]
    header = ["part" if by_part else "job", "operation", "tool"]
    table = [
        [*header, *(OPTIONAL_COLUMNS[i] for i in used), "primary", *map(names.__getitem__, keys)]
    ]
    for step, more, cells in zip(steps, optional, times, strict=True):
        primary = names[name_key(step.works[0].machine)] if step.works else ""
        start = step.job, step.name, "+".join(step.tools), *(more[i] for i in used), primary
        table.append([*map(str, start), *cells])
    return table


def _for_pieces(work: Work) -> Work:
    """Beside times per piece, a whole time is all set-up."""
    if work.per_piece or isinstance(work.time, str) or isinstance(work.setup, str):
        return work
    return Work(work.machine, 0, work.setup + work.time, True)


def _text(value: float | str) -> str:
    return str(value) if isinstance(value, str) else repr(value).removesuffix(".0")
