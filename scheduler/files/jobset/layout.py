"""Where a job set's table holds what. It follows from the recipe and the headers, with no guess."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from scheduler.files.cells.durations import UNITS
from scheduler.files.cells.grid import DASHES, Row
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    Basis,
    heading_of,
    is_total,
    step_in,
    without_unit,
)
from scheduler.files.cells.headers.words import TICKS
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import FOR_EACH, ORDERS

CANNOT = DASHES | {"n/a", "n.a.", "na", "none", "null", "nan", "no", "x", "×", "/", "inf", "∞"}
GAPS = CANNOT | {"", "0", "0.0"}
NO_TICKS = DASHES | {"", "0", "0.0", "n", "no", "false"}
TICKS_OR_NOT = TICKS | NO_TICKS
# The editor's matrix has these before `primary`, so that a machine after it may have any name.
OPTIONAL_COLUMNS = ("family", "wait", "setup", "per")
_MINUS_ONE = frozenset({"-1", "-1.0"})
_UNSTATED = Basis()
_ONE_LETTER = re.compile(r"\([A-Z]\)")
_LAST_BRACKET = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_TIME_WORDS = re.compile(
    r"^(?:(?:processing|run)[ _])?time(?:[ _](?:on|at))?[ _]+|[ _]time$", re.IGNORECASE
)


@dataclass(eq=False)
class AlternateColumns:
    """Where a row gives a machine and its time. In a matrix, `machine` is a name, not a column.

    Both may share a column, as in `M1:5`. Where the headers number the steps, `step` is that
    number, and `name` the column that names it. `tick` is a column that says whether the machine
    can do the work at all.
    """

    machine: int | str
    time: int
    tool: int | None = None
    setup: int | None = None
    name: int | None = None
    step: str = ""
    tick: int | None = None
    unit: str = ""
    basis: Basis = _UNSTATED

    def columns(self) -> list[int]:
        parts = self.machine, self.time, self.tool, self.setup, self.name, self.tick
        return [part for part in parts if isinstance(part, int)]


class Layout:
    """Where the job and the operation share a column, it holds ids such as `J1_O1`.

    `instead` has the time of a row whose usual time is empty. `is_own` marks a form that this
    product writes. `cannot` is what a matrix has in place of a time.
    """

    def __init__(self, mapped: MappedTable) -> None:
        header, column = mapped.header, mapped.column
        self.job, self.operation = mapped.all_of("job")[0], column("operation")
        self.tools, self.primary = mapped.all_of("tool"), column("primary")
        self.unit, self.setup_unit = column("time_unit"), column("setup_unit")
        self.family, self.wait, self.per = column("family"), column("wait"), column("per")
        self.base_quantity, self.machine_count = column("base_quantity"), column("machine_count")
        named = (name for name in [*ORDERS.fields][1:] if mapped.all_of(name))
        self.orders = {name: mapped.all_of(name)[0] for name in named}
        self.by_part = (
            heading_of(header.name_of(self.job)).names_parts and "part" not in self.orders
        )
        self.choices, self.instead = _choices(mapped), None
        first = self.choices[0]
        self.kind = "columns" if self.choices[1:] else "rows"
        if isinstance(first.machine, str):
            self.kind = "matrix"
        elif self.kind == "rows" and len(times := mapped.all_of("time", "time_per_piece")) > 1:
            self.instead = _timed(mapped, first.machine, times[1])
            self.instead.setup = first.setup
        is_editors = self.kind == "matrix" and bool(leading_columns(header.texts))
        self.is_own = header.is_standard or is_editors
        self.across = mapped.recipe.across and (
            "alternates" if self.is_own else mapped.recipe.across
        )
        self.cannot = CANNOT
        if self.kind == "matrix" and not self.is_own:
            self.cannot = _marks_for_cannot(header, self.choices)

    def every_choice(self) -> list[AlternateColumns]:
        return [*self.choices, self.instead] if self.instead else self.choices

    def step_columns(self) -> set[int]:
        """Those without which a row holds no operation."""
        columns = [self.job, self.operation, self.primary, self.unit, *self.tools]
        columns += (column for choice in self.every_choice() for column in choice.columns())
        return {column for column in columns if column is not None}


def _choices(mapped: MappedTable) -> list[AlternateColumns]:
    texts, time = mapped.header.texts, mapped.all_of("time", "time_per_piece")[:1]
    if columns := mapped.all_of("machine_time"):
        if mapped.grid.source == "editor" or has_optional_columns(texts):
            choices = [AlternateColumns(texts[column], column) for column in columns]
        else:
            names = machine_names(texts)
            choices = [_on_a_machine(mapped, column, *names[column]) for column in columns]
    elif columns := mapped.all_of("machine_tick"):
        choices = [_timed(mapped, texts[column], time[0], column) for column in columns]
    else:
        machines = mapped.all_of("machine", "further_machine")
        times = (
            time + mapped.all_of("further_time")
            if mapped.column("further_time") is not None
            else time * len(machines)
        )
        pairs = zip(machines, times, strict=True)
        choices = [_timed(mapped, *pair, mapped.column("eligible")) for pair in pairs]
        units = {choice.unit for choice in choices} - {""}
        bases = {choice.basis for choice in choices if choice.basis.per}
        for choice in choices:
            choice.unit = min(units) if len(units) == 1 else choice.unit
            if len(bases) == 1 and not mapped.recipe.steps:
                choice.basis = min(bases)
    steps = mapped.recipe.steps if len(mapped.recipe.steps) == len(choices) else ()
    for place, choice in enumerate(choices):
        own = (mapped.columns.get(name, [])[place : place + 1] for name in FOR_EACH)
        choice.tool, setup, choice.name = (next(iter(column), None) for column in own)
        choice.setup = mapped.column("setup") if setup is None else setup
        choice.step = steps[place] if steps else ""
    return choices


def _timed(
    mapped: MappedTable, machine: int | str, time: int, tick: int | None = None
) -> AlternateColumns:
    text = mapped.header.texts[time]
    heading, (step, rest) = heading_of(text), step_in(text)
    unit, basis = heading.unit or UNITS.get(rest if step else "", ""), heading.basis
    if time in mapped.all_of("time_per_piece") and basis.per not in ("piece", "rate"):
        basis = Basis("piece")
    return AlternateColumns(machine, time, tick=tick, unit=unit, basis=basis)


def _on_a_machine(mapped: MappedTable, column: int, name: str, unit: str) -> AlternateColumns:
    """Only a bracket says what a machine's times are for: `Cycle test` and `Unit 2` are names."""
    heading = mapped.header.headings[column]
    if heading.basis.per == "rate" and (bare := _LAST_BRACKET.sub("", name)) != name:
        return AlternateColumns(bare, column, unit=heading.unit, basis=heading.basis)
    is_stated = unit and heading.basis.per == "piece" and not heading_of(name).basis.per
    return AlternateColumns(
        name, column, unit=unit, basis=heading.basis if is_stated else _UNSTATED
    )


