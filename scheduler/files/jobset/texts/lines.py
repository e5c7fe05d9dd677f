"""The lines of a benchmark file, as words that should be numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scheduler.files.cells.delimited import lines_of
from scheduler.files.cells.grid import quoted
from scheduler.model.errors import InputError

_NUMBERS = re.compile(r"[0-9.\s]+")
_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{0,20})?")


class Line(NamedTuple):
    number: int
    words: list[str]

    def fault(self, cause: str) -> InputError:
        return InputError(f"Line {self.number}: {cause}")

    def value(self, index: int) -> float:
        if index >= len(self.words):
            raise self.fault("it ends before its operations do. Check its counts.")
        if not _NUMBER.fullmatch(self.words[index]):
            raise self.fault(f"{quoted(self.words[index])} is not a number from 0 up. Correct it.")
        return float(self.words[index])

    def whole(self, index: int) -> int:
        if not (value := self.value(index)).is_integer():
            raise self.fault(f"{quoted(self.words[index])} must be a whole number. Correct it.")
        return int(value)


def numbered_lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(lines_of(text), start=1):
        if words := line.partition("#")[0].split():
            yield Line(number, words)


def is_numbers(line: Line) -> bool:
    return bool(_NUMBERS.fullmatch("".join(line.words)))
