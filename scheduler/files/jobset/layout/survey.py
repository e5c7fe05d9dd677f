"""A header's columns by field, as its words and the user's assignments give them."""

from collections.abc import Mapping

from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import (
    FIELDS,
    MORE_FIELDS,
    ORDER_FIELDS,
    Basis,
    ColumnHeading,
    Rank,
    order_field,
)
from scheduler.files.cells.refusals import UnknownColumns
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
        self.header, self.name = header, header.quoted
        self.assigned = {name: text for name, text in assigned.items() if name != "time_per_piece"}
        if per_piece := assigned.get("time_per_piece"):
            self.assigned["time"] = per_piece
        self.headings = list(header.headings)
        self.known: dict[str, int] = {}
        self.problems: list[str] = []
        self.notices: list[str] = []
        self.doubts: list[str] = []
        self.rivals: dict[int, str] = {}
        self._assign()
        time = self.known.get("time") if per_piece else None
        if time is not None and self.headings[time].basis.per not in ("piece", "rate"):
            self.headings[time] = self.headings[time]._replace(basis=Basis("piece"))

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
            heading = self.header.headings[column]
            marker = heading.marker if heading.field == name else ""
            self.headings[column] = heading._replace(
                field=name, rank=Rank(group=-1), marker=marker, hint=""
            )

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

    def filled(self, columns: list[int]) -> list[int]:
        """Empty columns count only where all are."""
        return [column for column in columns if self.header.values(column)] or columns

    def unmarked(self, columns: list[int]) -> list[int]:
        return [column for column in columns if not self.headings[column].marker]

    def pick(self, name: str) -> int | None:
        """Of several columns for the job or the operation, the one that best identifies it."""
        if not (columns := self.filled(self.having(name))):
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
        for group in map(self.filled, groups.values()):
            best = min(group, key=lambda column: self.headings[column].rank)
            same = self.same_words(best, group)
            self._prefer(name, best, [column for column in group if column not in same])
            kept += same
        return sorted(kept)

    def same_words(self, column: int, among: list[int]) -> list[int]:
        return [other for other in among if self.header.words[other] == self.header.words[column]]
