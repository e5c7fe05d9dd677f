"""Replan from now: keep what has started, add what has happened, and plan the rest."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

import streamlit as st

from dashboard.running import work
from dashboard.views.inputs import own_shop
from dashboard.views.page import Page
from dashboard.views.progress import show_progress
from dashboard.views.results.runs import choose_run, show_comparison
from dashboard.views.results.shown import usable_clock
from dashboard.views.text import plain, with_unit
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Run
from scheduler import Clock, InputError, JobSet, Replan
from scheduler.model import edits, limits
from scheduler.model.names import natural_order
from scheduler.model.orders import Order
from scheduler.model.shop.availability import Kind
from scheduler.solving.replan import started_work

Event = Callable[[JobSet], JobSet]

USUAL_REPAIR = timedelta(hours=4)
RUSH_OUTWEIGHS = 3


def show(page: Page) -> None:
    desk = page.desk
    if not (runs := desk.runs()):
        st.caption("Once a schedule is under way, replan it here after a breakdown or a rush job.")
        return
    st.caption("Operations that started before now stay as they are. The rest are planned anew.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not (base := choose_run(page, "Schedule under way", runs)):
            return
        clock = usable_clock(page, base)
        now = _moment("Now", _usual_now(desk, base, clock), clock, key=f"now-{clock}")
        operations = base.result.schedule.operations
        started = sum(entry.start < now for entry in operations)
        st.caption(f"{started:,} of {len(operations):,} have started.")
    jobset = (desk.is_own(base) and desk.reading().jobset) or base.jobset
    happened = st.radio("What has happened?", list(EVENTS), horizontal=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        event = EVENTS[happened](jobset, now, clock)
        replan = partial(_replan, desk, base, now, event)
        press = partial(own_shop.asking_first, page, base.title, replan)
        page.button("Replan from now", press, key="replan", type="primary", disabled=desk.busy)
    with st.container():
        page.show_problems("replan")
        show_progress(page, "run")
    before, after = desk.run(desk.state.replan_run), desk.shown()
    if before and after and after.replan and before.number != after.number:
        st.subheader(f"{plain(before.title)} and its replan, {plain(after.title)}", anchor=False)
        show_comparison(page, before, after)


def _usual_now(desk: Desk, base: Run, clock: Clock | None) -> float:
    """That of the last replan, else the present quarter of an hour if the schedule spans it."""
    if desk.state.replan_run:
        return desk.state.replan_now
    present = datetime.now().replace(second=0, microsecond=0)
    now = clock.time_of(present.replace(minute=present.minute // 15 * 15)) if clock else 0
    return now if 0 < now < base.result.makespan else 0


def _moment(label: str, value: float, clock: Clock | None, **options: Any) -> float:
    """A date and time where there is a clock, else a number."""
    if not clock:
        return _number(label, value, **options)
    usual = clock.at(value)
    chosen = st.datetime_input(label, usual, clock.start, format="YYYY-MM-DD", width=190, **options)
    return clock.time_of(chosen or usual)


def _number(label: str, value: float, **options: Any) -> float:
    most = float(limits.MAX_TIME)
    number: float = st.number_input(
        label, 0.0, most, min(float(value), most), 1.0, "%g", width=130, **options
    )
    return number


def _breakdown(jobset: JobSet, now: float, clock: Clock | None) -> Event:
    resources: list[tuple[Kind, str]] = []
    resources += [("machine", name) for name in sorted(jobset.machines, key=natural_order)]
    resources += [("tool", name) for name in sorted(jobset.tools, key=natural_order)]
    kind, name = st.selectbox(
        "Machine or tool", resources, format_func=lambda pair: f"{pair[1]} ({pair[0]})", width=280
    )
    if clock:
        until = _moment("Down until", clock.time_of(clock.at(now) + USUAL_REPAIR), clock)
    else:
        until = now + _number(with_unit("Down for", jobset.unit), 10)

    def broken(jobset: JobSet) -> JobSet:
        if until <= now:
            raise InputError("The breakdown must end after now.")
        return edits.with_breakdown(jobset, kind, name, now, until)

    return broken


def _rush_job(jobset: JobSet, now: float, clock: Clock | None) -> Event:
    like = st.selectbox("With the operations of", jobset.jobs, width=200)
    name = st.text_input("Name of the rush job", placeholder="The next free one", width=160)
    if not jobset.has_due_dates:
        return lambda jobset: edits.with_rush_job(jobset, like, name, ready=now)
    quantity = _number("Quantity", jobset.order_of(like).quantity)
    # Without a due date and a weight of its own, least lateness would plan it last.
    due = _moment("Due", now, clock, help="Left at now, it is wanted as soon as possible.")
    heaviest = max(1, *(order.weight for order in jobset.orders))
    weight = _number("Weight", min(RUSH_OUTWEIGHS * heaviest, limits.MAX_WEIGHT))

    def rushed(jobset: JobSet) -> JobSet:
        job = name.strip() or edits.rush_name(jobset, like)
        order = Order(job, quantity=quantity, ready=now, due=due, weight=weight)
        return edits.with_order(jobset, order, like)

    return rushed


EVENTS: dict[str, Callable[[JobSet, float, Clock | None], Event]] = {
    "A breakdown": _breakdown,
    "A rush job": _rush_job,
    "Only my edits in the table": lambda *_: lambda jobset: jobset,
}


def _replan(desk: Desk, base: Run, now: float, event: Event, keep_shop: bool | None) -> None:
    if not desk.is_own(base):
        desk.restore(base.number, keep_shop)
    before = desk.jobset()
    jobset = event(before)
    started_work(jobset, Replan(base.result.schedule, now))  # refuses before the table changes
    tables = {} if jobset is before else desk.tables_for(jobset)
    desk.change(**tables, replan_run=base.number, replan_now=now)
    work.start_run(desk)
