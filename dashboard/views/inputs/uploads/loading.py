"""Reads an upload with the answers that are known, and puts it on the desk."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple

from dashboard.views.inputs import own_shop, preview
from dashboard.views.inputs.uploads import other_readings
from dashboard.views.page import Page
from dashboard.workspace import table_edits
from dashboard.workspace.desk import Desk
from dashboard.workspace.handover import Handover, handover, typed_weights
from dashboard.workspace.lasting import with_weights
from dashboard.workspace.rereading import read_again
from dashboard.workspace.state import Fields, completed, loading
from scheduler import InputError, JobSet, Settings
from scheduler.files import (
    SIDE_TABLES,
    Answers,
    OpenDoubt,
    Plant,
    Remedy,
    SheetNeeded,
    Table,
    UnknownColumns,
    load_plant,
    load_table,
    with_date_order,
)
from scheduler.files.cells.refusals import Question
from scheduler.model.limits import MAX_GENERATIONS
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, suggested_settings

DAY_FIRST, OPTIONS = "day_first", "options"
MOST_ANSWERS = 200
RECEIPTS_KEPT = 4  # so that Undo brings back the one before

Remembered = Mapping[str, Mapping[str, Any]]


class Taken(NamedTuple):
    """A file that is on the desk as the job set `source`: its `reading`, and what it took over."""

    source: str
    reading: Fields
    handover: Handover


@dataclass(frozen=True)
class Upload:
    """A file, and the answers so far: by the key of the headers that raised each question.

    `recalled` says which came from an earlier upload. `plant` is there if only cells are wrong.
    """

    name: str
    data: bytes
    answers: Answers = field(default_factory=lambda: Answers(ask=True))
    given: Remembered = field(default_factory=dict)
    recalls: bool = True
    recalled: tuple[str, ...] = ()
    error: InputError | None = None
    unknown: UnknownColumns | None = None
    plant: Plant | None = None
    taken: Taken | None = None

    def answered(self, question: Question, value: Any) -> "Upload":
        option = _option(question)
        given = {**self.given, question.key: {**self.given.get(question.key, {}), option: value}}
        return replace(self, answers=replace(self.answers, **{option: value}), given=given)

    def read_with(self, key: str, remedy: Remedy) -> "Upload":
        own = self.given.get(key, {})
        given = {**self.given, key: {**own, OPTIONS: [*own.get(OPTIONS, ()), str(remedy)]}}
        return replace(self, answers=remedy.applied_to(self.answers), given=given)


@dataclass
class Receipt:
    """What to say about the tables that were `loaded`, for as long as they are on the desk."""

    source: str
    loaded: Mapping[str, Any]
    handover: Handover
    upload: Upload | None = None
    understood: str = ""  # as HTML
    settings: str = ""


def is_open(page: Page) -> bool:
    """Whether a question or a receipt takes room above the tables."""
    return bool(page.memory.get("upload") or receipt_of(page))


def receipt_of(page: Page) -> Receipt | None:
    state = page.desk.state
    receipts: list[Receipt] = page.memory.get("receipts", [])
    fitting = (r for r in receipts if (r.source, r.loaded) == (state.source, state.loaded))
    return next(fitting, None)


def close_receipt(page: Page) -> None:
    receipts = page.memory.get("receipts", ())
    page.memory["receipts"] = [each for each in receipts if each.source != page.desk.state.source]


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
    load(page, Upload(upload.name, upload.data, recalls=False, taken=upload.taken))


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
    forget(page)
    own_shop.asking_first(page, upload.name, partial(_take, page, upload, plant))


def _take(page: Page, upload: Upload, plant: Plant, keep_shop: bool | None) -> None:
    """The tables, the settings that suit them and the answers are one step for Undo."""
    desk = page.desk
    with desk.lock:
        state, before = desk.state, _described(desk.state.settings, desk.objective)
        entries = completed(entries_of(plant))
        unsettled = [name for name, table in plant.tables.items() if _has_open_dates(name, table)]
        day_first = state.answers.get(plant.key, {}).get(DAY_FIRST)
        if unsettled and upload.recalls and day_first is not None:
            entries |= {name: with_date_order(name, entries[name], day_first) for name in unsettled}
            upload = replace(upload, recalled=(*upload.recalled, _date_order(day_first)))
        said = {"notices": plant.notices, "doubts": plant.doubts}
        earlier = upload.taken if upload.taken and upload.taken.source == state.source else None
        if earlier:
            passed = earlier.handover
            fields = read_again(state, earlier.reading, entries | said, passed.weights)
        else:
            needs_start = any(map(preview.needs, plant.problems))
            passed = handover(state, entries, keep_shop, needs_start=needs_start)
            fields = loading(upload.name, passed.entries | said)
            fields |= {"loaded": passed.loaded, "borrowed": passed.borrowed}
        understood, objective = "", desk.objective
        if jobset := _jobset_in(desk, state.updated(fields).entries):
            understood = preview.of_jobset(jobset)
            objective = "lateness" if jobset.has_due_dates else "makespan"
            if not (earlier and objective == state.settings.objective):
                fields["settings"] = suggested_settings(jobset)
        answers = state.answers
        if not upload.recalls and OPTIONS in answers.get(plant.key, {}):
            answers = _remembering(answers, {plant.key: {OPTIONS: []}})
        desk.change(**fields, answers=_remembering(answers, upload.given))
        after = _described(desk.state.settings, objective)
        changes = ", ".join(now for now, was in zip(after, before, strict=True) if now != was)
        upload = replace(upload, taken=Taken(desk.state.source, entries | said, passed))
        _note(page, passed, upload, understood, changes)
    for name in plant.tables:
        page.memory.pop(f"key of {name}", None)


def _jobset_in(desk: Desk, entries: Fields) -> JobSet | None:
    with suppress(InputError):  # an open question about its dates changes nothing that is said
        return desk.reading_of(entries).jobset or preview.provisional_jobset(entries)
    return None


def _remembering(known: Remembered, new: Remembered) -> Remembered:
    """For the next file with the same headers. The oldest make room."""
    others = [(key, known[key]) for key in known if key not in new]
    renewed = [(key, {**known.get(key, {}), **new[key]}) for key in new]
    return dict([*others, *renewed][-MOST_ANSWERS:])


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
    fields: Fields = {name: table, "notices": with_earlier(state.notices, notices)}
    if replaces and name == "orders":
        fields[name], borrowed = with_weights(table, state.matrix, typed_weights(state))
        fields["borrowed"] = {**state.borrowed, name: borrowed}
    page.desk.change(**fields, doubts=with_earlier(state.doubts, doubts))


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


def settle_date_order(page: Page, name: str, day_first: bool) -> None:
    state, receipt, answer = page.desk.state, receipt_of(page), {DAY_FIRST: day_first}
    key = page.memory.get(f"key of {name}")
    if not key and receipt and (upload := receipt.upload) and upload.plant and upload.taken:
        key = upload.plant.key
        reading = upload.taken.reading
        settled = reading | {name: with_date_order(name, reading[name], day_first)}
        taken = upload.taken._replace(reading=settled)
        receipt.upload = replace(upload, given={key: answer, **upload.given}, taken=taken)
    answers = _remembering(state.answers, {key: answer} if key else {})
    page.desk.change(**{name: with_date_order(name, state[name], day_first)}, answers=answers)


def start_empty(page: Page) -> None:
    with page.desk.lock:
        passed = handover(page.desk.state, {"matrix": table_edits.EMPTY_MATRIX}, keep_shop=True)
        page.desk.change(**loading("New job set", passed.entries))
        _note(page, passed)


def load_sample(page: Page, title: str) -> None:
    own_shop.asking_first(page, title, lambda keep: _note(page, page.desk.load_sample(title, keep)))


def _note(
    page: Page,
    passed: Handover,
    upload: Upload | None = None,
    understood: str = "",
    settings: str = "",
) -> None:
    forget(page)
    state = page.desk.state
    if upload or passed.without or passed.left_out:
        receipt = Receipt(state.source, state.loaded, passed, upload, understood, settings)
        page.memory["receipts"] = [receipt, *page.memory.get("receipts", ())][:RECEIPTS_KEPT]
    else:
        close_receipt(page)


def _described(settings: Settings, objective: str) -> list[str]:
    generations = settings.generations or MAX_GENERATIONS
    return [
        f"the search seeks the least {objective}",
        f"local search is {'off' if settings.method == 'sos' else 'on'}",
        f"population {settings.population or 0:,}",
        f"{generations:,} generations"
        if generations < MAX_GENERATIONS
        else "no limit on generations",
        f"time limit {settings.time_limit or DEFAULT_TIME_LIMIT:g} s",
        f"seed {settings.seed}",
    ]
