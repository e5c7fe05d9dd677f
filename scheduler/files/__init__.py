"""Reading and writing files. Reading has two steps: bytes to cells, then cells to a job set."""

from scheduler.files.cells.grid import AVAILABILITY_COLUMNS, MATRIX_COLUMNS, Table
from scheduler.files.cells.limits import MAX_FILE_BYTES
from scheduler.files.cells.refusals import BadCells, SheetNeeded, UnknownColumns
from scheduler.files.cells.report import Problem
from scheduler.files.cells.vocabulary import FIELDS
from scheduler.files.export.inputs import (
    availability_to_table,
    jobset_workbook,
    padded,
    side_tables,
)
from scheduler.files.export.rows import jobset_to_matrix, schedule_rows
from scheduler.files.export.workbooks import schedule_workbook
from scheduler.files.export.writing import (
    check_writable,
    jobset_csv,
    schedule_csv,
    table_csv,
    write_jobset,
    write_schedule,
)
from scheduler.files.jobset.from_cells import jobset_from_tables
from scheduler.files.reading import (
    UPLOAD_SUFFIXES,
    load_availability_table,
    load_jobset,
    read_jobset,
    read_schedule,
)
from scheduler.model.shop.tables import SIDE_TABLES

__all__ = [
    "AVAILABILITY_COLUMNS",
    "FIELDS",
    "MATRIX_COLUMNS",
    "MAX_FILE_BYTES",
    "SIDE_TABLES",
    "UPLOAD_SUFFIXES",
    "BadCells",
    "Problem",
    "SheetNeeded",
    "Table",
    "UnknownColumns",
    "availability_to_table",
    "check_writable",
    "jobset_csv",
    "jobset_from_tables",
    "jobset_to_matrix",
    "jobset_workbook",
    "load_availability_table",
    "load_jobset",
    "padded",
    "read_jobset",
    "read_schedule",
    "schedule_csv",
    "schedule_rows",
    "schedule_workbook",
    "side_tables",
    "table_csv",
    "write_jobset",
    "write_schedule",
]
