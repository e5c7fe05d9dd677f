"""Changes to the editor's tables. They work on text, so a half-edited table can take them too.

A table is never changed in place: versions share their rows, which keeps Undo cheap.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import count

from scheduler import InputError, JobSet
from scheduler.files import MATRIX_COLUMNS, SIDE_TABLES, Table, jobset_to_matrix
from scheduler.files.jobset.editor_form import OPTIONAL_COLUMNS, first_machine
from scheduler.files.jobset.layout import CANNOT
from scheduler.model import limits
from scheduler.model.names import name_key, numbers_in, prefix_of

Tables = Mapping[str, Table]

TEMPLATE: Table = [
    [*MATRIX_COLUMNS, "M1", "M2", "M3"],
    ["J1", "1", "T1", "M1", "6", "8", ""],
    ["J1", "2", "T2", "M3", "", "12", "10"],
    ["J2", "1", "T2", "M2", "", "7", ""],
    ["J2", "2", "", "M1", "5", "", "5"],
]
EMPTY_MATRIX: Table = [TEMPLATE[0]]
MACHINE_FIELDS = ("machine", "from_machine", "to_machine")


def filled_rows(table: Table) -> int:
    return sum(any(row) for row in table[1:])


def without_blank_end(table: Table) -> Table:
    end = len(table)
    while end > 1 and not any(table[end - 1]):
        end -= 1
    return table[:end]


def squared(table: Table) -> Table:
    """With all rows as wide as the widest."""
    width = max(map(len, table))
    return [row if len(row) == width else row + [""] * (width - len(row)) for row in table]


def without_columns(table: Table, columns: Collection[int]) -> Table:
    if not columns:
        return table
    return [[cell for index, cell in enumerate(row) if index not in columns] for row in table]


def with_rows_at(table: Table, at: int, rows: Table) -> Table:
    """`rows` written over the table's from row `at`, as a paste does."""
    return table[:at] + rows + table[at + len(rows) :]


def cells_of(matrix: Table, column: str) -> list[str]:
    """Of a column before the machines. None at all where the matrix lacks it."""
    if column not in matrix[0][: first_machine(matrix)]:
        return []
    index = matrix[0].index(column)
    return [row[index] for row in matrix[1:]]


def machines_of(matrix: Table) -> list[str]:
    return matrix[0][first_machine(matrix) :]


def is_by_part(matrix: Table) -> bool:
    return matrix[0][0] == "part"


def optional_columns(matrix: Table) -> list[str]:
    return [name for name in matrix[0][: first_machine(matrix)] if name in OPTIONAL_COLUMNS]


def rearranged(matrix: Table, optional: Collection[str], machines: Iterable[str]) -> Table:
    """With these optional columns and these machines, and after them its other machines."""
    first = first_machine(matrix)
    fixed = [*matrix[0][:3], *(name for name in OPTIONAL_COLUMNS if name in optional), "primary"]
    columns = [matrix[0].index(name) if name in matrix[0][:first] else None for name in fixed]
    others = dict(enumerate(matrix[0][first:], first))
    header = list(fixed)
    for machine in machines:
        column = next((c for c in others if name_key(others[c]) == name_key(machine)), None)
        header.append(machine if column is None else others.pop(column))
        columns.append(column)
    columns += others
    rows = (["" if column is None else row[column] for column in columns] for row in matrix[1:])
    return [header + list(others.values()), *rows]


def matrix_like(jobset: JobSet, earlier: Table) -> Table:
    """The job set's matrix, with the machine columns of `earlier` in place, even emptied ones."""
    matrix = jobset_to_matrix(jobset)
    return rearranged(matrix, optional_columns(matrix), filter(None, machines_of(earlier)))


def with_matrix_at(matrix: Table, at: int, other: Table) -> Table:
    """The operations of `other` from row `at`, each cell in the column of its name."""
    optional = optional_columns(matrix) + optional_columns(other)
    other = rearranged(other, optional, machines_of(matrix))
    return with_rows_at(rearranged(matrix, optional, machines_of(other)), at, other[1:])


def with_times_per(matrix: Table, what: str) -> Table:
    """With every time declared to be for a `piece`, or for the whole `order`."""
    header, *rows = rearranged(matrix, [*optional_columns(matrix), "per"], ())
    column = header.index("per")
    return [header, *(_with_cell(row, column, what) if any(row) else row for row in rows)]


def with_machine(matrix: Table, name: str) -> Table:
    if len(machines_of(matrix)) >= limits.MAX_MACHINES:
        raise InputError(f"The table already has {limits.MAX_MACHINES} machines, the limit.")
    return [[*matrix[0], _new_name(matrix, name)], *([*row, ""] for row in matrix[1:])]


def with_columns_named(matrix: Table) -> Table:
    """Names machine columns that have no name: `M4` follows M1 to M3."""
    machines = machines_of(matrix)
    if all(machines):
        return matrix
    named = list(filter(None, machines))
    numbers = numbers_in(named)
    prefix = prefix_of(named[-1]) if numbers else "M"
    taken = set(map(name_key, named))
    names = (f"{prefix}{number}" for number in count(max(numbers or [len(named)]) + 1))
    free = (name for name in names if name_key(name) not in taken)
    return [[name or next(free) for name in matrix[0]], *matrix[1:]]


