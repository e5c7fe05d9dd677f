"""Which workspace a tab shows, its menu, and what the planner must know about saving."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

import streamlit as st

from dashboard.running import work
from dashboard.server import shared_server
from dashboard.views.page import Page
from dashboard.views.text import bullets, plain
from dashboard.workspace.desk import Desk
from dashboard.workspace.state import Conflict
from dashboard.workspace.store import WorkspaceSummary
from scheduler import InputError
from scheduler.files import SIDE_TABLES
from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import counted

URL_PARAMETER = "workspace"
MENU = "workspace-menu"
LONGEST_SHOWN = 30
COMING_BACK = (
    "Your work is saved as you go, and this browser comes back to it. From another browser, this "
    "link is the key: whoever has it can see and change the workspace. If it is lost, "
    "`fms-dashboard --list` prints it."
)
GONE = "{} is not here: it has been deleted, or belongs to another dashboard. This is another."
DELETED = "The workspace that was open has been deleted. This is another."

_browser = st.components.v2.component(
    "fms_workspaces", js=(Path(__file__).parents[1] / "assets" / "workspaces.js").read_text("utf-8")
)
_open_tabs: set[str] = set()


@st.cache_resource(
    scope="session", on_release=_open_tabs.discard, max_entries=1, show_spinner=False
)
def _open_tab(tab: str, _desk: Desk) -> str:
    """Streamlit releases it when the browser's tab is closed, reloaded or cut off."""
    _open_tabs.add(tab)
    _desk.inherit_steps(tab, _open_tabs.copy())
    return tab


def current_page() -> Page:
    page = st.session_state["page"] = _page()
    _open_tab(page.tab, page.desk)
    if page.settled and st.query_params.get(URL_PARAMETER) != page.desk.id:
        st.query_params[URL_PARAMETER] = page.desk.id
    return page


def _page() -> Page:
    """The workspace in the link, else the one this browser remembers, else a new one."""
    server = shared_server()
    page: Page | None = st.session_state.get("page")
    linked = st.query_params.get(URL_PARAMETER)
    if linked and not (page and page.desk.id == linked) and (desk := server.find(linked)):
        return Page(desk, settled=True)
    if page is None:
        return Page(server.new(), settled=False)
    if page.desk.deleted:
        others = (server.find(other.id) for other in _others(page.desk))
        page = _chosen(next(filter(None, others), None) or server.new())
        page.memory["arrival"] = DELETED
    elif not page.settled and ((latest := _known().get("latest")) is not None or page.worked_on):
        if latest and not page.worked_on and (desk := server.find(str(latest))):
            page = Page(desk, settled=True)
        elif latest:
            page.worked_on = True  # it leads nowhere, so the browser may remember this one instead
        page.settled = True
        # One's own is not stored until something in it changes, and then nothing is missing.
        if (wanted := linked or latest) and wanted not in (page.desk.id, _known().get("unstored")):
            which = "The link's workspace" if linked else "The workspace that you used last"
            page.memory["arrival"] = GONE.format(which)
    return page


def _known() -> dict[str, object]:
    """What the browser has told of the workspaces that it has opened."""
    return dict((st.session_state.get("workspaces") or {}).get("known") or {})


def _others(desk: Desk) -> list[WorkspaceSummary]:
    opened = _known().get("opened")
    ids = [each for each in opened if each != desk.id] if isinstance(opened, list) else []
    return desk.store.list_workspaces(ids)


def _chosen(desk: Desk) -> Page:
    page = Page(desk, settled=True)
    page.worked_on = True  # so that the browser comes back to it
    return page


def _go_to(desk: Desk | None) -> None:
    if desk is None:
        raise InputError("That workspace has been deleted.")
    st.session_state["page"] = _chosen(desk)
    st.query_params[URL_PARAMETER] = desk.id


