"""Times a schedule's workbook beside plain XlsxWriter, and the calendar of many dated shift rows.

    python -m benchmarks.writing

The plant has due dates, shifts, changeovers and moves, so the workbook has every sheet. XlsxWriter
alone is given the finished cells, without formats: it is the floor for a workbook made with it.
Each runs in a process of its own, whose peak memory is measured on Linux.
"""

import io
import pickle
import resource
import time
from collections.abc import Callable
from datetime import timedelta
from multiprocessing import get_context
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.shops import START, generated_shop, with_changeovers, with_due_dates, with_shifts
from scheduler import Settings, solve
from scheduler.files import jobset_from_tables, schedule_workbook

SIZES = (1_000, 5_000, 20_000)
SHIFT_ROWS = (1_000, 10_000)


def apart(work: Callable[[Any], Any], given: Any) -> Any:
    """This process stays small, since a child inherits its parent's peak memory."""
    with get_context("spawn").Pool(1) as pool:
        return pool.apply(work, (given,))


def solved(size: int) -> bytes:
    plant = with_changeovers(with_shifts(with_due_dates(generated_shop(size), 2)), 8)
    settings = Settings(objective="lateness", time_limit=1, prove=False)
    return pickle.dumps(solve(plant, settings))


def cost_since(began: float) -> str:
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{time.perf_counter() - began:.1f} s, {megabytes:.0f} MB"


def ours(pickled: bytes) -> tuple[bytes, int, str]:
    result, began = pickle.loads(pickled), time.perf_counter()
    return schedule_workbook(result), result.late_jobs, cost_since(began)


def plain_xlsxwriter(workbook: bytes) -> tuple[int, str]:
    source = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    sheets = {name: source.get_sheet_by_name(name).to_python() for name in source.sheet_names}
    began = time.perf_counter()
    with xlsxwriter.Workbook(io.BytesIO()) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    cost = cost_since(began)
    return sum(len(row) - row.count("") for rows in sheets.values() for row in rows), cost


def seconds_for_shifts(rows: int) -> float:
    """From the table's text to a machine's calendar, with a row for each day."""
    days = (str(START.date() + timedelta(days=day)) for day in range(rows))
    shifts = [["machine", "days", "from", "to"], *(["", day, "06:00", "14:00"] for day in days)]
    matrix = [["job", "operation", "tool", "primary", "M1"], ["A", "1", "", "M1", "5"]]
    began = time.perf_counter()
    jobset_from_tables(matrix, {"shifts": shifts}, start=START).calendar_of("M1")
    return time.perf_counter() - began


def main() -> None:
    print("| Operations | Late orders | Cells | Workbook | Plain XlsxWriter |\n" + "|---" * 5 + "|")
    for size in SIZES:
        workbook, late, cost = apart(ours, apart(solved, size))
        cells, floor = apart(plain_xlsxwriter, workbook)
        print(f"| {size:,} | {late:,} | {cells:,} | {cost} | {floor} |", flush=True)
    print("\n| Dated shift rows | Reading, and the calendar |\n|---|---|")
    for rows in SHIFT_ROWS:
        print(f"| {rows:,} | {apart(seconds_for_shifts, rows):.2f} s |")


if __name__ == "__main__":
    main()
