"""The one kind of error that bad input raises."""

from collections.abc import Iterable

MOST_PROBLEMS_SHOWN = 20


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` names a place, a cause and what to do."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        found = [problems] if isinstance(problems, str) else list(problems)
        if len(found) > MOST_PROBLEMS_SHOWN:
            hidden = len(found) - MOST_PROBLEMS_SHOWN
            found[MOST_PROBLEMS_SHOWN:] = [f"… and {hidden:,} more."]
        self.problems = tuple(found)
        super().__init__("\n".join(found))