def show(page: Page) -> None:
    desk, name = page.desk, page.desk.state.name
    if name:  # not as the menu's label, a change of which would close it
        short = name if len(name) <= LONGEST_SHOWN else name[: LONGEST_SHOWN - 1] + "…"
        st.markdown(f"**{plain(short)}**", width="content")
    menu = st.popover("Workspace", type="tertiary", key=f"{MENU}-{desk.id}", on_change="rerun")
    data = {
        "workspace": desk.id,
        "settled": page.settled,
        "stored": desk.stored,
        "worked_on": page.worked_on,
        "listing": bool(menu.open),
    }
    _browser(key="workspaces", data=data, on_known_change=lambda: None)
    if menu.open:
        with menu, st.container(width=420):
            _this_workspace(page)
            _other_workspaces(page)
            page.show_problems(MENU)
    else:
        page.memory.pop("deleting", None)


def _this_workspace(page: Page) -> None:
    desk, server = page.desk, shared_server()
    if not desk.stored:
        desk.set()  # the link is about to be shown, so it must lead somewhere
    st.text_input(
        "Workspace name",
        desk.state.name,
        max_chars=MAX_NAME_LENGTH,
        placeholder="Such as: Week 12",
        key=page.field("workspace-name", desk.state.name, lambda new: desk.set(name=new.strip())),
    )
    st.caption(COMING_BACK)
    address = (st.context.url or "").rstrip("/")
    st.code(f"{address}/?{URL_PARAMETER}={desk.id}", language=None, wrap_lines=True)
    button = partial(page.button, area=MENU)
    if page.memory.get("deleting"):
        st.warning(f"Delete its tables and {counted(len(desk.runs()), 'run')}? There is no Undo.")
        with st.container(horizontal=True, gap="xsmall"):
            button("Delete it for good", partial(server.delete, desk), key="workspace-gone")
            button("Keep it", lambda: page.memory.pop("deleting"), key="workspace-stays")
        return
    with st.container(horizontal=True, gap="xsmall"):
        button("New workspace", lambda: _go_to(server.new(like=desk)), key="workspace-new")
        button("Make a copy", lambda: _go_to(server.copy(desk)), key="workspace-copy")
        button("Delete…", lambda: page.memory.update(deleting=True), key="workspace-delete")


def _other_workspaces(page: Page) -> None:
    if not (others := _others(page.desk)):
        return
    st.caption("Also opened in this browser")
    with st.container(gap=None):
        for other in others:
            page.button(
                f"**{plain(other.name or other.title)}** :gray[{other.use}]",
                partial(lambda key: _go_to(shared_server().find(key)), other.id),
                key=f"workspace-{other.id}",
                area=MENU,
                type="tertiary",
            )


def show_warnings(page: Page) -> None:
    desk = page.desk
    if problem := desk.store.problem or desk.storage_problem:
        st.warning(plain(problem))
    if arrival := page.memory.get("arrival"):
        _news(page, "arrived", arrival, lambda: page.memory.pop("arrival"))
    if task := work.unfinished(desk):
        what = f"The {'run' if task.kind == 'run' else 'study'} of {task.title}"
        began = f"{datetime.fromtimestamp(task.began):%Y-%m-%d %H:%M}"
        news = f"{what} that began at {began} did not finish: the dashboard was ended."
        news += " Your tables and earlier runs are unchanged. Start it again if you need it."
        _news(page, "unfinished", news, lambda: desk.set(under_way=None))
    if conflicts := desk.state.conflicts:
        _conflict(page, conflicts[0], len(conflicts) - 1)


def _news(page: Page, key: str, text: str, dismiss: Callable[[], object]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.container().info(plain(text))
        page.button("OK", dismiss, key=key)


def _conflict(page: Page, conflict: Conflict, more: int) -> None:
    titles = {"matrix": "Operations"} | {name: table.title for name, table in SIDE_TABLES.items()}
    what = f"{titles[conflict.name]} table" if conflict.name in titles else conflict.name
    title = f"The {what} was changed in two ways at once. Both versions are kept."
    # The key changes with the conflict, so that a second click cannot settle the next one unseen.
    key = f"conflict-{hash(conflict.places)}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text = bullets(conflict.places) + (f"\n\n{more} more to settle after this." if more else "")
        st.container().warning(text, title=title)
        for label, use_other in ("Keep this version", False), ("Use the other version", True):
            settle = partial(page.desk.settle, conflict, use_other)
            page.button(label, settle, key=f"{key}-{use_other}")
