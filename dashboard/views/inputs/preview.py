"""A job set in one sentence and one route, and questions that show this for each answer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from html import escape
from typing import Any, NamedTuple

import streamlit as st

from dashboard.views.page import Page
from dashboard.views.text import plain
from dashboard.workspace.desk import Desk
from dashboard.workspace.shop_edits import suggested_start
from scheduler import InputError, JobSet, Operation
from scheduler.analysis.wording import length
from scheduler.files import (
    SIDE_TABLES,
    Message,
    Table,
    jobset_from_tables,
    understood,
    with_date_order,
)
from scheduler.model.names import counted

STEPS_SHOWN = 6
ALTERNATES_SHOWN = 3


class Choice(NamedTuple):
    label: str
    html: str
    take: Callable[[], object]


def needs(problem: str) -> str:
    """What has to be asked to settle a problem, if it is no mistake."""
    return Message.of(problem).needs


def ask(page: Page, question: str, choices: Sequence[Choice]) -> None:
    st.markdown(f"**{plain(question)}**")
    for index, (column, choice) in enumerate(zip(st.columns(len(choices)), choices, strict=True)):
        with column, st.container(gap="xsmall"):
            label = plain(choice.label[:1].upper() + choice.label[1:])
            page.button(label, choice.take, key=f"answer-{index}-{question}", width="stretch")
            st.html(choice.html)


def lines(texts: Iterable[str]) -> str:
    return "".join(f'<p class="fms-preview">{escape(text)}</p>' for text in texts)


def of_jobset(jobset: JobSet) -> str:
    job, route = next(iter(jobset.routes.items()))
    steps = [_step(jobset, operation) for operation in route[:STEPS_SHOWN]]
    if len(route) > STEPS_SHOWN:
        steps.append(f"<li>{len(route) - STEPS_SHOWN:,} more</li>")
    items = "".join([f"<li>{escape(job)}</li>", *steps])
    drawn = f'<ol class="fms-route" aria-label="The first job">{items}</ol>'
    return lines([understood(jobset).rstrip(".") + "."]) + drawn


def _step(jobset: JobSet, operation: Operation) -> str:
    alternates = [
        f"{escape(machine)} <small>{length(jobset, time)}</small>"
        for machine, time in operation.alternates[:ALTERNATES_SHOWN]
    ]
    if more := len(operation.alternates) - len(alternates):
        alternates.append(f"{more} more")
    return f"<li>{' <i>or</i> '.join(alternates)}</li>"


def of_entries(entries: Mapping[str, Any]) -> str:
    try:
        return of_jobset(provisional_jobset(entries))
    except InputError as error:
        return lines(error.problems[:1])


def of_table(table: Table) -> str:
    header, *rows = table
    cells = zip(header, rows[0], strict=False) if rows else ()
    first = ", ".join(f"{name.replace('_', ' ')} {text}" for name, text in cells if text)
    return lines([f"{counted(len(rows), 'row')}." + f" The first is: {first}." * bool(first)])


def jobset_of(desk: Desk, entries: dict[str, Any]) -> JobSet | None:
    """An open question about its dates changes nothing that is said of it."""
    reading = desk.reading_of(entries)
    if reading.problems and all(map(needs, reading.problems)):
        with suppress(InputError):
            return provisional_jobset(entries)
    return reading.jobset


def provisional_jobset(entries: Mapping[str, Any]) -> JobSet:
    """The work that a desk's entries hold, before the questions about their dates are answered."""
    tables = {
        name: with_date_order(name, entries.get(name, [table.header]), True)
        for name, table in SIDE_TABLES.items()
    }
    start = entries.get("start")
    try:
        return jobset_from_tables(entries["matrix"], tables, start=start, unit=entries.get("unit"))
    except InputError as error:
        if start or "start" not in map(needs, error.problems):
            raise
    return provisional_jobset({**entries, "start": suggested_start(tables)})
