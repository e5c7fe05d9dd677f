"""Reading and writing files. Reading has three steps: cells, tables, and then the whole plant."""

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import MATRIX_COLUMNS, Table
from scheduler.files.cells.headers.vocabulary import FIELDS, MORE_FIELDS
from scheduler.files.cells.limits import MAX_FILE_BYTES
from scheduler.files.cells.messages import Message, Remedy
from scheduler.files.cells.refusals import OpenDoubt, SheetNeeded, UnknownColumns
from scheduler.files.export.inputs import jobset_to_matrix, jobset_workbook, padded, side_tables
from scheduler.files.export.rows import schedule_rows
from scheduler.files.export.workbooks import schedule_workbook
from scheduler.files.export.writing import (
    check_writable,
    jobset_csv,
    schedule_csv,
    side_table_csv,
    table_csv,
    write_jobset,
    write_schedule,
)
from scheduler.files.jobset.understood import understood
from scheduler.files.plant.editor import Plant, jobset_from_tables, load_plant, load_table
from scheduler.files.reading import load_jobset, read_jobset, read_schedule
from scheduler.files.tables.editable import with_date_order
from scheduler.files.tables.moments import moment_of
from scheduler.model.shop.tables import SIDE_TABLES
