"""The options that all commands share: which files make up the plant, and how to read them."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Option

from scheduler.cli.messages import complain
from scheduler.files import (
    SIDE_TABLES,
    Message,
    moment_of,
    read_jobset,
    read_schedule,
)
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.times import TimeUnit

_OPTIONS = {
    **{
        name: Annotated[Path | None, Option(metavar="FILE", help=table.help)]
        for name, table in SIDE_TABLES.items()
    },
    "start": Annotated[
        str | None,
        Option(
            metavar="DATETIME", help="Time 0, such as '2027-03-01 06:00', for dates and shifts."
        ),
    ],
    "unit": Annotated[
        TimeUnit | None,
        Option(help="That of the job set's time column. Default: its header's, else minutes."),
    ],
    "per_piece": Annotated[
        bool | None,
        Option("--per-piece/--per-order", help="Whether a time is for one piece or for them all."),
    ],
    "across": Annotated[
        Literal["steps", "alternates"] | None, Option(help="What the machines across a row are.")
    ],
    "colons": Annotated[Literal["mm:ss", "h:mm"] | None, Option(help="How to read 11:00.")],
    "lists": Annotated[
        Literal["alternates", "names"] | None, Option(help="How to read a machine 'Lathe;Saw'.")
    ],
    "repeats": Annotated[
        Literal["steps", "alternates"] | None, Option(help="What an operation's several rows are.")
    ],
    "zeros": Annotated[
        Literal["cannot", "times"] | None, Option(help="What a 0 beside other times means.")
    ],
    "column": Annotated[
        list[str] | None,
        Option(
            metavar="[TABLE.]FIELD=HEADER",
            help="Say which column is which, as in job=Auftrag or 'orders.due=Ship by'. The fields "
            "carry and ignore settle a column that is not read. Repeat it as needed.",
        ),
    ],
    "sheet": Annotated[
        str | None, Option(metavar="NAME", help="The sheet that holds the job set.")
    ],
    "recipe": Annotated[
        Path | None, Option(metavar="FILE", help="Read as this recipe says. Other options win.")
    ],
    "save_recipe": Annotated[
        Path | None,
        Option(metavar="FILE", help="Write how it was read, doubts as settled, for --recipe."),
    ],
    "strict": Annotated[bool | None, Option("--strict", help="Refuse a job set with any doubt.")],
}


@dataclass(frozen=True)
class Inputs:
    options: Mapping[str, Any]

    @property
    def files(self) -> list[Path]:
        names = *SIDE_TABLES, "recipe", "save_recipe"
        return [self.options[name] for name in names if self.options[name]]

    def jobset(self, path: Path) -> JobSet:
        arguments = dict(self.options)
        arguments["columns"] = _columns(arguments.pop("column"))
        if arguments["start"] is not None:
            arguments["start"] = moment_of(arguments["start"], "--start")
        with _about(path):
            return read_jobset(path, **arguments)


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the shared options, and hands them to it as `inputs`."""

    @wraps(command)
    def gathering(**arguments: Any) -> None:
        command(inputs=Inputs({name: arguments.pop(name) for name in _OPTIONS}), **arguments)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "inputs"]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)
        for name, option in _OPTIONS.items()
    ]
    vars(gathering)["__signature__"] = inspect.Signature(own + shared)
    gathering.__annotations__ = {each.name: each.annotation for each in own + shared}
    return gathering


def schedule_in(path: Path, jobset: JobSet) -> Schedule:
    with _about(path):
        return read_schedule(path, jobset)


def _columns(options: list[str] | None) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for option in options or ():
        field, equals, header = option.partition("=")
        if not equals:
            raise InputError(f"--column {option} is not FIELD=HEADER, as job=Auftrag is.")
        columns.setdefault(field.strip().lower(), []).append(header.strip())
    return columns


@contextmanager
def _about(path: Path) -> Iterator[None]:
    """A command reads several files, so it says which one a refusal is about."""
    try:
        yield
    except InputError as error:
        if not Message.of(error.problems[0]).names_its_file:
            complain(f"Cannot use {path}:")
        raise