def machine_names(texts: list[str]) -> list[tuple[str, str]]:
    """Each header as a machine's name and a unit. A lone `Mill (H)` is a horizontal mill."""
    split = [(text, *without_unit(text)) for text in texts]
    letters_are_units = sum(bool(unit) for *_, unit in split) > 1 and all(
        unit for text, _, unit in split if _ONE_LETTER.search(text)
    )
    names = [name for _, name, unit in split if unit]
    letters_are_units &= len(set(names)) == len(names)
    return [
        (text, "")
        if _ONE_LETTER.search(text) and not letters_are_units
        else (_TIME_WORDS.sub("", name).strip(), unit)
        for text, name, unit in split
    ]


def _marks_for_cannot(header: Header, choices: Sequence[AlternateColumns]) -> frozenset[str]:
    """-1 is among them where it fills a matrix's gaps. Elsewhere it is a mistake."""
    rows = [row for row in without_totals(header) if any(row.cells[1:])]
    cells = [row.cell(choice.time).lower() for row in rows for choice in choices]
    fills_gaps = sum(cell in _MINUS_ONE for cell in cells) > 1 and GAPS.isdisjoint(cells)
    return CANNOT | _MINUS_ONE if fills_gaps else CANNOT


def without_totals(header: Header) -> list[Row]:
    return [row for row in header.sample if not any(map(is_total, row.cells[:2]))]


def leading_columns(texts: Sequence[str]) -> Sequence[str]:
    """The columns before the machines. Empty where the header is not the editor's."""
    if "primary" not in texts or list(texts[1:3]) != ["operation", "tool"]:
        return ()
    leading = texts[: texts.index("primary") + 1]
    is_editors = texts[0] in ("job", "part") and set(leading[3:-1]) <= set(OPTIONAL_COLUMNS)
    return leading if is_editors else ()


def has_optional_columns(texts: Sequence[str]) -> bool:
    return bool(leading_columns(texts)[3:-1])
