"""Changes to the editor's tables. They work on text, so a half-edited table can take them too.

A table is never changed in place: versions share their rows, which keeps Undo cheap.
"""

from collections.abc import Mapping
from typing import Any

from scheduler import InputError, JobSet
from scheduler.files import MATRIX_COLUMNS, SIDE_TABLES, Table, jobset_to_matrix
from scheduler.model import limits
from scheduler.model.names import name_key

FIRST_MACHINE = len(MATRIX_COLUMNS)
PRIMARY = MATRIX_COLUMNS.index("primary")

TEMPLATE: Table = [
    [*MATRIX_COLUMNS, "M1", "M2", "M3"],
    ["J1", "1", "T1", "M1", "6", "8", ""],
    ["J1", "2", "T2", "M3", "", "12", "10"],
    ["J2", "1", "T2", "M2", "", "7", ""],
    ["J2", "2", "", "M1", "5", "", "5"],
]
EMPTY_MATRIX: Table = [TEMPLATE[0], *([""] * len(TEMPLATE[0]) for _ in range(6))]
NO_AVAILABILITY: Table = [SIDE_TABLES["availability"].header]


def column_id(position: int) -> str:
    """The grid knows columns by position, so that a machine may have any name."""
    return f"c{position}"


def with_grid_edits(table: Table, edits: Mapping[str, Any]) -> Table:
    """`table` after all that `st.data_editor` has recorded since it was given that table."""
    header, *rows = table
    for index, cells in edits["edited_rows"].items():
        rows[index] = _filled(rows[index], cells)
    deleted = set(edits["deleted_rows"])
    kept = [row for index, row in enumerate(rows) if index not in deleted]
    return [header, *kept, *(_filled([""] * len(header), cells) for cells in edits["added_rows"])]


def _filled(row: list[str], cells: Mapping[str, object]) -> list[str]:
    values = (cells.get(column_id(position), old) for position, old in enumerate(row))
    return ["" if value is None else str(value) for value in values]


def merged(before: Table, mine: Table, theirs: Table) -> Table | None:
    """`theirs` with the cells that `mine` changed. None if their rows or columns do not line up."""
    if not (before[0] == mine[0] == theirs[0] and len(before) == len(mine) == len(theirs)):
        return None
    rows = []
    for old_row, my_row, their_row in zip(before, mine, theirs, strict=True):
        if my_row != old_row and their_row[:2] != old_row[:2]:
            return None
        cells = zip(old_row, my_row, their_row, strict=True)
        rows.append([their if my == old else my for old, my, their in cells])
    return rows


def filled_rows(table: Table) -> int:
    return sum(any(row) for row in table[1:])


def machines_of(matrix: Table) -> list[str]:
    return matrix[0][FIRST_MACHINE:]


def with_machine(matrix: Table, name: str) -> Table:
    if len(machines_of(matrix)) >= limits.MAX_MACHINES:
        raise InputError(f"The table already has {limits.MAX_MACHINES} machines, the limit.")
    return [[*matrix[0], _new_name(matrix, name)], *([*row, ""] for row in matrix[1:])]


def without_machine(matrix: Table, name: str) -> Table:
    column = matrix[0].index(name, FIRST_MACHINE)
    return [row[:column] + row[column + 1 :] for row in _with_primary_renamed(matrix, name, "")]


def with_machine_renamed(
    matrix: Table, availability: Table, old: str, new: str
) -> tuple[Table, Table]:
    new = _new_name(without_machine(matrix, old), new)
    header, *rows = _with_primary_renamed(matrix, old, new)
    header = header[:FIRST_MACHINE] + [new if name == old else name for name in machines_of(matrix)]
    rules = [
        [row[0], new, *row[2:]] if _is_rule_for(row, "machine", old) else row
        for row in availability
    ]
    return [header, *rows], rules


def without_rules_for(availability: Table, kind: str, name: str) -> Table:
    return [row for row in availability if not _is_rule_for(row, kind, name)]


def matrix_like(jobset: JobSet, earlier: Table) -> Table:
    """The job set's matrix, with the machine columns of `earlier` in place, even emptied ones."""
    matrix = jobset_to_matrix(jobset)
    column_of = {name_key(name): FIRST_MACHINE + i for i, name in enumerate(machines_of(matrix))}
    known = set(map(name_key, machines_of(earlier)))
    machines = machines_of(earlier) + [m for m in machines_of(matrix) if name_key(m) not in known]
    columns = [column_of.get(name_key(machine)) for machine in machines]
    rows = (row[:FIRST_MACHINE] + [row[c] if c else "" for c in columns] for row in matrix[1:])
    return [matrix[0][:FIRST_MACHINE] + machines, *rows]


def _is_rule_for(row: list[str], kind: str, name: str) -> bool:
    return (name_key(row[0]), name_key(row[1])) == (kind, name_key(name))


def _with_primary_renamed(matrix: Table, old: str, new: str) -> Table:
    return matrix[:1] + [
        [*row[:PRIMARY], new, *row[PRIMARY + 1 :]]
        if name_key(row[PRIMARY]) == name_key(old)
        else row
        for row in matrix[1:]
    ]


def _new_name(matrix: Table, name: str) -> str:
    name = name.strip()
    if not 0 < len(name) <= limits.MAX_NAME_LENGTH:
        raise InputError(f"Give the machine a name of 1 to {limits.MAX_NAME_LENGTH} characters.")
    if name_key(name) in map(name_key, machines_of(matrix)):
        raise InputError(f"The table already has a machine {name}. Choose another name.")
    return name
