"""A grid as a planner meets it: with the mouse, real keys and the real clipboard."""

from playwright.sync_api import Locator, Page, expect


class Grid:
    """Rows and columns count from 0, without the header and the row numbers."""

    def __init__(self, page: Page, name: str) -> None:
        self.page = page
        self.root = page.locator(f'[class*="st-key-grid-{name}"] .fms-grid:visible')

    def cell(self, row: int, column: int) -> Locator:
        return self.root.locator(f'[data-row="{row + 1}"] [data-column="{column}"]')

    def number(self, row: int) -> Locator:
        return self.root.locator(f'[data-row="{row + 1}"] .fms-number')

    def header(self, column: int) -> Locator:
        return self.root.locator(f'.tabulator-col[data-column="{column}"]')

    def type_in(self, row: int, column: int, text: str) -> None:
        self.cell(row, column).click()
        self.keys(text + "\n")

    def keys(self, text: str, delay: int = 0) -> None:
        for key in text:
            if key == "\t":
                self.page.keyboard.press("Tab", delay=delay)
            else:
                self.page.keyboard.type(key, delay=delay)

    def paste(self, row: int, column: int, text: str) -> None:
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.cell(row, column).click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+v")

    def shows(self, row: int, *texts: str) -> None:
        for column, text in enumerate(texts):
            expect(self.cell(row, column)).to_have_text(text)
