"""A notice may name a command's option. On the page, that is a button."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from scheduler.files import Answers

_OPTION = re.compile(r"--(?:zeros times|repeats alternates|column (?:setup=|wait=|'\w+=.+'))")
_ADVICE = re.compile(r"(?<=\.) (?:If (?:(?!\. ).)*?)?--(?:zeros|repeats|column|unit)\b.*")
_ASSUMED_UNIT = re.compile(r" as (\w+)\. .*--unit\b")
_UNITS = ("seconds", "minutes", "hours")
_LABELS = {
    "--zeros times": "Read a 0 as a time",
    "--repeats alternates": "Read such rows as alternates",
    "--column setup=": "Leave out the set-up",
    "--column wait=": "Leave out the wait",
    **{f"--unit {unit}": f"Read the times as {unit}" for unit in _UNITS},
}


def without_options(notices: Iterable[str]) -> list[str]:
    return [_ADVICE.sub("", notice) for notice in notices]


def options_in(notices: Iterable[str]) -> dict[str, str]:
    """Each with the rest of its notice."""
    return {option: _ADVICE.sub("", each) for each in notices for option in _options(each)}


def _options(notice: str) -> list[str]:
    if taken := _ASSUMED_UNIT.search(notice):
        return [f"--unit {unit}" for unit in _UNITS if unit != taken[1]]
    return _OPTION.findall(notice)[:1]


def label_of(option: str) -> str:
    if option in _LABELS:
        return _LABELS[option]
    field, header = _column(option)
    return f"Read '{header}' as the {field.replace('_', ' ')}"


def answered(answers: Answers, option: str) -> Answers:
    name, value = option.removeprefix("--").split(" ", 1)
    chosen: dict[str, Any] = {name: value}
    if name == "column":
        chosen = {"columns": {**answers.columns, **dict([_column(option)])}}
    return replace(answers, **chosen)


def _column(option: str) -> tuple[str, str]:
    field, header = option.split(" ", 1)[1].removeprefix("'").removesuffix("'").split("=", 1)
    return field, header
