"""Shapes that companies' exports have. Each makespan was found by exhaustive search."""

from pathlib import Path

import pytest

from scheduler import InputError, Settings, read_jobset, solve
from scheduler.files import SIDE_TABLES
from tests.plants import START

EXPORTS = Path(__file__).parents[1] / "fixtures/exports"
ASKED = [
    ("branches", {}, "Branch"),
    ("dates_as_machines", {}, "dates"),
    ("foreign_unit", {"columns": {"time": "Tempo (horas)"}, "shifts": "week"}, "horas"),
    ("id_beside_sequence", {}, "Sequence"),
    ("oven_loads", {}, "Orders per load"),
    ("fixed_time_flag", {}, "Fixed time"),
    ("quantity_units", {}, "UoM"),
    ("bare_rate", {}, "Rate"),
    ("row_per_component", {}, "Quantity"),
    ("status", {}, "Completed"),
    ("efficiency", {}, "Efficiency %"),
    ("outside_work", {}, "the time is missing"),
    ("jobs", {"shifts": "zero_to_zero"}, "00:00"),
    ("jobs", {"shifts": "dated_shifts_only"}, "shifts of"),
]
CLEAR = [
    ("jobs", {"changeovers": "changeover_list"}, 1530),
    ("jobs", {"shifts": "closed_rows"}, 10140),
    ("jobs", {"shifts": "break_rows"}, 3360),
    ("jobs", {"availability": "downtime_list"}, 2430),
    ("holiday_sheet", {}, 11580),
    ("jobs", {"shifts": "decimal_hours"}, 6030),
    ("jobs", {"shifts": "shift_headers"}, 10140),
    ("jobs", {"shifts": "shift_timestamps"}, 10140),
    ("jobs", {"shifts": "weekday_columns"}, 10140),
    ("quantity_header", {}, 5040),
    ("fractional_base", {"columns": {"base_quantity": "Base quantity"}}, 10080),
    ("orders_by_id", {"orders": "orders_by_id_orders"}, 5040),
    ("one_order", {}, 900),
    ("earliest_start", {}, 3420),
]


def read(name, options):
    files = {key: EXPORTS / f"{each}.csv" for key, each in options.items() if key in SIDE_TABLES}
    return read_jobset(next(EXPORTS.glob(f"{name}.*")), start=START, **options | files)


@pytest.mark.parametrize(("name", "options", "makespan"), CLEAR)
def test_it_is_read_rightly_and_again_by_its_recipe(name, options, makespan, tmp_path):
    jobset = read(name, options | {"save_recipe": tmp_path / "recipe.toml"})
    result = solve(jobset, Settings(generations=30, prove=False))
    assert (result.makespan, result.doubts) == (makespan, ())
    assert read(name, options | {"columns": {}, "recipe": tmp_path / "recipe.toml"}) == jobset


@pytest.mark.parametrize(("name", "options", "naming"), ASKED)
def test_what_is_unclear_is_asked(name, options, naming):
    try:
        said = solve(read(name, options), Settings(generations=1, prove=False)).doubts
    except InputError as error:
        said = error.problems
    assert naming in " ".join(said)
