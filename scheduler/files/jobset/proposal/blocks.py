"""Job shops given as two blocks of jobs by steps: the machines' order, and the times.

The blocks may be on two sheets, one below the other, or side by side. They are rewritten as a row
for each step.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Grid, Row, quoted
from scheduler.files.cells.headers.header import find_header
from scheduler.files.cells.headers.matching import match
from scheduler.files.cells.headers.vocabulary import (
    heading_of,
    step_in,
    without_unit,
    words_of,
)
from scheduler.files.cells.headers.words import ROUTE
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout import CANNOT
from scheduler.files.jobset.tally import check_limit
from scheduler.files.recipes.forms import JOBSET, ORDERS
from scheduler.model.errors import InputError
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.model.names import name_key, prefix_of

_MOST_ROWS = 2 * MAX_OPERATIONS + 10
_MOST_SHEETS = 12
_OF_ORDERS = ORDERS.fields.keys() - {"job"}
_EMPTY = CANNOT | {""}


@dataclass(frozen=True)
class _Block:
    """`jobs` is the column of their names, if there is one; `columns` hold the steps."""

    grid: Grid
    title: str
    header: Row | None
    rows: list[Row]
    jobs: int | None
    columns: range

    def title_of(self, column: int) -> str:
        return self.header.cell(column) if self.header else ""

    def filled(self, row: Row) -> list[int]:
        return [column for column in self.columns if row.cell(column).lower() not in _EMPTY]

    def cells(self) -> Iterator[list[str]]:
        return ([row.cell(column) for column in self.filled(row)] for row in self.rows[:100])

    def by_job(self) -> dict[str, Row]:
        if self.jobs is None:
            return {f"j{number}": row for number, row in enumerate(self.rows, start=1)}
        return {name_key(row.cell(self.jobs)): row for row in self.rows}

    def machines(self) -> dict[int, str]:
        """By their columns, where the header names machines and not steps."""
        names = {c: without_unit(self.title_of(c))[0] for c in self.columns}
        steps = any(step_in(name)[0] or name.isdecimal() for name in names.values())
        fields = {heading_of(name).field for name in names.values()}
        return {} if steps or "time" in fields else {c: n for c, n in names.items() if n}


def joined_in(grid: Grid, report: Report) -> Grid | None:
    """None where the grid does not hold two such blocks."""
    if grid.source not in ("text", "sheet") or not _may_hold_blocks(grid):
        return None
    rows = list(islice(grid.rows(), _MOST_ROWS))
    pairs = (_side_by_side(grid, rows), _stacked(grid, rows))
    return next(filter(None, (pair and _joined(*pair, report) for pair in pairs)), None)


def joined_sheets(sheets: Sequence[Grid], report: Report) -> tuple[Grid, tuple[Grid, ...]] | None:
    """The table, and the two sheets that it was made of."""
    blocks = [
        block
        for grid in sheets[:_MOST_SHEETS]
        if _may_hold_blocks(grid) and (block := _block(grid, list(grid.rows()), grid.name))
    ]
    found = [pair for pair in combinations(blocks, 2) if _roles(*pair)]
    if len(found) == 1 and (grid := _joined(*found[0], report)):
        return grid, tuple(block.grid for block in found[0])
    return None


def _may_hold_blocks(grid: Grid) -> bool:
    """Not where one header names the operation, or both machines and times."""
    headings = find_header(grid).headings[1:]
    fields = {heading.field or heading.hint for heading in headings}
    is_a_table = any(h.field == "operation" for h in headings) or {"machine", "time"} <= fields
    titles = (_steps_in(row.cells) for row in grid.head[:5])
    return len(grid.head) > 1 and (not is_a_table or any(len(t) > len(set(t)) > 1 for t in titles))


def _steps_in(cells: Sequence[str]) -> list[str]:
    return [step for step, rest in map(step_in, cells) if step and not rest]


def _block(grid: Grid, rows: list[Row], title: str = "") -> _Block | None:
    titles = [title, *(cell for row in rows[:3] if row.filled == 1 for cell in row.cells)]
    rows = [row for row in rows if row.filled > 1]
    if not rows:
        return None
    first = min(next(c for c, cell in enumerate(row.cells) if cell) for row in rows)
    corner, *names = rows[0].cells[first:]
    heading = heading_of(corner)
    is_header = not corner or "\\" in corner or "/" in corner or bool(_steps_in(rows[0].cells))
    is_header |= bool(heading.field or heading.hint) and not any(map(str.isdigit, corner))
    header, rows = (rows[0], rows[1:]) if is_header and any(names) else (None, rows)
    if header:
        titles += [corner] if heading.field != "job" else []
        titles += [prefix_of(names[0])] if heading_of(names[0]).field else []
    if not rows:
        return None
    jobs = None if header and step_in(corner)[0] else first
    columns = range(first + (jobs is not None), max(len(row.cells) for row in rows))
    return _Block(grid, " ".join(filter(None, titles)), header, rows, jobs, columns)


def _stacked(grid: Grid, rows: list[Row]) -> tuple[_Block, _Block] | None:
    wide = [index for index, row in enumerate(rows) if row.filled > 1]
    if len(wide) < 4:
        return None
    end = wide[(len(wide) + 1) // 2 - 1] + 1
    upper, lower = _block(grid, rows[:end]), _block(grid, rows[end:])
    return (upper, lower) if upper and lower else None


def _side_by_side(grid: Grid, rows: list[Row]) -> tuple[_Block, _Block] | None:
    """The steps' headers come twice, each run under its own title."""
    for index, row in enumerate(rows[:5]):
        at = [c for c, cell in enumerate(row.cells) if cell.isdecimal() or _steps_in([cell])]
        steps, half = [row.cells[column] for column in at], len(at) // 2
        if half < 2 or steps[:half] != steps[half:] or not at[0] or len(set(steps)) < half:
            continue
        above = rows[index - 1].cells if index else []
        if steps[0].isdecimal() and not (heading_of(row.cells[0]).field or not row.cells[0]):
            continue
        body = [each for each in rows[index + 1 :] if each.filled > 1]
        cut = at[half - 1] + 1
        return (
            _Block(grid, " ".join(above[:cut]), row, body, at[0] - 1, range(at[0], cut)),
            _Block(grid, " ".join(above[cut:]), row, body, at[0] - 1, range(at[half], at[-1] + 1)),
        )
    return None


