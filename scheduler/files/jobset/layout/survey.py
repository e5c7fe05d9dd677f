"""A header's columns by field, as its words and the user's assignments give them."""

from collections.abc import Mapping

from scheduler.files.cells.grid import listed_quoted, quoted
from scheduler.files.cells.headers.basis import Basis
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    FIELDS,
    MORE_FIELDS,
    ORDER_FIELDS,
    ColumnHeading,
    Rank,
    heading_of,
    words_of,
)
from scheduler.files.cells.refusals import UnknownColumns
from scheduler.files.jobset.layout.extras import order_field
from scheduler.model.errors import InputError
from scheduler.model.names import numbers_in

_PREVIEW_ROWS = 8


def ask_for_columns(
    header: Header, problems: list[str], known: Mapping[str, int]
) -> UnknownColumns:
    shown = header.columns_in_use()
    question = UnknownColumns(
        [*problems, header.found()],
        [header.names[column] for column in shown],
        [[row.cell(column) for column in shown] for row in header.sample[:_PREVIEW_ROWS]],
        {name: header.names[column] for name, column in known.items()},
    )
    question.key = header.key
    return question


class Survey:
    """`assigned` gives headers by field; an empty one says that the table has no such column.

    `known` holds each field's column once it is decided.
    """

    def __init__(self, header: Header, assigned: Mapping[str, str]) -> None:
        self.header = header
        self._per_piece = bool(assigned.get("time_per_piece"))
        self.assigned = {name: text for name, text in assigned.items() if name != "time_per_piece"}
        if self._per_piece:
            self.assigned["time"] = assigned["time_per_piece"]
        self.headings = [heading_of(text) for text in header.texts]
        self.known: dict[str, int] = {}
        self.problems: list[str] = []
        self.notices: list[str] = []
        self.doubts: list[str] = []
        self.rivals: dict[int, str] = {}
        self._assign()

    def _assign(self) -> None:
        for name, text in self.assigned.items():
            if name not in (fields := (*FIELDS, *MORE_FIELDS)):
                raise InputError(f"{quoted(name)} is not a field. Use {', '.join(fields)}.")
            column = self.header.find(text) if text else None
            if text and column is None and name in ORDER_FIELDS:
                continue  # It may be in the orders' own table.
            if text and column is None:
                self.problems.append(f"There is no column {quoted(text)} to use as the {name}.")
            elif column in self.known.values():
                self.problems.append(f"Column {quoted(text)} is assigned twice. Assign it once.")
            elif column is not None:
                self.known[name] = column
        # An assignment rules out a field's other columns, except those of further alternates.
        further = self._repeated_alternates()
        for column, heading in enumerate(self.headings):
            if heading.field in self.assigned and not heading.marker and column not in further:
                self.headings[column] = ColumnHeading("other")
        for name, column in self.known.items():
            heading = heading_of(self.header.texts[column])
            marker = heading.marker if heading.field == name else ""
            self.headings[column] = heading._replace(
                field=name, rank=Rank(group=-1), marker=marker, hint=""
            )
        if self._per_piece and "time" in self.known:
            column = self.known["time"]
            if self.headings[column].basis.per not in ("piece", "rate"):
                self.headings[column] = self.headings[column]._replace(basis=Basis("piece"))

    def _repeated_alternates(self) -> list[int]:
        """The columns of `Machine, Time, Machine, Time`, where the first pair is assigned."""
        machines, times = (
            self.same_words(self.known[name], list(range(len(self.headings))))
            if name in self.known
            else self.having(name)
            for name in ("machine", "time")
        )
        return machines + times if len(machines) == len(times) else []

    def having(self, name: str) -> list[int]:
        if self.assigned.get(name) == "":
            return []
        return [column for column, heading in enumerate(self.headings) if heading.field == name]

    def hinted(self, name: str) -> list[int]:
        """The columns whose headers only suggest a field that the user has not assigned."""
        return [
            column
            for column, heading in enumerate(self.headings)
            if heading.hint == name and name not in self.assigned
            if heading.marker or self.header.values(column)
            if heading.field in ("", "other", "attribute")
            and not order_field(self.header.texts[column])[0]
        ]

    def take(self, name: str, columns: list[int]) -> None:
        for column in columns:
            self.headings[column] = self.headings[column]._replace(field=name, hint="")

    def name(self, *columns: int) -> str:
        return listed_quoted(self.header.names[column] for column in columns)

    def pick(self, name: str) -> int | None:
        """Of several columns for the job or the operation, the one that best identifies it."""
        columns = self.having(name)
        columns = [column for column in columns if self.header.values(column)] or columns
        if not columns:
            return None

        def preference(column: int) -> tuple[bool, Rank]:
            return name == "operation" and not self._numbered(column), self.headings[column].rank

        best, *others = sorted(columns, key=preference)
        self.known[name] = best
        for other in others:
            described = self.headings[other].rank.is_description
            if not described and (name == "job" or self._numbered(other)):
                self.rivals[other] = name
        self._prefer(name, best, others)
        return best

    def _prefer(self, name: str, best: int, others: list[int]) -> None:
        if others:
            chosen, rest = self.name(best), self.name(*others)
            self.notices.append(f"Column {chosen} was read as the {name}, not {rest}.")

    def _numbered(self, column: int) -> bool:
        values = list(dict.fromkeys(v[:20].removesuffix(".0") for v in self.header.values(column)))
        numbered = [value for value in values if value[-1].isdigit()]
        return len(numbered) > max(1, len(values) / 2) and numbers_in(numbered) is not None

    def each(self, name: str) -> list[int]:
        """A field's columns, one for each alternate: `Machine ID` wins over `Machine name`."""
        groups: dict[str, list[int]] = {}
        for column in self.having(name):
            groups.setdefault(self.headings[column].marker, []).append(column)
        kept = []
        for group in groups.values():
            group = [column for column in group if self.header.values(column)] or group
            best = min(group, key=lambda column: self.headings[column].rank)
            same = self.same_words(best, group)
            self._prefer(name, best, [column for column in group if column not in same])
            kept += same
        return sorted(kept)

    def same_words(self, column: int, among: list[int]) -> list[int]:
        words = words_of(self.header.texts[column])
        return [other for other in among if words_of(self.header.texts[other]) == words]
