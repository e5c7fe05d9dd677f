"""Headers that speak of the work, so that their columns matter even if every row is the same."""

from collections.abc import Collection
from difflib import get_close_matches

from scheduler.files.cells.days import mark_of
from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.moments import parse_date
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import JOBSET, ORDERS, SHIFTS
from scheduler.model.shop.tables import AVAILABILITY

_TIMELY = frozenset({"time", "duration", "teardown", "tear", *(u for u in UNITS if len(u) > 1)})
_PLAIN = {*UNITS, *known.LABELS, *known.PIECE, "time", "duration", "per", "in", "and", "standard"}
_OF_WORK = frozenset({"processing", "run", "work", "cycle", "machine"})
_ONE = known.PIECE | {"1", "1.0", "1.00", "100", "100.0", "100%", "100 %", "st", "stk"}


def suspicion(
    mapped: MappedTable, column: int, cells: Collection[str], has_quantities: bool
) -> tuple[str, bool]:
    """The field that an unread column may be, and whether its `cells` would then change the plan.

    Time in a queue does not: how long work waits is what a schedule decides.
    """
    header, form = mapped.header, mapped.form
    words, heading = set(header.words[column]), header.headings[column]
    subject, texts = words - _PLAIN, {text.lower() for text in cells}
    is_timed, is_one = bool(heading.unit or words & _TIMELY), texts <= _ONE
    name = "".join(word for word in header.words[column] if word not in known.IDS)
    if heading.field in ("setup", "wait", "ready", "due", "after"):
        return heading.field, True
    if heading.field in ("quantity", "weight"):
        return heading.field, len(texts) > 1 if heading.field == "weight" else not is_one
    for field, own in known.OTHER_TIMES.items() if form is JOBSET and is_timed else ():
        if subject - _OF_WORK - {"down"} and subject - _OF_WORK <= own:
            return field, True
    if name.removeprefix("of") in known.BASE_QUANTITIES:
        return "base_quantity", has_quantities and not is_one
    if name in known.CAPACITIES and form is JOBSET:
        return "machine_count", texts <= set("1234567") and not is_one
    if subject and subject <= known.FIXTURES:
        return "tool", len(set(header.values(mapped.column("job") or 0))) > 1
    if words & known.STILL_OPEN and words <= known.STILL_OPEN | known.QUANTITY:
        return "quantity", any(map(parse_time, texts))
    if words & known.ENDS and form is ORDERS and not mapped.all_of("due"):
        return "due", any(map(parse_date, texts))
    if {name, *words} & known.MEASURED_IN:
        return "", has_quantities and not is_one and not texts <= {*UNITS}
    if words & (known.SCALING if form is JOBSET else known.CONDITIONS):
        return "", not is_one or is_timed
    if any(not known.HELD.isdisjoint(text.split()) for text in texts if len(text) < 12):
        return "", True
    if form.table is AVAILABILITY and "worked" in map(mark_of, texts):
        return "", True
    if form is SHIFTS:
        timed = (row.cell(column) for row in header.sample if row.cell(mapped.column("from")))
        if "closed" in map(mark_of, timed):
            return "worked", True
    if heading.field == "days" and any(map(parse_time, texts)):
        return "", not is_one
    # A misspelt header must not make a rule vanish, or hold for more than it should.
    absent = [field for field in form.fields if form.table and field not in mapped.columns]
    if "machine" in absent and heading_of(header.texts[column]).field == "foreign":
        return "machine", True
    close = get_close_matches(name, absent, n=1, cutoff=0.8)
    return (close[0], True) if close else (heading.field, False)
