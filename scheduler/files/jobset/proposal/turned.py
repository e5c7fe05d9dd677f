"""A flow line with its machines down the side and its jobs across the top, turned round."""

from dataclasses import replace
from itertools import islice

from scheduler.files.cells.grid import Grid, Row
from scheduler.files.cells.headers.header import find_header
from scheduler.files.cells.headers.vocabulary import (
    heading_of,
    is_remark,
    is_total,
    without_unit,
    words_of,
)
from scheduler.files.jobset.proposal.hints import holds_numbers
from scheduler.files.jobset.tally import check_limit
from scheduler.model.limits import MAX_MACHINES


def turned(grid: Grid) -> Grid | None:
    """None where the grid has another shape."""
    if grid.source not in ("text", "sheet") or not (header := find_header(grid)).rows:
        return None
    used = header.columns_in_use()
    side = next((column for column in used if header.headings[column].field == "machine"), used[0])
    remarks = {c for c in used if is_total(header.texts[c]) or is_remark(header.texts[c])}
    columns = [column for column in used if column != side and column not in remarks]
    corner, jobs = header.headings[side], [header.texts[column] for column in columns]
    are_jobs = corner.field != "job" and all(map(_is_a_jobs_name, jobs))
    are_unknown = corner.field == "machine" and not any(heading_of(job).field for job in jobs)
    if len(jobs) < 2 or not (are_jobs or are_unknown) or set(jobs) & set(header.values(side)):
        return None
    if not all(holds_numbers(header, column) for column in columns):
        return None
    lines = list(islice(header.body(), MAX_MACHINES + 2))
    check_limit(len(lines) - 1, "machines")  # one may hold totals
    lines.insert(0, Row(header.rows[-1].number, header.texts))
    unit = without_unit(header.texts[side])[1]
    names = [line.cell(side) + f" ({unit})" * bool(unit) for line in lines[1:]]
    rows = [Row(0, ["Job", *names])]
    rows += (Row(column + 1, [line.cell(column) for line in lines]) for column in columns)

    def place(number: int, column: int | None) -> str:
        return grid.place(lines[column or 0].number, number - 1 if number else side)

    said = "The jobs were read across the top, and the machines down the side."
    return replace(grid, rows=lambda: iter(rows), notices=(said, *grid.notices), places=place)


def _is_a_jobs_name(text: str) -> bool:
    """Such as `J1` or `Order B`."""
    words = words_of(text)
    is_numbered = len(words) == 2 and (words[1].isdecimal() or len(words[1]) == 1)
    return is_numbered and (words[0] == "j" or heading_of(words[0]).field == "job")
