"""What a reading has to say: problems that stop it, and notices of what it assumed or left out."""

from collections import Counter
from collections.abc import Callable, Iterable

from scheduler.files.cells.messages import Message
from scheduler.model.errors import InputError

_MOST_OF_A_KIND = 5
_MOST_PROBLEMS = 10_000


class Report:
    def __init__(self) -> None:
        self._problems: list[Message] = []
        self._notices: dict[str, list[str]] = {}
        self._counts: Counter[str] = Counter()
        self.doubts: tuple[Message, ...] = ()

    def problem(self, row: int, message: str, column: int | None = None, needs: str = "") -> None:
        self._problems.append(Message.of(message, row=row, column=column, needs=needs))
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

    def doubt(self, kind: str, sentence: str) -> None:
        """A notice of something that may make the schedule wrong. These come first."""
        if sentence not in self.doubts:
            self.doubts += (Message.of(sentence, kind=kind),)

    def take_in(self, other: "Report", worded: Callable[[str], str] = Message.of) -> None:
        for doubt in other.doubts:
            self.doubt(doubt.kind, worded(doubt))
        self.include(map(worded, other.notices[len(other.doubts) :]))

    def include(self, notices: Iterable[str]) -> None:
        for notice in notices:
            self.notice(notice)

    def refuse_if_problems(self) -> None:
        if self._problems:
            raise InputError(self.problems)

    @property
    def problems(self) -> list[Message]:
        """In the order of the file."""
        return sorted(self._problems, key=lambda problem: problem.row)

    @property
    def notices(self) -> tuple[str, ...]:
        notices: list[str] = list(self.doubts)
        for kind, kept in self._notices.items():
            notices += kept
            if more := self._counts[kind] - len(kept):
                last = notices[-1]
                notices[-1] = Message.of(f"{last} The same goes for {more:,} more.", last)
        return tuple(notices)
