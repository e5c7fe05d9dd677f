"""Real stores of each format, with one byte changed."""

import random
from contextlib import closing

import pytest

from dashboard.running.queue import Runner
from dashboard.server import Server
from dashboard.workspace.store import Store
from dashboard.workspace.store.schema import FORMAT
from tests.dashboard.workspace.store.examples import FIELDS, ID, RESULT, SETTINGS, load, save
from tests.dashboard.workspace.store.test_documents import store_in_format

OTHER = "f" * 32


def stored_bytes(number, path):
    """The current format is the one before it, converted."""
    store_in_format(min(number, FORMAT - 1), path)
    if number == FORMAT:
        Store(path).close()
    return path.read_bytes()


def use(store):
    """All that the page does with a store."""
    for workspace in store.list_workspaces():
        assert workspace.use
    if desk := Server(store, Runner()).find(ID):
        desk.shown()
    for run in store.list_runs(ID):
        store.load_run(ID, run.number)
        store.load_finding(ID, "offer", run.number)
    save(store, OTHER)
    run = store.add_run(OTHER, RESULT, SETTINGS)
    copy = store.copy_workspace(OTHER)
    assert (load(store, copy), store.load_run(copy, run.number)) == (FIELDS, run)
    store.delete_workspace(OTHER)


def problem_with(content, path):
    """What the page would say. A file that is refused must be left as it is."""
    path.write_bytes(content)
    with closing(Store(path)) as store:
        refused = store.problem
        use(store)
        assert not refused or path.read_bytes() == content
        return store.problem


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
@pytest.mark.parametrize(
    ("text", "damaged"),
    [
        (b"CREATE TABLE runs", b"CREATE T\xffBLE runs"),
        (b"CREATE TABLE runs", b"CREATE TABLE runz"),
        (b"lower_bound NUMERIC", b"lower_bounb NUMERIC"),
        (b"last_run INTEGER", b"last_rum INTEGER"),
        (b"edited INTEGER", b"edit\xe9d INTEGER"),
        (b" operations, ", b" oper\xfftions, "),
        (b"+00:00", b"+00:0x"),
        (b"format 3\0\x10\0\1", b"format 3\0\x10\0\x11"),
        (b"sos", b"sot"),
    ],
)
def test_damage_to_the_schema_or_to_text_is_named(number, text, damaged, path):
    content = stored_bytes(number, path)
    assert text in content
    assert "is damaged" in problem_with(content.replace(text, damaged), path)


@pytest.mark.parametrize("claimed", range(1, FORMAT))
def test_a_wrong_format_number_converts_nothing(claimed, path):
    content = bytearray(stored_bytes(FORMAT, path))
    content[63] = claimed
    assert "is damaged" in problem_with(content, path)


def test_one_damaged_row_leaves_the_rest_on_the_page(path, open_store):
    path.write_bytes(stored_bytes(FORMAT, path).replace(b" operations, ", b" oper\xfftions, "))
    store = open_store()
    assert (store.list_runs(ID), load(store)["title"]) == ([], "Plant.xlsx")


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_no_byte_stops_the_dashboard(number, path):
    content, draw = stored_bytes(number, path), random.Random(number)
    assert problem_with(content, path) is None
    problems = []
    for place in draw.sample([place for place, byte in enumerate(content) if byte], 40):
        damaged = bytearray(content)
        damaged[place] ^= 1 << draw.randrange(8)
        problems.append(problem_with(damaged, path))
    assert any(problems)
