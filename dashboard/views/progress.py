"""Progress and Stop for work that was started from a tab, far from the main progress bar."""

import streamlit as st

from dashboard.running.queue import Kind, Task
from dashboard.views.page import Page
from dashboard.views.results.outcome import POLL_SECONDS, waiting_for
from dashboard.views.text import bullets, plain


def show_progress(page: Page, kind: Kind) -> None:
    task = page.desk.task
    if not task or task.kind != kind or task.source != page.desk.state.source:
        return
    if task.problems:
        st.error(bullets(task.problems))
    elif task in page.drawn_tasks:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.fragment(_bar, run_every=2 * POLL_SECONDS)(page, task)
            st.button("Stop", key=f"stop-{kind}", on_click=page.desk.stop)


def _bar(page: Page, task: Task) -> None:
    doing = waiting_for(page.desk, task) or task.doing or "Solving…"
    st.progress(min(task.fraction_done, 1.0), plain(doing))
