"""The kept runs: name, restore and delete them, and set two side by side."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.charts.convergence import Curve, convergence_overlay
from dashboard.charts.gantt.chart import gantt
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.views.chart import show_chart
from dashboard.views.inputs import own_shop
from dashboard.views.page import Page
from dashboard.views.results.chart_controls import view_of
from dashboard.views.results.details import show_figures
from dashboard.views.results.shown import facts, is_current, timed
from dashboard.views.text import METHOD_NAMES, bullets, plain
from dashboard.workspace.store import Run, RunSummary
from scheduler import Schedule
from scheduler.analysis.clocks import with_clock
from scheduler.analysis.comparison import moved_operations, moved_orders, schedule_change
from scheduler.analysis.differences import describe_edits
from scheduler.analysis.studies import Attempt, Credit, credit_at_once
from scheduler.analysis.wording import unit_of
from scheduler.model import limits
from scheduler.model.times import format_length

MOST_LINES = 200
LINES_WITHOUT_SCROLLING = 8


def show(page: Page) -> None:
    runs = page.desk.runs()
    if not runs:
        st.caption("Every run is kept here, to be named, compared and restored.")
        return
    table = pd.DataFrame([_row(run) for run in runs]).dropna(axis="columns", how="all")
    show_figures(table, "The kept runs, newest first")
    _manage(page, runs)
    st.subheader("Two runs side by side", anchor=False)
    if len(runs) < 2:
        st.caption("Change something and run again, and the two runs are compared here.")
        return
    origin, newest = runs[0].origin, page.desk.run(runs[0].number)
    base = page.desk.state.replan_run if newest and newest.replan else origin.compared_with
    likeness = [(run.number == base, run.origin.source == origin.source) for run in runs[1:]]
    earlier = 1 + likeness.index(max(likeness))
    with st.container(horizontal=True):
        before, after = choose_run(page, "Before", runs, earlier), choose_run(page, "After", runs)
    if before and after:
        show_comparison(page, before, after)


def _row(run: RunSummary) -> dict[str, object]:
    bound = run.lateness_bound if run.objective == "lateness" else run.lower_bound
    return {
        "run": run.title,
        "late orders": run.late_jobs,
        "lateness": None if run.lateness is None else format_length(run.lateness, run.unit),
        "makespan": format_length(run.makespan, run.unit),
        f"no {run.objective} below": format_length(bound, run.unit, down=True),
        "job set": run.origin.title,
        "size": run.description,
        "found by": METHOD_NAMES.get(run.method, run.method).removeprefix("the "),
        "when": f"{run.created.astimezone():%Y-%m-%d %H:%M}",
    }


def _figure(run: RunSummary) -> str:
    if run.objective == "lateness" and run.lateness is not None:
        return f"{run.late_jobs} late, lateness {format_length(run.lateness, run.unit)}"
    return f"makespan {format_length(run.makespan, run.unit)}"


def choose_run(page: Page, label: str, runs: Sequence[RunSummary], index: int = 0) -> Run | None:
    """A new run starts the choice afresh; renaming one does not."""
    titles = {run.number: f"{run.title} ({_figure(run)})" for run in runs}
    if len(set(titles.values())) < len(titles):
        titles = {n: f"{n}: {title}" for n, title in titles.items()}
    newest, chosen = page.memory.get(label, (None, None))
    if newest != runs[0].number or chosen not in titles:
        chosen = runs[index].number
    key = page.field(
        label,
        (chosen, titles),
        write=lambda choice: page.memory.update({label: (runs[0].number, choice[0])}),
        read=lambda choice: (choice, titles),
    )
    st.selectbox(label, titles, list(titles).index(chosen), titles.__getitem__, key, width=280)
    return page.desk.run(chosen)


def _manage(page: Page, runs: Sequence[RunSummary]) -> None:
    desk = page.desk
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not (run := choose_run(page, "Kept run", runs)):
            return
        st.text_input(
            "Name",
            run.name,
            max_chars=limits.MAX_NAME_LENGTH,
            placeholder="Name it to keep it for good",
            width=190,
            key=page.field(
                f"name-{run.number}", run.name, lambda name: desk.rename(run.number, name)
            ),
        )
        restore = partial(own_shop.asking_first, page, run.title, partial(desk.restore, run.number))
        page.button("Restore", restore, key="restore")
        with st.popover("Delete", key=f"delete-{run.number}"):
            st.markdown(f"Delete {plain(run.title)}? This cannot be undone.")
            page.button("Delete for good", lambda: desk.delete(run.number), key="delete")
    page.show_problems("restore")
    page.show_problems(f"name-{run.number}")
    if desk.state.shown == run.number and is_current(page, run):
        st.caption(f"{plain(run.title)} is the run that is shown, with its table.")


def show_comparison(page: Page, before: Run, after: Run) -> None:
    credit = _credit(page, before, after)
    before, after = timed(page, before, "before"), timed(page, after, "after")
    new, objective = after.result.schedule, after.result.objective
    inputs = *facts(before), *facts(after)
    old, edits, orders, moves = page.cached(
        "differences", inputs, lambda: _differences(before.result.schedule, new)
    )
    st.markdown(f"**{plain(schedule_change(old, new, objective))}**")
    st.caption(plain(credit.sentence))
    edited, moved = st.columns(2)
    with edited:
        _listing("What was edited", edits, "Nothing: the job set is the same.")
        if new.jobset.has_due_dates:
            _listing(
                "What it means for the orders", orders, "None that is in both is more or less late."
            )
    with moved:
        _listing("What moved", moves, "No operation that is in both runs.")
    clock = old.jobset.clock and after.clock
    if bool(old.jobset.clock) != bool(after.clock):
        st.caption("Only one of the runs has a start. Each is drawn from its own 0.")
    drawn = view_of(page, new)
    view = GanttView(numbered=drawn.numbered, hide_closed=drawn.hide_closed)
    panels = Panel(old, before.title, before.replan), Panel(new, after.title, after.replan)
    draw = partial(gantt, panels, view, clock, revision=f"{before.number} {after.number}")
    show_chart(page, "pair", "The two Gantt charts on one time axis", draw, inputs)
    st.caption("Faded operations did not move.")
    curves = [
        Curve(run.title, run.result.history, unit_of(run.jobset))
        for run in (before, after)
        if run.result.objective == objective
    ]
    description = f"The two runs' best {objective} by generation"
    show_chart(page, "overlay", description, partial(convergence_overlay, curves, objective))


def _credit(page: Page, before: Run, after: Run) -> Credit:
    """How much of the difference the edit has earned. Only a run's own pair gets a search."""
    desk = page.desk
    searched = desk.credit(after) if after.origin.compared_with == before.number else None
    attempts = [Attempt(run.result, run.settings, run.replan) for run in (before, after)]
    return searched or page.cached("credit", tuple(attempts), lambda: credit_at_once(*attempts))


def _differences(old: Schedule, new: Schedule) -> tuple[Schedule, list[str], list[str], list[str]]:
    """The earlier schedule as it is compared, the edits, and the moves of orders and operations."""
    if not (edits := describe_edits(old.jobset, new.jobset)):  # then the clock is only for show
        old = with_clock(old, new.jobset.clock)
    orders = moved_orders(old, new) if new.jobset.has_due_dates else []
    return old, edits, orders, [move.sentence for move in moved_operations(old, new)]


def _listing(title: str, lines: Sequence[str], if_none: str) -> None:
    st.markdown(f"**{title}**" + (f" ({len(lines):,})" if lines else ""))
    if not lines:
        st.caption(if_none)
        return
    with st.container(height=220 if len(lines) > LINES_WITHOUT_SCROLLING else "content"):
        st.markdown(bullets(lines, MOST_LINES))
