"""Several machines in one cell: `Lathe;Saw`, `[2 1]` beside `[5 33]`, or `M1:5, M2:6`."""

import re
from collections import Counter
from collections.abc import Mapping

from scheduler.files.cells.durations import parse_time
from scheduler.model.limits import MAX_MACHINES, MAX_NAME_LENGTH
from scheduler.model.names import name_key, numbers_in

ARROWS = re.compile(r"\s*(?:-+>|=>|[→>])\s*| [-–] ")
# The first of these that a cell holds separates its parts. The sure ones are in no machine's name.
_SURE = (re.compile(r"[;|]"), re.compile(r" or ", re.IGNORECASE))
_MARKS = (*_SURE, re.compile(r"[,\n]| and | & "), re.compile(r"[/&]"), re.compile(r"\s+"))
_BLANK = {None, _MARKS[-1]}
_ANY_MARK = re.compile(r"[,;/|&\n]| or | and ", re.IGNORECASE)
_JOINED = re.compile(r"^[^,/]*(&| and )[^,/]*$")
_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}|\((.*)\)", re.DOTALL)
_NAME = r"""['"]?([^\[\](){},;|:=>→'"\n]+?)['"]?"""
_TIME = r"(\d+(?::\d\d)+|\d*[.,]?\d+(?: ?(?:sec|s|min|hrs?|h)\b)?)"
_PAIRS = [
    re.compile(rf"[\s,;|/>→-]*{pair}")
    for pair in (
        rf"{_NAME}\s*[:=]\s*{_TIME}(?![:\d])",
        rf"{_NAME}\s*[(\[]\s*{_TIME}\s*[)\]]",
        rf"[(\[]\s*{_NAME}\s*[,;:]\s*{_TIME}\s*[)\]]",
    )
]
_RANGE = re.compile(r"(\D{1,20})([0-9]{1,3}) ?(?:-|–|to|\.\.) ?\1([0-9]{1,3})")
_LONGEST = MAX_MACHINES * 40


def list_parts(text: str) -> list[str]:
    return [part.strip() for part in _ANY_MARK.split(text)]


def is_series(parts: list[str]) -> bool:
    """Whether these are several names such as M1 and M2, rather than one such as `DMU 50/5`."""
    if len(parts) < 2 or parts[0].isdigit() or max(map(len, parts)) > MAX_NAME_LENGTH:
        return False
    return numbers_in(parts) is not None


def _inside(text: str) -> str | None:
    match = _BRACKETED.fullmatch(text)
    return match[match.lastindex or 0].strip() if match else None


def split(text: str) -> tuple[list[str], re.Pattern[str] | None]:
    """A cell's parts if it is a list, and the mark between them."""
    text = _inside(text) or text
    mark = next((mark for mark in _MARKS if mark.search(text)), None)
    parts = (part.strip().strip("'\"") for part in (mark.split(text) if mark else [text]))
    return [part for part in parts if part] or [text], mark


def route_parts(text: str) -> list[str]:
    """`Saw > Lathe`, `Saw-Lathe`, or any list."""
    if ARROWS.search(text):
        return ARROWS.split(text)
    parts = split(text)[0]
    return parts if len(parts) > 1 else [part.strip() for part in parts[0].split("-")]


def pairs_in(text: str) -> list[tuple[str, str]]:
    """Machines, each with its time. Empty where the cell holds anything else."""
    if len(text) > _LONGEST:
        return []
    # `[1, 5]` is a list, but `(1, 5)` and `[[1, 5]]` are pairs.
    for body in filter(None, (_inside(text), text * (text[:1] != "["))):
        for pattern in _PAIRS:
            pairs, at = [], 0
            while (match := pattern.match(body, at)) and len(match[1]) <= MAX_NAME_LENGTH:
                pairs.append((match[1].strip(), match[2]))
                at = match.end()
            if pairs and not body[at:].strip(" ,;"):
                return pairs
    return []


