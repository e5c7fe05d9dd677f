"""Beside the table: the run as it goes, then its makespan, verdict and curve."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboard.charts import convergence
from dashboard.running import work
from dashboard.running.queue import Task
from dashboard.views.chart import show_chart
from dashboard.views.page import Page
from dashboard.views.text import METHOD_NAMES, bullets, plain
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Run
from scheduler import Progress
from scheduler.model.names import counted
from scheduler.model.times import format_time, rounded

POLL_SECONDS = 0.3
CURVE_HEIGHT = 270
COMPILING = "Preparing the solver. The first time, compiling it can take a minute."


def show(page: Page) -> None:
    st.fragment(_panel, run_every=POLL_SECONDS if page.drawn_tasks else None)(page)


def _panel(page: Page) -> None:
    desk = page.desk
    page.redraw_if_behind()
    running = next((task for task in page.drawn_tasks if task.kind == "run"), None)
    run = desk.shown()
    with st.container(gap="xsmall"):
        if running:
            _running(desk, running)
        elif run:
            _result(page, run)
        else:
            hint = COMPILING if desk.preparing else "You can watch the search here."
            st.markdown(_next_step(desk))
            st.caption(hint)
        if not running:
            _other_work(desk)
    if running:
        _curve(page, running.history[:], None, str(id(running)))
    elif run:
        _curve(page, run.result.history, run.result.lower_bound, f"run {run.number}")
    elif page.settled:  # empty axes load Plotly before it is needed, but after the table
        _curve(page, (), None, "")


def _next_step(desk: Desk) -> str:
    if desk.mistakes():
        return "Mend the table first."
    return "" if desk.busy else "Press **Run** to schedule the table."


def _headline(
    makespan: str, text: str, detail: str, label: str = "Makespan", **change: Any
) -> None:
    with st.container(gap="xxsmall"):
        st.metric(label, makespan, **change)
        st.markdown(text)
        st.caption(detail)


def _running(desk: Desk, task: Task) -> None:
    if task.history:
        latest = task.history[-1]
        doing = "Stopping…" if task.stop.is_set() else f"Generation {latest.generation:,}"
        _headline(format_time(latest.best), doing, f"{task.elapsed:.1f} s elapsed", "Best so far")
    else:
        _headline("–", waiting_for(desk, task) or "Starting…", f"{task.elapsed:.0f} s elapsed")
    st.progress(min(task.fraction_done, 1.0))


def waiting_for(desk: Desk, task: Task) -> str | None:
    if place := desk.runner.place_in_line(task):
        return f"Waiting for a free solver: number {place} in line."
    return COMPILING if task.preparing else None


def _result(page: Page, run: Run) -> None:
    desk, result = page.desk, run.result
    verdict = f"**{plain(result.verdict())}**"
    verdict = f":green[{verdict}]" if result.optimal else verdict
    if desk.proof and desk.proof.active and not result.optimal:
        verdict += " :gray[(still checking)]"
    detail = f"{plain(run.title)}, by {METHOD_NAMES[result.method]}"
    if result.method != "exact":
        detail += f": {counted(result.generations, 'generation')}"
    detail += f" in {result.seconds:.2f} s{', stopped early' if result.stopped else ''}"
    _headline(format_time(result.makespan), verdict, detail, **_change(desk, run))
    if not is_current(page, run):
        st.warning(f"**Out of date:** made before your last change. {_next_step(desk)}")
    elif desk.offer and desk.offer[0] == run.number:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.container().markdown(
                f"The exact solver (CP-SAT) found a shorter schedule: "
                f"**{format_time(desk.offer[1].makespan)}**."
            )
            page.button("Use it", lambda: work.accept_offer(desk), key="accept-offer")
    if notices := [notice for notice in result.notices if notice not in run.jobset.notices]:
        st.info(bullets(notices))


def _change(desk: Desk, run: Run) -> dict[str, Any]:
    """The metric's arguments that compare a run with the one before it on the same job set."""
    source = desk.source_of(run.number)
    for other in desk.runs():
        if other.number < run.number and desk.source_of(other.number) == source:
            return {
                "delta": rounded(run.result.makespan - other.makespan),
                "delta_color": "inverse",
                "delta_description": f"from {format_time(other.makespan)}",
            }
    return {}


def is_current(page: Page, run: Run) -> bool:
    desk = page.desk
    inputs = desk.reading(), desk.replan(), run.number, run.jobset
    return page.cached("current", inputs, lambda: desk.is_current(run))


def _other_work(desk: Desk) -> None:
    task = desk.task
    if task and task.active:
        st.caption("A study is running in the What if tab.")
    elif task and task.kind == "run" and task.problems:
        st.error(bullets(task.problems), title="The run did not finish")
    elif task and task.abandoned:
        st.info("The search was stopped, because its page had been closed for some minutes.")


def _curve(page: Page, history: Sequence[Progress], bound: float | None, revision: str) -> None:
    show_chart(
        page,
        "convergence",
        "Best makespan and population mean by generation",
        lambda: convergence(
            history, lower_bound=bound, height=CURVE_HEIGHT, dark=page.dark, revision=revision
        ),
        (revision, len(history), history[-1:], bound),
    )
