"""Reading and writing files. Reading has three steps: propose a recipe, apply it, build."""

from scheduler.files.cells.grid import MATRIX_COLUMNS, Table
from scheduler.files.cells.limits import MAX_FILE_BYTES
from scheduler.files.cells.messages import Message
from scheduler.files.cells.moments import moment_of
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
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.plant.editor import Plant, jobset_from_tables, load_plant, recipe_for
from scheduler.files.reading import load_jobset, read_jobset, read_schedule, refuse_doubts
from scheduler.files.recipes.forms import FORMS, SEVERAL
from scheduler.files.recipes.recipe import ANSWERS, CARRY, IGNORE, Recipe, Remedy, TableRecipe
from scheduler.files.recipes.text import parse_recipe, recipe_text
from scheduler.files.tables.editable import with_date_order
from scheduler.model.shop.tables import SIDE_TABLES
