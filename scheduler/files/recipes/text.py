"""A recipe as TOML that a person can edit."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from typing import Any

import tomli_w

from scheduler.files.recipes.forms import FORMS, SEVERAL, WEEK
from scheduler.files.recipes.recipe import (
    ANSWERS,
    UNIT_NAMES,
    Recipe,
    TableRecipe,
    check_name,
    check_word,
)
from scheduler.model.errors import InputError

_PREAMBLE = """\
# How FMS Scheduler reads an export. Each field under `columns` names its header; "" says that
# there is none. Of the other columns, those under `carry` are shown with their order or operation,
# and those under `ignore` are left out. Those under `idle` were empty or the same in every row.
# They, and any new one, are a doubt as soon as they may change the plan.

"""
_SHARING = (
    {"job", "operation"},
    {"machine", "time", "time_per_piece", "further_machine", "further_time"},
    {"time_unit", "setup_unit"},
    set(WEEK),
)
_DEFAULTS = vars(TableRecipe())


def recipe_text(recipe: Recipe) -> str:
    document: dict[str, Any] = (
        {"ignored_sheets": recipe.ignored_sheets} if recipe.ignored_sheets else {}
    )
    for name, table in {"jobset": TableRecipe(), **recipe.tables}.items():
        columns = {f: "".join(h) if len(h) < 2 else h for f, h in table.columns.items()}
        said = vars(table) | {"columns": columns}
        document[name] = {key: value for key, value in said.items() if value != _DEFAULTS[key]}
    return _PREAMBLE + tomli_w.dumps(document)


def parse_recipe(text: str) -> Recipe:
    """Raises `InputError`, with the line and the cause."""
    try:
        document = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        # Only the library's words say where it stopped, and for the last line they give no number.
        cause = str(error).replace("end of document", f"line {len(text.splitlines())}")
        raise InputError(f"The recipe is not valid TOML: {cause}.") from None
    with _at(text, "ignored_sheets"):
        ignored = _texts("ignored_sheets", document.pop("ignored_sheets", []))
    if not (document or ignored):
        raise InputError("The recipe is empty. Write one with --save-recipe.")
    return Recipe({name: _table(text, name, said) for name, said in document.items()}, ignored)


def _table(text: str, name: str, said: Any) -> TableRecipe:
    with _at(text, name):
        check_name(name, FORMS, "table")
        _check_section(name, said)
    values: dict[str, Any] = {}
    for key, value in said.items():
        with _at(text, name, key):
            if key == "ignored_sheets":
                raise InputError("ignored_sheets belongs above the first [section].")
            check_name(key, _DEFAULTS, "setting")
            if key in ("columns", "units"):
                _check_section(key, value)
            elif key in ("carry", "ignore", "idle", "steps"):
                value = _texts(key, value)
            elif key == "sheet":
                (value,) = _texts(key, value, several=False) or [None]
            else:
                check_word(key, value, ANSWERS.get(key, (True, False)))
        values[key] = value
    for key in {"columns", "units"}.intersection(values):
        for field, value in values[key].items():
            with _at(text, name, key, field):
                check_name(field, FORMS[name].fields, "field")
                if key == "units":
                    check_word(f"The unit of {field}", value, UNIT_NAMES)
                else:
                    values[key][field] = _texts(field, value, field in SEVERAL)
                    _check_own_column(field, values[key])
    return TableRecipe(**values)


def _check_own_column(field: str, columns: dict[str, Any]) -> None:
    """Only ids such as `J1_O1`, cells such as `M1:5`, units and weekdays are read twice."""
    for other in takewhile(field.__ne__, columns):
        both = set(columns[other]) & set(columns[field]) - {""}
        if both and not any({field, other} <= group for group in _SHARING):
            raise InputError(f"'{min(both)}' is both the {other} and the {field}. Assign it once.")


def _check_section(name: str, value: Any) -> None:
    if not isinstance(value, dict):
        raise InputError(
            f"{name} is a section, not a value. Put it in [brackets], on its own line."
        )


def _texts(name: str, value: Any, several: bool = True) -> tuple[str, ...]:
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str) for each in texts) or (texts[1:] and not several):
        what = "a list of texts" if several else "one text"
        raise InputError(f"{name} is {str(value)[:60]}. Give {what}, in quotation marks.")
    return tuple(texts) if any(texts) else ()


@contextmanager
def _at(text: str, *keys: str) -> Iterator[None]:
    """Names the line of a setting: the first of those that share most of its keys."""
    try:
        yield
    except InputError as error:
        section: list[str] = []
        depths = []
        for line in text.split("\n"):
            head = re.split("[=#]", line)[0]
            path = re.findall(r"[^\s.\[\]\"']+", head)
            if head.lstrip().startswith("["):
                section, path = path, []
            depths.append(sum([*section, *path][:n] == [*keys[:n]] for n in range(len(keys) + 1)))
        raise InputError(f"Line {depths.index(max(depths)) + 1} of the recipe: {error}") from None
