"""Which orders are late, and why."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.charts.orders import MOST_ORDERS, orders_chart, worst_first
from dashboard.charts.style import clicked
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.results.chart_controls import show_everything
from dashboard.views.results.details import show_times
from dashboard.views.results.shown import facts, late_orders
from dashboard.views.switch import open_result
from dashboard.views.text import bullets, plain
from dashboard.workspace.store import Run
from scheduler import Schedule
from scheduler.analysis.wording import deadline, length, moment, work


def show(page: Page, run: Run) -> None:
    schedule = run.result.schedule
    jobs = [outcome.job for outcome in worst_first(schedule)]
    number, job = page.memory.get("order", (None, None))
    if number != run.number:
        job = jobs[0]

    def choose(job: str | None) -> None:
        if job:
            page.memory["order"] = run.number, job

    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            label = "Order to explain"
            page.select(label, jobs, job, choose, label_visibility="collapsed", width=240)
            page.button("Show it on the Gantt chart", lambda: _trace(page, job), key="trace")
        _why(page, run, job)
    show_chart(
        page,
        "orders",
        "Each order's done against its due, worst first",
        partial(orders_chart, schedule, run.clock),
        facts(run),
        on_click=lambda point: choose(clicked(point, jobs)),
    )
    rest = f" The chart has the first {MOST_ORDERS}." * (len(jobs) > MOST_ORDERS)
    st.caption(f"Worst first.{rest} Click an order's mark to have it explained.")
    times = {"ready": moment, "due": deadline, "done": moment, "late by": length}
    show_times(page, run, lambda: _table(schedule), times, "The orders, worst first")


def _trace(page: Page, job: str) -> None:
    show_everything(page, job=job, critical=True)
    open_result(page)


def _why(page: Page, run: Run, job: str) -> None:
    orders, jobset = late_orders(page, run), run.jobset
    why = orders.why(job)
    st.markdown(plain(why.sentence))
    with st.expander("Where its time went"):
        sums, steps = st.columns(2)
        sums.caption(f"From {moment(jobset, why.ready)} to {moment(jobset, why.done)}")
        delays = (f"{delay.title}: {delay.words(jobset)}" for delay in why.delays)
        sums.markdown(bullets([f"Work: {work(jobset, why.work)}", *delays]))
        steps.markdown(bullets(orders.steps(job) or ["It never waited for a start."]))


def _table(schedule: Schedule) -> pd.DataFrame:
    jobset, outcomes = schedule.jobset, worst_first(schedule)
    orders = [jobset.order_of(outcome.job) for outcome in outcomes]
    columns: dict[str, list[Any]] = {
        "order": [order.job for order in orders],
        "part": [order.part for order in orders],
        "quantity": [order.quantity for order in orders],
        "weight": [order.weight for order in orders],
        "ready": [jobset.ready_of(order.job) for order in orders],
        "due": [order.due for order in orders],
        "done": [outcome.done for outcome in outcomes],
        "late by": [outcome.late or None for outcome in outcomes],
    }
    for name, usual in ("part", ""), ("quantity", 1), ("weight", 1), ("ready", 0):
        if set(columns[name]) == {usual}:
            del columns[name]
    return pd.DataFrame(columns)
