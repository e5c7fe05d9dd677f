"""The schedule in figures: as a table, and by machine, tool and job."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.charts import utilisation_chart
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.results.shown import shown_run, usable_clock
from dashboard.views.text import MOMENT_FORMAT, with_unit
from scheduler import Clock, InputError, Schedule
from scheduler.analysis.usage import job_times
from scheduler.files import schedule_rows

ROW_HEIGHT = 29


def show_table(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule, clock = run.result.schedule, usable_clock(page, run)
    rows = page.cached("rows", (schedule, clock), lambda: _rows(schedule, clock))
    show_figures(rows, "The schedule, by start time")


def _rows(schedule: Schedule, clock: Clock | None) -> pd.DataFrame:
    """Those of the CSV file, with dates in place of the start and end where there is a clock."""
    table = dated(pd.DataFrame(schedule_rows(schedule)), ("start", "end"), clock)
    table = table.drop(columns=["start_at", "end_at"], errors="ignore")
    return _with_units(table, schedule, "duration", "work", "changeover")


def show_utilisation(page: Page) -> None:
    if not (run := shown_run(page)):
        return
    schedule, clock = run.result.schedule, usable_clock(page, run)
    with st.grid(2, min_column_width=460, gap="medium"):
        with st.container():
            st.subheader("How busy machines and tools are", anchor=False)
            show_chart(
                page,
                "utilisation",
                "What each machine and tool does with its working time",
                lambda: utilisation_chart(schedule, dark=page.dark),
                (schedule,),
            )
        with st.container():
            st.subheader("When jobs end, and how long they wait", anchor=False)
            times = page.cached("job times", (schedule, clock), lambda: _times(schedule, clock))
            show_figures(times, "Each job's completion and waiting time")


def _times(schedule: Schedule, clock: Clock | None) -> pd.DataFrame:
    table = dated(pd.DataFrame(job_times(schedule)), ("ready", "start", "completion"), clock)
    return _with_units(table, schedule, "working", "waiting")


def _with_units(table: pd.DataFrame, schedule: Schedule, *lengths: str) -> pd.DataFrame:
    return table.rename(columns={name: with_unit(name, schedule.jobset.unit) for name in lengths})


def dated(table: pd.DataFrame, moments: Iterable[str], clock: Clock | None) -> pd.DataFrame:
    """With these columns as dates, where there is a clock. One beyond the calendar is empty."""
    for name in moments if clock else ():
        table[name] = pd.Series([_date(clock, time) for time in table[name]], dtype="datetime64[s]")
    return table


def _date(clock: Clock | None, time: float | None) -> datetime | None:
    try:
        return clock.at(time) if clock and pd.notna(time) else None
    except InputError:
        return None


def show_figures(table: pd.DataFrame, description: str) -> None:
    def column(name: str) -> Any:
        title = name.replace("_", " ").capitalize()
        if pd.api.types.is_datetime64_any_dtype(table[name]):
            return st.column_config.DatetimeColumn(title, format=MOMENT_FORMAT, alignment="left")
        return st.column_config.Column(title, alignment="left")

    st.dataframe(
        table,
        column_config={name: column(name) for name in table.columns},
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=min(len(table), 15) * ROW_HEIGHT + 36,
        placeholder="",
        alt=description,
    )
