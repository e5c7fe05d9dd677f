"""Files with two reasonable readings: how each doubt is put, and the answers to it."""

from typing import NamedTuple

from scheduler.files.cells.messages import Message, offering
from scheduler.files.recipes.recipe import ANSWERS, Remedy


class _Wording(NamedTuple):
    """`taken` says that the first of the readings was, and `when` leads to the second."""

    question: str
    taken: str = ""
    when: str = ""


_DOUBTS = {
    "across": _Wording(
        "Are the machines across a job's row its steps, or alternates for one step?",
        "Each job has one row, and its machines were read as alternates for a single step.",
        "If they are its steps,",
    ),
    "colons": _Wording(
        "What does a time with a colon mean?",
        "{cell} under {header} was read as hours and minutes.",
        "If it is minutes and seconds,",
    ),
    "lists": _Wording(
        "Does a cell such as Cut/Weld name one machine or several?",
        "{cell} was read as one machine, not several.",
        "If it lists alternates,",
    ),
    "repeats": _Wording(
        "What are an operation's several rows?",
        "{step} has several rows, {sign}, and they were read as one step.",
        "If each is work of its own,",
    ),
    "zeros": _Wording(
        "What does a 0 beside other times mean?",
        "{place}: the 0 on {machine} was read as a time.",
        "If a 0 means that the machine cannot do it,",
    ),
    "per_piece": _Wording(
        "What is a time for?",
        "There are quantities, but each time under {header} was read as that of the whole order.",
        "If it is for one piece,",
    ),
    "numbers": _Wording(
        "What are numbers such as 46461?",
        "{place}: {cell} was read as a spreadsheet's number for {day}.",
        "If it is a time from the start, give its unit, or",
    ),
    "midnight": _Wording(
        "What does 00:00 to 00:00 mean?",
        "{place}: 00:00 to 00:00 was read as open all day.",
        "If it means closed,",
    ),
    "day_first": _Wording("Does the day or the month come first in the dates?"),
    "hours": _Wording("Are the hours decimal ones, or times on the clock?"),
}


def doubt(matter: str, table: str = "jobset", **facts: object) -> Message:
    """`matter` is one of `ANSWERS`, and `facts` fill in its wording."""
    question, taken, when = (text.format(**facts) for text in _DOUBTS[matter])
    first, second = (Remedy(matter, word, table=table) for word in ANSWERS[matter])
    return offering(taken, when, second, kind=matter, question=question, confirm=first)


def undecided(text: str, matter: str, table: str = "jobset") -> Message:
    """The problem where neither reading can be taken without an answer."""
    remedies = (Remedy(matter, word, table=table) for word in ANSWERS[matter])
    return offering(text, "To say which,", *remedies, question=_DOUBTS[matter].question)


def assumed_unit(text: str, taken: str) -> Message:
    units = {unit: Remedy("unit", unit, "time") for unit in ("seconds", "minutes", "hours")}
    confirm = units.pop(taken, None)
    question = "In which unit are the times?"
    return offering(text, "For another unit,", *units.values(), confirm=confirm, question=question)
