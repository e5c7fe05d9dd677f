"""The notation of this field's papers: `Job 1: Mc1-Tl4 (6); …`, with `ALT1:` lines below."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from scheduler.files.cells.delimited import lines_of
from scheduler.files.cells.grid import JOBSET_COLUMNS, Grid, Row, quoted
from scheduler.files.cells.report import Report
from scheduler.files.jobset.tally import check_limit

_STEP = re.compile(
    r"\bM(?:/?c)?\s?(\d+)\s*(?:[-–—]\s*(T[lI]?\s?\d+(?:\s*\+\s*T[lI]?\s?\d+)*)\s*)?"
    r"[(\[]([^()\[\]]{0,40})[)\]]",
    re.IGNORECASE,
)
_PART = re.compile(rf"{_STEP.pattern}|(?<![^\s;,])[-–—]+(?![^\s;,])", re.IGNORECASE)
_JOB = re.compile(r"\s*+(?:job|j)?[\s-]*+(?:no\.?\s*)?(\d+)\b\s*[:.)]?", re.IGNORECASE)
_NAMED_JOB = re.compile(r"\s*([^:()]{1,200}):")
_ALTERNATE = re.compile(r"\s*alt[a-z]*\.?[\s-]*\d*\s*[:.)]?", re.IGNORECASE)
_LIKE_A_STEP = re.compile(r"\bM/?c?\s?\d|\d\s?-\s?T", re.IGNORECASE)
_BETWEEN = ' \t\r\n;,.|→>"\u00a0'
_LOOKED_AT = 20


def looks_like_notation(lines: Iterable[str]) -> bool:
    """A tool, or a job's line of several steps; `M1 (min)` in a header is neither."""
    for line in islice(lines, _LOOKED_AT):
        steps = [step for step in _STEP.finditer(line[:2_000]) if step[3].strip()[:1].isdigit()]
        if steps and (steps[0][2] or _JOB.fullmatch(line[: steps[0].start()].rstrip())):
            return True
    return False


def notation_grid(text: str, report: Report) -> Grid:
    """Rewrites the notation as a row for each alternate, which keeps its line's number."""
    rows, operations = [], set()
    for row in _rows(enumerate(lines_of(text), start=1), report):
        rows.append(row)
        operations.add((row.cells[0], row.cells[1]))
        check_limit(len(operations) - 1, "operations")
    if len(rows) == 1:
        report.refuse_if_problems()
    return Grid(lambda: iter(rows), "notation", separator=",")


def _rows(lines: Iterable[tuple[int, str]], report: Report) -> Iterator[Row]:
    yield Row(0, list(JOBSET_COLUMNS))
    job = ""
    lengths: dict[str, int] = {}
    for number, line in lines:
        alternate = _ALTERNATE.match(line)
        label = alternate or _JOB.match(line) or _NAMED_JOB.match(line)
        rest = line[label.end() :] if label else line
        if not alternate and rest.strip(_BETWEEN) and not _LIKE_A_STEP.search(rest):
            report.notice(f"Line {number} was left out: {quoted(line.strip())}.", "note")
            continue
        if label and not alternate:
            if job and job not in lengths:
                report.notice(f"{quoted(job)} has no operations, and was left out.", "empty job")
            job = f"J{label[1]}" if label.re is _JOB else label[1].strip()
        if not (parts := list(_PART.finditer(rest))) and not rest.strip(_BETWEEN):
            continue
        fault = _fault(rest, len(parts), job, lengths.get(job), bool(alternate))
        lengths.setdefault(job, 0 if fault else len(parts))
        if fault:
            report.problem(number, f"Line {number}: {fault}")
            continue
        for position, part in enumerate(parts, start=1):
            if part[1]:
                tools = "+".join(f"T{tool}" for tool in re.findall(r"\d+", part[2] or ""))
                yield Row(number, [job, str(position), tools, f"M{part[1]}", part[3].strip()])
    if job and job not in lengths:
        report.problem(number, f"Line {number}: the file ends before the operations of {job}.")


def _fault(steps: str, count: int, job: str, length: int | None, alternate: bool) -> str | None:
    """`length` is that of the job's first line: None before it, and 0 if it was bad."""
    if leftover := _PART.sub(" ", steps).strip(_BETWEEN):
        return f"{quoted(leftover)} is not of the form Mc1-Tl4 (6). Correct it."
    if not job or (alternate and length is None):
        return "no job's line comes before it. Start one with a label such as 'Job 1:'."
    if not alternate and length is not None:
        return f"{job} has a line already. Give each job one line, and label alternates 'ALT1:'."
    if alternate and length not in (0, count):
        return (
            f"it has {count} entries, but {job} has {length}. "
            "Write - for an operation without this alternate."
        )
    return None
