"""The columns that go with an order or an operation as text, in the form of `JobSet.carried`."""

from collections.abc import Iterable, Sequence

from scheduler.files.cells.grid import Row, Table
from scheduler.files.mapping.mapped import MappedTable

_KEYS = ["job", "operation"]


def carried_in(mapped: MappedTable, rows: Sequence[Row], steps: Iterable[tuple[str, str]]) -> Table:
    """`steps` has each row's job and operation. What all of a job's rows say is its order's."""
    columns = sorted(c for c in map(mapped.header.find, mapped.recipe.carry) if c is not None)
    keys = list(steps) if columns else []
    texts: dict[tuple[str, str], list[str]] = {}
    for place, column in enumerate(columns):
        cells = dict.fromkeys(zip(keys, [row.cell(column) for row in rows], strict=True))
        of_jobs = dict.fromkeys(((job, ""), text) for (job, _), text in cells)
        for key, text in of_jobs if len(of_jobs) == len(dict(of_jobs.keys())) else cells:
            if text:
                own = texts.setdefault(key, [""] * len(columns))
                own[place] = f"{own[place]} / {text}" if own[place] else str(text)
    header = [*_KEYS, *map(mapped.header.name_of, columns)]
    return [header, *([*key, *own] for key, own in texts.items())] if texts else []


def side_by_side(tables: Iterable[Table]) -> Table:
    """One table of them all. Columns with the same header become one."""
    rows: dict[tuple[str, str], dict[str, str]] = {}
    headers: dict[str, None] = {}
    for header, *body in filter(None, tables):
        headers.update(dict.fromkeys(header[2:]))
        for job, operation, *texts in body:
            filled = {name: text for name, text in zip(header[2:], texts, strict=False) if text}
            rows.setdefault((job, operation), {}).update(filled)
    body = [[*key, *(texts.get(name, "") for name in headers)] for key, texts in rows.items()]
    return [[*_KEYS, *headers], *body] if body else []
