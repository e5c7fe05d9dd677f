"""The mapping: which sheet is which table, which column is which field, and the other doubts."""

from collections.abc import Iterable, Iterator
from functools import partial, reduce

import streamlit as st

from dashboard.views.downloads import download
from dashboard.views.inputs import preview
from dashboard.views.inputs.uploads import columns, loading
from dashboard.views.inputs.uploads.field import file_field
from dashboard.views.inputs.uploads.upload import JOBSET, Upload
from dashboard.views.page import Page
from dashboard.views.text import bullets, file_stem, plain
from dashboard.workspace import recipes
from scheduler.analysis.wording import listed
from scheduler.files import (
    ANSWERS,
    FORMS,
    IGNORE,
    MappedTable,
    Message,
    Recipe,
    Remedy,
    recipe_text,
)
from scheduler.files.cells.grid import listed_quoted

MOST_MISTAKES = 4
MEND = "Open in the editor to mend"
USE_A_RECIPE = "Use a recipe"
# For a doubt that has been answered, and so no longer words its own question.
MATTERS = {
    "across": "The machines across a row are",
    "colons": "A time such as 11:30 is",
    "lists": "Several names in a cell are",
    "repeats": "Rows with the same step are",
    "zeros": "Zeros",
    "per_piece": "A time is for",
    "day_first": "Dates are written",
    "numbers": "Large numbers are",
    "hours": "Hours",
    "midnight": "00:00 to 00:00 means",
}


def link(page: Page, table: str, area: str) -> None:
    """To the mapping of the file that a table came from."""
    if loading.data_of(page, table) and not loading.waiting(page):
        again = partial(loading.map_again, page, table)
        page.button("Map columns", again, key=f"map-{table}", area=area)


def show(page: Page) -> None:
    if not (upload := loading.waiting(page)):
        return
    with st.container(border=True, key="mapping", gap="xsmall"):
        st.markdown(f"**How to read {plain(upload.name)}** &ensp;:small[{_introduction(upload)}]")
        with st.container(gap="xsmall"):
            mapped = _sheets(page, upload)
        with st.container():
            if mapped:
                columns.show(page, mapped, partial(_edit, page))
        with st.container(gap="xxsmall", key="mapping-doubts"):
            _answers(page, upload)
            _doubts(page, upload)
        with st.container(gap="xxsmall"):
            _outcome(page, upload)
        _buttons(page, upload)


def _introduction(upload: Upload) -> str:
    if upload.is_recalled:
        return "It is read as last time, but differs from that file as shown below."
    carry = " **Carry** only shows it, on the chart and in the workbook."
    return "Choose what each column means." + carry * (upload.table in (JOBSET, "orders"))


def _edit(page: Page, edit: columns.Edit) -> None:
    if upload := loading.waiting(page):
        page.memory["upload"] = upload.read_with(edit(upload.plant.recipe))


def _sheets(page: Page, upload: Upload) -> MappedTable | None:
    """Returns the table whose columns are to be shown."""
    plant, memory = upload.plant, page.memory.setdefault("mapping", {})
    tables = ["", *(FORMS if upload.table == JOBSET else [upload.table])]

    def assign(sheet: str, table: str) -> None:
        _edit(page, lambda recipe: recipe.with_sheet(sheet, table))
        memory["table"] = table

    if len(plant.sheets) > 1:
        with st.container(horizontal=True, gap="xsmall", key="mapping-sheets"):
            for sheet, table in plant.sheets.items():
                page.select(
                    f"Sheet {plain(sheet)}",
                    tables,
                    table,
                    partial(assign, sheet),
                    format_func=lambda name: FORMS[name].title if name else "Not read",
                    width=150,
                )
    mapped = {each.table: each for each in plant.mapped}
    if memory.get("table") not in mapped:
        unsettled = (name for name, each in mapped.items() if each.problems or _unread(each))
        memory["table"] = next(unsettled, next(iter(mapped), ""))
    if len(mapped) > 1:
        st.segmented_control(
            "Columns of",
            list(mapped),
            default=memory["table"],
            required=True,
            format_func=lambda name: f"{FORMS[name].title} columns",
            label_visibility="collapsed",
            key=page.field("Columns of", memory["table"], lambda name: memory.update(table=name)),
        )
    return mapped.get(memory["table"])


def _unread(mapped: MappedTable) -> list[str]:
    return [text for text, means in zip(mapped.headers, mapped.meanings, strict=True) if not means]


def _answers(page: Page, upload: Upload) -> None:
    """An answer stays on show, so that it can be changed."""

    def answer(tables: list[str], matter: str, value: object) -> None:
        def edited(recipe: Recipe) -> Recipe:
            return reduce(lambda own, table: own.with_answer(table, matter, value), tables, recipe)

        _edit(page, edited)

    for matter, question, tables, value in _matters(upload):
        readings = list(ANSWERS[matter])
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(plain(question), width="content")
            st.radio(
                plain(question),
                readings,
                readings.index(value) if value in readings else None,
                ANSWERS[matter].__getitem__,
                page.field(f"answer {matter}", value, partial(answer, tables, matter)),
                horizontal=True,
                label_visibility="collapsed",
            )


