"""Files to a job set or a schedule. Content decides, not a file's name."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal

from scheduler.files.cells.collector import collector_paused
from scheduler.files.cells.decoding import decode
from scheduler.files.cells.delimited import text_grid
from scheduler.files.cells.grid import SCHEDULE_SHEET
from scheduler.files.cells.limits import check_size
from scheduler.files.cells.messages import Message, with_options
from scheduler.files.cells.moments import moment_of
from scheduler.files.cells.report import Report
from scheduler.files.disk import StrPath, read_whole, write_whole
from scheduler.files.plant.joining import joined
from scheduler.files.plant.proposal import Proposal
from scheduler.files.plant.sources import applied
from scheduler.files.recipes.forms import FORMS
from scheduler.files.recipes.options import with_options_given
from scheduler.files.recipes.recipe import Recipe
from scheduler.files.recipes.text import parse_recipe, recipe_text
from scheduler.files.sheets import Workbook, is_workbook
from scheduler.files.tables.schedules import is_schedule, schedule_from
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.shop.tables import SIDE_TABLES
from scheduler.model.times import TimeUnit


@collector_paused()
def read_jobset(
    path: StrPath,
    *,
    availability: StrPath | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheet: str | None = None,
    orders: StrPath | None = None,
    shifts: StrPath | None = None,
    changeovers: StrPath | None = None,
    moves: StrPath | None = None,
    start: date | str | None = None,
    unit: TimeUnit | None = None,
    per_piece: bool | None = None,
    across: Literal["steps", "alternates"] | None = None,
    colons: Literal["mm:ss", "h:mm"] | None = None,
    lists: Literal["alternates", "names"] | None = None,
    repeats: Literal["steps", "alternates"] | None = None,
    zeros: Literal["cannot", "times"] | None = None,
    recipe: StrPath | None = None,
    save_recipe: StrPath | None = None,
    strict: bool = False,
) -> JobSet:
    """Reads a job set in any known format. Its `notices` say what was assumed or left out.

    `columns` gives headers by field, such as `{"job": "Auftrag", "orders.due": "Ship by"}`; an
    empty header says that there is no such column. A side table's file replaces a workbook's sheet
    of that name. `start` is time 0, and `unit` that of the job set's time column. `per_piece` to
    `zeros` settle doubts, and all win over the `recipe`. `strict` refuses a job set with any doubt.
    """
    said: dict[str, Any] = {"unit": unit, "per_piece": per_piece, "across": across}
    said |= {"colons": colons, "lists": lists, "repeats": repeats, "zeros": zeros}
    proposal = Proposal(*with_options_given(_recipe(recipe), columns or {}, said), sheet)
    data, paths = read_whole(path), table_paths(orders, availability, shifts, changeovers, moves)
    files = {name: read_whole(own) for name, own in paths.items()}
    jobset = _jobset(proposal, data, Path(path).name, files, start)
    if strict:
        refuse_doubts(jobset.doubts)
    if save_recipe is not None:
        _save(proposal.recipe.settling(jobset.doubts), Path(save_recipe))
    return jobset


@collector_paused()
def load_jobset(
    data: bytes, filename: str, *, start: date | str | None = None, columns: Any = None, **said: Any
) -> JobSet:
    """As `read_jobset`, for one file in memory."""
    check_size(len(data), filename)
    sheet = said.pop("sheet", None)
    proposal = Proposal(*with_options_given(Recipe(), columns or {}, said), sheet)
    return _jobset(proposal, data, filename, {}, start)


def refuse_doubts(doubts: Sequence[str]) -> None:
    if doubts:
        raise InputError(
            [*(f"Doubt: {doubt}" for doubt in doubts), "A strict run allows no doubt."]
        )


def _jobset(
    proposal: Proposal,
    data: bytes,
    filename: str,
    files: Mapping[str, bytes],
    start: date | str | None,
) -> JobSet:
    """Proposes, applies and builds. All that is said names the options that would settle it."""
    if not (start is None or isinstance(start, datetime)):
        start = moment_of(str(start), "The start")
    try:
        for name, content in files.items():
            proposal.add_file(FORMS[name], content)
        proposal.add_jobset(data, filename)
        jobset = joined(applied(proposal, start))
    except InputError as error:
        error.problems = tuple(map(with_options, error.problems))
        error.args = ("\n".join(error.problems),)
        raise
    for name in "notices", "doubts", "lateness_problems":
        vars(jobset)[name] = tuple(map(with_options, getattr(jobset, name)))
    return jobset


def _save(recipe: Recipe, path: Path) -> None:
    """It replaces nothing but a recipe."""
    try:
        if path.suffix.lower() != ".toml" and path.is_file() and path.stat().st_size:
            _recipe(path)
    except InputError:
        said = f"{path} holds something else than a recipe. Choose a name that ends in .toml."
        raise InputError(Message.of(said, names_its_file=True)) from None
    write_whole({path: recipe_text(recipe).encode()})


def _recipe(path: StrPath | None) -> Recipe:
    if path is None:
        return Recipe()
    data = read_whole(path)
    try:
        return parse_recipe(decode(data, Report()))
    except InputError as error:
        raise InputError(Message.of(f"Cannot use {path}: {error}", names_its_file=True)) from None


def read_schedule(path: StrPath, jobset: JobSet) -> Schedule:
    """Reads a schedule for `jobset`. Only `check` says whether it keeps the rules."""
    data = read_whole(path)
    if is_workbook(data):
        return schedule_from(Workbook(data).sheet_for(SCHEDULE_SHEET, is_schedule), jobset)
    return schedule_from(text_grid(decode(data, Report())), jobset)


def table_paths(*paths: StrPath | None) -> dict[str, StrPath]:
    """Those that are given, of one for each of `SIDE_TABLES`."""
    return {name: path for name, path in zip(SIDE_TABLES, paths, strict=True) if path is not None}
