"""A column that is not read is a doubt, unless it is settled or plainly only describes its row."""

from collections.abc import Collection, Container, Sequence
from difflib import get_close_matches

from scheduler.files.cells.durations import UNITS, parse_time
from scheduler.files.cells.grid import DASHES, Row, quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.messages import offering
from scheduler.files.cells.moments import parse_date
from scheduler.files.cells.report import Report
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.recipes.forms import HOLIDAYS, JOBSET, ORDERS
from scheduler.files.recipes.recipe import CARRY, IGNORE, Remedy
from scheduler.model.names import name_key

_TIMELY = frozenset({"time", "duration", *(unit for unit in UNITS if len(unit) > 1)})
_PLAIN = _TIMELY | {*UNITS} | known.LABELS | known.PIECE | {"per", "in", "and", "standard"}
_BLANK = DASHES | {"", "n/a", "na", "none", "null", "nan"}
_NEUTRAL = _BLANK | {"0", "0.0", "0.00", "0%", "no", "n", "false", *known.UNSTARTED}
_WHOLE = frozenset({"1", "1.0", "1.00", "100", "100.0", "100%", "100 %", "pce", "st", "stk"})
_FEW = 12
_SAMPLE = 200


def sort_out(
    mapped: MappedTable,
    rows: Sequence[Row],
    report: Report,
    names: Container[str] = (),
    has_quantities: bool = False,
) -> None:
    """Settles what it can in the recipe, and doubts the rest. `names` are the shop's, as keys."""
    header, meanings = mapped.header, dict[str, list[int]]({CARRY: [], IGNORE: [], "": []})
    remedies = []
    width = max([len(header.texts), *[len(row.cells) for row in rows]])
    for column in sorted(set(range(width)) - mapped.read):
        if (meaning := mapped.meaning_of(column)) == IGNORE:
            continue
        unread = _Column(mapped, column, rows, has_quantities)
        if mapped.form in (JOBSET, ORDERS) and (sentence := unread.finished_work()):
            report.doubt("progress", sentence)
            meanings[CARRY] += [column] * (not meaning)
        elif not meaning and (unread.texts or unread.words):
            meanings[meaning := unread.plain_meaning(names)].append(column)
            if not meaning and unread.field in mapped.form.fields:
                remedies.append(Remedy.column(unread.field, unread.name, table=mapped.table))
    title = "" if mapped.form is JOBSET else f"{mapped.form.title}: "
    for meaning, said in (CARRY, "Carried along, as text"), (IGNORE, "Ignored"):
        if columns := meanings[meaning]:
            mapped.settle(meaning, columns)
            report.notice(f"{title}{said}: {header.quoted(*columns, most=40)}.")
    if columns := meanings[""]:
        named = header.quoted(*columns, most=len(columns))
        said = f"Columns {named} are" if columns[1:] else f"Column {named} is"
        said = f"{title}{said} not read, and may change the schedule."
        if any(remedy.field == "weight" for remedy in remedies):
            said += " A larger weight counts more, but of priorities 1 may be the highest."
        confirm = Remedy.column(IGNORE, *map(header.name_of, columns), table=mapped.table)
        report.doubt("unread_columns", offering(said, "To read one,", *remedies, confirm=confirm))


