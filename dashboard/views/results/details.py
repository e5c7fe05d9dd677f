"""The schedule in figures: as a table, and by machine, tool and job."""

import pandas as pd
import streamlit as st

from dashboard.charts import utilisation_chart
from dashboard.views.chart import show_chart
from dashboard.views.inputs.grid import ROW_HEIGHT
from dashboard.views.page import Page
from dashboard.views.results.schedule import shown_run, usable_clock
from scheduler.analysis.usage import job_times
from scheduler.files import schedule_rows


def show_table(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule, clock = run.result.schedule, usable_clock(page, run)
    rows = page.cached(
        "rows", (schedule, clock), lambda: pd.DataFrame(schedule_rows(schedule, clock))
    )
    show_figures(rows, "The schedule, by start time")


def show_utilisation(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule = run.result.schedule
    resources, jobs = st.columns(2, gap="medium")
    with resources:
        st.subheader("How busy machines and tools are", anchor=False)
        show_chart(
            page,
            "utilisation",
            "The share of the makespan for which each machine and tool is busy",
            lambda: utilisation_chart(schedule, dark=page.dark),
            (schedule,),
        )
    with jobs:
        st.subheader("When jobs end, and how long they wait", anchor=False)
        times = page.cached("job times", (schedule,), lambda: pd.DataFrame(job_times(schedule)))
        show_figures(times, "Each job's completion and waiting time")


def show_figures(table: pd.DataFrame, description: str) -> None:
    st.dataframe(
        table,
        column_config={
            name: st.column_config.Column(name.replace("_", " ").capitalize(), alignment="left")
            for name in table.columns
        },
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=min(len(table), 15) * ROW_HEIGHT + 36,
        placeholder="",
        alt=description,
    )
