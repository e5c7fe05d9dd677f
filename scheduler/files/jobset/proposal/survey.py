"""A header's columns by field, as its words and the user's assignments give them."""

from collections.abc import Sequence

from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import UNREAD, ColumnHeading, Rank
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout import CANNOT
from scheduler.files.mapping.mapped import displaced
from scheduler.files.recipes.forms import SEVERAL
from scheduler.files.recipes.recipe import TableRecipe, header_key
from scheduler.model.names import numbers_in


def stated(header: Header, column: int) -> list[str]:
    """A column's first values, without its marks for "cannot"."""
    return [value for value in header.values(column) if value.lower() not in CANNOT]


class Survey:
    """`assigned` gives headers by field; an empty one says that the table has no such column.

    `known` holds each field's column once it is decided, and `lists` those of the fields with
    several or none. `settled` columns are not to be guessed at.
    """

    def __init__(self, header: Header, given: TableRecipe, report: Report) -> None:
        self.header, self.name, self.report = header, header.quoted, report
        self.assigned = {name: next(iter(texts), "") for name, texts in given.columns.items()}
        if per_piece := self.assigned.pop("time_per_piece", ""):
            self.assigned["time"] = per_piece
        self.headings = list(header.headings)
        self.lists: dict[str, list[int]] = {}
        self.problems: list[str] = []
        self.rivals: dict[int, str] = {}
        named = [
            (name, column)
            for name, text in self.assigned.items()
            for column in map(header.find, given.columns[name] if name == "tool" else [text])
            if column is not None and column < len(header.texts)
        ]
        self.known = dict(named)
        # An assignment rules out a field's other columns, except those of further alternates.
        self.given = displaced(header, given, self.assigned, self._repeated_alternates())
        meanings = self.given.meanings
        self.settled = {c for c, name in enumerate(header.names) if header_key(name) in meanings}
        for column in self.settled:
            self.headings[column] = ColumnHeading("other")
        for name, column in named:
            heading = header.headings[column]
            marker = heading.marker if heading.field == name else ""
            self.headings[column] = heading._replace(
                field=name, rank=Rank(group=-1), marker=marker, hint=""
            )

    @property
    def found(self) -> dict[str, Sequence[int | None]]:
        """Beyond what was given."""
        found = {name: [column] for name, column in self.known.items() if name not in SEVERAL}
        new = {name: found[name] for name in found if name not in self.assigned}
        return {**new, **self.lists}

    def _repeated_alternates(self) -> list[int]:
        """The columns of `Machine, Time, Machine, Time`, where the first pair is assigned."""
        machines, times = (
            self.same_words(self.known[name], list(range(len(self.headings))))
            if name in self.known
            else self.having(name)
            for name in ("machine", "time")
        )
        return machines + times if len(machines) == len(times) else []

    def rank(self, column: int) -> Rank:
        return self.headings[column].rank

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
            if heading.field in UNREAD and heading.field != "foreign"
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
            return name == "operation" and not self._numbered(column), self.rank(column)

        best, *others = sorted(columns, key=preference)
        self.known[name] = best
        for other in others:
            described = self.headings[other].rank.is_description
            if not described and (name == "job" or self._numbered(other)):
                self.rivals[other] = name
        self._prefer(name, best, [c for c in others if not self.headings[c].names_parts])
        return best

    def _prefer(self, name: str, best: int, others: list[int]) -> None:
        if others:
            chosen, rest = self.name(best), self.name(*others)
            self.report.notice(f"Column {chosen} was read as the {name}, not {rest}.")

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
            # An export may name the machine only once work has started, but the centre always.
            most = max(len(self.header.values(column)) for column in group) * (name == "machine")
            best = min(group, key=lambda c: (len(self.header.values(c)) < most, self.rank(c)))
            same = self.same_words(best, group)
            self._prefer(name, best, [column for column in group if column not in same])
            kept += same
        return sorted(kept)

    def same_words(self, column: int, among: list[int]) -> list[int]:
        return [other for other in among if self.header.words[other] == self.header.words[column]]