def without_machine(matrix: Table, name: str) -> Table:
    """Refuses, naming them, if operations would be left with no machine."""
    first = first_machine(matrix)
    if stranded := [row for row in matrix[1:] if able_machines(matrix, row) == [name]]:
        raise InputError(
            f"{row[0]} operation {row[1]} can run only on {name}. Give it another machine first."
            for row in stranded
        )
    column = matrix[0].index(name, first)
    return without_columns(_renamed(matrix, [first - 1], name, ""), [column])


def renaming(matrix: Table, tables: Tables, old: str, new: str) -> dict[str, Table]:
    """Every table by its name, with a machine renamed in it."""
    first = first_machine(matrix)
    if old not in machines_of(matrix):
        raise InputError(f"The table has no machine {old} any more.")
    column = matrix[0].index(old, first)
    new = _new_name(without_columns(matrix[:1], [column]), new)
    header, *rows = _renamed(matrix, [first - 1], old, new)
    changed = {"matrix": [_with_cell(header, column, new), *rows]}
    for name, table in tables.items():
        changed[name] = _renamed(table, machine_columns(name), old, new)
    changed["availability"] = [
        _with_cell(row, 1, new) if _is_rule_for(row, "machine", old) else row
        for row in tables["availability"]
    ]
    return changed


def machine_columns(name: str) -> list[int]:
    columns = enumerate(SIDE_TABLES[name].columns)
    return [index for index, column in columns if (column.field or column.name) in MACHINE_FIELDS]


def without_rules_for(availability: Table, kind: str, name: str) -> Table:
    return [row for row in availability if not _is_rule_for(row, kind, name)]


def routes_of(matrix: Table) -> dict[str, list[int]]:
    """The rows of each job, or of each part. A row without a name belongs to the one above."""
    routes: dict[str, tuple[str, list[int]]] = {}
    name = ""
    for index, row in enumerate(matrix[1:], 1):
        if any(row) and (name := row[0].strip() or name):
            routes.setdefault(name_key(name), (name, []))[1].append(index)
    return dict(routes.values())


def able_machines(matrix: Table, row: list[str]) -> list[str]:
    first = first_machine(matrix)
    times = zip(matrix[0][first:], row[first:], strict=True)
    return [machine for machine, time in times if time and time.lower() not in CANNOT]


def held_to(matrix: Table, machines: Mapping[int, str]) -> Table:
    """With each of these rows left with only its machine."""
    first = first_machine(matrix)
    rows, problems = list(matrix), []
    for index, machine in machines.items():
        row, able = matrix[index], able_machines(matrix, matrix[index])
        if name_key(machine) not in map(name_key, able):
            problems.append(
                f"{row[0]} operation {row[1]} cannot run on {machine}, only on {', '.join(able)}. "
                f"Give it a time on {machine} first."
            )
        times = zip(matrix[0][first:], row[first:], strict=True)
        kept = (time if name_key(name) == name_key(machine) else "" for name, time in times)
        rows[index] = [*row[: first - 1], machine, *kept]
    if problems:
        raise InputError(problems)
    return rows


def primary_only(matrix: Table) -> Table:
    primary = first_machine(matrix) - 1
    able = {index: able_machines(matrix, row) for index, row in enumerate(matrix) if index}
    return held_to(matrix, {i: matrix[i][primary] or able[i][0] for i in able if able[i]})


def removing_job(matrix: Table, tables: Tables, job: str) -> dict[str, Table]:
    """The tables that change. A part's routing stays when an order for it goes."""
    key = name_key(job)
    routes = {} if is_by_part(matrix) else routes_of(matrix)
    own = {index for name, rows in routes.items() if name_key(name) == key for index in rows}
    header, *orders = tables["orders"]
    after = header.index("after")

    def without_link(row: list[str]) -> list[str]:
        others = (name for name in row[after].split("+") if name_key(name) != key)
        return _with_cell(row, after, "+".join(others))

    return {
        "matrix": [row for index, row in enumerate(matrix) if index not in own],
        "orders": [header, *(without_link(row) for row in orders if name_key(row[0]) != key)],
        "availability": without_rules_for(tables["availability"], "job", job),
    }


def _with_cell(row: list[str], column: int, text: str) -> list[str]:
    return [*row[:column], text, *row[column + 1 :]]


def _is_rule_for(row: list[str], kind: str, name: str) -> bool:
    return (name_key(row[0]), name_key(row[1])) == (kind, name_key(name))


def _renamed(table: Table, columns: Iterable[int], old: str, new: str) -> Table:
    header, *rows = table
    for column in columns:
        rows = [
            _with_cell(row, column, new) if old and name_key(row[column]) == name_key(old) else row
            for row in rows
        ]
    return [header, *rows]


def _new_name(matrix: Table, name: str) -> str:
    name = name.strip()
    if not 0 < len(name) <= limits.MAX_NAME_LENGTH:
        raise InputError(f"Give the machine a name of 1 to {limits.MAX_NAME_LENGTH} characters.")
    if name_key(name) in map(name_key, machines_of(matrix)):
        raise InputError(f"The table already has a machine {name}. Choose another name.")
    return name
