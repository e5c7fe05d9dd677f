"""The shown run's downloads."""

import streamlit as st

from dashboard.charts import gantt_html
from dashboard.views.downloads import download
from dashboard.views.page import Page
from dashboard.views.results.schedule import usable_clock
from dashboard.views.text import METHOD_NAMES, file_stem
from scheduler.files import schedule_csv, schedule_workbook
from scheduler.model.times import format_time


def show(page: Page) -> None:
    if not (run := page.desk.shown()):
        return
    result, source, clock = run.result, page.desk.source_of(run.number), usable_clock(page, run)
    stem = file_stem(source) + f"-run-{run.number}" * bool(run.number)

    def chart() -> bytes:
        return gantt_html(
            result.schedule,
            title=f"{source}: {run.title}",
            subtitle=f"Makespan {format_time(result.makespan)}, by {METHOD_NAMES[result.method]}. "
            f"{result.verdict()}.",
            replan=run.replan,
            clock=clock,
        )

    # During a run, a download would be taken for the new schedule's.
    waiting = any(task.kind == "run" for task in page.drawn_tasks)
    st.space("stretch")
    download(
        "Download schedule CSV",
        lambda: schedule_csv(result.schedule, clock),
        f"{stem}-schedule.csv",
        disabled=waiting,
    )
    download(
        "Download workbook",
        lambda: schedule_workbook(result, clock),
        f"{stem}-schedule.xlsx",
        disabled=waiting,
    )
    download("Download chart", chart, f"{stem}-gantt.html", disabled=waiting)
