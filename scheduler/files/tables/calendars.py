"""Calendars as people keep them, rewritten as the rows of the Shifts table."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from scheduler.files.cells.days import hour_range, hour_text, mark_of, parse_hour, parse_weekdays
from scheduler.files.cells.durations import TimeCell
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.moments import dates_in, orders_shown, parse_date_or_serial
from scheduler.files.mapping.doubts import doubt, undecided
from scheduler.files.recipes.forms import HOLIDAYS, WEEK
from scheduler.files.tables.breaks import without_breaks
from scheduler.files.tables.names import Names
from scheduler.files.tables.records import Record, Records
from scheduler.model.errors import InputError
from scheduler.model.shop.shifts import Shift
from scheduler.model.shop.tables import SHIFTS

_NO = frozenset({"0", "0.0", "n", "no", "false", "nein", "f"})
_YES = known.TICKS | {"ja", "t", "-1"}
_DECIMAL = re.compile(r"(\d\d?)[.,](\d+)")
_COUNT = re.compile(r"(\d\d?(?:[.,]\d+)?) ?(?:h|hrs?|hours)?")
_USUAL_START = "06:00"
_DAY = timedelta(days=1)


def marking(header: Header, column: int) -> str:
    """`worked` or `closed`, where a column marks rows as such."""
    if _are_flags(header.values(column)):
        is_about_pay = any(word.endswith("paid") for word in header.words[column])
        return "" if is_about_pay else mark_of(header.texts[column])
    is_a_remark = not known.DESCRIPTIVE.isdisjoint(header.words[column])
    return "worked" * (not is_a_remark and any(map(_says_closed, header.values(column))))


def _are_flags(texts: list[str]) -> bool:
    """A stray word among them is a mistake to name."""
    return sum(text.lower() in _YES | _NO for text in texts) * 2 > len(texts)


def _says_closed(text: str) -> bool:
    return mark_of(text) == "closed"


def standard_shifts(records: Records) -> Iterable[Record]:
    """Rows that say nothing else stay as they are, and so do those that cannot be read."""
    return _Calendar(records).rows() if records.origin != "editor" else records.rows


class _Calendar:
    def __init__(self, records: Records) -> None:
        self._records, self._mapped, self._report = records, records.mapped, records.report
        cells = records.cells("days", "hour")
        written = (end for cell in cells for ends in dates_in(cell.text) or () for end in ends)
        shown = orders_shown(written)
        self._day_first = min(shown) if len(shown) == 1 else self._mapped.recipe.day_first
        self._is_decimal = self._are_decimal()
        if self._is_decimal:  # The next export's hours may not show it.
            self._mapped.recipe = replace(self._mapped.recipe, hours="decimal")
        days = (cell.text.lower() for day in (*WEEK, "hours") for cell in records.column(day))
        self._are_ticks = all(text in _YES | _NO or _says_closed(text) for text in days)
        self._denies = any(cell.text.lower() not in _YES for cell in records.column("worked"))
        for name in "worked", "closed":
            marks = [*records.column(name)]
            for text, _, row, column in marks if _are_flags([mark.text for mark in marks]) else ():
                if not (text.lower() in _YES | _NO or _says_closed(text)):
                    place = self._mapped.grid.place(row, column)
                    self._report.problem(row, f"{place}: {quoted(text)} is neither a yes nor a no.")
        self._dated: dict[str, Record] = {}
        self._days: set[date] = set()

    def rows(self) -> Iterator[Record]:
        worked: list[Record] = []
        breaks: list[Record] = []
        # A shift that is switched off closes no time that another one opens.
        words = (self._mapped.header.words[column] for column in self._mapped.all_of("worked"))
        is_a_switch = any({"active", "enabled"}.intersection(each) for each in words)
        for record in self._records.rows:
            is_closed = self._is_closed(record)
            for row in self._spread(record, is_closed):
                (breaks if is_closed and "from" in row.cells else worked).append(row)
        owners = {row.text("machine") for row in worked if "from" in row.cells}
        for row in breaks if "" not in owners and self._mapped.form is not HOLIDAYS else ():
            if row.text("machine") not in owners and (row.text("machine") or not owners):
                whose = row.text("machine") or "the shop"
                self._report.doubt(
                    "no_shifts", f"No row of {whose} is worked, so it is open at all other times."
                )
        breaks = [row for row in breaks if not (is_a_switch and parse_weekdays(row.text("days")))]
        for machine, row in self._dated.items():
            if machine == "" or "" not in self._dated:  # Open rows on those days still hold.
                worked.append(_row(row, f"{min(self._days)} to {max(self._days)}"))
        worked = self._with_midnights(worked)
        yield from self._without(breaks, worked) if breaks else worked

    def _is_closed(self, record: Record) -> bool:
        worked, closed = (record.text(name).lower() for name in ("worked", "closed"))
        # Among ticks, a blank is a no.
        is_unticked = not (worked or self._denies) and self._mapped.column("worked") is not None
        is_marked = worked in _NO or _says_closed(worked) or closed not in {"", *_NO}
        is_holiday = self._mapped.form is HOLIDAYS and not (worked in _YES or closed in _NO)
        return is_marked or is_unticked or is_holiday

    def _spread(self, record: Record, is_closed: bool) -> Iterator[Record]:
        """Into rows that have `days`, and `from` and `to` or neither."""
        start, end = (self._clock(record.text(name)) for name in ("from", "to"))
        first, last = record.text("date"), record.text("last_date")
        days = record.text("days")
        if first:  # Weekdays within dates are no rule that exists, so they must not be read.
            days = f"{days} from {first}" if last and days else first
        days += f" to {last}" * bool(last and days)
        ends = [text for text in ((start, end) if start else (first, last)) if text]
        is_dated = len(ends) == 2 and all(map(parse_date_or_serial, ends))
        if is_dated and (start or any(":" in text for text in ends)):
            yield from self._moments(record, ends, is_closed)
        elif self._mapped.all_of(*WEEK):
            for day in (day for day in WEEK if self._mapped.all_of(day)):
                windows = self._windows(record, record.text(day), start, end)
                yield from (_row(record, day[:3].title(), *each) for each in windows)
                if not (windows or is_closed):
                    yield _row(record, day[:3].title())
        elif "hours" in record.cells and not end:
            windows = self._windows(record, record.text("hours"), start, end)
            yield from (_row(record, days, *each) for each in windows or [("", "")])
        elif start or end or is_closed or not record.cells.keys() & {"worked", "closed"}:
            yield _row(record, days, start, end)
        elif parse_weekdays(days):  # A date that is marked as worked keeps its usual hours.
            yield _row(record, days, "00:00", "24:00")

    def _windows(self, record: Record, text: str, start: str, end: str) -> list[tuple[str, str]]:
        """Those of one cell: ranges of hours, a tick, or a number of hours."""
        if not text or text.lower() in _NO or _says_closed(text):
            return []
        if text.lower() in _YES and (self._are_ticks or not _COUNT.fullmatch(text)):
            if start and end:
                return [(start, end)]
            return [("00:00", "24:00")] * self._are_ticks  # Among hours, an x crosses a day out.
        if text in ("24", "24h"):
            return [("00:00", "24:00")]
        if (count := _COUNT.fullmatch(text)) and (first := parse_hour(start or _USUAL_START)):
            if not start:
                said = f"gives hours but no start, so they were taken from {_USUAL_START}."
                place = self._mapped.grid.place(self._records.rows[0].number)
                self._report.doubt("shift_start", f"{place} {said} Write them like 06:00-14:00.")
            length = timedelta(hours=min(float(count[1].replace(",", ".")), 24))
            last = datetime.combine(date.min, first) + length
            return [(hour_text(first), hour_text(last.time()))]
        parts = re.split(r"\s*(?:[;/&+\n]|,(?=\s|\d+:)| and )\s*|(?<=:\d\d) (?=\d)", text)
        ranges = ([*map(self._clock, hour_range(part)), ""] for part in parts)
        return [(ends[0] or text, ends[1]) for ends in ranges]

    def _moments(self, record: Record, texts: list[str], is_closed: bool) -> Iterator[Record]:
        """Without a time of day they are closed dates."""
        first, last = (each for text in texts if (each := parse_date_or_serial(text)))
        if first.hour is None and last.hour is None:
            yield _row(record, " to ".join(texts))
            return
        start, end = (
            datetime.combine(self._day(record, text), time()) + (each.hour or timedelta())
            for text, each in zip(texts, (first, last), strict=True)
        )
        end += _DAY * (last.hour is None) + timedelta(seconds=end.second == 59)
        end += timedelta(minutes=end.time() == time(23, 59))
        if not timedelta() < end - start < 400 * _DAY:
            fault = "does not end after it begins, and within a year."
            self._report.problem(record.number, f"{self._place(record)}: {texts[0]} {fault}")
        while start < end < start + 400 * _DAY:
            midnight = datetime.combine(start.date() + _DAY, time())
            stop = end if end - start < _DAY and not is_closed else min(end, midnight)
            hours = hour_text(start.time()), "24:00" if stop == midnight else hour_text(stop.time())
            is_whole = is_closed and hours == ("00:00", "24:00")
            yield _row(record, str(start.date()), *() if is_whole else hours)
            if not is_closed:
                self._dated.setdefault(record.text("machine"), record)
                self._days |= {start.date(), (stop - timedelta(seconds=1)).date()}
            start = stop

    def _day(self, record: Record, text: str) -> date:
        written = parse_date_or_serial(text)
        if written and written.has_year and (day := written.day(self._day_first)):
            return day
        said = f"{self._place(record)}: {quoted(text)} needs its year, and a clear day and month."
        raise InputError([undecided(said, "day_first", self._mapped.table)])

    def _are_decimal(self) -> bool:
        """Where one of the hours, such as 6.5 or 10.75, cannot be a time on the clock."""
        cells = self._records.cells("hour")
        texts = (text for cell in cells for text in hour_range(cell.text))
        found = [each for each in map(_DECIMAL.fullmatch, texts) if each and int(each[1])]
        parts = {each[2] for each in found}
        if answer := self._mapped.recipe.hours:
            return answer == "decimal"
        if any("decimal" in self._mapped.header.words[column] for column in self._mapped.read):
            return True
        is_sure = any(part.ljust(2, "0") >= "60" or len(part) > 2 for part in parts)
        return is_sure or ("5" in parts and parts <= {"0", "00", "25", "5"})

    def _clock(self, text: str) -> str:
        if not (found := _DECIMAL.fullmatch(text)) or int(found[1]) > 23:
            return text
        if self._is_decimal:
            minutes = round(float(text.replace(",", ".")) * 60)
            return f"{minutes // 60:02}:{minutes % 60:02}"
        is_said = self._mapped.recipe.hours or not int(found[2])
        return f"{found[1]}:{found[2].ljust(2, '0')}" if is_said else text

    def _with_midnights(self, rows: list[Record]) -> list[Record]:
        """Some exports write 00:00 to 00:00 for a day off. This product does so for all day."""
        timed = [row for row in rows if "from" in row.cells]
        zeros = [row for row in timed if all(map(_is_zero, (row.text("from"), row.text("to"))))]
        answer, is_own = self._mapped.recipe.midnight, self._mapped.header.texts == SHIFTS.header
        if 0 < len(zeros) < len(timed) and not (answer or is_own):
            said = doubt("midnight", self._mapped.table, place=self._place(zeros[0]))
            self._report.doubt("midnight", said)
        closed = set(map(id, zeros if answer == "closed" else ()))
        return [_row(row, row.text("days")) if id(row) in closed else row for row in rows]

    def _without(self, breaks: list[Record], worked: list[Record]) -> Iterator[Record]:
        if self._mapped.form is HOLIDAYS:
            for row in breaks:
                said = f"{self._place(row)} closes only part of {row.text('days')}, but the whole "
                self._report.doubt("holiday", f"{said}day was closed. Put its hours under Shifts.")
            yield from (*worked, *(_row(row, row.text("days")) for row in breaks))
            return
        cells = {row.text("machine"): row for row in reversed((*worked, *breaks))}
        names = Names(name.strip() for text in cells for name in re.split("[,;]", text))
        owners = {name: row for text, row in cells.items() for name in _machines(text, names)}
        shifts = (
            [each for row in rows for each in self._shifts(row, names)] for rows in (worked, breaks)
        )
        self._report.notice(f"{self._place(breaks[0])} is not worked, so that time is closed.")
        for shift in without_breaks(*shifts):
            hours = (hour_text(hour) for hour in (shift.start, shift.end) if hour is not None)
            yield _row(
                owners.get(shift.machine, breaks[0]), shift.days, *hours, machine=shift.machine
            )

    def _shifts(self, row: Record, names: Names) -> Iterator[Shift]:
        text, (start, end) = row.text("days"), (parse_hour(row.text(n)) for n in ("from", "to"))
        weekdays = parse_weekdays(text) or ()
        ranges = [
            (first, last)
            for ends in (not weekdays and dates_in(text)) or ()
            for first, last in [[each.has_year and each.day(self._day_first) for each in ends]]
            if isinstance(first, date) and isinstance(last, date) and first <= last
        ]
        is_timed = "from" in row.cells and not _says_closed(row.text("from"))
        if not (weekdays or ranges) or (is_timed and None in (start, end)):
            cells = quoted(" ".join(filter(None, map(row.text, ("days", "from", "to")))))
            fault = f"{cells} is not days and hours such as Mon-Fri or 2027-03-04, 06:00 and 14:00."
            self._report.problem(row.number, f"{self._place(row)}: {fault}")
            return
        hours = (start, end) if is_timed else (None, None)
        for machine in _machines(row.text("machine"), names):
            yield from (Shift(*hours, dates=dates, machine=machine) for dates in ranges)
            if weekdays:
                yield Shift(*hours, weekdays=weekdays, machine=machine)

    def _place(self, record: Record) -> str:
        return self._mapped.grid.place(record.number)


def _machines(text: str, names: Names) -> list[str]:
    return [""] if Names(()).meant_by(text) == [""] else names.split(text)


def _is_zero(text: str) -> bool:
    return parse_hour(text) == time() and not text.startswith("24")


def _row(like: Record, days: str, *hours: str, machine: str | None = None) -> Record:
    """At the place of the cells that it was made from."""
    machine = like.text("machine") if machine is None else machine
    texts = {"machine": machine, "days": days, **dict(zip(("from", "to"), hours, strict=False))}
    cells = {}
    for name, text in texts.items():
        own = like.cells.get(name) or like.cells.get("date" if name == "days" else "hours")
        column = (own or next(reversed(like.cells.values()), TimeCell("", "", 0, 0))).column
        cells[name] = TimeCell(text, "", like.number, column)
    return Record(like.number, {name: cell for name, cell in cells.items() if cell.text})
