"""Values to orders."""

from math import isclose
from typing import Any

from scheduler.files.cells.durations import BadCellError
from scheduler.files.cells.grid import DASHES, quoted
from scheduler.files.cells.messages import Message
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record
from scheduler.files.tables.values import CellReader
from scheduler.model.limits import MAX_QUANTITY, MAX_WEIGHT
from scheduler.model.names import name_key
from scheduler.model.orders import CircleError, Order, assembly_order
from scheduler.model.rounding import kept_weight

# What a reader has for a job: its first row, and its values by column.
Asked = dict[str, tuple[Record, dict[str, Any]]]

# The rows of one job in the job set contradict each other.
DISAGREE = "agreement"


def read_orders(cells: CellReader, routings: Names, by_part: bool) -> Asked:
    """By the `name_key` of their jobs. `routings` are the job set's jobs, or its parts."""
    asked: Asked = {}
    for record in cells.records.rows:
        values, _ = cells.values(record)
        _check_ranges(cells, record, values)
        if "job" not in record.cells:
            cells.problem(record, "job", "the job is missing. Type its name.")
        elif "job" in values:
            values["job"] = values["job"] if by_part else routings(values["job"])
            first, earlier = asked.setdefault(name_key(values["job"]), (record, values))
            if first is record:
                _check_routing(cells, record, values, routings, by_part)
            else:
                _merge(cells, record, values, first, earlier)
    _link(
        cells, asked, Names(values["job"] for _, values in asked.values()) if by_part else routings
    )
    return asked


def _check_ranges(cells: CellReader, record: Record, values: dict[str, Any]) -> None:
    with cells.about(record, "quantity"):
        if not 0 < values.get("quantity", 1) <= MAX_QUANTITY:
            raise BadCellError(f"cannot be made. Use more than 0, up to {MAX_QUANTITY:,}.")
    with cells.about(record, "weight"):
        if not 0 <= values.get("weight", 1) <= MAX_WEIGHT:
            raise BadCellError(f"is out of range. Use 0 to {MAX_WEIGHT:,}.")
        if "weight" in values:
            values["weight"] = _rounded_weight(cells, record, values["weight"])


def _rounded_weight(cells: CellReader, record: Record, weight: float) -> float:
    """Where that changes it by more than a hundredth, the orders may rank otherwise."""
    kept = kept_weight(weight)
    if kept != weight:
        cell = f"{cells.place(record, 'weight')}: the weight {quoted(record.text('weight'))}"
        said = Message.of(f"{cell} was read as {kept}.", is_said_again=True)
        if isclose(kept, weight, rel_tol=0.01):
            cells.report.notice(said, "rounded weight", 1)
        elif cells.is_first("weight", "rounded"):
            advice = "Weights keep three decimals, so multiply them all by 1,000 or more."
            cells.report.doubt("rounded_weight", Message.of(f"{said} {advice}", said))
    return kept


def _check_routing(
    cells: CellReader, record: Record, values: dict[str, Any], routings: Names, by_part: bool
) -> None:
    job = values["job"]
    name = values.get("part", job) if by_part else job
    if name in routings:
        values.update({"part": routings(name)} if by_part else {})
    elif by_part and "part" not in values:
        cells.problem(record, "part", f"order {job} names no part, so it has no routing. Type one.")
    else:
        cells.problem(
            record,
            "part" if by_part else "job",
            f"order {job} has no routing: the job set has no {'part' if by_part else 'job'} "
            f"{quoted(name)}{routings.hint(name)}. Add its operations, or remove the order.",
        )


def _merge(
    cells: CellReader,
    record: Record,
    values: dict[str, Any],
    first: Record,
    earlier: dict[str, Any],
) -> None:
    """In the job set a job has many rows, and an empty cell takes the others' value."""
    where = f"{'line' if cells.records.grid.source == 'text' else 'row'} {first.number}"
    if cells.records.origin != "columns":
        message = f"order {values['job']} is also in {where}. Give each order its own name."
        cells.problem(record, "", message)
        return
    for name, value in values.items():
        first.cells.setdefault(name, record.cells[name])
        other = earlier.setdefault(name, value)
        if other != value and name_key(str(other)) != name_key(str(value)):
            cells.problem(
                record,
                name,
                f"{values['job']} has the {name} {quoted(record.text(name))} here, but "
                f"{quoted(first.text(name))} above. Give all rows of a job the same.",
                DISAGREE,
            )


def _link(cells: CellReader, asked: Asked, jobs: Names) -> None:
    links = {}
    for record, values in asked.values():
        if "after" in values:
            text = values["after"]
            after = () if text in DASHES and text not in jobs else tuple(jobs.split(text))
            if unknown := next((name for name in after if name not in jobs), None):
                cells.problem(
                    record,
                    "after",
                    f"{values['job']} comes after {quoted(unknown)}, which is no job"
                    f"{jobs.hint(unknown)}. Correct it.",
                )
            values["after"] = after
            links[values["job"]] = record, Order(values["job"], after=after)
    try:
        assembly_order(order for _, order in links.values())
    except CircleError as error:
        cells.problem(links[error.job][0], "after", str(error).replace("The", "the", 1))
