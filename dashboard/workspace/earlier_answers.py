"""Format 2 kept answers under a digest of the headers, so only a file can make them a recipe."""

from collections.abc import Iterator, Mapping
from hashlib import sha256
from typing import Any

from scheduler.files import SIDE_TABLES, Plant, Recipe, Remedy, load_plant
from scheduler.files.cells.headers.header import key_of
from scheduler.files.recipes.options import with_options_given

Answers = Mapping[str, Mapping[str, Any]]


def answered(
    answers: Answers, plant: Plant, table: str, name: str, data: bytes
) -> tuple[Plant, tuple[str, ...]]:
    """The file as it is read with its answers, and their keys. A sheet's leads to its columns'."""
    recipe, used = Recipe(), list[str]()
    while key := next((k for k in _keys(plant, table, data) if k in answers.keys() - used), ""):
        used.append(key)
        recipe = _with_answers(recipe, answers[key], plant)
        plant = load_plant(data, name, recipe, table)
    return plant, tuple(used)


def _keys(plant: Plant, table: str, data: bytes) -> Iterator[str]:
    if table in SIDE_TABLES:
        yield f"{table} {sha256(data.splitlines()[0]).hexdigest()[:16]}"
        return
    yield plant.key
    yield key_of(plant.sheets)
    for problem in plant.problems:
        yield key_of(remedy.value[0] for remedy in problem.remedies if remedy.edit == "sheet")


def _with_answers(recipe: Recipe, answers: Mapping[str, Any], plant: Plant) -> Recipe:
    said, columns = dict(answers), dict(answers.get("columns", {}))
    said.pop("columns", None)
    if sheet := said.pop("sheet", None):
        recipe = recipe.with_answer("jobset", "sheet", sheet)
    if (day_first := said.pop("day_first", None)) is not None:
        for mapped in plant.mapped:
            recipe = recipe.with_answer(mapped.table, "day_first", day_first)
    for option in said.pop("options", ()):
        name, _, value = option.removeprefix("--").partition(" ")
        if name == "column":
            field, _, columns[field] = value.removeprefix("'").removesuffix("'").partition("=")
        else:
            said[name] = value
    recipe, of_orders = with_options_given(recipe, columns, said)
    for remedy in of_orders:
        recipe = _for_its_table(remedy, plant).applied_to(recipe)
    return recipe


def _for_its_table(remedy: Remedy, plant: Plant) -> Remedy:
    """An order's column was named without its table."""
    tables = (each.table for each in plant.mapped if set(remedy.value) <= set(each.headers))
    return remedy._replace(table=next((t for t in tables if t in ("jobset", "orders")), "jobset"))
