"""What the reader says, as text that also carries its place and the edits that would settle it.

The text names no option and no button: `with_options` adds the first, and the page the second.
"""

from typing import Any, Self

from scheduler.files.recipes.recipe import Remedy
from scheduler.model.errors import Notice

_ADVICE = {
    "start": "Give it with --start.",
    "sheet": "To read one, give it its table's name.",
    "columns": "Say which is which with --column {table}FIELD=HEADER, or in a recipe. Leave HEADER "
    "empty where there is no such column.",
}


class Message(Notice):
    """A notice, a doubt or a problem. One that knows its cell can be marked on the page.

    `needs` is what would settle it besides an edit: `start`, `date_order`, `columns` or `sheet`.
    `when` begins a sentence that offers the `remedies`, and `confirm` would keep it as it was read.
    What `is_said_again` is about a cell that goes into the editor, which says it while it holds.
    """

    table = ""
    row = 0
    column: int | None = None
    needs = ""
    question = ""
    when = ""
    remedies: tuple[Remedy, ...] = ()
    confirm: Remedy | None = None
    names_its_file = False
    is_said_again = False

    @classmethod
    def of(cls, text: str, like: str = "", **facts: Any) -> Self:
        """With these facts, and for the rest those that `text` or else `like` has."""
        message = cls(text)
        for each in like, text:
            vars(message).update(vars(each) if isinstance(each, Notice) else {})
        vars(message).update(facts)
        return message


def offering(text: str, when: str, *remedies: Remedy, **facts: Any) -> Message:
    return Message.of(text, when=when, remedies=remedies, **facts)


def with_options(text: str) -> str:
    """For the commands, and for `read_jobset`, whose arguments are their options."""
    message, parts = Message.of(text), [text]
    if message.remedies:
        parts.append(f"{message.when} use {' or '.join(each.option for each in message.remedies)}.")
    if message.needs in _ADVICE:
        table = "" if message.table in ("", "matrix") else f"{message.table}."
        parts.append(_ADVICE[message.needs].format(table=table))
    if message.kind.startswith("unread") and message.confirm:
        parts.append(f"If it makes no difference, use {message.confirm.option}.")
    return Message.of(" ".join(parts), text)
