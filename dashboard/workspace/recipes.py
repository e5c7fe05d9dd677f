"""The shop's recipes: finding the one for a file, and remembering one."""

from functools import lru_cache

from dashboard.workspace.state import KeptRecipe, State
from scheduler import InputError
from scheduler.files import FORMS, Recipe, parse_recipe, recipe_for, recipe_text

MOST_RECIPES = 50
LONGEST_RECIPE = 500_000  # bytes

read = lru_cache(maxsize=MOST_RECIPES)(parse_recipe)


def kept_for(state: State, table: str, name: str, data: bytes) -> KeptRecipe | None:
    """By the file's headers. Of two that fit alike, the later."""
    known = [each for each in reversed(state.recipes) if each.table == table]
    recipes = [read(each.text) for each in known]
    found = recipe_for(data, name, recipes, table)
    return known[recipes.index(found)] if found else None


def with_recipe(
    state: State, new: KeptRecipe, old: KeptRecipe | None = None
) -> tuple[KeptRecipe, ...]:
    """In place of the `old` one. The oldest makes room."""
    others = (each for each in state.recipes if each != old and each.text != new.text)
    return (*others, new)[-MOST_RECIPES:]


def recipe_in(name: str, data: bytes) -> Recipe:
    if len(data) > LONGEST_RECIPE:
        raise InputError(f"{name} is too large for a recipe, which has at most 500 kB.")
    try:
        return parse_recipe(data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(f"{name} is not a recipe, which is a TOML file in UTF-8.") from None


def uploaded(name: str, data: bytes) -> KeptRecipe:
    """It is for the first table that it reads."""
    recipe = recipe_in(name, data)
    if not (form := next((FORMS[n] for n in FORMS if recipe[n].columns), None)):
        raise InputError(f"{name} names no column, so no file could be recognised by it.")
    return KeptRecipe(name, form.name, recipe_text(recipe))
