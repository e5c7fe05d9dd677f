"""The order in which a job's operations run, where their names give it."""

import re
from collections.abc import Sequence

from scheduler.model.limits import MAX_NAME_LENGTH
from scheduler.model.names import natural_order, numbers_in

_DECIMAL = re.compile(r"(\D*)([0-9]{1,12}(?:[.,][0-9]{1,6})?)")


def numbers_of(names: Sequence[str]) -> Sequence[float] | None:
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
