"""Undo and Redo, beside whichever of the job set and the result is shown."""

from dashboard.views.page import Page

AREA = "undo"


def show(page: Page) -> None:
    can_undo, can_redo = page.desk.can_undo(page.tab), page.desk.can_redo(page.tab)
    if can_undo or can_redo:
        page.button("Undo", page.desk.undo, key=AREA, disabled=not can_undo)
    if can_redo:
        page.button("Redo", page.desk.redo, key="redo", area=AREA)
