"""Puts a table on the page, to be edited as in a spreadsheet."""

import json
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import js_lib_tabulator
import streamlit as st

from dashboard.views.frame import ASSETS, served
from dashboard.views.inputs.grid.forms import Form, ShownTable
from dashboard.views.inputs.grid.receiver import Parcel, Receiver
from dashboard.views.page import Field, Page
from dashboard.views.text import bullets
from dashboard.workspace import table_edits
from scheduler import InputError
from scheduler.files import Message, Table
from scheduler.model.limits import MAX_MACHINES

TABULATOR_FOLDER = Path(js_lib_tabulator.__file__).parent / "static/tabulator"
SCRIPTS = ("draft", "clipboard", "view", "tools", "input", "sheet")
IMPORT = re.compile(r"^import .*;$", re.MULTILINE)  # Streamlit takes one module, so they are joined
MOST_COLUMNS = 2 * MAX_MACHINES

_grid = st.components.v2.component(
    "fms_grid",
    html='<div class="fms-grid-holder"></div>',
    css=(ASSETS / "grid/grid.css").read_text(encoding="utf-8"),
    js="".join(IMPORT.sub("", (ASSETS / f"grid/{name}.js").read_text("utf-8")) for name in SCRIPTS),
    isolate_styles=False,
)

Paste = Callable[[Table, int], None]


def show_grid(
    page: Page, form: Form, description: str, paste: Paste, height: int, *, fits: bool = False
) -> None:
    """`paste` gets a block that begins with a header, and the row at which it was pasted.

    With `fits`, the grid is no taller than its rows.
    """
    desk, key = page.desk, f"grid-{form.id}"
    receiver: Receiver = page.memory.setdefault(key, Receiver())

    def table() -> Table:
        return desk.state.table(form.name)

    def take(message: Parcel | None) -> None:
        refusals: list[str] = []
        for edit, before, after in receiver.new_edits(message, table) if message else ():
            try:
                match edit.get("action"):
                    case "undo":
                        desk.undo()
                    case "redo":
                        desk.redo()
                    case "rename":
                        state = desk.state
                        names = edit["old"], edit["new"]
                        desk.change(**table_edits.renaming(state.matrix, state.tables, *names))
                    case "paste":
                        paste(edit["block"], edit["row"])
                    case _:
                        desk.edit(form.name, before, after)
            except InputError as error:
                refusals += error.problems
        if refusals:
            raise InputError(refusals)

    # The key never changes, so that the grid keeps the keyboard while its table does.
    page.fields.setdefault(key, Field(key, None, lambda state: state.get("edits"), take))
    page.fields[key].write = take
    name, version = receiver.offer(form, table())
    data = {
        "id": f"{desk.id} {key}",
        "subject": desk.state.source,
        "description": description,
        "library": served(page, "tabulator", TABULATOR_FOLDER),
        "receiver": receiver.id,
        "taken": {"chain": receiver.chain, "count": receiver.taken},
        "version": name,
        "table": page.cached(key, (name,), lambda: json.dumps(version.view, separators=(",", ":"))),
        "columns": [heading._asdict() for heading in form.headings(version.view)],
        "spare": [heading._asdict() for heading in form.spare],
        "mostColumns": MOST_COLUMNS,
        "pinned": form.pinned,
        "closed": form.closed,
        "marks": _marks(version, desk.reading().problems),
        "height": height,
        "fits": fits,
    }
    _grid(key=key, data=data, on_edits_change=lambda: None)
    with st.container():
        page.show_problems(key)


def show_mistakes(mistakes: Iterable[str]) -> None:
    """What is asked as a question is no mistake."""
    if lines := [each for each in map(Message.of, mistakes) if not each.needs]:
        st.error(bullets(lines), title="Mend this before you run")


def _marks(shown: ShownTable, problems: tuple[str, ...]) -> list[dict[str, Any]]:
    marks = []
    for problem in map(Message.of, problems):
        is_here = problem.table == shown.form.name and 0 < problem.row < len(shown.table)
        if is_here and not problem.needs:
            row, column = shown.form.place(shown, problem.row, problem.column)
            if row:
                marks.append({"row": row, "column": column, "message": str(problem)})
    return marks
