"""The carried columns, beside the rows of a workbook's sheets."""

import re
from functools import cache

from scheduler.files.cells.durations import UNITS
from scheduler.files.export.book import fitting
from scheduler.files.export.rows import Value, Values
from scheduler.model.jobset import JobSet

# Columns that a schedule may lack, and that would be read if it had them.
_OPTIONAL = "tool_copy", "tool_copies", "copy", "start_at", "end_at"


def carried_values(jobset: JobSet) -> Values:
    return [list(map(fitting, row)) for row in jobset.carried]


def with_carried(values: Values, jobset: JobSet, most: int | None = None) -> Values:
    """With the first `most` columns that say anything about these orders or operations."""
    if not jobset.carried:
        return values
    header, *rows = values
    naming = [header.index(name) for name in ("job", "operation") if name in header]
    carried_by = cache(jobset.carried_by)
    texts = [carried_by(*(row[at] for at in naming)) for row in rows]
    used = {title for each in texts for title in each}
    titles = [title for title in dict.fromkeys(jobset.carried[0][2:]) if title in used][:most]
    own = {_key(str(name)) for name in (*header, *_OPTIONAL)}
    headers: list[Value] = [f"Carried: {t}" if _key(t) in own else t for t in map(fitting, titles)]
    return [header + headers] + [
        [*row, *(fitting(each.get(title, "")) for title in titles)]
        for row, each in zip(rows, texts, strict=True)
    ]


def _key(header: str) -> str:
    """`Start (h)` and `start` would be taken for one column."""
    words = re.findall(r"[^\W_]+", header.casefold())
    return "".join(words[:1] + [word for word in words[1:] if word not in UNITS and word != "in"])
