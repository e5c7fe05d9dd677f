"""Puts an upload on the desk: at once where it is clear, or else once it has been mapped."""

from dataclasses import dataclass
from functools import partial

from dashboard.views.inputs import own_shop, preview
from dashboard.views.inputs.uploads.upload import JOBSET, Upload
from dashboard.views.page import Page
from dashboard.workspace import recipes, table_edits
from dashboard.workspace.desk import Desk
from dashboard.workspace.handover import SHOP, Handover, handover
from dashboard.workspace.rereading import read_again, read_table
from dashboard.workspace.state import Fields, KeptFile, KeptRecipe, State, loading
from scheduler import InputError, Settings
from scheduler.files import Plant, Table, load_plant, recipe_text, table_csv
from scheduler.files.cells.limits import MEGABYTE
from scheduler.model.limits import MAX_GENERATIONS
from scheduler.solving.settings import DEFAULT_TIME_LIMIT, suggested_settings

LARGEST_KEPT = 5 * MEGABYTE
RECEIPTS_KEPT = 4  # so that Undo brings back the one before


@dataclass
class Receipt:
    """What to say about the job set `source`, for as long as it is on the desk."""

    source: str
    handover: Handover
    settings: str = ""
    recalled: KeptFile | None = None  # the file, where it was read as last time
    understood: str = ""  # as HTML


def waiting(page: Page) -> Upload | None:
    """The upload that is being mapped."""
    return page.memory.get("upload")


def forget(page: Page) -> None:
    page.memory.pop("upload", None)
    page.memory.pop("mapping", None)


def receipt_of(page: Page) -> Receipt | None:
    receipts: list[Receipt] = [] if waiting(page) else page.memory.get("receipts", [])
    return next((each for each in receipts if each.source == page.desk.state.source), None)


def close_receipt(page: Page) -> None:
    receipts = page.memory.get("receipts", ())
    page.memory["receipts"] = [each for each in receipts if each.source != page.desk.state.source]


def load(page: Page, table: str, name: str, data: bytes) -> None:
    forget(page)
    upload = Upload.of(page.desk.state, table, name, data)
    if upload.is_clear:
        take(page, upload, remember=bool(upload.answers))
    else:
        page.memory["upload"] = upload


def pasted(table: str, block: Table) -> Plant:
    """A block with its own header is read as a file is, but there is no mapping it."""
    plant = load_plant(table_csv(block), "pasted.csv", table=table)
    if not (plant.matrix or plant.tables):
        raise InputError(plant.problems)
    return plant


def data_of(page: Page, table: str) -> bytes:
    """Of the file that a table came from. A large one is only at hand in the tab that sent it."""
    file = page.desk.state.files.get(table)
    large: dict[KeptFile | None, bytes] = page.memory.get(f"large {table}", {})
    return (file and file.data) or large.get(file, b"")


def map_again(page: Page, table: str) -> None:
    forget(page)
    state, file = page.desk.state, page.desk.state.files[table]
    page.memory["upload"] = Upload.of(state, table, file.name, data_of(page, table), file)


def confirm(page: Page, upload: Upload) -> None:
    """What is still in doubt stays as it was read."""
    plant = upload.plant
    take(page, upload.read_with(plant.recipe.settling(plant.doubts)), remember=True)


def take(page: Page, upload: Upload, remember: bool) -> None:
    own_shop.asking_first(page, upload.name, partial(_take, page, upload, remember))


def _take(page: Page, upload: Upload, remember: bool, keep_shop: bool | None) -> None:
    """The tables, the settings that suit them and the recipe are one step for Undo."""
    desk, text = page.desk, recipe_text(upload.plant.recipe)
    with desk.lock:
        state, first, receipt = desk.state, None, None
        file = KeptFile(upload.name, upload.data if len(upload.data) <= LARGEST_KEPT else b"", text)
        if (earlier := upload.earlier) and earlier == state.files.get(upload.table):
            first = upload.read_with(recipes.read(earlier.recipe))
            file = earlier._replace(recipe=text)
        if upload.table != JOBSET:
            said = [f"{upload.name} was read as last time."] * upload.is_recalled
            fields = read_table(
                state, upload.table, first.plant if first else None, upload.plant, said
            )
        elif first:
            was, now = (each.entries | each.said for each in (first, upload))
            fields = read_again(state, was, now, dict(file.weights))
            _suit_settings(desk, fields, is_read_again=True)
        else:
            needs_start = any(problem.needs for problem in upload.plant.problems)
            passed = handover(state, upload.entries, keep_shop, needs_start=needs_start)
            file = file._replace(weights=tuple(passed.weights.items()))
            fields = _loaded(state, upload, passed)
            recalled = file if upload.is_recalled else None
            receipt = Receipt(fields["source"], passed, _suit_settings(desk, fields), recalled)
        fields["files"] = {**fields.get("files", state.files), upload.table: file}
        if remember:
            kept = KeptRecipe(upload.name, upload.table, text)
            fields["recipes"] = recipes.with_recipe(state, kept, upload.kept)
            fields["answers"] = {k: v for k, v in state.answers.items() if k not in upload.answers}
        desk.change(**fields)
    if not file.data:
        known = page.memory.get(f"large {upload.table}", {}) if first else {}
        page.memory[f"large {upload.table}"] = known | {file: upload.data}
    _note(page, receipt)


def _loaded(state: State, upload: Upload, passed: Handover) -> Fields:
    staying = (name for name in SHOP if name in state.files and name in passed.without)
    files = {name: state.files[name] for name in staying}
    fields = loading(upload.name, passed.entries | upload.said)
    return fields | {"loaded": passed.loaded, "borrowed": passed.borrowed, "files": files}


def _suit_settings(desk: Desk, fields: Fields, is_read_again: bool = False) -> str:
    """Adds them to the `fields`, and says how they change."""
    before = _described(desk.state.settings, desk.objective)
    if not (jobset := preview.jobset_of(desk, desk.state.updated(fields).entries)):
        return ""
    objective = "lateness" if jobset.has_due_dates else "makespan"
    if is_read_again and objective == desk.state.settings.objective:
        return ""
    fields["settings"] = suggested_settings(jobset)
    return ", ".join(now for now in _described(fields["settings"], objective) if now not in before)


def start_empty(page: Page) -> None:
    with page.desk.lock:
        passed = handover(page.desk.state, {"matrix": table_edits.EMPTY_MATRIX}, keep_shop=True)
        page.desk.change(**loading("New job set", passed.entries))
        _note_handover(page, passed)


def load_sample(page: Page, title: str) -> None:
    own_shop.asking_first(
        page, title, lambda keep: _note_handover(page, page.desk.load_sample(title, keep))
    )


def _note_handover(page: Page, passed: Handover) -> None:
    close_receipt(page)
    has_news = passed.without or passed.left_out
    _note(page, Receipt(page.desk.state.source, passed) if has_news else None)


def _note(page: Page, receipt: Receipt | None) -> None:
    forget(page)
    if receipt:
        page.memory["receipts"] = [receipt, *page.memory.get("receipts", ())][:RECEIPTS_KEPT]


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
