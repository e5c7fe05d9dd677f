"""Writes job sets and schedules, as CSV or as workbooks."""

import csv
import io
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from scheduler.files.cells.grid import FORMULA_STARTS, Table
from scheduler.files.cells.limits import MAX_FILE_BYTES
from scheduler.files.disk import StrPath, beside, refusing, write_whole
from scheduler.files.export.inputs import (
    jobset_values,
    jobset_workbook,
    table_values,
    with_order_columns,
)
from scheduler.files.export.rows import as_text, schedule_values
from scheduler.files.export.workbooks import schedule_workbook
from scheduler.files.reading import load_jobset, table_paths
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.shop.tables import ORDERS, SIDE_TABLES
from scheduler.model.times import Clock
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result

OUTPUT_SUFFIXES = (".csv", ".xlsx")


def table_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, and with no cell that a spreadsheet would run as a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        ["'" + cell if cell.lstrip().startswith(FORMULA_STARTS) else cell for cell in row]
        for row in table
    )
    return text.getvalue().encode("utf-8-sig", errors="replace")


def jobset_csv(jobset: JobSet) -> bytes:
    """The operations only: each side table is a file of its own."""
    return table_csv(as_text(jobset_values(jobset)))


def side_table_csv(jobset: JobSet, name: str) -> bytes:
    return table_csv(as_text(table_values(SIDE_TABLES[name], jobset)))


def schedule_csv(schedule: Schedule, clock: Clock | None = None) -> bytes:
    return table_csv(as_text(schedule_values(schedule, clock)))


def write_jobset(
    jobset: JobSet,
    path: StrPath,
    *,
    availability: StrPath | None = None,
    orders: StrPath | None = None,
    shifts: StrPath | None = None,
    changeovers: StrPath | None = None,
    moves: StrPath | None = None,
) -> None:
    """Writes a `.csv` or `.xlsx` file.

    A CSV has no room for the side tables, so each that has rows needs the path of a CSV of its
    own; orders for jobs can also stand in further columns. It does not keep the start.
    """
    paths = table_paths(orders, availability, shifts, changeovers, moves)
    as_csv = check_writable(path) == ".csv"
    homeless = [name for name, t in SIDE_TABLES.items() if t.rows(jobset) and name not in paths]
    data = jobset_csv(jobset) if as_csv else jobset_workbook(jobset)
    if as_csv and ORDERS.name in homeless and (joint := _csv_with_orders(jobset)):
        data = joint
        homeless.remove(ORDERS.name)
    if as_csv and homeless:
        raise InputError(
            f"{path} cannot hold the job set's {' and '.join(homeless)}. "
            "Write an .xlsx workbook, or name a further CSV file for each."
        )
    files = {Path(path): data}
    for name, own in paths.items():
        if check_writable(own) != ".csv" or Path(own).resolve() in map(Path.resolve, files):
            raise InputError(f"Cannot write {own}: the {name} table needs its own .csv file.")
        files[Path(own)] = side_table_csv(jobset, name)
    for target, content in files.items():
        if len(content) > MAX_FILE_BYTES:
            raise InputError(f"{target} would be too large to read again. Split the job set.")
    write_whole(files)


def _csv_with_orders(jobset: JobSet) -> bytes | None:
    """None if it would not read back: that form is read tolerantly, so not every name survives."""
    if jobset.is_by_part:
        return None
    data = table_csv(as_text(with_order_columns(jobset_values(jobset), jobset)))
    with suppress(InputError):
        again = load_jobset(data, "jobs.csv")
        if (again.operations, again.orders) == (jobset.operations, jobset.orders):
            return data
    return None


def write_schedule(
    schedule: Schedule | Result,
    path: StrPath,
    *,
    clock: Clock | None = None,
    replan: Replan | None = None,
) -> None:
    """Writes a `.csv` or `.xlsx` file. A workbook made from a result also says how good it is.

    Clock times follow the job set's own start, unless `clock` gives another. With the run's
    `replan`, a workbook plans no changeover in the past.
    """
    plan = schedule.schedule if isinstance(schedule, Result) else schedule
    clock = clock or plan.jobset.clock
    if clock and clock.unit == "minutes":  # the default, which a stated unit overrules
        clock = replace(clock, unit=plan.jobset.unit or clock.unit)
    if check_writable(path) == ".csv":
        data = schedule_csv(plan, clock)
    else:  # Programs rely on a job set without a start reading back without one.
        data = schedule_workbook(
            schedule, clock, replan=replan, keeps_clock=bool(plan.jobset.start)
        )
    write_whole({Path(path): data})


def check_writable(path: StrPath) -> str:
    """The path's suffix. Raises `InputError` where writing there is bound to fail."""
    target = Path(path)
    with refusing(target):
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder. Name a .csv or .xlsx file.")
        if target.suffix.lower() not in OUTPUT_SUFFIXES:
            raise InputError(f"Cannot write {path}: the name must end in .csv or .xlsx.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: the folder {target.parent} does not exist.")
        if target.exists():
            if not target.is_file():
                raise InputError(f"Cannot write {path}: it is not an ordinary file.")
            target.open("ab").close()  # fails while a spreadsheet on Windows holds it open
        trial = beside(target)
        trial.touch()
        trial.unlink()
    return target.suffix.lower()
