"""Reads an upload with the answers that are known, and puts it on the desk."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any

from dashboard.server import SAMPLES_BY_TITLE
from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import other_readings
from dashboard.views.page import Page
from dashboard.workspace import table_edits
from dashboard.workspace.desk import Desk
from dashboard.workspace.handover import Handover, handover
from scheduler import InputError, Settings
from scheduler.files import (
    SIDE_TABLES,
    Answers,
    OpenDoubt,
    Plant,
    SheetNeeded,
    Table,
    UnknownColumns,
    load_plant,
    load_table,
    read_jobset,
    with_date_order,
)
from scheduler.files.cells.refusals import Question
from scheduler.model.limits import MAX_GENERATIONS
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, suggested_settings

DAY_FIRST, OPTIONS = "day_first", "options"


@dataclass(frozen=True)
class Upload:
    """A file, and the answers so far: by the key of the headers that raised each question.

    `recalled` says which came from an earlier upload. `plant` is there if only cells are wrong.
    """

    name: str
    data: bytes
    answers: Answers = field(default_factory=lambda: Answers(ask=True))
    given: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    recalls: bool = True
    recalled: tuple[str, ...] = ()
    error: InputError | None = None
    unknown: UnknownColumns | None = None
    plant: Plant | None = None

    def answered(self, question: Question, value: Any) -> "Upload":
        option = _option(question)
        given = {**self.given, question.key: {**self.given.get(question.key, {}), option: value}}
        return replace(self, answers=replace(self.answers, **{option: value}), given=given)

    def read_with(self, key: str, option: str) -> "Upload":
        """`option` is one that a notice has named."""
        own = self.given.get(key, {})
        given = {**self.given, key: {**own, OPTIONS: [*own.get(OPTIONS, ()), option]}}
        return replace(self, answers=other_readings.answered(self.answers, option), given=given)


@dataclass(frozen=True)
class Receipt:
    """What to say about the tables that were `loaded`, for as long as they are on the desk."""

    loaded: Mapping[str, Any]
    handover: Handover
    upload: Upload | None = None
    understood: str = ""  # as HTML
    settings: str = ""


def is_open(page: Page) -> bool:
    """Whether a question or a receipt takes room above the tables."""
    return bool(page.memory.get("upload") or receipt_of(page))


def receipt_of(page: Page) -> Receipt | None:
    receipt: Receipt | None = page.memory.get("receipt")
    return receipt if receipt and receipt.loaded == page.desk.state.loaded else None


def forget(page: Page) -> None:
    page.memory.pop("upload", None)


def load(page: Page, upload: Upload) -> None:
    try:
        plant = load_plant(upload.data, upload.name, upload.answers)
    except InputError as error:
        unknown = error if isinstance(error, UnknownColumns) else upload.unknown
        upload = replace(upload, error=error, unknown=unknown, plant=None)
        if isinstance(error, Question) and (
            known := _with_earlier_answer(page.desk, upload, error)
        ):
            load(page, known)
        else:
            page.memory["upload"] = upload
        return
    upload = replace(upload, plant=plant)
    if known := _with_earlier_option(page.desk, upload, plant):
        load(page, known)
    elif mistakes := [problem for problem in plant.problems if not preview.needs(problem)]:
        page.memory["upload"] = replace(upload, error=InputError(mistakes))
    else:
        take(page, upload, plant)


def ask_again(page: Page, upload: Upload) -> None:
    page.memory.pop("receipt", None)
    load(page, Upload(upload.name, upload.data, recalls=False))


def _option(question: Question) -> str:
    if isinstance(question, OpenDoubt):
        return question.doubt.option
    return "sheet" if isinstance(question, SheetNeeded) else "columns"


def _with_earlier_answer(desk: Desk, upload: Upload, question: Question) -> Upload | None:
    option, known = _option(question), desk.state.answers.get(question.key, {})
    is_answered = any(option in answers for answers in upload.given.values())
    if is_answered or not upload.recalls or option not in known:
        return None
    value = known[option]
    if isinstance(question, OpenDoubt):
        labels = (each.label for each in question.doubt.readings if each.value == value)
        words = next(labels, None)
    else:
        words = f"the sheet {value}" if option == "sheet" else "the columns as you assigned them"
    if words is None:
        return None
    return replace(upload.answered(question, value), recalled=(*upload.recalled, words))


def _with_earlier_option(desk: Desk, upload: Upload, plant: Plant) -> Upload | None:
    earlier = desk.state.answers.get(plant.key, {}).get(OPTIONS, ()) if upload.recalls else ()
    taken = upload.given.get(plant.key, {}).get(OPTIONS, ())
    for option in other_readings.options_in(plant.notices):
        if option in earlier and option not in taken:
            recalled = *upload.recalled, other_readings.label_of(option)
            return replace(upload.read_with(plant.key, option), recalled=recalled)
    return None


def entries_of(plant: Plant) -> dict[str, Any]:
    return {"matrix": plant.matrix, **plant.tables, "start": plant.start, "unit": plant.unit}


def take(page: Page, upload: Upload, plant: Plant) -> None:
    desk = page.desk
    if not upload.recalls and OPTIONS in (earlier := desk.state.answers.get(plant.key, {})):
        desk.remember(plant.key, {**earlier, OPTIONS: []})
    for key, answers in upload.given.items():
        desk.remember(key, {**desk.state.answers.get(key, {}), **answers})
    entries = entries_of(plant)
    unsettled = [name for name, table in plant.tables.items() if _has_open_dates(name, table)]
    day_first = desk.state.answers.get(plant.key, {}).get(DAY_FIRST)
    if unsettled and upload.recalls and day_first is not None:
        entries |= {name: with_date_order(name, entries[name], day_first) for name in unsettled}
        upload = replace(upload, recalled=(*upload.recalled, _date_order(day_first)))
    for name in plant.tables:
        page.memory.pop(f"key of {name}", None)
    needs_start = any(map(preview.needs, plant.problems))
    _put(page, upload.name, entries | {"doubts": plant.doubts}, plant.notices, upload, needs_start)


def take_table(
    page: Page,
    name: str,
    table: Table,
    notices: Sequence[str],
    doubts: Sequence[str] = (),
    replaces: bool = False,
) -> None:
    """Where it `replaces` the whole table, what was said of the earlier one goes."""

    def with_earlier(earlier: Sequence[str], new: Sequence[str]) -> tuple[str, ...]:
        title = f"{SIDE_TABLES[name].title}: "
        kept = (each for each in earlier if not (replaces and each.startswith(title)))
        return tuple(dict.fromkeys((*kept, *new)))

    state = page.desk.state
    said = with_earlier(state.notices, notices)
    page.desk.change(**{name: table}, notices=said, doubts=with_earlier(state.doubts, doubts))


def load_side_table(page: Page, name: str, filename: str, data: bytes) -> None:
    desk = page.desk
    take_table(page, name, *load_table(name, data, filename), replaces=True)
    key = page.memory[f"key of {name}"] = f"{name} {sha256(data.splitlines()[0]).hexdigest()[:16]}"
    day_first = desk.state.answers.get(key, {}).get(DAY_FIRST)
    if day_first is not None and _has_open_dates(name, desk.state.table(name)):
        said = f"{filename} was read as last time: {_date_order(day_first)}. Undo asks again."
        take_table(page, name, with_date_order(name, desk.state.table(name), day_first), [said])


def _has_open_dates(name: str, table: Table) -> bool:
    """Of a table just read, in which the dates that show their order are spelled out already."""
    return with_date_order(name, table, True) != with_date_order(name, table, False)


def _date_order(day_first: bool) -> str:
    return f"dates with the {'day' if day_first else 'month'} first"


def remember_date_order(page: Page, name: str, day_first: bool) -> None:
    receipt, desk = receipt_of(page), page.desk
    if key := page.memory.get(f"key of {name}"):
        desk.remember(key, {DAY_FIRST: day_first})
    elif receipt and (upload := receipt.upload) and upload.plant:
        key, answer = upload.plant.key, {DAY_FIRST: day_first}
        desk.remember(key, {**desk.state.answers.get(key, {}), **answer})
        answered = replace(upload, given={key: answer, **upload.given})
        page.memory["receipt"] = replace(receipt, upload=answered)


def start_empty(page: Page) -> None:
    _put(page, "New job set", {"matrix": table_edits.EMPTY_MATRIX})


def load_sample(page: Page, title: str) -> None:
    desk = page.desk
    passed = handover(desk.state, {}, _is_a_sample(desk))
    desk.load(title, read_jobset(SAMPLES_BY_TITLE[title].path))
    forget(page)
    _note(page, Receipt(desk.state.loaded, passed))


def _put(
    page: Page,
    title: str,
    entries: dict[str, Any],
    notices: tuple[str, ...] = (),
    upload: Upload | None = None,
    needs_start: bool = False,
) -> None:
    desk = page.desk
    before = _described(desk.state.settings, desk.objective)
    passed = handover(desk.state, entries, _is_a_sample(desk), needs_start)
    fields = entries | passed.fields
    desk.load_tables(title, fields.pop("matrix"), notices=notices, **fields)
    forget(page)
    if not upload:
        _note(page, Receipt(desk.state.loaded, passed))
        return
    understood, objective = "", desk.objective
    with suppress(InputError):  # an open question about its dates changes none of this
        jobset = desk.reading().jobset or preview.provisional_jobset(desk.state.entries)
        desk.set(settings=suggested_settings(jobset))
        understood = preview.of_jobset(jobset)
        objective = "lateness" if jobset.has_due_dates else "makespan"
    after = _described(desk.state.settings, objective)
    changes = [now for now, was in zip(after, before, strict=True) if now != was]
    _note(page, Receipt(desk.state.loaded, passed, upload, understood, ", ".join(changes)))


def _note(page: Page, receipt: Receipt) -> None:
    says = receipt.understood or receipt.settings or any(receipt.handover)
    page.memory["receipt"] = receipt if says or (receipt.upload and receipt.upload.given) else None


def _is_a_sample(desk: Desk) -> bool:
    return desk.state.title in SAMPLES_BY_TITLE


def _described(settings: Settings, objective: str) -> list[str]:
    return [
        f"the search seeks the least {objective}",
        f"local search is {'off' if settings.method == 'sos' else 'on'}",
        f"population {settings.population or 0:,}",
        f"{settings.generations or MAX_GENERATIONS:,} generations",
        f"time limit {settings.time_limit or DEFAULT_TIME_LIMIT:g} s",
        f"seed {settings.seed}",
    ]
