import os
import sqlite3
from contextlib import closing

import pytest

from dashboard.workspace.store import Store, database
from tests.dashboard.workspace.store.examples import FIELDS, ID, RESULT, SETTINGS, load, save


@pytest.fixture
def filled(path):
    with closing(Store(path)) as store:
        save(store)
        store.add_run(ID, RESULT, SETTINGS)
    return path


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def assert_works_in_memory(store, words):
    edited = FIELDS | {"title": "Edited"}
    save(store, **edited)
    run = store.add_run(ID, RESULT, SETTINGS)
    assert (load(store), store.load_run(ID, run.number)) == (edited, run)
    assert "not being saved" in store.problem
    assert words in store.problem


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("job,operation\n"), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000].ljust(24576, b"x")), "is damaged"),
        (lambda path: run_sql(path, "DROP TABLE runs"), "is damaged"),
        (lambda path: run_sql(path, "PRAGMA application_id = 0"), "not this program's"),
        (lambda path: run_sql(path, "PRAGMA user_version = 99"), "newer version (format 99"),
    ],
)
def test_a_file_that_cannot_be_used_is_left_alone(filled, open_store, spoil, words):
    spoil(filled)
    before = filled.read_bytes()
    store = open_store()
    assert str(filled) in store.problem
    assert_works_in_memory(store, words)
    assert filled.read_bytes() == before
    assert list(filled.parent.iterdir()) == [filled]


def test_a_damaged_workspace_is_not_saved_over_and_its_runs_stay_readable(filled, open_store):
    run_sql(filled, "UPDATE fields SET document = x'00'")
    store = open_store()
    assert load(store) is None
    before = filled.read_bytes()
    assert store.load_run(ID, 1).result == RESULT
    assert_works_in_memory(store, "is damaged")
    assert filled.read_bytes() == before


def test_a_damaged_run_leaves_the_list_but_not_the_file(filled, open_store):
    run_sql(filled, "UPDATE runs SET document = substr(document, 1, 50)")
    store, before = open_store(), filled.read_bytes()
    assert (store.load_run(ID, 1), store.list_runs(ID)) == (None, [])
    assert_works_in_memory(store, "is damaged")
    assert filled.read_bytes() == before


def test_the_file_shrinks_when_work_is_deleted(path, open_store):
    store = open_store()
    empty = path.stat().st_size
    save(store, title=os.urandom(50_000).hex())
    assert path.stat().st_size > empty
    store.delete_workspace(ID)
    assert path.stat().st_size == empty


def test_a_folder_that_cannot_be_made(path, open_store):
    path.parent.write_text("a file in the way")
    assert_works_in_memory(open_store(), "cannot be written")


def test_a_read_only_file_is_still_read(filled, open_store, monkeypatch):
    # File permissions would not stop a test run as root.
    connect = sqlite3.connect

    def read_only(target, **options):
        address = f"{filled.as_uri()}?mode=ro" if target == filled else target
        return connect(address, uri=True, **options)

    monkeypatch.setattr(sqlite3, "connect", read_only)
    store = open_store()
    assert "cannot be written" in store.problem
    assert load(store) == FIELDS
    assert_works_in_memory(store, "cannot be written")


def test_a_disk_that_fills_up_loses_nothing_on_screen(filled, open_store):
    store = open_store()
    store._database.transact(lambda connection: connection.execute("PRAGMA max_page_count = 1"))
    for _ in range(20):
        store.add_run(ID, RESULT, SETTINGS)
    assert [run.number for run in store.list_runs(ID)] == list(range(21, 0, -1))
    assert_works_in_memory(store, "disk is full")
    assert load(open_store(), ID) == FIELDS


def test_a_file_that_another_program_holds_locked(filled, open_store, monkeypatch):
    monkeypatch.setattr(database, "SECONDS_TO_WAIT_FOR_A_LOCK", 0.01)
    store = open_store()
    store.list_runs(ID)
    with closing(sqlite3.connect(filled)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert store.add_run(ID, RESULT, SETTINGS).number == 2
    assert_works_in_memory(store, "locked")
