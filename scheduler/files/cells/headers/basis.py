"""What a header says that a time is for: a piece, the whole order, or pieces an hour."""

from itertools import pairwise
from typing import Literal, NamedTuple

from scheduler.files.cells.durations import UNITS
from scheduler.files.cells.headers import words as known

_PIECES = {"hundred": 100, "thousand": 1000, "cycle": 1, **dict.fromkeys(known.PIECE, 1)}


class Basis(NamedTuple):
    """What a time is for. A `total` is for the order and holds its set-up; a `rate` is inverse."""

    per: Literal["", "piece", "rate", "order", "total"] = ""
    pieces: float = 1


def basis_of(words: list[str]) -> Basis:
    present = set(words)
    if present & {"pph", "uph"} or ("hourly" in present and present & known.OUTPUT):
        return Basis("rate")
    if present & known.SETUP and not present & known.WITHOUT:
        return Basis("total")
    for index, (word, following) in enumerate(pairwise(words)):
        if word != "per":
            continue
        counted = [word for word in words[:index] if word != "rate"][-1:]
        if following in UNITS and not known.OUTPUT.isdisjoint(counted):
            return Basis("rate")
        if pieces := int(following[:9]) if following.isdecimal() else _PIECES.get(following):
            return Basis("piece", pieces)
        if following in known.WHOLE:
            return Basis("order")
    if "total" in present:
        return Basis("piece" if present & {"cycle", "each"} else "total")
    if present & {"batch", "lot"}:
        return Basis("order")
    each = present & {"each", "ea", "cycle", "cycletime", "ct", "takt", "unittime", "piecetime"}
    in_pieces = any(one in UNITS and two in known.PIECE for one, two in pairwise(words))
    return Basis("piece" if each or in_pieces or present & {"unit", "piece"} else "")
