"""What a reading has to say: problems that stop it, and notices of what it assumed or left out."""

from collections import Counter

from scheduler.model.errors import InputError

_MOST_OF_A_KIND = 5
_MOST_PROBLEMS = 10_000


class Report:
    def __init__(self) -> None:
        self._problems: list[tuple[int, str]] = []
        self._notices: dict[str, list[str]] = {}
        self._counts: Counter[str] = Counter()

    def problem(self, row: int, message: str) -> None:
        self._problems.append((row, message))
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

    def include(self, notices: tuple[str, ...]) -> None:
        for notice in notices:
            self.notice(notice)

    def refuse_if_problems(self) -> None:
        if self._problems:
            raise InputError(self.problems)

    @property
    def problems(self) -> list[str]:
        """In the order of the file."""
        return [message for _, message in sorted(self._problems, key=lambda found: found[0])]

    @property
    def notices(self) -> tuple[str, ...]:
        notices: list[str] = []
        for kind, kept in self._notices.items():
            notices += kept
            if more := self._counts[kind] - len(kept):
                notices[-1] += f" The same goes for {more:,} more."
        return tuple(notices)
