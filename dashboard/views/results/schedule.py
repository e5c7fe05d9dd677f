"""The Gantt chart, and what it means in words."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.charts.gantt.chart import gantt
from dashboard.charts.gantt.key import bar_key
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.style import clicked
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.results import chart_controls
from dashboard.views.results.chart_controls import set_view, view_of
from dashboard.views.results.shown import facts, late_orders
from dashboard.views.text import bullets, plain
from dashboard.workspace.store import Run
from scheduler import Schedule
from scheduler.analysis.bottleneck import bottleneck
from scheduler.analysis.waits import Waits


def show(page: Page, run: Run) -> None:
    schedule = run.result.schedule
    view = view_of(page, schedule)
    zoom = f"{run.number} {view.window} {view.machines} {view.tools} {view.jobs}"
    with st.container(gap="xsmall"):
        chart_controls.show(page, run, view)
        show_chart(
            page,
            "gantt",
            "Gantt chart with a lane for each machine and each tool",
            partial(gantt, [Panel(schedule, replan=run.replan)], view, run.clock, revision=zoom),
            facts(run),
            on_click=lambda point: _pick(page, schedule, point),
        )
        with st.container(key="picked" if view.operation else None):
            _picked(page, run, view)
        _key(page, run, view)


def _pick(page: Page, schedule: Schedule, point: dict[str, Any]) -> None:
    operation = clicked(point, schedule.operations)
    if operation is None or operation == view_of(page, schedule).operation:
        set_view(page, operation=None, job=None)
    else:
        set_view(page, operation=operation, job=operation.job)


def _picked(page: Page, run: Run, view: GanttView) -> None:
    if not view.job:
        return
    schedule = run.result.schedule
    waits = page.cached("waits", facts(run), lambda: Waits(schedule, run.replan))
    route = (entry for entry in schedule.operations if entry.job == view.job)
    lines = [waits.of(entry).sentence for entry in ([view.operation] if view.operation else route)]
    if schedule.jobset.has_due_dates and not view.operation:
        lines.insert(0, late_orders(page, run).why(view.job).sentence)
    st.info(bullets(lines))


def _key(page: Page, run: Run, view: GanttView) -> None:
    schedule = run.result.schedule
    sentence = page.cached("bottleneck", facts(run), lambda: bottleneck(schedule, run.replan))
    st.markdown(plain(sentence))
    key, legend = page.cached(
        "labels", (schedule, view.numbered), lambda: bar_key(schedule, view.numbered)
    )
    st.caption(f"{plain(key)} Click a bar to see what it waited for. Drag to zoom.")
    if legend:
        with st.expander("What the numbers in the labels stand for"):
            for kind, entries in legend.items():
                st.caption(f"**{kind}:** {plain(', '.join(entries))}")
