"""Which orders are late, and why."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboard.charts import MOST_ORDERS, clicked_order, orders_chart, worst_first
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.results.details import dated, show_figures
from dashboard.views.results.shown import show_everything, shown_run, usable_clock, why
from dashboard.views.switch import open_result
from dashboard.views.text import bullets, plain, with_unit
from dashboard.workspace.store import Run
from scheduler import Clock, Schedule
from scheduler.analysis.wording import length


def show(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule, clock = run.result.schedule, usable_clock(page, run)
    outcomes = worst_first(schedule)
    number, job = page.memory.get("order", (None, None))
    if number != run.number:
        job = outcomes[0].job

    def choose(job: str | None) -> None:
        if job:
            page.memory["order"] = run.number, job

    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            jobs = [outcome.job for outcome in outcomes]
            st.selectbox(
                "Order to explain",
                jobs,
                jobs.index(job),
                label_visibility="collapsed",
                width=240,
                key=page.field(f"order-{run.number}", job, choose),
            )
            page.button("Show it on the Gantt chart", lambda: _trace(page, job), key="trace")
        _why(page, run, job)
    show_chart(
        page,
        "orders",
        "Each order's done against its due, worst first",
        lambda: orders_chart(schedule, clock=clock, dark=page.dark),
        (schedule, clock),
        on_click=lambda point: choose(clicked_order(schedule, point)),
    )
    rest = f" The chart has the first {MOST_ORDERS}." * (len(outcomes) > MOST_ORDERS)
    st.caption(f"Worst first.{rest} Click an order's mark to have it explained.")
    table = page.cached("order rows", (schedule, clock), lambda: _table(schedule, clock))
    show_figures(table, "The orders, worst first")


def _trace(page: Page, job: str) -> None:
    show_everything(page, job=job, critical=True)
    open_result(page)


def _why(page: Page, run: Run, job: str) -> None:
    reasons = why(page, run, job)
    st.markdown(plain(reasons.sentence))
    with st.expander("Where its time went"):
        times = [("Work", reasons.work), *((each.title, each.time) for each in reasons.delays)]
        sums, steps = st.columns(2)
        sums.markdown(bullets(f"{what}: {length(run.jobset, time)}" for what, time in times))
        steps.markdown(bullets(reasons.steps or ["It never waited for a start."]))


def _table(schedule: Schedule, clock: Clock | None) -> pd.DataFrame:
    jobset, outcomes = schedule.jobset, worst_first(schedule)
    orders = [jobset.order_of(outcome.job) for outcome in outcomes]
    columns: dict[str, list[Any]] = {
        "order": [order.job for order in orders],
        "part": [order.part for order in orders],
        "quantity": [order.quantity for order in orders],
        "weight": [order.weight for order in orders],
        "due": [order.due for order in orders],
        "done": [outcome.done for outcome in outcomes],
    }
    for name, usual in ("part", ""), ("quantity", 1), ("weight", 1):
        if set(columns[name]) == {usual}:
            del columns[name]
    table = dated(pd.DataFrame(columns), ("due", "done"), clock)
    if clock:  # an order that is due on a day is due at its end, which is the next day's 00:00
        due = table["due"]
        table["due"] = due.mask(due == due.dt.normalize(), due - pd.Timedelta(seconds=1))
    table[with_unit("late by", jobset.unit)] = [outcome.late or None for outcome in outcomes]
    return table
