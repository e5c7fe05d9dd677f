"""Around the content: the theme, the title and the menu."""

from importlib.metadata import version
from pathlib import Path

import streamlit as st
from streamlit.components.v1 import declare_component

from dashboard.running import work
from dashboard.streamlit_fixes import apply_streamlit_fixes
from dashboard.views import workspaces
from dashboard.views.page import Page

ASSETS = Path(__file__).parents[1] / "assets"
IDLE_POLL_SECONDS = 3
ICON = (ASSETS / "icon.svg").read_text(encoding="utf-8")
STYLE = (ASSETS / "style.css").read_text(encoding="utf-8")
ABOUT = f"""**FMS Scheduler {version("fms-scheduler")}** schedules CNC machines and the tools they
share. The search is symbiotic organisms search (SOS), after Sivarami Reddy, Padma Lalitha, Pandey
and Venkatesh (2021). Proofs are by OR-Tools CP-SAT."""

_browser = st.components.v2.component(
    "fms_browser", js=(ASSETS / "browser.js").read_text(encoding="utf-8")
)

apply_streamlit_fixes()  # for `streamlit run`, which goes round the launcher


def open_page() -> Page:
    st.set_page_config("FMS Scheduler", ICON, layout="wide", menu_items={"About": ABOUT})
    told = st.session_state.get("browser") or {}
    page = workspaces.current_page()
    dark = told.get("dark")
    page.dark = st.context.theme.type == "dark" if dark is None else bool(dark)
    st.html(f"<style>{STYLE}</style>")
    return page


def header(page: Page) -> None:
    _browser(key="browser", data={"dark": page.dark}, on_dark_change=lambda: None)
    with st.container():
        with st.container(key="title", horizontal=True, vertical_alignment="center"):
            st.image(ICON, width=30)
            st.title("FMS Scheduler", anchor=False, width="content")
            st.caption("Plans CNC machines and the tools they share.")
            workspaces.show(page)
        workspaces.show_warnings(page)


def served(page: Page, name: str, folder: Path) -> str:
    """Has Streamlit serve a library's files from its package, so that nothing is fetched."""
    return page.cached(name, (), lambda: f"component/{declare_component(name, path=folder).name}")


def close_page(page: Page) -> None:
    page.pressed.clear()  # presses of buttons that are gone
    # A timed fragment also makes the browser ask for the page again after a lost connection.
    # Without it, the first edit after a restart or a sleep would go to a widget that is gone.
    st.fragment(Page.redraw_if_behind, run_every=IDLE_POLL_SECONDS)(page)
    if page.settled:  # only now, because compiling slows the first page down
        work.prepare(page.desk)
