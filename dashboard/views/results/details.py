"""The schedule in figures: as a table, and by machine, tool and job."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.charts.utilisation import utilisation_chart
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.results.shown import facts
from dashboard.views.text import MOMENT_FORMAT
from dashboard.workspace.store import Run
from scheduler import JobSet
from scheduler.analysis.usage import job_times
from scheduler.analysis.wording import length, moment, unit_of, work
from scheduler.files import schedule_rows

ROW_HEIGHT = 29
MOST_CELLS_STYLED = 10_000  # a Styler takes its time over every cell, in each script run

Formats = dict[Any, Any]  # for each column, a function from its numbers to text
Wording = Callable[[JobSet, float], str]


def show_table(page: Page, run: Run) -> None:
    """The rows of the CSV file."""

    def rows() -> pd.DataFrame:
        table = pd.DataFrame(schedule_rows(run.result.schedule))
        return table.drop(columns=["start_at", "end_at"], errors="ignore")

    elapsed = length if run.jobset.shifts else work
    times = {"start": moment, "end": moment, "duration": elapsed, "work": work, "changeover": work}
    show_times(page, run, rows, times, "The schedule, by start time")


def show_utilisation(page: Page, run: Run) -> None:
    schedule = run.result.schedule
    st.subheader("How busy machines and tools are", anchor=False)
    description = "What each machine and tool does with its working time"
    show_chart(page, "utilisation", description, partial(utilisation_chart, schedule), facts(run))
    st.subheader("When jobs end, and how long they wait", anchor=False)
    moments = dict.fromkeys(("ready", "start", "completion"), moment)
    times = moments | {"working": work, "waiting": length}
    description = "Each job's completion and waiting time"
    show_times(page, run, lambda: pd.DataFrame(job_times(schedule)), times, description)


def show_times(
    page: Page,
    run: Run,
    rows: Callable[[], pd.DataFrame],
    times: Mapping[str, Wording],
    description: str,
) -> None:
    """A table of a timed run, with these columns in the planner's words."""
    jobset = run.jobset

    def worded() -> tuple[pd.DataFrame, Formats]:
        table = rows()
        names = [name for name in table.columns if name in times and unit_of(jobset)]
        if table.size <= MOST_CELLS_STYLED:
            return table, {name: partial(times[name], jobset) for name in names}
        for name in names:
            if run.clock and times[name] is moment:
                table[name] = pd.Series(map(run.clock.at, table[name]), dtype="datetime64[s]")
            else:
                table[name] = table[name].map(partial(times[name], jobset), na_action="ignore")
        return table, {}

    table, formats = page.cached(description, facts(run), worded)
    show_figures(table, description, formats)


def show_figures(table: pd.DataFrame, description: str, formats: Formats | None = None) -> None:
    """A column with one of the `formats` shows words, and still sorts by its numbers."""
    numbers: Formats = dict.fromkeys(table.select_dtypes("number").columns, "{:.15g}".format)

    def column(name: str) -> Any:
        title = name.replace("_", " ").capitalize()
        if pd.api.types.is_datetime64_any_dtype(table[name]):
            return st.column_config.DatetimeColumn(title, format=MOMENT_FORMAT, alignment="left")
        return st.column_config.Column(title, alignment="left")

    st.dataframe(
        table.style.format(numbers | formats, na_rep="") if formats else table,
        column_config={name: column(name) for name in table.columns},
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=min(len(table), 15) * ROW_HEIGHT + 36,
        placeholder="",
        alt=description,
    )
