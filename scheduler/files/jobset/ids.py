"""What an operation's name says: its place in the job, or the job too, as `J1_O1` does."""

import re
from collections.abc import Sequence
from functools import lru_cache

from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import natural_order, numbers_in

_MARKED = re.compile(
    r"(.*?[^\W_])(?:[\s_.,:/|#-]+|(?<=\d))((?:o|op|opn|oper|operation|step|s|t|task)[\s_.-]?\d+)",
    re.IGNORECASE,
)
_BARE = re.compile(r"\(?(.*[^\W_])[\s_.,:/|#-]+(\d+)\)?")
_TEXTBOOK = re.compile(r"O_?([1-9])([1-9])")  # O23 is job 2's third
_DECIMAL = re.compile(r"(\D*)([0-9]{1,12}(?:[.,][0-9]{1,6})?)")


def split_id(text: str) -> tuple[str, str] | None:
    if len(text) > 2 * MAX_NAME_LENGTH:
        return None
    if match := _TEXTBOOK.fullmatch(text):
        return f"J{match[1]}", match[2]
    match = _MARKED.fullmatch(text) or _BARE.fullmatch(text)
    return (match[1], match[2]) if match else None


def are_joined(values: Sequence[str], marked: bool) -> bool:
    """With `marked`, the second part must say that it is an operation, as `O1` does.

    `Op 1, Op 2` are operations of no job, so the first part must differ or hold a number.
    """
    ids = [found for value in values if (found := split_id(value))]
    short = {match.groups() for match in map(_TEXTBOOK.fullmatch, values) if match}
    # O1 to O30 would have O10 among them, and a job has a first step.
    if short and (len(ids) < len(values) or any((job, "1") not in short for job, _ in short)):
        return False
    if marked:
        ids = [(job, step) for job, step in ids if not step.isdecimal()]
    jobs = {job for job, _ in ids}
    named = len(jobs) > 1 or any(letter.isdigit() for job in jobs for letter in job)
    return len(ids) > 0.8 * len(values) and named and len(jobs) < len(set(ids))


@lru_cache(maxsize=256)
def numbers_of(names: tuple[str, ...]) -> Sequence[float] | None:
    """As the model's `numbers_in`, and also for `5.0`, `10.0`, as exports write whole numbers."""
    if any(len(name) > MAX_NAME_LENGTH for name in names):
        return None
    if (whole := numbers_in(names)) is not None:
        return whole
    found = [match for name in names if (match := _DECIMAL.fullmatch(name))]
    if len(found) < len(names) or len({match[1].casefold() for match in found}) > 1:
        return None
    numbers = [float(match[2].replace(",", ".")) for match in found]
    by_number = [name for _, name in sorted(zip(numbers, names, strict=True))]
    # 1.9 and 1.10 may be the ninth and the tenth.
    is_clear = len(set(numbers)) == len(numbers) and by_number == sorted(names, key=natural_order)
    return numbers if is_clear else None
