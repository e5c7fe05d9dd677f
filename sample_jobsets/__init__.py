"""Sample job sets. README.md in this folder gives their sources."""

from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent


class Sample(NamedTuple):
    title: str
    path: Path
    description: str


SAMPLES = (
    *(
        Sample(
            f"Paper job set {number}",
            _FOLDER / f"jobset_{number:02}.csv",
            f"Job set {number} of Sivarami Reddy et al. (2021), on four machines and four tools.",
        )
        for number in range(1, 11)
    ),
    Sample(
        "Pump cell (invented)",
        _FOLDER / "pump_cell.csv",
        "An invented day of pump parts: 60 operations, with times in minutes.",
    ),
    Sample(
        "Gearbox shop (invented)",
        _FOLDER / "gearbox_shop.csv",
        "An invented order book of gearbox parts: 300 operations, with times in minutes.",
    ),
    Sample(
        "Valve cell with downtime (invented)",
        _FOLDER / "valve_cell.xlsx",
        "A small invented workbook with ready times, downtime, a second copy of a tool, and "
        "operations that hold two tools.",
    ),
    Sample(
        "Machine shop week (invented)",
        _FOLDER / "machine_shop.xlsx",
        "An invented week of 23 orders with due dates, shifts, changeovers, moves and an assembly. "
        "It has every table, so it serves as a template.",
    ),
)
