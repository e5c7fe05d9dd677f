"""Columns that say how much of a row's work is done already, or is no longer wanted."""

from collections.abc import Iterable

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.grid import Row, quoted
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.header import Header


def finished_work(header: Header, column: int, rows: Iterable[Row]) -> str:
    """The doubt that such a column raises where it is not read, if any."""
    words = header.words[column]
    subject = set(words) - known.QUANTITY - {"percent", "pct", "is"}
    is_status = words[-1:] in (["status"], ["state"])
    if not (is_status or (subject and subject <= known.FINISHED)):
        return ""
    texts = {row.number: row.cell(column) for row in rows}
    says_so = (lambda text: text.lower() in known.FINISHED) if is_status else _is_some
    marks = set(filter(says_so, set(texts.values())))
    numbers = [number for number, text in texts.items() if text in marks]
    if not numbers:
        return ""
    more = f" The same goes for {len(numbers) - 1:,} more." * (len(numbers) > 1)
    return (
        f"{header.grid.place(numbers[0], column)}: {header.quoted(column)} says "
        f"{quoted(texts[numbers[0]])}, but the row was read as work to do in full.{more} Leave "
        "only the work that remains."
    )


def _is_some(text: str) -> bool:
    """A tick, or an amount above 0."""
    amount = parse_time(text.rstrip("% "))
    return text.lower() in known.TICKS or bool(amount and amount.value)
