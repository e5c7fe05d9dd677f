"""What a user can say about a file, and the doubts that call for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.model.errors import InputError
from scheduler.model.times import TimeUnit

# Each option that settles a doubt with a word, and its words.
CHOICES = {
    "across": ("steps", "alternates"),
    "colons": ("mm:ss", "h:mm"),
    "lists": ("alternates", "names"),
    "repeats": ("steps", "alternates"),
    "zeros": ("cannot", "times"),
}


@dataclass(frozen=True, kw_only=True)
class Answers:
    """None leaves the matter to the reader. With `ask`, a doubt is raised instead of named.

    `columns` gives headers by field; an empty one says that the table has no such column.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    across: str | None = None
    colons: str | None = None
    lists: str | None = None
    repeats: str | None = None
    zeros: str | None = None
    per_piece: bool | None = None
    unit: TimeUnit | None = None
    ask: bool = False

    def __post_init__(self) -> None:
        units = "seconds", "minutes", "hours", "days"
        for option, words in (*CHOICES.items(), ("unit", units)):
            if (word := getattr(self, option)) not in (None, *words):
                raise InputError(f"{option} is '{word}'. Use {' or '.join(words)}.")


class Interpretation(NamedTuple):
    """`value` is the answer that chooses it."""

    value: str | bool
    label: str


class Doubt(NamedTuple):
    """The first reading is the one taken without an answer, if any is. `option` is of `Answers`."""

    option: str
    question: str
    readings: tuple[Interpretation, ...]
