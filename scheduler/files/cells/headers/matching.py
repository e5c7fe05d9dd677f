"""Which of a table's fields a header names. This one matcher serves every table."""

import re
from functools import lru_cache

from scheduler.files.cells.durations import UNITS
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.vocabulary import (
    UNREAD,
    ColumnHeading,
    Rank,
    heading_of,
    without_unit,
    words_of,
)
from scheduler.files.recipes.forms import JOBSET, SCHEDULE, TableForm, Telling
from scheduler.model.shop.tables import Column

_AROUND_NAMES = frozenset({"id", "ids", "no", "nr", "num", "number", "nbr", "code", "ref", "name"})
_AROUND_TIMES = frozenset({"date", "time", "datetime", "day", "at", "on", "in"})
_MASS = frozenset({"kg", "g", "t", "lb", "lbs", "tons", "tonnes", "net", "gross"})
_BY_A_WORD, _BY_THE_VOCABULARY = 500, 1_000


@lru_cache(maxsize=2**14)
def match(form: TableForm, text: str) -> ColumnHeading:
    """A field's own name ranks first, then its usual headers, then a word that tells.

    The vocabulary of jobs, machines and times has the first word in a job set, and elsewhere the
    last.
    """
    heading = heading_of(text)
    if form is JOBSET and heading.field not in UNREAD:
        return heading
    rest, unit = without_unit(text)
    whole, plain = words_of(rest), words_of(re.sub(r"[(\[].*?[)\]]", " ", text[:100]))
    (short, last), (bare, _) = _without_unit_word(whole), _without_unit_word(plain)
    for is_loose in False, form is not SCHEDULE:
        for column in form.columns:
            spellings = (plain, _core(column, plain, bare)) if is_loose else (whole, short)
            names = (
                _names_of(form, column) if column.name != "weight" or not _MASS & {*whole} else []
            )
            if ranks := [names.index(name) for name in map("".join, spellings) if name in names]:
                rank = Rank(group=min(ranks), is_name=is_loose)
                return ColumnHeading(column.name, rank, unit=last or unit)
    unit = last or unit or heading.unit
    for field, telling in form.telling.items():
        if _tells(telling, set(plain)):
            return ColumnHeading(field, Rank(group=_BY_A_WORD, is_name=True), unit=unit)
    if form is JOBSET:
        return heading
    is_own = heading.field in form.fields and not (heading.rank.is_description or heading.marker)
    rank = Rank(group=_BY_THE_VOCABULARY + heading.rank.group, is_name=heading.rank.is_name)
    return ColumnHeading(heading.field if is_own else "", rank, unit=unit)


def _without_unit_word(words: list[str]) -> tuple[list[str], str]:
    return (words[:-1], UNITS[words[-1]]) if len(words) > 1 and words[-1] in UNITS else (words, "")


def _names_of(form: TableForm, column: Column) -> list[str]:
    """Without their spaces. A field that has no usual headers is found in another way."""
    names = [column.name.replace("_", ""), *column.headers.split()] if column.headers else []
    return [name for name in names if form is not JOBSET or name not in known.NOT_OF_ORDERS]


def _core(column: Column, plain: list[str], bare: list[str]) -> list[str]:
    """Without the words that may stand around a name of its kind."""
    around = _AROUND_TIMES if column.kind not in ("name", "names", "choice", "number") else set()
    around = (around or _AROUND_NAMES) | {"of", "the"}
    if column.kind in ("names", "number", "moment", "end"):
        around |= known.WHOLE
    return [word for word in (plain if column.kind == "days" else bare) if word not in around]


def _tells(telling: Telling, words: set[str]) -> bool:
    own, unless, only = (set(each.split()) for each in telling)
    return bool(words & own) and not words & unless and (not only or words <= own | only)
