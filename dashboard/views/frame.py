"""Around the content: which workspace a tab shows, the theme, the title and the menu."""

from importlib.metadata import version
from pathlib import Path

import streamlit as st

from dashboard.running import work
from dashboard.server import shared_server
from dashboard.streamlit_fixes import apply_streamlit_fixes
from dashboard.views.page import Page
from dashboard.views.text import plain

ASSETS = Path(__file__).parents[1] / "assets"
URL_PARAMETER = "workspace"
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
    page = st.session_state["page"] = _page(told.get("remembered"))
    if page.settled and st.query_params.get(URL_PARAMETER) != page.desk.id:
        st.query_params[URL_PARAMETER] = page.desk.id
    dark = told.get("dark")
    page.dark = st.context.theme.type == "dark" if dark is None else bool(dark)
    st.html(f"<style>{STYLE}</style>")
    return page


def _page(remembered: object) -> Page:
    """The workspace in the link, else the one this browser remembers, else a new one."""
    server = shared_server()
    page: Page | None = st.session_state.get("page")
    linked = st.query_params.get(URL_PARAMETER)
    if linked and not (page and page.desk.id == linked) and (desk := server.find(linked)):
        return Page(desk, settled=True)
    if page is None:
        return Page(server.new(), settled=False)
    if not page.settled and (remembered is not None or page.worked_on):
        if remembered and not page.worked_on and (desk := server.find(str(remembered))):
            return Page(desk, settled=True)
        page.settled = True
    return page


def header(page: Page) -> None:
    _browser(
        key="browser",
        data={
            "workspace": page.desk.id if page.settled else None,
            "worked_on": page.worked_on,
            "dark": page.dark,
        },
        on_remembered_change=lambda: None,
        on_dark_change=lambda: None,
    )
    with st.container():
        with st.container(key="title", horizontal=True, vertical_alignment="center"):
            st.image(ICON, width=30)
            st.title("FMS Scheduler", anchor=False, width="content")
            st.caption("Plans CNC machines and the tools they share, in the least time.")
        if problem := page.desk.store.problem or page.desk.storage_problem:
            st.warning(plain(problem))


def close_page(page: Page) -> None:
    page.pressed.clear()  # presses of buttons that are gone
    # A timed fragment also makes the browser ask for the page again after a lost connection.
    # Without it, the first edit after a restart or a sleep would go to a widget that is gone.
    st.fragment(_keep_up, run_every=IDLE_POLL_SECONDS)(page)
    if page.settled:  # only now, because compiling slows the first page down
        work.prepare(page.desk)


def _keep_up(page: Page) -> None:
    page.redraw_if_behind()