def times_for(count: int, machines: str, text: str, decimal_comma: bool) -> list[str]:
    """A time for each machine. One time holds for all; what is neither is left to be refused.

    `5,6` is two times only beside machines that are listed with commas too.
    """
    parts, mark = (ARROWS.split(text), None) if ARROWS.search(text) else split(text)
    if len(parts) == 1 and 0 < machines.count("-") == count - 1:
        parts = text.split("-")
    is_one = parse_time(text) and (
        mark is not split(machines)[1] or (decimal_comma and "," in text)
    )
    is_list = len(parts) == count and not is_one and all(map(parse_time, parts))
    return parts if is_list else [text] * count


class MachineLists:
    """Decides by a whole column which of its cells are lists. `doubtful` ones were kept as names.

    `cells` are the machine cells, each with its time.
    """

    def __init__(self, cells: Mapping[str, str], plural: bool, answer: str | None) -> None:
        times = cells if answer != "names" else {}
        parts = {text: split(text) for text in times if len(text) <= _LONGEST}
        several = {text: each for text, each in parts.items() if each[1] or _inside(text)}
        spaces_separate = {mark for text, (_, mark) in several.items() if _inside(text)} <= _BLANK
        for text, (names, mark) in several.items():
            is_one = not spaces_separate or (_inside(times[text]) and not split(times[text])[1])
            if mark is _MARKS[-1] and _inside(text) and is_one:
                several[text] = [" ".join(names)], None
        self._alone = {name_key(text) for text in times if not _ANY_MARK.search(text)}
        self._seen = Counter(
            key
            for keys in {frozenset(map(name_key, names)) for names, _ in several.values()}
            for key in keys
        )
        sure = {text for text, each in several.items() if self._is_sure(text, *each, times[text])}
        marks = {several[text][1] for text in sure if not _inside(text)} - {_MARKS[-1]}
        self.lists: dict[str, list[str]] = {}
        self.doubtful: list[str] = []
        for text, (names, mark) in several.items():
            possible = mark is not _MARKS[-1] and _are_alike(names)
            is_joined = possible and _JOINED.search(text) and not answer
            if text in sure or (possible and not is_joined and (answer or mark in marks or plural)):
                self.lists[text] = names
            elif possible and not is_joined:
                self.doubtful.append(text)
        for text in times:
            if (members := _range_in(text)) and answer:
                self.lists[text] = members
            elif members:
                self.doubtful.append(text)

    def _is_sure(
        self, text: str, names: list[str], mark: re.Pattern[str] | None, time: str
    ) -> bool:
        if _inside(text):
            return True
        if is_series(names) and not (mark is _MARKS[-1] and names[0][0].isdigit()):
            return True
        times = [] if parse_time(time) else split(time)[0]
        if len(times) == len(names) and all(map(parse_time, times)):
            return True
        keys = list(map(name_key, names))
        if mark is _MARKS[-1]:
            return all(map(str.isdecimal, names)) or self._alone.issuperset(keys)
        if mark in _SURE or (mark is _MARKS[2] and all(map(str.isdecimal, names))):
            return True
        are_names = all(name[0].isupper() for name in names) and not _JOINED.search(text)
        if are_names and not self._alone.isdisjoint(keys):
            return True
        return all(key in self._alone or self._seen[key] > 1 for key in keys)


def _range_in(text: str) -> list[str]:
    """`M1-M3` may be M1, M2 and M3."""
    if not (match := _RANGE.fullmatch(text)):
        return []
    prefix, first, last = match.groups()
    numbers = range(int(first), int(last) + 1)
    return [f"{prefix}{n:0{len(first)}}" for n in numbers] if len(numbers) > 1 else []


def _are_alike(names: list[str]) -> bool:
    """All numbers, or all names: `DMU 50/5`, `Press 1,5 t` and `M/C 1` are no lists."""
    if len(names) < 2 or name_key(names[0]) == "m":
        return False
    return all(map(str.isdecimal, names)) or not any(name[0].isdigit() for name in names)
