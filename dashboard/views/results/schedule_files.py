"""The shown run's downloads."""

from functools import partial

import streamlit as st

from dashboard.charts.gantt.printable import gantt_html
from dashboard.views.downloads import download
from dashboard.views.page import Page
from dashboard.views.results.chart_controls import view_of
from dashboard.views.results.shown import is_current, running_task, timed
from dashboard.views.text import METHOD_NAMES, file_stem
from scheduler.analysis.late_orders import headline
from scheduler.analysis.wording import length
from scheduler.files import schedule_csv, schedule_workbook

OUT_OF_DATE = "Out of date: the tables have been changed since this schedule was made."


def show(page: Page) -> None:
    if not (run := page.desk.shown()):
        return
    outdated, source = not is_current(page, run), run.origin.title
    run = timed(page, run)
    result, clock = run.result, run.clock
    # A CSV file has no other place to say so.
    stem = file_stem(source) + f"-run-{run.number}" * bool(run.number) + "-out-of-date" * outdated
    view = view_of(page, result.schedule)

    def chart() -> bytes:
        late = f"{headline(result.schedule)}. " * run.jobset.has_due_dates
        return gantt_html(
            result.schedule,
            view,
            title=f"{source}: {run.title}",
            subtitle=f"{late}Makespan {length(run.jobset, result.makespan)}, "
            f"by {METHOD_NAMES[result.method]}. {result.verdict()}.",
            replan=run.replan,
            clock=clock,
            warning=OUT_OF_DATE * outdated,
        )

    def workbook() -> bytes:
        title = f"Run {run.number}: {run.name}" if run.number and run.name else run.title
        return schedule_workbook(
            result, clock, name=source, run=title, replan=run.replan, outdated=outdated
        )

    waiting = bool(running_task(page))  # a download would be taken for the new schedule's
    st.space("stretch")
    csv = partial(schedule_csv, result.schedule, clock)
    download("Download schedule CSV", csv, f"{stem}-schedule.csv", disabled=waiting)
    download("Download workbook", workbook, f"{stem}-schedule.xlsx", disabled=waiting)
    download("Download chart", chart, f"{stem}-gantt.html", disabled=waiting)
