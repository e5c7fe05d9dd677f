"""What a reading has to say: problems that stop it, and notices of what it assumed or left out."""

from collections import Counter

from scheduler.model.errors import InputError

_MOST_OF_A_KIND = 5
_MOST_PROBLEMS = 10_000


class Problem(str):
    """A message that knows its cell, so that the page can mark it.

    `needs` is what would settle it besides an edit: `start` or `date_order`.
    """

    table = ""
    row = 0
    column: int | None = None
    needs = ""


class Report:
    def __init__(self) -> None:
        self._problems: list[Problem] = []
        self._notices: dict[str, list[str]] = {}
        self._counts: Counter[str] = Counter()
        self.doubts: tuple[str, ...] = ()

    def problem(self, row: int, message: str, column: int | None = None, needs: str = "") -> None:
        problem = Problem(message)
        problem.row, problem.column, problem.needs = row, column, needs
        self._problems.append(problem)
        if len(self._problems) >= _MOST_PROBLEMS:
            self.refuse_if_problems()

    def notice(self, message: str, kind: str = "", most: int = _MOST_OF_A_KIND) -> None:
        """Only the first few notices of a kind are spelled out; the rest are counted."""
        kind = kind or message
        kept = self._notices.setdefault(kind, [])
        if message not in kept:
            self._counts[kind] += 1
            if len(kept) < most:
                kept.append(message)

    def doubt(self, sentence: str) -> None:
        """A notice of something that may make the schedule wrong. These come first."""
        if sentence not in self.doubts:
            self.doubts += (sentence,)

    def include(self, notices: tuple[str, ...]) -> None:
        for notice in notices:
            self.notice(notice)

    def refuse_if_problems(self) -> None:
        if self._problems:
            raise InputError(self.problems)

    @property
    def problems(self) -> list[Problem]:
        """In the order of the file."""
        return sorted(self._problems, key=lambda problem: problem.row)

    @property
    def notices(self) -> tuple[str, ...]:
        notices = list(self.doubts)
        for kind, kept in self._notices.items():
            notices += kept
            if more := self._counts[kind] - len(kept):
                notices[-1] += f" The same goes for {more:,} more."
        return tuple(notices)


def column_option(field: str, header: str) -> str:
    """As a sentence names it. The page makes a button of it, so the header is not cut short."""
    return f"--column '{field}={' '.join(header.split())}'"
