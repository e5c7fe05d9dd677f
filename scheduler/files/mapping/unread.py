"""A column that is not read is a doubt, unless it is settled or plainly only describes its row."""

from collections.abc import Container, Mapping, Sequence

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import DASHES, Row, quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.vocabulary import heading_of
from scheduler.files.cells.messages import offering
from scheduler.files.cells.moments import parse_date
from scheduler.files.cells.report import Report
from scheduler.files.mapping.mapped import MappedTable
from scheduler.files.mapping.suspects import suspicion
from scheduler.files.recipes.forms import HOLIDAYS, JOBSET, ORDERS
from scheduler.files.recipes.recipe import CARRY, IDLE, IGNORE, Remedy
from scheduler.model.names import name_key

_BLANK = DASHES | {"", "n/a", "na", "none", "null", "nan"}
_NEUTRAL = _BLANK | {"0", "0.0", "0.00", "0%", "no", "n", "false", *known.UNSTARTED}
_SUMMARIES = "order date", "total", "sum"
_OF_A_RECORD = frozenset({"date", "time", "on", "at", "by", "last", "user", "order"})
_ROWS = "row", "line", "record", "unnamed"
_NOTICES = {CARRY: "Carried along, as text", IGNORE: "Ignored", IDLE: "Ignored, as saying nothing"}
_FEW = 12
_SAMPLE = 200


def sort_out(
    mapped: MappedTable,
    rows: Sequence[Row],
    report: Report,
    kinds: Mapping[str, str],
    has_quantities: bool = False,
) -> None:
    """Settles what it can in the recipe, and doubts the rest. `kinds` are `Draft.kinds`."""
    header, meanings = (
        mapped.header,
        dict[str, list[int]]({CARRY: [], IGNORE: [], IDLE: [], "": []}),
    )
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
            meanings[meaning := unread.plain_meaning(kinds)].append(column)
            if not meaning and unread.field in mapped.form.fields:
                remedies.append(Remedy.column(unread.field, unread.name, table=mapped.table))
    title = "" if mapped.form is JOBSET else f"{mapped.form.title}: "
    for meaning, said in _NOTICES.items():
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
        self.field, self._bears = "", False
        if is_headed:
            self.field, self._bears = suspicion(mapped, column, self.texts, has_quantities)

    def plain_meaning(self, kinds: Mapping[str, str]) -> str:
        """Empty where it is in doubt."""
        mapped, texts = self._mapped, {text.lower() for text in self.texts}
        # An option that names a field's column settles its rivals, but there may be more tools.
        said = mapped.given.columns.get(self.field) if mapped.given.guess else None
        if said == () or (said and self.field != "tool"):
            return IGNORE
        if texts <= (_BLANK if self.field == "time" else _NEUTRAL):
            return IDLE
        if self._bears:
            return IDLE if self._repeats(self.field) else ""
        nouns = [word for word in self.words if not (word in known.AFTER_NOUNS or word.isdigit())]
        noun = nouns[-1] if nouns else ""
        describing = known.DESCRIPTIVE | {*mapped.form.describing.split()}
        if {noun, noun.removesuffix("s"), "".join(nouns)} & describing:
            return CARRY
        if self._names_other_machines(kinds):
            return ""
        if self._is_known_kind(noun):
            return CARRY
        if len(self._distinct) == 1:
            return IDLE
        return CARRY if self._is_free_text(kinds) else ""

    def _names_other_machines(self, kinds: Mapping[str, str]) -> bool:
        """Operations are often called as the machines are."""
        named = [t for t in self.texts if kinds.get(name_key(t)) == "machine" and not t.isdigit()]
        is_own = self._heading.field == "operation" or self._repeats("machine")
        return len(named) * 2 > len(self.texts) and not is_own

    def _is_known_kind(self, noun: str) -> bool:
        """Money, a record's own id or date, or another name for what is read."""
        words, field = set(self.words), heading_of(self.name).field
        is_money = words & known.MONEY or not known.CURRENCIES.isdisjoint(self.name)
        is_recorded = words & known.RECORDED and words <= known.RECORDED | _OF_A_RECORD
        if (is_money and "time" not in words) or is_recorded or " ".join(self.words) in _SUMMARIES:
            return True
        is_bare = not noun and any(map(str.isalpha, words))  # `ID`, `No.` or `Code`
        is_a_key = is_bare or noun in _ROWS or self.name == "#" or self.words[-1:] == ["id"]
        is_a_key |= self._column == 0 and not words
        if is_a_key and field != "job" and len(self._distinct) == len(self._cells):
            return True
        if field == "operation":
            is_worded = not any(text[-1].isdigit() for text in self.texts)
            return is_worded or self._follows("job", "operation")
        field = "job" if is_bare or noun in ("name", "rev", "revision", "issue") else field
        if self._heading.hint == "machine" and not any(map(parse_time, self.texts)):
            field = "machine"
        return field in ("job", "machine", "tool") and self._follows(field)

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
        are_many = several and len(texts) > _FEW
        return coded * 5 <= len(texts) and (phrases or are_unique or are_many)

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

    def finished_work(self) -> str:
        """The doubt where it says that some of a row's work is done, or no longer wanted."""
        subject = set(self.words) - known.QUANTITY - {"percent", "pct", "is"}
        if subject and subject <= known.FINISHED:
            marks = set(filter(_is_some, self.texts))
        else:
            is_a_status = len(self.texts) <= _FEW or self.words[-1:] in (["status"], ["state"])
            is_a_status &= known.DESCRIPTIVE.isdisjoint(self.words)
            marks = {text for text in self.texts if is_a_status and text.lower() in known.FINISHED}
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


def _is_some(text: str) -> bool:
    """A tick, or an amount above 0."""
    amount = parse_time(text.rstrip("% "))
    return text.lower() in known.TICKS or bool(amount and amount.value)
