"""One browser tab's view of a desk.

Each script run first takes what was typed (`take_input`), then draws the desk. So whatever a button
does, it does after every edit that came before it. A widget holds no state of its own: when the
desk's value changes by any other way, the widget is replaced by a new one that shows that value.
"""

import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from dashboard.views.text import bullets
from dashboard.workspace.desk import Desk
from dashboard.workspace.saved_state import acting_as
from dashboard.workspace.store import StoreFull
from scheduler import InputError

T = TypeVar("T")


@dataclass
class Field:
    """A widget that shows `value`. `read` turns the widget's state into such a value."""

    key: str
    value: Any
    read: Callable[[Any], Any]
    write: Callable[[Any], object]


class Page:
    def __init__(self, desk: Desk, settled: bool) -> None:
        self.desk = desk
        self.tab = secrets.token_hex(8)  # whose steps Undo takes back
        self.settled = settled  # False until the browser has said which workspace it remembers
        self.worked_on = False
        self.dark = False
        self.problems: dict[str, tuple[str, ...]] = {}
        self.memory: dict[str, Any] = {}  # what a view keeps between script runs
        self.pressed: set[str] = set()
        self.fields: dict[str, Field] = {}
        self._note_what_is_drawn()
        self._cached: dict[str, tuple[tuple[Any, ...], Any]] = {}

    def take_input(self) -> None:
        for name, field in list(self.fields.items()):
            if field.key not in st.session_state:
                continue
            value = field.read(st.session_state[field.key])
            if value != field.value:
                with self.trying(name):
                    field.write(value)
                field.value = value
        self._note_what_is_drawn()

    def _note_what_is_drawn(self) -> None:
        """Before drawing, so that a task which ends meanwhile is still noticed."""
        self.drawn_tasks = self.desk.active_tasks()
        self._drawn = self.desk.state, self.desk.preparing

    def redraw_if_behind(self) -> None:
        """For fragments: a task, the compiler or another tab may have changed what to show."""
        self.desk.catch_up()
        tasks = self.desk.active_tasks()
        behind = (self.desk.state, self.desk.preparing) != self._drawn
        if behind or tasks != self.drawn_tasks or self.desk.deleted:
            st.rerun()
        for task in tasks:
            task.watch()

    def field(
        self,
        name: str,
        value: T,
        write: Callable[[T], object],
        read: Callable[[Any], T] = lambda state: state,
    ) -> str:
        """The key for a widget that shows `value`. `write` gets what the planner makes of it."""
        field = self.fields.get(name)
        if not (field and field.value == value and field.key in st.session_state):
            field = self.fields[name] = Field(f"{name}-{secrets.token_hex(4)}", value, read, write)
        field.write = write
        return field.key

    def toggle(
        self, label: str, value: bool, write: Callable[[bool], object], **options: Any
    ) -> None:
        st.toggle(label, value, key=self.field(label, value, write), **options)

    def select(
        self, label: str, among: Sequence[T], value: T, write: Callable[[T], object], **options: Any
    ) -> None:
        """With a `value` of None, nothing is selected."""
        index = None if value is None else among.index(value)
        st.selectbox(label, among, index, key=self.field(label, value, write), **options)

    def button(
        self, label: str, action: Callable[[], object], *, key: str, area: str = "", **options: Any
    ) -> None:
        """A button whose press survives an interrupted script run. Refusals go to `area`."""
        st.button(label, key=key, on_click=self.pressed.add, args=(key,), **options)
        if key in self.pressed:
            self.pressed.remove(key)
            with self.trying(area or key):
                action()
            st.rerun()

    @contextmanager
    def trying(self, area: str) -> Iterator[None]:
        self.worked_on = True
        self.problems.clear()
        try:
            with acting_as(self.tab):
                yield
        except InputError as error:
            self.problems[area] = error.problems
        except StoreFull as error:
            self.problems[area] = (str(error),)

    def show_problems(self, area: str, title: str | None = None) -> None:
        if problems := self.problems.get(area):
            st.error(bullets(problems), title=title)

    def cached(self, name: str, inputs: tuple[Any, ...], compute: Callable[[], T]) -> T:
        """The last value computed under `name`, for as long as its inputs stay equal."""
        if name not in self._cached or self._cached[name][0] != inputs:
            self._cached[name] = inputs, compute()
        value: T = self._cached[name][1]
        return value
