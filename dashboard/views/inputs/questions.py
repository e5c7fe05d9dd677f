"""What the tables leave open, asked where a mistake would be named."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.views.inputs import clock, preview
from dashboard.views.page import Page
from dashboard.workspace import table_edits
from scheduler.files import Message, with_date_order

DATES_SHOWN = 3


def is_asking(page: Page) -> bool:
    return bool(_question(page))


def show(page: Page) -> None:
    if ask := _question(page):
        with st.container(border=True, key="question", gap="xsmall"):
            ask()


def _question(page: Page) -> Callable[[], None] | None:
    reading = page.desk.reading()
    open_problems = {p.needs: p for p in map(Message.of, reversed(reading.problems))}
    if "date_order" in open_problems:
        return partial(_ask_for_date_order, page, open_problems["date_order"].table)
    if "start" in open_problems:
        return partial(clock.ask_for_start, page)
    has_quantities = reading.jobset and any(order.quantity != 1 for order in reading.jobset.orders)
    if has_quantities and not any(table_edits.cells_of(page.desk.state.matrix, "per")):
        return partial(_ask_per_piece, page)
    return None


def _ask_for_date_order(page: Page, name: str) -> None:
    table = page.desk.state.table(name)

    def choice(label: str, day_first: bool) -> preview.Choice:
        settled = with_date_order(name, table, day_first)
        changed = dict.fromkeys(
            f"{old} is {new}"
            for rows in zip(filter(any, table), settled, strict=False)
            for old, new in zip(*rows, strict=False)
            if old != new
        )

        take = partial(page.desk.change, **{name: settled})
        return preview.Choice(label, preview.lines(list(changed)[:DATES_SHOWN]), take)

    choices = choice("Day first", True), choice("Month first", False)
    preview.ask(
        page,
        f"Does the day or the month come first in the dates under {name.capitalize()}?",
        choices,
    )


def _ask_per_piece(page: Page) -> None:
    state = page.desk.state

    def choice(label: str, per: str) -> preview.Choice:
        matrix = table_edits.with_times_per(state.matrix, per)
        shown = preview.of_entries(state.entries | {"matrix": matrix})
        return preview.Choice(label, shown, lambda: page.desk.change(matrix=matrix))

    choices = page.cached(
        "per piece",
        (state.entries,),
        lambda: (choice("For the whole order", "order"), choice("For one piece", "piece")),
    )
    question = "The orders have quantities. What are the operations' times for?"
    preview.ask(page, question, choices)
