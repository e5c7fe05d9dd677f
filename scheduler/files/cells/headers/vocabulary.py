"""What a column's header says about it."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from scheduler.files.cells.durations import MINUTES_AND_SECONDS, UNITS
from scheduler.files.cells.headers import words as known

FIELDS = ("job", "operation", "tool", "machine", "time", "primary")
UNREAD = ("", "other", "attribute", "foreign")

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_GLUED_ID = re.compile(r"(.+?)(id|no|nr|num|number|code|name)")
_STEP = re.compile(
    r"\b(?:(?:operation|oper|opn|op|o|step|stage|task|process|sequence|seq)(?: no)? (\d+)"
    r"|(\d+) (?:operation|op|step|stage|task|process))\b"
)
_LONGEST = 100
_WITH = known.WITHOUT | {"incl", "including", "inc", "with", "plus", "and", "run", "processing"}
# What follows one of these only qualifies the noun before it: `Time per piece`.
_PHRASES = known.WITHOUT | {"per", "for", "of", "on", "at", "in", "to", "incl", "including", "with"}
_PIECES = {"hundred": 100, "thousand": 1000, "cycle": 1, **dict.fromkeys(known.PIECE, 1)}
_PART_RANK = 3


class Basis(NamedTuple):
    """What a time is for. A `total` is for the order and holds its set-up; a `rate` is inverse."""

    per: Literal["", "piece", "rate", "order", "total"] = ""
    pieces: float = 1


class Rank(NamedTuple):
    """Of several columns for a field, the lowest wins."""

    is_description: bool = False
    group: int = 0
    is_name: bool = False


class ColumnHeading(NamedTuple):
    """`field` is one of a form's, `unit`, `alternate`, or among `UNREAD`: empty if it is unknown.

    `hint` is the field that its words suggest, for where no header is known as that field.
    `marker` tells `Alt machine 2` from `Machine`.
    """

    field: str = ""
    rank: Rank = Rank()
    marker: str = ""
    unit: str = ""
    hint: str = ""
    basis: Basis = Basis()

    @property
    def names_parts(self) -> bool:
        return self.field == "job" and self.rank.group == _PART_RANK


def words_of(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", _CAMEL_HUMP.sub(" ", text[:_LONGEST])).casefold()
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    plain = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", re.sub(r"\bset[-_ ]up", "setup", plain))
    return re.findall(r"[^\W\d_]+|[0-9]+", plain.replace("m/c", "mc"))


def without_unit(text: str) -> tuple[str, str]:
    """`Time (h)` gives `Time` and `hours`."""
    for match in _BRACKETS.finditer(text[:_LONGEST]):
        words = [word for word in words_of(match[1]) if word not in ("in", "decimal")]
        rest = (text[: match.start()] + text[match.end() :]).strip()
        if words in (["mm", "ss"], ["m", "ss"], ["min", "sec"]):
            return rest, MINUTES_AND_SECONDS
        if words[:2] in (["h", "mm"], ["hh", "mm"]):
            return rest, "minutes"
        if words == ["s"] and text[: match.start()].lower() in ("tool", "machine"):
            return rest, ""
        if words and words[0] in UNITS and not words[-1].isdigit():
            return rest, UNITS[words[0]]
    return text, ""


@lru_cache(maxsize=4096)
def heading_of(text: str) -> ColumnHeading:
    rest, unit = without_unit(text)
    words = words_of(rest)
    spelled = words_of(re.sub("(?i)(?<!\\bm)/", " per ", text[:_LONGEST]).replace("#", " no "))
    basis = _basis(spelled)
    if not known.MONEY.isdisjoint(spelled) or not known.CURRENCIES.isdisjoint(text):
        return ColumnHeading("other")
    if basis.per == "rate":
        field = _kind_left_out(words_of(_BRACKETS.sub(" ", text)), text)
        return ColumnHeading(field, unit=_unit_among(spelled) or "hours", hint="time", basis=basis)
    if not words and unit:
        return ColumnHeading("time", unit=unit, basis=basis)
    heading = (
        _count(spelled)
        or _beside_the_time(spelled, unit)
        or _field(words, unit)
        or _field(words_of(_BRACKETS.sub(" ", rest)), unit)
        or _by_last_noun(words_of(_BRACKETS.sub(" ", rest).replace("/", " per ")), unit)._replace(
            field=_kind_left_out(words, text)
        )
    )
    return heading._replace(basis=basis)


def _basis(words: list[str]) -> Basis:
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


def _marker(words: list[str]) -> str:
    return "alt" * (not known.ALTERNATE.isdisjoint(words)) + "".join(filter(str.isdigit, words))


def _unit_among(words: list[str]) -> str:
    """A single letter only counts after a word for time, as in `setup_h`. `Min time` is a least."""
    if words[:1] == ["min"] and "time" in map(_noun, words):
        words = words[1:]
    return next(
        (
            UNITS[word]
            for before, word in reversed(list(pairwise(["", *words])))
            if word in UNITS and (word != "std" or before)
            if len(word) > 1 or before in ("time", "duration", "per", "setup", "wait")
        ),
        "",
    )


def _noun(word: str) -> str:
    return known.NOUNS.get(word) or known.NOUNS.get(word.removesuffix("s"), "")


def _count(words: list[str]) -> ColumnHeading | None:
    """`No of machines` and `Machine count`, but not `Machine no`."""
    nouns = [word for word in words if _noun(word)]
    if not nouns or _noun(nouns[-1]) == "time" or _unit_among(words):
        return None
    before, plural = words[: words.index(nouns[-1])], nouns[-1] not in known.NOUNS
    if known.COUNTS.isdisjoint(words) and not (plural and known.NUMBER.intersection(before)):
        return None
    at_once = {"required", "needed", "used", "eligible", "per"} | known.ALTERNATE
    counts_machines = _noun(nouns[-1]) == "machine" and at_once.isdisjoint(words)
    return ColumnHeading("machine_count" if counts_machines else "other")


def _beside_the_time(words: list[str], unit: str) -> ColumnHeading | None:
    """Set-up, wait and family."""
    present, marker, unit = set(words), _marker(words), unit or _unit_among(words)
    if present & known.FAMILY:
        rest = present - known.FAMILY - known.LABELS
        is_family = rest <= known.SETUP | {"part", "product", "item", "job", "material"}
        named = "family" in present or rest & known.SETUP
        return ColumnHeading("family") if is_family and named else None
    timely = {word for word in words if word in UNITS or word.isdigit() or _noun(word) == "time"}
    if present & {"required", "needed", "req"} and not (timely or unit):
        return None  # `Setup required` is a yes or a no.
    rest = present - timely - known.FILLERS - known.ALTERNATE - known.PRIMARY - known.WHOLE
    rest -= {"per", "in", "standard", "total", "machine", "operation", "op", "fixed", "expected"}
    if rest and rest <= known.SETUP and not rest <= known.PREPARING:
        return ColumnHeading("setup", marker=marker, unit=unit)
    if rest & known.WAIT and rest <= known.WAIT | known.RESTING | {"after", "post"}:
        return ColumnHeading("wait", unit=unit)
    if rest - {"down", "after"} and rest <= known.RESTING | {"down", "after"}:
        return ColumnHeading(unit=unit, hint="wait")
    if rest and rest <= known.SETUP:
        return ColumnHeading(marker=marker, unit=unit, hint="setup")
    return None


def _by_last_noun(words: list[str], unit: str) -> ColumnHeading:
    """`Usable machines` are machines, and `Expected duration` is a time."""
    marker, unit = _marker(words), unit or _unit_among(words)
    ends = [i for i, word in enumerate(words) if word in _PHRASES and i]
    head = words[: min(ends, default=len(words))]
    dropped = known.LABELS | known.ALTERNATE | known.TRAILING
    head = [word for word in head if word not in dropped and not word.isdigit()]
    while len(head) > 1 and head[-1].endswith(("ed", "able")) and head[-1] not in known.ATTRIBUTES:
        head.pop()
    hint = _noun(head[-1]) if head else ""
    is_measure = not (known.ATTRIBUTES | known.MEASURES).isdisjoint(words)
    if (unit and hint != "operation" and not is_measure) or "time" in map(_noun, head[:1]):
        hint = "time"
    if hint == "time":
        with_work = known.SETUP.isdisjoint(words) or not _WITH.isdisjoint(words)
        is_work = with_work and (known.NOT_WORK | known.WAIT).isdisjoint(words)
        return ColumnHeading(marker=marker * ("per" not in words), unit=unit, hint="time" * is_work)
    return ColumnHeading(marker=marker, unit=unit, hint=hint * known.NOT_OWN.isdisjoint(head))


def _with_unit_as_time(words: list[str], unit: str) -> tuple[list[str], str]:
    """`Run hrs per piece` is `run time` in hours, but `Machine H` is no time in hours."""
    if len(words) > 1 and words[-1] in known.PIECE and (words[-2] in (*UNITS, "per", "time")):
        words = [word for word in words[:-1] if word != "per"]
    if not words or words[-1] not in UNITS:
        return words, unit
    *rest, last = words
    if len(last) == 1 and not {"time", "duration"}.intersection(rest):
        return words, unit
    if not rest and not last.endswith("s"):
        return words, unit
    return [*(word for word in rest if word not in ("in", "time")), "time"], UNITS[last]


def _field(words: list[str], unit: str) -> ColumnHeading | None:
    words = [word.removesuffix("s") if word[:-1] in known.ALTERNATE else word for word in words]
    if len(words) > 1 and words[-1] in known.LETTERS:
        words = [*words[:-1], known.LETTERS[words[-1]]]
    words, unit = _with_unit_as_time(words, unit)
    words = [known.ORDINALS.get(word, word) for word in words]
    marker = _marker(words)
    dropped = known.LABELS | known.DESCRIPTIONS | known.PRIMARY | known.ALTERNATE
    core = "".join(word for word in words if word not in dropped and not word.isdigit())
    if not core and marker.startswith("alt"):
        return ColumnHeading("alternate", marker=marker)
    if core in ("", "is"):
        return None if known.PRIMARY.isdisjoint(words) else ColumnHeading("primary")
    glued = _GLUED_ID.fullmatch(core)
    for name in (core, core.removesuffix("s"), glued[1] if glued else ""):
        if name in known.FIELD_OF:
            field, rank = known.FIELD_OF[name]
            # `TL-1` and `Stage 2` are machines' names.
            if marker and (field not in ("machine", "time", "tool") or name in ("tl", "pt")):
                return None
            described = not known.DESCRIPTIONS.isdisjoint(words)
            return ColumnHeading(field, Rank(described, rank, "name" in words), marker, unit)
    return None


def _kind_left_out(words: list[str], text: str) -> str:
    present = {*words, "".join(words)}
    if present & (known.QUANTITY | known.SETUP - known.PREPARING):
        return "other"
    if present & known.FOREIGN:
        return "foreign"
    if present & (known.NEVER_MACHINE | known.DESCRIPTIONS) or text == "#" or "unnamed" in words:
        return "other"
    vague = known.NOT_MACHINE_ALONE | known.IDS | known.FILLERS
    if words not in ([], ["n"]) and set(words) - vague <= {
        "job",
        "order",
        "part",
        "operation",
        "op",
    }:
        return "other"
    describes = present & known.ATTRIBUTES and not any(map(str.isdigit, words))
    return "attribute" if describes and not sounds_like_a_machine(text) else ""


def step_in(text: str) -> tuple[str, str]:
    """The number of the step that a header names, and the rest: `Op 2 time` gives 2 and `time`."""
    words = " ".join(known.ORDINALS.get(word, word) for word in words_of(without_unit(text)[0]))
    if match := _STEP.search(words):
        return str(int((match[1] or match[2])[:9])), _STEP.sub("", words).strip()
    return "", words


def sounds_like_a_machine(text: str) -> bool:
    """`Saw`, `Milling` and `Cutting`."""
    stems = (
        stem
        for word in words_of(text)
        for base in (word.removesuffix("ing"), word.removesuffix("s"))
        for stem in (word, base, base + "e", base[:-1])
    )
    return not known.MACHINE_KINDS.isdisjoint(stems)


@lru_cache(maxsize=4096)
def is_total(text: str) -> bool:
    """Whether a cell labels a row of totals."""
    words = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "average"}
    label = words_of(text)
    return text == "Σ" or not words.isdisjoint(label[:1] + label[-1:])


def is_remark(text: str) -> bool:
    """Whether a matrix's row or column holds totals or comments, not a name of its own."""
    return text.lower().rstrip("s") in ("total", "sum", "remark", "comment", "note")