def _matters(upload: Upload) -> Iterator[tuple[str, str, list[str], str | bool | None]]:
    """Each with its question, the tables that the answer is for, and the reading in effect."""
    plant = upload.plant
    said = {r.edit: each for each in (*plant.notices, *plant.problems) for r in each.remedies}
    for matter in ANSWERS:
        given = {name: getattr(own, matter) for name, own in plant.recipe.tables.items()}
        given = {name: value for name, value in given.items() if value in ANSWERS[matter]}
        tables, value = list(given), next(iter(given.values()), None)
        question = MATTERS.get(matter, matter.capitalize())
        if matter == "day_first" and upload.has_open_dates:
            tables, value = [each.table for each in plant.mapped], None
        elif message := said.get(matter):
            tables, question = [*tables, message.remedies[0].table], message.question or message
            value = message.confirm.value if message.confirm else None
        if tables:
            yield matter, question, tables, value


def _doubts(page: Page, upload: Upload) -> None:
    """Those that no choice above stands for."""
    for at, doubt in enumerate(upload.plant.doubts):
        if not any(remedy.edit in ANSWERS for remedy in doubt.remedies):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f":orange[:material/warning:] {plain(doubt)}", width="content")
                _offer(page, doubt.remedies, f"doubt-{at}")


def _offer(page: Page, remedies: Iterable[Remedy], key: str) -> None:
    for each in dict.fromkeys(each for each in remedies if each.edit == "columns"):
        apply = partial(_edit, page, each.applied_to)
        page.button(plain(each.label), apply, key=f"remedy-{key}-{each.label}", type="tertiary")


def _outcome(page: Page, upload: Upload) -> None:
    """What is still needed, or what is wrong, or what has been understood."""
    plant = upload.plant
    remedies = [remedy for problem in plant.problems for remedy in problem.remedies]
    short = next((each for each in plant.mapped if _lacking(each)), None)
    if short and not upload.has_shape:
        place = f" on the sheet {short.sheet}" if len(plant.sheets) > 1 else ""
        said = [f"Choose a column{place} for the {listed(_lacking(short))}."]
        said += (each for each in short.objections if not Message.of(each).remedies)
        st.info(plain(" ".join(said)))
        is_one_job = (short.table, _lacking(short), short.objections) == (JOBSET, ["job"], [])
        remedies = [Remedy.column("job")] * is_one_job
    elif upload.mistakes:
        (st.error if upload.has_shape else st.info)(bullets(upload.mistakes, MOST_MISTAKES))
    elif plant.jobset:
        st.html(preview.of_jobset(plant.jobset))
    elif upload.table == JOBSET:
        st.html(page.cached("mapped", (upload,), lambda: preview.of_entries(upload.entries)))
    else:
        st.html(preview.of_table(plant.tables[upload.table]))
    _offer(page, [*remedies, *_without_missing(plant.mapped)], "problem")


def _without_missing(tables: Iterable[MappedTable]) -> Iterator[Remedy]:
    """A column that the recipe names and the file lacks has no selector to ignore it with."""
    for mapped in tables:
        named = (text for texts in mapped.recipe.columns.values() for text in texts if text)
        if missing := tuple(text for text in named if mapped.header.find(text) is None):
            yield Remedy.column(IGNORE, *missing, table=mapped.table)


def _lacking(mapped: MappedTable) -> list[str]:
    """The needed fields for which nothing has been chosen."""
    needs = map(str.split, mapped.form.needs if mapped.problems else ())
    chosen = mapped.recipe.columns
    return [names[0].replace("_", " ") for names in needs if chosen.keys().isdisjoint(names)]


def _buttons(page: Page, upload: Upload) -> None:
    def use(name: str, data: bytes) -> None:
        _edit(page, lambda _: recipes.recipe_in(name, data))

    plant = upload.plant
    said = "Files with these headers will be read as shown here, with no question."
    if upload.has_open_dates:
        said = "Say first how the dates are written."
    elif upload.has_shape and (unread := [text for each in plant.mapped for text in _unread(each)]):
        said += f" {listed_quoted(unread, 4)} will be ignored."
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        page.button(
            MEND if upload.has_shape and upload.mistakes else "Use this mapping",
            partial(loading.confirm, page, upload),
            key="use-mapping",
            area=USE_A_RECIPE,
            type="primary",
            disabled=not upload.has_shape or upload.has_open_dates,
        )
        page.button("Cancel", partial(loading.forget, page), key="cancel-mapping")
        st.caption(plain(said))
        with st.popover("Recipe"):
            text = partial(recipe_text, plant.recipe.settling(plant.doubts))
            download("Download recipe", lambda: text().encode(), f"{file_stem(upload.name)}.toml")
            file_field(page, USE_A_RECIPE, use)
    page.show_problems(USE_A_RECIPE)
