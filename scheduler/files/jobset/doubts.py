"""Files with two reasonable readings: how each doubt is put, and what is done about it."""

from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from scheduler.files.cells.answers import Answers, Doubt, Interpretation
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.cells.refusals import OpenDoubt
from scheduler.files.cells.report import Report


class _Wording(NamedTuple):
    """`taken` says that the first of the `readings` was, and `when` leads to the second."""

    question: str
    readings: dict[str | bool, str]
    taken: str
    when: str


_DOUBTS = {
    "across": _Wording(
        "Are the machines across a job's row its steps, or alternates for one step?",
        {
            "alternates": "Alternates: each job needs only one of them",
            "steps": "Steps: each job goes through all of them, from left to right",
        },
        "Each job has one row, and its machines were read as alternates for a single step.",
        "If they are its steps,",
    ),
    "colons": _Wording(
        "What does {cell} under {header} mean?",
        {"h:mm": "Hours and minutes", "mm:ss": "Minutes and seconds"},
        "{cell} under {header} was read as hours and minutes.",
        "If it is minutes and seconds,",
    ),
    "lists": _Wording(
        "Is {cell} one machine or several?",
        {"names": "One machine's name", "alternates": "A list of alternates"},
        "{cell} was read as one machine, not several.",
        "If it lists alternates,",
    ),
    "repeats": _Wording(
        "{step} has several rows, {sign}. What are they?",
        {"alternates": "Alternates of one step", "steps": "Separate steps"},
        "{step} has several rows, {sign}, and they were read as one step.",
        "If each is work of its own,",
    ),
    "zeros": _Wording(
        "{place}: what does the 0 on {machine} mean?",
        {"times": "It takes no time there", "cannot": "It cannot be done there"},
        "{place}: the 0 on {machine} was read as a time.",
        "If a 0 means that the machine cannot do it,",
    ),
    "per_piece": _Wording(
        "There are quantities. What is a time under {header} for?",
        {False: "The whole order", True: "One piece"},
        "There are quantities, but each time under {header} was read as that of the whole order.",
        "If it is for one piece,",
    ),
}


@dataclass(frozen=True)
class Doubts:
    """Raises a doubt where the user can be asked, and otherwise names it."""

    answers: Answers
    report: Report
    key: str = ""

    def put(self, option: str, **facts: object) -> None:
        """`option` is the one of `Answers` that settles it, and `facts` fill in its wording."""
        if getattr(self.answers, option) is None:
            _, (_, other), taken, when = _DOUBTS[option]
            said = offering(taken.format(**facts), when, Remedy.answer(option, other))
            if self.answers.ask:
                self._raise(said, option, **facts)
            self.report.doubt(said)

    def refuse_across(self) -> NoReturn:
        said = (
            "It is not clear whether the machines across a job's row are its steps or alternates "
            "for one step."
        )
        remedies = (Remedy.answer("across", word) for word in ("steps", "alternates"))
        self._raise(offering(said, "To say which,", *remedies), "across")

    def _raise(self, said: str, option: str, **facts: object) -> NoReturn:
        question, readings, *_ = _DOUBTS[option]
        offered = tuple(Interpretation(*reading) for reading in readings.items())
        error = OpenDoubt(said, Doubt(option, question.format(**facts), offered))
        error.key = self.key
        raise error
