"""The page, left to right. Streamlit runs this script again after every change."""

import streamlit as st

from dashboard.views import frame, switch, undo
from dashboard.views.inputs import editor, own_shop, settings, source
from dashboard.views.results import outcome, schedule_files, tabs

page = frame.open_page()
page.take_input()

frame.header(page)
with st.container(key="columns", horizontal=True, wrap=False):
    with st.container(key="main", gap="xsmall"):
        with st.container(key="switch", horizontal=True, vertical_alignment="center", gap="xsmall"):
            on_result = switch.show(page)
            if on_result:
                undo.show(page)
                schedule_files.show(page)
        with st.container():
            page.show_problems(undo.AREA)
            own_shop.show(page)
        with st.container(key=switch.INPUTS):
            source.show(page)
            editor.show(page, with_undo=not on_result)
        with st.container():
            if on_result:
                tabs.show(page)
    with st.container(key="side", border=True):
        settings.show(page)
        outcome.show(page)

frame.close_page(page)
