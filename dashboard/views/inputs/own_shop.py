"""The question before a sample, a file or a run replaces tables of the planner's own shop."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.views.page import Page
from dashboard.views.text import plain
from dashboard.workspace.handover import OwnShopError
from scheduler.analysis.wording import listed
from scheduler.files import SIDE_TABLES

QUESTION = "shop question"

Load = Callable[[bool | None], object]


def asking_first(page: Page, subject: str, load: Load) -> None:
    """`load` takes whether to keep the shop. Where that matters, it is called again once known."""
    try:
        load(None)
    except OwnShopError as error:
        page.memory[QUESTION] = subject, error.names, load


def answer(page: Page, keep_shop: bool) -> None:
    *_, load = page.memory.pop(QUESTION)
    load(keep_shop)


def show(page: Page) -> None:
    page.show_problems(QUESTION)
    if not (question := page.memory.get(QUESTION)):
        return
    subject, names, _ = question

    def cancel() -> None:
        page.memory.pop(QUESTION, None)

    @st.dialog("Keep your shop?", on_dismiss=cancel)
    def ask() -> None:
        tables = listed([SIDE_TABLES[name].title for name in names])
        st.markdown(f"{plain(subject)} would replace your own **{tables}**.")
        button = partial(page.button, area=QUESTION)
        with st.container(horizontal=True):
            button("Keep my shop", partial(answer, page, True), key="keep-shop", type="primary")
            button("Replace it", partial(answer, page, False), key="replace-shop")
            button("Cancel", cancel, key="cancel-load", type="tertiary")

    ask()
