"""A table's first rows, with a selector above each column for what it means."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard.views.frame import ASSETS
from dashboard.views.inputs.uploads.upload import JOBSET
from dashboard.views.page import Field, Page
from scheduler.files import CARRY, FORMS, IGNORE, MappedTable, Recipe
from scheduler.files.recipes.recipe import TIME_FIELDS, UNIT_NAMES

KEY = "mapping-columns"
ROWS_SHOWN = 3
LONGEST_CELL = 80
UNITS = [["", "Which unit?", ""], *([unit, f"in {unit}", ""] for unit in UNIT_NAMES)]

Edit = Callable[[Recipe], Recipe]

_columns = st.components.v2.component(
    "fms_mapping",
    html='<div class="fms-mapping-holder"></div>',
    css=(ASSETS / "mapping.css").read_text(encoding="utf-8"),
    js=(ASSETS / "mapping.js").read_text(encoding="utf-8"),
    isolate_styles=False,
)


@dataclass
class _Choices:
    """The browser sends all that were made in one table, and so many have been `taken`."""

    id: str = field(default_factory=lambda: secrets.token_hex(4))
    taken: int = 0


def show(page: Page, mapped: MappedTable, edit: Callable[[Edit], None]) -> None:
    form, place = FORMS[mapped.table], (mapped.table, mapped.sheet)
    memory = page.memory.setdefault("mapping", {})
    if memory.get("place") != place:
        memory.update(place=place, choices=_Choices())
    choices: _Choices = memory["choices"]

    def take(message: dict[str, Any] | None) -> None:
        if not message or message["id"] != choices.id:
            return
        new, choices.taken = message["choices"][choices.taken :], len(message["choices"])

        def edited(recipe: Recipe) -> Recipe:
            for kind, subject, value in new:
                change = recipe.with_unit if kind == "unit" else recipe.with_meaning
                recipe = change(mapped.table, subject, value)
            return recipe

        if new:
            edit(edited)

    # The key never changes, so that a selector keeps the keyboard.
    page.fields.setdefault(KEY, Field(KEY, None, lambda state: state.get("choices"), take))
    page.fields[KEY].write = take
    carry = [CARRY, "Carry", "It is shown with its order or operation, and changes nothing."]
    meanings = [
        ["", "Not read", ""],
        *[carry] * (form.name in (JOBSET, "orders") or CARRY in mapped.meanings),
        [IGNORE, "Ignore", "It is left out."],
        *([column.name, column.title, column.help] for column in form.columns),
    ]
    data = {
        **vars(choices),
        "description": f"The columns of the {form.title.lower()}",
        "meanings": meanings,
        "units": UNITS,
        "columns": page.cached(KEY, (mapped,), lambda: _described(mapped)),
    }
    _columns(key=KEY, data=data, on_choices_change=lambda: None)
    with st.container():
        page.show_problems(KEY)


def _described(mapped: MappedTable) -> list[dict[str, Any]]:
    """`later` is the next value that differs, for a column that begins empty or repeats itself."""
    units, rows, described = dict(mapped.units), mapped.rows, []
    if mapped.table == JOBSET:  # its set-ups and waits are in the unit of its times, unless said
        usual = next(filter(None, map(units.get, TIME_FIELDS)), "")
        units = {name: unit or usual for name, unit in units.items()}
    for at, (header, meaning) in enumerate(zip(mapped.headers, mapped.meanings, strict=True)):
        first = [row[at] for row in rows[:ROWS_SHOWN]]
        later = next((row[at] for row in rows if row[at] and row[at] not in first), "")
        unit = units.pop(meaning, None)  # one selector for a field, however many columns it has
        if unit is not None and FORMS[mapped.table].fields[meaning].kind != "time":
            is_a_number = (first[0] or later).replace(".", "", 1).isdigit()
            unit = unit if is_a_number else None
        *cells, later = (text[:LONGEST_CELL] for text in (*first, later))
        described.append(
            {"header": header, "meaning": meaning, "unit": unit, "cells": cells, "later": later}
        )
    return described
