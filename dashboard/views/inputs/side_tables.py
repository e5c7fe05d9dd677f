"""The Orders and Shop tabs. Each table's grid, upload and download follow from its declaration."""

from collections.abc import Iterable, Sequence
from functools import partial

import streamlit as st

from dashboard.views.downloads import download
from dashboard.views.inputs import clock
from dashboard.views.inputs.grid.component import show_grid, show_mistakes
from dashboard.views.inputs.grid.forms import Form, Pairs, Rows
from dashboard.views.inputs.uploads import loading, mapping, recipe_list
from dashboard.views.inputs.uploads.field import file_field
from dashboard.views.page import Page
from dashboard.views.text import file_stem
from dashboard.workspace import shop_edits, table_edits
from dashboard.workspace.state import State, notices_of
from scheduler.files import SIDE_TABLES, Message, Table, table_csv
from scheduler.model.names import Spellings, natural_order
from scheduler.model.shop.tables import SideTable

SHOP_GRID_HEIGHT = 300
MOST_IN_A_MATRIX = 100
MOST_CHOICES = 500
ROWS = "Rows"
CARGOES = {"Matrix for parts": ("part", ""), "Matrix for tools": ("tool",)}


def show_orders(page: Page, height: int) -> None:
    table = SIDE_TABLES["orders"]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if table_edits.filled_rows(page.desk.state.table("orders")):
            clock.show_fields(page)
        else:
            example = f"There are no orders yet. For example, a row could say: *{table.example}*"
            st.caption(example, help=table.help, width="stretch")
            if not table_edits.is_by_part(page.desk.state.matrix):
                page.button("List the jobs", partial(_list_jobs, page), key="list-jobs")
        _files(page, table)
    _grid(page, table, _rows(page, table), height)


def _list_jobs(page: Page) -> None:
    header = SIDE_TABLES["orders"].header
    jobs = table_edits.routes_of(page.desk.state.matrix)
    page.desk.change(orders=[header, *([job] + [""] * (len(header) - 1) for job in jobs)])


def show_shop(page: Page, mistakes: Sequence[str]) -> list[str]:
    """A table's mistakes stand below it. Returns the others."""
    others = list(mistakes)
    # Clearing a table's last row does not fold it away.
    unfolded: set[str] = page.cached("unfolded", (page.desk.state.source,), set)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        clock.show_fields(page)
    for table in SIDE_TABLES.values():
        if table.name == "orders":
            continue
        count = table_edits.filled_rows(page.desk.state.table(table.name))
        if count:
            unfolded.add(table.name)
        title = f"{table.title} ({count:,})" if count else f"{table.title} :gray[· none]"
        # One that reported its state would be replaced with each new title, under the typing hand.
        with st.expander(title, expanded=table.name in unfolded, key=f"shop-{table.name}"):
            _shop_table(page, table)
            if not count:  # below the grid, which then does not move when this goes
                st.caption(f"This table is empty. For example, rows could say: *{table.example}*")
            own = [p for p in others if Message.of(p).table == table.name]
            others = [mistake for mistake in others if mistake not in own]
            show_mistakes(own)
    recipe_list.show(page)
    return others


def _shop_table(page: Page, table: SideTable) -> None:
    form: Form = _rows(page, table)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if table.name == "shifts":
            _patterns(page)
        elif table.name in ("changeovers", "moves"):
            form = _chosen_matrix(page, table) or form
        st.space("stretch")
        _files(page, table)
    _grid(page, table, form, SHOP_GRID_HEIGHT)


def _patterns(page: Page) -> None:
    for name, hours in shop_edits.SHIFT_PATTERNS.items():
        page.button(
            name,
            partial(_use_pattern, page, name),
            key=f"pattern-{len(hours)}",
            help="Monday to Friday, " + ", ".join(f"{start} to {end}" for start, end in hours),
        )


