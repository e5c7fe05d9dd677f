"""The commands' options and the library's arguments, as edits of a recipe."""

from collections.abc import Mapping, Sequence
from typing import Any

from scheduler.files.recipes.forms import FORMS, JOBSET, ORDERS, SEVERAL
from scheduler.files.recipes.recipe import (
    ANSWERS,
    CARRY,
    IGNORE,
    UNIT_NAMES,
    Recipe,
    Remedy,
    check_name,
    check_word,
    header_key,
)
from scheduler.model.errors import InputError


def with_options_given(
    recipe: Recipe, columns: Mapping[str, str | Sequence[str]], said: Mapping[str, Any]
) -> tuple[Recipe, list[Remedy]]:
    """Also the columns that are named without a table, and may be the job set's or the orders'."""
    shared: list[Remedy] = []
    seen = set()
    for key, named in columns.items():
        table, _, field = key.rpartition(".")
        check_name(table or JOBSET.name, FORMS, "table")
        check_name(field, [*FORMS[table or JOBSET.name].fields, CARRY, IGNORE], "field")
        headers = tuple(filter(None, [named] if isinstance(named, str) else named))
        if headers[1:] and field not in (*SEVERAL, CARRY, IGNORE):
            raise InputError(f"The {field} is given twice. Keep one.")
        for header in headers:
            if (table, header_key(header)) in seen:
                raise InputError(f"Column '{header}' is assigned twice. Assign it once.")
            seen.add((table, header_key(header)))
        if not table and field in (CARRY, IGNORE):
            shared += (Remedy.column(field, header) for header in headers)
        elif not table and field in ORDERS.fields:
            shared.append(Remedy.column(field, *headers))
        else:
            recipe = Remedy.column(field, *headers, table=table or JOBSET.name).applied_to(recipe)
    for name, value in said.items():
        if name == "unit" and value is not None:
            check_word(name, value, UNIT_NAMES)
            recipe = recipe.with_unit(JOBSET.name, "time", value)
        elif value is not None:
            value = bool(value) if name == "per_piece" else value
            check_word(name, value, ANSWERS[name])
            recipe = recipe.with_answer(JOBSET.name, name, value)
    return recipe, shared
