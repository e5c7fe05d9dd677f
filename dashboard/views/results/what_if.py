"""Three questions that take several solves each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from dashboard.running import work
from dashboard.running.queue import Kind
from dashboard.views.page import Page
from dashboard.views.progress import show_progress
from dashboard.views.results.shown import is_current, reads_the_same
from dashboard.views.text import plain, standing
from dashboard.workspace.desk import Desk
from scheduler import Result
from scheduler.analysis import studies
from scheduler.analysis.studies import MAX_RUNS, Advice, AlternatesGain, Steadiness, Suggestion
from scheduler.model.names import counted

PAPER_RUNS = 20
LOCAL_SEARCH_RUNS = 5  # each may take the whole time limit


def show(page: Page) -> None:
    with st.container(border=True):
        _advice(page)
    gain, steadiness = st.columns(2, border=True)
    with gain:
        _gain(page)
    with steadiness:
        _steadiness(page)


def ask(
    page: Page,
    kind: Kind,
    question: str,
    study: Callable[..., object],
    of_run: bool = False,
    **look: Any,
) -> None:
    start = partial(work.start_study, page.desk, kind, study, of_run)
    blocked = page.desk.busy or bool(page.desk.mistakes())
    page.button(question, start, key=kind, disabled=blocked, **look)


def answer(page: Page, kind: Kind) -> tuple[Any, bool]:
    """Shows a study's progress. Returns its outcome, and whether the table is still the same."""
    page.show_problems(kind)
    show_progress(page, kind)
    if not (finding := page.desk.finding(kind)):
        return None, False
    found, current = finding.found, page.desk.is_current(finding)
    if current and finding.jobset:
        current = reads_the_same(finding.jobset, page.desk.jobset())
    st.markdown(plain(found.sentence()))
    if not current:
        st.caption(":orange[The tables, the replan or the run have changed since this was found.]")
    return found, current


def _advice(page: Page) -> None:
    jobset = page.desk.reading().jobset
    hours = bool(jobset and jobset.shifts)
    title = "Another tool, machine or shift" if hours else "Another tool or machine"
    st.subheader(title, anchor=False)
    st.caption(
        "Tries a second copy of each busy tool and a twin of each busy machine."
        + " On the busiest it also tries a Saturday shift, and two more hours a day." * hours
    )
    ask(page, "advice", "What would help most?", studies.what_would_help, of_run=True)
    advice: Advice | None
    advice, current = answer(page, "advice")
    tried = dict(enumerate(advice.suggestions if advice else ()))
    others = {position: each for position, each in tried.items() if not each.helps}
    for position, suggestion in tried.items():
        if suggestion.helps:
            _suggestion(page, position, suggestion, current)
    if others:
        with st.expander(f"{counted(len(others), 'change')} without a clear gain"):
            for position, suggestion in others.items():
                _suggestion(page, position, suggestion, current)


def _suggestion(page: Page, position: int, suggestion: Suggestion, current: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text = f"**{plain(suggestion.title)}** {plain(suggestion.saving)}"
        st.container().markdown(f"{text}  \n:gray[{plain(suggestion.verdict)}]")
        page.button(
            "Apply",
            partial(_take, page.desk, suggestion.result),
            key=f"apply-{position}",
            type="primary" if position == 0 and suggestion.helps else "secondary",
            disabled=page.desk.busy or not current,
        )


def _take(desk: Desk, result: Result) -> None:
    """The study has already solved its job set, so that result becomes the next run."""
    run = work.take(desk, result)
    st.toast(plain(f"{run.title} is now shown: {standing(result)}."))


def _gain(page: Page) -> None:
    st.subheader("Alternate machines", anchor=False)
    st.caption("Solves the table with its alternates, and on primary machines only.")
    ask(page, "gain", "What do the alternates gain?", studies.alternates_gain)
    gain: AlternatesGain | None
    gain, _ = answer(page, "gain")
    if gain:
        _figures(("Primary only", "With alternates", "Reduction"), gain.figures())


def _steadiness(page: Page) -> None:
    st.subheader("Other seeds", anchor=False)
    st.caption("Repeats the search from consecutive seeds, to show how much is luck.")
    desk = page.desk
    suggested = PAPER_RUNS if desk.state.settings.method == "sos" else LOCAL_SEARCH_RUNS
    with st.container(horizontal=True, vertical_alignment="bottom"):
        runs = st.number_input("Number of runs", 2, MAX_RUNS, suggested, width=140)
        ask(page, "steadiness", "How steady is the search?", partial(studies.steadiness, runs=runs))
    found: Steadiness | None
    found, current = answer(page, "steadiness")
    if found:
        _figures(("Best", "Mean", "Deviation"), found.figures())
        # Beside a run of these tables, a better schedule is offered like any other.
        shown = desk.shown()
        if current and not (shown and is_current(page, shown)):
            page.button("Keep the best", partial(_take, desk, found.best), key="keep-best")


def _figures(labels: Sequence[str], values: Sequence[str]) -> None:
    with st.container(horizontal=True, gap="medium"):
        for label, value in zip(labels, values, strict=True):
            st.metric(label, value, width="content")
