"""Replan from now: keep what has started, add what has happened, and plan the rest."""

from collections.abc import Callable

import streamlit as st

from dashboard.running import work
from dashboard.views.page import Page
from dashboard.views.progress import show_progress
from dashboard.views.results.runs import choose_run, show_comparison
from dashboard.views.results.schedule import usable_clock
from dashboard.views.text import plain
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Run
from scheduler import JobSet, Replan
from scheduler.model import edits, limits
from scheduler.model.names import natural_order
from scheduler.model.shop.availability import Kind
from scheduler.solving.replan import started_work

Event = Callable[[JobSet], JobSet]


def show(page: Page) -> None:
    desk = page.desk
    if not (runs := desk.runs()):
        st.caption("Once a schedule is under way, replan it here after a breakdown or a rush job.")
        return
    st.caption("Operations that started before now stay as they are. The rest are planned anew.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not (base := choose_run(page, "Schedule under way", runs)):
            return
        now = _time("Now", desk.state.replan_now if desk.state.replan_run else 0, "now")
        _started(page, base, now)
    same_source = desk.source_of(base.number) == desk.state.title
    jobset = (same_source and desk.reading().jobset) or base.jobset
    happened = st.radio("What has happened?", list(EVENTS), horizontal=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        event = EVENTS[happened](jobset, now)
        page.button(
            "Replan from now",
            lambda: _replan(desk, base, now, event),
            key="replan",
            type="primary",
            disabled=desk.busy,
        )
    with st.container():
        page.show_problems("replan")
        show_progress(page, "run")
    before, after = desk.run(desk.state.replan_run), desk.shown()
    if before and after and after.replan and before.number != after.number:
        st.subheader(f"{plain(before.title)} and its replan, {plain(after.title)}", anchor=False)
        show_comparison(page, before, after)


def _time(label: str, value: float, key: str | None = None) -> float:
    most = float(limits.MAX_TIME)
    return st.number_input(label, 0.0, most, min(float(value), most), 1.0, "%g", key, width=160)


def _started(page: Page, base: Run, now: float) -> None:
    operations = base.result.schedule.operations
    text = f"{sum(entry.start < now for entry in operations):,} of {len(operations):,} have started"
    if (clock := usable_clock(page, base)) and now <= base.result.makespan:
        text += f" by {clock.at(now):%Y-%m-%d %H:%M}"
    st.caption(f"{text}.")


def _breakdown(jobset: JobSet, now: float) -> Event:
    resources: list[tuple[Kind, str]] = []
    resources += [("machine", name) for name in sorted(jobset.machines, key=natural_order)]
    resources += [("tool", name) for name in sorted(jobset.tools, key=natural_order)]
    kind, name = st.selectbox(
        "Machine or tool", resources, format_func=lambda pair: f"{pair[1]} ({pair[0]})", width=280
    )
    duration = _time("Down for", 10)
    return lambda jobset: edits.with_breakdown(jobset, kind, name, now, now + duration)


def _rush_job(jobset: JobSet, now: float) -> Event:
    like = st.selectbox("With the operations of", jobset.jobs, width=280)
    name = st.text_input("Name of the rush job", placeholder="The next free one", width=200)
    return lambda jobset: edits.with_rush_job(jobset, like, name, ready=now)


EVENTS: dict[str, Callable[[JobSet, float], Event]] = {
    "A breakdown": _breakdown,
    "A rush job": _rush_job,
    "Only my edits in the table": lambda _jobset, _now: lambda jobset: jobset,
}


def _replan(desk: Desk, base: Run, now: float, event: Event) -> None:
    if desk.source_of(base.number) != desk.state.title:
        desk.restore(base.number)
    before = desk.jobset()
    jobset = event(before)
    started_work(jobset, Replan(base.result.schedule, now))  # refuses before the table changes
    tables = {} if jobset is before else desk.tables_for(jobset)
    desk.change(**tables, replan_run=base.number, replan_now=now)
    work.start_run(desk)
