"""A notice may carry answers that read the file another way. On the page, each is a button."""

import re
from collections.abc import Iterable

from scheduler.files import Message, Remedy

_LABELS = {
    Remedy.answer("zeros", "times"): "Read a 0 as a time",
    Remedy.answer("repeats", "alternates"): "Read such rows as alternates",
    Remedy.column("setup"): "Leave out the set-up",
    Remedy.column("wait"): "Leave out the wait",
}
_STORED_ADVICE = re.compile(
    r" \(--start\)|(?<=\.) (?:(?:(?!\. ).)*? )?"
    r"--(?:across|colons|column|lists|per-piece|repeats|unit|zeros)\b.*"
)


def without_options(notices: Iterable[str]) -> list[str]:
    """For the notices that earlier releases stored, and those that `read_jobset` gives a sample."""
    return [_STORED_ADVICE.sub("", notice) for notice in notices]


def options_in(notices: Iterable[str]) -> dict[Remedy, str]:
    """Each with its notice."""
    return {remedy: notice for notice in notices for remedy in Message.of(notice).remedies}


def label_of(remedy: Remedy) -> str:
    if remedy in _LABELS:
        return _LABELS[remedy]
    if remedy.field:
        return f"Read '{remedy.value}' as the {remedy.field.replace('_', ' ')}"
    return f"Read the times as {remedy.value}"
