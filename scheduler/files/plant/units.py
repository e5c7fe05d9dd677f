"""Chooses the unit of a plant's results."""

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.messages import other_units
from scheduler.files.cells.report import Report
from scheduler.files.plant.sources import Sources
from scheduler.files.tables.column_dates import ColumnDates
from scheduler.files.tables.records import Records
from scheduler.files.tables.values import TIMES, Units
from scheduler.model.shop.tables import AVAILABILITY, SHIFTS


def units_of(sources: Sources, report: Report) -> Units:
    """The job set's smallest. With shifts or dates it is minutes at most, to hold 06:20."""
    draft, start = sources.draft, sources.start
    is_dated = bool(start) and any(
        (each.table is SHIFTS and each.rows) or ColumnDates(each, start).any
        for each in sources.tables
    )
    if draft.unit:
        is_coarse = is_dated and draft.unit in ("hours", "days")
        return Units(draft.bare_unit or draft.unit, "minutes" if is_coarse else draft.unit, start)
    # Without a clock, availability alone has always been taken to share the job set's unit.
    stating = [each for each in sources.tables if start or each.table is not AVAILABILITY]
    stated = {unit for each in stating for unit in _stated_in(each)}
    if stated - {"minutes"}:
        said = "The job set names no unit, so its times were taken as minutes."
        report.notice(other_units(said, "minutes"))
    unit = "minutes" if is_dated or stated else ""
    return Units(unit, unit, start)


def _stated_in(records: Records) -> set[str]:
    cells = {(cell.text, cell.unit) for cell in records.cells(*TIMES)}
    return {time.unit or unit for text, unit in cells if (time := parse_time(text))} - {""}
