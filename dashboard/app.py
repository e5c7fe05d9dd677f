"""The page, top to bottom. Streamlit runs this script again after every change."""

import streamlit as st

from dashboard.views import frame
from dashboard.views.inputs import editor, settings, source
from dashboard.views.results import outcome, schedule, tabs

page = frame.open_page()
page.take_input()

frame.header(page)
left, right = st.columns([8, 5], gap="small")
with left, st.container(border=True, height="stretch"):
    source.show(page)
    editor.show(page)
with right:
    with st.container(border=True):
        settings.show(page)
    with st.container(border=True, height="stretch"):
        outcome.show(page)
with st.container():
    schedule.show(page)
tabs.show(page)

frame.close_page(page)
