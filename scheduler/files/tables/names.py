"""Matches the names in a table to the job set's, and offers the nearest where none fits."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cached_property

from scheduler.files.cells.grid import DASHES, quoted
from scheduler.model.names import name_key

_ANY = DASHES | {"*", "all", "any", "(all)", "(any)", "all machines", "default", "other", "others"}
_PADDING = re.compile(r"[\s_-]+|(?<![0-9])0+(?=[0-9])|\.0?$")
_LIST_MARKS = re.compile(r"([+,;/|&\n]| and )")
# Looking for the nearest name is slow, and only the first few are shown.
_MOST_HINTS = 20
_MOST_COMPARED = 2_000
_MOST_MARKS_IN_A_NAME = 8


def look_of(name: str) -> str:
    """The same for `M-01` and `m1.`, which were probably meant as one name."""
    return _PADDING.sub("", unicodedata.normalize("NFKC", name_key(name)))


class Names:
    """Also finds `0010` after a spreadsheet has turned it into `10`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._spelled = {name_key(name): name for name in names}
        unpadded: dict[str, list[str]] = {}
        for name in filter(str.isdecimal, self._spelled.values()):
            unpadded.setdefault(name.lstrip("0") or "0", []).append(name)
        self._names = {key: found[0] for key, found in unpadded.items() if len(found) == 1}
        self._names.update(self._spelled)
        self._hints_left = _MOST_HINTS

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._spelled.values())

    def __call__(self, name: str) -> str:
        """The job set's spelling, if it has the name."""
        return self._names.get(name_key(name), str(name))

    def meant_by(self, text: str) -> list[str]:
        """One name, the names in a list, or "" for a word such as `all`."""
        if not text or (text.lower() in _ANY and text not in self):
            return [""]
        names = self.split(text)
        return names if names and all(name in self for name in names) else [str(text)]

    def split(self, text: str) -> list[str]:
        """The names in a list such as `J1+J2`. A known name may hold such a mark itself."""
        parts, names = _LIST_MARKS.split(text), []
        while parts:
            lengths = reversed(range(1, min(len(parts), 2 * _MOST_MARKS_IN_A_NAME) + 1, 2))
            length = next((n for n in lengths if "".join(parts[:n]) in self), 1)
            names.append(self("".join(parts[:length]).strip()))
            del parts[: length + 1]
        return [text] if text in self else list(filter(None, names))

    def has_one_like(self, name: str) -> bool:
        return look_of(name) in self._looks

    @cached_property
    def _looks(self) -> set[str]:
        return set(map(look_of, self._spelled))

    def hint(self, name: str) -> str:
        self._hints_left -= 1
        known = list(self._spelled)[:_MOST_COMPARED] if self._hints_left >= 0 else []
        close = get_close_matches(name_key(name)[:200], known, n=1, cutoff=0.5)
        return f" (the nearest is {quoted(self._spelled[close[0]])})" if close else ""