def _use_pattern(page: Page, name: str) -> None:
    state = page.desk.state
    page.desk.change(
        shifts=shop_edits.with_pattern(state.table("shifts"), name),
        start=state.start or shop_edits.suggested_start(state.tables),
    )


def _chosen_matrix(page: Page, table: SideTable) -> Pairs | None:
    state = page.desk.state
    rows = state.table(table.name)[1:]
    if table.name == "moves":
        owners, names = CARGOES, _machines(state)
    else:
        machines = _distinct([*_machines(state), *(row[0] for row in rows)])
        owners = {"Matrix for all machines": ("",)}
        owners |= {f"Matrix for {machine}": (machine,) for machine in machines}
        names = _families(page)
    names = _distinct([*names, *(name for row in rows for name in row[1:3])])
    if len(names) > MOST_IN_A_MATRIX:
        st.caption(f"With more than {MOST_IN_A_MATRIX} names there is no matrix.", width="content")
        return None
    label = f"Show {table.name} as"
    options = [ROWS, *owners]
    chosen = page.memory[label] if page.memory.get(label) in options else ROWS
    st.selectbox(
        label,
        options,
        options.index(chosen),
        format_func=lambda option: "Rows (or choose a matrix)" if option == ROWS else option,
        key=page.field(label, chosen, lambda option: page.memory.update({label: option})),
        label_visibility="collapsed",
        width=240,
    )
    return None if chosen == ROWS else Pairs(table.name, owners[chosen], ("", *names))


def _rows(page: Page, table: SideTable) -> Rows:
    """With the names that each column may hold, for the grid to offer."""
    state = page.desk.state
    routes = list(table_edits.routes_of(state.matrix))
    choices = {}
    for column in table.columns:
        holds = column.field or column.name
        if holds in table_edits.MACHINE_FIELDS:
            names = _machines(state)
        elif holds in ("from_family", "to_family", "set_up_for"):
            names = _families(page)
        elif holds == "name":
            names = [*_machines(state), *_distinct(table_edits.cells_of(state.matrix, "tool"))]
        else:
            names = routes if holds == state.matrix[0][0] else []
        choices[column.name] = names[:MOST_CHOICES]
    return Rows(table.name, choices)


def _machines(state: State) -> list[str]:
    return list(filter(None, table_edits.machines_of(state.matrix)))


def _families(page: Page) -> list[str]:
    """Those of the last tables that could be read, so that a typing mistake moves no row."""
    if jobset := page.desk.reading().jobset:
        page.memory["families"] = _distinct(map(jobset.family_of, jobset.operations))
    families: list[str] = page.memory.get("families", [])
    return families


def _distinct(names: Iterable[str]) -> list[str]:
    return sorted(set(map(Spellings(), names)) - {""}, key=natural_order)


def _grid(page: Page, table: SideTable, form: Form, height: int) -> None:
    def paste(block: Table, row: int) -> None:
        plant, state = loading.pasted(table.name, block), page.desk.state
        rows, now = plant.tables[table.name][1:], Rows(table.name).shown(state.table(table.name))
        if isinstance(form, Pairs):
            pasted = shop_edits.with_pairs(now, rows, form.owner)
        else:
            pasted = table_edits.with_rows_at(now, row, rows)
        said = dict.fromkeys(state.notices + notices_of(plant.notices, plant.doubts, table.name))
        page.desk.change(**{table.name: pasted}, notices=tuple(said))

    page.show_problems(f"Upload {table.name}", "The file was not loaded")
    show_grid(page, form, table.title, paste, height, fits=table.name != "orders")


def _files(page: Page, table: SideTable) -> None:
    state = page.desk.state
    rows = state.table(table.name)
    file_field(page, f"Upload {table.name}", partial(loading.load, page, table.name))
    mapping.link(page, table.name, f"Upload {table.name}")
    name = f"{file_stem(state.title)}-{table.name}.csv"
    download(f"Download {table.name}", lambda: table_csv(rows), name)
