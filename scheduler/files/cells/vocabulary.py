"""What a column's header says about it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from scheduler.files.cells.durations import MINUTES_AND_SECONDS, UNITS

FIELDS = ("job", "operation", "tool", "machine", "time", "primary")


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Names without their spaces. Within a field, an earlier group wins over a later one.
_NAMES = {
    "job": (
        "job",
        "order workorder productionorder prodorder prodnorder shoporder manufacturingorder "
        "mfgorder joborder worksorder processorder plannedorder wo mo",
        "lot batch",
        "part item product workpiece article component material sku partno pn",
    ),
    "operation": (
        "operation op oper opn ops opr operationactivity opact joboperation",
        "step seq sequence routingstep routestep processstep workstep operationstep opstep "
        "operationsequence operationseq opseq opsequence operseq oprseq routingsequence "
        "operationorder oporder",
        "task activity stage process",
    ),
    "tool": ("tool tooling tl cutter cuttingtool tooltype",),
    "machine": (
        "machine mc mach machinetool",
        "resource equipment workstation station asset",
        "workcenter workcentre workctr wrkctr workcntr wc workplace machinecenter machinecentre",
    ),
    "time": (
        "time duration dur processingtime processtime proctime runtime run cycletime cycle "
        "machiningtime machinetime operationtime optime operatingtime standardtime stdtime "
        "processing processingduration operationduration opduration runduration worktime "
        "productiontime tasktime taskduration steptime jobtime runningtime pt ptime cuttingtime "
        "unittime piecetime durationtime standardruntime stdruntime machineruntime",
    ),
    "unit": ("unit uom timeunit unitofmeasure un durationunit runtimeunit",),
}
_FIELD_OF = {
    name: (field, rank)
    for field, groups in _NAMES.items()
    for rank, names in enumerate(groups)
    for name in names.split()
}
_IDS = _set("id no nr num number nbr code ref key index idx n")
_DESCRIPTIONS = _set("description desc descr text")
_FILLERS = _set(
    "of the required req needed used planned estimated est assigned short taken eligible"
)
_PIECE = _set("piece pc pcs part unit ea each")
_PRIMARY = _set("primary preferred main default prim")
_ALTERNATE = _set("alt alternate alternative backup secondary other option")
_ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}
_LETTERS = {"a": "1", "b": "2", "c": "3", "d": "4", "e": "5"}
_QUANTITY = _set("qty quantity quantities pieces pcs amount menge lotsize batchsize ordersize")
_SETUP = _set("setup setups changeover teardown rustzeit")
# Any of these makes a header something other than a machine's name.
_NEVER_MACHINE = _set(
    "due deadline priority prio remark remarks comment comments note notes date cost costs price "
    "total totals subtotal sum customer status weight release stock"
)
# These do so only where the header has no word of another kind: `Start`, but not `Start cell`.
_NOT_MACHINE_ALONE = _set(
    "start end finish ready min max minimum maximum average avg mean count rate size level lead "
    "queue wait waiting move transport labor labour operator operators worker workers revision "
    "rev version drawing plant site department dept week year month day shift scrap yield "
    "efficiency batch lot unnamed row line pos position label name type group family value "
    "demand volume length width height diameter fixture program rank delivery arrival per best "
    "fastest shortest time alternates alternatives machines overlap percent copy at units"
)
# Words for a field in other languages. They are not guessed at, but they are no machines either.
_FOREIGN = _set(
    "maschine arbeitsplatz dauer zeit bearbeitungszeit werkzeug vorgang arbeitsgang maquina tiempo "
    "duracion herramienta operacion duree temps outil poste macchina tempo durata utensile "
    "operazione ferramenta duracao operacao maszyna czas tijd gereedschap maskin tid verktyg"
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_GLUED_ID = re.compile(r"(.+?)(id|no|nr|num|number|code|name)")
_LONGEST = 100


class Rank(NamedTuple):
    """Of several columns for a field, the lowest wins."""

    is_description: bool = False
    group: int = 0
    is_name: bool = False


class Heading(NamedTuple):
    """`field` is one of `FIELDS`, `unit`, `alternate`, or a kind of column that is not read.

    Those are `quantity`, `setup`, `other` and `foreign`; it is empty for an unknown header.
    `marker` tells `Alt machine 2` from `Machine`.
    """

    field: str = ""
    rank: Rank = Rank()
    marker: str = ""
    unit: str = ""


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
def heading_of(text: str) -> Heading:
    rest, unit = without_unit(text)
    words = words_of(rest)
    heading = _field(words, unit) or _field(words_of(_BRACKETS.sub(" ", rest)), unit)
    if not words and unit:
        return Heading("time", unit=unit)
    return heading or Heading(_kind_left_out(words, text), unit=unit)


def _with_unit_as_time(words: list[str], unit: str) -> tuple[list[str], str]:
    """`Run hrs per piece` is `run time` in hours, but `Machine H` is no time in hours."""
    if len(words) > 1 and words[-1] in _PIECE and (words[-2] in (*UNITS, "per", "time")):
        words = [word for word in words[:-1] if word != "per"]
    if not words or words[-1] not in UNITS:
        return words, unit
    *rest, last = words
    if len(last) == 1 and not {"time", "duration"}.intersection(rest):
        return words, unit
    if not rest and not last.endswith("s"):
        return words, unit
    return [*(word for word in rest if word not in ("in", "time")), "time"], UNITS[last]


def _field(words: list[str], unit: str) -> Heading | None:
    words = [word.removesuffix("s") if word[:-1] in _ALTERNATE else word for word in words]
    if len(words) > 1 and words[-1] in _LETTERS:
        words = [*words[:-1], _LETTERS[words[-1]]]
    words, unit = _with_unit_as_time(words, unit)
    numbers = [_ORDINALS.get(word, word) for word in words if word.isdigit() or word in _ORDINALS]
    alternate, primary = not _ALTERNATE.isdisjoint(words), not _PRIMARY.isdisjoint(words)
    marker = "alt" * alternate + "".join(numbers)
    dropped = _IDS | _DESCRIPTIONS | _FILLERS | _PRIMARY | _ALTERNATE | {"name", *_ORDINALS}
    core = "".join(word for word in words if word not in dropped and not word.isdigit())
    if not core:
        return Heading("alternate", marker=marker) if alternate else _primary(primary)
    if core == "is":
        return _primary(primary)
    glued = _GLUED_ID.fullmatch(core)
    for name in (core, core.removesuffix("s"), glued[1] if glued else ""):
        if name in _FIELD_OF:
            field, rank = _FIELD_OF[name]
            # `TL-1` and `Stage 2` are machines' names.
            if marker and (field not in ("machine", "time", "tool") or name in ("tl", "pt")):
                return None
            described = not _DESCRIPTIONS.isdisjoint(words)
            return Heading(field, Rank(described, rank, "name" in words), marker, unit)
    return None


def _primary(named: bool) -> Heading | None:
    return Heading("primary") if named else None


def _kind_left_out(words: list[str], text: str) -> str:
    present = {*words, "".join(words)}
    if present & _SETUP:
        return "setup"
    if present & _QUANTITY:
        return "quantity"
    if present & _FOREIGN:
        return "foreign"
    if present & (_NEVER_MACHINE | _DESCRIPTIONS) or text == "#" or words[:1] == ["unnamed"]:
        return "other"
    known = _NOT_MACHINE_ALONE | _IDS | _FILLERS | {"job", "order", "part", "operation", "op"}
    return "other" if words and words != ["n"] and set(words) <= known else ""


@lru_cache(maxsize=4096)
def is_total(text: str) -> bool:
    """Whether a cell labels a row of totals."""
    words = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "average"}
    label = words_of(text)
    return text == "Σ" or not words.isdisjoint(label[:1] + label[-1:])
