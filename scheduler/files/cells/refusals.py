"""Refusals that the dashboard can answer with a question instead of a dead end."""

from collections.abc import Iterable, Mapping, Sequence

from scheduler.files.cells.answers import Doubt
from scheduler.files.cells.grid import Table
from scheduler.model.errors import InputError


class Question(InputError):  # noqa: N818
    """`key` is the same for files with the same headers, so that answers can be kept under it."""

    key = ""


class OpenDoubt(Question):
    """The file has two readings. Read again with `doubt.option` set to one of them."""

    def __init__(self, problems: str | Iterable[str], doubt: Doubt) -> None:
        super().__init__(problems)
        self.doubt = doubt

    def __reduce__(self) -> tuple[object, ...]:
        return OpenDoubt, (self.problems, self.doubt), vars(self)


class UnknownColumns(Question):
    """It is not clear which column is which. Read again with `columns={field: header}`."""

    def __init__(
        self,
        problems: str | Iterable[str],
        headers: Sequence[str] = (),
        preview: Table | None = None,
        recognised: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(problems)
        self.headers = list(headers)
        self.preview = preview or []
        self.recognised = dict(recognised or {})


class SheetNeeded(Question):
    """It is not clear which sheet is meant. Read again with one of `sheets`."""

    def __init__(self, problems: str | Iterable[str], sheets: Sequence[str] = ()) -> None:
        super().__init__(problems)
        self.sheets = list(sheets)