class _Column:
    """`field` is the one that it may be, and `bears` says that its header speaks of the work."""

    def __init__(
        self, mapped: MappedTable, column: int, rows: Sequence[Row], has_quantities: bool
    ) -> None:
        self._mapped, self._column, self._rows = mapped, column, rows
        header, is_headed = mapped.header, column < len(mapped.header.texts)
        self.name = header.name_of(column)
        self.words = header.words[column] if is_headed else []
        self._heading = header.headings[column] if is_headed else heading_of("")
        self._cells = [row.cell(column) for row in rows]
        self._distinct = set(self._cells)
        self.texts = {text for text in self._distinct if text.lower() not in _BLANK}
        self.field, self._bears = self._suspicion(has_quantities)

    def plain_meaning(self, names: Container[str]) -> str:
        """Carry or ignore; empty where it is in doubt."""
        mapped, texts = self._mapped, {text.lower() for text in self.texts}
        is_said = self.field in mapped.given.columns and mapped.given.guess
        is_idle = texts <= (_BLANK if self.field == "time" else _NEUTRAL)
        if is_idle or is_said or mapped.given.columns.get(self.field) == ():
            return IGNORE
        if self._bears:
            return IGNORE if self._repeats(self.field) else ""
        nouns = [word for word in self.words if not (word in known.AFTER_NOUNS or word.isdigit())]
        noun = nouns[-1] if nouns else ""
        kinds = known.DESCRIPTIVE | {*mapped.form.describing.split()}
        if {noun, noun.removesuffix("s")} & kinds or self._is_known_kind(noun):
            return CARRY
        if len(self._distinct) == 1:
            return IGNORE
        return CARRY if self._is_free_text(names) else ""

    def _is_known_kind(self, noun: str) -> bool:
        """Money, a record's own id or date, or another name for what is read."""
        words, field = set(self.words), heading_of(self.name).field
        if words & known.MONEY or not known.CURRENCIES.isdisjoint(self.name):
            return True
        if words & known.RECORDED or self.words in (["order", "date"], ["total"], ["sum"]):
            return True
        is_a_key = self.words[-1:] in (["id"], ["guid"], ["uuid"])
        if (is_a_key or noun in ("", "row", "line", "record", "unnamed")) and field != "job":
            is_id = self.name == "#" or any(map(str.isalpha, self.words)) or self._column == 0
            if is_id and len(self._distinct) == len(self._cells):
                return True
        if field == "operation" and not any(text[-1].isdigit() for text in self.texts):
            return True
        if noun in ("name", "rev", "revision", "issue") or (
            not noun and any(map(str.isalpha, self.words))
        ):
            field = "job"
        field = "machine" if self._heading.hint == "machine" else field
        is_a_name = field in ("job", "operation", "machine", "tool")
        return is_a_name and self._follows(*[field] if field != "operation" else ["job", field])

    def _is_free_text(self, names: Container[str]) -> bool:
        """Phrases, or words that never come twice. Numbers, dates and the shop's names are not."""
        texts = sorted(self.texts)[:: len(self.texts) // _SAMPLE + 1]
        words = [text.replace(",", " ").split() for text in texts]
        coded = sum(
            bool(parse_time(text.strip("-% ")) or parse_date(text))
            or all(name_key(word) in names for word in own)
            or name_key(text) in names
            for text, own in zip(texts, words, strict=True)
        )
        phrases, several = (sum(len(own) >= n for own in words) * 2 > len(texts) for n in (3, 2))
        filled = sum(cell in self.texts for cell in self._cells)
        phrases &= len(self.texts) > min(3, filled / 2)
        are_unique = len(self.texts) > max(3, 0.75 * filled) or self._mapped.form is HOLIDAYS
        return coded * 5 <= len(texts) and (
            phrases or are_unique or (several and len(texts) > _FEW)
        )

    def _follows(self, *fields: str) -> bool:
        """Whether the columns of these fields decide its text."""
        columns = self._mapped.all_of(*fields)
        keys = zip(*([row.cell(c) for row in self._rows] for c in columns), strict=True)
        pairs = {pair for pair in zip(keys, self._cells, strict=False) if pair[1] and all(pair[0])}
        return bool(columns) and len(pairs) == len(dict(pairs))

    def _repeats(self, field: str) -> bool:
        """Whether it says what the column that is read as this field says."""
        if (read := self._mapped.column(field, "time_per_piece" * (field == "time"))) is None:
            return False
        pairs = {(own, row.cell(read)) for own, row in zip(self._cells, self._rows, strict=True)}
        values = ([(t.value if (t := parse_time(c)) else c) for c in pair] for pair in pairs)
        return all(own in ("", other) for own, other in values)

    def _suspicion(self, has_quantities: bool) -> tuple[str, bool]:
        """Time in a queue is no such thing: how long work waits is what a schedule decides."""
        mapped, words, heading = self._mapped, set(self.words), self._heading
        subject, texts = words - _PLAIN, {text.lower() for text in self.texts}
        is_timed = bool(heading.unit or words & _TIMELY)
        is_one = texts <= _WHOLE | known.PIECE
        if heading.field in ("setup", "quantity", "ready", "due", "weight", "wait", "after"):
            is_even = heading.field == "weight" and len(self._distinct) == 1
            return heading.field, not is_even and not (heading.field == "quantity" and is_one)
        if mapped.form is JOBSET and subject and (is_timed or subject & {"teardown", "tear"}):
            rest = subject - {"processing", "run", "work", "cycle", "machine"}
            for field, own in known.OTHER_TIMES.items():
                if rest and rest <= own and rest != {"down"}:
                    return field, True
        name = "".join(word for word in self.words if word not in known.IDS).removeprefix("of")
        if name in known.BASE_QUANTITIES:
            return "base_quantity", has_quantities and not is_one
        if name in known.CAPACITIES and mapped.form is JOBSET:
            return "machine_count", texts <= set("1234567") and not is_one
        if subject and subject <= known.FIXTURES:
            return "tool", len({row.cell(mapped.column("job")) for row in self._rows}) > 1
        if words & known.STILL_OPEN and words <= known.STILL_OPEN | known.QUANTITY:
            return "quantity", any(map(parse_time, texts))
        if words & known.ENDS and mapped.column("due") is None and mapped.form is ORDERS:
            return "due", any(map(parse_date, texts))
        if words & known.MEASURED_IN:
            return "", has_quantities and not is_one and not texts <= {*UNITS}
        if words & (known.SCALING if mapped.form is JOBSET else known.CONDITIONS):
            return "", not is_one or is_timed
        absent = [field for field in mapped.form.fields if field not in mapped.columns]
        close = get_close_matches(name, absent, 1, 0.8) if mapped.form.table else []
        is_foreign = "machine" in absent and heading_of(self.name).field == "foreign"
        return "".join(close) or ("machine" if is_foreign else heading.field), is_foreign or bool(
            close
        )

    def finished_work(self) -> str:
        """The doubt where it says that some of a row's work is done, or no longer wanted."""
        subject = set(self.words) - known.QUANTITY - {"percent", "pct", "is"}
        if subject and subject <= known.FINISHED:
            marks = set(filter(_is_some, self.texts))
        else:
            is_a_status = len(self.texts) <= _FEW or self.words[-1:] in (["status"], ["state"])
            is_a_status &= known.DESCRIPTIVE.isdisjoint(self.words)
            marks = _finished_among(self.texts) if is_a_status else set()
        marked = [row for row, cell in zip(self._rows, self._cells, strict=True) if cell in marks]
        if not marked:
            return ""
        others = len({row.number for row in marked}) - 1
        more = f" The same goes for {others:,} more." * bool(others)
        return (
            f"{self._mapped.grid.place(marked[0].number, self._column)}: {quoted(self.name)} says "
            f"{quoted(marked[0].cell(self._column))}, but the row was read as work to do in full."
            f"{more} Leave only the work that remains."
        )


def _finished_among(texts: Collection[str]) -> set[str]:
    return {text for text in texts if text.lower() in known.FINISHED}


def _is_some(text: str) -> bool:
    """A tick, or an amount above 0."""
    amount = parse_time(text.rstrip("% "))
    return text.lower() in known.TICKS or bool(amount and amount.value)
