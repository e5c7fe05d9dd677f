"""Undo and Redo, beside whichever of the job set and the result is shown."""

from dashboard.views.page import Page

AREA = "undo"


def show(page: Page) -> None:
    if page.can_undo or page.can_redo:
        page.button("Undo", page.desk.undo, key=AREA, disabled=not page.can_undo)
    if page.can_redo:
        page.button("Redo", page.desk.redo, key="redo", area=AREA)