def _roles(one: _Block, other: _Block) -> tuple[_Block, _Block] | None:
    """The block of machines and that of times, where the two belong together."""
    if not (one.header or other.header) and one.by_job().keys() != other.by_job().keys():
        one, other = (
            replace(block, jobs=None, columns=range(block.columns[0] - 1, block.columns.stop))
            for block in (one, other)
        )
    jobs = one.by_job().keys()
    if jobs != other.by_job().keys() or not len(jobs) == len(one.rows) == len(other.rows):
        return None
    fitting = [
        (order, times)
        for order, times in ((one, other), (other, one))
        if _holds_times(times) and _holds_an_order(order) and len(order.columns) > 1
    ]
    if len(fitting) == 2:
        fitting = [(a, b) for a, b in fitting if _kind(a) == "machine" or _kind(b) == "time"]
    return fitting[0] if len(fitting) == 1 else None


def _kind(block: _Block) -> str:
    headings = [heading_of(word) for word in words_of(block.title) if len(word) > 1]
    fields = {heading.field for heading in headings}
    if "time" in fields:
        return "time"
    routed = "machine" in fields or not ROUTE.isdisjoint(words_of(block.title))
    return "machine" if routed else ""


def _holds_times(block: _Block) -> bool:
    cells = [cell for row in block.cells() for cell in row]
    if len(block.columns) < 2 or any(
        match(JOBSET, block.title_of(c)).field in _OF_ORDERS for c in block.columns
    ):
        return False
    return _kind(block) != "machine" and sum(bool(parse_time(c)) for c in cells) > 0.7 * len(cells)


