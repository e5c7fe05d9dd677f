"""Changes that would take many cell edits. Each asks its questions and returns what it will do."""

from collections.abc import Callable

import streamlit as st

from dashboard.views.page import Page
from dashboard.workspace import table_edits
from dashboard.workspace.desk import Desk
from scheduler import InputError
from scheduler.model import edits
from scheduler.model.names import name_key, natural_order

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
    machine = _choose_machine(desk)

    def action() -> None:
        state, jobset = desk.state, desk.reading().jobset
        if jobset and name_key(machine) in map(name_key, jobset.machines):
            edits.without_machine(jobset, machine)  # names operations that would have no machine
        desk.change(
            matrix=table_edits.without_machine(state.matrix, machine),
            availability=table_edits.without_rules_for(state["availability"], "machine", machine),
        )

    return action


def _hold(desk: Desk) -> Action:
    jobset = desk.jobset()
    job = st.selectbox("Job", jobset.jobs)
    route = jobset.routes[job]
    name = st.selectbox(
        "Operation",
        ["", *(operation.name for operation in route)],
        format_func=lambda name: name or "All of the job's",
    )
    able = {m for op in route if name in ("", op.name) for m, _ in op.alternates}
    machine = st.selectbox("Machine", sorted(able, key=natural_order))
    return lambda: desk.change(
        **desk.tables_for(edits.hold_to_machine(jobset, job, machine, name or None))
    )


def _primary_only(desk: Desk) -> Action:
    jobset = desk.jobset()
    st.caption("Clears every time but the primary machine's.")
    return lambda: desk.change(**desk.tables_for(jobset.primary_only()))


def _add_machine(desk: Desk) -> Action:
    name = st.text_input("Name of the new machine")
    return lambda: desk.change(matrix=table_edits.with_machine(desk.state.matrix, name))


def _rename_machine(desk: Desk) -> Action:
    old, new = _choose_machine(desk), st.text_input("New name")

    def action() -> None:
        state = desk.state
        matrix, rules = table_edits.with_machine_renamed(
            state.matrix, state["availability"], old, new
        )
        desk.change(matrix=matrix, availability=rules)

    return action


def _remove_job(desk: Desk) -> Action:
    jobset = desk.jobset()
    job = st.selectbox("Job", jobset.jobs)
    rest = (operation for operation in jobset.operations if operation.job != job)
    return lambda: desk.change(**desk.tables_for(jobset.with_operations(rest)))


CHANGES: dict[str, Callable[[Desk], Action]] = {
    "Take a machine out": _take_out,
    "Hold to one machine": _hold,
    "Use primary machines only": _primary_only,
    "Add a machine": _add_machine,
    "Rename a machine": _rename_machine,
    "Remove a job": _remove_job,
}
