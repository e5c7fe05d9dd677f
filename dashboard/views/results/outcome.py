"""Beside the table and the chart: the run as it goes, then its answer, verdict and curve."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.charts.convergence import Curve, convergence
from dashboard.charts.orders import worst_first
from dashboard.running import work
from dashboard.running.queue import Kind, Task
from dashboard.views.chart import show_chart
from dashboard.views.inputs.preview import needs
from dashboard.views.page import Page
from dashboard.views.results.shown import is_current, reads_the_same, running_task, timed
from dashboard.views.switch import ORDERS_TAB, open_result
from dashboard.views.text import METHOD_NAMES, bullets, plain, standing
from dashboard.workspace.desk import Desk
from dashboard.workspace.store import Run
from scheduler import Result
from scheduler.analysis.clocks import with_clock
from scheduler.analysis.late_orders import headline
from scheduler.analysis.wording import length, listed, measure_name, moment, unit_of
from scheduler.model.names import counted
from scheduler.model.times import TimeUnit, format_length
from scheduler.solving.settings import Objective

POLL_SECONDS = 0.3
MOST_LATE_NAMED = 3
COMPILING = "Preparing the solver. It is compiled once, which can take half a minute."


def show(page: Page) -> None:
    st.fragment(_panel, run_every=POLL_SECONDS if page.drawn_tasks else None)(page)


def _panel(page: Page) -> None:
    desk = page.desk
    page.redraw_if_behind()
    running = running_task(page)
    run, jobset = desk.shown(), desk.reading().jobset
    unit = unit_of(jobset) if jobset else None
    with st.container(key="answer", gap="xsmall"):
        if running:
            _running(page, running, unit)
        elif run:
            _result(page, run)
        else:
            st.markdown(_next_step(desk))
        if not running:
            _other_work(desk)
    if running:
        _curve(page, Curve(str(id(running)), running.history[:], unit), running.objective)
    elif run and (result := run.result).history:
        curve = Curve(f"run {run.number}", result.history, unit_of(timed(page, run).jobset))
        _curve(page, curve, result.objective, result.bound)
    elif page.settled and not run:  # empty axes load Plotly early, but after the table
        _curve(page, Curve("", ()), desk.objective)


def _next_step(desk: Desk) -> str:
    if mistakes := desk.mistakes():
        is_asked = all(map(needs, mistakes))
        return "Answer the question above the table first." if is_asked else "Mend the table first."
    return "" if desk.busy else "Press **Run** to schedule the table."


def _running(page: Page, task: Task, unit: TimeUnit | None) -> None:
    if task.history:
        latest = task.history[-1]
        best = format_length(latest.best, unit)
        st.metric("Least lateness so far" if task.objective == "lateness" else "Best so far", best)
        doing = "Stopping…" if task.stop.is_set() else f"Generation {latest.generation:,}"
        st.progress(min(task.fraction_done, 1.0), f"{doing}, {task.elapsed:.1f} s elapsed")
    elif task.stop.is_set():
        st.info("Stopping…", icon="spinner")
    else:
        doing = waiting_for(page.desk, task) or "Starting."
        st.info(f"{doing} {task.elapsed:.0f} s so far.", icon="spinner")


def waiting_for(desk: Desk, task: Task) -> str | None:
    if place := desk.runner.place_in_line(task):
        return f"Waiting for a free solver: number {place} in line."
    return COMPILING if task.preparing else None


def _result(page: Page, run: Run) -> None:
    current, solved, run = is_current(page, run), run.jobset, timed(page, run)
    desk, result = page.desk, run.result
    if not current:
        st.warning(f"**Out of date:** made before your last change. {_next_step(desk)}")
    if run.jobset.has_due_dates:
        _late_orders(page, run)
    _figures(run)
    with st.container(gap="xxsmall"):
        verdict = f"**{plain(result.verdict())}**"
        doubts = dict.fromkeys([*result.doubts, *(desk.state.doubts if current else ())])
        verdict = f":green[{verdict}]" if result.optimal and not doubts else verdict
        if _is_doing(desk, "proof") and not result.optimal:
            verdict += " :gray[(still checking)]"
        st.markdown(verdict)
        if doubts:
            title = "Only if the file was read as you meant it"
            st.warning(bullets(doubts), title=title)
        if reads_the_same(solved, run.jobset):
            _credit(desk, run)
        st.caption(f"{plain(run.title)}, by {METHOD_NAMES[result.method]}{_effort(result)}")
    if current and desk.offer and desk.offer[0] == run.number:
        _offer(page, run, desk.offer[1])
    if notices := [notice for notice in result.notices if notice not in run.jobset.notices]:
        st.info(bullets(notices))


def _is_doing(desk: Desk, kind: Kind) -> bool:
    return any(task.kind == kind for task in desk.active_tasks())


def _late_orders(page: Page, run: Run) -> None:
    schedule = run.result.schedule
    with st.container(gap="xxsmall"):
        colour = "red" if schedule.late_jobs else "green"
        late = worst_first(schedule)[: schedule.late_jobs]
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.container().header(f":{colour}[{headline(schedule)}]", anchor=False)
            if late:
                to_orders = partial(open_result, page, ORDERS_TAB)
                page.button(":primary[Why?]", to_orders, key="why", type="tertiary")
        named = [f"{job.job} by {length(run.jobset, job.late)}" for job in late[:MOST_LATE_NAMED]]
        more = [f"{len(late) - len(named):,} more"] * (len(late) > len(named))
        if late:
            st.markdown(plain(listed(named + more)))


def _figures(run: Run) -> None:
    result, jobset = run.result, run.jobset
    makespan = "Makespan" if unit_of(jobset) else "Makespan, in the table's unit"
    figures = {makespan: length(jobset, result.makespan)}
    if jobset.has_due_dates:
        lateness = measure_name(jobset, "lateness").capitalize()
        figures = {lateness: length(jobset, result.lateness)} | figures
    with st.container(gap="xxsmall"):
        with st.container(key=f"figures-{len(figures)}", horizontal=True, gap="small"):
            for label, value in figures.items():
                st.metric(label, value, width="content")
        if run.clock:
            st.markdown(f"The last operation ends **{moment(jobset, result.makespan)}**.")


def _effort(result: Result) -> str:
    """A generation that was cut short counts, because the curve has it."""
    begun = max((result.generations, *(step.generation for step in result.history[-1:])))
    generations = f": {counted(begun, 'generation')}" if result.method != "exact" else ""
    seconds = f"{result.seconds:.2f}\N{NO-BREAK SPACE}s"
    return f"{generations} in {seconds}{', stopped early' if result.stopped else ''}"


def _credit(desk: Desk, run: Run) -> None:
    """Only what the edit has earned gets a colour: the rest of a difference is the search's."""
    if (credit := desk.credit(run)) and (before := desk.compared_with(run)):
        colour = "green" if credit.credited < 0 else "red" if credit.credited > 0 else "gray"
        text = "Finding out what the edit did…" if _is_doing(desk, "credit") else credit.sentence
        with st.container(key="credit"):
            badge = f":{colour}-badge[{plain(credit.label)}]"
            st.markdown(f"{badge} Against {plain(before.title)}: {plain(text)}")


