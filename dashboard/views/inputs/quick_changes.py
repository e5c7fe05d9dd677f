"""Changes that would take many cell edits. Each asks its questions and returns what it will do."""

from collections.abc import Callable

import streamlit as st

from dashboard.views.page import Page
from dashboard.workspace import table_edits
from dashboard.workspace.desk import Desk
from scheduler import InputError
from scheduler.model.names import natural_order

Action = Callable[[], None]


def show(page: Page) -> None:
    # A new key closes the popover after a change.
    key = f"quick-changes-{page.memory.get('quick changes made', 0)}"
    with st.popover("Quick changes", key=key), st.container(width=320):
        ask = CHANGES[st.radio("Change", list(CHANGES), label_visibility="collapsed")]
        try:
            action = ask(page.desk)
        except InputError as error:
            st.info(error.problems[0])
            return

        def apply() -> None:
            action()
            page.memory["quick changes made"] = page.memory.get("quick changes made", 0) + 1

        page.show_problems("quick-change")
        page.button("Make the change", apply, key="quick-change", type="primary")


def _choose_machine(desk: Desk) -> str:
    if not (machines := table_edits.machines_of(desk.state.matrix)):
        raise InputError("The table has no machine yet.")
    return st.selectbox("Machine", machines)


def _take_out(desk: Desk) -> Action:
    machine, state = _choose_machine(desk), desk.state
    return lambda: desk.change(
        matrix=table_edits.without_machine(state.matrix, machine),
        availability=table_edits.without_rules_for(state.table("availability"), "machine", machine),
    )


def _hold(desk: Desk) -> Action:
    desk.jobset()  # refuses a table with mistakes
    matrix = desk.state.matrix
    noun, routes = matrix[0][0], table_edits.routes_of(matrix)
    route = routes[st.selectbox(noun.capitalize(), routes)]
    steps = {matrix[row][1] or str(number): [row] for number, row in enumerate(route, 1)}
    step = st.selectbox(
        "Operation", ["", *steps], format_func=lambda name: name or f"All of the {noun}'s"
    )
    rows = steps.get(step, route)
    able = {machine for row in rows for machine in table_edits.able_machines(matrix, matrix[row])}
    machine = st.selectbox("Machine", sorted(able, key=natural_order))
    return lambda: desk.change(matrix=table_edits.held_to(matrix, dict.fromkeys(rows, machine)))


def _primary_only(desk: Desk) -> Action:
    desk.jobset()
    st.caption("Clears every time but the primary machine's.")
    return lambda: desk.change(matrix=table_edits.primary_only(desk.state.matrix))


def _add_machine(desk: Desk) -> Action:
    name = st.text_input("Name of the new machine")
    return lambda: desk.change(matrix=table_edits.with_machine(desk.state.matrix, name))


def _rename_machine(desk: Desk) -> Action:
    old, new, state = _choose_machine(desk), st.text_input("New name"), desk.state
    return lambda: desk.change(**table_edits.renaming(state.matrix, state.tables, old, new))


def _remove_job(desk: Desk) -> Action:
    job, state = st.selectbox("Job", desk.jobset().jobs), desk.state
    return lambda: desk.change(**table_edits.removing_job(state.matrix, state.tables, job))


CHANGES: dict[str, Callable[[Desk], Action]] = {
    "Take a machine out": _take_out,
    "Hold to one machine": _hold,
    "Use primary machines only": _primary_only,
    "Add a machine": _add_machine,
    "Rename a machine": _rename_machine,
    "Remove a job": _remove_job,
}
