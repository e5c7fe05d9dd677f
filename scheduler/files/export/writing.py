"""Writes job sets and schedules, as CSV or as workbooks."""

import csv
import io
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from scheduler.files.cells.grid import FORMULA_STARTS, Table
from scheduler.files.cells.limits import MAX_FILE_BYTES
from scheduler.files.export.inputs import availability_to_table, jobset_values, jobset_workbook
from scheduler.files.export.rows import as_text, schedule_values
from scheduler.files.export.workbooks import schedule_workbook
from scheduler.files.reading import StrPath
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.times import Clock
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
    """The operations only: availability is a table of its own."""
    return table_csv(as_text(jobset_values(jobset)))


def schedule_csv(schedule: Schedule, clock: Clock | None = None) -> bytes:
    return table_csv(as_text(schedule_values(schedule, clock)))


def write_jobset(jobset: JobSet, path: StrPath, *, availability: StrPath | None = None) -> None:
    """Writes a `.csv` or `.xlsx` file.

    A CSV has no room for availability, so a job set that has any needs `availability`, the path of
    a second CSV.
    """
    as_csv = check_writable(path) == ".csv"
    if as_csv and jobset.availability and availability is None:
        raise InputError(
            f"{path} cannot hold the job set's availability. "
            "Write an .xlsx workbook, or name a second CSV file for the availability."
        )
    files = {Path(path): jobset_csv(jobset) if as_csv else jobset_workbook(jobset)}
    if len(files[Path(path)]) > MAX_FILE_BYTES:
        raise InputError(f"{path} would be too large to read again. Split the job set.")
    if availability is not None:
        if check_writable(availability) != ".csv" or Path(availability) in files:
            raise InputError(f"Cannot write {availability}: availability needs its own .csv file.")
        files[Path(availability)] = table_csv(availability_to_table(jobset))
    _write_whole(files)


def write_schedule(
    schedule: Schedule | Result, path: StrPath, *, clock: Clock | None = None
) -> None:
    """Writes a `.csv` or `.xlsx` file. A workbook made from a result also says how good it is."""
    if check_writable(path) == ".xlsx":
        data = schedule_workbook(schedule, clock)
    else:
        data = schedule_csv(schedule.schedule if isinstance(schedule, Result) else schedule, clock)
    _write_whole({Path(path): data})


def check_writable(path: StrPath) -> str:
    """The path's suffix. Raises `InputError` where writing there is bound to fail."""
    target = Path(path)
    with _refusing(target):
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
        trial = _beside(target)
        trial.touch()
        trial.unlink()
    return target.suffix.lower()


def _beside(path: Path) -> Path:
    return path.resolve().with_name(f".fms-{secrets.token_hex(8)}.tmp")


def _write_whole(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are complete on the disk."""
    drafts = {path: _beside(path) for path in files}
    try:
        for path, draft in drafts.items():
            with _refusing(path), draft.open("xb") as file:
                if path.exists():
                    shutil.copymode(path, draft)
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            with _refusing(path):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = " Close it if it is open elsewhere." if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot write {path}: {error.strerror or error}.{hint}") from None
