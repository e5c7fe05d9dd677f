"""The shown run's downloads."""

import streamlit as st

from dashboard.charts import gantt_html
from dashboard.views.downloads import download
from dashboard.views.page import Page
from dashboard.views.results.shown import is_running, usable_clock, view_of
from dashboard.views.text import METHOD_NAMES, amount, file_stem
from scheduler.analysis.late_orders import headline
from scheduler.files import schedule_csv, schedule_workbook


def show(page: Page) -> None:
    if not (run := page.desk.shown()):
        return
    result, source, clock = run.result, page.desk.source_of(run.number), usable_clock(page, run)
    stem = file_stem(source) + f"-run-{run.number}" * bool(run.number)

    view = view_of(page, result.schedule)

    def chart() -> bytes:
        late = f"{headline(result.schedule)}. " * run.jobset.has_due_dates
        return gantt_html(
            result.schedule,
            title=f"{source}: {run.title}",
            subtitle=f"{late}Makespan {amount(result.makespan, result.unit)}, "
            f"by {METHOD_NAMES[result.method]}. {result.verdict()}.",
            replan=run.replan,
            clock=clock,
            numbered=view.numbered,
            hide_closed=view.hide_closed,
        )

    def workbook() -> bytes:
        title = f"Run {run.number}: {run.name}" if run.number and run.name else run.title
        return schedule_workbook(result, clock, name=source, run=title, replan=run.replan)

    waiting = is_running(page)  # a download would be taken for the new schedule's
    st.space("stretch")
    download(
        "Download schedule CSV",
        lambda: schedule_csv(result.schedule, clock),
        f"{stem}-schedule.csv",
        disabled=waiting,
    )
    download("Download workbook", workbook, f"{stem}-schedule.xlsx", disabled=waiting)
    download("Download chart", chart, f"{stem}-gantt.html", disabled=waiting)
