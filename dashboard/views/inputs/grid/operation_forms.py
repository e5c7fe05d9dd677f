"""The operations in a grid: a column for each machine, or each one's alternates side by side."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from dashboard.views.inputs.grid.forms import Form, Heading, ShownTable
from dashboard.workspace import table_edits
from scheduler.files import Table
from scheduler.files.jobset.editor_form import first_machine
from scheduler.model.names import name_key

MOST_MACHINES_IN_SIGHT = 7
NO_TIME_YET = "?"

HEADINGS = {
    "job": Heading("Job", help="A new name starts a new job."),
    "part": Heading("Part", help="Each order for this part gets a copy of its operations."),
    "operation": Heading("Operation", help="Numbered operations run in order of their numbers."),
    "tool": Heading("Tool", help="Empty for none, T1+T2 for two. A new name adds a tool."),
    "family": Heading("Family", help="For changeovers. Empty means the part, or else the job."),
    "wait": Heading("Wait", "time", "Time that must pass afterwards, such as for cooling."),
    "setup": Heading("Set-up", "time", "Added to the time. For one machine only, type 30 + 2."),
    "per": Heading(
        "Time per",
        help="With piece, the times are multiplied by the order's quantity.",
        choices=("piece", "order"),
    ),
    "primary": Heading(
        "Primary", "primary", "The usual machine. If empty, the leftmost with a time."
    ),
}


def suits_side_by_side(matrix: Table) -> bool:
    """Whether there are too many machines to see, and that form is narrower."""
    first = first_machine(matrix)
    machines = len(matrix[0]) - first
    if machines <= MOST_MACHINES_IN_SIGHT:
        return False
    most = max((sum(map(bool, row[first:])) for row in matrix[1:]), default=0)
    return 0 < 2 * most <= machines + 1


class ByMachine(Form):
    pinned = 2
    spare = (Heading("+", "time", "A time here adds a machine."),)

    def tidied(self, view: Table) -> Table:
        return table_edits.with_columns_named(view)

    def headings(self, view: Table) -> list[Heading]:
        first = first_machine(view)
        help_text = "The time here. Empty where it cannot be done. Double-click to rename."
        machines = view[0][first:]
        *fixed, primary = (HEADINGS[name] for name in view[0][:first])
        return [
            *fixed,
            primary._replace(choices=machines),
            *(Heading(name, "time", help_text, renamable=True) for name in machines),
        ]


@dataclass(frozen=True)
class SideBySide(Form):
    """`machine, time` again and again, the primary first. Its rows are the table's, one for one."""

    machines: tuple[str, ...] = field(default=(), compare=False)

    pinned = 2
    spare = (
        Heading("Or on", help="Another machine that can do it. A new name adds a machine."),
        Heading("Time", help="The time on the machine to the left."),
    )

    @property
    def id(self) -> str:
        return f"{self.name}-side-by-side"

    def shown(self, table: Table) -> Table:
        primary = first_machine(table) - 1
        machines = table_edits.machines_of(table)
        rows = [row[:primary] + _pairs(row[primary:], machines) for row in table[1:]]
        return self.tidied(table_edits.squared([[*table[0][:primary], "machine"], *rows]))

    def tidied(self, view: Table) -> Table:
        first = view[0].index("machine")
        pairs = (len(view[0]) - first + 1) // 2
        return table_edits.squared([view[0][:first] + ["machine", "time"] * pairs, *view[1:]])

    def stored(self, view: Table, before: ShownTable) -> Table:
        first = first_machine(before.table)
        unchanged = dict(zip(map(tuple, before.view[1:]), before.table[1:], strict=False))
        header = list(before.table[0])
        rows = [unchanged.get(tuple(row)) or _by_machine(row, header, first) for row in view[1:]]
        table = table_edits.squared([header, *rows])
        # A mistyped name must not leave its column behind.
        emptied = [
            column
            for column in range(first, len(before.table[0]))
            if not any(row[column] for row in table[1:])
            if any(row[column] for row in before.table[1:])
        ]
        return table_edits.without_blank_end(table_edits.without_columns(table, emptied))

    def headings(self, view: Table) -> list[Heading]:
        first = view[0].index("machine")
        other, time = self.spare
        pairs = [other._replace(choices=self.machines), time] * ((len(view[0]) - first) // 2)
        pairs[0] = Heading("Machine", "primary", "The usual machine.", self.machines)
        return [*(HEADINGS[name] for name in view[0][:first]), *pairs]

    def place(self, version: ShownTable, row: int, column: int | None) -> tuple[int, int | None]:
        first = first_machine(version.table)
        if column is None or column < first:
            return row, column
        cells, machine = version.view[row], name_key(version.table[0][column])
        for index in range(first - 1, len(cells), 2):
            if name_key(cells[index]) == machine and any(cells[index : index + 2]):
                return row, index + bool(machine)
        return row, None


def _pairs(cells: list[str], machines: list[str]) -> list[str]:
    primary, *times = cells
    pairs = [(machine, time) for machine, time in zip(machines, times, strict=False) if time]
    if primary:
        own = [pair for pair in pairs if name_key(pair[0]) == name_key(primary)][:1]
        pairs = (own or [(primary, "")]) + [pair for pair in pairs if [pair] != own]
    return [cell for pair in pairs for cell in pair]


def _by_machine(cells: list[str], header: list[str], first: int) -> list[str]:
    """Adds the columns that it needs to `header`. Half a pair stays, as a mistake to be named."""
    pairs = [p for p in zip_longest(cells[first - 1 :: 2], cells[first::2], fillvalue="") if any(p)]
    times = {}
    met: Counter[str] = Counter()
    for machine, time in pairs:
        key = name_key(machine)
        columns = [c for c in range(first, len(header)) if name_key(header[c]) == key]
        if met[key] == len(columns):
            columns.append(len(header))
            header.append(machine)
        times[columns[met[key]]] = time or NO_TIME_YET
        met[key] += 1
    primary = pairs[0][0] if pairs else ""
    return [*cells[: first - 1], primary, *(times.get(c, "") for c in range(first, len(header)))]