def _holds_an_order(block: _Block) -> bool:
    """Names that recur from job to job, or numbers that are called machines or count them off."""
    rows = list(block.cells())
    cells = [cell for row in rows for cell in row]
    if _kind(block) == "time" or not cells:
        return False
    if not any(map(parse_time, cells)):
        return _kind(block) == "machine" or (len(set(cells)) < len(cells) and not block.machines())
    numbers = [sorted(cell.removesuffix(".0").zfill(3) for cell in row) for row in rows]
    counts_off = all(
        any(row == [f"{n + base:03}" for n in range(len(row))] for base in (0, 1))
        for row in numbers
    )
    whole = all(cell.isdecimal() for row in numbers for cell in row)
    return counts_off or (whole and _kind(block) == "machine" and not set(cells) <= {"0", "1"})


def _joined(one: _Block, other: _Block, report: Report) -> Grid | None:
    if not (roles := _roles(one, other)):
        return None
    order, times = roles
    unit = (
        heading_of(f"time {times.title}").unit or heading_of(times.title_of(times.columns[0])).unit
    )
    rows = [Row(0, ["Job", "Operation", "Machine", f"Time ({unit})" if unit else "Time"])]
    places: list[tuple[tuple[int, int], tuple[int, int]]] = [((1, 0), (1, 0))]
    time_rows = times.by_job()
    for key, row in order.by_job().items():
        job = key.upper() if order.jobs is None else row.cell(order.jobs)
        time_row = time_rows[key]
        route = _route(order, row, times, time_row, report)
        for step, (machine, at, time_at) in enumerate(route, start=1):
            rows.append(Row(len(rows), [job, str(step), machine, time_row.cell(time_at)]))
            places.append(((row.number, at), (time_row.number, time_at)))
        check_limit(len(rows) - 1, "operations")

    def place(number: int, column: int | None) -> str:
        block, cell = (times, places[number][1]) if column == 3 else (order, places[number][0])
        return block.grid.place(*cell)

    starts = (block.grid.place(block.rows[0].number) for block in roles)
    said = "{} begins the machines' order. {} begins the times.".format(*starts)
    notices = (said, *dict.fromkeys((*order.grid.notices, *times.grid.notices)))
    return replace(times.grid, rows=lambda: iter(rows), notices=notices, places=place)


def _route(
    order: _Block, row: Row, times: _Block, time_row: Row, report: Report
) -> Iterator[tuple[str, int, int]]:
    """Each step's machine, with the column of that and of its time."""
    steps = [(row.cell(column), column) for column in order.filled(row)]
    ranked, timed = order.machines(), times.machines()
    if ranked and timed and all(text.isdecimal() for text, _ in steps):
        if all(name[-1].isdigit() for name in ranked.values()):
            report.doubt(
                "route",
                "A number under a machine was read as that machine's place in the job's route. "
                "If the numbers are machines, head their columns Op 1, Op 2 and so on.",
            )
        steps = [(ranked.get(at, ""), at) for _, at in sorted(steps, key=lambda s: int(s[0][:9]))]
    if not timed:
        shift = times.columns[0] - order.columns[0]
        used = {at - shift for at in times.filled(time_row) if time_row.cell(at) != "0"}
        used.update(order.filled(row))
        yield from ((row.cell(at), at, at + shift) for at in sorted(used))
        return
    columns = {name_key(name): at for at, name in timed.items()}
    base = not any("0" in cells for cells in order.cells())
    columns |= {str(number): at for number, at in enumerate(timed, start=base)}
    for machine, at in steps:
        if name_key(machine) not in columns:
            raise InputError(
                f"{order.grid.place(row.number, at)}: the times have no column for the machine "
                f"{quoted(machine)}. Add one, or correct the name."
            )
        yield timed[columns[name_key(machine)]], at, columns[name_key(machine)]
