"""The forms that this product writes. Their headers are exact, and each cell is meant as it is."""

from collections.abc import Sequence

from scheduler.files.cells.grid import MATRIX_COLUMNS, column_letters, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import without_unit
from scheduler.files.jobset.layout import has_optional_columns, leading_columns
from scheduler.model.errors import InputError
from scheduler.model.names import name_key

_FIELDS = {"part": "job", "total_time": "time"}


def own_columns(header: Header) -> dict[str, list[int]]:
    """A file's plain matrix is left to the usual search, which leaves out a column of totals."""
    texts = header.texts
    if header.grid.source == "editor" or has_optional_columns(texts):
        texts = list(leading_columns(texts) or MATRIX_COLUMNS)
        return _by_name(texts) | {"machine_time": _machines(header.texts, len(texts))}
    if not header.is_standard or any(len(row.cells) > len(texts) for row in header.sample):
        return {}
    return _by_name([without_unit(text)[0] for text in texts])


def _by_name(names: Sequence[str]) -> dict[str, list[int]]:
    return {_FIELDS.get(name, name): [column] for column, name in enumerate(names)}


def _machines(texts: Sequence[str], first: int) -> list[int]:
    """Every column after `primary` is a machine, whatever its name."""
    machines: dict[str, int] = {}
    for column in range(first, len(texts)):
        if not (key := name_key(name := texts[column])):
            raise InputError(f"Column {column_letters(column)} has no machine's name. Give it one.")
        if machines.setdefault(key, column) != column:
            raise InputError(f"Machine {quoted(name)} has two columns. Rename or remove one.")
    if not machines:
        raise InputError("The job set has no machines. Add at least one.")
    return list(machines.values())
