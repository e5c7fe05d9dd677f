"""The search's settings, Run and Stop."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.running import work
from dashboard.views.page import Page
from dashboard.views.switch import open_result
from dashboard.views.text import bullets, plain
from dashboard.workspace.desk import Desk
from scheduler import InputError
from scheduler.analysis.wording import moment
from scheduler.model import limits
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, PAPER_GENERATIONS, suggested_settings

LONGEST_TIME_LIMIT = 86_400
OBJECTIVES = {"lateness": "Least lateness", "makespan": "Least makespan"}


def show(page: Page) -> None:
    desk = page.desk
    with st.container(gap="xsmall"):
        with st.container(key="numbers", horizontal=True, gap="xsmall", wrap=False):
            refused = _numbers(page)
        with st.container(gap="xsmall"):
            _objective(page)
            _replanning(page)
            messages = st.container()
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            run = st.container()
            with st.popover("More settings", key="more-settings"), st.container(width=260):
                refused += _more(page)
            if desk.busy:
                st.button("Stop", on_click=desk.stop)
    with messages:
        page.show_problems("run")
        if refused:
            st.error(bullets(refused), title="Mend this before you run")
    ready = not (refused or desk.mistakes())
    with run:
        page.button(
            "Run",
            # The press may have come with the edit that disables the button.
            lambda: _run(page) if ready else None,
            key="run",
            type="primary",
            width="stretch",
            disabled=desk.busy or not ready,
        )


def _run(page: Page) -> None:
    work.start_run(page.desk)
    open_result(page)


def _number(
    page: Page, name: str, label: str, value: float | None, step: float = 1.0, **options: Any
) -> tuple[str, ...]:
    """The field for a setting, and what is wrong with the number in it. That number stays there.

    The field has no limits of its own: the browser would keep a number beyond them to itself, and
    Run would use the one before. With a `placeholder`, it may be empty.
    """
    desk = page.desk
    typed: dict[str, Any] = page.cached(f"typed {name}", (value,), lambda: {name: value})

    def write(new: float | None) -> None:
        typed[name] = int(new) if new is not None and new.is_integer() else new
        if not _refusals(desk, typed):
            desk.set(settings=replace(desk.state.settings, **typed))

    key = page.field(name, typed[name], write)
    shown = None if typed[name] is None else float(typed[name])
    if "placeholder" in options:  # a field that is made with a value cannot be emptied
        st.session_state.setdefault(key, shown)
        shown = None
    st.number_input(label, value=shown, step=step, format="%g", key=key, **options)
    return _refusals(desk, typed)


def _refusals(desk: Desk, typed: dict[str, Any]) -> tuple[str, ...]:
    if typed.get("time_limit", 0) > LONGEST_TIME_LIMIT:
        return (f"The time limit is more than a day. Use {LONGEST_TIME_LIMIT:,} s at most.",)
    try:
        replace(desk.state.settings, **typed)
    except InputError as error:
        return error.problems
    return ()


def _numbers(page: Page) -> tuple[str, ...]:
    settings, jobset = page.desk.state.settings, page.desk.reading().jobset
    suggested = suggested_settings(jobset, settings.method) if jobset else settings
    population = settings.population or suggested.population or 10
    refused = _number(page, "population", "Population", population)
    if settings.method == "sos":
        generations = settings.generations or PAPER_GENERATIONS
        return refused + _number(page, "generations", "Generations", generations)
    most = None if settings.generations == limits.MAX_GENERATIONS else settings.generations
    refused += _number(page, "generations", "Generations", most, placeholder="No limit")
    seconds = settings.time_limit or DEFAULT_TIME_LIMIT
    return refused + _number(page, "time_limit", "Time limit (s)", seconds, step=5.0)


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


def _more(page: Page) -> tuple[str, ...]:
    desk, state = page.desk, page.desk.state
    local = state.settings.method != "sos"
    page.toggle(
        "Local search",
        local,
        lambda on: _switch_method(desk, on),
        help="Improves each schedule along its critical chain. Much better beyond about 20 "
        "operations. Off, the search is the paper's SOS alone.",
    )
    page.toggle(
        "Start from the last schedule",
        state.from_previous and local,
        lambda on: desk.set(from_previous=on),
        disabled=not local,
        help="Local search goes on from the schedule on the page, repaired to fit your edits. "
        "Adding an alternate then never gives a worse result.",
    )
    page.toggle(
        "Slow down to watch",
        state.paced,
        lambda on: desk.set(paced=on),
        help="Spreads a very fast run over about three seconds. The pauses are not counted "
        "in the solving time.",
    )
    about_seeds = "Where the random numbers start. Another seed searches another way."
    refused = _number(page, "seed", "Seed", state.settings.seed, help=about_seeds)
    st.caption(
        "The search keeps a **population** of schedules, and improves each once in every "
        "**generation**. Local search also ends at its **time limit**, or once proved optimal."
    )
    return refused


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
