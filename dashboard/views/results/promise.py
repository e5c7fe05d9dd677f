"""Can we promise it? Two dates for a new order, and one click to take either."""

from functools import partial

import streamlit as st

from dashboard.running import work
from dashboard.views.page import Page
from dashboard.views.results.chart_controls import show_everything
from dashboard.views.results.what_if import answer, ask
from dashboard.views.switch import open_result
from dashboard.views.text import bullets, plain
from scheduler import JobSet
from scheduler.analysis.studies import Offer, Payer, Promise, parts_on_offer, promise
from scheduler.analysis.wording import length, moment
from scheduler.model import limits

MOST_PAYERS = 12
CHOICES = {
    "safe": ("With no order later than now", "Promise this date"),
    "first": ("If it goes first", "Put it first"),
}


def show(page: Page) -> None:
    if not (jobset := page.desk.reading().jobset):
        st.caption("Mend the table first.")
        return
    st.caption("Finds the dates on which a new order can be done, beside those already planned.")
    _question(page, jobset)
    found: Promise | None
    found, current = answer(page, "promise")
    if not found:
        return
    offers = {"safe": found.safe, "first": found.first}
    if found.first.done >= found.safe.done:
        del offers["first"]
    for column, (kind, offer) in zip(st.columns(2), offers.items(), strict=False):
        with column, st.container(border=True, height="stretch", key=f"offer-{kind}"):
            _offer(page, found.job, offer, *CHOICES[kind], current)


def _question(page: Page, jobset: JobSet) -> None:
    parts = page.cached("parts", (jobset,), lambda: parts_on_offer(jobset))
    choices = [*(("part", part) for part in parts), *(("like", job) for job in jobset.jobs)]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        kind, model = st.selectbox(
            "What to make",
            choices,
            format_func=lambda pair: pair[1] if pair[0] == "part" else f"The same as {pair[1]}",
            width=210,
        )
        quantity = st.number_input(
            "Quantity",
            0.0,
            float(limits.MAX_QUANTITY),
            float(jobset.order_of(model).quantity if kind == "like" else 1),
            step=1.0,
            format="%g",
            width=110,
        )
        name = st.text_input("Order's name", placeholder="The next free one", width=150)
        part, like = (model, "") if kind == "part" else ("", model)
        study = partial(promise, part=part, like=like, quantity=quantity, name=name)
        ask(page, "promise", "Can we promise it?", study, of_run=True, type="primary")


def _offer(page: Page, job: str, offer: Offer, title: str, action: str, current: bool) -> None:
    st.metric(title, moment(offer.jobset, offer.done))
    take = partial(_take, page, job, offer)
    page.button(action, take, key=action, area="promise", disabled=page.desk.busy or not current)
    if not offer.payers:
        st.caption("No other order pays for it.")
        return
    st.markdown("**Who pays**")
    st.markdown(bullets((_cost(offer.jobset, payer) for payer in offer.payers), MOST_PAYERS))


def _cost(jobset: JobSet, payer: Payer) -> str:
    job, before, after = payer
    if after.due is None:
        return f"{job}: done {length(jobset, payer.loss)} later"
    instead = length(jobset, before.late) if before.late else "on time"
    return f"{job}: {length(jobset, after.late)} late, instead of {instead}"


def _take(page: Page, job: str, offer: Offer) -> None:
    run = work.take(page.desk, offer.result)
    page.desk.forget("promise")
    show_everything(page, job=job)
    open_result(page)
    st.toast(plain(f"{job} is now among the orders, and {run.title} has it planned."))
