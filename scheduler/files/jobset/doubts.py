"""Files with two reasonable readings: how each doubt is put, and what is done about it."""

from dataclasses import dataclass
from typing import NoReturn

from scheduler.files.cells.answers import Answers, Doubt, Interpretation
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.messages import Remedy, offering
from scheduler.files.cells.refusals import OpenDoubt
from scheduler.files.cells.report import Report

_ACROSS = (
    Interpretation("alternates", "Alternates: each job needs only one of them"),
    Interpretation("steps", "Steps: each job goes through all of them, from left to right"),
)
_ACROSS_QUESTION = "Are the machines across a job's row its steps, or alternates for one step?"


@dataclass(frozen=True)
class Doubts:
    """Raises a doubt where the user can be asked, and otherwise names it."""

    answers: Answers
    report: Report
    key: str = ""

    def across(self) -> None:
        self._put(
            "across",
            _ACROSS_QUESTION,
            _ACROSS,
            "Each job has one row, and its machines were read as alternates for a single step.",
            "If they are its steps,",
        )

    def refuse_across(self) -> NoReturn:
        said = offering(
            "It is not clear whether the machines across a job's row are its steps or alternates "
            "for one step.",
            "To say which,",
            *(Remedy.answer("across", reading.value) for reading in reversed(_ACROSS)),
        )
        self._raise(said, Doubt("across", _ACROSS_QUESTION, _ACROSS))

    def colons(self, example: str, header: str) -> None:
        where = f"{quoted(example)} under {quoted(header)}"
        self._put(
            "colons",
            f"What does {where} mean?",
            (
                Interpretation("h:mm", "Hours and minutes"),
                Interpretation("mm:ss", "Minutes and seconds"),
            ),
            f"{where} was read as hours and minutes.",
            "If it is minutes and seconds,",
        )

    def lists(self, example: str) -> None:
        self._put(
            "lists",
            f"Is {quoted(example)} one machine or several?",
            (
                Interpretation("names", "One machine's name"),
                Interpretation("alternates", "A list of alternates"),
            ),
            f"{quoted(example)} was read as one machine, not several.",
            "If it lists alternates,",
        )

    def repeats(self, step: str, sign: str) -> None:
        self._put(
            "repeats",
            f"{step} has several rows, {sign}. What are they?",
            (
                Interpretation("alternates", "Alternates of one step"),
                Interpretation("steps", "Separate steps"),
            ),
            f"{step} has several rows, {sign}, and they were read as one step.",
            "If each is work of its own,",
        )

    def zeros(self, place: str, machine: str) -> None:
        self._put(
            "zeros",
            f"{place}: what does the 0 on {machine} mean?",
            (
                Interpretation("times", "It takes no time there"),
                Interpretation("cannot", "It cannot be done there"),
            ),
            f"{place}: the 0 on {machine} was read as a time.",
            "If a 0 means that the machine cannot do it,",
        )

    def per_piece(self, header: str) -> None:
        self._put(
            "per_piece",
            f"There are quantities. What is a time under {quoted(header)} for?",
            (Interpretation(False, "The whole order"), Interpretation(True, "One piece")),
            f"There are quantities, but each time under {quoted(header)} was read as that of the "
            "whole order.",
            "If it is for one piece,",
        )

    def _put(
        self,
        option: str,
        question: str,
        readings: tuple[Interpretation, Interpretation],
        taken: str,
        when: str,
    ) -> None:
        """`taken` says that the first reading was, and `when` leads to the second."""
        if getattr(self.answers, option) is not None:
            return
        said = offering(taken, when, Remedy.answer(option, readings[1].value))
        if self.answers.ask:
            self._raise(said, Doubt(option, question, readings))
        self.report.doubt(said)

    def _raise(self, said: str, doubt: Doubt) -> NoReturn:
        error = OpenDoubt(said, doubt)
        error.key = self.key
        raise error
