"""The tiny plants in `fixtures/plants`: four jobs of three operations, with proved optima."""

from datetime import datetime
from pathlib import Path

from scheduler import read_jobset

PLANTS = Path(__file__).parent / "fixtures/plants"
START = datetime(2027, 3, 1, 6)


def table_files(folder):
    return {path.stem: path for path in (PLANTS / folder).iterdir() if path.stem != "jobset"}


def plant(folder):
    return read_jobset(PLANTS / folder / "jobset.csv", start=START, **table_files(folder))
