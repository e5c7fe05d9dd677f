"""The search's settings, Run and Stop."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.running import work
from dashboard.views.page import Page
from dashboard.views.switch import open_result
from dashboard.views.text import plain
from dashboard.workspace.desk import Desk
from scheduler.analysis.wording import moment
from scheduler.model import limits
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, suggested_settings

LONGEST_TIME_LIMIT = 86_400.0
OBJECTIVES = {"lateness": "Least lateness", "makespan": "Least makespan"}


def show(page: Page) -> None:
    desk = page.desk
    with st.container(gap="xsmall"):
        _numbers(page)
        with st.container(gap="xsmall"):
            _objective(page)
            _replanning(page)
            page.show_problems("run")
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            page.button(
                "Run",
                lambda: _run(page),
                key="run",
                type="primary",
                width="stretch",
                disabled=desk.busy or bool(desk.mistakes()),
            )
            with st.popover("More settings", key="more-settings"), st.container(width=260):
                _more(page)
            if desk.busy:
                st.button("Stop", on_click=work.stop, args=(desk,))


def _run(page: Page) -> None:
    if not page.desk.mistakes():
        work.start_run(page.desk)
        open_result(page)


def _setting(page: Page, name: str, value: float) -> dict[str, Any]:
    """The arguments that tie a number field to one of the settings."""

    def write(new: Any) -> None:
        page.desk.set(settings=replace(page.desk.state.settings, **{name: new}))

    return {"value": value, "key": page.field(name, value, write)}


def _numbers(page: Page) -> None:
    settings = page.desk.state.settings
    jobset = page.desk.reading().jobset
    suggested = suggested_settings(jobset, settings.method) if jobset else settings
    local = settings.method != "sos"
    row = st.container(key="numbers", horizontal=True, gap="xsmall", wrap=False)
    row.number_input(
        "Population",
        limits.MIN_POPULATION,
        limits.MAX_POPULATION,
        **_setting(page, "population", settings.population or suggested.population or 10),
    )
    row.number_input(
        "Generations",
        1,
        limits.MAX_GENERATIONS,
        **_setting(page, "generations", settings.generations or limits.MAX_GENERATIONS),
    )
    if local:
        seconds = float(settings.time_limit or DEFAULT_TIME_LIMIT)
        row.number_input(
            "Time limit (s)",
            min(0.1, seconds),
            max(LONGEST_TIME_LIMIT, seconds),
            step=5.0,
            format="%g",
            **_setting(page, "time_limit", seconds),
        )


def _objective(page: Page) -> None:
    desk, jobset = page.desk, page.desk.reading().jobset
    if jobset and jobset.has_due_dates:
        by_itself = desk.state.chosen_objective is None
        st.segmented_control(
            "There are due dates, so the search seeks" if by_itself else "The search seeks",
            OBJECTIVES,
            default=desk.objective,
            required=True,
            format_func=OBJECTIVES.__getitem__,
            width="stretch",
            key=page.field("objective", desk.objective, lambda new: desk.set(chosen_objective=new)),
        )


def _switch(
    page: Page, label: str, value: bool, write: Callable[[bool], None], **options: Any
) -> None:
    st.toggle(label, value, key=page.field(label, value, write), **options)


def _more(page: Page) -> None:
    desk, state = page.desk, page.desk.state
    local = state.settings.method != "sos"
    _switch(
        page,
        "Local search",
        local,
        lambda on: _switch_method(desk, on),
        help="Improves each schedule along its critical chain. Much better beyond about 20 "
        "operations. Off, the search is the paper's SOS alone.",
    )
    _switch(
        page,
        "Start from the last schedule",
        state.from_previous and local,
        lambda on: desk.set(from_previous=on),
        disabled=not local,
        help="Local search goes on from the schedule on the page, repaired to fit your edits. "
        "Adding an alternate then never gives a worse result.",
    )
    _switch(
        page,
        "Slow down to watch",
        state.paced,
        lambda on: desk.set(paced=on),
        help="Spreads a very fast run over about three seconds. The pauses are not counted "
        "in the solving time.",
    )
    st.number_input(
        "Seed",
        0,
        limits.MAX_SEED,
        help="Where the random numbers start. Another seed searches another way.",
        **_setting(page, "seed", state.settings.seed),
    )
    st.caption(
        "The search keeps a **population** of schedules, and improves each once in every "
        "**generation**. Local search also ends at its **time limit**, or once proved optimal."
    )


def _switch_method(desk: Desk, local_search: bool) -> None:
    """Numbers that were only suggestions follow the method. Typed ones stay."""
    before, jobset = desk.state.settings, desk.reading().jobset
    after = replace(before, method="hybrid" if local_search else "sos")
    if jobset:
        old, new = (suggested_settings(jobset, each.method) for each in (before, after))
        if before.population == old.population:
            after = replace(after, population=new.population)
        if before.generations == old.generations:
            after = replace(after, generations=new.generations)
    desk.set(settings=after)


def _replanning(page: Page) -> None:
    desk = page.desk
    if base := desk.run(desk.state.replan_run):
        now = moment(base.jobset, desk.state.replan_now)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.container().markdown(f"What {plain(base.title)} started before {now} stays fixed.")
            end = partial(desk.change, replan_run=None)
            page.button(":primary[Plan from 0]", end, key="end-replan", type="tertiary")
