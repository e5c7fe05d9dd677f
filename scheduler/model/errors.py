"""The one kind of error that bad input raises, and what is said short of that."""

from collections.abc import Iterable

MOST_PROBLEMS_SHOWN = 20


class Notice(str):
    """A sentence that also says which kind of matter it is about."""

    kind = "other"

    @property
    def text(self) -> str:
        return str(self)


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` names a place, a cause and what to do."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        found = [problems] if isinstance(problems, str) else list(problems)
        if len(found) > MOST_PROBLEMS_SHOWN:
            hidden = len(found) - MOST_PROBLEMS_SHOWN
            found[MOST_PROBLEMS_SHOWN:] = [f"… and {hidden:,} more."]
        self.problems = tuple(found)
        super().__init__("\n".join(found))
