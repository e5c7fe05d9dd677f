"""Words for the page. Streamlit reads Markdown nearly everywhere, so names go through `plain`."""

import re
from collections.abc import Iterable

from scheduler import Result
from scheduler.analysis.wording import length, measure_name
from scheduler.model.names import counted
from scheduler.model.times import SYMBOLS, TimeUnit

MOMENT_FORMAT = "ddd D MMM HH:mm"  # for Streamlit's widgets
METHOD_NAMES = {
    "sos": "SOS",
    "hybrid": "SOS with local search",
    "exact": "the exact solver (CP-SAT)",
}

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, links and arrows are found after backslashes are gone. An unseen joiner breaks them.
_FOUND_LATER = re.compile(r":(?=[\w+/-]+:|//)|(?<=www)(?=\.)|@|<(?=[-=])|[->~](?=[-=>])", re.I)
_JOINER = "\N{WORD JOINER}"


def plain(text: str) -> str:
    """Markdown that shows `text` as it is, on one line."""
    broken = _FOUND_LATER.sub(lambda match: match[0] + _JOINER, " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", broken)


def bullets(lines: Iterable[str], most: int | None = None) -> str:
    lines = list(lines)
    if most and len(lines) > most:
        lines[most:] = [f"… and {len(lines) - most:,} more."]
    items = [plain(line) for line in lines]
    return items[0] if len(items) == 1 else "\n".join(f"- {item}" for item in items)


def with_unit(heading: str, unit: TimeUnit | None) -> str:
    return f"{heading} ({SYMBOLS[unit]})" if unit else heading


def standing(result: Result) -> str:
    """A result in a few words, for setting it beside another."""
    jobset = result.schedule.jobset
    makespan = f"makespan {length(jobset, result.makespan)}"
    if result.objective == "makespan":
        return makespan
    lateness = f"{measure_name(jobset, 'lateness')} {length(jobset, result.lateness)}"
    return f"{counted(result.late_jobs, 'late order')}, {lateness}, {makespan}"


def file_stem(title: str) -> str:
    """A job set's title, fit to begin a download's name."""
    stem = re.sub(r"\.\w{2,4}$", "", title)
    return re.sub(r"\W+", "-", stem).strip("-").lower()[:60] or "job-set"