def _offer(page: Page, run: Run, better: Result) -> None:
    better = replace(better, schedule=with_clock(better.schedule, run.clock))
    finder = "The exact solver (CP-SAT)" if better.method == "exact" else "A further search"
    shorter = better.objective == "makespan" or better.value == run.result.value
    found = f"{finder} found a {'shorter' if shorter else 'better'} schedule"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.container().markdown(f"{found}: **{standing(better)}**.")
        page.button("Use it", lambda: work.accept_offer(page.desk), key="accept-offer")


def _other_work(desk: Desk) -> None:
    task = desk.task
    own = task and task.source == desk.state.source
    if task and task.active and not own:
        kept = " Its run will be under Compare runs." * (task.kind == "run")
        st.caption(f"{plain(task.title)} is still being solved.{kept}")
    elif task and task.active:
        tab = "Promise" if task.kind == "promise" else "What if"
        st.caption(f"A study is running in the {tab} tab.")
    elif task and own and task.kind == "run" and task.problems:
        st.error(bullets(task.problems), title="The run did not finish")
    elif task and task.abandoned:
        st.info("The search was stopped, because its page had been closed for some minutes.")
    elif desk.preparing and not desk.shown():
        st.info(COMPILING, icon="spinner")


def _curve(page: Page, curve: Curve, objective: Objective, bound: float | None = None) -> None:
    description = f"Best {objective} and population mean by generation"
    show_chart(page, "convergence", description, partial(convergence, curve, objective, bound))
