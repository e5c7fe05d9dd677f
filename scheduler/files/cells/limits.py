"""The largest files that are read."""

from scheduler.model.errors import InputError

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 25 * MEGABYTE
MAX_LINES = 2_000_000
MAX_LINE_LENGTH = 500_000
MAX_COLUMNS = 1_000
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_SHEETS = 200
MAX_SHEET_ROWS = 250_000
# Rows times columns, up to the last cell that holds a value. The largest matrix has 4,080,204.
MAX_SHEET_CELLS = 5_000_000
MAX_RULES = 100_000
MAX_SHIFTS = 10_000
MAX_CHANGEOVERS = 250_000  # a matrix of 500 families


def check_size(size: int, filename: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{filename} is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit. "
            "Remove the columns and sheets that are not needed, or split it."
        )
