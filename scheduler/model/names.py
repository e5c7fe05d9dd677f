"""When two names are the same, and when a name holds a number."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_DIGITS = "0123456789"


@lru_cache(maxsize=2**16)
def name_key(name: str) -> str:
    """Letter case, outer spaces and no-break spaces do not make a different name."""
    return unicodedata.normalize("NFC", name.strip()).replace("\xa0", " ").casefold()


def prefix_of(name: str) -> str:
    """A name without the number at its end."""
    return name.rstrip(_DIGITS)


def numbers_in(names: Sequence[str]) -> list[int] | None:
    """The names' numbers, where all are one prefix and a distinct number (`Op 5`, `Op 10`)."""
    prefixes = set()
    numbers = []
    for name in names:
        prefix = prefix_of(name)
        if prefix == name:
            return None
        prefixes.add(name_key(prefix))
        numbers.append(int(name[len(prefix) :]))
    return numbers if len(prefixes) <= 1 and len(set(numbers)) == len(numbers) else None


def natural_order(name: str) -> tuple[list[str | int], str]:
    """A sort key that puts M2 before M10."""
    parts = re.split(r"([0-9]+)", name_key(name))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


class Spellings:
    """Gives every name the spelling that it first came with."""

    def __init__(self) -> None:
        self._by_key: dict[str, str] = {}
        self._by_text: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        if name not in self._by_text:
            self._by_text[name] = self._by_key.setdefault(name_key(name), name.strip())
        return self._by_text[name]
