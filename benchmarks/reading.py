"""Times reading beside pandas, and measures what a refusal costs.

    python -m benchmarks.reading

pandas only splits a file into cells, so it is a floor, not a rival: it finds no header and checks
nothing. Memory is measured on Linux and macOS.
"""

import io
import json
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import pandas as pd
import xlsxwriter

from benchmarks.shops import generated_shop
from scheduler import JobSet
from scheduler.files import (
    jobset_csv,
    jobset_from_tables,
    jobset_to_matrix,
    jobset_workbook,
    load_jobset,
    table_csv,
)
from scheduler.files.cells.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE

SIZES = (500, 1_000, 5_000, 20_000)
REPEATS = 3
HEADER = b"job,operation,tool,machine,time\n"

# A child inherits its parent's peak memory, so a small process starts the command and reports.
_MEASURE = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
megabytes = peak / (1024**2 if sys.platform == "darwin" else 1024)
print(json.dumps([done.returncode, time.perf_counter() - start, megabytes]))
"""


def best_seconds(work: Callable[[], object]) -> float:
    seconds = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def export_csv(jobset: JobSet) -> bytes:
    """With set-ups, quoted text and times that all differ, so that little is worked out once."""
    chance = random.Random(1)
    rows = (
        f"{op.job},{op.name}0,{op.tools[0]},{machine},{chance.choice([5, 10, 15, 30])},"
        f'{work + chance.random():.2f},"Step {op.name}, rough"\n'
        for op in jobset.operations
        for machine, work in op.alternates
    )
    return f"Order,Op,Tool,Work centre,Setup (min),Run (min),Description\n{''.join(rows)}".encode()


def reading_times(size: int) -> list[float]:
    jobset = generated_shop(size)
    text, workbook, matrix = jobset_csv(jobset), jobset_workbook(jobset), jobset_to_matrix(jobset)
    if not load_jobset(text, "shop.csv") == load_jobset(workbook, "shop.xlsx") == jobset:
        raise SystemExit(f"The job set of {size} operations did not read back equal.")
    works: list[Callable[[], object]] = [
        partial(load_jobset, text, "shop.csv"),
        lambda: pd.read_csv(io.BytesIO(text), dtype=str),
        partial(load_jobset, workbook, "shop.xlsx"),
        lambda: pd.read_excel(io.BytesIO(workbook), dtype=str, engine="calamine"),
        partial(load_jobset, table_csv(matrix), "matrix.csv"),
        partial(jobset_from_tables, matrix),
        partial(load_jobset, export_csv(jobset), "export.csv"),
    ]
    return [best_seconds(work) for work in works]


def oversize_files() -> Iterator[tuple[str, bytes]]:
    yield "A file over the size limit", HEADER * (MAX_FILE_BYTES // len(HEADER) + 1)
    rows = (b"J%d,%d,T1,M1,5\n" % divmod(index, 10) for index in range(1_000_000))
    yield "CSV of 1,000,000 operations", HEADER + b"".join(rows)
    machines = b"job,operation" + b"".join(b",M%d" % number for number in range(200)) + b"\n"
    rows = (b"J%d,1%s\n" % (job, b",12" * 200) for job in range(20_001))
    yield "Full matrix of 20,001 operations on 200 machines", machines + b"".join(rows)
    steps = b"job" + b"".join(b",Op %d machine,Op %d time" % (n, n) for n in range(1, 51)) + b"\n"
    rows = (b"J%d%s\n" % (job, b",M1,5" * 50) for job in range(20_000))
    yield "CSV of 1,000,000 steps across its rows", steps + b"".join(rows)
    yield "CSV with one line of 20 MB", HEADER + b"," * 20 * MEGABYTE
    yield "CSV of 20,000,000 empty lines", HEADER + b"\n" * 20_000_000
    yield (
        "Benchmark file of 1,000,000 operations",
        b"10000 1\n" + (b"100" + b" 1 1 5" * 100 + b"\n") * 10_000,
    )
    yield "Workbook of 100,000 operations", _workbook(100_000)
    yield "Workbook with a value in XFD1048576", _workbook(10, far_cell=True)
    bomb = io.BytesIO(_workbook(10))
    with zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2 * MAX_UNPACKED_BYTES))
    yield "Workbook that unpacks to 200 MB", bomb.getvalue()


def oversize_tables() -> Iterator[tuple[str, str, bytes]]:
    """Each with the option that takes it."""
    rows = (b"J%d,5\n" % job for job in range(1_000_000))
    yield "1,000,000 orders", "--orders", b"job,quantity\n" + b"".join(rows)
    rows = (b"F%d,F%d,5\n" % divmod(index, 1_000) for index in range(1_000_000))
    yield "1,000,000 changeovers", "--changeovers", b"from,to,time\n" + b"".join(rows)


def _workbook(operations: int, far_cell: bool = False) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER.decode().strip().split(","))
        for index in range(operations):
            sheet.write_row(index + 1, 0, [f"J{index // 10}", index % 10, "T1", "M1", 5])
        if far_cell:
            sheet.write("XFD1048576", "x")
    return data.getvalue()


def refusal_cost(data: bytes, option: str = "") -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        path.write_bytes(data)
        command = [sys.executable, "-m", "scheduler.cli", "solve", str(path)]
        if option:
            Path(folder, "jobs").write_bytes(HEADER + b"J0,1,T1,M1,5\n")
            command[-1:-1] = str(Path(folder, "jobs")), option
        report = subprocess.check_output([sys.executable, "-c", _MEASURE, *command])
    status, seconds, megabytes = json.loads(report)
    if status != 2:
        raise SystemExit(f"A file past the limits ended with status {status}, not a refusal.")
    return seconds, megabytes


def main() -> None:
    print(
        "| Operations | CSV | pandas | Workbook | pandas | Matrix CSV | Editor's table | Export |"
    )
    print("|---" * 8 + "|")
    for size in SIZES:
        print(f"| {size:,} |", *(f"{seconds:.3f} s |" for seconds in reading_times(size)))
    print("\n| Refused | Whole command | Peak memory |\n|---|---|---|")
    files = ((name, "", data) for name, data in oversize_files())
    for name, option, data in chain(files, oversize_tables()):
        seconds, megabytes = refusal_cost(data, option)
        print(f"| {name} | {seconds:.2f} s | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main()
