"""What the reader says, as text that also carries its place and the answers that would settle it.

The text names no option and no button: `with_options` adds the first, and the page the second.
"""

from dataclasses import replace
from typing import Any, Self

from scheduler.files.cells.answers import Answers


class Remedy(str):
    """One of the `Answers`, or with a `field` that column's header. Its text is the option."""

    name: str
    value: str | bool
    field: str

    @classmethod
    def answer(cls, name: str, value: str | bool) -> Self:
        option = f"--{name} {value}"
        if name == "per_piece":
            option = "--per-piece" if value else "--per-order"
        return cls._of(option, name, value)

    @classmethod
    def column(cls, field: str, header: str = "") -> Self:
        """Without a header it says that the table has no such column."""
        header = " ".join(header.split())
        option = f"--column '{field}={header}'" if header else f"--column {field}="
        return cls._of(option, "columns", header, field)

    @classmethod
    def _of(cls, option: str, name: str, value: str | bool, field: str = "") -> Self:
        remedy = cls(option)
        remedy.name, remedy.value, remedy.field = name, value, field
        return remedy

    def applied_to(self, answers: Answers) -> Answers:
        value: Any = {**answers.columns, self.field: self.value} if self.field else self.value
        return replace(answers, **{self.name: value})


class Message(str):
    """A notice, a doubt or a problem. One that knows its cell can be marked on the page.

    `needs` is what would settle it besides an edit: `start` or `date_order`. `when` begins a
    sentence that offers the `remedies`. What `is_said_again` is about a cell that goes
    into the editor, which says it for as long as it holds.
    """

    table = ""
    row = 0
    column: int | None = None
    needs = ""
    when = ""
    remedies: tuple[Remedy, ...] = ()
    names_its_file = False
    is_said_again = False

    @classmethod
    def of(cls, text: str, like: str = "", **facts: Any) -> Self:
        """With these facts, and for the rest those that `text` or else `like` has."""
        message = cls(text)
        for each in like, text:
            vars(message).update(vars(each) if isinstance(each, Message) else {})
        vars(message).update(facts)
        return message


def offering(text: str, when: str, *remedies: Remedy) -> Message:
    return Message.of(text, when=when, remedies=remedies)


def other_units(text: str, taken: str) -> Message:
    units = (unit for unit in ("seconds", "minutes", "hours") if unit != taken)
    return offering(text, "For another unit,", *(Remedy.answer("unit", unit) for unit in units))


def with_options(text: str) -> str:
    """For the commands, and for `read_jobset`, whose arguments are their options."""
    message = Message.of(text)
    if message.needs == "start":
        return Message.of(f"{text} Give it with --start.", text)
    if message.remedies:
        return Message.of(f"{text} {message.when} use {' or '.join(message.remedies)}.", text)
    return text
